//! Picks the next cell of water that runs down a slope.
//!
//! The lowest neighbour is nearly always a diagonal one, so it would give straight diagonal streams. Instead the steps
//! follow the gradient, and each makes up for the error of the last (Orlandini and others, 2003).

use glam::{IVec2, Vec2};
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::rng::Rng;
use thalweg_stages::water_changes::cells::NEIGHBOURS;

/// The stream wanders to either side by up to this much for each unit that it goes downhill, and changes its mind every
/// `WANDER_STEPS` steps. Only steps to lower ground are taken, so a gully still holds it.
const WANDER: f32 = 0.7;
const WANDER_STEPS: u32 = 7;
/// The error that is carried over is at most this many cells.
const MAX_ERROR: f32 = 1.0;

pub struct Descent {
    rng: Rng,
    steps: u32,
    error: Vec2,
}

impl Descent {
    pub fn new(first: IVec2) -> Self {
        Self { rng: Rng(0).at(first.x.into(), first.y.into()), steps: 0, error: Vec2::ZERO }
    }

    /// Returns the index in [`NEIGHBOURS`] of the step to take, from among those that are `allowed`.
    pub fn step(&mut self, around_m: [f32; 8], allowed: impl Iterator<Item = usize>) -> Option<usize> {
        let steps = NEIGHBOURS.map(|step| step.as_vec2());
        let fall = |(step, height_m): (&Vec2, f32)| *step * (around_m[0] - height_m) / step.length_squared();
        let downhill = steps.iter().zip(around_m).map(fall).sum::<Vec2>().normalize_or_zero();
        let [from, to] = [0, 1].map(|next| self.rng.with((self.steps / WANDER_STEPS + next).into()).signed(0));
        let aside = lerp(from, to, smoothstep(0.0, WANDER_STEPS as f32, (self.steps % WANDER_STEPS) as f32));
        let heading = (downhill + WANDER * aside * downhill.perp()).normalize_or_zero();
        let error = |index: usize| self.error + heading * steps[index].length() - steps[index];
        let best = allowed.min_by(|a, b| error(*a).length_squared().total_cmp(&error(*b).length_squared()))?;
        self.error = error(best).clamp_length_max(MAX_ERROR);
        self.steps += 1;
        Some(best)
    }
}
