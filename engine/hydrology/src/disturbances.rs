//! Finds where strokes have raised ground out of a river, and where they have dug through a bank or a shore.

use crate::natural::{Natural, Segment};
use crate::network::{Body, SegmentId};
use crate::reach::{moves_ground, reaches, tiles_under};
use crate::tile::BAY_M;
use crate::waters::Waters;
use glam::IVec2;
use hashbrown::HashSet;
use thalweg_edits::{Stroke, strokes_in};
use thalweg_error::Result;
use thalweg_landforms::polylines::Kind;
use thalweg_stages::water_changes::cells::{
    CELL_M, NEIGHBOURS, grown, nearest_cell, position, span, tile_of, tile_rect,
};

/// The cells that are examined lie within this distance of a river's or a lake's nominal edge.
const BANK_M: f64 = BAY_M + 1.5 * CELL_M;
/// A bank is breached where it has been dug to this far below the water.
const BREACH_M: f32 = 0.05;

/// A cell of a bank that has been dug to below the water beside it.
#[derive(Clone, Copy)]
pub struct Breach {
    pub cell: IVec2,
    pub ground_m: f32,
    /// The water beside the cell, and its level.
    pub body: Body,
    pub level_m: f32,
}

pub struct Disturbances {
    pub obstructed: Vec<SegmentId>,
    pub breaches: Vec<Breach>,
}

fn touches(stroke: &Stroke, segment: &Segment) -> bool {
    let [from, to] = segment.ends();
    let radius_m = 0.5 * from.distance(to) + f64::from(segment.half_width_m()) + BANK_M;
    moves_ground(stroke) && reaches(stroke, from.midpoint(to), radius_m)
}

/// Returns the segments of rivers and shores that come near a tile.
fn watersides(natural: &mut Natural, tile: IVec2) -> Vec<Segment> {
    natural.segments(grown(tile_rect(tile).bounds(), BANK_M + CELL_M), Kind::is_water)
}

/// Whether any of the strokes may move the bed or the bank of a natural river or lake.
pub fn touch_water(natural: &mut Natural, strokes: &[Stroke]) -> bool {
    tiles_under(strokes).into_iter().any(|tile| {
        watersides(natural, tile).iter().any(|segment| strokes.iter().any(|stroke| touches(stroke, segment)))
    })
}

pub fn find(waters: &mut Waters, strokes: &[Stroke]) -> Result<Disturbances> {
    let edits = waters.source().edits();
    let mut seen = HashSet::new();
    let mut touched = Vec::new();
    for tile in tiles_under(strokes) {
        for segment in watersides(&mut waters.network.natural, tile) {
            let is_new = seen.insert(segment.ends().map(|at| at.to_array().map(f64::to_bits)));
            if is_new && strokes_in(edits, segment.bounds(2.0 * BANK_M)).any(|(_, stroke)| touches(stroke, &segment)) {
                touched.push(segment);
            }
        }
    }
    let corners = |segment: &Segment| segment.bounds(BANK_M).map(nearest_cell);
    let tiles: Vec<IVec2> = touched.iter().flat_map(|segment| span(corners(segment).map(tile_of))).collect();
    waters.terrain.prefetch(waters.source(), &tiles)?;

    let mut found = Disturbances { obstructed: Vec::new(), breaches: Vec::new() };
    let mut examined = HashSet::new();
    for segment in touched {
        let mut is_obstructed = false;
        for at in span(corners(&segment)) {
            let edge_m = segment.distance_m(position(at)) - f64::from(segment.half_width_m());
            if edge_m > BANK_M {
                continue;
            }
            let cell = waters.cell(at)?;
            is_obstructed |= edge_m < BAY_M && cell.water.is_some() && cell.open_water().is_none();
            if cell.is_lowered() && cell.water.is_none() && !cell.was_sea() && examined.insert(at) {
                found.breaches.extend(breach(waters, at, cell.height_m)?);
            }
        }
        // A shore has no width.
        if is_obstructed && segment.half_width_m() > 0.0 {
            let id = waters.network.segment_id(segment);
            found.obstructed.extend(waters.obstructed.insert(id).then_some(id));
        }
        waters.trim();
    }
    Ok(found)
}

/// Returns the breach at a dry cell that has been lowered, if it lets any water out, and marks the rivers that it does.
fn breach(waters: &mut Waters, cell: IVec2, ground_m: f32) -> Result<Option<Breach>> {
    let mut highest: Option<Breach> = None;
    for step in NEIGHBOURS {
        let water = waters.cell(cell + step)?.open_water();
        let Some((body, level_m)) = water.filter(|(_, level_m)| ground_m < level_m - BREACH_M) else { continue };
        if let Body::Segment(id) = body {
            waters.breached.insert(id);
        }
        if highest.is_none_or(|highest| level_m > highest.level_m) {
            highest = Some(Breach { cell, ground_m, body, level_m });
        }
    }
    Ok(highest)
}
