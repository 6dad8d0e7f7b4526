//! Gives a town a mill on its stream, or else a quay on its river, lake or sea, and a lane that leads there.

use super::lots::Lots;
use crate::model::Model;
use crate::polylines::{Kind, Point};
use crate::sites::houses::is_street;
use crate::sites::roads;
use glam::Vec2;
use thalweg_kernels::math::bearing;

/// The water is looked for along this many rays from the centre, in steps of `STEP_M` up to `REACH_M`.
const RAYS: u32 = 24;
const STEP_M: f32 = 10.0;
const REACH_M: f32 = 420.0;
/// A river with a larger half width than this gets a quay.
const MAX_MILL_HALF_WIDTH_M: f32 = 12.0;
/// How far a mill's floor and a quay's deck are above the water.
const FREEBOARD_M: f32 = 1.1;
/// The gap between the water and the wall that carries the mill's wheel.
const RACE_M: f32 = 0.3;
const QUAY_SPANS: u32 = 4;
/// A quay in the sea is longer, because erosion moves the shore after the quay has been placed.
const SEA_QUAY_SPANS: u32 = 6;
const ROAD_CLEARANCE_M: f32 = 16.0;
const LANE_HALF_WIDTH_M: f32 = 1.3;

/// A point on the edge of the water.
struct Bank {
    at: Vec2,
    level_m: f32,
    /// The unit vector from the land to the water.
    outward: Vec2,
    has_mill: bool,
}

pub(super) fn add(lots: &mut Lots) {
    let banks = (0..RAYS).filter_map(|ray| first_bank(lots, bearing(360.0 * ray as f32 / RAYS as f32)));
    let cost_m = |bank: &Bank| {
        let bluff_m = (lots.height_m(bank.at - bank.outward * STEP_M) - bank.level_m - FREEBOARD_M).abs();
        let is_by_road = lots.builder.features.polylines.nearest(bank.at, ROAD_CLEARANCE_M, is_street).is_some();
        bank.at.distance(lots.centre.at) + 30.0 * bluff_m + REACH_M * f32::from(is_by_road)
    };
    let Some(bank) = banks.min_by_key(|bank| cost_m(bank) as u32) else { return };
    let floor_m = bank.level_m + FREEBOARD_M;
    let landing = if bank.has_mill {
        let half_width_m = Model::Mill.footprint_m()[1];
        let at = bank.at - bank.outward * (half_width_m + RACE_M);
        lots.add_house(Model::Mill, at, bank.outward.perp(), floor_m);
        at - bank.outward * (half_width_m + 2.5)
    } else {
        let span_m = 2.0 * Model::Quay.footprint_m()[0];
        for span in 0..if bank.level_m == 0.0 { SEA_QUAY_SPANS } else { QUAY_SPANS } {
            lots.add_fixture(Model::Quay, bank.at + bank.outward * span_m * (span as f32 - 0.5), bank.outward, floor_m);
        }
        // The bank is cut down to the deck.
        let cutting = [span_m, 1.0]
            .map(|inland_m| Point::new(bank.at - bank.outward * inland_m, floor_m - 0.15, 2.4, roads::VERGE_M));
        lots.builder.features.polylines.add(Kind::Plot, 0, &cutting);
        bank.at - bank.outward * span_m
    };
    add_lane(lots, Point::new(landing, floor_m, LANE_HALF_WIDTH_M, roads::VERGE_M));
}

fn first_bank(lots: &Lots, direction: Vec2) -> Option<Bank> {
    let polylines = &lots.builder.features.polylines;
    (1..(REACH_M / STEP_M) as u32).find_map(|step| {
        let at = lots.centre.at + direction * STEP_M * step as f32;
        let Some((water, _)) = polylines.nearest(at, 1.5 * STEP_M, Kind::is_water) else {
            return (lots.height_m(at) < 0.0).then_some(Bank { at, level_m: 0.0, outward: direction, has_mill: false });
        };
        let outward = (water.at - at).normalize_or(direction);
        let has_mill = water.half_width_m > 0.0 && water.half_width_m < MAX_MILL_HALF_WIDTH_M;
        Some(Bank { at: water.at - outward * water.half_width_m, level_m: water.level_m, outward, has_mill })
    })
}

/// Joins `landing` to the nearest street, if a straight lane would be no steeper than a road.
fn add_lane(lots: &mut Lots, landing: Point) {
    let Some((street, _)) = lots.builder.features.polylines.nearest(landing.at, REACH_M, is_street) else { return };
    let length_m = street.at.distance(landing.at);
    let steps = (length_m / STEP_M).ceil();
    let end = Point { at: street.at, level_m: street.level_m, ..landing };
    let lane: Vec<Point> = (0..=steps as u32).map(|step| landing.mix(end, step as f32 / steps.max(1.0))).collect();
    let polylines = &mut lots.builder.features.polylines;
    let is_dry = lane.iter().skip(1).all(|point| polylines.nearest(point.at, 0.5 * STEP_M, Kind::is_water).is_none());
    if steps > 0.0 && is_dry && (street.level_m - landing.level_m).abs() < lots.builder.grade * length_m {
        polylines.add(Kind::Lane, 0, &lane);
    }
}
