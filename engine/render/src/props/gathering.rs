//! Finds the props in one sight, and sorts them into calls.

use super::catalogue::{Catalogue, Reach};
use super::choice::{Choice, Form};
use crate::batches::Batches;
use crate::culling::{Bounds, Sight};
use crate::placed::Placed;
use std::ops::Range;
use thalweg_landforms::Model;
use thalweg_stages::mesh::tiles::TILES;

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

fn around(ground: Bounds, reach: Reach) -> Bounds {
    ground.grown(reach.below_m, reach.beside_m, reach.above_m)
}

fn reach_in(catalogue: &Catalogue, chunk: &Placed, model: Model) -> Reach {
    let mut reach = catalogue.reaches[model as usize].scaled(chunk.storage.layout.prop_tiles[model as usize].largest);
    if model.is_building() {
        let error_m = FLOOR_ERROR_CELLS * chunk.key.spacing_m();
        reach.below_m += error_m;
        reach.above_m += error_m + if model == Model::Bridge { HIGHEST_DECK_M } else { 0.0 };
    }
    reach
}

pub fn gather(catalogue: &Catalogue, sight: &Sight, choice: &Choice, chunks: &[Placed]) -> PropCalls {
    let mut calls = PropCalls::new();
    let mut models: Vec<(Model, Reach)> = Vec::new();
    for chunk in chunks.iter().filter(|chunk| chunk.storage.layout.props > 0) {
        let layout = &chunk.storage.layout;
        let is_here = |model: &&Model| {
            !layout.prop_tiles[**model as usize].is_empty() && chunk.distance_m < choice.gone_m(**model)
        };
        models.clear();
        models.extend(Model::ALL.iter().filter(is_here).map(|&model| (model, reach_in(catalogue, chunk, model))));
        let Some(widest) = models.iter().map(|(_, reach)| *reach).reduce(Reach::max) else { continue };
        if !sight.sees(&around(chunk.bounds, widest)) {
            continue;
        }

        let in_sight = |tile: usize| {
            let ground = chunk.tile_bounds(tile);
            sight.sees(&around(ground, widest)).then(|| (ground, ground.distance_m()))
        };
        let tiles: [Option<(Bounds, f32)>; TILES] = std::array::from_fn(in_sight);
        let first_prop = chunk.address.first_prop(layout);
        for &(model, reach) in &models {
            let starts = &layout.prop_tiles[model as usize].starts;
            let ladder = choice.ladder(chunk, model);
            let gone_m = choice.gone_m(model);
            for (tile, seen) in tiles.iter().enumerate() {
                let Some((ground, distance_m)) = *seen else { continue };
                let props = first_prop + starts[tile]..first_prop + starts[tile + 1];
                if props.is_empty() || distance_m >= gone_m {
                    continue;
                }
                let form = ladder.at(distance_m);
                // Meshes are dear enough for a second look.
                if matches!(form, Form::Mesh(..)) && !sight.volume.touches(&around(ground, reach)) {
                    continue;
                }
                let ranges = calls.list(Call { form, page: chunk.address.geometry_page });
                match ranges.last_mut() {
                    Some(last) if last.end == props.start => last.end = props.end,
                    _ => ranges.push(props),
                }
            }
        }
    }
    calls
}
