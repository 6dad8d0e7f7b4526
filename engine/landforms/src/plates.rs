//! Tectonic plates. Each drifts; where two close in the crust rises, and where they part it sinks.

use glam::{DVec2, Vec2};
use thalweg_kernels::math::bearing;
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// How far from a border its effect reaches, in plate widths.
const REACH: f32 = 0.42;
/// How far a plate's centre strays from the middle of its cell, in plate widths.
const JITTER: f32 = 0.42;
/// The warp that makes ranges snake: its wavelength and its reach, in plate widths.
const WARP_WAVELENGTH: f32 = 0.9;
const WARP_REACH: f32 = 0.5;
const WARP_OCTAVES: u32 = 4;
const SLOWEST_DRIFT: f32 = 0.6;
const EXTRA_DRIFT: f32 = 0.4;
/// Brings the strain of a head-on collision to about 1.
const STRAIN_GAIN: f32 = 3.2;
/// The plates of the 5 × 5 cells around a point are all that can reach it.
const NEARBY: usize = 25;

#[derive(Debug, Clone, Copy)]
pub struct Crust {
    /// Tells the plate from its neighbours.
    pub plate: u32,
    /// Up to about 1 where plates collide, and down to -1 where they part.
    pub strain: f32,
    /// About how far the nearest border is, in plate widths.
    pub border: f32,
}

struct Plate {
    centre: Vec2,
    drift: Vec2,
    name: u32,
}

/// `rng` are the world's, and `width_m` is that of a plate.
pub fn crust(rng: Rng, width_m: f32, lattice: Lattice, simd: SimdLevel) -> Vec<Crust> {
    let rng = rng.named("plates");
    let mut points = lattice.points();

    points.warp(simd, Fractal::perlin(rng, width_m * WARP_WAVELENGTH, WARP_OCTAVES), width_m * WARP_REACH);
    let plate = |cell: DVec2| {
        let rng = rng.at(cell.x as i64, cell.y as i64);
        let corner = (cell - lattice.origin / f64::from(width_m)).as_vec2();
        let centre = corner + 0.5 + Vec2::new(rng.signed(0), rng.signed(1)) * JITTER;
        Plate {
            centre,
            drift: bearing(360.0 * rng.unit(2)) * (SLOWEST_DRIFT + EXTRA_DRIFT * rng.unit(3)),
            name: rng.with(1).0 as u32,
        }
    };
    let mut around = DVec2::NAN;
    let mut plates = Vec::new();
    let at = |(x, z): (&f32, &f32)| {
        let cell = ((lattice.origin + DVec2::new((*x).into(), (*z).into())) / f64::from(width_m)).floor();
        if cell != around {
            around = cell;
            plates = (0..NEARBY as i32)
                .map(|index| plate(cell + DVec2::new(f64::from(index % 5 - 2), f64::from(index / 5 - 2))))
                .collect();
        }
        strain_at(&plates, Vec2::new(*x, *z) / width_m)
    };
    points.xs.iter().zip(&points.zs).map(at).collect()
}

fn strain_at(plates: &[Plate], at: Vec2) -> Crust {
    let mut claims: [f32; NEARBY] = std::array::from_fn(|index| plates[index].centre.distance(at));
    let nearest = (0..NEARBY).fold(0, |best, index| if claims[index] < claims[best] { index } else { best });
    let least = claims[nearest];
    let next = (0..NEARBY).filter(|index| *index != nearest).fold(f32::MAX, |next, index| next.min(claims[index]));
    claims = claims.map(|distance| (1.0 - (distance - least) / (2.0 * REACH)).max(0.0)).map(|claim| claim * claim);
    let total = claims.iter().sum::<f32>();
    let mut strain = 0.0;
    let mut claiming = (0..NEARBY).fold(0u32, |bits, index| bits | u32::from(claims[index] > 0.0) << index);
    while claiming != 0 {
        let first = claiming.trailing_zeros() as usize;
        claiming &= claiming - 1;
        for second in (claiming.trailing_zeros() as usize..NEARBY).filter(|second| claiming >> second & 1 == 1) {
            let a = &plates[first];
            let b = &plates[second];
            strain += claims[first] * claims[second] * (a.drift - b.drift).dot((b.centre - a.centre).normalize());
        }
    }
    Crust { plate: plates[nearest].name, strain: strain * STRAIN_GAIN / (total * total), border: 0.5 * (next - least) }
}
