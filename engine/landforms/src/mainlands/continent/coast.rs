//! Computes the detailed coastline and the sea floor. Both are functions of position alone, so the two tiers agree.

use super::fields::FieldSample;
use crate::climate;
use crate::mainlands::params::Params;
use crate::sea::DEEP_SEA_M;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::simd::SimdLevel;

/// The cove noise, which also makes islets, has no effect beyond this distance from the coast, seaward or inland.
pub const COVES_WITHIN_M: f32 = 5500.0;
const COVES_FADE: Ramp = Ramp(COVES_WITHIN_M, 2500.0);
const COVE_WAVELENGTH_M: f32 = 11_000.0;
const COVE_OCTAVES: u32 = 6;
const COVE_PERSISTENCE: f32 = 0.52;
/// The amplitude of the cove noise on low coasts, which waves sweep smooth, and on high ones, which are rugged.
const LOW_COVES_M: f32 = 1800.0;
const HIGH_COVES_M: f32 = 4600.0;
const RUGGED_BY_UPLIFT: Ramp = Ramp(0.01, 0.08);
/// On cold coasts, fjords follow the lines on which a noise is 0. They count as coves of this depth.
const FJORD_WAVELENGTH_M: f32 = 8000.0;
const IN_FJORD: Ramp = Ramp(0.085, 0.04);
const FJORD_COVES: f32 = 4.0;
const FJORDS_BY_C: Ramp = Ramp(5.0, 2.0);

const SHALLOWS_M: f32 = -0.5;
/// The sea floor drops by this much near the shore. Half of that drop lies within `HALF_SHOREFACE_M` of the shore.
const SHOREFACE_M: f32 = 16.0;
const HALF_SHOREFACE_M: f32 = 1100.0;
const SHELF_SLOPE: f32 = 0.0014;
const SHELF_EDGE_M: Ramp = Ramp(22_000.0, 42_000.0);

/// Whether a sample is near enough to the coast for the cove noise to change its distance inland.
pub fn is_coastal(sample: &FieldSample) -> bool {
    sample.inland_m.abs() < COVES_WITHIN_M
}

/// Returns the cove noise at each point, for [`inland_m`].
pub fn coves(params: &Params, points: &Points, simd: SimdLevel) -> Vec<f32> {
    let noise = Fractal::perlin(params.rng.named("coves"), COVE_WAVELENGTH_M, COVE_OCTAVES);
    let mut coves = Fractal { persistence: COVE_PERSISTENCE, ..noise }.at(simd, points);
    if params.spec.geology.fjords_m > 0.0 {
        let creases = Fractal::perlin(params.rng.named("fjords"), FJORD_WAVELENGTH_M, 2).at(simd, points);
        for ((cove, crease), z) in coves.iter_mut().zip(creases).zip(&points.zs) {
            let temperature_c = climate::belt_temperature_c(&params.climate, points.origin.y + f64::from(*z));
            *cove -= FJORD_COVES * IN_FJORD.at(crease.abs()) * FJORDS_BY_C.at(temperature_c);
        }
    }
    coves
}

/// Returns how far inland a position lies once coves are added. `cove` is its value from [`coves`].
pub fn inland_m(sample: &FieldSample, cove: f32) -> f32 {
    let rugged = RUGGED_BY_UPLIFT.at(sample.hill_uplift + sample.range_uplift);
    sample.inland_m + cove * lerp(LOW_COVES_M, HIGH_COVES_M, rugged) * COVES_FADE.at(sample.inland_m.abs())
}

pub fn sea_floor_m(inland_m: f32) -> f32 {
    let out_m = (-inland_m).max(0.0);
    let shelf_m = SHALLOWS_M - SHOREFACE_M * out_m / (out_m + HALF_SHOREFACE_M) - SHELF_SLOPE * out_m;
    lerp(shelf_m, DEEP_SEA_M, SHELF_EDGE_M.at(out_m)).max(DEEP_SEA_M)
}
