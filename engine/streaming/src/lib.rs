//! Gets the chunks around one viewer or many made and onto the GPU, in the right order and within the budgets. No GL, and no
//! clock of its own.
//!
//! All of it runs on the main thread, and none of it waits: it sends the pipeline plans, and takes what has come.

mod advice;
mod allowance;
mod audience;
mod cover;
mod detail;
mod fitting;
mod horizon;
mod inspection;
mod planning;
mod purpose;
mod revision;
mod scene;
mod shown;
#[cfg(test)]
mod simulation;
mod stalls;
mod streamer;
mod turns;
mod viewpoint;

pub use detail::Viewer;
pub use inspection::{ChunkState, StageStats, Stats, View, WantedChunk};
pub use shown::{Shown, shown, shown_coarsely};
pub use streamer::{Streamer, Update};
