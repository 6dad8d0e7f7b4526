//! Traces the waterline of a lake by marching squares.

use crate::waters::Waters;
use glam::{DVec2, IVec2};
use thalweg_error::Result;
use thalweg_stages::water_changes::cells::{CELL_M, CellMap, SIDES, position};

/// A ring that encloses less than this is left out, unless it is a lake's only one.
const MIN_AREA_M2: f64 = 40.0;
/// A long ring keeps one point in this many.
const THINNING: usize = 3;
const MIN_THINNED_POINTS: usize = 60;

/// Returns the shores in the form of [`Lake::shores`](thalweg_stages::water_changes::Lake::shores).
pub fn trace(waters: &mut Waters, cells: &[IVec2], level_m: f32) -> Result<Vec<Vec<Vec<DVec2>>>> {
    let mut is_wet = CellMap::<bool>::default();
    cells.iter().for_each(|cell| *is_wet.entry(*cell) = true);
    let mut crossed = hashbrown::HashSet::new();
    let mut rings = Vec::new();
    for (mut cell, mut side) in cells.iter().flat_map(|cell| SIDES.map(|side| (*cell, side))) {
        let mut ring = Vec::new();
        while !*is_wet.entry(cell + side) && crossed.insert((cell, side)) {
            let [wet_m, dry_m] = [waters.cell(cell)?.height_m, waters.cell(cell + side)?.height_m];
            let fraction = if dry_m > level_m { ((level_m - wet_m) / (dry_m - wet_m)).clamp(0.1, 0.9) } else { 0.5 };
            ring.push(position(cell) + side.as_dvec2() * CELL_M * f64::from(fraction));
            // The walk keeps the water on its right.
            let ahead = side.perp();
            if is_wet.get(cell + ahead + side) {
                (cell, side) = (cell + ahead + side, -ahead);
            } else if is_wet.get(cell + ahead) {
                cell += ahead;
            } else {
                side = ahead;
            }
        }
        if !ring.is_empty() {
            let stride = if ring.len() < MIN_THINNED_POINTS { 1 } else { THINNING };
            rings.push(ring.iter().step_by(stride).chain(ring.first()).copied().collect::<Vec<_>>());
        }
    }
    Ok(into_polygons(rings))
}

/// The area that a closed ring encloses. It is positive if the ring runs clockwise on a map with north up.
fn area_m2(ring: &[DVec2]) -> f64 {
    0.5 * ring.windows(2).map(|pair| (pair[0] - ring[0]).perp_dot(pair[1] - ring[0])).sum::<f64>()
}

fn encloses(ring: &[DVec2], at: DVec2) -> bool {
    let crosses_west = |pair: &&[DVec2]| {
        let (from, to) = (pair[0], pair[1]);
        (from.y <= at.y) != (to.y <= at.y) && from.x + (to.x - from.x) * (at.y - from.y) / (to.y - from.y) <= at.x
    };
    ring.windows(2).filter(crosses_west).count() % 2 == 1
}

/// Groups rings into polygons, the largest first.
fn into_polygons(rings: Vec<Vec<DVec2>>) -> Vec<Vec<Vec<DVec2>>> {
    let mut rings: Vec<(f64, Vec<DVec2>)> = rings.into_iter().map(|ring| (area_m2(&ring), ring)).collect();
    rings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut polygons: Vec<Vec<Vec<DVec2>>> = Vec::new();
    for (area_m2, ring) in rings {
        if polygons.is_empty() || area_m2 >= MIN_AREA_M2 {
            polygons.push(vec![ring]);
        } else if area_m2 <= -MIN_AREA_M2
            && let Some(polygon) = polygons.iter_mut().rev().find(|polygon| encloses(&polygon[0], ring[0]))
        {
            polygon.push(ring);
        }
    }
    polygons
}
