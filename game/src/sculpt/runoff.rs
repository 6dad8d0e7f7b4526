//! Lets drops of water run down the drawn ground under the rain brush. They only show the rain, and move no ground.

use crate::environment::terrain::Terrain;
use crate::geometry::lines::lifted;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::collections::VecDeque;
use thalweg_cli::Rng;

/// The drops move in steps of this length, and at most `MAX_STEPS` of them in a frame.
const STEP_S: f64 = 0.05;
const MAX_STEPS: f64 = 3.0;
const DROPS_PER_STEP: usize = 6;
const LIFE_STEPS: usize = 50;
const TRAIL_STEPS: usize = 12;
/// A step's length, as a fraction of the brush's radius. The slope is measured over the same distance.
const STEP_RADII: f64 = 0.025;
/// The fraction of its heading that a drop keeps from one step to the next.
const INERTIA: f64 = 0.45;
/// A drop stops where its step falls by less than this slope, as it does in a pit.
const MIN_SLOPE: f64 = 0.01;

pub struct Droplet {
    /// The drop's last positions, the newest last.
    pub trail: VecDeque<DVec3>,
    heading: DVec2,
    step_m: f64,
    steps_left: usize,
}

impl Droplet {
    /// Moves the drop. Once it has stopped, its trail runs out behind it.
    fn step(&mut self, terrain: &dyn Terrain) {
        let next = self.trail.back().copied().filter(|_| self.steps_left > 0).and_then(|head| {
            let fall_m = |along: DVec2| {
                Some(
                    terrain.ground_m(head.xz() - along * self.step_m)?
                        - terrain.ground_m(head.xz() + along * self.step_m)?,
                )
            };
            let downhill = DVec2::new(fall_m(DVec2::X)?, fall_m(DVec2::Y)?) / (2.0 * self.step_m);
            self.heading =
                (INERTIA * self.heading + (1.0 - INERTIA) * downhill.normalize_or_zero()).normalize_or_zero();
            let at = head.xz() + self.heading * self.step_m;
            let next = lifted(at, terrain.ground_m(at)?);
            (head.y - next.y > MIN_SLOPE * self.step_m && terrain.water_m(at).is_none()).then_some(next)
        });
        self.steps_left = if next.is_some() { self.steps_left - 1 } else { 0 };
        if next.is_none() || self.trail.len() >= TRAIL_STEPS {
            self.trail.pop_front();
        }
        self.trail.extend(next);
    }
}

pub struct Runoff {
    pub droplets: Vec<Droplet>,
    rng: Rng,
    unspent_s: f64,
}

impl Default for Runoff {
    fn default() -> Self {
        Self { droplets: Vec::new(), rng: Rng(0), unspent_s: 0.0 }
    }
}

impl Runoff {
    /// `shower` is the centre and the radius of the rain, if any is falling.
    pub fn update(&mut self, terrain: &dyn Terrain, shower: Option<(DVec2, f64)>, elapsed_s: f64) {
        self.unspent_s = (self.unspent_s + elapsed_s).min(MAX_STEPS * STEP_S);
        while self.unspent_s >= STEP_S {
            self.unspent_s -= STEP_S;
            self.droplets.iter_mut().for_each(|droplet| droplet.step(terrain));
            self.droplets.retain(|droplet| !droplet.trail.is_empty());
            let Some((centre, radius_m)) = shower else { continue };
            for _ in 0..DROPS_PER_STEP {
                let direction = DVec2::from_angle(self.rng.roll(0.0, std::f32::consts::TAU).into());
                let at = centre + direction * radius_m * f64::from(self.rng.roll(0.0, 1.0).sqrt());
                let trail = terrain.ground_m(at).map(|ground_m| lifted(at, ground_m)).into_iter().collect();
                self.droplets.push(Droplet {
                    trail,
                    heading: DVec2::ZERO,
                    step_m: STEP_RADII * radius_m,
                    steps_left: LIFE_STEPS,
                });
            }
        }
    }
}
