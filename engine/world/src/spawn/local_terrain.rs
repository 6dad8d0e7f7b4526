//! Searches the fully generated ground around a viewpoint for the best position to spawn at.

use super::point::WALKABLE_SLOPE;
use glam::Vec2;
use thalweg_kernels::grid::{ChunkKey, Pyramid};
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_stages::mesh::SIDE;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::surface::paint::Paint;
use thalweg_stages::surface::scatter::{ScatterOptions, scatter};

/// The LOD level of the one chunk that is searched. That chunk is 128 m wide, with samples a metre apart.
pub(super) const LEVEL: u8 = 2;
/// Ground below this height, or within [`WATERSIDE_M`] of fresh water, counts as wet.
const MIN_HEIGHT_M: f32 = 1.0;
const WATERSIDE_M: f32 = 2.0;
const MAX_SLOPE: f32 = 0.45;
/// The path out of the chunk may have at most this fraction of the walkable slope, because finer levels add to its
/// slope.
const EXIT_SLOPE_FRACTION: f32 = 0.6;
const EYE_M: f32 = 1.6;

// The terms of the blockage, which measures how obstructed a view is.
/// A view with less blockage than this is clear.
pub(super) const CLEAR_VIEW: f32 = 1.0;
/// An obstacle within this distance adds [`CROWDING`] to the blockage, in whichever direction it stands.
const CROWDING_M: f32 = 4.0;
const CROWDING: f32 = 5.0;
/// The weight of a farther obstacle, by the cosine of its angle from the view direction.
const IN_VIEW: Ramp = Ramp(0.55, 0.9);
/// An obstacle straight ahead adds 1 to the blockage at this distance, and more in inverse proportion if it is nearer.
const BLOCKING_M: f32 = 12.0;
/// Ground ahead adds to the blockage by how far it rises above a sight line that descends from the eye at this slope.
const OPEN_BELOW: f32 = 0.15;
const GROUND_WEIGHT: f32 = 5.0;
const STEEPNESS_WEIGHT: f32 = 0.5;

#[derive(Debug, Clone, Copy)]
pub(super) struct SpawnCandidate {
    pub position: [f64; 3],
    pub blockage: f32,
}

/// One chunk's ground and obstacles. `heights`, `wet` and `may_start_at` have one entry for each sample.
pub(super) struct LocalTerrain {
    key: ChunkKey,
    heights: Vec<f32>,
    wet: Vec<bool>,
    /// Whether the landform lets a player start at each sample.
    may_start_at: Vec<bool>,
    /// The positions of trunks and boulders, in samples from the chunk's corner.
    obstacles: Vec<Vec2>,
}

fn grid_position(index: usize) -> Vec2 {
    Vec2::new((index % SIDE) as f32, (index / SIDE) as f32)
}

impl LocalTerrain {
    pub fn new(chunk: &Stitched) -> Self {
        let surface = chunk.surface();
        let heights = &surface.patch.heights;
        let indices = || (0..SIDE * SIDE).map(|sample| surface.index(sample % SIDE, sample / SIDE));
        let is_wet = |index: usize| {
            heights[index] < MIN_HEIGHT_M || surface.fresh_water(index).is_some_and(|near| near.edge_m < WATERSIDE_M)
        };
        let may_start_at =
            |sample: usize| chunk.land.landform.may_start_at(chunk.key.rect(0).position(sample % SIDE, sample / SIDE));
        let props = scatter(chunk, &surface, &Paint::new(chunk, &surface), ScatterOptions::ALL_BUT_COVER);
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

    /// Returns the sample with the clearest view along `yaw_deg`, among those that are dry, gently sloped and not shut
    /// in.
    pub fn best_candidate(&self, yaw_deg: f32) -> Option<SpawnCandidate> {
        let direction = bearing(yaw_deg);
        let has_exit = self.reachable_from_edge();
        let candidate = |index: usize| {
            let at = self.key.rect(0).position(index % SIDE, index / SIDE);
            SpawnCandidate {
                position: [at.x, self.heights[index].into(), at.y],
                blockage: self.blockage(index, direction),
            }
        };
        // Search only the middle half of the chunk, so that the sight line stays on the chunk.
        let inner = || (SIDE / 4..SIDE - SIDE / 4).step_by(2);
        inner()
            .flat_map(|row| inner().map(move |column| row * SIDE + column))
            .filter(|index| self.may_start_at[*index])
            .filter(|index| has_exit[*index] && !self.wet[*index] && self.steepness(*index) < MAX_SLOPE)
            .map(candidate)
            .min_by(|a, b| a.blockage.total_cmp(&b.blockage))
    }

    fn steepness(&self, index: usize) -> f32 {
        let rises = [index - 1, index + 1, index - SIDE, index + SIDE].map(|other| self.rise_m(index, other).abs());
        rises.into_iter().fold(0.0, f32::max) / self.key.spacing_m()
    }

    fn rise_m(&self, from: usize, to: usize) -> f32 {
        self.heights[to] - self.heights[from]
    }

    fn blockage(&self, index: usize, direction: Vec2) -> f32 {
        let spacing_m = self.key.spacing_m();
        let obstruction = |offset: Vec2| match offset.length() {
            near_m if near_m < CROWDING_M => CROWDING,
            far_m => IN_VIEW.at(offset.dot(direction) / far_m) * BLOCKING_M / far_m,
        };
        let trunks: f32 = self.obstacles.iter().map(|at| obstruction((*at - grid_position(index)) * spacing_m)).sum();
        let rise = |steps: usize| {
            let at = grid_position(index) + direction * steps as f32 + 0.5;
            (self.rise_m(index, at.y as usize * SIDE + at.x as usize) - EYE_M) / (steps as f32 * spacing_m)
        };
        let ground = (1..SIDE / 4).map(rise).fold(-OPEN_BELOW, f32::max) + OPEN_BELOW;
        trunks + GROUND_WEIGHT * ground + STEEPNESS_WEIGHT * self.steepness(index)
    }

    /// Flood-fills from the chunk's edge, and returns for each sample whether a player can walk from it to the edge
    /// without climbing or swimming.
    fn reachable_from_edge(&self) -> Vec<bool> {
        let count = self.heights.len();
        let max_step_m = EXIT_SLOPE_FRACTION * WALKABLE_SLOPE * self.key.spacing_m();
        let on_edge = |index: usize| !(SIDE..count - SIDE).contains(&index) || (index + 1) % SIDE < 2;
        let mut reached: Vec<bool> = (0..count).map(|index| on_edge(index) && !self.wet[index]).collect();
        let mut frontier: Vec<usize> = (0..count).filter(|index| reached[*index]).collect();
        while let Some(index) = frontier.pop() {
            for next in [index.wrapping_sub(1), index + 1, index.wrapping_sub(SIDE), index + SIDE] {
                let is_new = next < count && !on_edge(next) && !reached[next];
                if is_new && !self.wet[next] && self.rise_m(index, next).abs() < max_step_m {
                    reached[next] = true;
                    frontier.push(next);
                }
            }
        }
        reached
    }
}
