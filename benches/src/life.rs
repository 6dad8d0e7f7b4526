//! Benchmarks the frame cost of weather and life in a town, and measures how loud a waterfall is.

use crate::flights::NO_OP_DRIVER;
use crate::runner::{Build, HELD_OUT_SEEDS, Report, fly};
use crate::table::{Table, Target, median};
use anyhow::{Context, Result};
use thalweg_engine::{Feature, Place, PlaceKind, Recipe, World};

const STROLL: &str = "--config default --size 1920x1080 --speed 4.5 --height 3 --heading 0 --hour 12 --seconds 25";
/// The walk starts this far south of the town's centre and heads north, so it passes through the town.
const APPROACH_M: f64 = 60.0;
const HOME_M: f64 = 30_000.0;
const FROM_FALL_M: f64 = 30.0;
const SITES_PER_SEED: usize = 3;
/// A meadow is grassland that is at least this far from any river, with a height in `MEADOW_HEIGHTS_M`.
const MEADOW_QUIET_M: f64 = 400.0;
const MEADOW_HEIGHTS_M: std::ops::Range<f32> = 15.0..200.0;
const WAV_HEADER_BYTES: usize = 44;

fn places(world: &World, kind: PlaceKind) -> Result<Vec<Place>> {
    Ok(world.places([0.0; 2], HOME_M)?.into_iter().filter(|place| place.kind == kind).collect())
}

pub fn village(table: &mut Table) -> Result<()> {
    let mut pairs: Vec<[Report; 2]> = Vec::new();
    for seed in HELD_OUT_SEEDS {
        let world = World::open(&Recipe::load("earth")?, seed);
        let [x, _, z] = places(&world, PlaceKind::Town)?.first().context("the continent has no town")?.position;
        let stroll = |how: &str| {
            Build::current().fly(&NO_OP_DRIVER, &format!("{STROLL} --seed {seed} --at={x},{} {how}", z + APPROACH_M))
        };
        pairs.push([stroll("--weather rain")?, stroll("--set game.life=false")?]);
    }
    let rows = [
        ("Through a town in the rain: `main_ms` p50", "/main_ms/p50", " ms", 0.8),
        ("The same: p99", "/main_ms/p99", " ms", 2.5),
        ("The same: max", "/main_ms/max", " ms", 16.7),
        ("The same: draw calls p99", "/draw_calls/p99", "", 150.0),
        ("The same: triangles p99", "/triangles/p99", " M", 2.0),
        ("The same: `late_share`", "/late_share", "%", 2.0),
        ("The same: hole frames", "/hole_frames", "", 0.0),
    ];
    for (label, path, unit, max) in rows {
        let scale = match unit {
            " M" => 1e-6,
            "%" => 100.0,
            _ => 1.0,
        };
        let results = |which: usize| pairs.iter().map(|pair| scale * pair[which].get(path)).collect::<Vec<f64>>();
        let bare = crate::table::rounded(results(1).into_iter().fold(0.0, f64::max));
        table.worst(label, &format!("3 seeds ({bare}{unit} if dry and lifeless)"), results(0), unit, max);
    }
    Ok(())
}

/// Records the sound at a position at noon, and returns its RMS level over both channels.
fn rms(seed: u32, [x, z]: [f64; 2]) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("heard.wav");
    let still = "--no-draw --config software --speed 0 --hour 12 --seconds 6";
    fly(&format!("{still} --seed {seed} --at={x},{z} --audio {}", file.display()))?;
    let bytes = std::fs::read(file)?;
    let samples = bytes[WAV_HEADER_BYTES..].as_chunks().0;
    let power: f64 = samples.iter().map(|sample| (f64::from(i16::from_le_bytes(*sample)) / 32_768.0).powi(2)).sum();
    Ok((power / samples.len() as f64).sqrt())
}

fn meadows(world: &World) -> Result<Vec<[f64; 2]>> {
    let lattice: Vec<[f64; 2]> =
        (0..900).map(|index| [index % 30, index / 30].map(|step| f64::from(step - 15) * 1700.0)).collect();
    let mut meadows = Vec::new();
    for (at, sample) in lattice.iter().zip(world.samples(&lattice, 128.0)?) {
        let is_grass =
            sample.biome == "grassland" && sample.water_m.is_none() && MEADOW_HEIGHTS_M.contains(&sample.height_m);
        if is_grass && !world.features(*at, MEADOW_QUIET_M)?.any(|feature| matches!(feature, Feature::River { .. })) {
            meadows.push(*at);
        }
    }
    Ok(meadows)
}

pub fn sound(table: &mut Table) -> Result<()> {
    let mut at_falls = Vec::new();
    let mut on_meadows = Vec::new();
    for seed in HELD_OUT_SEEDS {
        let world = World::open(&Recipe::load("earth")?, seed);
        // Take the smallest of the named waterfalls.
        for fall in places(&world, PlaceKind::Fall)?.iter().rev().take(SITES_PER_SEED) {
            at_falls.push(rms(seed, [fall.position[0] + FROM_FALL_M, fall.position[2]])?);
        }
        for meadow in meadows(&world)?.into_iter().take(SITES_PER_SEED) {
            on_meadows.push(rms(seed, meadow)?);
        }
    }
    let quietest = at_falls.iter().copied().fold(f64::MAX, f64::min);
    let loudest = on_meadows.iter().copied().fold(0.0, f64::max);
    let measured = format!(
        "quietest of {} falls {quietest:.3}; loudest of {} meadows {loudest:.3}; medians {:.3} and {:.3}",
        at_falls.len(),
        on_meadows.len(),
        median(at_falls.clone()),
        median(on_meadows.clone()),
    );
    table.row("RMS 30 m from a fall, against a meadow", &measured, quietest / loudest, "×", Target::AtLeast(2.0));
    Ok(())
}
