//! Defines the messages between a caller and the coordinator. The two share nothing else, so neither waits for the
//! other.

use crate::stage::Stage;
use crate::task::{Request, RequestId, Subject};
use crossbeam::channel::{Receiver, Sender};
use crossbeam::queue::ArrayQueue;
use std::any::Any;
use std::sync::Arc;
use std::time::Duration;
use thalweg_edits::Edits;
use thalweg_error::Result;
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::simd::SimdLevel;
use thalweg_landforms::RegionId;
use thalweg_profiling::stall::Cause;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::water_changes::WaterChanges;

/// The result of a [`PayloadFn`]. Only the caller knows its concrete type.
pub type Payload = Box<dyn Any + Send>;

/// The caller's part of the mesh step: a function that turns a stitched chunk into the result that the caller needs,
/// such as a mesh or a block of heights. It runs on a worker.
pub type PayloadFn = Arc<dyn Fn(&Stitched) -> Payload + Send + Sync>;

/// Wraps a typed closure as a [`PayloadFn`].
pub fn payload_fn<T: Send + 'static>(make_payload: impl Fn(&Stitched) -> T + Send + Sync + 'static) -> PayloadFn {
    Arc::new(move |chunk| Box::new(make_payload(chunk)))
}

/// A caller's store of payloads that earlier runs have made. Its methods may wait for the disk.
pub trait PayloadCache: Send + Sync {
    /// Whether [`PayloadCache::load`] is likely to succeed.
    fn has(&self, key: ChunkKey) -> bool;

    /// Returns the same payload that the plan's [`PayloadFn`] would make, or `None` if it has to be made again.
    fn load(&self, key: ChunkKey) -> Option<Payload>;
}

/// Everything that one caller currently asks of the pipeline. Each plan replaces that caller's previous plan.
pub struct Plan {
    /// The requests, most urgent first. Their number bounds every queue of the pipeline.
    pub requests: Vec<Request>,
    /// Regions to solve before they are needed. They are solved one at a time, after the requests, so that these long
    /// jobs never occupy every worker.
    pub prefetch: Vec<RegionId>,
    /// The strokes to apply to the requested chunks. A request whose chunk is changed by new strokes needs a new
    /// request ID. Callers that share a pipeline must use the same strokes.
    pub edits: Edits,
    /// How the strokes have changed the water of the requested chunks. A request whose chunk is affected by new changes
    /// needs a new request ID too.
    pub water_changes: WaterChanges,
    pub make_payload: PayloadFn,
    pub cache: Option<Arc<dyn PayloadCache>>,
    /// Says whether a chunk or region is worth keeping in memory although no request needs it.
    pub keep: Box<dyn Fn(Subject) -> bool + Send>,
    /// The memory limit of the chunk table. Above it, chunks and regions that no request needs are evicted.
    pub keep_bytes: usize,
    /// Whether `edits` and `keep_bytes` give way to those of any other caller. A guest's payload function has
    /// to check which strokes it is given.
    pub is_guest: bool,
}

/// Identifies one of the callers that share a pipeline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CallerId(pub RequestId);

/// The channel that takes payloads to one caller. An error on it reports a job that was given up.
pub(crate) type Outbox = Sender<Result<Delivery<Payload>>>;

pub(crate) enum Command {
    Join(CallerId, Outbox),
    Leave(CallerId),
    Plan(CallerId, Plan),
    Configure {
        workers: usize,
        simd: SimdLevel,
    },
    /// Resets the stage timings to zero, when the pipeline is handed over to a new caller.
    ForgetTimings,
    /// A value for the coordinator's thread to drop, so that the main thread spends no time on freeing it.
    Discard(Box<dyn Send>),
}

/// The result of one mesh request.
pub struct Delivery<T> {
    pub key: ChunkKey,
    pub request_id: RequestId,
    pub payload: T,
    /// Whether the payload comes from the plan's cache.
    pub is_cached: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct StageTiming {
    pub count: u64,
    pub total: Duration,
}

impl StageTiming {
    pub fn add(&mut self, count: u64, took: Duration) {
        self.count += count;
        self.total += took;
    }
}

/// A requested mesh that has not been delivered yet, with the reason for the wait.
#[derive(Debug, Clone, Copy)]
pub struct Wait {
    pub key: ChunkKey,
    /// The stage that the mesh's own chunk has reached.
    pub stage: Stage,
    pub cause: Cause,
    /// Whether the mesh is waiting for a region that is being solved.
    pub is_for_region: bool,
}

/// A snapshot of the coordinator's progress, for statistics and stall reports.
#[derive(Debug, Clone, Default)]
pub struct Status {
    /// The number and total time of the finished jobs, indexed by [`Stage`].
    pub timings: [StageTiming; Stage::ALL.len()],
    /// The number of unfinished tasks, indexed by [`Stage`].
    pub pending: [usize; Stage::ALL.len()],
    pub waits: Vec<Wait>,
    /// The memory that the chunk table's products take.
    pub bytes: usize,
    /// The number of chunks and regions in the chunk table.
    pub subjects: usize,
}

/// The coordinator's ends of the channels.
pub struct Connection {
    pub(crate) commands: Receiver<Command>,
    /// A queue of length one, in which each new status replaces the previous one.
    pub(crate) status: Arc<ArrayQueue<Status>>,
}
