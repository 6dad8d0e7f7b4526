//! Culls the props for one pass, picks their LOD tile by tile, and sorts them into batches.

use super::library::ModelLibrary;
use super::lod_selection::{LodSelector, Representation};
use crate::batches::Batches;
use crate::culling::{Culler, Margin, TileSet};
use crate::scene::{INFINITE_M, SceneChunk, nearer_than};
use crate::storage::PropSummary;
use std::ops::Range;
use thalweg_assets::models::{IMPOSTOR_MODELS, has_impostor};
use thalweg_landforms::Model;

/// No two trees of a tile are farther apart than this fraction of their chunk's width.
const TILE_DIAMETER: f32 = 0.5;
/// A building stands at its own floor height, from which the ground of a coarse LOD level may differ by this many
/// cells.
const FLOOR_ERROR_CELLS: f32 = 4.0;
/// The maximum height of a bridge's deck above the ground.
const MAX_DECK_HEIGHT_M: f32 = 24.0;

/// If this many of a chunk's tiles show impostors, those of all its tiles are drawn. They then form a single range,
/// which spares the driver dozens of small ones.
const NEARLY_ALL_TILES: u32 = 11;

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

/// Works out once for each chunk which models it has, and how far its props reach.
fn summary(library: &ModelLibrary, chunk: &SceneChunk) -> PropSummary {
    *chunk.storage.prop_summary.get_or_init(|| {
        let present = Model::ALL.iter().filter(|model| chunk.storage.layout.prop_tiles.largest[**model as usize] > 0.0);
        present.fold(PropSummary::default(), |summary, &model| PropSummary {
            models: summary.models | 1 << model as u32,
            extent: summary.extent.max(extent_in(library, chunk, model)),
        })
    })
}

pub fn gather(library: &ModelLibrary, culler: &Culler, selector: &LodSelector, chunks: &[SceneChunk]) -> PropBatches {
    let mut batches = PropBatches::new();
    for chunk in nearer_than(chunks, culler.reach_m).iter().filter(|chunk| chunk.storage.has_props) {
        let PropSummary { models, extent } = summary(library, chunk);
        let is_in_range = |model: &Model| chunk.distance_m < selector.max_distance_m(*model);
        if !culler.frustum.intersects(&chunk.bounds.expanded(extent)) {
            continue;
        }
        let present = Model::ALL.iter().copied().filter(|model| models >> *model as u32 & 1 == 1);
        let mut models = present.filter(is_in_range).peekable();
        let Some(&first_model) = models.peek() else { continue };
        let ground = chunk.tile_boxes();
        let visible = culler.tiles(&ground.expanded(extent));
        if visible.is_empty() {
            continue;
        }

        let distances_m2 = ground.distances_m2();
        let within = |distance_m: f32| TileSet::below(&distances_m2, distance_m * distance_m);
        let in_range = |model: Model| visible & within(selector.max_distance_m(model));
        let is_nearly_whole = has_impostor(first_model) && in_range(first_model).count() >= NEARLY_ALL_TILES;
        let whole = selector.only_impostors(chunk).filter(|_| is_nearly_whole);
        if let Some(impostor_set) = whole {
            let starts = &chunk.storage.layout.prop_tiles.starts;
            let props = starts[0][0]..starts[IMPOSTOR_MODELS][0];
            add_range(&mut batches, chunk, Representation::Impostor(impostor_set), props);
        }
        for model in models.filter(|model| whole.is_none() || !has_impostor(*model)) {
            let mut remaining = in_range(model);
            for (representation, until_m) in selector.lod_chain(chunk, model) {
                let mut tiles = remaining & within(until_m);
                remaining = remaining & !tiles;
                if let (Representation::Impostor(_), Some([from_m, _])) = (representation, selector.cross_fade_m(model))
                {
                    tiles = in_range(model) & !within((from_m - TILE_DIAMETER * chunk.key.size_m() as f32).max(0.0));
                }
                if tiles.is_empty() {
                    continue;
                }
                // Meshes are expensive enough to be culled a second time, with this model's own extent.
                if matches!(representation, Representation::Mesh(..)) {
                    tiles = tiles & culler.frustum.tiles(&ground.expanded(extent_in(library, chunk, model)));
                }
                let starts = &chunk.storage.layout.prop_tiles.starts[model as usize];
                for run in tiles.runs() {
                    add_range(&mut batches, chunk, representation, starts[run.start]..starts[run.end]);
                }
                if until_m == INFINITE_M {
                    break;
                }
            }
        }
    }
    batches
}

/// Adds a range of a chunk's props, by their indices in the chunk.
fn add_range(batches: &mut PropBatches, chunk: &SceneChunk, representation: Representation, props: Range<u32>) {
    if props.is_empty() {
        return;
    }
    let first = chunk.address.first_prop(&chunk.storage.layout);
    let ids = first + props.start..first + props.end;
    let ranges = batches.list(BatchKey { representation, page: chunk.address.geometry_page });
    match ranges.last_mut() {
        Some(last) if last.end == ids.start => last.end = ids.end,
        _ => ranges.push(ids),
    }
}
