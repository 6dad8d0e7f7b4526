//! Streams terrain around one or more viewers: selects chunks by LOD, has them generated in order of urgency, and
//! uploads them to the GPU within the upload and memory budgets. This crate has no GL code, and no clock of its own.
//!
//! The streamer runs on the main thread, and never blocks: it sends plans to the pipeline, and polls for
//! results.
//!
//! A chunk is *wanted* if LOD selection has picked it for a viewer, *resident* if its mesh is on the GPU, and *drawn*
//! if it is in a viewer's quadtree cut.

mod advice;
mod draw_list;
mod edit_batches;
mod horizon;
mod inspection;
mod lod;
mod lod_budget;
mod mesh_cache;
mod planning;
mod purpose;
mod quadtree_cut;
mod scene;
mod scheduler;
#[cfg(test)]
mod simulation;
mod stalls;
mod streamer;
mod upload_budget;
mod viewer_state;
mod viewers;
mod water;
mod water_easing;

pub use draw_list::{DrawItem, active_viewer_id, coarse_draw_items, draw_items};
pub use inspection::{ChunkState, StageStats, Stats, View, WantedChunk};
pub use lod::Viewer;
pub use streamer::{Streamer, Update};
