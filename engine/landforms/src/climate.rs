//! Temperature, rain, soil, wetness and salinity at a place.

use crate::land::Land;
use crate::landform::Exposure;
use glam::Vec2;
use thalweg_config::recipe::Climate;
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_kernels::noise::{Fractal, Lattice};

// Warm, cold, wet and dry regions.
const REGION_OCTAVES: u32 = 3;
/// Stretches the noise before it is capped, so that regions are wide and their borders narrow.
const REGION_CONTRAST: f32 = 4.2;
/// Makes up for what the cap takes.
const REGION_GAIN: f32 = 1.15;
/// A second noise frays the borders, down to a few tens of metres.
const FRAY_M: f32 = 900.0;
const FRAY_OCTAVES: u32 = 5;
const FRAY_PERSISTENCE: f32 = 0.7;
const FRAY_STRENGTH: f32 = 0.2;

// Rainfall goes with the square of the moisture. Over all regions that comes to about the recipe's mean.
const MEAN_MOISTURE: f32 = 0.96;
const MOISTURE_SWING: f32 = 0.42;
const LEAST_MOISTURE: f32 = 0.1;

// Land that has no drainage to go by is judged by its height.
const UPLAND_WETNESS: f32 = 0.3;
const LOWLAND_EXTRA_WETNESS: f32 = 0.4;
const LOWLAND_M: Ramp = Ramp(12.0, 0.0);
const SOIL_BELOW_M: Ramp = Ramp(2000.0, 0.0);
const SALT_BELOW_M: Ramp = Ramp(6.0, 1.0);

#[derive(Debug, Clone, Copy, Default)]
pub struct Weather {
    pub temperature_c: f32,
    pub rainfall_mm: f32,
    pub height_m: f32,
    pub wetness: f32,
    pub soil: f32,
    pub salinity: f32,
}

impl Weather {
    /// In the order of `Biome::ranges`.
    #[inline]
    pub fn axes(&self) -> [f32; 6] {
        [self.temperature_c, self.rainfall_mm, self.height_m, self.wetness, self.soil, self.salinity]
    }
}

/// The way the wind blows.
pub fn wind(climate: &Climate) -> Vec2 {
    -bearing(climate.wind_deg)
}

fn exposure_by_height(height_m: f32) -> Exposure {
    Exposure {
        rain: 1.0,
        wetness: UPLAND_WETNESS + LOWLAND_EXTRA_WETNESS * LOWLAND_M.at(height_m),
        soil: SOIL_BELOW_M.at(height_m),
        salinity: SALT_BELOW_M.at(height_m),
    }
}

/// From about -1 to 1.
fn regional(land: Land, climate: &Climate, name: &str, lattice: Lattice) -> Vec<f32> {
    let dice = land.dice.named(name);
    let mut wide = Fractal::perlin(dice, climate.region_m, REGION_OCTAVES).on(land.simd, lattice);
    let fray = Fractal { persistence: FRAY_PERSISTENCE, ..Fractal::perlin(dice.with(1), FRAY_M, FRAY_OCTAVES) };
    for (wide, fray) in wide.iter_mut().zip(fray.on(land.simd, lattice)) {
        let steep = *wide * REGION_CONTRAST;
        *wide = steep / (1.0 + steep * steep).sqrt() * REGION_GAIN + fray * FRAY_STRENGTH;
    }
    wide
}

/// The weather at each point of `lattice`, given the ground's height at each column and row.
pub fn weather(
    land: Land,
    climate: &Climate,
    lattice: Lattice,
    height_at: impl Fn(usize, usize) -> f32,
) -> Vec<Weather> {
    let warmth = regional(land, climate, "warmth", lattice);
    let damp = regional(land, climate, "damp", lattice);
    let exposures = land.landform.exposure(land.regions, lattice);
    let at = |index: usize| {
        let height_m = height_at(index % lattice.width, index / lattice.width);
        let Exposure { rain, wetness, soil, salinity } =
            exposures[index].unwrap_or_else(|| exposure_by_height(height_m));
        let cooling = climate.lapse_c_per_km * height_m.max(0.0) / 1000.0;
        let temperature_c = climate.temperature_c + climate.temperature_range_c * warmth[index] - cooling;
        let moisture = (MEAN_MOISTURE + MOISTURE_SWING * damp[index]).max(LEAST_MOISTURE);
        let rainfall_mm = climate.rainfall_mm * moisture * moisture * rain;
        Weather { temperature_c, rainfall_mm, height_m, wetness, soil, salinity }
    };
    (0..lattice.count()).map(at).collect()
}
