//! Benchmarks sculpting: the latency and frame time while a brush is dragged, and a cold start with many strokes.

use crate::flights::NO_OP_DRIVER;
use crate::runner::{Build, HELD_OUT_SEEDS, INLAND, MIB, NO_DRAW, Report, fly};
use crate::table::{Table, Target, median};
use anyhow::Result;
use std::f64::consts::TAU;
use std::path::Path;
use thalweg_engine::{Brush, Edits, Recipe, Stroke, World};
use thalweg_kernels::rng::Rng;

const DRAG: &str = "--config default --size 1920x1080 --speed 3 --height 8 --seconds 15";
const BRUSHES: [Brush; 4] = [Brush::Raise, Brush::Level, Brush::Smooth, Brush::Rain];
const SCATTER_RADIUS_M: f64 = 1000.0;
const REPEATS: usize = 3;
/// The measurement noise: the ratio by which two median cold-start times of the same world can differ.
const NOISE: f64 = 1.05;

pub fn dragging(table: &mut Table) -> Result<()> {
    let drag = |(brush, seed): (Brush, u32)| {
        Build::current().fly(&NO_OP_DRIVER, &format!("{DRAG} {INLAND} --brush {} --seed {seed}", brush.name()))
    };
    let runs = BRUSHES.into_iter().flat_map(|brush| HELD_OUT_SEEDS.map(|seed| (brush, seed)));
    let reports: Vec<Report> = runs.map(drag).collect::<Result<_>>()?;
    let rows = [
        ("A brush of 10 m, dragged: from a stroke to its pixels, p95", "/stroke_ms/p95", " ms", 100.0),
        ("The same: `main_ms` p50", "/main_ms/p50", " ms", 0.8),
        ("The same: p99", "/main_ms/p99", " ms", 2.5),
        ("The same: max", "/main_ms/max", " ms", 16.7),
        ("The same: hole frames", "/hole_frames", "", 0.0),
    ];
    for (label, path, unit, max) in rows {
        table.worst(label, "4 brushes on 3 seeds", reports.iter().map(|report| report.get(path)).collect(), unit, max);
    }
    Ok(())
}

struct StrokeSet {
    label: &'static str,
    count: usize,
    radii_m: [f64; 2],
    /// How far east of the spawn point the centre of the set lies.
    east_m: f64,
    /// The target: the maximum ratio of the cold-start time with these strokes to the time with none.
    max: f64,
}

const STROKE_SETS: [StrokeSet; 5] = [
    StrokeSet {
        label: "10,000 strokes of 2 to 50 m within 1 km",
        count: 10_000,
        radii_m: [2.0, 50.0],
        east_m: 0.0,
        max: 1.5,
    },
    StrokeSet { label: "The same, all of 30 m", count: 10_000, radii_m: [30.0; 2], east_m: 0.0, max: 1.5 },
    StrokeSet { label: "The same, of 5 to 200 m", count: 10_000, radii_m: [5.0, 200.0], east_m: 0.0, max: 1.5 },
    StrokeSet { label: "100,000 strokes 100 km away", count: 100_000, radii_m: [2.0, 50.0], east_m: 1e5, max: NOISE },
    StrokeSet { label: "The same, in view 10 km away", count: 100_000, radii_m: [2.0, 50.0], east_m: 1e4, max: NOISE },
];

impl StrokeSet {
    fn write(&self, [x, height_m, z]: [f64; 3], file: &Path) -> Result<()> {
        let mut edits = Edits::new();
        for number in 0..self.count {
            let random = |which: u32| f64::from(Rng(number as u64).with(0).unit(which));
            let (sin, cos) = (TAU * random(0)).sin_cos();
            let out_m = SCATTER_RADIUS_M * random(1).sqrt();
            let radius_m = self.radii_m[0] * (self.radii_m[1] / self.radii_m[0]).powf(random(2));
            let brush = BRUSHES[number % BRUSHES.len()];
            let amount = match brush {
                Brush::Raise => 0.2 * radius_m * (random(3) - 0.5),
                Brush::Level => height_m,
                _ => random(3),
            };
            edits.push(Stroke::new(brush, [x + self.east_m + out_m * cos, z + out_m * sin], radius_m, amount)?)?;
        }
        Ok(edits.write_lines(std::io::BufWriter::new(std::fs::File::create(file)?))?)
    }
}

pub fn crowds(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("crowd.jsonl");
    for stroke_set in STROKE_SETS {
        let mut pairs: Vec<[Report; 2]> = Vec::new();
        for seed in HELD_OUT_SEEDS {
            stroke_set.write(World::open(&Recipe::load("earth")?, seed).spawn()?.position, &file)?;
            let start = |edits: &str| fly(&format!("{NO_DRAW} --speed 0 --seconds 5 --seed {seed} {edits}"));
            for _ in 0..REPEATS {
                pairs.push([start(&format!("--edits {}", file.display()))?, start("")?]);
            }
        }
        let typical = |metric: &dyn Fn(&[Report; 2]) -> f64| median(pairs.iter().map(metric).collect());
        let measured = format!(
            "{:.2} s and {:.0} MiB; with none {:.2} s and {:.0} MiB",
            typical(&|pair| pair[0].get("/full_view_ms") / 1e3),
            typical(&|pair| pair[0].get("/peak_rss_bytes") / MIB),
            typical(&|pair| pair[1].get("/full_view_ms") / 1e3),
            typical(&|pair| pair[1].get("/peak_rss_bytes") / MIB),
        );
        let ratio = typical(&|[with, without]| with.get("/full_view_ms") / without.get("/full_view_ms"));
        table.row(&format!("{}: cold start", stroke_set.label), &measured, ratio, "×", Target::AtMost(stroke_set.max));
    }
    Ok(())
}
