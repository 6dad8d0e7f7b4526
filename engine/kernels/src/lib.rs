//! The numerical kernels of terrain generation: pure functions on flat arrays, which use no threads, clock or files,
//! and know nothing of recipes.
//!
//! Every result is bit-identical on every machine. To keep it so, no code in the kernels, the landforms or the stages
//! uses fused multiply-add, approximate reciprocals or the platform's `sin`, `exp` and `powf`. The `libm` crate
//! supplies those functions instead.

pub mod colour;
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
pub mod triangle_mesh;
pub mod upsample;
