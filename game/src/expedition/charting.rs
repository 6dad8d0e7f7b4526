//! Fills the map in with what can be seen from where the player is, by casting rays over the drawn terrain.

use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_saves::Chart;

/// Successive rays are the golden angle apart, so that any number of them covers the circle evenly.
const TURN_DEG: f32 = 137.507_77;
/// The ground within this distance counts as seen, whatever hides it.
const NEAR_M: f64 = 130.0;
/// The step along a ray is this fraction of the distance, and no less than `MIN_STEP_M`.
const STEP_FRACTION: f64 = 0.035;
const MIN_STEP_M: f64 = 30.0;
/// Ground that is less than this far below the line of sight counts as seen, because its trees would be.
const CANOPY_M: f64 = 12.0;
/// A ray stands for a wedge of this half angle, in radians. `SWEEP_RAYS` of them leave no gap.
const HALF_WEDGE: f64 = 0.012;
pub const SWEEP_RAYS: u32 = 377;

#[derive(Default)]
pub struct Charting {
    bearing_deg: f32,
}

impl Charting {
    pub fn cast_ray(&mut self, chart: &mut Chart, terrain: &dyn Terrain, eye: DVec3, sight_m: f64) {
        self.bearing_deg = (self.bearing_deg + TURN_DEG) % 360.0;
        let direction = bearing(self.bearing_deg).as_dvec2();
        let (mut from_m, mut horizon) = (0.0, f64::MIN);
        while from_m < sight_m {
            let to_m = from_m + (STEP_FRACTION * from_m).max(MIN_STEP_M);
            let Some(top_m) = terrain.top_m(eye.xz() + direction * to_m) else { break };
            if to_m < NEAR_M || (top_m + CANOPY_M - eye.y) / to_m >= horizon {
                let half_m = DVec2::new(0.5 * (to_m - from_m), HALF_WEDGE * to_m);
                mark_patch(chart, eye.xz() + direction * from_m.midpoint(to_m), direction, half_m);
            }
            horizon = horizon.max((top_m - eye.y) / to_m);
            from_m = to_m;
        }
    }
}

fn mark_patch(chart: &mut Chart, centre: DVec2, axis: DVec2, half_m: DVec2) {
    const SPACING_M: f64 = 0.7 * Chart::CELL_M;
    let steps = (half_m / SPACING_M).round().as_ivec2();
    for along in -steps.x..=steps.x {
        for across in -steps.y..=steps.y {
            chart.mark((centre + axis.rotate(DVec2::new(along.into(), across.into()) * SPACING_M)).into());
        }
    }
}

/// How much of the land around a position has been seen, from 0 to 1. It changes smoothly from cell to cell.
pub fn seen_fraction(chart: &Chart, at: DVec2) -> f32 {
    let cell = at / Chart::CELL_M - 0.5;
    let fraction = (cell - cell.floor()).as_vec2();
    let seen =
        |x: f64, z: f64| f32::from(chart.is_seen(((cell.floor() + DVec2::new(x, z) + 0.5) * Chart::CELL_M).into()));
    let row = |z: f64| seen(0.0, z) * (1.0 - fraction.x) + seen(1.0, z) * fraction.x;
    row(0.0) * (1.0 - fraction.y) + row(1.0) * fraction.y
}
