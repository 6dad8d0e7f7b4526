//! Computes the temperature, rainfall, soil depth, wetness and salinity at any position.

use crate::drawn::biomes::DrawnBiome;
use crate::land::Land;
use crate::landform::Exposure;
use glam::Vec2;
use thalweg_config::recipe::Climate;
use thalweg_kernels::math::{Ramp, bearing, lerp};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

// Climate zones: noise divides the world into warm, cold, wet and dry areas.
const ZONE_OCTAVES: u32 = 3;
/// Scales the noise before it is softly clamped, so that zones are wide and their borders narrow.
const ZONE_CONTRAST: f32 = 4.2;
/// Compensates for the range that the soft clamp removes.
const ZONE_GAIN: f32 = 1.15;
/// A second, finer noise makes the borders of zones irregular, down to a scale of a few tens of metres.
const BORDER_NOISE_WAVELENGTH_M: f32 = 900.0;
const BORDER_NOISE_OCTAVES: u32 = 5;
const BORDER_NOISE_PERSISTENCE: f32 = 0.7;
const BORDER_NOISE_STRENGTH: f32 = 0.2;

// Rainfall is proportional to the square of the moisture. With these values, its average over all zones is about the
// recipe's mean rainfall.
const MEAN_MOISTURE: f32 = 0.96;
const MOISTURE_VARIATION: f32 = 0.42;
const MIN_MOISTURE: f32 = 0.1;

/// For every 10° of latitude from the equator, the temperature offset in °C and the factor on the rainfall. The belts
/// are roughly Earth's: wet tropics, deserts under the horse latitudes, wet westerlies, and a dry, cold pole.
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
/// The latitude of the world's origin, as a fraction of the distance from the equator to the pole: about 44°.
const ORIGIN_LATITUDE: f64 = 0.49;
/// How far the warmth noise shifts the belts towards or away from a pole, as a fraction of the distance from the
/// equator to the pole.
const BELT_SHIFT: f32 = -0.02;
/// How much the zones vary the rainfall in a world that has latitude belts.
const BELTED_MOISTURE_VARIATION: f32 = 0.18;

// Where a landform supplies no `Exposure`, the wetness, soil and salinity are estimated from the height.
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
    pub drawn: DrawnBiome,
}

impl ClimateSample {
    /// Returns the sample's values in the order of `Biome::ranges`.
    #[inline]
    pub fn axes(&self) -> [f32; 6] {
        [self.temperature_c, self.rainfall_mm, self.height_m, self.wetness, self.soil, self.salinity]
    }
}

/// Returns the unit vector in x and z that the prevailing wind blows towards.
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

/// Samples the climate zone noise with this `name` at each point of `lattice`. Values run from about -1 to 1.
fn zone_noise(rng: Rng, simd: SimdLevel, climate: &Climate, name: &str, lattice: Lattice) -> Vec<f32> {
    let rng = rng.named(name);
    let mut zones = Fractal::perlin(rng, climate.region_m, ZONE_OCTAVES).on(simd, lattice);
    let border_noise = Fractal {
        persistence: BORDER_NOISE_PERSISTENCE,
        ..Fractal::perlin(rng.with(1), BORDER_NOISE_WAVELENGTH_M, BORDER_NOISE_OCTAVES)
    };
    for (zone, border_noise) in zones.iter_mut().zip(border_noise.on(simd, lattice)) {
        let stretched = *zone * ZONE_CONTRAST;
        *zone = stretched / (1.0 + stretched * stretched).sqrt() * ZONE_GAIN + border_noise * BORDER_NOISE_STRENGTH;
    }
    zones
}

/// The climate at sea level, before altitude and the shape of the terrain modify it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SeaLevelClimate {
    pub temperature_c: f32,
    pub rainfall_mm: f32,
}

/// Returns the sea-level climate at each point of `lattice`. `rng` is the world's RNG.
pub(crate) fn air(rng: Rng, simd: SimdLevel, climate: &Climate, lattice: Lattice) -> Vec<SeaLevelClimate> {
    let warmth = zone_noise(rng, simd, climate, "warmth", lattice);
    let damp = zone_noise(rng, simd, climate, "damp", lattice);
    let at = |index: usize| {
        let temperature_c = climate.temperature_c + climate.temperature_range_c * warmth[index];
        if climate.belts_m > 0.0 {
            let (warming_c, rain) = belt(lattice.position(index).y / f64::from(climate.belts_m), warmth[index]);
            let moisture = 1.0 + BELTED_MOISTURE_VARIATION * damp[index];
            return SeaLevelClimate {
                temperature_c: temperature_c + warming_c,
                rainfall_mm: climate.rainfall_mm * moisture * rain,
            };
        }
        let moisture = (MEAN_MOISTURE + MOISTURE_VARIATION * damp[index]).max(MIN_MOISTURE);
        SeaLevelClimate { temperature_c, rainfall_mm: climate.rainfall_mm * moisture * moisture }
    };
    (0..lattice.count()).map(at).collect()
}

/// The mean temperature at sea level along the line of latitude at this z.
pub(crate) fn belt_temperature_c(climate: &Climate, z: f64) -> f32 {
    climate.temperature_c + if climate.belts_m > 0.0 { belt(z / f64::from(climate.belts_m), 0.0).0 } else { 0.0 }
}

/// Interpolates [`BELTS`] at a position `south` of the origin, in units of the distance from an equator to a pole.
/// Beyond an equator or a pole, the belts repeat in mirrored order.
fn belt(south: f64, shift_noise: f32) -> (f32, f32) {
    let folded = 1.0 - ((ORIGIN_LATITUDE - south).rem_euclid(2.0) - 1.0).abs();
    let steps = (folded as f32 + BELT_SHIFT * shift_noise).clamp(0.0, 1.0) * (BELTS.len() - 1) as f32;
    let first = (steps as usize).min(BELTS.len() - 2);
    let [from, to] = [BELTS[first], BELTS[first + 1]];
    let fraction = steps - first as f32;
    (lerp(from.0, to.0, fraction), lerp(from.1, to.1, fraction))
}

/// Returns the climate at each point of `lattice`. `height_at` gives the ground's height at each column and row.
pub fn sample(
    land: Land,
    climate: &Climate,
    lattice: Lattice,
    height_at: impl Fn(usize, usize) -> f32,
) -> Vec<ClimateSample> {
    let sea_level = air(land.rng, land.simd, climate, lattice);
    let exposures = land.landform.exposure(land.regions, lattice);
    let at = |index: usize| {
        let height_m = height_at(index % lattice.width, index / lattice.width);
        let Exposure { rain, wetness, soil, salinity } =
            exposures[index].unwrap_or_else(|| exposure_by_height(height_m));
        let cooling = climate.lapse_c_per_km * height_m.max(0.0) / 1000.0;
        let temperature_c = sea_level[index].temperature_c - cooling;
        let rainfall_mm = sea_level[index].rainfall_mm * rain;
        ClimateSample { temperature_c, rainfall_mm, height_m, wetness, soil, salinity, drawn: DrawnBiome::default() }
    };
    let mut samples: Vec<ClimateSample> = (0..lattice.count()).map(at).collect();
    if let Some(areas) = land.landform.biome_areas() {
        for (sample, drawn) in samples.iter_mut().zip(areas.on(lattice, land.simd)) {
            areas.adapt(drawn, &mut sample.temperature_c, &mut sample.rainfall_mm);
            sample.drawn = drawn;
        }
    }
    samples
}
