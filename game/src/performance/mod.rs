//! Measures each frame, writes the report of a run, and lowers the quality when needed to hold the frame rate.

pub mod frame_cost;
pub mod governor;
pub mod lod_lag;
pub mod percentiles;
mod phases;
pub mod recorder;
pub mod report;
pub mod timing;
