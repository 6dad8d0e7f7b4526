//! Schedules terrain generation for the game, the tools and the library. The pipeline starts each stage of each chunk
//! as soon as its gate opens, most urgent first. It knows nothing about viewers or frames.
//!
//! Each caller holds a [`Pipeline`] and sends it plans, which are lists of requests. The [`Coordinator`] at the other
//! end owns the chunk table. The coordinator's threads, its clock and the stages' work are injected, so that a
//! simulation can replace them.

mod callers;
mod coordinator;
mod disk_cache;
mod gates;
mod generator;
mod inputs;
mod messages;
mod pipeline;
mod region_cache;
mod sides;
mod stage;
mod stage_work;
mod table;
mod task;
mod work;

pub use coordinator::Coordinator;
pub use disk_cache::{DiskCache, EntryId};
pub use generator::{GENERATOR_REVISION, Generator};
pub use messages::{
    Connection, Delivery, Payload, PayloadCache, PayloadFn, Plan, StageTiming, Status, Wait, payload_fn,
};
pub use pipeline::Pipeline;
pub use sides::Sides;
pub use stage::Stage;
pub use stage_work::StageWork;
pub use task::{Request, RequestId, Step, Subject, Task};
pub use work::{JobInput, Outcome, Output, Work, Workers};
