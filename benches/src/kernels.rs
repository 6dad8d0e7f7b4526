//! Single-threaded benchmarks of droplet erosion, noise, and solving a continent.

use crate::hillside::Hillside;
use crate::table::{Table, Target, median, seconds, time_interleaved};
use anyhow::{Context, Result};
use std::hint::black_box;
use std::process::Command;

use thalweg_engine::{Recipe, World};

use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::{self, SimdLevel};

pub fn droplets(table: &mut Table) -> Result<()> {
    let mut levels = vec![SimdLevel::new(), simd::at_most_avx2()];
    levels.dedup_by_key(|level| simd::name(*level));
    for simd in levels {
        let mut baseline = Hillside::new();
        let mut fast = Hillside { simd, ..Hillside::new() };
        let per_step = 1e9 / (baseline.starts.len() as f64 * f64::from(baseline.rain.steps));
        let [baseline_ns, fast_ns] =
            time_interleaved(101, [&mut || baseline.erode_scalar(), &mut || fast.erode()]).map(|time| time * per_step);
        let label = format!("Droplet steps, {}", simd::name(simd));
        let target = if simd::name(simd) == "avx512" { 6.0 } else { 4.0 };
        table.row(
            &label,
            &format!("{fast_ns:.1} ns; scalar loop {baseline_ns:.1} ns"),
            baseline_ns / fast_ns,
            "×",
            Target::AtLeast(target),
        );
    }
    Ok(())
}

const SIDE: usize = 256;
const OCTAVES: usize = 6;
/// The finest octave has a wavelength of four samples.
const WAVELENGTH: f32 = 128.0;

/// How many times each noise library is timed before the other library takes its turn.
const REPEATS: usize = 61;

/// Runs the peer program, and returns the seconds that quick-noise takes for a grid and for arbitrary points.
fn time_peer() -> Result<[f64; 2]> {
    let peer = std::env::var_os("NOISE_PEER").context("NOISE_PEER is not set; use tools/bench.sh")?;
    let arguments = [SIDE, OCTAVES, WAVELENGTH as usize, REPEATS].map(|number| number.to_string());
    let printed = String::from_utf8(Command::new(peer).args(arguments).output()?.stdout)?;
    let (grid_s, points_s) = printed.trim().split_once(' ').context("the peer printed no times")?;
    Ok([grid_s.parse()?, points_s.parse()?])
}

pub fn noise(table: &mut Table) -> Result<()> {
    let simd = SimdLevel::new();
    let noise = Fractal::perlin(Rng(1), WAVELENGTH, OCTAVES as u32);
    let lattice = Lattice { origin: [0.0; 2].into(), step_m: 1.0, width: SIDE, depth: SIDE };
    let mut points = lattice.points();
    points.warp(simd, Fractal::perlin(Rng(2), 3.0, 1), 100.0);
    let mut out = vec![0.0; SIDE * SIDE];
    let mut turns = Vec::new();
    for _ in 0..41 {
        let [grid_s] = time_interleaved(REPEATS, [&mut || noise.fill_lattice(simd, lattice, black_box(&mut out))]);
        let [points_s] = time_interleaved(REPEATS, [&mut || noise.fill_points(simd, &points, black_box(&mut out))]);
        turns.push([[grid_s, points_s], time_peer()?]);
    }
    for (index, label) in ["6-octave Perlin, 256² grid", "6-octave Perlin, arbitrary points"].into_iter().enumerate() {
        let times = [0, 1].map(|side| median(turns.iter().map(|turn| turn[side][index]).collect()));
        let [ours, theirs] = times.map(|time| (SIDE * SIDE) as f64 / time / 1e6);
        table.row(
            label,
            &format!("{ours:.0} M/s; quick-noise {theirs:.0} M/s"),
            ours / theirs,
            "×",
            Target::AtLeast(1.0),
        );
    }
    Ok(())
}

/// Makes the world solve the continent at the origin, or read it from the disk cache. No other continent is touched.
fn home(world: &World) {
    black_box(world.places([0.0; 2], 0.0)).expect("the origin is in range");
}

pub fn continent(table: &mut Table) -> Result<()> {
    let recipe = Recipe::load("earth")?;
    let times: Vec<f64> =
        (1..=9).map(|seed| World::open(&recipe, seed)).map(|world| seconds(|| home(&world))).collect();
    let slowest = times.iter().copied().fold(0.0, f64::max);
    table.row(
        "A continent with its villages, one thread",
        &format!("slowest of 9 seeds; median {:.2} s", median(times)),
        slowest,
        " s",
        Target::AtMost(0.5),
    );
    let folder = tempfile::tempdir()?;
    let cached = || home(&World::open_with(&recipe, 1, &Default::default(), Some(folder.path())));
    cached();
    let [read_s, solve_s] = time_interleaved(5, [&mut { cached }, &mut || home(&World::open(&recipe, 1))]);
    table.row(
        "A continent from the disk cache",
        &format!("{:.0} ms; solved {:.0} ms", read_s * 1e3, solve_s * 1e3),
        solve_s / read_s,
        "×",
        Target::AtLeast(1.0),
    );
    Ok(())
}
