//! Lays the strokes over a chunk's finished ground, and makes its water follow.

use super::cache::{Played, StrokeCache};
use super::canvas::{Canvas, Dress};
use super::footprint::{Footprint, footprints};
use super::limits::Limits;
use super::needs::Playing;
use super::tile::Tile;
use super::weathering::roughen;
use crate::surface::{DistanceField, Near};
use std::sync::Arc;
use thalweg_edits::Edits;
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::Ramp;
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;

/// Paint and plants go by the distance to water. Raised ground counts as this far from it for each metre.
const DISTANCE_PER_RISE: f32 = 4.0;
/// Ground that is dug half way down to the water counts as this far from it.
const HALF_DUG_M: f32 = 3.0;
/// Farther than this, water leaves no mark.
const UNMARKED_M: f32 = 6.0;
/// By the height of raised ground over a river: where it no longer shows from afar.
const BURIED_M: Ramp = Ramp(0.0, 1.0);

/// Fewer strokes than this are played again sooner than they are remembered.
const WORTH_REMEMBERING: usize = 24;

/// The strokes, with the stamps that one piece of work needs.
#[derive(Clone, Copy)]
pub struct StrokeLayer<'a> {
    pub edits: &'a Edits,
    pub tiles: &'a [&'a Tile],
    pub memory: Option<&'a StrokeCache>,
}

/// The least rectangle that holds both.
fn around(one: Rect, other: Rect) -> Rect {
    let x = one.x.min(other.x);
    let z = one.z.min(other.z);
    let east = (one.x + one.width as i64).max(other.x + other.width as i64);
    let south = (one.z + one.depth as i64).max(other.z + other.depth as i64);
    Rect { level: one.level, x, z, width: (east - x) as usize, depth: (south - z) as usize }
}

/// The distance to the water at a sample, and its level, if it was fitted to any.
pub(crate) fn shore(water: Option<&DistanceField>, index: usize) -> Option<(f32, f32)> {
    water.map(|water| water.at(index)).filter(|near| near.edge_m < f32::MAX).map(|near| (near.edge_m, near.level_m))
}

/// Returns each sample's growth, or nothing if no stroke comes here.
pub(crate) fn lay(
    sculpting: StrokeLayer,
    land: Land,
    patch: &mut Patch,
    water: &mut Option<DistanceField>,
) -> Vec<f32> {
    let rect = patch.rect;
    let playing = |(place, footprint)| Some((place, footprint, Playing::on(&footprint, rect)?));
    let strokes: Vec<(usize, Footprint, Playing)> = footprints(sculpting.edits, rect).filter_map(playing).collect();
    let Some(worked) = strokes.iter().map(|(_, _, playing)| playing.part).reduce(around) else { return Vec::new() };
    let memory = sculpting.memory.filter(|_| strokes.len() >= WORTH_REMEMBERING);
    // A sample's limits depend on those next to it.
    let worked = if memory.is_some() { rect } else { worked.grown(1).overlap(rect) };
    let samples: Vec<usize> = rect.rows_of(worked).flatten().collect();
    let natural = Patch::assemble(worked, [&*patch]);

    let (Played { mut canvas, floods, .. }, done) =
        memory.and_then(|memory| memory.take(rect, sculpting.edits)).unwrap_or_else(|| {
            let (limits, floods) = Limits::new(land, &natural, |index| shore(water.as_ref(), samples[index]));
            let dress = Some(Dress::of(&natural));
            let canvas = Canvas { rect: worked, heights: natural.heights.clone(), limits: Arc::new(limits), dress };
            (Played { edits: Edits::new(), canvas, floods }, 0)
        });
    let to_do = &strokes[strokes.partition_point(|(place, ..)| *place < done)..];
    vectorised!(land.simd, play_all(&mut canvas, to_do, sculpting.tiles));
    if let Some(memory) = memory {
        memory.keep(Played { edits: sculpting.edits.clone(), canvas: canvas.clone(), floods: floods.clone() });
    }
    vectorised!(land.simd, roughen(&mut canvas, &natural.heights, land.rng));

    let mut growth = vec![0.0; rect.area()];
    let dress = canvas.dress.expect("it was given one");
    for (index, sample) in samples.into_iter().enumerate() {
        let natural_m = std::mem::replace(&mut patch.heights[sample], canvas.heights[index]);
        dress.mark(index, &mut patch.masks[sample]);
        growth[sample] = dress.growth[index];
        let near = water.as_ref().map_or(Near::FAR, |water| water.at(sample));
        if let Some(near) = follow(near, floods.get(index).copied().flatten(), natural_m, canvas.heights[index]) {
            water.get_or_insert_with(|| DistanceField::dry(rect)).set(sample, near);
        }
    }
    assert!(patch.is_sound(), "sculpting has run away");
    growth
}

#[inline(always)]
fn play_all(canvas: &mut Canvas, strokes: &[(usize, Footprint, Playing)], tiles: &[&Tile]) {
    for (place, footprint, playing) in strokes {
        match &playing.reading {
            Some(reading) => canvas.play(footprint, playing.part, Some(&reading.print(*place, tiles, true))),
            None => canvas.play(footprint, playing.part, None),
        }
    }
}

/// What a sample knows of water once it has moved, if that is news. `flood_m` is the level of its flood zone.
fn follow(mut near: Near, flood_m: Option<f32>, natural_m: f32, height_m: f32) -> Option<Near> {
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
    // Where a river has come down to it, the sea floods what is dug.
    if edge_m >= near.edge_m.min(UNMARKED_M) || level_m <= 0.0 {
        return None;
    }
    near.edge_m = edge_m;
    near.level_m = level_m;
    Some(near)
}
