//! Temperature, rain, soil, wetness and salinity at a place.

use crate::land::Land;
use crate::landform::Exposure;
use glam::Vec2;
use thalweg_config::recipe::Climate;
use thalweg_kernels::math::{Ramp, bearing, lerp};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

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

/// For each tenth degree of latitude from the equator, the °C that it adds and the factor on its rain. Roughly as on
/// Earth: wet tropics, the deserts under the horse latitudes, the wet westerlies, and the dry cold.
const BELTS: [(f32, f32); 10] = [
    (14.0, 2.0),
    (13.5, 1.5),
    (12.5, 0.45),
    (8.5, 0.3),
    (2.0, 0.95),
    (-3.0, 1.25),
    (-9.0, 1.05),
    (-15.0, 0.7),
    (-23.0, 0.4),
    (-30.0, 0.25),
];
/// As a share of the way to the pole: about 44°.
const ORIGIN_LATITUDE: f64 = 0.49;
/// How far regions push the belts towards a pole or away, as such a share, and how much they change the rain.
const BELT_WAVER: f32 = -0.02;
const BELTED_MOISTURE_SWING: f32 = 0.18;

// Land that has no drainage to go by is judged by its height.
const UPLAND_WETNESS: f32 = 0.3;
const LOWLAND_EXTRA_WETNESS: f32 = 0.4;
const LOWLAND_M: Ramp = Ramp(12.0, 0.0);
const SOIL_BELOW_M: Ramp = Ramp(2000.0, 0.0);
const SALT_BELOW_M: Ramp = Ramp(6.0, 1.0);

#[derive(Debug, Clone, Copy, Default)]
pub struct ClimateSample {
    pub temperature_c: f32,
    pub rainfall_mm: f32,
    pub height_m: f32,
    pub wetness: f32,
    pub soil: f32,
    pub salinity: f32,
}

impl ClimateSample {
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
fn regional(rng: Rng, simd: SimdLevel, climate: &Climate, name: &str, lattice: Lattice) -> Vec<f32> {
    let rng = rng.named(name);
    let mut wide = Fractal::perlin(rng, climate.region_m, REGION_OCTAVES).on(simd, lattice);
    let fray = Fractal { persistence: FRAY_PERSISTENCE, ..Fractal::perlin(rng.with(1), FRAY_M, FRAY_OCTAVES) };
    for (wide, fray) in wide.iter_mut().zip(fray.on(simd, lattice)) {
        let steep = *wide * REGION_CONTRAST;
        *wide = steep / (1.0 + steep * steep).sqrt() * REGION_GAIN + fray * FRAY_STRENGTH;
    }
    wide
}

/// The climate at sea level, before the shape of the land has its say.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Air {
    pub temperature_c: f32,
    pub rainfall_mm: f32,
}

/// `rng` are the world's.
pub(crate) fn air(rng: Rng, simd: SimdLevel, climate: &Climate, lattice: Lattice) -> Vec<Air> {
    let warmth = regional(rng, simd, climate, "warmth", lattice);
    let damp = regional(rng, simd, climate, "damp", lattice);
    let at = |index: usize| {
        let temperature_c = climate.temperature_c + climate.temperature_range_c * warmth[index];
        if climate.belts_m > 0.0 {
            let (warming_c, rain) = belt(lattice.position(index).y / f64::from(climate.belts_m), warmth[index]);
            let moisture = 1.0 + BELTED_MOISTURE_SWING * damp[index];
            return Air {
                temperature_c: temperature_c + warming_c,
                rainfall_mm: climate.rainfall_mm * moisture * rain,
            };
        }
        let moisture = (MEAN_MOISTURE + MOISTURE_SWING * damp[index]).max(LEAST_MOISTURE);
        Air { temperature_c, rainfall_mm: climate.rainfall_mm * moisture * moisture }
    };
    (0..lattice.count()).map(at).collect()
}

/// The entry of [`BELTS`] at a place that is `south` of the origin, in distances from an equator to a pole. Beyond
/// either, the belts come again in reverse.
fn belt(south: f64, waver: f32) -> (f32, f32) {
    let folded = 1.0 - ((ORIGIN_LATITUDE - south).rem_euclid(2.0) - 1.0).abs();
    let steps = (folded as f32 + BELT_WAVER * waver).clamp(0.0, 1.0) * (BELTS.len() - 1) as f32;
    let first = (steps as usize).min(BELTS.len() - 2);
    let [from, to] = [BELTS[first], BELTS[first + 1]];
    let share = steps - first as f32;
    (lerp(from.0, to.0, share), lerp(from.1, to.1, share))
}

/// The weather at each point of `lattice`, given the ground's height at each column and row.
pub fn weather(
    land: Land,
    climate: &Climate,
    lattice: Lattice,
    height_at: impl Fn(usize, usize) -> f32,
) -> Vec<ClimateSample> {
    let airs = air(land.rng, land.simd, climate, lattice);
    let exposures = land.landform.exposure(land.regions, lattice);
    let at = |index: usize| {
        let height_m = height_at(index % lattice.width, index / lattice.width);
        let Exposure { rain, wetness, soil, salinity } =
            exposures[index].unwrap_or_else(|| exposure_by_height(height_m));
        let cooling = climate.lapse_c_per_km * height_m.max(0.0) / 1000.0;
        let temperature_c = airs[index].temperature_c - cooling;
        let rainfall_mm = airs[index].rainfall_mm * rain;
        ClimateSample { temperature_c, rainfall_mm, height_m, wetness, soil, salinity }
    };
    (0..lattice.count()).map(at).collect()
}
