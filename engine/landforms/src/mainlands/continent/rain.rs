//! What a continent's shape does to its climate: rain shadows, dry interiors, and the ice on its high ranges.

use super::fields::{Fields, STEP_M};
use crate::climate;
use crate::mainlands::rules::Rules;
use crate::mainlands::slopes::Forces;
use crate::nodes::Nodes;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{Ramp, blur, lerp, tan_deg};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

/// A range casts its shadow over this many steps of so many cells, and the shadow's edge sinks at this slope.
const SHADOW_STEPS: u8 = 16;
const SHADOW_STRIDE: f32 = 2.0;
const SHADOW_SLOPE: f32 = 0.0035;
/// The climb is measured from this many cells upwind to this many downwind.
const CLIMB_UPWIND: f32 = 4.0;
const CLIMB_DOWNWIND: f32 = 1.0;
/// The climb that doubles the rain, and the barrier that halves it.
const DOUBLING_CLIMB_M: f32 = 1300.0;
const HALVING_BARRIER_M: f32 = 450.0;
/// The wind dries over this many steps of so many cells of land, from the first share of its rain to the second.
const FETCH_STEPS: u8 = 12;
const FETCH_STRIDE: f32 = 8.0;
const BY_FETCH: [f32; 2] = [1.25, 0.68];

/// Less rain than this all goes back into the air, and this much runs off as much as a recipe's catchments take it to.
const RUNOFF_MM: [f32; 2] = [220.0, 900.0];
const LEAST_RUNOFF: f32 = 0.006;
const MOST_RUNOFF: f32 = 2.0;

/// By the hilltops' temperature. In an ice age it was some degrees colder, so glaciers leave marks where none lie now.
const ICE_C: Ramp = Ramp(3.0, -3.0);
/// By the relief. Ice only scours a plain.
const ICE_RELIEF_M: Ramp = Ramp(250.0, 600.0);

/// Fills in the hilltops, the rain, the runoff and the ice.
pub fn fall(rules: &Rules, origin: DVec2, nodes: &Nodes, fields: &mut Fields, simd: SimdLevel) {
    let talus = tan_deg(rules.shape.talus_deg);
    let lattice = Lattice { origin, step_m: STEP_M, width: fields.width, depth: fields.depth() };
    let airs = climate::air(rules.rng, simd, &rules.climate, lattice);
    for (cell, air) in airs.iter().enumerate() {
        let at = fields.position(cell);
        let country = &mut fields.cells[cell];
        let Some(corners) = nodes.bilinear(at).filter(|_| country.inland_m > -STEP_M) else { continue };
        let level_m = corners.iter().map(|(node, weight)| nodes.heights[*node].max(0.0) * weight).sum();
        let forces = Forces { uplift: country.ranges + country.hills, talus, plateau_m: country.plateau_m };
        let relief_m = forces.relief_m(level_m);
        country.tops_m = level_m + relief_m;
        let tops_c = air.temperature_c - rules.climate.lapse_c_per_km * country.tops_m / 1000.0;
        country.ice = rules.shape.glaciers * ICE_C.at(tops_c) * ICE_RELIEF_M.at(relief_m);
    }

    let tops_m: Vec<f32> = fields.cells.iter().map(|country| country.tops_m).collect();
    let mut factors: Vec<f32> = (0..tops_m.len()).map(|cell| factor(rules, fields, &tops_m, cell)).collect();
    blur(&mut factors, fields.width);
    for ((country, rain), air) in fields.cells.iter_mut().zip(factors).zip(airs) {
        country.rain = rain;
        let runoff = (air.rainfall_mm * rain - RUNOFF_MM[0]) / (RUNOFF_MM[1] - RUNOFF_MM[0]);
        country.runoff = runoff.clamp(LEAST_RUNOFF, MOST_RUNOFF);
    }
}

/// Air that climbs gives more, and air that has crossed a range or much land has little left.
fn factor(rules: &Rules, fields: &Fields, tops_m: &[f32], cell: usize) -> f32 {
    if tops_m[cell] == 0.0 {
        return BY_FETCH[0];
    }
    let here = fields.position(cell) / STEP_M + 0.5;
    let size = Vec2::new(fields.width as f32, fields.depth() as f32);
    let wind = climate::wind(&rules.climate);
    let upwind_m = |cells: f32| {
        let at = here - wind * cells;
        let is_inside = at.min_element() >= 0.0 && at.cmplt(size).all();
        if is_inside { tops_m[at.y as usize * fields.width + at.x as usize] } else { 0.0 }
    };
    let above_m = |cells: f32| upwind_m(cells) - tops_m[cell] - SHADOW_SLOPE * STEP_M * cells;
    let barrier_m = (1..=SHADOW_STEPS).map(|step| above_m(f32::from(step) * SHADOW_STRIDE)).fold(0.0, f32::max);
    let climb_m = (upwind_m(-CLIMB_DOWNWIND) - upwind_m(CLIMB_UPWIND)).max(0.0);
    let over_land = (1..=FETCH_STEPS).filter(|step| upwind_m(f32::from(*step) * FETCH_STRIDE) > 0.0).count();
    let strength = rules.climate.rain_shadow;
    lerp(BY_FETCH[0], BY_FETCH[1], over_land as f32 / f32::from(FETCH_STEPS))
        * (1.0 + strength * climb_m / DOUBLING_CLIMB_M)
        / (1.0 + strength * barrier_m / HALVING_BARRIER_M)
}
