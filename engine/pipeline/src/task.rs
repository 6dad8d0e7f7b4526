//! Names a piece of work, and a request for one.

use crate::stage::Stage;
use std::sync::atomic::{AtomicU64, Ordering};
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_landforms::{RegionId, Tier};
use thalweg_profiling::Label;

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

impl Step {
    pub(crate) const ALL: [Self; Self::Mesh as usize + 1] = [
        Self::Solve,
        Self::Noise,
        Self::Erosion,
        Self::NorthEdge,
        Self::EastEdge,
        Self::Corner,
        Self::Sculpt,
        Self::Mesh,
    ];

    /// An earlier step of the same chunk whose product only this step reads, and which is freed once this one is done.
    pub(crate) fn consumes(self) -> Option<Self> {
        (self == Self::Erosion).then_some(Self::Noise)
    }
}

/// What is worked on. They sort from fine to coarse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Chunk(ChunkKey),
    Region(RegionId),
}

impl Subject {
    /// `None` for a region.
    pub fn chunk(self) -> Option<ChunkKey> {
        if let Self::Chunk(key) = self { Some(key) } else { None }
    }

    /// What profiles and errors call it.
    pub fn label(self) -> Label {
        match self {
            Self::Chunk(key) => Label::Chunk(key),
            Self::Region(RegionId { x, z, proxy, .. }) => Label::Region { x, z, is_proxy: proxy },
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

    /// The stage that reports and profiles count it under.
    pub fn stage(self) -> Stage {
        match self.step {
            Step::Solve if matches!(self.subject, Subject::Region(RegionId { tier: Tier::District, .. })) => {
                Stage::District
            }
            Step::Solve => Stage::Continent,
            Step::Noise => Stage::Noise,
            Step::Erosion => Stage::Erosion,
            Step::NorthEdge | Step::EastEdge => Stage::EdgeStitch,
            Step::Corner => Stage::CornerStitch,
            Step::Sculpt => Stage::Sculpt,
            Step::Mesh => Stage::Mesh,
        }
    }
}

/// Tells one request from all others, also when a pipeline passes from one caller to the next. The older is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RequestId(u64);

impl RequestId {
    pub fn unique() -> Self {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        Self(ISSUED.fetch_add(1, Ordering::Relaxed))
    }
}

/// A request. A mesh is delivered once for each ticket.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Request {
    pub(crate) task: Task,
    pub request_id: RequestId,
    pub priority: Priority,
}

impl Request {
    pub fn mesh(key: ChunkKey, request_id: RequestId, priority: Priority) -> Self {
        Self { task: Task::chunk(Step::Mesh, key), request_id, priority }
    }
}
