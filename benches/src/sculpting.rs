//! What strokes cost: while they are made, and at a cold start.

use crate::flights::NO_OP_DRIVER;
use crate::flying::{Build, FRESH_SEEDS, INLAND, MIB, Report, UNDRAWN, fly};
use crate::table::{Table, Target, median};
use anyhow::Result;
use std::f64::consts::TAU;
use std::path::Path;
use thalweg_engine::{Brush, Edits, Recipe, Stroke, World};
use thalweg_kernels::rng::Rng;

const DRAG: &str = "--config default --size 1920x1080 --speed 3 --height 8 --seconds 15";
const BRUSHES: [Brush; 4] = [Brush::Raise, Brush::Level, Brush::Smooth, Brush::Rain];
const CROWD_M: f64 = 1000.0;
const ROUNDS: usize = 3;
/// Two cold starts of the same world differ by this much, as medians of as many runs.
const NOISE: f64 = 1.05;

pub fn dragging(table: &mut Table) -> Result<()> {
    let drag = |(brush, seed): (Brush, u32)| {
        Build::current().fly(&NO_OP_DRIVER, &format!("{DRAG} {INLAND} --brush {} --seed {seed}", brush.name()))
    };
    let runs = BRUSHES.into_iter().flat_map(|brush| FRESH_SEEDS.map(|seed| (brush, seed)));
    let reports: Vec<Report> = runs.map(drag).collect::<Result<_>>()?;
    let rows = [
        ("A brush of 10 m, dragged: from a stroke to its pixels, p95", "/stroke_ms/p95", " ms", 100.0),
        ("The same: `main_ms` p50", "/main_ms/p50", " ms", 0.8),
        ("The same: p99", "/main_ms/p99", " ms", 3.0),
        ("The same: max", "/main_ms/max", " ms", 16.7),
        ("The same: hole frames", "/hole_frames", "", 0.0),
    ];
    for (work, path, unit, most) in rows {
        table.worst(work, "4 brushes on 3 seeds", reports.iter().map(|report| report.get(path)).collect(), unit, most);
    }
    Ok(())
}

struct Crowd {
    label: &'static str,
    count: usize,
    radii_m: [f64; 2],
    /// From the spawn point to its middle.
    east_m: f64,
    most: f64,
}

const CROWDS: [Crowd; 5] = [
    Crowd {
        label: "10,000 strokes of 2 to 50 m within 1 km",
        count: 10_000,
        radii_m: [2.0, 50.0],
        east_m: 0.0,
        most: 1.5,
    },
    Crowd { label: "The same, all of 30 m", count: 10_000, radii_m: [30.0; 2], east_m: 0.0, most: 1.5 },
    Crowd { label: "The same, of 5 to 200 m", count: 10_000, radii_m: [5.0, 200.0], east_m: 0.0, most: 1.5 },
    Crowd { label: "100,000 strokes 100 km away", count: 100_000, radii_m: [2.0, 50.0], east_m: 1e5, most: NOISE },
    Crowd { label: "The same, in view 10 km away", count: 100_000, radii_m: [2.0, 50.0], east_m: 1e4, most: NOISE },
];

impl Crowd {
    fn write(&self, [x, height_m, z]: [f64; 3], file: &Path) -> Result<()> {
        let mut edits = Edits::new();
        for number in 0..self.count {
            let luck = |which: u32| f64::from(Rng(number as u64).with(0).unit(which));
            let (sin, cos) = (TAU * luck(0)).sin_cos();
            let out_m = CROWD_M * luck(1).sqrt();
            let radius_m = self.radii_m[0] * (self.radii_m[1] / self.radii_m[0]).powf(luck(2));
            let brush = BRUSHES[number % BRUSHES.len()];
            let amount = match brush {
                Brush::Raise => 0.2 * radius_m * (luck(3) - 0.5),
                Brush::Level => height_m,
                _ => luck(3),
            };
            edits.push(Stroke::new(brush, [x + self.east_m + out_m * cos, z + out_m * sin], radius_m, amount)?)?;
        }
        Ok(edits.write_lines(std::io::BufWriter::new(std::fs::File::create(file)?))?)
    }
}

pub fn crowds(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("crowd.jsonl");
    for crowd in CROWDS {
        let mut pairs: Vec<[Report; 2]> = Vec::new();
        for seed in FRESH_SEEDS {
            crowd.write(World::open(&Recipe::load("earth")?, seed).spawn()?.position, &file)?;
            let start = |edits: &str| fly(&format!("{UNDRAWN} --speed 0 --seconds 5 --seed {seed} {edits}"));
            for _ in 0..ROUNDS {
                pairs.push([start(&format!("--edits {}", file.display()))?, start("")?]);
            }
        }
        let typical = |figure: &dyn Fn(&[Report; 2]) -> f64| median(pairs.iter().map(figure).collect());
        let measured = format!(
            "{:.2} s and {:.0} MiB; with none {:.2} s and {:.0} MiB",
            typical(&|pair| pair[0].get("/full_view_ms") / 1e3),
            typical(&|pair| pair[0].get("/peak_rss_bytes") / MIB),
            typical(&|pair| pair[1].get("/full_view_ms") / 1e3),
            typical(&|pair| pair[1].get("/peak_rss_bytes") / MIB),
        );
        let ratio = typical(&|[with, without]| with.get("/full_view_ms") / without.get("/full_view_ms"));
        table.row(&format!("{}: cold start", crowd.label), &measured, ratio, "×", Target::AtMost(crowd.most));
    }
    Ok(())
}
