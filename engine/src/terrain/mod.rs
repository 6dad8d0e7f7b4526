//! The terrain as pure functions on flat arrays: no threads, no GL, no clock.
//!
//! Every result is the same bits on every machine. So nothing here uses fused multiply-add, approximate
//! reciprocals or the platform's `sin`, `exp` and `powf`; `libm` stands in for those.

pub mod biomes;
pub mod climate;
pub mod continent;
pub mod courses;
pub mod droplets;
pub mod erosion;
pub mod grid;
mod gullies;
pub mod hash;
pub mod import;
pub mod land;
mod layers;
pub mod math;
pub mod noise;
pub mod paint;
pub mod rough;
pub mod scatter;
pub mod simd;
pub mod sites;
pub mod spawn;
pub mod stitch;
pub mod surface;
mod thermal;
mod upsample;

/// Saves, tile manifests and the disk cache record it. It never rises, because a released recipe keeps its land.
pub const GENERATOR_REVISION: u32 = 1;
