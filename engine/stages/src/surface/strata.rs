//! Describes the beds of rock in each province: their uneven thickness, their dip and their colours.

use glam::Vec3;
use thalweg_config::recipe::Geology;
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::Rect;
use thalweg_kernels::math::{Ramp, lerp, wave};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_landforms::Land;
use thalweg_landforms::geology::provinces::{self, Rock};

/// A province's rock fades into the biome's own towards its border.
const PRESENCE_M: Ramp = Ramp(0.0, 260.0);
/// Beds rise and sink by up to `DIP_M` over `DIP_WAVELENGTH_M`, which tilts them by up to about 10°.
const DIP_M: f32 = 330.0;
const DIP_WAVELENGTH_M: f32 = 5200.0;
/// Two waves that shift the beds' boundaries. Each has its amplitude and its period, in beds.
const THICKNESS_WAVES: [(f32, f32); 2] = [(0.22, 2.71), (0.3, 7.13)];

/// Returns the colour of a rock, unless it keeps the biome's, and how strongly its beds show.
fn look(rock: Rock) -> (Option<Colour>, f32) {
    match rock {
        Rock::Sandstone => (Some(Colour(0xb07a54)), 1.0),
        Rock::Limestone => (Some(Colour(0xa8a496)), 0.45),
        Rock::Basalt => (Some(Colour(0x585250)), 0.3),
        Rock::Granite | Rock::Sand => (None, 0.0),
    }
}

/// The rock at one lattice point.
#[derive(Clone, Copy)]
pub struct RockSample {
    /// The rock's colour in linear light, and how far it replaces the biome's.
    pub colour: Vec3,
    pub presence: f32,
    pub bedding: f32,
}

pub fn rocks(land: Land, keys: &Geology, lattice: Lattice) -> Vec<RockSample> {
    let sample = |province: provinces::Province| {
        let (colour, bedding) = look(province.rock);
        let presence = keys.strata * PRESENCE_M.at(province.inset_m) * f32::from(colour.is_some());
        RockSample { colour: colour.map_or(Vec3::ZERO, Colour::linear), presence, bedding: bedding * presence }
    };
    provinces::on(keys, land.rng, land.simd, lattice).into_iter().map(sample).collect()
}

/// How far the beds are lifted at each sample.
pub fn dips_m(land: Land, keys: &Geology, rect: Rect) -> Vec<f32> {
    let mut dips_m = Fractal::perlin(land.rng.named("dip"), DIP_WAVELENGTH_M, 1).on(land.simd, rect);
    dips_m.iter_mut().for_each(|dip| *dip *= keys.strata * DIP_M);
    dips_m
}

/// Maps a position in evenly thick beds to one in uneven beds. Also returns how many times thinner those are there.
#[inline(always)]
pub fn uneven(beds: f32, strength: f32) -> (f32, f32) {
    let shift =
        |beds: f32| THICKNESS_WAVES.iter().map(|(size, period)| strength * size * wave(beds / period)).sum::<f32>();
    (beds + shift(beds), 1.0 + shift(beds + 0.5) - shift(beds - 0.5))
}

/// The factor on a bedded rock's colour at a height within its beds. Bands that are thinner than `step_m` fade out.
#[inline(always)]
pub fn banding(height_m: f32, step_m: f32) -> Vec3 {
    let band = |period_m: f32| {
        let turns = height_m / period_m;
        (2.0 * wave(turns + 0.21 * wave(0.37 * turns))).clamp(-1.0, 1.0) * Ramp(0.5, 0.2).at(step_m / period_m)
    };
    let pale = 0.55 * band(67.0) + 0.3 * band(19.0) + 0.2 * band(5.3);
    Vec3::new(lerp(1.0, 1.22, pale), lerp(1.0, 1.45, pale), lerp(1.0, 1.6, pale))
}
