//! Pure functions on flat arrays: no threads, no clock, no files, and no knowledge of recipes.
//!
//! Every result is the same bits on every machine. So nothing here, in the landforms or in the stages uses fused
//! multiply-add, approximate reciprocals or the platform's `sin`, `exp` and `powf`; `libm` stands in for those.

pub mod cross_fade;
pub mod droplets;
pub mod grid;
pub mod gullies;
pub mod infill;
pub mod math;
pub mod noise;
pub mod resample;
pub mod rng;
pub mod simd;
pub mod thermal;
pub mod upsample;
