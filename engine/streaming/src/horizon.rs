//! Extends the view distance as the viewer climbs. The loaded distance grows in steps. The visible distance follows it
//! smoothly, and never passes a gap in the loaded terrain.

use crate::lod::{LodCentre, LodParams};

/// The view distance is this factor times the square root of the height above [`MIN_HEIGHT_M`]. The distance to a real
/// horizon grows with the square root of the height too.
const METRES_PER_SQRT_HEIGHT: f64 = 1750.0;
const MIN_HEIGHT_M: f64 = 400.0;
const MAX_DISTANCE_M: f64 = 128_000.0;
/// The weight of the ground's own height in the viewer's height. It is a compromise, because a summit has a far view
/// and a plateau has none.
const GROUND_HEIGHT_WEIGHT: f64 = 0.3;
/// The ratio between two consecutive steps of the view distance.
const STEP_FACTOR: f64 = 1.25;
/// The step changes only once the desired distance is more than this many steps away from the current one.
const HYSTERESIS: f64 = 0.75;
/// The max factor by which the visible distance changes in one update.
const MAX_EASE_FACTOR: f64 = 1.015;

pub struct Horizon {
    /// The view distance before any extension for height.
    base_m: f64,
    steps: i32,
    /// The distance out to which terrain is shown.
    pub visible_m: f64,
}

/// Returns the view distance that suits an eye at the height `eye_m` above sea level.
pub fn desired_distance_m(eye_m: f64, centre: &LodCentre) -> f64 {
    let height_m = centre.altitude_m + GROUND_HEIGHT_WEIGHT * (eye_m - centre.altitude_m).max(0.0);
    (METRES_PER_SQRT_HEIGHT * (height_m - MIN_HEIGHT_M).max(0.0).sqrt()).min(STEP_FACTOR * MAX_DISTANCE_M)
}

impl Horizon {
    pub fn at(base_m: f64) -> Self {
        Self { base_m, steps: 0, visible_m: base_m }
    }

    fn target_m(&self) -> f64 {
        (self.base_m * STEP_FACTOR.powi(self.steps)).min(MAX_DISTANCE_M).max(self.base_m)
    }

    pub fn is_at_target(&self) -> bool {
        self.visible_m == self.target_m()
    }

    /// Returns the LOD parameters to load: `fitted`, with its distance extended towards `desired_m`. The added terrain
    /// is no coarser than `coarsest_level`, unless `fitted` itself uses a coarser level.
    pub fn widen(&mut self, fitted: LodParams, desired_m: f64, coarsest_level: u8) -> LodParams {
        if fitted.distance_m != self.base_m {
            *self = Self::at(fitted.distance_m);
        }
        let steps = (desired_m / self.base_m).max(1.0).log(STEP_FACTOR);
        if (steps - f64::from(self.steps)).abs() > HYSTERESIS {
            self.steps = steps.round() as i32;
        }
        let distance_m = self.target_m().max(self.visible_m);
        LodParams { distance_m, coarsest_level: coarsest_level.max(fitted.top_level()), ..fitted }
    }

    /// Moves the visible distance towards its target. `covered_m` is the distance to the nearest gap, which it does not
    /// pass.
    pub fn ease_visible(&mut self, covered_m: f64) {
        self.visible_m = self
            .target_m()
            .clamp(self.visible_m / MAX_EASE_FACTOR, self.visible_m * MAX_EASE_FACTOR)
            .min(covered_m)
            .max(self.base_m);
    }
}
