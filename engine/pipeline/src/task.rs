//! Names a piece of work, and a request for one.

use crate::stage::Stage;
use std::sync::atomic::{AtomicU64, Ordering};
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_landforms::{RegionId, Tier};

/// What a worker does in one job. The two edges are apart, as each has a gate of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// A region's only step.
    Solve,
    Noise,
    Erosion,
    NorthEdge,
    EastEdge,
    /// The chunk's north-east corner.
    Corner,
    /// The stamps of rain and smoothing around that corner, if a mesh has any to read.
    Sculpt,
    /// Whatever the caller makes of a stitched chunk. It is delivered, and not kept.
    Mesh,
}

pub(crate) const STEPS: usize = Step::Mesh as usize + 1;

impl Step {
    pub fn stage(self) -> Stage {
        match self {
            Self::Solve => Stage::Continent,
            Self::Noise => Stage::Noise,
            Self::Erosion | Self::Sculpt => Stage::Erosion,
            Self::NorthEdge | Self::EastEdge => Stage::EdgeStitch,
            Self::Corner => Stage::CornerStitch,
            Self::Mesh => Stage::Mesh,
        }
    }
}

/// What is worked on. They sort from fine to coarse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Chunk(ChunkKey),
    Region(RegionId),
}

impl Subject {
    /// What profiles and errors call it. A region goes by a level that no chunk has, and its sketch by the next.
    /// A district and its sketch go by the two after those.
    pub fn label(self) -> ChunkKey {
        const REGION_LEVEL: u8 = 20;
        match self {
            Self::Chunk(key) => key,
            Self::Region(id) => {
                ChunkKey::new(REGION_LEVEL + u8::from(id.sketch) + 2 * u8::from(id.tier == Tier::Part), id.x, id.z)
            }
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Task {
    pub step: Step,
    pub subject: Subject,
}

impl Task {
    pub fn chunk(step: Step, key: ChunkKey) -> Self {
        Self { step, subject: Subject::Chunk(key) }
    }

    pub fn region(id: RegionId) -> Self {
        Self { step: Step::Solve, subject: Subject::Region(id) }
    }
}

/// Tells one request from all others, also when a pipeline passes from one caller to the next. The older is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ticket(u64);

impl Ticket {
    pub fn unique() -> Self {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        Self(ISSUED.fetch_add(1, Ordering::Relaxed))
    }
}

/// A request. A mesh is delivered once for each ticket.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Want {
    pub(crate) task: Task,
    pub ticket: Ticket,
    pub priority: Priority,
}

impl Want {
    pub fn mesh(key: ChunkKey, ticket: Ticket, priority: Priority) -> Self {
        Self { task: Task::chunk(Step::Mesh, key), ticket, priority }
    }
}
