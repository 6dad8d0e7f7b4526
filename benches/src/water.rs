//! Benchmarks water that follows strokes: solving a lake, drawing it as it fills, and a cold start among many dams.

use crate::flights::NO_OP_DRIVER;
use crate::runner::{Build, HELD_OUT_SEEDS, NO_DRAW, Report, SECOND_RELEASE, fly};
use crate::table::{Table, Target, median};
use anyhow::{Context, Result};
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::path::Path;
use std::time::{Duration, Instant};
use thalweg_engine::{Edits, Feature, Recipe, Settings, Streamer, Stroke, Viewer, World};

const DRAWN: &str = "--config default --size 1920x1080";
const LAKE_KM2: std::ops::Range<f64> = 1.0..1.5;
const DAMS: usize = 100;
/// The dams lie within this distance of the spawn point, and at least `DAMS_APART_M` apart.
const DAMS_WITHIN_M: f64 = 14_000.0;
const DAMS_APART_M: f64 = 600.0;
const REPEATS: usize = 3;
/// The ratio by which two medians of the same build's stroke latency can differ.
const NOISE: f64 = 1.05;

fn open(seed: u32) -> Result<World> {
    Ok(World::open(&Recipe::load("earth")?, seed))
}

/// A point on a river, and the direction across the river there.
#[derive(Clone, Copy)]
struct Site(DVec3, DVec2);

impl Site {
    /// Returns sites all along the rivers around the spawn point, the nearest first.
    fn all(world: &World) -> Result<Vec<Self>> {
        let spawn = DVec3::from(world.spawn()?.position).xz();
        let mut sites: Vec<Self> = Vec::new();
        for feature in world.features(spawn.into(), DAMS_WITHIN_M)? {
            let Feature::River { points, .. } = feature else { continue };
            for pair in points.windows(2).skip(10) {
                let [at, next] = [pair[0], pair[1]].map(DVec3::from);
                let is_apart = sites.iter().all(|other| other.0.distance(at) > DAMS_APART_M);
                if at.y > 2.0 && at.xz().distance(spawn) < DAMS_WITHIN_M && is_apart {
                    sites.push(Self(at, (next - at).xz().normalize_or(DVec2::X).perp()));
                }
            }
        }
        sites.sort_by(|a, b| a.0.xz().distance(spawn).total_cmp(&b.0.xz().distance(spawn)));
        Ok(sites)
    }

    fn dam(self, height_m: f64, edits: &mut Edits) -> Result<()> {
        let Self(at, across) = self;
        let end = |side: f64| at + DVec3::new(across.x, 0.0, across.y) * side * 12.0 * height_m + DVec3::Y * height_m;
        Ok(edits.push(Stroke::ramp(end(-1.0), end(1.0), 6.0 + height_m)?)?)
    }
}

fn lake_km2(world: &World, at: DVec3) -> Result<f64> {
    let area_m2 = |ring: &Vec<[f64; 3]>| {
        0.5 * ring
            .windows(2)
            .map(|pair| (DVec3::from(pair[0]) - at).xz().perp_dot((DVec3::from(pair[1]) - at).xz()))
            .sum::<f64>()
    };
    let lake_m2 = |feature: &Feature| {
        if let Feature::Lake { shores, .. } = feature { shores.iter().map(area_m2).sum() } else { 0.0 }
    };
    Ok(world.sculpted_water(at.xz().into(), 200.0)?.iter().map(lake_m2).fold(0.0, f64::max) / 1e6)
}

/// Finds a dam that holds a lake of about a square kilometre.
fn large_dam(seed: u32) -> Result<(Site, Edits)> {
    let world = open(seed)?;
    for site in Site::all(&world)? {
        for height_m in [15.0, 20.0, 25.0, 30.0, 40.0, 50.0] {
            let mut edits = Edits::new();
            site.dam(height_m, &mut edits)?;
            if LAKE_KM2.contains(&lake_km2(&world.with_edits(&edits), site.0)?) {
                return Ok((site, edits));
            }
        }
    }
    None.with_context(|| format!("seed {seed} has no valley for a lake of 1 km²"))
}

/// Times the first solve of a world, beside a streamer that is remeshing the dam at 60 Hz.
fn solve_ms(seed: u32, site: Site, edits: &Edits) -> Result<f64> {
    let world = open(seed)?;
    let mut streamer = Streamer::new(&world, &Settings::load("default")?)?;
    let clock = Instant::now();
    let frame = |streamer: &mut Streamer<()>| {
        std::thread::sleep(Duration::from_millis(16));
        streamer.update(&Viewer::at((site.0 + DVec3::Y * 80.0).into()), &mut (), || clock.elapsed()).complete
    };
    while !frame(&mut streamer) {}
    streamer.set_edits(edits);
    let world = world.with_edits(edits);
    let started = Instant::now();
    let solving = std::thread::spawn(move || world.sculpted_water(site.0.xz().into(), 1.0).map(|_| started.elapsed()));
    while !solving.is_finished() {
        frame(&mut streamer);
    }
    Ok(solving.join().ok().context("the solver panicked")??.as_secs_f64() * 1e3)
}

fn write(edits: &Edits, file: &Path) -> Result<()> {
    Ok(edits.write_lines(std::fs::File::create(file)?)?)
}

pub fn lake(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("dam.jsonl");
    let (mut solves_ms, mut reports, mut still) = (Vec::new(), Vec::new(), Vec::new());
    for seed in HELD_OUT_SEEDS {
        let (site, edits) = large_dam(seed)?;
        for _ in 0..REPEATS {
            solves_ms.push(solve_ms(seed, site, &edits)?);
        }
        write(&edits, &file)?;
        let flight = format!("{DRAWN} --seed {seed} --at={},{} --speed 3 --height 60 --seconds 12", site.0.x, site.0.z);
        reports.push(Build::current().fly(&NO_OP_DRIVER, &format!("{flight} --late-edits {}", file.display()))?);
        still.push(Build::current().fly(&NO_OP_DRIVER, &flight)?);
    }
    table.worst("From a dam's stroke to its solved lake of 1 to 1.5 km²", "9 runs on 3 seeds", solves_ms, " ms", 500.0);
    let rows = [
        ("While that lake fills: `main_ms` p50", "/main_ms/p50", " ms", 0.8),
        ("The same: p99", "/main_ms/p99", " ms", 2.5),
        ("The same: max", "/main_ms/max", " ms", 16.7),
        ("The same: hole frames", "/hole_frames", "", 0.0),
    ];
    for (label, path, unit, max) in rows {
        let of = |reports: &[Report]| -> Vec<f64> { reports.iter().map(|report| report.get(path)).collect() };
        let without = of(&still).into_iter().fold(0.0, f64::max);
        table.worst(label, &format!("3 seeds (with no dam: {without:.2}{unit})"), of(&reports), unit, max);
    }
    Ok(())
}

/// Drags a brush where no water is within its reach, in this build and in the last release.
pub fn dry_strokes(table: &mut Table) -> Result<()> {
    let mut pairs_ms = Vec::new();
    for seed in HELD_OUT_SEEDS {
        let world = open(seed)?;
        let is_dry = |at: &DVec2| {
            world.stretches((*at).into(), 200.0).is_ok_and(|near| near.is_empty())
                && world
                    .samples(&[(*at).into()], 8.0)
                    .is_ok_and(|samples| samples[0].height_m > 40.0 && samples[0].water_m.is_none())
        };
        let at = Site::all(&world)?
            .into_iter()
            .map(|site| site.0.xz() + 400.0 * site.1)
            .find(is_dry)
            .context("no land is dry")?;
        for brush in ["raise", "level", "rain"] {
            let flight = format!(
                "{DRAWN} --seed {seed} --at={},{} --speed 3 --height 8 --seconds 10 --brush {brush}",
                at.x, at.y
            );
            let latency_ms =
                |build: Build| build.fly(&NO_OP_DRIVER, &flight).map(|report| report.get("/stroke_ms/p50"));
            pairs_ms.push([latency_ms(Build::current())?, latency_ms(Build::release(SECOND_RELEASE)?)?]);
        }
    }
    let [new_ms, old_ms] = [0, 1].map(|build| median(pairs_ms.iter().map(|pair| pair[build]).collect()));
    let measured = format!("median of 9 pairs; {new_ms:.0} ms against {old_ms:.0} ms");
    let ratio = median(pairs_ms.iter().map(|[new_ms, old_ms]| new_ms / old_ms).collect());
    table.row(
        &format!("A stroke on dry land, to its pixels, against {SECOND_RELEASE}"),
        &measured,
        ratio,
        "×",
        Target::AtMost(NOISE),
    );
    Ok(())
}

pub fn many_dams(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("dams.jsonl");
    let mut pairs = Vec::new();
    for seed in HELD_OUT_SEEDS {
        let sites = Site::all(&open(seed)?)?;
        let mut edits = Edits::new();
        sites.get(..DAMS).context("there are too few rivers")?.iter().try_for_each(|site| site.dam(6.0, &mut edits))?;
        write(&edits, &file)?;
        let start = |edits: &str| fly(&format!("{NO_DRAW} --speed 0 --seconds 5 --seed {seed} {edits}"));
        for _ in 0..REPEATS {
            pairs.push([start(&format!("--edits {}", file.display()))?, start("")?]);
        }
    }
    let typical_s =
        |path: &str| [0, 1].map(|side| median(pairs.iter().map(|pair| pair[side].get(path) / 1e3).collect()));
    let [[with_s, without_s], [ground_s, bare_ground_s]] = ["/full_view_ms", "/first_ground_ms"].map(typical_s);
    let measured =
        format!("{with_s:.2} s against {without_s:.2} s; first ground {ground_s:.2} s against {bare_ground_s:.2} s");
    let ratio =
        median(pairs.iter().map(|[with, without]| with.get("/full_view_ms") / without.get("/full_view_ms")).collect());
    table.row("A cold start among 100 dams: time to the full view", &measured, ratio, "×", Target::AtMost(1.3));
    Ok(())
}
