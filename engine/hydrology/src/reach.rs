//! Says where a stroke can move the ground.

use glam::{DVec2, IVec2};
use thalweg_edits::{Brush, Stroke, bounds};
use thalweg_stages::water_changes::cells::{CELL_M, TILE, TILE_M, nearest_cell, position, span, tile_of};

pub fn moves_ground(stroke: &Stroke) -> bool {
    matches!(stroke.brush(), Brush::Raise | Brush::Level | Brush::Ramp) || uses_stamps(stroke)
}

pub fn uses_stamps(stroke: &Stroke) -> bool {
    matches!(stroke.brush(), Brush::Rain | Brush::Smooth) && stroke.amount() > 0.0
}

/// Whether a stroke could lower any ground to below `height_m`.
pub fn may_lower_below(stroke: &Stroke, height_m: f64) -> bool {
    match stroke.brush() {
        Brush::Raise => stroke.amount() < 0.0,
        Brush::Level | Brush::Ramp => stroke.amount().min(stroke.end().map_or(f64::MAX, |end| end[1])) < height_m,
        _ => uses_stamps(stroke),
    }
}

/// How far from its centre, or from its centre line, a stroke moves the solver's ground.
pub fn reach_m(stroke: &Stroke) -> f64 {
    /// Rain reaches a third beyond its radius, and its change is interpolated from cells that are up to 8 m wide.
    const STAMP_RADII: f64 = 1.45;
    let radius_m = stroke.radius_m().max(CELL_M);
    if uses_stamps(stroke) { STAMP_RADII * radius_m } else { radius_m }
}

/// Returns the fraction of the way along a segment at which it is nearest to `at`.
pub fn along(at: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    ((at - from).dot(to - from) / (to - from).length_squared().max(1e-9)).clamp(0.0, 1.0)
}

pub fn distance_to_segment_m(at: DVec2, ends: [DVec2; 2]) -> f64 {
    at.distance(ends[0].lerp(ends[1], along(at, ends)))
}

/// Whether a stroke may move ground within `radius_m` of `at`.
pub fn reaches(stroke: &Stroke, at: DVec2, radius_m: f64) -> bool {
    let from = DVec2::from(stroke.at());
    let to = stroke.end().map_or(from, |[x, _, z]| DVec2::new(x, z));
    distance_to_segment_m(at, [from, to]) <= reach_m(stroke) + radius_m
}

pub fn reaches_tile(stroke: &Stroke, tile: IVec2) -> bool {
    reaches(stroke, position(tile * TILE + TILE / 2), 0.75 * TILE_M)
}

/// The first and the last of the tiles that a stroke's bounding box overlaps.
pub fn tile_span(stroke: &Stroke) -> [IVec2; 2] {
    bounds(stroke, reach_m(stroke)).map(|corner| tile_of(nearest_cell(corner)))
}

/// Returns the tiles in which any of the strokes may move the ground, row by row.
pub fn tiles_under<'a>(strokes: impl IntoIterator<Item = &'a Stroke>) -> Vec<IVec2> {
    let mut spans = hashbrown::HashSet::new();
    let mut tiles = hashbrown::HashSet::new();
    for stroke in strokes.into_iter().filter(|stroke| moves_ground(stroke)) {
        if stroke.end().is_some() {
            tiles.extend(span(tile_span(stroke)).filter(|tile| reaches_tile(stroke, *tile)));
        } else if spans.insert(tile_span(stroke)) {
            tiles.extend(span(tile_span(stroke)));
        }
    }
    let mut tiles = Vec::from_iter(tiles);
    tiles.sort_unstable_by_key(|tile| (tile.y, tile.x));
    tiles
}
