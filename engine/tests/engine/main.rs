//! The engine through its interfaces. One program, so that it links once.

mod caves;
mod config;
mod continents;
mod determinism;
mod docs;

#[cfg(target_os = "linux")]
mod fly_example;
mod horizon;
mod hosts;
mod jobs;
mod landforms;
mod maps;
mod mesh_cache;
mod meshes;
mod mouths;
mod properties;
mod queries;
mod render;
mod scenery;
mod sculpted_places;
mod sculpting;
mod settings_file;
mod shaders;
mod sketch_files;
mod sketches;
mod studio;
mod temporal;
mod terra;
mod threads;
mod towns;
mod viewers;
mod water;
mod water_scenes;
mod weather;
mod wilds;

#[path = "../../examples/server.rs"]
mod server_example;
#[path = "../../examples/viewer.rs"]
mod viewer_example;

use glam::DVec2;
use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use std::any::Any;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_engine::{Area, Brush, Edits, Gpu, Recipe, Settings, Streamer, Stroke, Update, Viewer, World};
use thalweg_kernels::simd::SimdLevel;
use thalweg_landforms::RegionId;
use thalweg_landforms::continents::Continent;

fn settings(profile: &str, changes: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::load(profile).unwrap();
    changes.iter().for_each(|(key, value)| settings.set(key, value).unwrap());
    settings
}

/// Picks how many cases a test tries: a few, or all of them if `THALWEG_THOROUGH` is set, as in
/// `tools/check-release.sh`.
fn few_or_all<T>(few: T, all: T) -> T {
    if std::env::var_os("THALWEG_THOROUGH").is_some() { all } else { few }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

fn stroke(brush: Brush, at: impl Into<[f64; 2]>, radius_m: f64, amount: f64) -> Stroke {
    Stroke::new(brush, at, radius_m, amount).unwrap()
}

fn sculpted(world: &World, strokes: &[Stroke]) -> World {
    let mut edits = Edits::new();
    strokes.iter().for_each(|stroke| edits.push(*stroke).unwrap());
    world.with_edits(&edits)
}

/// A square of a level's own samples.
fn around(centre: DVec2, spacing_m: f64, side: usize) -> Area {
    Area::new((((centre / spacing_m).round() - (side / 2) as f64) * spacing_m).into(), spacing_m, side, side)
}

fn world(recipe: &str, seed: u32) -> World {
    World::open(&Recipe::load(recipe).unwrap(), seed)
}

fn continent(world: &World, id: RegionId) -> Arc<Continent> {
    let region: Arc<dyn Any + Send + Sync> = thalweg_world::generator(world).region(id, SimdLevel::new(), 2);
    region.downcast().unwrap()
}

/// The continent at the origin.
fn home(world: &World) -> Arc<Continent> {
    continent(world, RegionId::continent(0, 0))
}

/// Streams until the view is complete, showing `each` every frame. The time limit only guards against a hang.
fn fill<G: Gpu>(streamer: &mut Streamer<G>, gpu: &mut G, viewer: &Viewer, mut each: impl FnMut(&Update, &mut G)) {
    let started = Instant::now();
    let mut rested = 0;
    while rested < 3 {
        let update = streamer.update(viewer, gpu, || started.elapsed());
        assert!(update.failure.is_none() && !update.hole && started.elapsed() < Duration::from_secs(300), "{update:?}");
        each(&update, gpu);
        rested = if update.complete { rested + 1 } else { 0 };
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn the_examples_run() {
    server_example::main().unwrap();
    viewer_example::main().unwrap();
}
