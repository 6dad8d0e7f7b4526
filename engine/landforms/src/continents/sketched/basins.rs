//! Digs the beds of lakes, which steady erosion cannot make.

use super::channels::Channels;
use super::fields::{Fields, NONE};
use super::frame::Frame;
use crate::nodes::Nodes;
use crate::waters::drainage::Drainage;
use crate::waters::lakes::{self, MIN_FLOOR_M};
use glam::Vec2;

/// A drawn lake has this depth at its shore, and its bed falls from there at this slope to `MAX_DEPTH_M`.
const SHORE_DEPTH_M: f32 = 3.0;
const BED_SLOPE: f32 = 0.07;
const MAX_DEPTH_M: f32 = 80.0;
const MIN_RIM_M: f32 = 0.5;

/// A generated lake keeps this far from everything that is drawn, which is farther than its basin reaches.
const CLEARANCE_M: f32 = 4200.0;
/// Each costs time for every river point, so a large sketch gets fewer lakes than `continents.lakes` asks for.
const MAX_GENERATED_LAKES: f32 = 200.0;

pub(super) fn dig_drawn_lakes(fields: &Fields, channels: &Channels, nodes: &mut Nodes) {
    let levels_m = nodes.heights.clone();
    let is_bed = |node: &usize| channels.lakes[*node] != NONE && !channels.outlets.contains(node);
    for node in (0..levels_m.len()).filter(is_bed) {
        let level_m = levels_m[node];
        let inset_m = fields.canvas.sample(&fields.lake_inset_m, nodes.position(node));
        nodes.heights[node] = (level_m - (SHORE_DEPTH_M + BED_SLOPE * inset_m).min(MAX_DEPTH_M)).max(MIN_FLOOR_M);
        let is_outflow = |other: usize| nodes.neighbours(other).any(|(next, _)| channels.outlets.contains(&next));
        let shore = nodes.neighbours(node).map(|(other, _)| other).filter(|other| channels.lakes[*other] == NONE);
        for bank in shore.filter(|other| channels.rivers[*other] == 0 && !is_outflow(*other)).collect::<Vec<_>>() {
            nodes.heights[bank] = nodes.heights[bank].max(level_m + MIN_RIM_M);
        }
    }
}

/// Digs about `per_1000_km2` lakes, far from the drawn shapes. The world is divided into squares, and each gets a lake
/// at the suitable sill that is nearest to a random point in it.
pub(super) fn dig_other_lakes(
    per_1000_km2: f32,
    frame: &Frame,
    fields: &Fields,
    nodes: &mut Nodes,
    drainage: &Drainage,
) {
    if per_1000_km2 == 0.0 {
        return;
    }
    let mut square_m = 1000.0 * (1000.0 / per_1000_km2).sqrt();
    while frame.extent_m.element_product() > MAX_GENERATED_LAKES * square_m * square_m {
        square_m *= 2.0;
    }
    let is_clear = |at: Vec2| {
        let cell = fields.canvas.cell_at(at);
        fields.anchors_m[cell].min(-fields.lake_inset_m[cell]) > CLEARANCE_M && fields.base_m[cell] == 0.0
    };
    let candidate = |sill: usize| {
        let in_squares = (frame.origin + nodes.position(sill).as_dvec2()) / f64::from(square_m);
        let square = in_squares.floor().as_i64vec2();
        let rng = frame.rng.named("lakes").at(square.x, square.y);
        let distance = (in_squares - in_squares.floor()).as_vec2().distance(Vec2::new(rng.unit(0), rng.unit(1)));
        (square.to_array(), distance.to_bits(), sill, rng)
    };
    let sills = lakes::sills(nodes, drainage).into_iter().filter(|sill| is_clear(nodes.position(*sill)));
    let mut candidates: Vec<_> = sills.map(candidate).collect();
    candidates.sort_by_key(|(square, distance, ..)| (*square, *distance));
    candidates.dedup_by_key(|(square, ..)| *square);
    for (_, _, sill, mut rng) in candidates {
        lakes::dig_basin(sill, &mut rng, nodes, drainage);
    }
}
