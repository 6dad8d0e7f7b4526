//! Applies the strokes to a chunk's finished ground, and updates its water to match the new heights.

use super::buffer::{StrokeBuffer, SurfaceChannels};
use super::cache::{CacheEntry, StrokeCache};
use super::footprint::{Footprint, footprints};
use super::limits::HeightLimits;
use super::prerequisites::StrokeApplication;
use super::tile::StampTile;
use super::weathering::roughen;
use crate::surface::{DistanceField, DistanceSample};
use std::sync::Arc;
use thalweg_edits::Edits;
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::Ramp;
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;

/// Materials and plants depend on the distance to water. Each metre by which ground is raised adds this many metres to
/// that distance.
const DISTANCE_PER_RISE: f32 = 4.0;
/// Ground that is dug half of the depth down to the water level counts as this far from the water.
const HALF_DUG_M: f32 = 3.0;
/// Water has no effect on ground that is farther from it than this.
const MAX_WATER_INFLUENCE_M: f32 = 6.0;
/// Maps the height of raised ground above a river to how much of the river it hides in distant views.
const BURIED_M: Ramp = Ramp(0.0, 1.0);

/// With fewer strokes than this, applying them all again is faster than using the stroke cache.
const MIN_CACHED_STROKES: usize = 24;

/// The list of strokes, with the stamp tiles that one job needs to apply them, and an optional stroke cache.
#[derive(Clone, Copy)]
pub struct StrokeLayer<'a> {
    pub edits: &'a Edits,
    pub tiles: &'a [&'a StampTile],
    pub stroke_cache: Option<&'a StrokeCache>,
}

/// Returns the smallest rectangle that contains both arguments.
fn bounding_rect(one: Rect, other: Rect) -> Rect {
    let x = one.x.min(other.x);
    let z = one.z.min(other.z);
    let east = (one.x + one.width as i64).max(other.x + other.width as i64);
    let south = (one.z + one.depth as i64).max(other.z + other.depth as i64);
    Rect { level: one.level, x, z, width: (east - x) as usize, depth: (south - z) as usize }
}

/// Returns a sample's distance to the water's edge and the water level there, if the sample is within reach of any
/// water.
pub(crate) fn shore_at(water: Option<&DistanceField>, index: usize) -> Option<(f32, f32)> {
    water.map(|water| water.at(index)).filter(|near| near.edge_m < f32::MAX).map(|near| (near.edge_m, near.level_m))
}

/// Applies the strokes to `patch` and `water`. Returns each sample's change in vegetation, or an empty vector if no
/// stroke touches the patch.
pub(crate) fn apply_strokes(
    stroke_layer: StrokeLayer,
    land: Land,
    patch: &mut Patch,
    water: &mut Option<DistanceField>,
) -> Vec<f32> {
    let rect = patch.rect;
    let application =
        |(stroke_index, footprint)| Some((stroke_index, footprint, StrokeApplication::on(&footprint, rect)?));
    let strokes: Vec<(usize, Footprint, StrokeApplication)> =
        footprints(stroke_layer.edits, rect).filter_map(application).collect();
    let Some(work_rect) = strokes.iter().map(|(_, _, application)| application.part).reduce(bounding_rect) else {
        return Vec::new();
    };
    let stroke_cache = stroke_layer.stroke_cache.filter(|_| strokes.len() >= MIN_CACHED_STROKES);
    // The extra sample on each side is there because a sample's height limits depend on its neighbours.
    let work_rect = if stroke_cache.is_some() { rect } else { work_rect.grown(1).overlap(rect) };
    let samples: Vec<usize> = rect.rows_of(work_rect).flatten().collect();
    let natural = Patch::assemble(work_rect, [&*patch]);

    let (CacheEntry { mut buffer, flood_levels, .. }, applied) =
        stroke_cache.and_then(|stroke_cache| stroke_cache.take(rect, stroke_layer.edits)).unwrap_or_else(|| {
            let (limits, flood_levels) =
                HeightLimits::new(land, &natural, |index| shore_at(water.as_ref(), samples[index]));
            let channels = Some(SurfaceChannels::of(&natural));
            let buffer =
                StrokeBuffer { rect: work_rect, heights: natural.heights.clone(), limits: Arc::new(limits), channels };
            (CacheEntry { edits: Edits::new(), buffer, flood_levels }, 0)
        });
    let remaining = &strokes[strokes.partition_point(|(stroke_index, ..)| *stroke_index < applied)..];
    vectorised!(land.simd, apply_all(&mut buffer, remaining, stroke_layer.tiles));
    if let Some(stroke_cache) = stroke_cache {
        stroke_cache.insert(CacheEntry {
            edits: stroke_layer.edits.clone(),
            buffer: buffer.clone(),
            flood_levels: flood_levels.clone(),
        });
    }
    vectorised!(land.simd, roughen(&mut buffer, &natural.heights, land.rng));

    let mut vegetation = vec![0.0; rect.area()];
    let channels = buffer.channels.expect("it was given one");
    for (index, sample) in samples.into_iter().enumerate() {
        let natural_m = std::mem::replace(&mut patch.heights[sample], buffer.heights[index]);
        channels.write_masks(index, &mut patch.masks[sample]);
        vegetation[sample] = channels.vegetation[index];
        let near = water.as_ref().map_or(DistanceSample::FAR, |water| water.at(sample));
        if let Some(near) =
            update_water_sample(near, flood_levels.get(index).copied().flatten(), natural_m, buffer.heights[index])
        {
            water.get_or_insert_with(|| DistanceField::dry(rect)).set(sample, near);
        }
    }
    assert!(patch.has_valid_heights(), "sculpting has run away");
    vegetation
}

#[inline(always)]
fn apply_all(buffer: &mut StrokeBuffer, strokes: &[(usize, Footprint, StrokeApplication)], tiles: &[&StampTile]) {
    for (stroke_index, footprint, application) in strokes {
        match &application.reader {
            Some(reader) => {
                buffer.apply(footprint, application.part, Some(&reader.stamp_data(*stroke_index, tiles, true)))
            }
            None => buffer.apply(footprint, application.part, None),
        }
    }
}

/// Returns a sample's new entry in the water's distance field after strokes have moved it from `natural_m` to
/// `height_m`, or `None` if the entry is unchanged. `flood_m` is the water level of the flood zone that the sample lies
/// in, if any.
fn update_water_sample(
    mut near: DistanceSample,
    flood_m: Option<f32>,
    natural_m: f32,
    height_m: f32,
) -> Option<DistanceSample> {
    if height_m > natural_m {
        let over_water_m = height_m - if near.edge_m < 0.0 { near.level_m } else { natural_m };
        if near.edge_m == f32::MAX || over_water_m <= 0.0 {
            return None;
        }
        near.edge_m = near.edge_m.max(0.0) + DISTANCE_PER_RISE * over_water_m;
        near.trace *= 1.0 - BURIED_M.at(over_water_m);
        return Some(near);
    }
    let level_m = flood_m.filter(|_| height_m < natural_m && near.edge_m >= 0.0)?;
    let edge_m = HALF_DUG_M * (height_m - level_m) / (natural_m - height_m);
    // Where a river has come down to sea level, the sea itself floods the ground that is dug.
    if edge_m >= near.edge_m.min(MAX_WATER_INFLUENCE_M) || level_m <= 0.0 {
        return None;
    }
    near.edge_m = edge_m;
    near.level_m = level_m;
    Some(near)
}
