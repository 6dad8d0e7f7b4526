//! Draws the chunks' own triangles, the ground and the water, with one call for each pair of pages.

use crate::batches::Batches;
use crate::calls::Unit;
use crate::culling::Sight;
use crate::multi_draw::IndexRun;
use crate::painter::Painter;
use crate::placed::Placed;
use crate::programs::{Kind, Uniform, Value};
use crate::storage::Address;
use glam::Mat4;
use std::ops::Range;
use thalweg_stages::mesh::Vertex;
use thalweg_stages::mesh::tiles::{SPANNING, TILES};

#[derive(Clone, Copy, PartialEq)]
struct Call {
    kind: Kind,
    geometry_page: usize,
    /// A shadow map reads no texels.
    texel_page: Option<usize>,
}

/// The ground and water in one sight.
pub struct GroundCalls(Batches<Call, IndexRun>);

impl GroundCalls {
    pub fn in_view(sight: &Sight, chunks: &[Placed]) -> Self {
        let mut calls = Self(Batches::new());
        for chunk in chunks {
            let layout = &chunk.storage.layout;
            let kind = |tile: usize| {
                let is_wet = layout.is_wet.get(tile).copied().unwrap_or_else(|| layout.is_wet.contains(&true));
                if is_wet { Kind::WetGround } else { Kind::DryGround }
            };
            if calls.add_ground(sight, chunk, kind) {
                let first = layout.ground_indices as u32;
                calls.add(Kind::Water, chunk, first..first + layout.water_indices as u32);
            }
        }
        calls
    }

    pub fn in_shadow_map(sight: &Sight, chunks: &[Placed]) -> Self {
        let mut calls = Self(Batches::new());
        for chunk in chunks {
            calls.add_ground(sight, chunk, |_| Kind::GroundShadow);
        }
        calls
    }

    /// One triangle, from a chunk that is all zeros.
    pub fn specimen(kind: Kind, address: Address) -> Self {
        let mut calls = Self(Batches::new());
        calls.add_run(kind, address, address.first_byte, 3);
        calls
    }

    /// Returns whether the chunk is in sight.
    fn add_ground(&mut self, sight: &Sight, chunk: &Placed, kind: impl Fn(usize) -> Kind) -> bool {
        if !sight.sees(&chunk.bounds.grown(chunk.skirt_m, 0.0, 0.0)) {
            return false;
        }
        let starts = &chunk.storage.layout.ground_tiles.starts;
        let in_sight = (0..TILES).filter(|tile| sight.sees(&chunk.tile_bounds(*tile).grown(chunk.skirt_m, 0.0, 0.0)));
        for tile in in_sight.chain([SPANNING]) {
            self.add(kind(tile), chunk, starts[tile]..starts[tile + 1]);
        }
        true
    }

    fn add(&mut self, kind: Kind, chunk: &Placed, indices: Range<u32>) {
        if !indices.is_empty() {
            let first_byte = chunk.address.first_byte + chunk.storage.layout.index_offset(indices.start as usize);
            self.add_run(kind, chunk.address, first_byte, indices.end - indices.start);
        }
    }

    fn add_run(&mut self, kind: Kind, address: Address, first_byte: usize, count: u32) {
        let texel_page = (!kind.is_shadow()).then_some(address.texel_page);
        let runs = self.0.list(Call { kind, geometry_page: address.geometry_page, texel_page });
        match runs.last_mut() {
            Some(last) if last.first_byte + last.count as usize * size_of::<u16>() == first_byte => last.count += count,
            _ => {
                let base_vertex = (address.first_byte / size_of::<Vertex>()) as u32;
                runs.push(IndexRun { first_byte, count, base_vertex });
            }
        }
    }

    /// Those of one kind.
    pub fn draw(&self, painter: &mut Painter, kind: Kind, to_clip: Mat4) {
        let gl = painter.gl;
        let mut program = None;
        for (call, runs) in self.0.iter().filter(|(call, _)| call.kind == kind) {
            let program = *program.get_or_insert_with(|| painter.begin(kind, to_clip));
            painter.bind_vertices(painter.storage.geometry.object(call.geometry_page).map(|page| page.vertices));
            painter.blocks.bind_page(gl, call.geometry_page);
            if let Some(texels) = call.texel_page.and_then(|page| painter.storage.texels.object(page)) {
                Unit::Texels.bind(gl, Some(texels.texture));
                program.set(gl, Uniform::TexelHeight, Value::Float(1.0 / texels.rows as f32));
            }
            painter.multi_draw.elements(runs);
            painter.drawn.count(runs.iter().map(|run| run.count as usize).sum());
        }
    }
}
