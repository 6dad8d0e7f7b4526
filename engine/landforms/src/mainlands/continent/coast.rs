//! The coast in full detail, and the sea floor. Both are functions of position alone, so the tiers agree on them.

use super::fields::Country;
use crate::sea::DEEP_SEA_M;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Coves and islets change nothing farther out to sea than this, or farther inland.
pub const COVES_WITHIN_M: f32 = 5500.0;
const COVES_FADE: Ramp = Ramp(COVES_WITHIN_M, 2500.0);
const COVE_WAVELENGTH_M: f32 = 11_000.0;
const COVE_OCTAVES: u32 = 6;
const COVE_PERSISTENCE: f32 = 0.52;
/// Low coasts are swept smooth by the waves, and high ones are rugged.
const LOW_COVES_M: f32 = 1800.0;
const HIGH_COVES_M: f32 = 4600.0;
const RUGGED_BY_UPLIFT: Ramp = Ramp(0.01, 0.08);

const SHALLOWS_M: f32 = -0.5;
/// The floor falls by this much near the shore, half of it within this distance.
const SHOREFACE_M: f32 = 16.0;
const HALF_SHOREFACE_M: f32 = 1100.0;
const SHELF_SLOPE: f32 = 0.0014;
const SHELF_EDGE_M: Ramp = Ramp(22_000.0, 42_000.0);

/// Whether the coves may change how far inland a place lies.
pub fn is_coastal(country: &Country) -> bool {
    country.inland_m.abs() < COVES_WITHIN_M
}

/// Each point's noise, for [`inland_m`]. `rng` are the world's.
pub fn coves(rng: Rng, points: &Points, simd: SimdLevel) -> Vec<f32> {
    let noise = Fractal::perlin(rng.named("coves"), COVE_WAVELENGTH_M, COVE_OCTAVES);
    Fractal { persistence: COVE_PERSISTENCE, ..noise }.at(simd, points)
}

/// How far inland a place lies, with its coves.
pub fn inland_m(country: &Country, cove: f32) -> f32 {
    let rugged = RUGGED_BY_UPLIFT.at(country.hills + country.ranges);
    country.inland_m + cove * lerp(LOW_COVES_M, HIGH_COVES_M, rugged) * COVES_FADE.at(country.inland_m.abs())
}

pub fn sea_floor_m(inland_m: f32) -> f32 {
    let out_m = (-inland_m).max(0.0);
    let shelf_m = SHALLOWS_M - SHOREFACE_M * out_m / (out_m + HALF_SHOREFACE_M) - SHELF_SLOPE * out_m;
    lerp(shelf_m, DEEP_SEA_M, SHELF_EDGE_M.at(out_m)).max(DEEP_SEA_M)
}
