//! Keeps track of the ground that a town has taken, and places its houses and their yards.

use crate::features::Building;
use crate::model::Model;
use crate::polylines::{Kind, Point};
use crate::sites::houses::{CROPS, MAX_EARTHWORK_M, PLOT_STEP_M, SettlementBuilder, is_street};
use crate::sites::roads;
use glam::Vec2;
use std::ops::Range;

/// The gap between a house's front and the edge of its street.
const FORECOURT_M: Range<f32> = 1.8..3.0;
const STREET_CLEARANCE_M: f32 = 1.0;
const WATER_CLEARANCE_M: f32 = 4.0;
/// The ground is levelled this far around a house, which also keeps the next house off.
const APRON_M: f32 = 0.9;
/// The probability that a position beside a street stays empty at the town's edge. It falls to 0 towards the centre.
const VACANCY_CHANCE: f32 = 0.93;
const TALL_CHANCE: [f32; 2] = [0.6, 0.15];
/// A yard is this many pieces of wall wide and deep.
const YARD_PIECES: [u32; 2] = [3, 3];
const GARDEN_INSET_M: f32 = 1.2;

/// A rectangle of ground at any angle.
#[derive(Clone, Copy)]
pub(super) struct Lot {
    pub at: Vec2,
    /// The unit vector along the rectangle's first axis.
    pub axis: Vec2,
    pub half_m: Vec2,
}

impl Lot {
    pub fn point(&self, fractions: [f32; 2]) -> Vec2 {
        self.at + self.axis.rotate(self.half_m * Vec2::from(fractions))
    }

    pub fn corners(&self) -> [Vec2; 4] {
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|corner| self.point(corner))
    }

    fn reach_m(&self, direction: Vec2) -> f32 {
        self.half_m.dot(Vec2::new(direction.dot(self.axis), direction.perp_dot(self.axis)).abs())
    }

    /// Tests the four separating axes.
    fn overlaps(&self, other: &Self) -> bool {
        let overlaps_along =
            |axis: Vec2| (other.at - self.at).dot(axis).abs() < self.reach_m(axis) + other.reach_m(axis) - 0.01;
        overlaps_along(self.axis)
            && overlaps_along(self.axis.perp())
            && overlaps_along(other.axis)
            && overlaps_along(other.axis.perp())
    }
}

pub(super) struct Lots<'a> {
    pub builder: SettlementBuilder<'a>,
    pub centre: Point,
    pub taken: Vec<Lot>,
    homes: Vec<Building>,
}

impl<'a> Lots<'a> {
    pub fn new(builder: SettlementBuilder<'a>, centre: Point) -> Self {
        Self { builder, centre, taken: Vec::new(), homes: Vec::new() }
    }

    pub fn height_m(&self, at: Vec2) -> f32 {
        (self.builder.height_at)(at)
    }

    /// Whether a lot is dry land that is clear of streets, water and every other lot.
    pub fn is_vacant(&self, lot: Lot) -> bool {
        let polylines = &self.builder.features.polylines;
        let mut lines = polylines.around(lot.at, lot.half_m.length() + WATER_CLEARANCE_M);
        let is_crossed = |line: crate::polylines::Segment| {
            let clearance_m = if line.kind.is_water() { WATER_CLEARANCE_M } else { STREET_CLEARANCE_M };
            let (direction, length_m) = (line.to.at - line.from.at).normalize_and_length();
            let half_m = Vec2::new(0.5 * length_m, line.from.half_width_m.max(line.to.half_width_m) + clearance_m);
            let strip = Lot { at: line.from.at.midpoint(line.to.at), axis: direction, half_m };
            (is_street(line.kind) || line.kind.is_water()) && strip.overlaps(&lot)
        };
        self.taken.iter().all(|other| !other.overlaps(&lot))
            && !lines.any(is_crossed)
            && polylines.lake_at(lot.at).is_none()
            && lot.corners().into_iter().all(|corner| self.height_m(corner) > roads::MIN_HEIGHT_M)
    }

    pub fn lot_of(model: Model, at: Vec2, axis: Vec2) -> Lot {
        Lot { at, axis, half_m: Vec2::from(model.footprint_m()) + APRON_M }
    }

    /// Builds a house whose door looks along `axis.perp()`, if there is room. Returns whether it was built.
    pub fn try_house(&mut self, model: Model, at: Vec2, axis: Vec2, level_m: f32) -> bool {
        let fits =
            self.is_vacant(Self::lot_of(model, at, axis)) && (self.height_m(at) - level_m).abs() < MAX_EARTHWORK_M;
        if fits {
            self.add_house(model, at, axis, level_m);
        }
        fits
    }

    pub fn add_house(&mut self, model: Model, at: Vec2, axis: Vec2, level_m: f32) {
        let lot = Self::lot_of(model, at, axis);
        let plot = Point::new(at, level_m + PLOT_STEP_M, lot.half_m.y + APRON_M, roads::VERGE_M);
        let ends = [-1.0, 1.0].map(|end| Point { at: at + axis * (lot.half_m.x - 2.0 * APRON_M) * end, ..plot });
        let building = Building::new(model, plot, axis);
        self.builder.features.polylines.add(Kind::Plot, 0, &ends);
        self.builder.features.buildings.push(building);
        self.taken.push(lot);
        self.homes.extend(matches!(model, Model::Cottage | Model::Farmhouse).then_some(building));
    }

    /// Adds something that needs no plot. A fence takes its height from the ground, once that is known.
    pub fn add_fixture(&mut self, model: Model, at: Vec2, axis: Vec2, level_m: f32) {
        self.builder.features.buildings.push(Building::new(model, Point::new(at, level_m, 0.0, 0.0), axis));
    }

    /// Sows a lot, whose field starts at the low end of its first axis.
    pub fn add_crop(&mut self, lot: Lot) {
        let crop = self.builder.rng.within(CROPS);
        let ends = [-1.0, 1.0].map(|end| Point::new(lot.point([end, 0.0]), crop, lot.half_m.y, 0.0));
        self.builder.features.polylines.add(Kind::Field, 0, &ends);
    }

    /// Builds houses along both sides of the streets: wall to wall near the square, and ever more sparsely outwards.
    pub fn line_streets(&mut self, frontage: &[(Point, Vec2)], radius_m: f32) {
        for (street, direction) in frontage {
            let radii = street.at.distance(self.centre.at) / radius_m;
            for axis in [*direction, -*direction] {
                let rng = &mut *self.builder.rng;
                if radii < 1.0 && rng.within(0.0..1.0) > VACANCY_CHANCE * (1.6 * radii).min(1.0) {
                    let is_tall = rng.within(0.0..1.0) < TALL_CHANCE[usize::from(radii > 0.4)];
                    let model = if is_tall { Model::Farmhouse } else { Model::Cottage };
                    let setback_m = street.half_width_m + rng.within(FORECOURT_M) + APRON_M + model.footprint_m()[1];
                    self.try_house(model, street.at - axis.perp() * setback_m, axis, street.level_m);
                }
            }
        }
    }

    /// Walls in a garden behind each house that has room for one.
    pub fn add_yards(&mut self) {
        let piece_m = 2.0 * Model::Wall.footprint_m()[0];
        let half_m = Vec2::from(YARD_PIECES.map(|pieces| 0.5 * piece_m * pieces as f32));
        for home in std::mem::take(&mut self.homes) {
            let axis = home.direction;
            let behind_m = home.model().footprint_m()[1] + APRON_M + half_m.y;
            let yard = Lot { at: home.at - axis.perp() * behind_m, axis, half_m };
            if !self.is_vacant(yard) {
                continue;
            }
            self.taken.push(yard);
            self.add_crop(Lot { half_m: half_m - GARDEN_INSET_M, ..yard });
            let [back_left, back_right, front_right, front_left] = yard.corners();
            for [from, to] in [[front_left, back_left], [back_left, back_right], [back_right, front_right]] {
                for at in pieces_along([from, to], Model::Wall) {
                    self.add_fixture(Model::Wall, at, (to - from).normalize(), home.floor_m);
                }
            }
        }
    }
}

/// The centres of the pieces of fence that fill a line.
pub(super) fn pieces_along([from, to]: [Vec2; 2], model: Model) -> impl Iterator<Item = Vec2> {
    let count = (from.distance(to) / (2.0 * model.footprint_m()[0]) - 0.01).ceil();
    (0..count as u32).map(move |piece| from + (to - from) * ((piece as f32 + 0.5) / count))
}
