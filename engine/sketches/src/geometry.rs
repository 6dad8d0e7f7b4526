//! Plane geometry on the lines and polygons of a sketch.

use crate::shape::{Path, Shape};
use glam::DVec2;

/// The minimum and maximum corners of the box around `points`.
pub fn bounds(points: impl IntoIterator<Item = [f64; 2]>) -> [DVec2; 2] {
    let grow = |[low, high]: [DVec2; 2], at: [f64; 2]| [low.min(at.into()), high.max(at.into())];
    points.into_iter().fold([DVec2::MAX, DVec2::MIN], grow)
}

fn segments(path: &Path, is_closed: bool) -> impl Iterator<Item = [DVec2; 2]> {
    let count = if is_closed { path.len() } else { path.len().saturating_sub(1) };
    path.iter().zip(path.iter().cycle().skip(1)).take(count).map(|(from, to)| [DVec2::from(*from), DVec2::from(*to)])
}

pub fn length_m(line: &Path) -> f64 {
    segments(line, false).map(|[from, to]| from.distance(to)).sum()
}

/// A polygon's area without its holes, and the length of all of its rings.
pub fn area_and_perimeter(polygon: &Shape) -> [f64; 2] {
    let origin = polygon.first();
    let area =
        |ring: &Path| segments(ring, true).map(|[a, b]| (a - origin).perp_dot(b - origin)).sum::<f64>().abs() / 2.0;
    let edges = polygon.paths().flat_map(|ring| segments(ring, true));
    let holes: f64 = polygon.holes.iter().map(|hole| area(hole)).sum();
    [(area(&polygon.points) - holes).max(0.0), edges.map(|[from, to]| from.distance(to)).sum()]
}

/// Whether a polygon contains `at`, by the even-odd rule, so that the winding of its rings does not matter.
pub fn contains(polygon: &Shape, at: DVec2) -> bool {
    let crosses_west =
        |[a, b]: &[DVec2; 2]| (a.y <= at.y) != (b.y <= at.y) && a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y) <= at.x;
    polygon.paths().flat_map(|ring| segments(ring, true)).filter(crosses_west).count() % 2 == 1
}

/// The point of a line or a ring that is nearest to `at`.
pub fn nearest(path: &Path, is_closed: bool, at: DVec2) -> DVec2 {
    let on_segment =
        |[a, b]: [DVec2; 2]| a.lerp(b, ((at - a).dot(b - a) / a.distance_squared(b).max(1e-9)).clamp(0.0, 1.0));
    let nearer =
        |best: DVec2, other: DVec2| if other.distance_squared(at) < best.distance_squared(at) { other } else { best };
    segments(path, is_closed).map(on_segment).fold(path[0].into(), nearer)
}

/// The distance from `at` to a shape's point, line or rings.
pub fn distance_m(shape: &Shape, at: DVec2) -> f64 {
    shape.paths().map(|path| nearest(path, shape.kind.is_area(), at).distance(at)).fold(f64::MAX, f64::min)
}

/// The distance from `at` to the edge of a polygon, which is negative outside it.
pub fn inset_m(polygon: &Shape, at: DVec2) -> f64 {
    distance_m(polygon, at) * if contains(polygon, at) { 1.0 } else { -1.0 }
}

/// Returns the path with points added, so that none is more than `step_m` from the next. A ring is returned with its
/// first point repeated at the end.
pub fn densified(path: &Path, is_closed: bool, step_m: f64) -> Vec<DVec2> {
    let mut points = vec![path[0].into()];
    for [from, to] in segments(path, is_closed) {
        let steps = (from.distance(to) / step_m).ceil();
        points.extend((1..=steps as u32).map(|step| from + (to - from) * (f64::from(step) / steps)));
    }
    points
}

/// Every point at which two lines cross.
pub fn crossings<'a>(one: &'a Path, other: &'a Path) -> impl Iterator<Item = DVec2> + 'a {
    let [low, high] = bounds(other.iter().copied());
    let near = segments(one, false).filter(move |[a, b]| a.min(*b).cmple(high).all() && a.max(*b).cmpge(low).all());
    near.flat_map(move |[a, b]| {
        segments(other, false).filter_map(move |[c, d]| {
            let fractions = DVec2::new((c - a).perp_dot(d - c), (c - a).perp_dot(b - a)) / (b - a).perp_dot(d - c);
            (fractions.cmpge(DVec2::ZERO).all() && fractions.cmple(DVec2::ONE).all()).then(|| a.lerp(b, fractions.x))
        })
    })
}
