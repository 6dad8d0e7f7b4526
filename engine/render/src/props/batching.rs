//! Culls the props for one pass, picks their LOD tile by tile, and sorts them into batches.

use super::library::ModelLibrary;
use super::lod_selection::{LodSelector, Representation};
use crate::batches::Batches;
use crate::culling::{Culler, Margin, TileSet};
use crate::scene::{INFINITE_M, SceneChunk};
use std::ops::Range;
use thalweg_landforms::Model;

const MAX_PROP_M: f32 = 32.0;
/// No two trees of a tile are farther apart than this fraction of their chunk's width.
const TILE_DIAMETER: f32 = 0.5;
/// A building stands at its own floor height, from which the ground of a coarse LOD level may differ by this many
/// cells.
const FLOOR_ERROR_CELLS: f32 = 4.0;
/// The maximum height of a bridge's deck above the ground.
const MAX_DECK_HEIGHT_M: f32 = 24.0;

#[derive(Clone, Copy, PartialEq)]
pub struct BatchKey {
    pub representation: Representation,
    pub page: usize,
}

/// For each draw call, the ranges of the IDs by which the shaders find its props.
pub type PropBatches = Batches<BatchKey, Range<u32>>;

fn extent_in(library: &ModelLibrary, chunk: &SceneChunk, model: Model) -> Margin {
    let mut extent = library.extents[model as usize].scaled(chunk.storage.layout.prop_tiles.largest[model as usize]);
    if model.is_building() {
        let error_m = FLOOR_ERROR_CELLS * chunk.key.spacing_m();
        extent.below_m += error_m;
        extent.above_m += error_m + if model == Model::Bridge { MAX_DECK_HEIGHT_M } else { 0.0 };
    }
    extent
}

/// A margin that is larger than any prop's extent. It culls most chunks without reading their prop data.
fn conservative_extent(chunk: &SceneChunk) -> Margin {
    let error_m = FLOOR_ERROR_CELLS * chunk.key.spacing_m();
    Margin { below_m: MAX_PROP_M + error_m, beside_m: MAX_PROP_M, above_m: MAX_PROP_M + error_m }
}

pub fn gather(library: &ModelLibrary, culler: &Culler, selector: &LodSelector, chunks: &[SceneChunk]) -> PropBatches {
    let mut batches = PropBatches::new();
    let mut models: Vec<(Model, Margin)> = Vec::new();
    let may_show = |chunk: &&SceneChunk| {
        chunk.storage.has_props && culler.frustum.intersects(&chunk.bounds.expanded(conservative_extent(chunk)))
    };
    for chunk in chunks.iter().filter(may_show) {
        let largest = &chunk.storage.layout.prop_tiles.largest;
        let is_here =
            |model: &&Model| largest[**model as usize] > 0.0 && chunk.distance_m < selector.max_distance_m(**model);
        models.clear();
        models.extend(Model::ALL.iter().filter(is_here).map(|&model| (model, extent_in(library, chunk, model))));
        let Some(widest) = models.iter().map(|(_, extent)| *extent).reduce(Margin::max) else { continue };
        let ground = chunk.tile_boxes();
        let visible = culler.tiles(&ground.expanded(widest));
        if visible.is_empty() {
            continue;
        }

        let distances_m2 = ground.distances_m2();
        let within = |distance_m: f32| TileSet::below(&distances_m2, distance_m * distance_m);
        for &(model, extent) in &models {
            let mut remaining = visible & within(selector.max_distance_m(model));
            for (representation, until_m) in selector.lod_chain(chunk, model) {
                let mut tiles = remaining & within(until_m);
                remaining = remaining & !tiles;
                if let (Representation::Impostor(_), Some([from_m, _])) = (representation, selector.cross_fade_m(model))
                {
                    tiles = visible
                        & within(selector.max_distance_m(model))
                        & !within((from_m - TILE_DIAMETER * chunk.key.size_m() as f32).max(0.0));
                }
                // Meshes are expensive enough to be culled a second time, with this model's own extent.
                if matches!(representation, Representation::Mesh(..)) && !tiles.is_empty() {
                    tiles = tiles & culler.frustum.tiles(&ground.expanded(extent));
                }
                add(&mut batches, chunk, model, representation, tiles);
                if until_m == INFINITE_M {
                    break;
                }
            }
        }
    }
    batches
}

fn add(batches: &mut PropBatches, chunk: &SceneChunk, model: Model, representation: Representation, tiles: TileSet) {
    let layout = &chunk.storage.layout;
    let starts = &layout.prop_tiles.starts[model as usize];
    let first = chunk.address.first_prop(layout);
    for run in tiles.runs().filter(|run| starts[run.start] < starts[run.end]) {
        let props = first + starts[run.start]..first + starts[run.end];
        let ranges = batches.list(BatchKey { representation, page: chunk.address.geometry_page });
        match ranges.last_mut() {
            Some(last) if last.end == props.start => last.end = props.end,
            _ => ranges.push(props),
        }
    }
}
