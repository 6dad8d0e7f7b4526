//! What passes between a caller and the coordinator. They share nothing else, so neither waits for the other.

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

/// What a [`Finisher`] has made. Only the caller knows its type.
pub type Payload = Box<dyn Any + Send>;

/// The last step: turns a stitched chunk into what the caller is after.
pub type Finisher = Arc<dyn Fn(&Stitched) -> Payload + Send + Sync>;

pub fn finisher<T: Send + 'static>(finish: impl Fn(&Stitched) -> T + Send + Sync + 'static) -> Finisher {
    Arc::new(move |chunk| Box::new(finish(chunk)))
}

/// It replaces the caller's last plan.
pub struct Plan {
    /// Most urgent first. Their number bounds every queue of the pipeline.
    pub requests: Vec<Request>,
    /// Solved one at a time, after the wants, so that long jobs never take every worker.
    pub ahead: Vec<RegionId>,
    /// The strokes that the wants are to have. A want that they have changed needs a new ticket. Callers who share a
    /// pipeline must agree on them.
    pub edits: Edits,
    pub finish: Finisher,
    /// What is worth keeping although no want needs it.
    pub keep: Box<dyn Fn(Subject) -> bool + Send>,
    pub keep_bytes: usize,
}

/// Tells apart those who share a pipeline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CallerId(pub RequestId);

/// Where one caller's meshes go. An error is a job that was given up.
pub(crate) type Outbox = Sender<Result<Delivery<Payload>>>;

pub(crate) enum Command {
    Join(CallerId, Outbox),
    Leave(CallerId),
    Plan(CallerId, Plan),
    Configure {
        workers: usize,
        simd: SimdLevel,
    },
    /// Counts efforts from zero, for a new caller.
    ForgetTimings,
    /// Something to be freed off the main thread.
    Discard(Box<dyn Send>),
}

pub struct Delivery<T> {
    pub key: ChunkKey,
    pub request_id: RequestId,
    pub item: T,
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

/// A wanted mesh that is not there yet.
#[derive(Debug, Clone, Copy)]
pub struct Wait {
    pub key: ChunkKey,
    /// The stage that its own chunk has come to.
    pub stage: Stage,
    pub cause: Cause,
    /// It waits for a region that is being solved.
    pub is_for_region: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Status {
    /// By stage.
    pub timings: [StageTiming; Stage::ALL.len()],
    pub pending: [usize; Stage::ALL.len()],
    pub waits: Vec<Wait>,
    /// What the table holds.
    pub bytes: usize,
    pub subjects: usize,
}

/// The coordinator's ends of the channels.
pub struct Connection {
    pub(crate) commands: Receiver<Command>,
    /// Only the newest is kept.
    pub(crate) status: Arc<ArrayQueue<Status>>,
}
