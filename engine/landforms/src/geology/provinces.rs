//! Divides the world into provinces of one kind of rock each, as a function of position alone.

use glam::{DVec2, I64Vec2, Vec2};
use thalweg_config::recipe::Geology;
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rock {
    Granite,
    Sandstone,
    Limestone,
    Basalt,
    Sand,
}

/// Each block of 3 × 3 provinces has these rocks in a random order, so that every kind is near any position.
const BLOCK: [Rock; 9] = [
    Rock::Basalt,
    Rock::Sandstone,
    Rock::Granite,
    Rock::Limestone,
    Rock::Sand,
    Rock::Sandstone,
    Rock::Granite,
    Rock::Limestone,
    Rock::Granite,
];
/// The steps through `BLOCK` that visit all of its entries.
const STEPS: [i64; 6] = [1, 2, 4, 5, 7, 8];
/// The offset of a province's centre from the middle of its grid cell, and the domain warp of its borders. Lengths are in
/// province widths.
const JITTER: f32 = 0.3;
const WARP_WAVELENGTH: f32 = 0.7;
const WARP_REACH: f32 = 0.28;
const WARP_OCTAVES: u32 = 3;

/// The province at one position.
#[derive(Debug, Clone, Copy)]
pub struct Province {
    /// The province's own RNG, which also identifies it.
    pub rng: Rng,
    pub rock: Rock,
    /// The approximate distance to the province's border.
    pub inset_m: f32,
}

impl Province {
    /// Whether this is one of the given fraction of the provinces of a rock.
    pub(crate) fn is_among(self, rock: Rock, fraction: f32) -> bool {
        self.rock == rock && self.rng.unit(2) < fraction
    }
}

fn rock_of(rng: Rng, cell: I64Vec2) -> Rock {
    let [block, within] = [cell.div_euclid(I64Vec2::splat(3)), cell.rem_euclid(I64Vec2::splat(3))];
    let mut rng = rng.named("blocks").at(block.x, block.y);
    let step = STEPS[rng.below(STEPS.len())];
    BLOCK[(((3 * within.y + within.x) * step) as usize + rng.below(BLOCK.len())) % BLOCK.len()]
}

/// Returns the province at each point of `lattice`. `rng` is the world's RNG.
pub fn on(keys: &Geology, rng: Rng, simd: SimdLevel, lattice: Lattice) -> Vec<Province> {
    let rng = rng.named("provinces");
    let width_m = keys.province_m;
    let warp = |axis: u64| Fractal::perlin(rng.with(axis), WARP_WAVELENGTH * width_m, WARP_OCTAVES).on(simd, lattice);
    let mut middle = I64Vec2::MAX;
    let mut around = [(Vec2::ZERO, rng, Rock::Granite); 9];
    let at = |(index, (east, south)): (usize, (f32, f32))| {
        let at = lattice.position(index) / f64::from(width_m)
            + DVec2::new(east.into(), south.into()) * f64::from(WARP_REACH);
        if middle != at.floor().as_i64vec2() {
            middle = at.floor().as_i64vec2();
            around = std::array::from_fn(|index| {
                let step = I64Vec2::new(index as i64 % 3 - 1, index as i64 / 3 - 1);
                let own = rng.at(middle.x + step.x, middle.y + step.y);
                let centre = step.as_vec2() + 0.5 + Vec2::new(own.signed(0), own.signed(1)) * JITTER;
                (centre, own, rock_of(rng, middle + step))
            });
        }
        let within = (at - at.floor()).as_vec2();
        let (mut nearest, mut distances) = (0, [f32::MAX; 2]);
        for (index, (centre, ..)) in around.iter().enumerate() {
            let squared = centre.distance_squared(within);
            nearest = if squared < distances[0] { index } else { nearest };
            distances = [distances[0].min(squared), distances[1].min(squared.max(distances[0]))];
        }
        let inset_m = 0.5 * (distances[1].sqrt() - distances[0].sqrt()) * width_m;
        Province { rng: around[nearest].1, rock: around[nearest].2, inset_m }
    };
    warp(0).into_iter().zip(warp(1)).enumerate().map(at).collect()
}
