//! Finds where to look for a river. The mouth of a great river lies in a plain, whose streams have no falls or rapids,
//! so the hills that stand nearest to the sea along the same coast are tried first.

use super::ground;
use crate::rivers::Course;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Result, World};

/// The land is sampled on a grid of this many cells to each side of the mouth, from the LOD level of `SPACING_M`.
const RADIUS_CELLS: i32 = 26;
const SPACING_M: f64 = 1024.0;
/// A cell is this fraction of the radius in which springs are looked for, and at least `MIN_CELL_M` wide.
const CELL_RADII: f64 = 0.18;
const MIN_CELL_M: f64 = 4000.0;
/// A centre lies this many of those radii from the sea.
const INLAND_RADII: std::ops::Range<f64> = 0.35..0.8;
/// Land that is higher than this many metres for each metre of that radius counts no more.
const AMPLE_RELIEF: f64 = 0.022;
/// A centre that is this far from the mouth scores as one on a plain does.
const FAR_M: f64 = 400_000.0;
const MAX_CENTRES: usize = 3;

/// The centres of the circles of `radius_m` in which to look for springs, best first. `way_down` ends at the sea.
pub fn rugged_near(world: &World, way_down: &Course, radius_m: f64) -> Result<Vec<DVec2>> {
    let upriver = way_down.at(way_down.length_m() - INLAND_RADII.end * radius_m).xz();
    // A map or a sketch is the place that its maker wants to see, and not the land that is made up around it.
    if world.recipe().map().is_some() || world.recipe().sketch().is_some() {
        return Ok(vec![way_down.points[0].xz(), upriver]);
    }
    let mouth = way_down.at(f64::MAX).xz();
    let cell_m = (CELL_RADII * radius_m).max(MIN_CELL_M);
    let cells = (-RADIUS_CELLS..=RADIUS_CELLS)
        .flat_map(|z| (-RADIUS_CELLS..=RADIUS_CELLS).map(move |x| DVec2::new(x.into(), z.into())));
    let points: Vec<DVec2> = cells.map(|cell| mouth + cell * cell_m).collect();
    let surfaces: Vec<DVec3> = ground::surfaces(world, &points, SPACING_M)?.into_iter().map(|(top, _)| top).collect();
    let score = |centre: &DVec3| {
        let near = || {
            surfaces
                .iter()
                .map(|top| (top.y, top.xz().distance(centre.xz()) / radius_m))
                .filter(|(_, radii)| *radii < 1.0)
        };
        let inland = near().filter(|(height_m, _)| *height_m <= 0.0).map(|(_, radii)| radii).fold(f64::MAX, f64::min);
        let mean_m = near().map(|(height_m, _)| height_m).sum::<f64>() / near().count() as f64;
        let relief = (mean_m / (AMPLE_RELIEF * radius_m)).min(1.0);
        INLAND_RADII.contains(&inland).then(|| (relief - centre.xz().distance(mouth) / FAR_M, centre.xz()))
    };
    let mut scored: Vec<(f64, DVec2)> = surfaces.iter().filter(|top| top.y > 0.0).filter_map(score).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut centres: Vec<DVec2> = Vec::new();
    for (_, centre) in scored {
        if centres.len() < MAX_CENTRES && centres.iter().all(|other| other.distance(centre) > 1.5 * radius_m) {
            centres.push(centre);
        }
    }
    centres.push(upriver);
    Ok(centres)
}
