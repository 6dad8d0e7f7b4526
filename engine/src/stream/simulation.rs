//! A seeded simulation of streaming: the real table and scene, with a fake clock, GPU and workers.
//!
//! One seed picks the viewer's path, the settings and their changes, and the order, delay and failure of
//! jobs. `THALWEG_SIMULATIONS=10000` runs that many seeds.

use super::detail::{Detail, Focus, Viewer};
use super::gpu::{Gpu, Slice};
use super::scene::{Budget, Scene};
use super::stage::{Stage, Task};
use super::table::{Job, Table};
use crate::mesh::ChunkMesh;
use crate::terrain::continent::ContinentId;
use crate::terrain::grid::{APRON, CELLS, ChunkKey, FADE, ROOT_LEVEL, TOP_LEVEL};
use crate::terrain::hash::Dice;
use glam::DVec2;
use hashbrown::{HashMap, HashSet};
use std::collections::VecDeque;
use std::time::Duration;

const PRODUCT_BYTES: usize = 10;

#[derive(Default)]
struct FakeGpu {
    /// For each allocation, the bytes that it still lacks.
    live: HashMap<u64, usize>,
    allocations: u64,
    frame_bytes: usize,
}

impl Gpu for FakeGpu {
    type Chunk = u64;

    fn allocate(&mut self, mesh: &ChunkMesh) -> u64 {
        self.allocations += 1;
        self.live.insert(self.allocations, mesh.upload_bytes());
        self.allocations
    }

    fn write(&mut self, chunk: &mut u64, slice: Slice) {
        let lacking = self.live.get_mut(chunk).expect("a write to freed storage");
        *lacking = lacking.checked_sub(slice.bytes.len()).expect("a write past the end");
        self.frame_bytes += slice.bytes.len();
    }

    fn free(&mut self, chunk: u64) {
        self.live.remove(&chunk).expect("freed twice");
    }
}

fn continent_under(key: ChunkKey) -> ContinentId {
    let cell = ChunkKey::containing(TOP_LEVEL, key.corner());
    ContinentId { x: cell.x, z: cell.z }
}

/// The piece that holds the final value of a sample. This is worked out from the geometry, and not from
/// the gate table, so that it can catch a mistake there.
fn owner(level: u8, x: i64, z: i64) -> Task {
    let split = |at: i64| {
        let border = (at + FADE as i64).div_euclid(CELLS as i64) as i32;
        let off = (at + FADE as i64).rem_euclid(CELLS as i64);
        (border, off <= 2 * FADE as i64)
    };
    let (x, on_meridian) = split(x);
    let (z, on_parallel) = split(z);
    let stage = [[Stage::Erosion, Stage::NorthEdge], [Stage::EastEdge, Stage::Corner]][usize::from(on_meridian)]
        [usize::from(on_parallel)];
    Task { stage, key: ChunkKey::new(level, x - i32::from(on_meridian), z) }
}

/// What a task must have been given.
fn needs(Task { stage, key }: Task) -> Vec<Task> {
    let owners = |level: u8, first: [i64; 2], side: i64| {
        let steps = [0, 8, 16, side / 2, side - 16, side - 8, side];
        steps.into_iter().flat_map(move |z| steps.map(|x| owner(level, first[0] + x, first[1] + z)))
    };
    let own = key.rect(0);
    let reach = APRON as i64 / 2 + 1;
    let parents = owners(key.level + 1, [own.x / 2 - reach, own.z / 2 - reach], CELLS as i64 / 2 + 2 * reach)
        .filter(|_| key.level < ROOT_LEVEL);
    let land = parents.chain([Task::continent(continent_under(key))]);
    let of = |stage, east, south| Task { stage, key: key.step(east, south) };
    match stage {
        Stage::Noise => land.collect(),
        Stage::Erosion => vec![of(Stage::Noise, 0, 0)],
        Stage::NorthEdge => vec![of(Stage::Erosion, 0, 0), of(Stage::Erosion, 0, -1)],
        Stage::EastEdge => vec![of(Stage::Erosion, 0, 0), of(Stage::Erosion, 1, 0)],
        Stage::Corner => vec![of(Stage::NorthEdge, 0, 0), of(Stage::NorthEdge, 1, 0)],
        Stage::Mesh => land.chain(owners(key.level, [own.x, own.z], CELLS as i64)).collect(),
        Stage::Upload | Stage::Continent => Vec::new(),
    }
}

struct Simulation {
    dice: Dice,
    table: Table<Task>,
    scene: Scene<u64>,
    gpu: FakeGpu,
    running: Vec<Job<Task>>,
    /// Meshes on their way to the main thread.
    post: VecDeque<(u64, ChunkKey)>,
    failed: HashSet<Task>,
    at: DVec2,
    velocity: DVec2,
    altitude_m: f64,
    budget: Budget,
    window: usize,
    keep_bytes: usize,
    /// Drawn in the last frame.
    shown: Vec<ChunkKey>,
    /// Applied to every job before it is checked, to prove that the checks can fail.
    sabotage: fn(&mut Job<Task>),
}

impl Simulation {
    fn new(seed: u64) -> Self {
        let mut simulation = Self {
            dice: Dice(seed),
            table: Table::new(|key| vec![continent_under(key)]),
            scene: Scene::new(Detail { split: 0.3, finest_level: 6, distance_m: 1000.0 }),
            gpu: FakeGpu::default(),
            running: Vec::new(),
            post: VecDeque::new(),
            failed: HashSet::new(),
            at: DVec2::ZERO,
            velocity: DVec2::ZERO,
            altitude_m: 0.0,
            budget: Budget { bytes: 0, time: Duration::ZERO },
            window: 0,
            keep_bytes: 0,
            shown: Vec::new(),
            sabotage: |_| {},
        };
        simulation.change_settings();
        simulation
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.dice.below(choices.len())]
    }

    fn change_settings(&mut self) {
        self.scene.detail = Detail {
            split: self.pick(&[0.3, 0.5, 0.8]),
            finest_level: self.pick(&[0, 4, 5, 6, 7, 8]),
            distance_m: self.pick(&[100.0, 3000.0, 9000.0, 30_000.0]),
        };
        self.budget = Budget {
            bytes: self.pick(&[4096, 10_000, 1 << 20]),
            time: Duration::from_micros(self.pick(&[10, 1000, 100_000])),
        };
        self.window = self.pick(&[4, 12, 32]);
        self.keep_bytes = self.pick(&[0, 1000, usize::MAX]);
    }

    fn wander(&mut self) {
        let way = DVec2::from_angle(self.dice.roll(0.0, 6.3).into());
        let far = self.pick(&[300.0, 20_000.0, 5e8]);
        match self.dice.below(40) {
            0 => self.at = way * far,
            1 => self.change_settings(),
            2 => self.scene.remesh(),
            3 | 4 => self.velocity = way * self.pick(&[0.0, 5.0, 400.0]),
            5 => self.altitude_m = self.pick(&[0.0, 0.0, 300.0, 6000.0]),
            // To and fro over a border that chunks of every level share.
            6..=9 => (self.at.x, self.velocity) = ((self.at.x / 8192.0).round() * 8192.0 + way.x, DVec2::ZERO),
            _ => {}
        }
        self.at += self.velocity;
    }

    fn work(&mut self) {
        for _ in 0..self.pick(&[0, 3, 40, 150]) {
            while self.running.len() < 6
                && let Some(mut job) = self.table.next_job()
            {
                (self.sabotage)(&mut job);
                let lacking = needs(job.id.task).into_iter().find(|need| !job.inputs.contains(need));
                assert_eq!(lacking, None, "{:?} ran before its gate", job.id.task);
                self.running.push(job);
            }
            if self.running.is_empty() {
                return;
            }
            let id = self.running.swap_remove(self.dice.below(self.running.len())).id;
            match self.dice.below(30) {
                0 if self.failed.insert(id.task) => assert!(!self.table.fail(id)),
                1 => self.table.recall(id),
                _ if id.task.stage == Stage::Mesh => {
                    self.table.deliver(id);
                    self.post.push_back((id.ticket, id.task.key));
                }
                _ => self.table.finish(id, id.task, PRODUCT_BYTES),
            }
        }
    }

    fn frame(&mut self) {
        for _ in 0..self.pick(&[0, 2, 1000]).min(self.post.len()) {
            let (ticket, key) = self.post.pop_front().unwrap();
            let words = self.dice.below(900) + 1;
            let rows = self.dice.below(9);
            self.scene.receive(ticket, ChunkMesh::blank(key, words, rows));
        }
        let mut viewer = Viewer::at([self.at.x, 0.0, self.at.y]);
        viewer.velocity = [self.velocity.x as f32, 0.0, self.velocity.y as f32];
        let wants = self.scene.select(Focus::new(&viewer, self.altitude_m), self.window);
        assert!(wants.len() + self.scene.backlog().0 <= 2 * self.window, "the queues are over their bound");

        self.gpu.frame_bytes = 0;
        let tick = Duration::from_micros(40);
        let mut now = Duration::ZERO;
        let spent = self.scene.upload(&mut self.gpu, self.budget, &mut || {
            now += tick;
            now
        });
        assert!(self.gpu.frame_bytes <= self.budget.bytes, "over the byte cap");
        assert_eq!(spent.bytes, self.gpu.frame_bytes);
        assert!(spent.time <= self.budget.time + 3 * tick, "over the time cap");
        let cramped = self.keep_bytes == 0;
        self.scene.cover(cramped);
        self.scene.garbage.clear();
        self.check_cover();

        // Plans reach the coordinator late, or are overtaken by the next.
        if self.dice.below(3) > 0 {
            let detail = self.scene.detail;
            let at = self.at;
            self.table.plan(wants);
            self.table.evict(&|key| key.level > TOP_LEVEL || detail.keeps_samples(at, key), self.keep_bytes);
        }
        self.work();
    }

    fn check_cover(&mut self) {
        let scene = &self.scene;
        let drawn = self.scene.drawn.iter().copied().collect::<HashSet<_>>();
        let above =
            |key: ChunkKey| std::iter::successors(Some(key), |key| (key.level < TOP_LEVEL).then(|| key.parent()));
        for key in &scene.drawn {
            assert_eq!(self.gpu.live[&scene.resident[key].storage], 0, "{key} is drawn half uploaded");
            assert!(above(*key).skip(1).all(|above| !drawn.contains(&above)), "{key} is drawn under another chunk");
        }
        fn tiled(scene: &Scene<u64>, drawn: &HashSet<ChunkKey>, key: ChunkKey) -> bool {
            let out_of_view = key.distance_m(scene.focus.at) >= scene.detail.distance_m;
            out_of_view
                || drawn.contains(&key)
                || (key.level > 0 && key.children().into_iter().all(|child| tiled(scene, drawn, child)))
        }
        for key in std::mem::replace(&mut self.shown, scene.drawn.clone()) {
            assert!(above(key).any(|above| drawn.contains(&above)) || tiled(scene, &drawn, key), "{key} left a hole");
        }
    }

    fn settle(&mut self) {
        self.velocity = DVec2::ZERO;
        let complete = (0..20_000).any(|_| {
            self.frame();
            self.scene.missing.is_empty()
        });
        assert!(complete && self.scene.covered, "the view never completed");
        let scene = &self.scene;
        let leaves = self.scene.wanted.iter().filter(|wanted| !self.scene.detail.splits(&self.scene.focus, wanted.key));
        for leaf in leaves.filter(|leaf| leaf.key.distance_m(self.at) < scene.detail.distance_m) {
            assert!(scene.drawn.contains(&leaf.key), "{} is wanted and not drawn", leaf.key);
        }
    }

    fn run(mut self) {
        for _ in 0..120 {
            self.wander();
            self.frame();
        }
        self.settle();
        self.at = DVec2::splat(-9e8);
        self.scene.detail.finest_level = ROOT_LEVEL;
        self.settle();
        assert!(self.scene.resident.keys().all(|key| key.distance_m(self.at) < 1e5), "chunks were left behind");
        self.table.plan(Vec::new());
        self.table.evict(&|_| false, usize::MAX);
        // What was still running now comes back to slots that are gone.
        std::mem::take(&mut self.running)
            .into_iter()
            .for_each(|job| self.table.finish(job.id, job.id.task, PRODUCT_BYTES));
        assert_eq!((self.table.chunks(), self.table.bytes()), (0, 0));
        self.scene.clear(&mut self.gpu);
        assert_eq!((self.gpu.live.len(), self.scene.bytes), (0, 0));
    }
}

#[test]
fn gates_caps_and_cover_hold_under_every_schedule() {
    for seed in 0..std::env::var("THALWEG_SIMULATIONS").map_or(300, |count| count.parse().unwrap()) {
        assert!(std::panic::catch_unwind(|| Simulation::new(seed).run()).is_ok(), "seed {seed} failed");
    }
}

#[test]
#[should_panic(expected = "ran before its gate")]
fn a_mesh_that_does_not_wait_for_a_corner_is_caught() {
    let sabotage = |job: &mut Job<Task>| {
        job.inputs.retain(|input| *input != Task { stage: Stage::Corner, key: job.id.task.key.step(-1, 1) })
    };
    Simulation { sabotage, ..Simulation::new(1) }.run();
}
