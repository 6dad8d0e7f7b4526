//! Applies the strokes to a chunk's finished ground.

use super::buffer::{StrokeBuffer, SurfaceChannels};
use super::cache::{CacheEntry, StrokeCache};
use super::footprint::{Footprint, footprints};
use super::limits::HeightLimits;
use super::prerequisites::StrokeApplication;
use super::tile::StampTile;
use super::weathering::roughen;
use std::sync::Arc;
use thalweg_edits::{Brush, Edits};
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;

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

/// What applying strokes to a patch yields besides the patch's new heights and masks.
pub(crate) struct Sculpted {
    /// The heights before the strokes.
    pub natural_m: Vec<f32>,
    /// Each sample's change in vegetation.
    pub vegetation: Vec<f32>,
}

/// Applies the strokes to `patch`. Returns `None` if no stroke touches it.
pub(crate) fn apply_strokes(stroke_layer: StrokeLayer, land: Land, patch: &mut Patch) -> Option<Sculpted> {
    let rect = patch.rect;
    let application =
        |(stroke_index, footprint)| Some((stroke_index, footprint, StrokeApplication::on(&footprint, rect)?));
    let strokes: Vec<(usize, Footprint, StrokeApplication)> =
        footprints(stroke_layer.edits, rect).filter_map(application).collect();
    let work_rect = strokes.iter().map(|(_, _, application)| application.part).reduce(bounding_rect)?;
    let stroke_cache = stroke_layer.stroke_cache.filter(|_| strokes.len() >= MIN_CACHED_STROKES);
    // The extra sample on each side is there because the roughening of a sample depends on its neighbours.
    let work_rect = if stroke_cache.is_some() { rect } else { work_rect.grown(1).overlap(rect) };
    let natural = Patch::assemble(work_rect, [&*patch]);

    let (CacheEntry { mut buffer, .. }, applied) =
        stroke_cache.and_then(|stroke_cache| stroke_cache.take(rect, stroke_layer.edits)).unwrap_or_else(|| {
            let limits = HeightLimits::new(land, &natural);
            let channels = Some(SurfaceChannels::of(&natural));
            let buffer =
                StrokeBuffer { rect: work_rect, heights: natural.heights.clone(), limits: Arc::new(limits), channels };
            (CacheEntry { edits: Edits::new(), buffer }, 0)
        });
    let remaining = &strokes[strokes.partition_point(|(stroke_index, ..)| *stroke_index < applied)..];
    vectorised!(land.simd, apply_all(&mut buffer, remaining, stroke_layer.tiles));
    if let Some(stroke_cache) = stroke_cache {
        stroke_cache.insert(CacheEntry { edits: stroke_layer.edits.clone(), buffer: buffer.clone() });
    }
    vectorised!(land.simd, roughen(&mut buffer, &natural.heights, land.rng));

    let mut sculpted = Sculpted { natural_m: patch.heights.clone(), vegetation: vec![0.0; rect.area()] };
    let channels = buffer.channels.expect("it was given one");
    for (index, sample) in rect.rows_of(work_rect).flatten().enumerate() {
        patch.heights[sample] = buffer.heights[index];
        channels.write_masks(index, &mut patch.masks[sample]);
        sculpted.vegetation[sample] = channels.vegetation[index];
    }
    assert!(patch.has_valid_heights(), "sculpting has run away");
    Some(sculpted)
}

/// Returns the heights of `natural` with all strokes applied but those that need stamps.
pub(crate) fn without_stamps(edits: &Edits, land: Land, natural: &Patch) -> Vec<f32> {
    let rect = natural.rect;
    let is_wanted = |brush: Brush| matches!(brush, Brush::Raise | Brush::Level | Brush::Ramp);
    let strokes: Vec<(usize, Footprint, StrokeApplication)> = footprints(edits, rect)
        .filter(|(_, footprint)| is_wanted(footprint.stroke.brush()))
        .filter_map(|(index, footprint)| Some((index, footprint, StrokeApplication::on(&footprint, rect)?)))
        .collect();
    if strokes.is_empty() {
        return natural.heights.clone();
    }
    let limits = Arc::new(HeightLimits::new(land, natural));
    let mut buffer = StrokeBuffer { rect, heights: natural.heights.clone(), limits, channels: None };
    vectorised!(land.simd, apply_all(&mut buffer, &strokes, &[]));
    buffer.heights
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
