//! Times quick-noise. It is a program of its own, so that it alone can be built for the very processor that
//! runs it: with run-time dispatch, its AVX-512 batch code is five times slower.
//!
//! Given a side, a number of octaves, a wavelength and a number of rounds, it prints the median seconds for a
//! grid, and for as many points.

#![allow(clippy::print_stdout)]

use quick_noise::simd::{Simd, StaticArch};
use quick_noise::{BatchNoise, Fbm, Grid, Perlin};
use std::hint::black_box;
use std::time::Instant;

type Vector = Simd<f32, StaticArch>;

fn median_s(rounds: usize, mut work: impl FnMut()) -> f64 {
    let mut time = |_| {
        let started = Instant::now();
        work();
        started.elapsed()
    };
    let mut times: Vec<_> = (0..rounds).map(&mut time).collect();
    times.select_nth_unstable(rounds / 2).1.as_secs_f64()
}

fn vectors(values: &[f32]) -> impl Iterator<Item = Vector> {
    values.chunks_exact(Vector::LANES).map(Vector::from_slice)
}

fn main() -> Result<(), &'static str> {
    let numbers: Vec<usize> = std::env::args().skip(1).filter_map(|number| number.parse().ok()).collect();
    let [side, octaves, wavelength, rounds @ (1..)] = numbers[..] else { return Err("run tools/bench.sh noise") };
    let frequency = 1.0 / wavelength as f32;
    let mut out = vec![0.0; side * side];
    let scattered = |stride: usize| (0..side * side).map(|index| (index * stride % 2557) as f32 * 0.1).collect();
    let xs: Vec<f32> = scattered(977);
    let zs: Vec<f32> = scattered(1579);
    let grid_s = median_s(rounds, || {
        let noise = Grid::<2>::new(side, side).builder::<Fbm, Perlin>();
        noise.octaves(octaves).frequency(frequency).fill(black_box(&mut out));
    });
    let points_s = median_s(rounds, || {
        let noise = BatchNoise::<2, Fbm, Perlin>::builder(vectors(&xs), vectors(&zs));
        noise.octaves(octaves).frequency(frequency).fill(black_box(&mut out));
    });
    println!("{grid_s} {points_s}");
    Ok(())
}
