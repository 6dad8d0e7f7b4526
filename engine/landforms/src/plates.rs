//! Models drifting tectonic plates, and computes the strain of the crust between them.
//!
//! The crust rises where two plates converge, and sinks where they diverge.

use crate::fork::Fork;
use glam::{DVec2, Vec2};
use std::ops::Range;
use thalweg_kernels::math::bearing;
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The distance from a plate border over which the border strains the crust, in plate widths.
const INFLUENCE_RADIUS: f32 = 0.42;
/// The maximum offset of a plate's centre from the centre of its grid cell, in plate widths.
const JITTER: f32 = 0.42;
/// The wavelength and the amplitude, in plate widths, of the domain warp that makes mountain ranges curve.
const WARP_WAVELENGTH: f32 = 0.9;
const WARP_AMPLITUDE: f32 = 0.5;
const WARP_OCTAVES: u32 = 4;
const MIN_DRIFT: f32 = 0.6;
const EXTRA_DRIFT: f32 = 0.4;
/// Scales the strain so that a head-on collision gives about 1.
const STRAIN_GAIN: f32 = 3.2;
/// Only the plates of the 5 × 5 grid cells around a point can affect it.
const NEARBY_PLATES: usize = 25;

#[derive(Debug, Clone, Copy)]
pub struct Crust {
    /// A random ID that distinguishes the plate from its neighbours.
    pub plate: u32,
    /// The strain: up to about 1 where plates converge, and down to -1 where they diverge.
    pub strain: f32,
    /// The approximate distance to the nearest plate border, in plate widths.
    pub border: f32,
}

struct Plate {
    centre: Vec2,
    drift: Vec2,
    id: u32,
}

/// Returns the crust at each point of `lattice`. `rng` is the world's RNG, and `width_m` is the width of a plate.
pub fn crust(rng: Rng, width_m: f32, lattice: Lattice, simd: SimdLevel, fork: Fork) -> Vec<Crust> {
    let rng = rng.named("plates");
    let mut points = lattice.points();

    points.warp(simd, Fractal::perlin(rng, width_m * WARP_WAVELENGTH, WARP_OCTAVES), width_m * WARP_AMPLITUDE);
    let plate = |cell: DVec2| {
        let rng = rng.at(cell.x as i64, cell.y as i64);
        let corner = (cell - lattice.origin / f64::from(width_m)).as_vec2();
        let centre = corner + 0.5 + Vec2::new(rng.signed(0), rng.signed(1)) * JITTER;
        Plate {
            centre,
            drift: bearing(360.0 * rng.unit(2)) * (MIN_DRIFT + EXTRA_DRIFT * rng.unit(3)),
            id: rng.with(1).0 as u32,
        }
    };
    let of_band = |band: Range<usize>| {
        let mut cached_cell = DVec2::NAN;
        let mut plates = Vec::new();
        let at = |(x, z): (&f32, &f32)| {
            let cell = ((lattice.origin + DVec2::new((*x).into(), (*z).into())) / f64::from(width_m)).floor();
            if cell != cached_cell {
                cached_cell = cell;
                plates = (0..NEARBY_PLATES as i32)
                    .map(|index| plate(cell + DVec2::new(f64::from(index % 5 - 2), f64::from(index / 5 - 2))))
                    .collect();
            }
            strain_at(&plates, Vec2::new(*x, *z) / width_m)
        };
        Vec::from_iter(points.xs[band.clone()].iter().zip(&points.zs[band]).map(at))
    };
    fork.in_bands(0..lattice.count(), of_band).concat()
}

fn strain_at(plates: &[Plate], at: Vec2) -> Crust {
    let mut weights: [f32; NEARBY_PLATES] = std::array::from_fn(|index| plates[index].centre.distance(at));
    let nearest = (0..NEARBY_PLATES).fold(0, |best, index| if weights[index] < weights[best] { index } else { best });
    let min_distance = weights[nearest];
    let next_distance = (0..NEARBY_PLATES)
        .filter(|index| *index != nearest)
        .fold(f32::MAX, |next_distance, index| next_distance.min(weights[index]));
    weights = weights
        .map(|distance| (1.0 - (distance - min_distance) / (2.0 * INFLUENCE_RADIUS)).max(0.0))
        .map(|weight| weight * weight);
    let total = weights.iter().sum::<f32>();
    let mut strain = 0.0;
    let mut active = (0..NEARBY_PLATES).fold(0u32, |bits, index| bits | u32::from(weights[index] > 0.0) << index);
    while active != 0 {
        let first = active.trailing_zeros() as usize;
        active &= active - 1;
        for second in (active.trailing_zeros() as usize..NEARBY_PLATES).filter(|second| active >> second & 1 == 1) {
            let a = &plates[first];
            let b = &plates[second];
            strain += weights[first] * weights[second] * (a.drift - b.drift).dot((b.centre - a.centre).normalize());
        }
    }
    Crust {
        plate: plates[nearest].id,
        strain: strain * STRAIN_GAIN / (total * total),
        border: 0.5 * (next_distance - min_distance),
    }
}
