//! The sculpt stage, which runs only where there is rain or smoothing: it plays a tile's strokes in order, and keeps a
//! stamp of each that depends on the samples around.

mod rain;
mod settling;
mod smoothing;

use crate::strokes::canvas::Canvas;
use crate::strokes::footprint::footprints;
use crate::strokes::layer::{StrokeLayer, shore};
use crate::strokes::limits::Limits;
use crate::strokes::needs::{Playing, Stamping, touches_tile};
use crate::strokes::stamp::{Print, Stamp};
use crate::strokes::tile::{Tile, window};
use crate::surface::finished::Surface;
use std::collections::HashMap;
use std::sync::Arc;
use thalweg_edits::{Brush, rng_of};
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_kernels::vectorised;
use thalweg_landforms::Land;

pub struct Inputs<'a> {
    pub key: ChunkKey,
    /// The stitched pieces around the tile's corner, in pasting order.
    pub under: &'a [&'a Patch],
    pub land: Land<'a>,
    /// With the tiles of coarser levels.
    pub sculpting: StrokeLayer<'a>,
    /// The same tile for other edits. It saves work, and changes no bit.
    pub earlier: Option<&'a Tile>,
}

pub fn run(inputs: Inputs) -> Tile {
    vectorised!(inputs.land.simd, run_inlined(&inputs))
}

#[inline(always)]
fn run_inlined(inputs: &Inputs) -> Tile {
    let Inputs { key, sculpting: StrokeLayer { edits, tiles, .. }, earlier, .. } = *inputs;
    let window = window(key);
    let shared = earlier.map_or(0, |earlier| earlier.edits.shared_with(edits));
    let mut stamps = earlier.map_or_else(Vec::new, |earlier| earlier.stamps.clone());
    stamps.retain(|stamp| stamp.place < shared);
    let resumed = earlier.filter(|earlier| !earlier.edits.iter_from(shared).any(|undone| touches_tile(&undone, key)));
    let played = if resumed.is_some() { shared } else { 0 };
    let canvas = resumed.map_or_else(|| natural(inputs), |earlier| earlier.canvas.clone());
    let mut tile = Tile { key, edits: edits.clone(), stamps, canvas };

    let mut repeats: HashMap<u64, u64> = HashMap::new();
    for (place, footprint) in footprints(edits, window) {
        // A brush that is held still makes the same stroke again and again. The same droplets would dig pits.
        let rng = rng_of(footprint.stroke, inputs.land.rng);
        let repeat = *repeats.entry(rng.0).and_modify(|count| *count += 1).or_default();
        if place < played {
            continue;
        }
        let stamping = Stamping::on(&footprint, window);
        if let Some(stamping) = stamping.as_ref().filter(|_| place >= shared) {
            let print = match footprint.stroke.brush() {
                Brush::Smooth => smoothing::smooth(&tile.canvas, &footprint, stamping.rect),
                _ => {
                    let land = Land { rng: rng.with(repeat), ..inputs.land };
                    rain::fall(land, &tile.canvas, &footprint, stamping.rect, inherited(place, stamping, tiles))
                }
            };
            tile.stamps.push(Arc::new(Stamp::new(place, stamping.rect, &print)));
        }
        let Some(Playing { part, reading }) = Playing::on(&footprint, window) else { continue };
        let print = match (tile.stamp(place), reading) {
            (Some(own), _) => Some(own.print(part)),
            (None, Some(reading)) => Some(reading.print(place, tiles, false)),
            (None, None) => None,
        };
        tile.canvas.play(&footprint, part, print.as_ref());
    }
    tile
}

fn natural(inputs: &Inputs) -> Canvas {
    let surface = Surface::natural(inputs.land, window(inputs.key), inputs.under);
    let (limits, _) = Limits::new(inputs.land, &surface.patch, |index| shore(surface.water.as_ref(), index));
    Canvas { rect: surface.patch.rect, heights: surface.patch.heights, limits: Arc::new(limits), dress: None }
}

#[inline(always)]
fn inherited(place: usize, stamping: &Stamping, tiles: &[&Tile]) -> Print {
    match &stamping.inherited {
        Some(reading) => reading.print(place, tiles, true),
        None => Print::blank(stamping.rect, true),
    }
}
