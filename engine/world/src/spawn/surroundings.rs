//! The real ground around a lookout, and the best spot on it.

use super::point::WALKABLE_SLOPE;
use glam::Vec2;
use thalweg_kernels::grid::{ChunkKey, Pyramid};
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_stages::mesh::SIDE;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::surface::paint::Paint;
use thalweg_stages::surface::scatter::{Planting, scatter};

/// One chunk of this level is searched: 128 m, in steps of a metre.
pub(super) const LEVEL: u8 = 2;
/// Ground lower than this, or nearer than this to fresh water, counts as wet.
const LOWEST_M: f32 = 1.0;
const WATERSIDE_M: f32 = 2.0;
const STEEPEST: f32 = 0.45;
/// The way out must be gentler than a player can walk by this share, as finer levels add to its slope.
const WAY_OUT: f32 = 0.6;
const EYE_M: f32 = 1.6;

// What blocks a view.
/// A view that is blocked less than this is clear.
pub(super) const CLEAR_VIEW: f32 = 1.0;
/// A trunk this near counts this much, wherever it stands.
const CROWDING_M: f32 = 4.0;
const CROWDING: f32 = 5.0;
/// A farther one counts by the cosine of its angle off the view, and as 1 at this distance.
const IN_VIEW: Ramp = Ramp(0.55, 0.9);
const BLOCKING_M: f32 = 12.0;
/// Ground ahead counts by how far it rises above this slope down from the eye.
const OPEN_BELOW: f32 = 0.15;
const GROUND_WEIGHT: f32 = 5.0;
const STEEPNESS_WEIGHT: f32 = 0.5;

#[derive(Debug, Clone, Copy)]
pub(super) struct Stand {
    pub position: [f64; 3],
    pub blockage: f32,
}

/// By sample.
pub(super) struct Surroundings {
    key: ChunkKey,
    heights: Vec<f32>,
    wet: Vec<bool>,
    /// Where the landform lets a player start.
    may_start_at: Vec<bool>,
    /// Trunks and boulders, in samples from the chunk's corner.
    obstacles: Vec<Vec2>,
}

fn place(index: usize) -> Vec2 {
    Vec2::new((index % SIDE) as f32, (index / SIDE) as f32)
}

impl Surroundings {
    pub fn new(chunk: &Stitched) -> Self {
        let surface = chunk.surface();
        let heights = &surface.patch.heights;
        let indices = || (0..SIDE * SIDE).map(|sample| surface.index(sample % SIDE, sample / SIDE));
        let is_wet = |index: usize| {
            heights[index] < LOWEST_M || surface.fresh_water(index).is_some_and(|near| near.edge_m < WATERSIDE_M)
        };
        let may_start_at =
            |sample: usize| chunk.land.landform.may_start_at(chunk.key.rect(0).position(sample % SIDE, sample / SIDE));
        let props = scatter(chunk, &surface, &Paint::new(chunk, &surface), Planting::ALL_BUT_COVER);
        let solids = props.iter().filter(|prop| prop.model().is_solid());
        Self {
            key: chunk.key,
            heights: indices().map(|index| heights[index]).collect(),
            wet: indices().map(is_wet).collect(),
            may_start_at: (0..SIDE * SIDE).map(may_start_at).collect(),
            obstacles: solids
                .map(|prop| Vec2::new(prop.position[0], prop.position[2]) / chunk.key.spacing_m())
                .collect(),
        }
    }

    /// Of the samples that are dry, gentle and not shut in, the one with the clearest view along `yaw_deg`.
    pub fn best_stand(&self, yaw_deg: f32) -> Option<Stand> {
        let way = bearing(yaw_deg);
        let has_way_out = self.reachable_from_rim();
        let stand = |index: usize| {
            let at = self.key.rect(0).position(index % SIDE, index / SIDE);
            Stand { position: [at.x, self.heights[index].into(), at.y], blockage: self.blockage(index, way) }
        };
        // The middle half, so that the view ahead stays on the chunk.
        let inner = || (SIDE / 4..SIDE - SIDE / 4).step_by(2);
        inner()
            .flat_map(|row| inner().map(move |column| row * SIDE + column))
            .filter(|index| self.may_start_at[*index])
            .filter(|index| has_way_out[*index] && !self.wet[*index] && self.steepness(*index) < STEEPEST)
            .map(stand)
            .min_by(|a, b| a.blockage.total_cmp(&b.blockage))
    }

    fn steepness(&self, index: usize) -> f32 {
        let rises = [index - 1, index + 1, index - SIDE, index + SIDE].map(|other| self.rise_m(index, other).abs());
        rises.into_iter().fold(0.0, f32::max) / self.key.spacing_m()
    }

    fn rise_m(&self, from: usize, to: usize) -> f32 {
        self.heights[to] - self.heights[from]
    }

    fn blockage(&self, index: usize, way: Vec2) -> f32 {
        let spacing_m = self.key.spacing_m();
        let in_the_way = |offset: Vec2| match offset.length() {
            near_m if near_m < CROWDING_M => CROWDING,
            far_m => IN_VIEW.at(offset.dot(way) / far_m) * BLOCKING_M / far_m,
        };
        let trunks: f32 = self.obstacles.iter().map(|at| in_the_way((*at - place(index)) * spacing_m)).sum();
        let rise = |steps: usize| {
            let at = place(index) + way * steps as f32 + 0.5;
            (self.rise_m(index, at.y as usize * SIDE + at.x as usize) - EYE_M) / (steps as f32 * spacing_m)
        };
        let ground = (1..SIDE / 4).map(rise).fold(-OPEN_BELOW, f32::max) + OPEN_BELOW;
        trunks + GROUND_WEIGHT * ground + STEEPNESS_WEIGHT * self.steepness(index)
    }

    /// The samples from which one can walk to the chunk's edge without a climb or a swim.
    fn reachable_from_rim(&self) -> Vec<bool> {
        let count = self.heights.len();
        let highest_step_m = WAY_OUT * WALKABLE_SLOPE * self.key.spacing_m();
        let on_rim = |index: usize| !(SIDE..count - SIDE).contains(&index) || (index + 1) % SIDE < 2;
        let mut reached: Vec<bool> = (0..count).map(|index| on_rim(index) && !self.wet[index]).collect();
        let mut frontier: Vec<usize> = (0..count).filter(|index| reached[*index]).collect();
        while let Some(index) = frontier.pop() {
            for next in [index.wrapping_sub(1), index + 1, index.wrapping_sub(SIDE), index + SIDE] {
                let is_new = next < count && !on_rim(next) && !reached[next];
                if is_new && !self.wet[next] && self.rise_m(index, next).abs() < highest_step_m {
                    reached[next] = true;
                    frontier.push(next);
                }
            }
        }
        reached
    }
}
