//! The inner loops, on one thread.

use crate::scalar;
use crate::table::{Table, Target, median, race, seconds};
use anyhow::{Context, Result};
use std::hint::black_box;
use std::process::Command;
use thalweg_engine::config::settings::SimdChoice;
use thalweg_engine::terrain::continent::{Continent, layout::HOME};
use thalweg_engine::terrain::droplets::{self, Ground, Rain};
use thalweg_engine::terrain::grid::Rect;
use thalweg_engine::terrain::hash::Dice;
use thalweg_engine::terrain::noise::{Fractal, Lattice};
use thalweg_engine::terrain::simd::{self, Level};
use thalweg_engine::{ChunkKey, Recipe, World};

/// One padded chunk of hills, and its rain.
pub struct Hillside {
    pub before: Vec<f32>,
    pub ground: Box<Ground>,
    pub starts: Vec<(f32, f32)>,
    simd: Level,
    rain: Rain,
    rect: Rect,
}

impl Hillside {
    pub fn new() -> Self {
        let rect = ChunkKey::new(2, 3, 4).padded();
        let simd = simd::level(SimdChoice::Auto);
        let rain =
            Rain { dice: Dice(1), droplets_per_cell: 1.0, steps: 16, inertia: 0.25, capacity: 0.17, deposition: 0.25 };
        let before =
            Fractal::perlin(Dice(2), 120.0, 5).on(simd, rect).into_iter().map(|height| height * 45.0).collect();
        Self { before, ground: Ground::boxed(), starts: scalar::starts(&rain, rect), simd, rain, rect }
    }

    fn reset(&mut self) {
        self.ground.heights[..self.before.len()].copy_from_slice(&self.before);
    }

    pub fn erode(&mut self) {
        self.reset();
        droplets::erode(self.simd, &self.rain, self.rect, black_box(&mut self.ground));
    }

    pub fn erode_plainly(&mut self) {
        self.reset();
        scalar::erode(&self.rain, &self.starts, black_box(&mut self.ground));
    }
}

pub fn droplets(table: &mut Table) -> Result<()> {
    let mut levels = vec![simd::level(SimdChoice::Auto), simd::level(SimdChoice::Avx2)];
    levels.dedup_by_key(|level| simd::name(*level));
    for simd in levels {
        let mut plain = Hillside::new();
        let mut fast = Hillside { simd, ..Hillside::new() };
        let per_step = 1e9 / (plain.starts.len() as f64 * f64::from(plain.rain.steps));
        let [plain_ns, fast_ns] =
            race(101, [&mut || plain.erode_plainly(), &mut || fast.erode()]).map(|time| time * per_step);
        let work = format!("Droplet steps, {}", simd::name(simd));
        let target = if simd::name(simd) == "avx512" { 6.0 } else { 4.0 };
        table.row(
            &work,
            &format!("{fast_ns:.1} ns; scalar loop {plain_ns:.1} ns"),
            plain_ns / fast_ns,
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

/// Each side runs this often in each of its turns.
const ROUNDS: usize = 61;

/// The seconds that quick-noise takes for a grid and for points.
fn time_peer() -> Result<[f64; 2]> {
    let peer = std::env::var_os("NOISE_PEER").context("NOISE_PEER is not set; use tools/bench.sh")?;
    let arguments = [SIDE, OCTAVES, WAVELENGTH as usize, ROUNDS].map(|number| number.to_string());
    let printed = String::from_utf8(Command::new(peer).args(arguments).output()?.stdout)?;
    let (grid_s, points_s) = printed.trim().split_once(' ').context("the peer printed no times")?;
    Ok([grid_s.parse()?, points_s.parse()?])
}

pub fn noise(table: &mut Table) -> Result<()> {
    let simd = simd::level(SimdChoice::Auto);
    let noise = Fractal::perlin(Dice(1), WAVELENGTH, OCTAVES as u32);
    let lattice = Lattice { origin: [0.0; 2].into(), step_m: 1.0, width: SIDE, depth: SIDE };
    let mut points = lattice.points();
    points.warp(simd, Fractal::perlin(Dice(2), 3.0, 1), 100.0);
    let mut out = vec![0.0; SIDE * SIDE];
    let mut turns = Vec::new();
    for _ in 0..41 {
        let [grid_s] = race(ROUNDS, [&mut || noise.fill_lattice(simd, lattice, black_box(&mut out))]);
        let [points_s] = race(ROUNDS, [&mut || noise.fill_points(simd, &points, black_box(&mut out))]);
        turns.push([[grid_s, points_s], time_peer()?]);
    }
    for (index, work) in ["6-octave Perlin, 256² grid", "6-octave Perlin, arbitrary points"].into_iter().enumerate() {
        let times = [0, 1].map(|side| median(turns.iter().map(|turn| turn[side][index]).collect()));
        let [ours, theirs] = times.map(|time| (SIDE * SIDE) as f64 / time / 1e6);
        table.row(
            work,
            &format!("{ours:.0} M/s; quick-noise {theirs:.0} M/s"),
            ours / theirs,
            "×",
            Target::AtLeast(1.0),
        );
    }
    Ok(())
}

pub fn continent(table: &mut Table) -> Result<()> {
    let recipe = Recipe::load("earth")?;
    let times: Vec<f64> = (1..=9)
        .map(|seed| World::open(&recipe, seed))
        .map(|world| seconds(|| drop(black_box(Continent::solve(world.land(), HOME)))))
        .collect();
    let slowest = times.iter().copied().fold(0.0, f64::max);
    table.row(
        "A continent with its villages, one thread",
        &format!("slowest of 9 seeds; median {:.2} s", median(times)),
        slowest,
        " s",
        Target::AtMost(0.5),
    );
    let folder = tempfile::tempdir()?;
    let cached =
        || drop(black_box(World::open_with(&recipe, 1, &Default::default(), Some(folder.path())).continent(HOME)));
    cached();
    let [read_s, solve_s] =
        race(5, [&mut { cached }, &mut || drop(black_box(World::open(&recipe, 1).continent(HOME)))]);
    table.row(
        "A continent from the disk cache",
        &format!("{:.0} ms; solved {:.0} ms", read_s * 1e3, solve_s * 1e3),
        solve_s / read_s,
        "×",
        Target::AtLeast(1.0),
    );
    Ok(())
}
