//! Temperature, rain, soil, wetness and salinity at a place.

use super::land::{Land, Region};
use super::math::smoothstep;
use super::noise::{Fractal, Lattice};
use glam::DVec2;

/// What the shape of the land adds to the climate.
#[derive(Debug, Clone, Copy)]
pub struct Exposure {
    /// Multiplies the region's rainfall: above 1 on windward slopes, below it behind mountains.
    pub rain: f32,
    pub wetness: f32,
    pub soil: f32,
    pub salinity: f32,
}

impl Exposure {
    /// For land that has no drainage to go by.
    fn by_height(height_m: f32) -> Self {
        let wetness = 0.3 + 0.4 * smoothstep(12.0, 0.0, height_m);
        let soil = smoothstep(2000.0, 0.0, height_m);
        Self { rain: 1.0, wetness, soil, salinity: smoothstep(6.0, 1.0, height_m) }
    }
}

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
    pub(super) fn axes(&self) -> [f32; 6] {
        [self.temperature_c, self.rainfall_mm, self.height_m, self.wetness, self.soil, self.salinity]
    }
}

/// From about -1 to 1: wide regions, with ragged borders down to a few tens of metres.
fn regional(land: &Land, name: &str, lattice: Lattice) -> Vec<f32> {
    let dice = land.dice.named(name);
    let mut wide = Fractal::perlin(dice, land.spec().climate.region_m, 3).on(land.simd, lattice);
    let ragged = Fractal { persistence: 0.7, ..Fractal::perlin(dice.with(1), 900.0, 5) }.on(land.simd, lattice);
    for (wide, ragged) in wide.iter_mut().zip(ragged) {
        let steep = *wide * 4.2;
        *wide = steep / (1.0 + steep * steep).sqrt() * 1.15 + ragged * 0.2;
    }
    wide
}

/// The weather at each point of `lattice`, given the ground's height there.
pub fn weather(region: Region, lattice: Lattice, height_at: impl Fn(usize, usize) -> f32) -> Vec<Weather> {
    let climate = &region.land.spec().climate;
    let warmth = regional(region.land, "warmth", lattice);
    let damp = regional(region.land, "damp", lattice);
    let at = |index: usize| {
        let column = index % lattice.width;
        let row = index / lattice.width;
        let position = lattice.origin + DVec2::new(column as f64, row as f64) * f64::from(lattice.step_m);
        let height_m = height_at(column, row);
        let known = region.continent_at(position).and_then(|(continent, at)| continent.exposure_at(at));
        let Exposure { rain, wetness, soil, salinity } = known.unwrap_or_else(|| Exposure::by_height(height_m));
        let cooling = climate.lapse_c_per_km * height_m.max(0.0) / 1000.0;
        let temperature_c = climate.temperature_c + climate.temperature_range_c * warmth[index] - cooling;
        let moisture = (0.96 + 0.42 * damp[index]).max(0.1);
        Weather {
            temperature_c,
            rainfall_mm: climate.rainfall_mm * moisture * moisture * rain,
            height_m,
            wetness,
            soil,
            salinity,
        }
    };
    (0..warmth.len()).map(at).collect()
}
