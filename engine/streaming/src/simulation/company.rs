//! The other viewers of a run, who come, go and wander as they like.

use super::checks;
use super::gpu::FakeGpu;
use crate::detail::Viewer;
use crate::streamer::Streamer;
use glam::DVec2;
use hashbrown::HashSet;
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::rng::Rng;

const MOST_COMPANIONS: usize = 6;

struct Companion {
    viewer: Viewer,
    /// In the last frame.
    drawn: HashSet<ChunkKey>,
}

pub struct Company {
    rng: Rng,
    /// One run in three has any.
    most: usize,
    all: Vec<Companion>,
    last_id: u64,
}

impl Company {
    pub fn new(mut rng: Rng) -> Self {
        let most = if rng.below(3) == 0 { MOST_COMPANIONS } else { 0 };
        Self { rng, most, all: Vec::new(), last_id: 0 }
    }

    pub fn viewers(&self) -> impl Iterator<Item = Viewer> {
        self.all.iter().map(|one| one.viewer)
    }

    fn pick(&mut self, choices: &[f64]) -> f64 {
        choices[self.rng.below(choices.len())]
    }

    /// Newcomers appear beside `near`, in sight of it, or far off.
    pub fn wander(&mut self, near: DVec2) {
        let way = DVec2::from_angle(self.rng.roll(0.0, 6.3).into());
        match self.rng.below(20) {
            0 | 1 if self.all.len() < self.most => {
                let at = near + way * self.pick(&[0.0, 40.0, 5000.0, 3e5]);
                let mut viewer = Viewer::at([at.x, self.pick(&[0.0, 0.0, 1500.0]), at.y]);
                let velocity = (way * self.pick(&[0.0, 1.0, 400.0])).as_vec2();
                viewer.velocity = [velocity.x, 0.0, velocity.y];
                viewer.screen_height_px = 1;
                self.last_id += 1;
                viewer.id = self.last_id;
                self.all.push(Companion { viewer, drawn: HashSet::new() });
            }
            2 if !self.all.is_empty() => drop(self.all.remove(self.rng.below(self.all.len()))),
            _ => {}
        }
        for Companion { viewer, .. } in &mut self.all {
            viewer.position[0] += f64::from(viewer.velocity[0]);
            viewer.position[2] += f64::from(viewer.velocity[2]);
        }
    }

    pub fn leave(&mut self) {
        self.all.clear();
    }

    /// Those for whom there is no room give up. Returns whether any has.
    pub fn drop_unserved(&mut self, streamer: &Streamer<FakeGpu>) -> bool {
        let is_unserved = |one: &mut Companion| !streamer.scene.audience.find(one.viewer.id).unwrap().is_served();
        self.all.extract_if(.., is_unserved).count() > 0
    }

    /// Each one's picture must hold as a lone viewer's does.
    pub fn check(&mut self, streamer: &mut Streamer<FakeGpu>, gpu: &FakeGpu, is_complete: bool) {
        for Companion { viewer, drawn } in &mut self.all {
            streamer.look_through(viewer.id).unwrap();
            *drawn = checks::cover(streamer, gpu, drawn);
            if is_complete {
                checks::full_detail(streamer, gpu, drawn);
            }
        }
        streamer.look_through(0).unwrap();
    }
}
