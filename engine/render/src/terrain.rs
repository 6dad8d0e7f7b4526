//! Draws the chunks' own triangles, the ground and the water, with one call for each pair of pages.

use crate::batches::Batches;
use crate::calls::Unit;
use crate::culling::{Margin, Sight, TileSet};
use crate::multi_draw::IndexRun;
use crate::painter::Painter;
use crate::placed::Placed;
use crate::programs::{Kind, Uniform, Value};
use crate::storage::Address;
use glam::Mat4;
use std::ops::Range;
use thalweg_stages::mesh::Vertex;
use thalweg_stages::mesh::tiles::SPANNING;

#[derive(Clone, Copy, PartialEq)]
struct Call {
    kind: Kind,
    geometry_page: usize,
    /// A shadow map reads no texels.
    texel_page: Option<usize>,
}

/// The ground and water in one sight.
pub struct GroundCalls {
    ground: Lists,
    /// It comes last, so that it covers the water on the skirts of the far chunks beside it.
    near_water: Lists,
}

/// What to draw with each call.
struct Lists(Batches<Call, IndexRun>);

/// A chunk's water may be seen where none of its tiles is.
fn in_sight<'a>(sight: &Sight, chunks: &'a [Placed]) -> impl Iterator<Item = (&'a Placed<'a>, TileSet)> {
    chunks.iter().filter_map(|chunk| {
        let skirt = Margin { below_m: chunk.skirt_m, ..Margin::default() };
        sight
            .frustum
            .touches(&chunk.bounds.grown(skirt))
            .then(|| (chunk, sight.tiles(&chunk.tile_boxes().grown(skirt))))
    })
}

impl GroundCalls {
    fn new() -> Self {
        Self { ground: Lists(Batches::new()), near_water: Lists(Batches::new()) }
    }

    /// Far water is painted on its ground. With `is_water_apart`, that ground is drawn dry, and again as water.
    pub fn in_view(sight: &Sight, chunks: &[Placed], is_water_apart: bool) -> Self {
        let mut calls = Self::new();
        for (chunk, tiles) in in_sight(sight, chunks) {
            let layout = &chunk.storage.layout;
            let wet = tiles.filter(|tile| layout.is_wet[tile]);
            let wet_kind = if is_water_apart { Kind::Water } else { Kind::WetGround };
            let has_wet = layout.is_wet.contains(&true);
            calls.ground.add_tiles(Kind::DryGround, chunk, if is_water_apart { tiles } else { tiles & !wet });
            calls.ground.add_tiles(wet_kind, chunk, wet);
            if is_water_apart || !has_wet {
                calls.ground.add_spanning(Kind::DryGround, chunk);
            }
            if has_wet {
                calls.ground.add_spanning(wet_kind, chunk);
            }
            let first = layout.ground_indices as u32;
            calls.near_water.add(Kind::Water, chunk, first..first + layout.water_indices as u32);
        }
        calls
    }

    pub fn in_shadow_map(sight: &Sight, chunks: &[Placed]) -> Self {
        let mut calls = Self::new();
        for (chunk, tiles) in in_sight(sight, chunks) {
            calls.ground.add_tiles(Kind::GroundShadow, chunk, tiles);
            calls.ground.add_spanning(Kind::GroundShadow, chunk);
        }
        calls
    }

    /// One triangle, from a chunk that is all zeros.
    pub fn specimen(kind: Kind, address: Address) -> Self {
        let mut calls = Self::new();
        calls.ground.add_run(kind, address, address.first_byte, 3);
        calls
    }

    /// Those of one kind.
    pub fn draw(&self, painter: &mut Painter, kind: Kind, to_clip: Mat4) {
        let gl = painter.gl;
        let mut program = None;
        let calls = self.ground.0.iter().chain(self.near_water.0.iter());
        for (call, runs) in calls.filter(|(call, _)| call.kind == kind) {
            let program = *program.get_or_insert_with(|| painter.begin(kind, to_clip));
            painter.bind_vertices(painter.storage.geometry.object(call.geometry_page).map(|page| page.vertices));
            painter.bind_page(call.geometry_page);
            if let Some(texels) = call.texel_page.and_then(|page| painter.storage.texels.object(page)) {
                Unit::Texels.bind(gl, Some(texels.texture));
                program.set(gl, Uniform::TexelHeight, Value::Float(1.0 / texels.rows as f32));
            }
            painter.multi_draw.elements(runs);
            painter.drawn.count(runs.iter().map(|run| run.count as usize).sum());
        }
    }
}

impl Lists {
    fn add_tiles(&mut self, kind: Kind, chunk: &Placed, tiles: TileSet) {
        let starts = &chunk.storage.layout.ground_tiles.starts;
        for run in tiles.runs() {
            self.add(kind, chunk, starts[run.start]..starts[run.end]);
        }
    }

    fn add_spanning(&mut self, kind: Kind, chunk: &Placed) {
        let starts = &chunk.storage.layout.ground_tiles.starts;
        self.add(kind, chunk, starts[SPANNING]..starts[SPANNING + 1]);
    }

    fn add(&mut self, kind: Kind, chunk: &Placed, indices: Range<u32>) {
        if !indices.is_empty() {
            let first_byte = chunk.address.first_byte + chunk.storage.layout.index_offset(indices.start as usize);
            self.add_run(kind, chunk.address, first_byte, indices.end - indices.start);
        }
    }

    fn add_run(&mut self, kind: Kind, address: Address, first_byte: usize, count: u32) {
        let texel_page = (!kind.is_shadow()).then_some(address.texel_page);
        let base_vertex = (address.first_byte / size_of::<Vertex>()) as u32;
        let call = Call { kind, geometry_page: address.geometry_page, texel_page };
        self.0.list(call).push(IndexRun { first_byte, count, base_vertex });
    }
}
