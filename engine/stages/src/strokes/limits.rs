//! Computes the minimum and maximum height to which strokes may move each sample, so that roads and buildings stay on
//! their ground and water stays within its banks.
//!
//! A *flood zone* is the ground beside a river or lake that stands above the water, and is near enough that the water
//! level would be about the same there. Ground that is dug out inside the zone fills with water. The zone's rim cannot
//! be dug below the water level, so no water runs out.

use crate::surface::{DistanceField, Purpose};
use glam::Vec2;
use thalweg_kernels::grid::{Patch, Rect, spacing_m};
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::resample::{self, resample, source_rect};
use thalweg_landforms::Land;

/// Strokes cannot move the ground farther than this above or below sea level.
const MAX_HEIGHT_M: f32 = 20_000.0;

/// The finest LOD levels on which the distances to roads and to water are computed. Distances change slowly, so finer
/// levels interpolate them.
const ROAD_LEVEL: u8 = 3;
const WATER_LEVEL: u8 = 5;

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

/// A flood zone is as wide as the distance over which the water level falls by `LEVEL_WITHIN_M`, clamped to the bounds
/// in `FLOOD_ZONE_M`.
const LEVEL_WITHIN_M: f32 = 2.0;
const FLOOD_ZONE_M: [f32; 2] = [8.0, 120.0];
/// The water's slope is measured over this distance to either side, which evens out a river's steps and pools.
const FALL_OVER_M: f32 = 32.0;
/// Ground that is less than `MIN_BANK_M` above the water also counts as the zone's rim. For higher ground, the distance
/// to that rim is estimated by assuming the slope `BANK_SLOPE`.
const MIN_BANK_M: f32 = 0.05;
const BANK_SLOPE: f32 = 0.011;
/// Within `SHORE_M` of water the bank is cut exactly, and is known to hold the water, so it is always inside the zone.
/// Distances into that strip are multiplied by `SHORE_WEIGHT`.
const SHORE_M: f32 = 3.0;
const SHORE_WEIGHT: f32 = 10.0;
/// Maps the distance to water to the blend from the interpolated water level (0) to the exact one (1).
const EXACT_LEVEL_M: Ramp = Ramp(6.0, 3.0);
/// The lower limit along the rim has the shape of a dyke. These are its height above the water, half the width of its
/// crest, and the slope and reach of its sides, which steepen like those beside a road.
const FREEBOARD_M: f32 = 0.4;
const CREST_M: f32 = 1.0;
const DYKE_SLOPE: f32 = 0.7;
const DYKE_M: f32 = 32.0;
/// Water whose level is no higher than this counts as the sea, which needs no rim.
const SEA_M: f32 = 0.05;

/// Returns the distance from `rect` beyond which no road or water affects its limits.
pub fn reach_m(rect: Rect) -> f32 {
    const LATTICE_CELLS: f32 = 6.0;
    FLOOD_ZONE_M[1] + DYKE_M + 2.0 * FALL_OVER_M + LATTICE_CELLS * spacing_m(rect.level.max(WATER_LEVEL)) as f32
}

/// Returns how far strokes may raise or lower ground that is `distance_m` from pinned ground. The result starts to grow
/// at `slope`, and is infinite from `free_m` on.
#[inline(always)]
fn max_offset_m(distance_m: f32, slope: f32, free_m: f32) -> f32 {
    let distance_m = distance_m.max(0.0);
    if distance_m < free_m { slope * distance_m / (1.0 - distance_m / free_m) } else { f32::INFINITY }
}

pub struct HeightLimits {
    pub min_m: Vec<f32>,
    pub max_m: Vec<f32>,
}

/// For each sample, the water level of the flood zone that it lies in, if any. Empty if there is no water nearby.
pub type FloodLevels = Vec<Option<f32>>;

impl HeightLimits {
    /// Computes the limits for the unsculpted ground `natural`. `shores` returns a sample's exact distance to water and
    /// the water level, for the samples that are within reach of water.
    pub fn new(land: Land, natural: &Patch, shores: impl Fn(usize) -> Option<(f32, f32)>) -> (Self, FloodLevels) {
        let mut limits = Self {
            min_m: natural.heights.iter().map(|height_m| height_m.min(-MAX_HEIGHT_M)).collect(),
            max_m: natural.heights.iter().map(|height_m| height_m.max(MAX_HEIGHT_M)).collect(),
        };
        limits.limit_near_roads(land, natural);
        let zones = FloodZones::new(land, natural, shores);
        let flood_levels = zones.map(|zones| limits.limit_flood_rims(natural, &zones)).unwrap_or_default();
        (limits, flood_levels)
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
            self.min_m[index] = self.min_m[index].max(natural.heights[index] - max_offset_m);
            self.max_m[index] = self.max_m[index].min(natural.heights[index] + max_offset_m);
        }
    }

    fn limit_flood_rims(&mut self, natural: &Patch, zones: &FloodZones) -> FloodLevels {
        let Rect { width, depth, .. } = natural.rect;
        let is_inside = |index: usize| zones.inside_m[index] > 0.0;
        let flood = |index: usize| {
            let level_m = zones.level_m[index];
            let around = |at: usize, count: usize| at.saturating_sub(1)..(at + 2).min(count);
            let row = |row: usize| around(index % width, width).map(move |column| row * width + column);
            // The samples on both sides of the rim are kept above the water, however abruptly the zone ends.
            let across =
                around(index / width, depth).flat_map(row).filter(|other| is_inside(*other) != is_inside(index));
            let rim_m = across.map(|other| zones.level_m[other].max(level_m) + FREEBOARD_M).reduce(f32::max);
            let dyke_m = level_m + FREEBOARD_M
                - max_offset_m(zones.inside_m[index].abs() - CREST_M, DYKE_SLOPE, DYKE_M - CREST_M);
            if level_m > SEA_M {
                let min_m = rim_m.unwrap_or(dyke_m).min(natural.heights[index]);
                self.min_m[index] = self.min_m[index].max(min_m);
            }
            is_inside(index).then_some(level_m)
        };
        (0..natural.rect.area()).map(flood).collect()
    }
}

/// The flood zones over a rectangle of samples.
struct FloodZones {
    level_m: Vec<f32>,
    /// Each sample's approximate distance inside a zone. It is negative outside.
    inside_m: Vec<f32>,
}

impl FloodZones {
    fn new(land: Land, natural: &Patch, shores: impl Fn(usize) -> Option<(f32, f32)>) -> Option<Self> {
        let rect = natural.rect;
        let lattice = source_rect(rect, rect.level.max(WATER_LEVEL));
        let cell_m = lattice.spacing_m();
        // The water level reads as 0 beyond the field's reach, so the reach has a margin that puts this drop where it
        // has no effect.
        let reach_m = FLOOD_ZONE_M[1] + DYKE_M + FALL_OVER_M + 2.0 * cell_m;
        let apart = (FALL_OVER_M / cell_m).ceil() as usize;
        let wider = lattice.grown(apart);
        let water = DistanceField::reaching(land, wider, Purpose::FloodLimits, reach_m)?;
        let on_lattice = |value: &dyn Fn(usize) -> f32| {
            let values: Vec<f32> = wider.rows_of(lattice).flatten().map(value).collect();
            resample(lattice, &values, rect, resample::linear)
        };
        let mut level_m = on_lattice(&|index| water.at(index).level_m);
        let mut inside_m = on_lattice(&|index| {
            let fall_m = |step: usize| water.at(index + step).level_m - water.at(index - step).level_m;
            let slope = Vec2::new(fall_m(apart), fall_m(apart * wider.width)).length() / (2.0 * apart as f32 * cell_m);
            (LEVEL_WITHIN_M / slope).clamp(FLOOD_ZONE_M[0], FLOOD_ZONE_M[1]) - water.at(index).edge_m.min(reach_m)
        });
        for (index, (level_m, inside_m)) in level_m.iter_mut().zip(&mut inside_m).enumerate() {
            let (edge_m, exact_m) = shores(index).unwrap_or((reach_m, *level_m));
            *level_m = if edge_m <= SHORE_M { exact_m } else { lerp(*level_m, exact_m, EXACT_LEVEL_M.at(edge_m)) };
            let on_bank_m = (natural.heights[index] - *level_m - MIN_BANK_M) / BANK_SLOPE;
            let on_shore_m = SHORE_M - edge_m;
            *inside_m = inside_m.min(on_bank_m.max(SHORE_WEIGHT * on_shore_m)).max(on_shore_m);
        }
        Some(Self { level_m, inside_m })
    }
}
