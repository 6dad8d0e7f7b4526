//! Defines the units of work: a [`Task`] is one [`Step`] of one chunk or region, and a [`Request`] asks for a task.

use crate::sides::Sides;
use crate::stage::Stage;
use std::sync::atomic::{AtomicU64, Ordering};
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_landforms::{RegionId, Tier};
use thalweg_profiling::Label;

/// The work that a worker does in one job. The two edges are separate steps, because each has its own gate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// Solves a region. This is a region's only step.
    Solve,
    Noise,
    Erosion,
    NorthEdge,
    EastEdge,
    /// Stitches the chunk's north-east corner.
    Corner,
    /// Computes the stamp tile of rain and smoothing strokes around the chunk's north-east corner. It runs only if a
    /// mesh has stamps to read there.
    Sculpt,
    /// Samples the hollows of the chunk's caves and arches. It runs only if the recipe has caves.
    Cave,
    /// Runs the caller's payload function on an eroded chunk that has no stitching, strokes or parent. It needs none of
    /// the chunk's neighbours, and its result is delivered like a mesh.
    Survey,
    /// Reads the payload of a mesh step from the caller's [`PayloadCache`](crate::PayloadCache), in place of that step
    /// and of all that it waits for.
    Load,
    /// Runs the caller's payload function on a stitched chunk. The result is delivered, and not stored in the table.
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
        Self::Cave,
        Self::Survey,
        Self::Load,
        Self::Mesh,
    ];

    /// Whether the step's result goes to a caller, and is not stored in the table.
    pub(crate) fn is_delivered(self) -> bool {
        self == Self::Survey || self.gives_mesh()
    }

    /// Whether the step is one of the ways of getting a caller's payload for a finished chunk.
    pub fn gives_mesh(self) -> bool {
        matches!(self, Self::Load | Self::Mesh)
    }

    /// Returns the earlier step of the same chunk whose product only this step reads. That product is freed once this
    /// step is done.
    pub(crate) fn consumes(self) -> Option<Self> {
        (self == Self::Erosion).then_some(Self::Noise)
    }
}

/// The chunk or region that a task works on. Subjects sort from fine to coarse, with regions last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Chunk(ChunkKey),
    Region(RegionId),
}

impl Subject {
    /// Returns the chunk's key, or `None` for a region.
    pub fn chunk(self) -> Option<ChunkKey> {
        if let Self::Chunk(key) = self { Some(key) } else { None }
    }

    /// Returns the label by which profiles and error messages name the subject.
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

    /// Whether the task still waits for one of its prerequisites, if it is stitched only along `sides`.
    pub(crate) fn still_needs(self, prerequisite: Task, sides: Sides) -> bool {
        let (Some(key), Some(owner)) = (self.subject.chunk(), prerequisite.subject.chunk()) else { return true };
        let [has_meridian, has_parallel] = sides.strips_of(key, owner);
        match prerequisite.step {
            _ if self.step != Step::Mesh || owner.level != key.level => true,
            Step::EastEdge => has_meridian,
            Step::NorthEdge => has_parallel,
            Step::Corner => has_meridian && has_parallel,
            _ => true,
        }
    }

    /// Returns the stage under which reports and profiles count the task.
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
            Step::Cave => Stage::Cave,
            Step::Survey | Step::Mesh => Stage::Mesh,
            Step::Load => Stage::Load,
        }
    }
}

/// Identifies a request. IDs are unique in the process, so they stay distinct when a pipeline passes from one caller to
/// the next. An older ID compares as less than a newer one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RequestId(u64);

impl RequestId {
    pub fn unique() -> Self {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        Self(ISSUED.fetch_add(1, Ordering::Relaxed))
    }
}

/// A caller's request for a task. A mesh is delivered once for each request ID.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Request {
    pub(crate) task: Task,
    pub request_id: RequestId,
    pub priority: Priority,
    /// The sides along which a mesh has to be stitched.
    pub(crate) sides: Sides,
}

impl Request {
    pub fn survey(key: ChunkKey, request_id: RequestId, priority: Priority) -> Self {
        Self { task: Task::chunk(Step::Survey, key), request_id, priority, sides: Sides::ALL }
    }

    pub fn mesh(key: ChunkKey, request_id: RequestId, priority: Priority) -> Self {
        Self { task: Task::chunk(Step::Mesh, key), request_id, priority, sides: Sides::ALL }
    }

    /// Limits the stitching of a requested mesh to `sides`. It then waits for no neighbour beyond its other sides.
    pub fn stitched_along(self, sides: Sides) -> Self {
        Self { sides, ..self }
    }
}
