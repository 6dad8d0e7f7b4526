//! The one pipeline behind the game, the tools and the library. It starts each stage of each chunk as soon as its
//! gate opens, most urgent first, and knows nothing of viewers or frames.
//!
//! Each caller holds a [`Pipeline`] and sends it plans. The [`Coordinator`] at the other end owns the chunk table. Its
//! threads, its clock and the stages' work are handed to it, so that a simulation can stand in for them.

mod cache;
mod callers;
mod coordinator;
mod gates;
mod generator;
mod inputs;
mod messages;
mod pipeline;
mod regions;
mod stage;
mod stage_work;
mod table;
mod task;
mod work;

pub use coordinator::Coordinator;
pub use generator::{GENERATOR_REVISION, Generator};
pub use messages::{Connection, Delivery, Finisher, Plan, StageTiming, Status, Wait, finisher};
pub use pipeline::Pipeline;
pub use stage::Stage;
pub use task::{Request, RequestId, Step, Subject, Task};
pub use work::{JobInput, Outcome, Output, Work, Workers};
