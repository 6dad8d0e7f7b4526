//! Measures the fraction of a square pixel that water or roads cover.

use glam::{DVec2, Vec2};
use thalweg_kernels::math::lerp;
use thalweg_landforms::Land;
use thalweg_landforms::polylines::{Kind, Segment};
use thalweg_stages::surface::finished::{MARGIN, Surface};
use thalweg_stages::water_changes::WaterChanges;

/// A pixel is tested for open water at this many points along each side.
const SUBSAMPLES: usize = 6;

/// The fraction that the polylines cover for whose kind and half width `counts` is true. It is exact across a line, so
/// a line that is far narrower than a pixel keeps its area and has no gaps.
pub(crate) fn of_lines(
    land: Land,
    changes: &WaterChanges,
    at: DVec2,
    pixel_m: f32,
    counts: impl Fn(Kind, f32) -> bool,
) -> f32 {
    let half_m = pixel_m / 2.0;
    let cover = |segment: Segment, centre: Vec2| {
        let nearest = segment.nearest(centre);
        let distance_m = nearest.at.distance(centre);
        let near_edge_m = (distance_m - nearest.half_width_m).max(-half_m);
        ((distance_m + nearest.half_width_m).min(half_m) - near_edge_m) / pixel_m
    };
    let mut most = 0.0_f32;
    for features in land.features() {
        let centre = features.to_local(at);
        for segment in features.polylines.around(centre, half_m).filter(|it| counts(it.kind, it.from.half_width_m)) {
            let fraction = cover(segment, centre);
            most = if fraction > most && !changes.has_dried(features, &segment) { fraction } else { most };
        }
    }
    for course in changes.courses() {
        let centre = (at - course.origin).as_vec2();
        let segments = course.segments_near(centre, half_m).filter(|it| counts(it.kind, it.from.half_width_m));
        most = segments.map(|segment| cover(segment, centre)).fold(most, f32::max);
    }
    most
}

/// The fraction that the sea, lakes and wide rivers cover. `cell` is the pixel's centre, in cells from the chunk's
/// corner.
pub(crate) fn of_open_water(surface: &Surface, cell: Vec2, pixel_m: f32) -> f32 {
    let rect = surface.patch.rect;
    let heights = &surface.patch.heights;
    // The ground's height, and the distance to fresh water. Each is negative where there is water.
    let dryness = |index: usize| {
        let to_fresh_m = match surface.fresh_water(index) {
            Some(near) if near.edge_m < 0.0 && heights[index] >= near.level_m => heights[index] - near.level_m,
            near => near.map_or(f32::MAX, |near| near.edge_m).min(2.0 * rect.spacing_m()),
        };
        Vec2::new(if surface.is_open_to_sea(index) { heights[index] } else { heights[index].abs() }, to_fresh_m)
    };
    let is_wet = |subsample: &usize| {
        let within =
            (Vec2::new((subsample % SUBSAMPLES) as f32, (subsample / SUBSAMPLES) as f32) + 0.5) / SUBSAMPLES as f32;
        let at = cell + (within - 0.5) * pixel_m / rect.spacing_m() + MARGIN as f32;
        let first = at.y as usize * rect.width + at.x as usize;
        let [north, south] =
            [first, first + rect.width].map(|west| dryness(west).lerp(dryness(west + 1), at.x.fract()));
        lerp(north.x, south.x, at.y.fract()) < 0.0 || lerp(north.y, south.y, at.y.fract()) < 0.0
    };
    // Most pixels are far from any shore, which their surrounding samples show.
    let [west, north] = (cell + (MARGIN - 1) as f32).to_array().map(|cells| cells as usize);
    let around = (north..north + 4).flat_map(|row| (west..west + 4).map(move |column| row * rect.width + column));
    if around.map(dryness).all(|dryness| dryness.min_element() >= 0.0) {
        return 0.0;
    }
    (0..SUBSAMPLES * SUBSAMPLES).filter(is_wet).count() as f32 / (SUBSAMPLES * SUBSAMPLES) as f32
}
