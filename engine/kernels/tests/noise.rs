//! Tests that fractal noise is seeded, bounded and continuous, and that its fast path agrees with its general one.

use glam::DVec2;
use thalweg_kernels::noise::{Basis, Fold, Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

fn lattice(x: f64) -> Lattice {
    Lattice { origin: DVec2::new(x, -x), step_m: 0.25, width: 203, depth: 97 }
}

fn max_difference(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

#[test]
fn the_grid_shortcut_is_the_same_perlin_noise() {
    let noise = Fractal::perlin(Rng(3), 9.0, 6);
    assert!(
        max_difference(
            &noise.on(SimdLevel::new(), lattice(77.0)),
            &noise.at(SimdLevel::new(), &lattice(77.0).points())
        ) < 1e-4
    );
}

#[test]
fn every_basis_is_seeded_bounded_and_continuous_even_far_out() {
    for (basis, fold) in [Basis::Perlin, Basis::Simplex, Basis::Cellular]
        .iter()
        .flat_map(|basis| [Fold::None, Fold::Ridged, Fold::Billow].map(|fold| (*basis, fold)))
    {
        for x in [0.0, 999_999_000.0] {
            let noise = Fractal { basis, fold, ..Fractal::perlin(Rng(1), 14.0, 2) };
            let values = noise.on(SimdLevel::new(), lattice(x));
            let shifted = noise.on(SimdLevel::new(), Lattice { origin: lattice(x).origin + DVec2::Y, ..lattice(x) });
            assert!(values.iter().all(|value| value.abs() < 1.6), "{basis:?} {fold:?}");
            assert!(values.chunks(203).all(|row| max_difference(row, &row[1..]) < 0.6), "{basis:?} {fold:?} jumps");
            assert!(max_difference(&values[4 * 203..], &shifted) < 1e-3, "{basis:?} {fold:?} depends on its origin");
            assert!(max_difference(&values, &Fractal { rng: Rng(2), ..noise }.on(SimdLevel::new(), lattice(x))) > 0.5);
            assert_eq!(values, noise.on(SimdLevel::baseline(), lattice(x)));
        }
    }
}
