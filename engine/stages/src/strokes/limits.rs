//! Computes the minimum and maximum height to which strokes may move each sample, so that roads and buildings stay on
//! their ground, and caves and arches keep their roofs.

use crate::caves;
use crate::surface::{DistanceField, Purpose};
use thalweg_kernels::grid::{Patch, Rect, spacing_m};
use thalweg_kernels::resample::{self, resample, source_rect};
use thalweg_landforms::Land;
use thalweg_landforms::caves::passage::{PINNED_M, REACH_M};

/// Strokes cannot move the ground farther than this above or below sea level.
const MAX_HEIGHT_M: f32 = 20_000.0;

/// The finest LOD level on which the distances to roads are computed. Distances change slowly, so finer levels
/// interpolate them.
const ROAD_LEVEL: u8 = 3;

/// The ground is pinned to its height within `VERGE_M` plus one cell of a road or a house plot. The cell counts up to
/// `MAX_PINNED_CELL_M`, which is the widest cell on which houses are drawn.
const VERGE_M: f32 = 1.5;
const MAX_PINNED_CELL_M: f32 = 8.0;
/// Beyond the pinned strip, the allowed height change grows at `CUTTING_SLOPE`. That slope steepens until there is no
/// limit at the distance `CUTTING_M`.
const CUTTING_SLOPE: f32 = 0.6;
const CUTTING_M: f32 = 48.0;
/// The allowed height change is halved at this distance, and reduced more at shorter ones. Otherwise mounds would stand
/// between the houses.
const GARDEN_M: f32 = 12.0;

/// Returns the distance from `rect` beyond which no road affects its limits.
pub fn reach_m(rect: Rect) -> f32 {
    const LATTICE_CELLS: f32 = 6.0;
    VERGE_M + MAX_PINNED_CELL_M + CUTTING_M + LATTICE_CELLS * spacing_m(rect.level.max(ROAD_LEVEL)) as f32
}

/// Returns how far strokes may raise or lower ground that is `distance_m` from pinned ground. The result starts to grow
/// at `slope`, and is infinite from `free_m` on.
#[inline(always)]
pub fn max_offset_m(distance_m: f32, slope: f32, free_m: f32) -> f32 {
    let distance_m = distance_m.max(0.0);
    if distance_m < free_m { slope * distance_m / (1.0 - distance_m / free_m) } else { f32::INFINITY }
}

pub struct HeightLimits {
    pub min_m: Vec<f32>,
    pub max_m: Vec<f32>,
}

impl HeightLimits {
    /// Computes the limits for the unsculpted ground `natural`.
    pub fn new(land: Land, natural: &Patch) -> Self {
        let mut limits = Self {
            min_m: natural.heights.iter().map(|height_m| height_m.min(-MAX_HEIGHT_M)).collect(),
            max_m: natural.heights.iter().map(|height_m| height_m.max(MAX_HEIGHT_M)).collect(),
        };
        limits.limit_near_roads(land, natural);
        limits.limit_near_caves(land, natural);
        limits
    }

    fn limit(&mut self, index: usize, natural_m: f32, max_offset_m: f32) {
        self.min_m[index] = self.min_m[index].max(natural_m - max_offset_m);
        self.max_m[index] = self.max_m[index].min(natural_m + max_offset_m);
    }

    fn limit_near_caves(&mut self, land: Land, natural: &Patch) {
        caves::ground::for_each_distance(land, natural.rect, |index, distance_m| {
            let free_m = REACH_M - PINNED_M;
            self.limit(index, natural.heights[index], max_offset_m(distance_m - PINNED_M, CUTTING_SLOPE, free_m));
        });
    }

    /// Limits the heights near roads and house plots. That covers every building, because a bridge is part of its road,
    /// and every house has a plot.
    fn limit_near_roads(&mut self, land: Land, natural: &Patch) {
        let rect = natural.rect;
        let pinned_m = VERGE_M + rect.spacing_m().min(MAX_PINNED_CELL_M);
        let lattice = source_rect(rect, rect.level.max(ROAD_LEVEL));
        let reach_m = pinned_m + CUTTING_M;
        let Some(roads) = DistanceField::reaching(land, lattice, Purpose::RoadLimits, reach_m) else { return };
        let distances: Vec<f32> = (0..lattice.area()).map(|index| roads.at(index).edge_m.min(reach_m)).collect();
        for (index, distance_m) in resample(lattice, &distances, rect, resample::linear).into_iter().enumerate() {
            let beyond_m = (distance_m - pinned_m).max(0.0);
            // The factor just under 1 ensures that rounding leaves no limit where there is no road.
            let max_offset_m =
                max_offset_m(beyond_m, CUTTING_SLOPE * beyond_m / (beyond_m + GARDEN_M), 0.999 * CUTTING_M);
            self.limit(index, natural.heights[index], max_offset_m);
        }
    }
}
