//! How far strokes may move each sample, so that what is built stays on its ground and water stays in its banks.
//!
//! Beside a river or lake lies its *flood zone*: ground that stands above the water, and near enough that the water
//! would be about level there. What is dug in that zone fills. Its rim cannot be dug below the water, so none runs out.

use crate::surface::{DistanceField, Purpose};
use glam::Vec2;
use thalweg_kernels::grid::{Patch, Rect, spacing_m};
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::resample::{self, resample, source_of};
use thalweg_landforms::Land;

/// Strokes add up to no more than this above or below the sea.
const FARTHEST_M: f32 = 20_000.0;

/// Distances change slowly, so finer levels read them from these.
const ROAD_LEVEL: u8 = 3;
const WATER_LEVEL: u8 = 5;

/// Ground is held this far beside a road or a plot, and a cell more, up to the widest on which houses are drawn.
const VERGE_M: f32 = 1.5;
const WIDEST_HELD_CELL_M: f32 = 8.0;
/// From there it may leave its height at this slope, which steepens until it is free at this distance.
const CUTTING_SLOPE: f32 = 0.6;
const CUTTING_M: f32 = 48.0;
/// It has half of that leeway at this distance, and less before, or mounds would stand between the houses.
const GARDEN_M: f32 = 12.0;

/// A flood zone is as wide as it takes the water to fall by this much, within these bounds.
const LEVEL_WITHIN_M: f32 = 2.0;
const FLOOD_ZONE_M: [f32; 2] = [8.0, 120.0];
/// Its fall is measured this far to either side, which evens out its steps and pools.
const FALL_OVER_M: f32 = 32.0;
/// Ground that is this little above the water is the rim too. Higher ground is taken to slope down to it this gently.
const LOWEST_BANK_M: f32 = 0.05;
const BANK_SLOPE: f32 = 0.011;
/// Within this distance of water the bank is cut exactly, and is known to hold. It counts as this many times as wide.
const SHORE_M: f32 = 3.0;
const SHORE_WEIGHT: f32 = 10.0;
/// By the distance to water: where its exact level takes over from that of the coarser level.
const EXACT_LEVEL_M: Ramp = Ramp(6.0, 3.0);
/// The rim is a dyke: its height over the water, half the width of its top, and its sides as those of a cutting.
const FREEBOARD_M: f32 = 0.4;
const CREST_M: f32 = 1.0;
const DYKE_SLOPE: f32 = 0.7;
const DYKE_M: f32 = 32.0;
/// Water that is no higher than this is the sea, which needs no rim.
const SEA_M: f32 = 0.05;

/// No road or water that is farther from `rect` has a part in its limits.
pub fn reach_m(rect: Rect) -> f32 {
    const LATTICE_CELLS: f32 = 6.0;
    FLOOD_ZONE_M[1] + DYKE_M + 2.0 * FALL_OVER_M + LATTICE_CELLS * spacing_m(rect.level.max(WATER_LEVEL)) as f32
}

/// How far ground may leave its height at a distance from where it is held.
#[inline(always)]
fn leeway_m(distance_m: f32, slope: f32, free_m: f32) -> f32 {
    let distance_m = distance_m.max(0.0);
    if distance_m < free_m { slope * distance_m / (1.0 - distance_m / free_m) } else { f32::INFINITY }
}

pub struct Limits {
    pub lowest_m: Vec<f32>,
    pub highest_m: Vec<f32>,
}

/// The level of the water in whose flood zone each sample lies. It is empty if there is no water near.
pub type Floods = Vec<Option<f32>>;

impl Limits {
    /// `shores` gives the distance to water and its level, for the samples that were fitted to it.
    pub fn new(land: Land, natural: &Patch, shores: impl Fn(usize) -> Option<(f32, f32)>) -> (Self, Floods) {
        let mut limits = Self {
            lowest_m: natural.heights.iter().map(|height_m| height_m.min(-FARTHEST_M)).collect(),
            highest_m: natural.heights.iter().map(|height_m| height_m.max(FARTHEST_M)).collect(),
        };
        limits.hold_roads(land, natural);
        let zones = Zones::new(land, natural, shores);
        let floods = zones.map(|zones| limits.hold_rims(natural, &zones)).unwrap_or_default();
        (limits, floods)
    }

    /// A bridge is a part of its road, and every house has a plot.
    fn hold_roads(&mut self, land: Land, natural: &Patch) {
        let rect = natural.rect;
        let held_m = VERGE_M + rect.spacing_m().min(WIDEST_HELD_CELL_M);
        let lattice = source_of(rect, rect.level.max(ROAD_LEVEL));
        let reach_m = held_m + CUTTING_M;
        let Some(roads) = DistanceField::reaching(land, lattice, Purpose::Built, reach_m) else { return };
        let distances: Vec<f32> = (0..lattice.area()).map(|index| roads.at(index).edge_m.min(reach_m)).collect();
        for (index, distance_m) in resample(lattice, &distances, rect, resample::linear).into_iter().enumerate() {
            let beyond_m = (distance_m - held_m).max(0.0);
            // Less a hair, so that rounding leaves no limit where there is no road.
            let leeway_m = leeway_m(beyond_m, CUTTING_SLOPE * beyond_m / (beyond_m + GARDEN_M), 0.999 * CUTTING_M);
            self.lowest_m[index] = self.lowest_m[index].max(natural.heights[index] - leeway_m);
            self.highest_m[index] = self.highest_m[index].min(natural.heights[index] + leeway_m);
        }
    }

    fn hold_rims(&mut self, natural: &Patch, zones: &Zones) -> Floods {
        let Rect { width, depth, .. } = natural.rect;
        let is_inside = |index: usize| zones.inside_m[index] > 0.0;
        let flood = |index: usize| {
            let level_m = zones.level_m[index];
            let around = |at: usize, count: usize| at.saturating_sub(1)..(at + 2).min(count);
            let row = |row: usize| around(index % width, width).map(move |column| row * width + column);
            // However steeply the zone ends, the samples on both sides of its rim hold the water.
            let across =
                around(index / width, depth).flat_map(row).filter(|other| is_inside(*other) != is_inside(index));
            let rim_m = across.map(|other| zones.level_m[other].max(level_m) + FREEBOARD_M).reduce(f32::max);
            let dyke_m =
                level_m + FREEBOARD_M - leeway_m(zones.inside_m[index].abs() - CREST_M, DYKE_SLOPE, DYKE_M - CREST_M);
            if level_m > SEA_M {
                let lowest_m = rim_m.unwrap_or(dyke_m).min(natural.heights[index]);
                self.lowest_m[index] = self.lowest_m[index].max(lowest_m);
            }
            is_inside(index).then_some(level_m)
        };
        (0..natural.rect.area()).map(flood).collect()
    }
}

/// The flood zones over some samples.
struct Zones {
    level_m: Vec<f32>,
    /// About how far inside a zone each lies; negative outside.
    inside_m: Vec<f32>,
}

impl Zones {
    fn new(land: Land, natural: &Patch, shores: impl Fn(usize) -> Option<(f32, f32)>) -> Option<Self> {
        let rect = natural.rect;
        let lattice = source_of(rect, rect.level.max(WATER_LEVEL));
        let cell_m = lattice.spacing_m();
        // With room for the level to fall to nothing, where it is of no account.
        let reach_m = FLOOD_ZONE_M[1] + DYKE_M + FALL_OVER_M + 2.0 * cell_m;
        let apart = (FALL_OVER_M / cell_m).ceil() as usize;
        let wider = lattice.grown(apart);
        let water = DistanceField::reaching(land, wider, Purpose::Floods, reach_m)?;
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
            let on_bank_m = (natural.heights[index] - *level_m - LOWEST_BANK_M) / BANK_SLOPE;
            let on_shore_m = SHORE_M - edge_m;
            *inside_m = inside_m.min(on_bank_m.max(SHORE_WEIGHT * on_shore_m)).max(on_shore_m);
        }
        Some(Self { level_m, inside_m })
    }
}
