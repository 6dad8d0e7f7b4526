//! Lays out one settlement: its lanes, houses and fields. The sizes were chosen by eye, from among the houses.

use super::roads;
use crate::features::{Building, Features, PlaceKind};
use crate::model::Model;
use crate::polylines::{Kind, Point, Segment};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::bearing;
use thalweg_kernels::rng::Rng;

struct Size {
    radius_m: f32,
    lanes: u32,
    /// The last is built first, nearest to the centre.
    landmarks: &'static [Model],
}

const VILLAGE: Size = Size { radius_m: 95.0, lanes: 4, landmarks: &[Model::Well] };
const TOWN: Size = Size { radius_m: 190.0, lanes: 7, landmarks: &[Model::Well, Model::Tower] };
/// A traveller has arrived this far outside the houses.
const OUTSKIRTS_M: f32 = 40.0;
/// Everything keeps this much farther from water than from anything else.
const WATERSIDE_M: f32 = 10.0;

/// How far a lane strays from its even share of the circle, in such shares.
const LANE_JITTER: Range<f32> = -0.2..0.2;
/// In radii.
const LANE_LENGTH: Range<f32> = 0.9..1.5;
const LANE_STEP_M: f32 = 10.0;
/// At each step a lane turns by a bend of its own and a wobble, both from this range.
const LANE_TURN_DEG: Range<f32> = -4.0..4.0;
const LANE_HALF_WIDTH_M: f32 = 1.5;
/// Lanes keep half their distance from the centre apart, less the slack with which they meet there, up to the most.
const LANE_SLACK_M: f32 = 2.0;
const LANES_APART_M: f32 = 20.0;
const FEWEST_LANE_POINTS: usize = 5;

/// The chance that a place by the street stays empty, at the rim. At the centre none does.
const THINNING: f32 = 0.75;
const FARMHOUSE_SHARE: f32 = 0.35;
const SETBACK_M: Range<f32> = 10.5..13.0;
const HOUSE_GAP_M: f32 = 15.0;
/// More than any one settlement has.
const NEIGHBOURS: usize = 400;
const HOUSE_CLEARANCE_M: f32 = 8.0;
/// How far the ground may lie above or below the street.
const MOST_EARTHWORK_M: f32 = 3.5;
/// A plot is a short line with round ends, a step above the street, and wide enough for any house.
const PLOT_HALF_WIDTH_M: f32 = 4.6;
const PLOT_STEP_M: f32 = 0.1;
const PLOT_END_M: f32 = 2.0;
const SHORTEST_PLOT_M: f32 = 0.1;

/// In radii from the centre.
const FIELDS: Range<f32> = 1.0..2.5;
const FIELD_HALF_WIDTH_M: Range<f32> = 11.0..18.0;
const FIELD_LENGTH_M: Range<f32> = 50.0..110.0;
const FIELD_SETBACK_M: f32 = 5.0;
const FIELD_GAP_M: f32 = 1.0;
const STEEPEST_FIELD: f32 = 0.16;
const CROPS: Range<f32> = 0.1..1.0;

fn is_way(kind: Kind) -> bool {
    matches!(kind, Kind::Road | Kind::Lane)
}

pub(super) struct Builder<'a> {
    pub height_at: &'a dyn Fn(Vec2) -> f32,
    pub features: &'a mut Features,
    pub grade: f32,
    pub rng: &'a mut Rng,
}

impl Builder<'_> {
    /// Builds around `centre`, and returns how near counts as being there.
    pub fn settle(&mut self, centre: Point, kind: PlaceKind) -> f32 {
        let Size { radius_m, lanes, landmarks } = if kind == PlaceKind::Town { TOWN } else { VILLAGE };
        let first_deg = self.rng.within(0.0..360.0);
        for index in 0..lanes {
            let heading_deg = first_deg + 360.0 * (index as f32 + self.rng.within(LANE_JITTER)) / lanes as f32;
            let length_m = radius_m * self.rng.within(LANE_LENGTH);
            self.lane(centre, heading_deg, length_m);
        }
        let mut landmarks = landmarks.to_vec();
        for (street, way) in self.frontage(centre.at, FIELDS.end * radius_m) {
            let out = street.at.distance(centre.at) / radius_m;
            for way in [way, -way] {
                if out < 1.0 && self.rng.within(0.0..1.0) > THINNING * out {
                    let is_farm = self.rng.within(0.0..1.0) < FARMHOUSE_SHARE;
                    let home = if is_farm { Model::Farmhouse } else { Model::Cottage };
                    if self.house(landmarks.last().copied().unwrap_or(home), street, way) {
                        landmarks.pop();
                    }
                } else if FIELDS.contains(&out) {
                    self.field(street, way);
                }
            }
        }
        radius_m + OUTSKIRTS_M
    }

    /// Places along the roads and lanes, each with the way that it runs, from the centre outward.
    fn frontage(&self, centre: Vec2, reach_m: f32) -> Vec<(Point, Vec2)> {
        let places = |Segment { from, to, .. }| {
            [0.25, 0.75].map(|share| (from.mix(to, share), (to.at - from.at).normalize_or(Vec2::X)))
        };
        let ways = self.features.polylines.around(centre, reach_m).filter(|segment| is_way(segment.kind));
        let mut frontage: Vec<(Point, Vec2)> = ways.flat_map(places).collect();
        frontage.sort_by(|a, b| a.0.at.distance(centre).total_cmp(&b.0.at.distance(centre)));
        frontage.dedup();
        frontage
    }

    /// Dry land with no water, and no line that `blocks`, within `gap_m`.
    fn is_free(&self, at: Vec2, gap_m: f32, blocks: impl Fn(Kind) -> bool) -> bool {
        let polylines = &self.features.polylines;
        (self.height_at)(at) > roads::LOWEST_M
            && polylines.nearest(at, gap_m + WATERSIDE_M, Kind::is_water).is_none()
            && polylines.nearest(at, gap_m, blocks).is_none()
            && polylines.lake_at(at).is_none()
    }

    fn lane(&mut self, centre: Point, mut heading_deg: f32, length_m: f32) {
        let mut lane = vec![Point { half_width_m: LANE_HALF_WIDTH_M, ..centre }];
        let bend_deg = self.rng.within(LANE_TURN_DEG);
        while (lane.len() as f32) < length_m / LANE_STEP_M {
            heading_deg += bend_deg + self.rng.within(LANE_TURN_DEG);
            let at = lane[lane.len() - 1].at + bearing(heading_deg) * LANE_STEP_M;
            let apart_m = (0.5 * at.distance(centre.at) - LANE_SLACK_M).min(LANES_APART_M);
            if !self.is_free(at, apart_m, is_way) {
                break;
            }
            lane.push(Point { at, level_m: (self.height_at)(at), ..lane[0] });
        }
        lane.reverse();
        if lane.len() >= FEWEST_LANE_POINTS && roads::level(&self.features.polylines, &mut lane, self.grade).is_ok() {
            self.features.polylines.add(Kind::Lane, 0, &lane);
        }
    }

    /// Builds beside `street` if there is room, with the door towards it.
    fn house(&mut self, model: Model, street: Point, way: Vec2) -> bool {
        let at = street.at - way.perp() * self.rng.within(SETBACK_M);
        let mut neighbours = self.features.buildings.iter().rev().take(NEIGHBOURS);
        if neighbours.any(|other| other.at.distance(at) < HOUSE_GAP_M)
            || !self.is_free(at, HOUSE_CLEARANCE_M, |_| true)
            || ((self.height_at)(at) - street.level_m).abs() > MOST_EARTHWORK_M
        {
            return false;
        }
        let level_m = street.level_m + PLOT_STEP_M;
        let plot = Point { at, level_m, half_width_m: PLOT_HALF_WIDTH_M, plain_m: roads::VERGE_M };
        let half_length_m = (model.footprint_m()[0] - PLOT_END_M).max(SHORTEST_PLOT_M);
        let ends = [-1.0, 1.0].map(|end| Point { at: at + way * half_length_m * end, ..plot });
        self.features.polylines.add(Kind::Plot, 0, &ends);
        self.features.buildings.push(Building::new(model, plot, way));
        true
    }

    /// A strip that runs away from the street. Its `level_m` says which crop it bears.
    fn field(&mut self, street: Point, way: Vec2) {
        let half_width_m = self.rng.within(FIELD_HALF_WIDTH_M);
        let length_m = self.rng.within(FIELD_LENGTH_M);
        let at = |distance_m: f32| street.at - way.perp() * (FIELD_SETBACK_M + distance_m);
        let is_gentle = ((self.height_at)(at(length_m)) - street.level_m).abs() < STEEPEST_FIELD * length_m;
        let middles = [half_width_m, length_m / 2.0, length_m - 0.5 * half_width_m];
        if is_gentle && middles.iter().all(|middle| self.is_free(at(*middle), half_width_m + FIELD_GAP_M, |_| true)) {
            let crop = self.rng.within(CROPS);
            let ends = [0.0, length_m].map(|end| Point { at: at(end), level_m: crop, half_width_m, plain_m: 0.0 });
            self.features.polylines.add(Kind::Field, 0, &ends);
        }
    }
}
