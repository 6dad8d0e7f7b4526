//! Computes how a continent's relief changes its climate: rain shadows, dry interiors, and ice on high ranges.

use super::fields::{Fields, STEP_M};
use crate::climate;
use crate::mainlands::params::Params;
use crate::mainlands::slopes::SlopeParams;
use crate::nodes::Nodes;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{Ramp, blur, lerp, tan_deg};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

/// A barrier that casts a rain shadow is searched for upwind, in this many steps of `SHADOW_STRIDE` cells.
const SHADOW_STEPS: u8 = 16;
const SHADOW_STRIDE: f32 = 2.0;
/// The top of a rain shadow descends downwind at this slope.
const SHADOW_SLOPE: f32 = 0.0035;
/// The air's climb is measured from this many cells upwind to `CLIMB_DOWNWIND` cells downwind.
const CLIMB_UPWIND: f32 = 4.0;
const CLIMB_DOWNWIND: f32 = 1.0;
/// The climb that doubles the rain, and the height of the barrier that halves it.
const DOUBLING_CLIMB_M: f32 = 1300.0;
const HALVING_BARRIER_M: f32 = 450.0;
/// The land that the wind has crossed is sampled upwind, in this many steps of `FETCH_STRIDE` cells.
const FETCH_STEPS: u8 = 12;
const FETCH_STRIDE: f32 = 8.0;
/// The factor on the rain if the wind has crossed only sea, and if it has crossed only land.
const BY_FETCH: [f32; 2] = [1.25, 0.68];

/// The rainfall at which the runoff is 0, because it all evaporates, and the rainfall at which the runoff is 1, which
/// the recipe's catchment areas assume.
const RUNOFF_MM: [f32; 2] = [220.0, 900.0];
const MIN_RUNOFF: f32 = 0.006;
const MAX_RUNOFF: f32 = 2.0;

/// Maps the hilltops' temperature to the amount of ice. The ice ages were some degrees colder, so glaciers have shaped
/// land that has none today.
const ICE_C: Ramp = Ramp(3.0, -3.0);
/// Scales the amount of ice by the local relief, because ice only scours a plain and carves no valleys in it.
const ICE_RELIEF_M: Ramp = Ramp(250.0, 600.0);

/// Fills in the hilltop height, the ice, the rain and the runoff of each cell of `fields`.
pub fn compute_climate(params: &Params, origin: DVec2, nodes: &Nodes, fields: &mut Fields, simd: SimdLevel) {
    let talus = tan_deg(params.shape.talus_deg);
    let lattice = Lattice { origin, step_m: STEP_M, width: fields.width, depth: fields.depth() };
    let airs = climate::air(params.rng, simd, &params.climate, lattice);
    for (cell, air) in airs.iter().enumerate() {
        let at = fields.position(cell);
        let sample = &mut fields.cells[cell];
        let Some(corners) = nodes.bilinear(at).filter(|_| sample.inland_m > -STEP_M) else { continue };
        let level_m = corners.iter().map(|(node, weight)| nodes.heights[*node].max(0.0) * weight).sum();
        let slope_params =
            SlopeParams { uplift: sample.range_uplift + sample.hill_uplift, talus, plateau_m: sample.plateau_m };
        let relief_m = slope_params.relief_m(level_m);
        sample.hilltops_m = level_m + relief_m;
        let hilltops_c = air.temperature_c - params.climate.lapse_c_per_km * sample.hilltops_m / 1000.0;
        sample.ice = params.shape.glaciers * ICE_C.at(hilltops_c) * ICE_RELIEF_M.at(relief_m);
    }

    let hilltops_m: Vec<f32> = fields.cells.iter().map(|sample| sample.hilltops_m).collect();
    let mut factors: Vec<f32> =
        (0..hilltops_m.len()).map(|cell| rain_factor(params, fields, &hilltops_m, cell)).collect();
    blur(&mut factors, fields.width);
    for ((sample, rain), air) in fields.cells.iter_mut().zip(factors).zip(airs) {
        sample.rain = rain;
        let runoff = (air.rainfall_mm * rain - RUNOFF_MM[0]) / (RUNOFF_MM[1] - RUNOFF_MM[0]);
        sample.runoff = runoff.clamp(MIN_RUNOFF, MAX_RUNOFF);
    }
}

/// Returns the factor on a cell's rainfall. Rising air drops more rain, and air that has crossed a range or much land
/// has little moisture left.
fn rain_factor(params: &Params, fields: &Fields, hilltops_m: &[f32], cell: usize) -> f32 {
    if hilltops_m[cell] == 0.0 {
        return BY_FETCH[0];
    }
    let here = fields.position(cell) / STEP_M + 0.5;
    let size = Vec2::new(fields.width as f32, fields.depth() as f32);
    let wind = climate::wind(&params.climate);
    let upwind_m = |cells: f32| {
        let at = here - wind * cells;
        let is_inside = at.min_element() >= 0.0 && at.cmplt(size).all();
        if is_inside { hilltops_m[at.y as usize * fields.width + at.x as usize] } else { 0.0 }
    };
    let above_m = |cells: f32| upwind_m(cells) - hilltops_m[cell] - SHADOW_SLOPE * STEP_M * cells;
    let barrier_m = (1..=SHADOW_STEPS).map(|step| above_m(f32::from(step) * SHADOW_STRIDE)).fold(0.0, f32::max);
    let climb_m = (upwind_m(-CLIMB_DOWNWIND) - upwind_m(CLIMB_UPWIND)).max(0.0);
    let over_land = (1..=FETCH_STEPS).filter(|step| upwind_m(f32::from(*step) * FETCH_STRIDE) > 0.0).count();
    let strength = params.climate.rain_shadow;
    lerp(BY_FETCH[0], BY_FETCH[1], over_land as f32 / f32::from(FETCH_STEPS))
        * (1.0 + strength * climb_m / DOUBLING_CLIMB_M)
        / (1.0 + strength * barrier_m / HALVING_BARRIER_M)
}
