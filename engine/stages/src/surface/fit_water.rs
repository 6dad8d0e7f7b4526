//! Fits sculpted ground and its water to each other: cuts the beds of new courses, fills new lakes, and keeps the sea
//! out of ground that is not joined to it.
//!
//! The changes to the water are solved on 2 m cells, without the ground's finest detail. So wherever the true ground is
//! too low to hold the solved water, it is raised until it does.

use super::basins;
use super::carve::{bank_m, cut_sample};
use super::distance_field::DistanceField;
use super::distance_sample::DistanceSample;
use super::ground::{DRY_BASIN_M, Surface};
use super::standing_water::StandingWater;
use crate::strokes::limits::max_offset_m;
use crate::water_changes::{Change, WaterChanges};
use glam::Vec2;
use thalweg_kernels::math::{Ramp, lerp, smoothstep};
use thalweg_landforms::Land;

/// Materials and plants depend on the distance to water. Each metre by which ground is raised above a river adds this
/// many metres to that distance, as does each metre by which it stands above a new lake.
const DISTANCE_PER_RISE: f32 = 4.0;
/// Maps the height of raised ground above a river to how much of the river it hides in distant views.
const BURIED_M: Ramp = Ramp(0.0, 1.0);
/// A new lake has no effect on the materials and plants this far from it.
const SHORE_M: f32 = 6.0;
const EPSILON_M: f32 = 0.01;

/// On coarser levels a course is far narrower than a cell, and its banks would fill its valley.
const COARSEST_BANK_LEVEL: u8 = 5;
/// A bank that is restored has a crest of `CREST_M`, or `CREST_CELLS` if that is wider. Behind the crest it falls at
/// `BANK_BACK_SLOPE`, and ever more steeply.
const CREST_M: f32 = 1.0;
const CREST_CELLS: f32 = 1.42;
const BANK_BACK_SLOPE: f32 = 0.7;
/// A river needs no bank against a lake that is less than this below it.
const OPEN_BANK_M: f32 = 0.65;
/// The depth of the water that runs over a lake's rim, and of a ford.
const SPILLWAY_M: f32 = 0.3;
const FORD_M: f32 = 0.2;
/// Maps the distance from a road's edge to how far a ford lifts the bed.
const ON_FORD_M: Ramp = Ramp(2.5, 0.5);
/// A causeway is flat to `SHOULDER_M` beyond its road. Its sides start at `CAUSEWAY_SLOPE`, and end `CAUSEWAY_SIDE_M`
/// farther out.
const SHOULDER_M: f32 = 0.5;
const CAUSEWAY_SLOPE: f32 = 0.5;
const CAUSEWAY_SIDE_M: f32 = 5.4;
/// Maps the depth of a river's surface under a lake to how much of its current is left.
const CURRENT_M: Ramp = Ramp(0.6, 0.0);
/// Water whose level is within this of 0 is the sea, unless it lies inland.
const SEA_M: f32 = 0.05;
/// The height of the ground that parts the sea from a pit that it does not reach.
const SEA_WALL_M: f32 = 0.02;

/// `surface` has the sculpted heights and the natural water, and `natural_m` holds its heights before the strokes.
pub(super) fn fit(surface: &mut Surface, natural_m: &[f32], land: Land, changes: &WaterChanges) {
    let rect = surface.patch.rect;
    let moves_lines =
        |change: &Change| matches!(change, Change::Course(_) | Change::DryBed(..) | Change::DrainedLake(_));
    let has_moved = changes.iter().any(|change| moves_lines(&change.change));
    if has_moved {
        surface.natural_water = std::mem::replace(&mut surface.water, DistanceField::of_water(land, rect, changes));
    }
    let standing = StandingWater::over(changes, rect);
    let courses = DistanceField::of_courses(land, rect, changes);
    let may_be_inland = !standing.is_empty() || surface.patch.heights.iter().zip(natural_m).any(is_dug_to_sea_level);
    let is_in_basin = basins::mask(land, rect, changes);

    let mut beside_new_water = Vec::new();
    for (index, natural_m) in natural_m.iter().copied().enumerate() {
        let at = |field: &Option<DistanceField>| field.as_ref().map_or(DistanceSample::FAR, |field| field.at(index));
        let standing = standing.get(index).unwrap_or(&StandingWater::NONE);
        let height_m = surface.patch.heights[index];
        let near = at(&surface.water);
        let natural_edge_m = if has_moved { at(&surface.natural_water).edge_m } else { near.edge_m };
        let is_unchanged = height_m == natural_m && natural_edge_m == near.edge_m;
        let course_edge_m = at(&courses).edge_m;
        if is_unchanged && course_edge_m == f32::MAX && standing.outline_m == f32::MAX {
            continue;
        }
        if natural_edge_m != near.edge_m || course_edge_m < f32::MAX || standing.outline_m.abs() < SHORE_M {
            beside_new_water.push(index);
        }
        let mut sample = Sample {
            height_m,
            natural_m,
            natural_edge_m,
            near,
            road: at(&surface.roads),
            standing,
            is_dry_land: is_in_basin.get(index) == Some(&true) || (natural_m >= 0.0 && !standing.is_in_inlet),
        };
        if let Some(water) = surface.water.as_ref().filter(|_| near.edge_m < f32::MAX) {
            sample.restore_bank(rect.spacing_m(), water.reach_m);
            if course_edge_m < water.reach_m {
                sample.cut_course(course_edge_m, water.reach_m, rect.level);
            }
            sample.bury_river();
        }
        sample.raise_rims(course_edge_m < 0.0);
        sample.fill_lake();
        surface.patch.heights[index] = sample.height_m;
        if sample.near.edge_m < f32::MAX {
            surface.water.get_or_insert_with(|| DistanceField::dry(rect)).set(index, sample.near);
        }
        if let Some(natural_water) = surface.natural_water.as_mut().filter(|_| sample.natural_edge_m < f32::MAX) {
            let mut was = natural_water.at(index);
            was.edge_m += (DISTANCE_PER_RISE * (sample.height_m - natural_m.max(was.level_m))).max(0.0);
            natural_water.set(index, was);
        }
    }
    if changes.iter().any(|change| matches!(change.change, Change::FloodedBasin(_))) {
        drown_in_sea(surface, &is_in_basin);
    }
    surface.is_inland = is_in_basin;
    if may_be_inland {
        keep_sea_out(surface, natural_m, &standing);
    }
    if rect.level <= COARSEST_BANK_LEVEL {
        seal(surface, &beside_new_water);
    }
}

/// Whether ground has been lowered, and to where the sea would show on it.
fn is_dug_to_sea_level((height_m, natural_m): (&f32, &f32)) -> bool {
    *height_m < natural_m.min(DRY_BASIN_M)
}

/// Removes the rivers and lakes below sea level, outside the basins that are still dry.
fn drown_in_sea(surface: &mut Surface, is_in_basin: &[bool]) {
    let Some(water) = &mut surface.water else { return };
    for index in (0..surface.patch.rect.area()).filter(|index| is_in_basin.get(*index) != Some(&true)) {
        if water.at(index).level_m < 0.0 {
            water.set(index, DistanceSample::FAR);
        }
    }
}

/// Raises those of some samples that are dry, and lower than all the water next to them. That happens where a bank, a
/// rim and a spillway meet, each of which is shaped without regard to the others.
fn seal(surface: &mut Surface, samples: &[usize]) {
    let rect = surface.patch.rect;
    let is_inner = |index: usize| {
        (1..rect.width - 1).contains(&(index % rect.width)) && (1..rect.depth - 1).contains(&(index / rect.width))
    };
    let dry = samples.iter().copied().filter(|index| is_inner(*index) && surface.water_m(*index).is_none());
    let water_m = |index: usize| {
        let around = [index - 1, index + 1, index - rect.width, index + rect.width];
        Some((index, around.into_iter().filter_map(|other| surface.water_m(other)).reduce(f32::min)?))
    };
    for (index, water_m) in dry.filter_map(water_m).collect::<Vec<_>>() {
        surface.patch.heights[index] = surface.patch.heights[index].max(water_m);
    }
}

/// One sample while it is being fitted.
struct Sample<'a> {
    height_m: f32,
    natural_m: f32,
    /// The distance to the edge of the water before it was changed.
    natural_edge_m: f32,
    /// The rivers and natural lakes that still have water, and the new courses.
    near: DistanceSample,
    road: DistanceSample,
    standing: &'a StandingWater,
    /// Whether the sea stays away even if the sample is below sea level.
    is_dry_land: bool,
}

impl Sample<'_> {
    fn is_wet(&self) -> bool {
        self.near.edge_m < 0.0 && self.height_m < self.near.level_m
    }

    /// Whether the running water here has to be held by banks, because no lake or sea of its level lies beside it.
    fn needs_banks(&self) -> bool {
        let is_in_lake =
            self.standing.level_m >= (self.near.level_m - OPEN_BANK_M).max(self.height_m).min(self.near.level_m);
        !is_in_lake && (self.is_dry_land || self.near.level_m > SEA_M)
    }

    /// Restores a bank that was dug where no water is solved to leave, and closes the end of a bed that has dried.
    fn restore_bank(&mut self, cell_m: f32, reach_m: f32) {
        if self.near.edge_m < 0.0 || !self.needs_banks() {
            return;
        }
        let crest_m = CREST_M.max(CREST_CELLS * cell_m);
        let fall_m = max_offset_m(self.near.edge_m - crest_m, BANK_BACK_SLOPE, reach_m - crest_m);
        let was_bed = self.natural_edge_m < self.near.edge_m - EPSILON_M;
        // A dug bank is raised no more than it must be, so that the strokes keep their ground wherever they can.
        let min_m = if was_bed {
            bank_m(self.near) - fall_m
        } else {
            (self.near.level_m + EPSILON_M - fall_m).min(self.natural_m)
        };
        self.height_m = self.height_m.max(min_m);
    }

    fn cut_course(&mut self, course_edge_m: f32, reach_m: f32, level: u8) {
        let has_banks = level <= COARSEST_BANK_LEVEL;
        let is_in_bed = course_edge_m < 0.0;
        if !(is_in_bed || has_banks) {
            return;
        }
        let cut_m = cut_sample(self.near, self.height_m, f32::from(has_banks && self.needs_banks()), 1.0);
        self.height_m = lerp(self.height_m, cut_m, smoothstep(reach_m, 0.5 * reach_m, course_edge_m));
        // Where the road crossed water before, it has a bridge.
        if is_in_bed && self.natural_edge_m >= 0.0 {
            let ford_m = self.height_m.max(self.near.level_m - FORD_M);
            self.height_m = lerp(self.height_m, ford_m, ON_FORD_M.at(self.road.edge_m));
        }
    }

    /// Makes ground that was raised out of a river, or beside it, count as farther from the water.
    fn bury_river(&mut self) {
        let over_water_m = self.height_m - self.natural_m.max(bank_m(self.near));
        if over_water_m > 0.0 {
            self.near.edge_m = self.near.edge_m.max(0.0) + DISTANCE_PER_RISE * over_water_m;
            self.near.trace *= 1.0 - BURIED_M.at(over_water_m);
        }
    }

    fn raise_rims(&mut self, is_in_course: bool) {
        let StandingWater { level_m, rim_m, rim_level_m, sea_rim_m, .. } = *self.standing;
        let is_under_higher_lake = level_m > rim_level_m;
        // A lake needs no lip against a natural river that is about level with it.
        let spills_below_m = rim_level_m + if is_in_course { EPSILON_M } else { -SPILLWAY_M };
        if !self.is_wet() {
            self.height_m = self.height_m.max(sea_rim_m.min(self.natural_m));
            self.height_m = if is_under_higher_lake { self.height_m } else { self.height_m.max(rim_m) };
        } else if self.near.level_m < spills_below_m && !is_under_higher_lake {
            let sheet_m = rim_m.min(rim_level_m);
            self.height_m = self.height_m.max(sheet_m - SPILLWAY_M);
            self.near.level_m = self.near.level_m.max(sheet_m);
        }
    }

    fn fill_lake(&mut self) {
        let StandingWater { level_m, outline_m, nearest_level_m, .. } = *self.standing;
        let causeway_m = level_m + WaterChanges::CAUSEWAY_M;
        if self.road.edge_m < f32::MAX && self.road.level_m < causeway_m {
            let fall_m = max_offset_m(self.road.edge_m - SHOULDER_M, CAUSEWAY_SLOPE, CAUSEWAY_SIDE_M);
            self.height_m = self.height_m.max(causeway_m - fall_m);
        }
        if self.is_wet() && self.near.level_m > level_m + EPSILON_M {
            return;
        }
        if self.height_m < level_m {
            let is_current = self.near.edge_m < f32::MAX;
            let current = if is_current { CURRENT_M.at((level_m - self.near.level_m).abs()) } else { 0.0 };
            // A natural river keeps its look where it runs through a backwater.
            let trace = if self.natural_edge_m < 0.0 { self.near.trace * current } else { 0.0 };
            let edge_m = (DISTANCE_PER_RISE * (self.height_m - level_m)).min(self.near.edge_m).min(-EPSILON_M);
            self.near = DistanceSample { edge_m, level_m, flow: self.near.flow * current, trace, ..self.near };
            return;
        }
        let level_m = if outline_m < 0.0 { level_m } else { nearest_level_m };
        let edge_m = (DISTANCE_PER_RISE * (self.height_m - level_m)).max(outline_m);
        let is_drowned = outline_m < 0.0 && self.near.level_m < level_m;
        if outline_m < SHORE_M && self.height_m >= level_m && (edge_m < self.near.edge_m || is_drowned) {
            self.near = DistanceSample { edge_m, level_m, flow: Vec2::ZERO, trace: 0.0, ..self.near };
        }
    }
}

/// Marks the dug land that the sea has not flooded as inland, and leaves a wall between that land and the sea.
fn keep_sea_out(surface: &mut Surface, natural_m: &[f32], standing: &[StandingWater]) {
    let rect = surface.patch.rect;
    surface.is_inland.resize(rect.area(), false);
    let is_sea = |index: usize| natural_m[index] < 0.0 && surface.water_m(index) == Some(0.0);
    let is_sea: Vec<bool> = (0..rect.area()).map(is_sea).collect();
    let is_dug: Vec<bool> = surface.patch.heights.iter().zip(natural_m).map(is_dug_to_sea_level).collect();
    for (index, natural_m) in natural_m.iter().copied().enumerate() {
        if standing.get(index).is_some_and(|standing| standing.is_in_inlet) {
            surface.is_inland[index] = false;
        } else if natural_m >= 0.0 {
            let around = |at: usize, count: usize| at.saturating_sub(1)..(at + 2).min(count);
            let row = |row: usize| around(index % rect.width, rect.width).map(move |column| row * rect.width + column);
            let is_next_to =
                |mask: &[bool]| around(index / rect.width, rect.depth).flat_map(row).any(|other| mask[other]);
            if !is_next_to(&is_dug) {
                continue;
            }
            let is_on_coast = is_next_to(&is_sea);
            surface.is_inland[index] |= !is_on_coast;
            if is_on_coast && surface.fresh_water(index).is_none_or(|near| near.edge_m >= 0.0) {
                surface.patch.heights[index] = surface.patch.heights[index].max(natural_m.min(SEA_WALL_M));
            }
        }
    }
}
