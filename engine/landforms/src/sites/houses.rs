//! Lays out the lanes, houses and fields of one settlement.
//!
//! The sizes were chosen by eye, as seen from among the houses.

use super::roads;
use crate::features::{Building, Features, PlaceKind};
use crate::model::Model;
use crate::polylines::{Kind, Point, Segment};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::bearing;
use thalweg_kernels::rng::Rng;

struct SettlementSize {
    radius_m: f32,
    lanes: u32,
    /// The special buildings. The last of the list is built first, and so stands nearest to the centre.
    landmarks: &'static [Model],
}

const VILLAGE: SettlementSize = SettlementSize { radius_m: 95.0, lanes: 4, landmarks: &[Model::Well] };
const TOWN: SettlementSize = SettlementSize { radius_m: 190.0, lanes: 7, landmarks: &[Model::Well, Model::Tower] };
/// A player within this distance outside the houses has reached the settlement.
pub(super) const OUTSKIRTS_M: f32 = 40.0;
/// Lanes, houses and fields keep this much farther from water than from other features.
const EXTRA_WATER_CLEARANCE_M: f32 = 10.0;

/// The jitter of a lane's heading, as a fraction of the angle between evenly spaced lanes.
const LANE_JITTER: Range<f32> = -0.2..0.2;
/// The length of a lane, as a multiple of the settlement's radius.
const LANE_LENGTH: Range<f32> = 0.9..1.5;
const LANE_STEP_M: f32 = 10.0;
/// At each step a lane turns by a constant bend of its own plus a random angle. Both are drawn from this range.
const LANE_TURN_DEG: Range<f32> = -4.0..4.0;
const LANE_HALF_WIDTH_M: f32 = 1.5;
/// A lane keeps away from other streets by half of its distance from the centre, minus this slack, which lets streets
/// meet at the centre. The spacing is capped at [`MAX_LANE_SPACING_M`].
const LANE_SLACK_M: f32 = 2.0;
const MAX_LANE_SPACING_M: f32 = 20.0;
const MIN_LANE_POINTS: usize = 5;

/// The probability that a position beside a street stays empty at the settlement's edge. It falls to 0 at the centre.
const VACANCY_CHANCE: f32 = 0.75;
const FARMHOUSE_FRACTION: f32 = 0.35;
const SETBACK_M: Range<f32> = 10.5..13.0;
const HOUSE_GAP_M: f32 = 15.0;
/// The number of most recently added buildings that a new house is tested against. It is more than any one settlement
/// has.
const RECENT_BUILDINGS: usize = 400;
const HOUSE_CLEARANCE_M: f32 = 8.0;
/// How far the ground under a house may lie above or below the street.
pub(super) const MAX_EARTHWORK_M: f32 = 3.5;
/// A house's plot is a capsule: a short segment with round ends. It lies a step above the street, and is wide enough
/// for any house.
const PLOT_HALF_WIDTH_M: f32 = 4.6;
pub(super) const PLOT_STEP_M: f32 = 0.1;
const PLOT_END_M: f32 = 2.0;
const MIN_PLOT_HALF_LENGTH_M: f32 = 0.1;

/// The range of distances from the centre in which fields lie, as multiples of the settlement's radius.
const FIELD_RING: Range<f32> = 1.0..2.5;
const FIELD_HALF_WIDTH_M: Range<f32> = 11.0..18.0;
const FIELD_LENGTH_M: Range<f32> = 50.0..110.0;
const FIELD_SETBACK_M: f32 = 5.0;
const FIELD_GAP_M: f32 = 1.0;
const MAX_FIELD_SLOPE: f32 = 0.16;
pub(super) const CROPS: Range<f32> = 0.1..1.0;

pub(super) fn is_street(kind: Kind) -> bool {
    matches!(kind, Kind::Road | Kind::Lane)
}

pub(super) struct SettlementBuilder<'a> {
    pub height_at: &'a dyn Fn(Vec2) -> f32,
    pub features: &'a mut Features,
    pub grade: f32,
    pub rng: &'a mut Rng,
}

impl SettlementBuilder<'_> {
    /// Adds a settlement's lanes, and returns its radius.
    pub(super) fn add_lanes(&mut self, centre: Point, kind: PlaceKind) -> f32 {
        let SettlementSize { radius_m, lanes, .. } = if kind == PlaceKind::Town { TOWN } else { VILLAGE };
        let first_deg = self.rng.within(0.0..360.0);
        for index in 0..lanes {
            let heading_deg = first_deg + 360.0 * (index as f32 + self.rng.within(LANE_JITTER)) / lanes as f32;
            let length_m = radius_m * self.rng.within(LANE_LENGTH);
            self.lane(centre, heading_deg, length_m);
        }
        radius_m
    }

    /// Builds a settlement of scattered houses and strips of field around `centre`. Returns the radius within which a
    /// player has reached it.
    pub(super) fn build_scattered(&mut self, centre: Point, kind: PlaceKind) -> f32 {
        let radius_m = self.add_lanes(centre, kind);
        let landmarks = if kind == PlaceKind::Town { TOWN.landmarks } else { VILLAGE.landmarks };
        let mut landmarks = landmarks.to_vec();
        for (street, direction) in self.frontage(centre.at, FIELD_RING.end * radius_m) {
            let radii = street.at.distance(centre.at) / radius_m;
            for direction in [direction, -direction] {
                if radii < 1.0 && self.rng.within(0.0..1.0) > VACANCY_CHANCE * radii {
                    let is_farm = self.rng.within(0.0..1.0) < FARMHOUSE_FRACTION;
                    let home = if is_farm { Model::Farmhouse } else { Model::Cottage };
                    if self.house(landmarks.last().copied().unwrap_or(home), street, direction) {
                        landmarks.pop();
                    }
                } else if FIELD_RING.contains(&radii) {
                    self.field(street, direction);
                }
            }
        }
        radius_m + OUTSKIRTS_M
    }

    /// Returns points along the roads and lanes, each with the street's direction, sorted by distance from `centre`.
    pub(super) fn frontage(&self, centre: Vec2, radius_m: f32) -> Vec<(Point, Vec2)> {
        let sample_points = |Segment { from, to, .. }| {
            [0.25, 0.75].map(|fraction| (from.mix(to, fraction), (to.at - from.at).normalize_or(Vec2::X)))
        };
        let streets = self.features.polylines.around(centre, radius_m).filter(|segment| is_street(segment.kind));
        let mut frontage: Vec<(Point, Vec2)> = streets.flat_map(sample_points).collect();
        frontage.sort_by(|a, b| a.0.at.distance(centre).total_cmp(&b.0.at.distance(centre)));
        frontage.dedup();
        frontage
    }

    /// Whether `at` is dry land that is clear of water, and at least `gap_m` from every polyline for whose kind
    /// `blocks` is true.
    pub(super) fn is_free(&self, at: Vec2, gap_m: f32, blocks: impl Fn(Kind) -> bool) -> bool {
        let polylines = &self.features.polylines;
        (self.height_at)(at) > roads::MIN_HEIGHT_M
            && polylines.nearest(at, gap_m + EXTRA_WATER_CLEARANCE_M, Kind::is_water).is_none()
            && polylines.nearest(at, gap_m, blocks).is_none()
            && polylines.lake_at(at).is_none()
    }

    fn lane(&mut self, centre: Point, mut heading_deg: f32, length_m: f32) {
        let mut lane = vec![Point { half_width_m: LANE_HALF_WIDTH_M, ..centre }];
        let bend_deg = self.rng.within(LANE_TURN_DEG);
        while (lane.len() as f32) < length_m / LANE_STEP_M {
            heading_deg += bend_deg + self.rng.within(LANE_TURN_DEG);
            let at = lane[lane.len() - 1].at + bearing(heading_deg) * LANE_STEP_M;
            let min_spacing_m = (0.5 * at.distance(centre.at) - LANE_SLACK_M).min(MAX_LANE_SPACING_M);
            if !self.is_free(at, min_spacing_m, is_street) {
                break;
            }
            lane.push(Point { at, level_m: (self.height_at)(at), ..lane[0] });
        }
        lane.reverse();
        if lane.len() >= MIN_LANE_POINTS
            && roads::assign_levels(&self.features.polylines, &mut lane, self.grade).is_ok()
        {
            self.features.polylines.add(Kind::Lane, 0, &lane);
        }
    }

    /// Builds a house beside `street` with its door towards the street, if there is room. Returns whether it was built.
    fn house(&mut self, model: Model, street: Point, direction: Vec2) -> bool {
        let at = street.at - direction.perp() * self.rng.within(SETBACK_M);
        let mut neighbours = self.features.buildings.iter().rev().take(RECENT_BUILDINGS);
        if neighbours.any(|other| other.at.distance(at) < HOUSE_GAP_M)
            || !self.is_free(at, HOUSE_CLEARANCE_M, |_| true)
            || ((self.height_at)(at) - street.level_m).abs() > MAX_EARTHWORK_M
        {
            return false;
        }
        let level_m = street.level_m + PLOT_STEP_M;
        let plot = Point::new(at, level_m, PLOT_HALF_WIDTH_M, roads::VERGE_M);
        let half_length_m = (model.footprint_m()[0] - PLOT_END_M).max(MIN_PLOT_HALF_LENGTH_M);
        let ends = [-1.0, 1.0].map(|end| Point { at: at + direction * half_length_m * end, ..plot });
        self.features.polylines.add(Kind::Plot, 0, &ends);
        self.features.buildings.push(Building::new(model, plot, direction));
        true
    }

    /// Adds a field, if there is room: a strip that runs away from the street. The `level_m` of its points encodes the
    /// crop, and is not a height.
    fn field(&mut self, street: Point, direction: Vec2) {
        let half_width_m = self.rng.within(FIELD_HALF_WIDTH_M);
        let length_m = self.rng.within(FIELD_LENGTH_M);
        let at = |distance_m: f32| street.at - direction.perp() * (FIELD_SETBACK_M + distance_m);
        let is_gentle = ((self.height_at)(at(length_m)) - street.level_m).abs() < MAX_FIELD_SLOPE * length_m;
        let middles = [half_width_m, length_m / 2.0, length_m - 0.5 * half_width_m];
        if is_gentle && middles.iter().all(|middle| self.is_free(at(*middle), half_width_m + FIELD_GAP_M, |_| true)) {
            let crop = self.rng.within(CROPS);
            let ends = [0.0, length_m].map(|end| Point::new(at(end), crop, half_width_m, 0.0));
            self.features.polylines.add(Kind::Field, 0, &ends);
        }
    }
}
