//! Provides fake stages, which generate nothing, and check that each job was given all of its prerequisites.

use glam::DVec2;
use hashbrown::HashSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use thalweg_edits::{Edits, Stroke, bounds};
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{APRON, CELLS, ChunkKey, FADE, PROXY_LEVEL, Pyramid, ROOT_LEVEL, TOP_LEVEL};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_landforms::{Fork, Landform, Region, RegionId, Regional, Regions, StartArea};
use thalweg_pipeline::{JobInput, Outcome, Output, Step, Subject, Task, Work};
use thalweg_stages::mesh::placeholders;
use thalweg_stages::strokes::prerequisites::touches_tile;
use thalweg_stages::strokes::tile::window;
use thalweg_stages::water_changes::WaterChanges;

/// One job in this many fails, but no task fails twice.
const FAILURE_ODDS: usize = 30;

/// A landform whose regions are the squares of the top-level chunks.
pub struct FakeLandform;

fn region_at(at: DVec2, proxy: bool) -> RegionId {
    let square = ChunkKey::containing(TOP_LEVEL, at);
    RegionId { proxy, ..RegionId::continent(square.x, square.z) }
}

impl Landform for FakeLandform {
    fn heights(&self, _: Regions, _: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        unreachable!("no stage runs")
    }

    fn start_area(&self) -> StartArea {
        unreachable!("no spawn point is looked for")
    }

    /// Returns false, so that the simulation exercises a view whose coarsest level is capped.
    fn proxy_has_water(&self) -> bool {
        false
    }

    fn regional(&self) -> Option<&dyn Regional> {
        Some(self)
    }
}

impl Regional for FakeLandform {
    fn touching(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        let [low, high] = bounds.map(|corner| region_at(corner, proxy));
        (low.z..=high.z)
            .flat_map(|z| (low.x..=high.x).map(move |x| RegionId { proxy, ..RegionId::continent(x, z) }))
            .collect()
    }

    fn distance_m(&self, id: RegionId, at: DVec2) -> f64 {
        ChunkKey::new(TOP_LEVEL, id.x, id.z).distance_m(at)
    }

    fn solve(&self, _: RegionId, _: Regions, _: SimdLevel, _: Fork) -> Arc<dyn Region> {
        unreachable!("no stage runs")
    }

    fn read(&self, _: RegionId, _: &[u8]) -> Option<Arc<dyn Region>> {
        unreachable!("there is no cache")
    }
}

/// Returns the task whose product holds the final value of a sample. This is derived from the geometry, and not from
/// the gate table, so that it can catch a mistake in that table.
fn owner(level: u8, x: i64, z: i64) -> Task {
    let split = |at: i64| {
        let border = (at + FADE as i64).div_euclid(CELLS as i64) as i32;
        let is_faded = (at + FADE as i64).rem_euclid(CELLS as i64) <= 2 * FADE as i64;
        (border, is_faded)
    };
    let (x, on_meridian) = split(x);
    let (z, on_parallel) = split(z);
    let step = match (on_meridian, on_parallel) {
        (false, false) => Step::Erosion,
        (false, true) => Step::NorthEdge,
        (true, false) => Step::EastEdge,
        (true, true) => Step::Corner,
    };
    Task::chunk(step, ChunkKey::new(level, x - i32::from(on_meridian), z))
}

/// Returns the owners of a square of samples. The square is probed on both sides of every border that it can cross.
fn owners(level: u8, first: [i64; 2], side: i64) -> impl Iterator<Item = Task> {
    let steps = [0, 8, 16, side / 2, side - 16, side - 8, side];
    steps.into_iter().flat_map(move |z| steps.map(|x| owner(level, first[0] + x, first[1] + z)))
}

/// Returns the prerequisites that a task must have been given.
fn needs(Task { step, subject }: Task) -> Vec<Task> {
    let Subject::Chunk(key) = subject else { return Vec::new() };
    let own = key.rect(0);
    let reach = APRON as i64 / 2 + 1;
    let parents = owners(key.level + 1, [own.x / 2 - reach, own.z / 2 - reach], CELLS as i64 / 2 + 2 * reach);
    let region = Task::region(region_at(key.corner(), key.level >= PROXY_LEVEL));
    let land = parents.take_while(|_| key.level < ROOT_LEVEL).chain([region]);
    let of = |step, east, south| Task::chunk(step, key.step(east, south));
    match step {
        Step::Noise => land.collect(),
        Step::Erosion => vec![of(Step::Noise, 0, 0)],
        Step::NorthEdge => vec![of(Step::Erosion, 0, 0), of(Step::Erosion, 0, -1)],
        Step::EastEdge => vec![of(Step::Erosion, 0, 0), of(Step::Erosion, 1, 0)],
        Step::Corner => vec![of(Step::NorthEdge, 0, 0), of(Step::NorthEdge, 1, 0)],
        Step::Mesh => {
            let hollows = (key.spacing_m() <= 16.0).then(|| of(Step::Cave, 0, 0));
            let is_drawn_from = |owner: &Task| key.spacing_m() < 16.0 || owner.step == Step::Erosion;
            land.chain(owners(key.level, [own.x, own.z], CELLS as i64).filter(is_drawn_from)).chain(hollows).collect()
        }
        Step::Sculpt => {
            let window = window(key);
            owners(key.level, [window.x, window.z], window.width as i64 - 1).chain([region]).collect()
        }
        Step::Cave => vec![region],
        Step::Load => Vec::new(),
        Step::Survey => vec![of(Step::Erosion, 0, 0)],
        Step::Solve => unreachable!("a chunk is not solved"),
    }
}

/// Returns a digest of the strokes and the lakes that certainly change a chunk, small enough for an f32 to hold
/// exactly. It too is derived from the geometry alone.
pub fn strokes_on(edits: &Edits, water: &WaterChanges, key: ChunkKey) -> f32 {
    let is_on = |stroke: &Stroke| {
        let [centre, _] = bounds(stroke, 0.0);
        stroke.radius_m() > 2.0 * f64::from(key.spacing_m()) && key.distance_m(centre) < 0.5 * stroke.radius_m()
    };
    let lakes = water.lakes().filter(|lake| key.distance_m(lake.deepest) == 0.0);
    let levels = lakes.fold(0_u64, |sum, lake| sum.wrapping_add(Rng(0).with(lake.level_m.to_bits().into()).0));
    (digest(edits, is_on).wrapping_add(levels) >> 44) as f32
}

fn digest(edits: &Edits, counts: impl Fn(&Stroke) -> bool) -> u64 {
    edits.iter().filter(counts).fold(Rng(0), |rng, stroke| thalweg_edits::rng_of(&stroke, rng)).0
}

/// Returns a digest of the strokes that a task's product depends on.
fn stroke_digest(task: Task, edits: &Edits) -> u64 {
    digest(edits, |stroke| task.step == Step::Sculpt && touches_tile(stroke, task.subject.chunk().unwrap()))
}

/// A function that tampers with every job's inputs before they are checked, to prove that the check can fail.
pub type Sabotage = fn(Task, &mut Vec<Task>);

pub struct Conditions {
    rng: Rng,
    failed: HashSet<Task>,
    sabotage: Sabotage,
    pub product_bytes: usize,
    /// A mesh has up to this many words of geometry.
    pub mesh_words: usize,
    pub regions_solved: Vec<Task>,
    /// Whether any stamp tile has been updated from a previous product.
    pub has_resumed: bool,
}

#[derive(Clone)]
pub struct FakeWork(pub Arc<Mutex<Conditions>>);

impl FakeWork {
    pub fn new(rng: Rng, sabotage: Sabotage) -> Self {
        Self(Arc::new(Mutex::new(Conditions {
            rng,
            failed: HashSet::new(),
            sabotage,
            product_bytes: 1,
            mesh_words: 1,
            regions_solved: Vec::new(),
            has_resumed: false,
        })))
    }
}

impl Work for FakeWork {
    /// A fake product records only the task that made it, and a digest of its strokes.
    type Product = (Task, u64);

    fn run(
        &self,
        JobInput { task, prerequisites: inputs, previous: earlier, edits, for_mesh, .. }: JobInput<(Task, u64)>,
    ) -> Outcome<(Task, u64)> {
        let outdated = inputs.iter().find(|(input, strokes)| *strokes != stroke_digest(*input, &edits));
        assert_eq!(outdated, None, "{task:?} was given a tile of other strokes");
        assert!(earlier.is_none_or(|(made_by, _)| made_by == task), "{task:?} goes on from another's work");
        let mut inputs: Vec<Task> = inputs.into_iter().map(|(input, _)| input).collect();
        let Conditions { rng, failed, sabotage, product_bytes, mesh_words, regions_solved, has_resumed } =
            &mut *self.0.lock().unwrap();
        *has_resumed |= earlier.is_some();
        sabotage(task, &mut inputs);
        let missing = needs(task).into_iter().find(|need| !inputs.contains(need));
        assert_eq!(missing, None, "{task:?} ran before its gate");
        let output = if rng.below(FAILURE_ODDS) == 0 && failed.insert(task) {
            Err(Error::Failed("by chance".into()))
        } else if task.step.gives_mesh() {
            let words = rng.below(*mesh_words) + 1;
            let key = task.subject.chunk().unwrap();
            Ok(Output::Delivered(Box::new(placeholders::blank(
                key,
                words,
                rng.below(9),
                strokes_on(&edits, &for_mesh.unwrap().0, key),
            ))))
        } else {
            regions_solved.extend((task.step == Step::Solve).then_some(task));
            Ok(Output::Kept { product: (task, stroke_digest(task, &edits)), bytes: *product_bytes })
        };
        Outcome { output, took: Duration::ZERO }
    }
}
