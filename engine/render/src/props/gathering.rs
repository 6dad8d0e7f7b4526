//! Finds the props in one sight, and sorts them into calls.

use super::catalogue::Catalogue;
use super::choice::{Choice, Form};
use crate::batches::Batches;
use crate::culling::{Margin, Sight, TileSet};
use crate::placed::{NEVER_M, Placed};
use std::ops::Range;
use thalweg_landforms::Model;

const LARGEST_PROP_M: f32 = 32.0;
/// No two trees of a tile are farther apart than this share of their chunk's width.
const TILE_REACH: f32 = 0.5;
/// A building stands on its own floor, which coarse ground may miss by this many cells.
const FLOOR_ERROR_CELLS: f32 = 4.0;
/// A bridge's deck may be this far over the ground.
const HIGHEST_DECK_M: f32 = 24.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Call {
    pub form: Form,
    pub page: usize,
}

/// For each call, ranges of the numbers by which shaders find props.
pub type PropCalls = Batches<Call, Range<u32>>;

fn reach_in(catalogue: &Catalogue, chunk: &Placed, model: Model) -> Margin {
    let mut reach = catalogue.reaches[model as usize].scaled(chunk.storage.layout.prop_tiles.largest[model as usize]);
    if model.is_building() {
        let error_m = FLOOR_ERROR_CELLS * chunk.key.spacing_m();
        reach.below_m += error_m;
        reach.above_m += error_m + if model == Model::Bridge { HIGHEST_DECK_M } else { 0.0 };
    }
    reach
}

/// More than any prop's, which rules most chunks out without reading more of them.
fn any_reach(chunk: &Placed) -> Margin {
    let error_m = FLOOR_ERROR_CELLS * chunk.key.spacing_m();
    Margin { below_m: LARGEST_PROP_M + error_m, beside_m: LARGEST_PROP_M, above_m: LARGEST_PROP_M + error_m }
}

pub fn gather(catalogue: &Catalogue, sight: &Sight, choice: &Choice, chunks: &[Placed]) -> PropCalls {
    let mut calls = PropCalls::new();
    let mut models: Vec<(Model, Margin)> = Vec::new();
    let may_show =
        |chunk: &&Placed| chunk.storage.has_props && sight.frustum.touches(&chunk.bounds.grown(any_reach(chunk)));
    for chunk in chunks.iter().filter(may_show) {
        let largest = &chunk.storage.layout.prop_tiles.largest;
        let is_here = |model: &&Model| largest[**model as usize] > 0.0 && chunk.distance_m < choice.gone_m(**model);
        models.clear();
        models.extend(Model::ALL.iter().filter(is_here).map(|&model| (model, reach_in(catalogue, chunk, model))));
        let Some(widest) = models.iter().map(|(_, reach)| *reach).reduce(Margin::max) else { continue };
        let ground = chunk.tile_boxes();
        let seen = sight.tiles(&ground.grown(widest));
        if seen.is_empty() {
            continue;
        }

        let distances_m2 = ground.near_m2();
        let within = |distance_m: f32| TileSet::below(&distances_m2, distance_m * distance_m);
        for &(model, reach) in &models {
            let mut left = seen & within(choice.gone_m(model));
            for (form, until_m) in choice.ladder(chunk, model) {
                let mut tiles = left & within(until_m);
                left = left & !tiles;
                if let (Form::Impostor(_), Some([from_m, _])) = (form, choice.handover_m(model)) {
                    tiles = seen
                        & within(choice.gone_m(model))
                        & !within((from_m - TILE_REACH * chunk.key.size_m() as f32).max(0.0));
                }
                // Meshes are dear enough for a second look.
                if matches!(form, Form::Mesh(..)) && !tiles.is_empty() {
                    tiles = tiles & sight.frustum.tiles(&ground.grown(reach));
                }
                add(&mut calls, chunk, model, form, tiles);
                if until_m == NEVER_M {
                    break;
                }
            }
        }
    }
    calls
}

fn add(calls: &mut PropCalls, chunk: &Placed, model: Model, form: Form, tiles: TileSet) {
    let layout = &chunk.storage.layout;
    let starts = &layout.prop_tiles.starts[model as usize];
    let first = chunk.address.first_prop(layout);
    for run in tiles.runs().filter(|run| starts[run.start] < starts[run.end]) {
        let props = first + starts[run.start]..first + starts[run.end];
        let ranges = calls.list(Call { form, page: chunk.address.geometry_page });
        match ranges.last_mut() {
            Some(last) if last.end == props.start => last.end = props.end,
            _ => ranges.push(props),
        }
    }
}
