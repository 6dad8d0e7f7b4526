//! Gives a region's peaks, lakes and rivers the names that a sketch has for them.

use crate::features::{Features, Place, PlaceKind, RiverName};
use crate::polylines::{Kind, Point};
use glam::{DVec2, Vec2};
use thalweg_sketches::{Shape, ShapeKind, Sketch, geometry, radius_m};

/// A summit is looked for within this distance of a drawn peak, on a grid with this many steps to each side, and
/// then on such a grid within one step of the best point.
const SUMMIT_SEARCH_M: f32 = 150.0;
const SUMMIT_STEPS: i32 = 6;
/// A volcano's rim and a ridge's crest lie within this fraction of the radius from what is drawn.
const CREST_SEARCH: f32 = 0.12;
/// A drawn summit replaces any generated peak within this distance.
const SAME_PEAK_M: f32 = 800.0;
const PEAK_RADIUS_M: f32 = 200.0;
const LAKE_RADIUS_M: f32 = 450.0;
/// The number of points along a shape that vote for the lake or the river that it means.
const VOTES: usize = 48;
/// A river that passes through lakes has several polylines. Each one with this many votes gets the name.
const MIN_RIVER_VOTES: usize = 5;

/// `reach_m` is how far a river may lie from its drawn line.
pub fn apply(sketch: &Sketch, features: &mut Features, height_at: &dyn Fn(Vec2) -> f32, reach_m: f32) {
    for shape in sketch.shapes.iter().filter(|shape| !shape.name.is_empty()) {
        match shape.kind {
            ShapeKind::Peak | ShapeKind::Volcano | ShapeKind::Ridge => name_summit(shape, features, height_at),
            ShapeKind::Lake => name_lake(shape, features),
            ShapeKind::River => name_river(shape, features, reach_m),
            _ => {}
        }
    }
}

/// About `count` points that are spread along a shape's line, in the frame of `features`.
fn spread(shape: &Shape, features: &Features, count: usize) -> Vec<Vec2> {
    let step_m = (geometry::length_m(&shape.points) / count as f64).max(1.0);
    let points = geometry::densified(&shape.points, false, step_m);
    points.iter().step_by((points.len() / count).max(1)).map(|at| features.to_local(*at)).collect()
}

fn name_summit(shape: &Shape, features: &mut Features, height_at: &dyn Fn(Vec2) -> f32) {
    let highest = |points: &mut dyn Iterator<Item = Vec2>| {
        let with_height = points.map(|at| Point { at, level_m: height_at(at), ..Point::default() });
        with_height.max_by(|a, b| a.level_m.total_cmp(&b.level_m)).unwrap_or_default()
    };
    let around = |centre: Vec2, reach_m: f32, count: i32| {
        let steps = move || (-count..=count).map(move |step| step as f32 * reach_m / count as f32);
        steps().flat_map(move |z| steps().map(move |x| centre + Vec2::new(x, z)))
    };
    let reach_m = SUMMIT_SEARCH_M.max(if shape.kind == ShapeKind::Peak { 0.0 } else { CREST_SEARCH * radius_m(shape) });
    let rough =
        highest(&mut spread(shape, features, 2 * VOTES).into_iter().flat_map(|at| around(at, reach_m, SUMMIT_STEPS)));
    let summit = highest(&mut around(rough.at, reach_m / SUMMIT_STEPS as f32, SUMMIT_STEPS));
    let is_same = |place: &Place| place.at.distance(summit.at) < SAME_PEAK_M.max(2.0 * reach_m);
    features.places.retain(|place| place.kind() != PlaceKind::Peak || place.is_drawn() || !is_same(place));
    features.places.push(Place::new(PlaceKind::Peak, &shape.name, summit, PEAK_RADIUS_M).drawn());
}

fn name_lake(shape: &Shape, features: &mut Features) {
    let [low, high] = geometry::bounds(shape.points.iter().copied());
    let side = VOTES.isqrt() * 2;
    let grid = (0..side * side).map(|index| DVec2::new((index % side) as f64, (index / side) as f64) + 0.5);
    let inside = grid.map(|at| low + (high - low) * at / side as f64).filter(|at| geometry::contains(shape, *at));
    let polylines = &features.polylines;
    let mut shores: Vec<Point> = inside
        .filter_map(|at| Some(polylines.points_of(&polylines.rings_around(features.to_local(at))?[0])[0]))
        .collect();
    shores.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
    if let Some(&[shore, ..]) = shores.chunk_by(|a, b| a == b).max_by_key(|votes| votes.len()) {
        features.places.retain(|place| place.at != shore.at);
        features.places.push(Place::new(PlaceKind::Lake, &shape.name, shore, LAKE_RADIUS_M).drawn());
    }
}

fn name_river(shape: &Shape, features: &mut Features, reach_m: f32) {
    let nearest =
        |at: Vec2| features.polylines.nearest_line(at, reach_m, |kind: Kind| kind.is_river() && !kind.is_cut_only());
    let mut lines: Vec<usize> = spread(shape, features, VOTES).into_iter().filter_map(nearest).collect();
    lines.sort_unstable();
    let chosen = lines.chunk_by(|a, b| a == b).filter(|votes| votes.len() >= MIN_RIVER_VOTES);
    features.river_names.extend(chosen.map(|votes| RiverName::new(votes[0], &shape.name)));
}
