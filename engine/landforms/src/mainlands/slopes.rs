//! How steeply land rises from a stream. Both tiers follow this law, so that their valleys fit together.
//!
//! It is the stream power law in balance with the uplift, as in `stream_power.rs`: `slope = uplift / √area`.

use thalweg_kernels::math::{Ramp, lerp};

/// About the fall of the lower Rhine.
const GENTLEST: f32 = 0.000_15;
/// Below a plateau's surface, its hard cap holds slopes as steep as this much uplift would.
const SCARP_UPLIFT: f32 = 0.42;
/// Soil creep flattens the hilltops, as if this much more land drained through them.
const CREEP_KM2: f32 = 0.12;
/// Large rivers run on their own gravel, more gently than the law says.
const GRAVEL_KM2: Ramp = Ramp(4.0, 60.0);
const GRAVEL_SLOPE: f32 = 0.5;

/// What shapes the land at one node.
#[derive(Debug, Clone, Copy, Default)]
pub struct Forces {
    /// Over the erodibility.
    pub uplift: f32,
    /// The steepest slope.
    pub talus: f32,
    /// The height of a plateau's surface; 0 or less where there is none.
    pub plateau_m: f32,
}

impl Forces {
    /// The height at `length_m` upstream from `base_m`, for a catchment. `easing` multiplies the slope.
    #[inline]
    pub fn rise(self, base_m: f32, length_m: f32, area_km2: f32, easing: f32) -> f32 {
        let per_uplift = lerp(1.0, GRAVEL_SLOPE, GRAVEL_KM2.at(area_km2)) / (area_km2 + CREEP_KM2).sqrt();
        let climb_m = |uplift: f32| {
            // Landslides keep it under the talus, and set in before that.
            let share = uplift * per_uplift / self.talus;
            (self.talus * share / (1.0 + share * share).sqrt() + GENTLEST) * easing * length_m
        };
        let on_top_m = base_m + climb_m(self.uplift);
        on_top_m.max((base_m + climb_m(SCARP_UPLIFT)).min(self.plateau_m))
    }

    /// About how far the hilltops stand over a trunk at `level_m`.
    pub fn relief_m(self, level_m: f32) -> f32 {
        /// The lengths and catchments of a way up from a trunk to a divide.
        const STEPS: [(f32, f32); 3] = [(900.0, 2.5), (500.0, 0.4), (400.0, 0.05)];
        STEPS.iter().fold(level_m, |base_m, (length_m, area_km2)| self.rise(base_m, *length_m, *area_km2, 1.0))
            - level_m
    }
}
