//! Benchmarks many viewers on one streamer, and many threads on one world. Every run starts cold, with two workers.

use crate::runner::{HELD_OUT_SEEDS, MIB};
use crate::table::{Table, Target, median, seconds};
use anyhow::{Result, ensure};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use thalweg_engine::{Area, Recipe, Settings, Stage, Streamer, Update, Viewer, World};

const VIEWER_COUNT: usize = 32;
const FRAME: Duration = Duration::from_micros(16_667);
const EYE_M: f64 = 1.7;
/// Viewers in a group stand this far from the group's centre, and face outwards.
const GROUP_RADIUS_M: f64 = 3.0;
/// The game's walking speed.
const WALKING_M_S: f32 = 4.5;
const FLYING_M_S: f32 = 1500.0;
const WALK: Duration = Duration::from_secs(40);
const REACH_M: f64 = 32.0;
/// Walkers start on the dry points of a lattice with this spacing, so that they share no chunk finer than LOD 6.
const SPACING_M: f64 = 6000.0;
const LATTICE_SIDE: usize = 15;

fn two_workers() -> Result<Settings> {
    let mut settings = Settings::load("default")?;
    settings.set("jobs.workers", "2")?;
    Ok(settings)
}

fn cold(recipe: &str, seed: u32) -> Result<World> {
    Ok(World::open_with(&Recipe::load(recipe)?, seed, &two_workers()?, None))
}

/// A simulated game server: a streamer that is updated at 60 Hz and keeps no meshes.
struct Server {
    streamer: Streamer<()>,
    viewers: Vec<Viewer>,
    clock: Instant,
    updates_s: Vec<f64>,
    peak_bytes: usize,
}

impl Server {
    fn new(streamer: Streamer<()>, viewers: Vec<Viewer>) -> Self {
        Self { streamer, viewers, clock: Instant::now(), updates_s: Vec::new(), peak_bytes: 0 }
    }

    fn frame(&mut self) -> Result<Update> {
        let started = Instant::now();
        let update = self.streamer.update_all(&self.viewers, &mut (), || self.clock.elapsed());
        self.updates_s.push(started.elapsed().as_secs_f64());
        self.peak_bytes = self.peak_bytes.max(self.streamer.stats().memory_bytes);
        ensure!(update.failure.is_none(), "{:?}", update.failure);
        std::thread::sleep(FRAME.saturating_sub(started.elapsed()));
        Ok(update)
    }

    /// Moves every viewer. Returns how many of the first `VIEWER_COUNT` viewers have no LOD 0 chunk under them.
    fn step(&mut self, step_s: f64) -> usize {
        let mut without_ground = 0;
        for (index, viewer) in self.viewers.iter_mut().enumerate() {
            let [x, _, z] = viewer.position;
            match self.streamer.ground_at([x, z]).filter(|ground| ground.key().level == 0) {
                Some(ground) => viewer.position[1] = f64::from(ground.top_m([x, z])) + EYE_M,
                None => without_ground += usize::from(index < VIEWER_COUNT),
            }
            viewer.position[0] += step_s * f64::from(viewer.velocity[0]);
            viewer.position[2] += step_s * f64::from(viewer.velocity[2]);
        }
        without_ground
    }
}

/// Creates a viewer whose direction depends on `index`, so that every viewer faces a different direction.
fn viewer(index: usize, [x, y, z]: [f64; 3], speed_m_s: f32) -> Viewer {
    let (east, south) = (index as f32).sin_cos();
    let mut viewer = Viewer::at([x, y + EYE_M, z]);
    viewer.id = index as u64;
    viewer.forward = [east, 0.0, south];
    viewer.velocity = viewer.forward.map(|part| part * speed_m_s);
    viewer
}

/// Streams until the view is complete for a group of `count` viewers. Returns the total seconds spent in stages and
/// updates, the number of jobs, and the peak memory in MiB.
fn standing_cost(seed: u32, middle: [f64; 3], count: usize) -> Result<[f64; 3]> {
    let grouped = |index: usize| {
        let mut viewer = viewer(index, middle, 0.0);
        viewer.position[0] += GROUP_RADIUS_M * f64::from(viewer.forward[0]);
        viewer.position[2] += GROUP_RADIUS_M * f64::from(viewer.forward[2]);
        viewer
    };
    let streamer = Streamer::new(&cold("earth", seed)?, &two_workers()?)?;
    let mut server = Server::new(streamer, (0..count).map(grouped).collect());
    while !server.frame()?.complete {}
    let stages = Stage::ALL.iter().filter(|stage| **stage != Stage::Upload);
    let stages: Vec<_> = stages.map(|stage| server.streamer.stage_stats(*stage)).collect();
    let work_s = stages.iter().map(|stage| stage.time.as_secs_f64()).chain(server.updates_s).sum();
    Ok([work_s, stages.iter().map(|stage| stage.done as f64).sum(), server.peak_bytes as f64 / MIB])
}

fn standing(table: &mut Table) -> Result<()> {
    const REPEATS: usize = 3;
    let mut ratios: [Vec<f64>; 3] = Default::default();
    for seed in HELD_OUT_SEEDS {
        let middle = cold("earth", seed)?.spawn()?.position;
        let pair = |_| Ok([standing_cost(seed, middle, 1)?, standing_cost(seed, middle, VIEWER_COUNT)?]);
        let pairs: Vec<[[f64; 3]; 2]> = (0..REPEATS).map(pair).collect::<Result<_>>()?;
        for (index, ratios) in ratios.iter_mut().enumerate() {
            ratios.push(median(pairs.iter().map(|[one, group]| group[index] / one[index]).collect()));
        }
    }
    let names = ["32 viewers in one place against one: work", "The same: jobs", "The same: memory"];
    for (name, ratios) in names.into_iter().zip(ratios) {
        table.worst(name, "3 seeds", ratios, "×", 1.2);
    }
    Ok(())
}

fn dry_positions(world: &World) -> Result<Vec<[f64; 3]>> {
    let [x, _, z] = world.spawn()?.position;
    let offset_m = |step: usize| SPACING_M * (step as f64 - (LATTICE_SIDE / 2) as f64);
    let point = |index: usize| [x + offset_m(index % LATTICE_SIDE), z + offset_m(index / LATTICE_SIDE)];
    let lattice: Vec<[f64; 2]> = (0..LATTICE_SIDE * LATTICE_SIDE).map(point).collect();
    let samples = lattice.iter().zip(world.samples(&lattice, 64.0)?);
    let dry = samples.filter(|(_, sample)| sample.water_m.is_none());
    let dry: Vec<[f64; 3]> = dry.map(|([x, z], sample)| [*x, sample.height_m.into(), *z]).collect();
    ensure!(dry.len() >= VIEWER_COUNT, "there is too little land");
    Ok((0..VIEWER_COUNT).map(|index| dry[index * dry.len() / VIEWER_COUNT]).collect())
}

#[derive(Clone, Copy)]
struct Scenario {
    recipe: &'static str,
    is_for_collision: bool,
    has_flyer: bool,
}

/// Runs one scenario. Returns the number of frames in which any walker had no ground, the seconds until the initial
/// load was complete, the peak memory in MiB, and the median update time in milliseconds.
fn walk(scenario: Scenario, seed: u32) -> Result<[f64; 4]> {
    let positions = dry_positions(&cold(scenario.recipe, seed)?)?;
    let world = cold(scenario.recipe, seed)?;
    let streamer = match scenario.is_for_collision {
        true => Streamer::for_collision(&world, &two_workers()?, REACH_M)?,
        false => Streamer::new(&world, &two_workers()?)?,
    };
    let walkers = positions.iter().enumerate().map(|(index, position)| viewer(index, *position, WALKING_M_S));
    let mut server = Server::new(streamer, walkers.collect());
    // The walkers start only when every one of them is on the ground and its surroundings have loaded.
    while !server.frame()?.complete || server.step(0.0) > 0 {}
    let loading = server.clock.elapsed();
    server.viewers.extend(scenario.has_flyer.then(|| viewer(VIEWER_COUNT, positions[0], FLYING_M_S)));
    server.updates_s.clear();
    let mut frames_without_ground = 0.0;
    let mut last = loading;
    while last < loading + WALK {
        server.frame()?;
        let now = server.clock.elapsed();
        frames_without_ground += f64::from(u8::from(server.step((now - last).as_secs_f64()) > 0));
        last = now;
    }
    Ok([frames_without_ground, loading.as_secs_f64(), server.peak_bytes as f64 / MIB, 1e3 * median(server.updates_s)])
}

pub fn viewers(table: &mut Table) -> Result<()> {
    standing(table)?;
    let server = Scenario { recipe: "earth", is_for_collision: true, has_flyer: false };
    let scenarios = [
        ("32 walking apart, for collision: frames without ground", server),
        ("The same, beside one at 1,500 m/s", Scenario { has_flyer: true, ..server }),
        ("The same, with textures", Scenario { has_flyer: true, is_for_collision: false, ..server }),
        ("The same on `terra`, for collision", Scenario { has_flyer: true, recipe: "terra", ..server }),
    ];
    for (name, scenario) in scenarios {
        let runs: Vec<[f64; 4]> = HELD_OUT_SEEDS.into_iter().map(|seed| walk(scenario, seed)).collect::<Result<_>>()?;
        let [frames_without_ground, loading_s, mib, update_ms] =
            std::array::from_fn(|index| runs.iter().map(|run| run[index]).fold(0.0, f64::max));
        let measured =
            format!("worst of 3 seeds; loaded in {loading_s:.0} s; {mib:.0} MiB; update p50 {update_ms:.2} ms");
        table.row(name, &measured, frames_without_ground, "", Target::AtMost(0.0));
    }
    Ok(())
}

pub fn threads(table: &mut Table) -> Result<()> {
    const QUERIES: usize = 9;
    let world = cold("earth", HELD_OUT_SEEDS[0])?;
    let [x, _, z] = world.spawn()?.position;
    let query = |index: usize| seconds(|| drop(world.samples(&[[x + 700.0 * index as f64, z - 3000.0]], 0.25)));
    let is_answered = AtomicBool::new(false);
    let (long_s, short_s) = std::thread::scope(|scope| {
        let long = scope.spawn(|| {
            let long_s = seconds(|| drop(world.heights(&Area::new([x, z], 1.0, 8192, 8192))));
            (long_s, is_answered.load(Ordering::Relaxed))
        });
        let short_s = (0..QUERIES).map(query).fold(0.0, f64::max);
        is_answered.store(true, Ordering::Relaxed);
        let (long_s, has_overlapped) = long.join().expect("the long call does not panic");
        ensure!(has_overlapped, "the long call ended first");
        Ok((long_s, short_s))
    })?;
    let measured = format!("slowest of {QUERIES} {short_s:.2} s; the 8192² took {long_s:.1} s");
    table.row(
        "A cold point, asked during a large grid",
        &measured,
        100.0 * short_s / long_s,
        "%",
        Target::AtMost(10.0),
    );
    Ok(())
}
