//! Computes how steeply land rises from a stream. Both tiers use this slope law, so that their valleys fit together.
//!
//! It is the steady state of the stream power law, as in `stream_power.rs`: `slope = uplift / √area`.

use thalweg_kernels::math::{Ramp, lerp};

/// A slope that is added to every link, so that none is flat. It is about the gradient of the lower Rhine.
const MIN_SLOPE: f32 = 0.000_15;
/// Below a plateau's surface, the hard caprock keeps slopes at least as steep as this uplift would make them.
const SCARP_UPLIFT: f32 = 0.42;
/// An area that is added to every catchment. It flattens the hilltops, as soil creep does.
const CREEP_KM2: f32 = 0.12;
/// Large rivers run on their own gravel, more gently than the law predicts. Over this range of catchments, the factor
/// on the slope goes from 1 to `GRAVEL_SLOPE`.
const GRAVEL_KM2: Ramp = Ramp(4.0, 60.0);
const GRAVEL_SLOPE: f32 = 0.5;

/// The inputs of the slope law at one node.
#[derive(Debug, Clone, Copy, Default)]
pub struct SlopeParams {
    /// The uplift rate divided by the erodibility.
    pub uplift: f32,
    /// The max slope, as rise over run.
    pub talus: f32,
    /// The height of a plateau's surface; 0 or less where there is none.
    pub plateau_m: f32,
}

impl SlopeParams {
    /// Returns the height of a point that lies `length_m` upstream of the height `base_m` and has a catchment of
    /// `area_km2`. `slope_factor` multiplies the slope.
    #[inline]
    pub fn rise(self, base_m: f32, length_m: f32, area_km2: f32, slope_factor: f32) -> f32 {
        let per_uplift = lerp(1.0, GRAVEL_SLOPE, GRAVEL_KM2.at(area_km2)) / (area_km2 + CREEP_KM2).sqrt();
        let climb_m = |uplift: f32| {
            // Landslides keep the slope below the talus. The limit is soft, so it also reduces slopes that are near it.
            let talus_ratio = uplift * per_uplift / self.talus;
            (self.talus * talus_ratio / (1.0 + talus_ratio * talus_ratio).sqrt() + MIN_SLOPE) * slope_factor * length_m
        };
        let on_top_m = base_m + climb_m(self.uplift);
        on_top_m.max((base_m + climb_m(SCARP_UPLIFT)).min(self.plateau_m))
    }

    /// Estimates how far the hilltops stand above a trunk river whose water level is `level_m`.
    pub fn relief_m(self, level_m: f32) -> f32 {
        /// The length in metres and the catchment in km² of each step of a typical path from a trunk up to a divide.
        const STEPS: [(f32, f32); 3] = [(900.0, 2.5), (500.0, 0.4), (400.0, 0.05)];
        STEPS.iter().fold(level_m, |base_m, (length_m, area_km2)| self.rise(base_m, *length_m, *area_km2, 1.0))
            - level_m
    }
}
