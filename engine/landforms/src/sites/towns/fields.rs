//! Divides the land around a town into fields that share their edges, like the bricks of a wall, and hedges them.

use super::lots::{Lot, Lots, pieces_along};
use crate::model::Model;
use glam::Vec2;
use hashbrown::HashSet;
use std::ops::Range;

/// Fields reach this far from the centre, in radii of the town. Each field draws its own limit, which frays the edge.
const REACH: Range<f32> = 1.7..2.4;
const MAX_REACH_M: f32 = 340.0;
const ROW_DEPTH_M: Range<f32> = 44.0..70.0;
const WIDTH_M: Range<f32> = 40.0..90.0;
/// A field that does not fit is halved, as long as its longer side is more than this.
const MIN_SPLIT_M: f32 = 38.0;
const MAX_SLOPE: f32 = 0.18;
/// The strip of grass between a crop and its hedge.
const HEADLAND_M: f32 = 1.6;
/// A gate is a gap in the hedges within this distance of the middle of a field's end.
const GATE_M: f32 = 4.0;
/// Of the pieces of hedge that run the same way within one cell of this size, only the first is kept.
const MERGE_M: f32 = 4.0;

/// `axis` is the direction of the rows.
pub(super) fn add(lots: &mut Lots, radius_m: f32, axis: Vec2) {
    let centre = lots.centre.at;
    let extent_m = (REACH.end * radius_m).min(MAX_REACH_M);
    let mut fields = Vec::new();
    let mut across_m = -extent_m;
    while across_m < extent_m {
        let depth_m = lots.builder.rng.within(ROW_DEPTH_M);
        let mut along_m = -extent_m - lots.builder.rng.within(0.0..WIDTH_M.start);
        while along_m < extent_m {
            let half_m = 0.5 * Vec2::new(lots.builder.rng.within(WIDTH_M), depth_m);
            let offset = Vec2::new(along_m, across_m) + half_m;
            if offset.length() < extent_m * lots.builder.rng.within(REACH) / REACH.end {
                fit(lots, Lot { at: centre + axis.rotate(offset), axis, half_m }, &mut fields);
            }
            along_m += 2.0 * half_m.x;
        }
        across_m += depth_m;
    }
    for field in &mut fields {
        // A field starts at the end that is nearer to the town.
        field.axis *= field.axis.dot(field.at - centre).signum();
        lots.add_crop(Lot { half_m: field.half_m - HEADLAND_M, ..*field });
    }
    add_hedges(lots, &fields, axis);
}

fn fit(lots: &Lots, lot: Lot, fields: &mut Vec<Lot>) {
    let is_gentle = || {
        let middle_m = lots.height_m(lot.at);
        lot.corners()
            .into_iter()
            .all(|corner| (lots.height_m(corner) - middle_m).abs() < MAX_SLOPE * lot.half_m.length())
    };
    if lots.is_vacant(lot) && is_gentle() {
        fields.push(lot);
    } else if 2.0 * lot.half_m.max_element() > MIN_SPLIT_M {
        let split = if lot.half_m.x > lot.half_m.y { Vec2::X } else { Vec2::Y };
        for side in [-0.5, 0.5] {
            let half = Lot { at: lot.point((split * side).into()), half_m: lot.half_m * (1.0 - 0.5 * split), ..lot };
            fit(lots, half, fields);
        }
    }
}

fn add_hedges(lots: &mut Lots, fields: &[Lot], axis: Vec2) {
    let gates: Vec<Vec2> = fields.iter().flat_map(|field| [-1.0, 1.0].map(|end| field.point([end, 0.0]))).collect();
    let mut planted = HashSet::new();
    for field in fields {
        let corners = field.corners();
        for side in 0..4 {
            let ends = [corners[side], corners[(side + 1) % 4]];
            for at in pieces_along(ends, Model::Hedge) {
                let offset = at - lots.centre.at;
                let cell = (Vec2::new(offset.dot(axis), offset.perp_dot(axis)) / MERGE_M).floor().as_ivec2();
                if gates.iter().all(|gate| gate.distance(at) > GATE_M) && planted.insert((cell, side % 2)) {
                    lots.add_fixture(Model::Hedge, at, (ends[1] - ends[0]).normalize(), lots.centre.level_m);
                }
            }
        }
    }
}
