//! Measures each frame, reports on a run, and lowers quality to hold the frame rate.

pub mod frame_cost;
pub mod governor;
pub mod lod_lag;
pub mod percentiles;
pub mod recorder;
pub mod report;
pub mod timing;
