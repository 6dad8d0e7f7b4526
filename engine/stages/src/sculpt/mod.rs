//! The sculpt stage: makes one stamp tile. It runs only where there are rain or smoothing strokes.
//!
//! The stage applies the tile's strokes in order, and stores a stamp for each stroke whose result depends on
//! neighbouring samples.

mod rain;
mod rain_filter;
mod smoothing;

use crate::strokes::buffer::StrokeBuffer;
use crate::strokes::footprint::footprints;
use crate::strokes::layer::StrokeLayer;
use crate::strokes::limits::HeightLimits;
use crate::strokes::prerequisites::{StampPlan, StrokeApplication, touches_tile};
use crate::strokes::stamp::{Stamp, StampData};
use crate::strokes::tile::{StampTile, window};
use crate::surface::finished::Surface;
use std::collections::HashMap;
use std::sync::Arc;
use thalweg_edits::{Brush, rng_of};
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;

pub struct Inputs<'a> {
    pub key: ChunkKey,
    /// The stitched patches around the tile's corner, in the order for [`Patch::assemble`].
    pub under: &'a [&'a Patch],
    pub land: Land<'a>,
    /// The strokes, with the stamp tiles of the coarser levels.
    pub stroke_layer: StrokeLayer<'a>,
    /// An earlier version of this tile, made for another list of strokes. Reusing it saves work, and gives a
    /// bit-identical result.
    pub earlier: Option<&'a StampTile>,
}

pub fn run(inputs: Inputs) -> StampTile {
    vectorised!(inputs.land.simd, run_inlined(&inputs))
}

#[inline(always)]
fn run_inlined(inputs: &Inputs) -> StampTile {
    let Inputs { key, stroke_layer: StrokeLayer { edits, tiles, .. }, earlier, .. } = *inputs;
    let window = window(key);
    let shared = earlier.map_or(0, |earlier| earlier.edits.shared_with(edits));
    let mut stamps = earlier.map_or_else(Vec::new, |earlier| earlier.stamps.clone());
    stamps.retain(|stamp| stamp.stroke_index < shared);
    let resumed = earlier.filter(|earlier| !earlier.edits.iter_from(shared).any(|undone| touches_tile(&undone, key)));
    let applied = if resumed.is_some() { shared } else { 0 };
    let buffer = resumed.map_or_else(|| natural(inputs), |earlier| earlier.buffer.clone());
    let mut tile = StampTile { key, edits: edits.clone(), stamps, buffer };

    let mut repeats: HashMap<u64, u64> = HashMap::new();
    for (stroke_index, footprint) in footprints(edits, window) {
        // A brush that is held still repeats the same stroke. Identical droplets would dig pits, so the repeat count is
        // mixed into the RNG.
        let rng = rng_of(footprint.stroke, inputs.land.rng);
        let repeat = *repeats.entry(rng.0).and_modify(|count| *count += 1).or_default();
        if stroke_index < applied {
            continue;
        }
        let plan = StampPlan::on(&footprint, window);
        if let Some(plan) = plan.as_ref().filter(|_| stroke_index >= shared) {
            let stamp_data = match footprint.stroke.brush() {
                Brush::Smooth => smoothing::smooth(&tile.buffer, &footprint, plan.rect),
                _ => {
                    let land = Land { rng: rng.with(repeat), ..inputs.land };
                    rain::erode(land, &tile.buffer, &footprint, plan.rect, inherited(stroke_index, plan, tiles))
                }
            };
            tile.stamps.push(Arc::new(Stamp::new(stroke_index, plan.rect, &stamp_data)));
        }
        let Some(StrokeApplication { part, reader }) = StrokeApplication::on(&footprint, window) else { continue };
        let stamp_data = match (tile.stamp(stroke_index), reader) {
            (Some(own), _) => Some(own.stamp_data(part)),
            (None, Some(reader)) => Some(reader.stamp_data(stroke_index, tiles, false)),
            (None, None) => None,
        };
        tile.buffer.apply(&footprint, part, stamp_data.as_ref());
    }
    tile
}

fn natural(inputs: &Inputs) -> StrokeBuffer {
    let surface = Surface::natural(inputs.land, window(inputs.key), inputs.under);
    let limits = HeightLimits::new(inputs.land, &surface.patch);
    StrokeBuffer { rect: surface.patch.rect, heights: surface.patch.heights, limits: Arc::new(limits), channels: None }
}

#[inline(always)]
fn inherited(stroke_index: usize, plan: &StampPlan, tiles: &[&StampTile]) -> StampData {
    match &plan.inherited {
        Some(reader) => reader.stamp_data(stroke_index, tiles, true),
        None => StampData::blank(plan.rect, true),
    }
}
