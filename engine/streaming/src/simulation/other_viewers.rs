//! Simulates the additional viewers of a run, who join, leave and move at random.

use super::checks;
use super::gpu::FakeGpu;
use crate::lod::Viewer;
use crate::streamer::Streamer;
use glam::DVec2;
use hashbrown::HashSet;
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::rng::Rng;

const MAX_OTHER_VIEWERS: usize = 6;

struct OtherViewer {
    viewer: Viewer,
    /// The chunks that were drawn for this viewer in the last frame.
    drawn: HashSet<ChunkKey>,
}

pub struct OtherViewers {
    rng: Rng,
    /// The max number of other viewers. It is 0 in two runs out of three.
    max_count: usize,
    all: Vec<OtherViewer>,
    last_id: u64,
}

impl OtherViewers {
    pub fn new(mut rng: Rng) -> Self {
        let max_count = if rng.below(3) == 0 { MAX_OTHER_VIEWERS } else { 0 };
        Self { rng, max_count, all: Vec::new(), last_id: 0 }
    }

    pub fn viewers(&self) -> impl Iterator<Item = Viewer> {
        self.all.iter().map(|other| other.viewer)
    }

    fn pick(&mut self, choices: &[f64]) -> f64 {
        choices[self.rng.below(choices.len())]
    }

    /// Moves every viewer, and sometimes adds or removes one. A new viewer appears beside `near`, within sight of it,
    /// or far away.
    pub fn wander(&mut self, near: DVec2) {
        let direction = DVec2::from_angle(self.rng.roll(0.0, 6.3).into());
        match self.rng.below(20) {
            0 | 1 if self.all.len() < self.max_count => {
                let at = near + direction * self.pick(&[0.0, 40.0, 5000.0, 3e5]);
                let mut viewer = Viewer::at([at.x, self.pick(&[0.0, 0.0, 1500.0]), at.y]);
                let velocity = (direction * self.pick(&[0.0, 1.0, 400.0])).as_vec2();
                viewer.velocity = [velocity.x, 0.0, velocity.y];
                viewer.screen_height_px = 1;
                self.last_id += 1;
                viewer.id = self.last_id;
                self.all.push(OtherViewer { viewer, drawn: HashSet::new() });
            }
            2 if !self.all.is_empty() => drop(self.all.remove(self.rng.below(self.all.len()))),
            _ => {}
        }
        for OtherViewer { viewer, .. } in &mut self.all {
            viewer.position[0] += f64::from(viewer.velocity[0]);
            viewer.position[2] += f64::from(viewer.velocity[2]);
        }
    }

    pub fn leave(&mut self) {
        self.all.clear();
    }

    /// Removes the viewers for whom the streamer has no memory. Returns whether there were any.
    pub fn drop_unserved(&mut self, streamer: &Streamer<FakeGpu>) -> bool {
        let is_unserved = |other: &mut OtherViewer| !streamer.scene.viewers.find(other.viewer.id).unwrap().is_served();
        self.all.extract_if(.., is_unserved).count() > 0
    }

    /// Checks that each viewer's drawn chunks meet the same invariants as those of a single viewer.
    pub fn check(&mut self, streamer: &mut Streamer<FakeGpu>, gpu: &FakeGpu, is_complete: bool) {
        for OtherViewer { viewer, drawn } in &mut self.all {
            streamer.look_through(viewer.id).unwrap();
            *drawn = checks::coverage(streamer, gpu, drawn);
            if is_complete {
                checks::full_detail(streamer, gpu, drawn);
            }
        }
        streamer.look_through(0).unwrap();
    }
}
