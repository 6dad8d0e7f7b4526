//! Draws the chunks' ground and water triangles, with one draw call for each pair of a geometry page and a texel page.

use crate::batches::Batches;
use crate::culling::{Culler, Margin, TileSet};
use crate::draw_context::DrawContext;
use crate::gl_util::TextureUnit;
use crate::multi_draw::IndexRun;
use crate::programs::{Look, ProgramKind, Uniform, Value};
use crate::scene::{SceneChunk, nearer_than};
use crate::storage::Address;
use glam::Mat4;
use std::ops::Range;
use thalweg_stages::mesh::tiles::SPANNING;
use thalweg_stages::mesh::{CaveLayout, CaveVertex, Vertex};

#[derive(Clone, Copy, PartialEq)]
struct BatchKey {
    kind: ProgramKind,
    geometry_page: usize,
    /// This is `None` for the programs that read no texels.
    texel_page: Option<usize>,
}

/// The draw calls for the ground and the water that are visible in one pass.
pub struct TerrainBatches {
    ground: RunBatches,
    /// The water that has triangles of its own. It is drawn last, so that it covers the water on the skirts of the far
    /// chunks beside it.
    near_water: RunBatches,
    caves: Vec<(Address, CaveLayout)>,
}

/// The index ranges that each draw call draws.
struct RunBatches(Batches<BatchKey, IndexRun>);

/// The chunks in the frustum, each with its visible tiles. A chunk with no visible tile is still listed, because its
/// water may be visible.
fn visible_chunks<'a>(
    culler: &Culler,
    chunks: &'a [SceneChunk],
) -> impl Iterator<Item = (&'a SceneChunk<'a>, TileSet)> {
    nearer_than(chunks, culler.reach_m).iter().filter_map(|chunk| {
        let skirt = Margin { below_m: chunk.skirt_m, ..Margin::default() };
        culler
            .frustum
            .intersects(&chunk.bounds.expanded(skirt))
            .then(|| (chunk, culler.tiles(&chunk.tile_boxes().expanded(skirt))))
    })
}

impl TerrainBatches {
    fn new() -> Self {
        Self { ground: RunBatches(Batches::new()), near_water: RunBatches(Batches::new()), caves: Vec::new() }
    }

    fn add_cave(&mut self, chunk: &SceneChunk, tiles: TileSet) {
        self.caves.extend(
            (chunk.storage.has_cave && !tiles.is_empty()).then_some((chunk.address, chunk.storage.layout.cave)),
        );
    }

    /// Draws the rock or the water of the caves. Few chunks have any, so each gets a draw call of its own.
    pub fn draw_caves(&self, context: &mut DrawContext, kind: ProgramKind, to_clip: Mat4) {
        let mut program = None;
        for (address, cave) in &self.caves {
            let (first, count) = if kind == ProgramKind::CaveWater {
                (cave.rock_indices, cave.water_indices)
            } else {
                (0, cave.rock_indices)
            };
            if count == 0 {
                continue;
            }
            let program = *program.get_or_insert_with(|| context.begin(kind, to_clip));
            context.bind_vertex_array(context.storage.geometry.object(address.geometry_page).map(|page| page.cave_vao));
            context.bind_page(address.geometry_page);
            program.set(context.gl, Uniform::Slot, Value::Int(address.slot as usize));
            context.multi_draw.elements(&[IndexRun {
                first_byte: address.first_byte + cave.index_offset + first * size_of::<u16>(),
                count: count as u32,
                base_vertex: ((address.first_byte + cave.vertex_offset) / size_of::<CaveVertex>()) as u32,
            }]);
            context.drawn.count(count);
        }
    }

    /// Builds the batches for the camera's view. Far water has no triangles of its own, and is shaded on those of its
    /// ground. Deferred shading draws such ground once as dry ground, and a second time as water.
    pub fn in_view(culler: &Culler, chunks: &[SceneChunk], look: Look) -> Self {
        let has_water_pass = !look.is_forward();
        let mut batches = Self::new();
        for (chunk, tiles) in visible_chunks(culler, chunks) {
            let layout = &chunk.storage.layout;
            let [dry_kind, wet_kind] = match chunk.cached_layer {
                Some(_) => [ProgramKind::CachedGround, ProgramKind::CachedWetGround],
                None => [
                    ProgramKind::ground(look),
                    if has_water_pass { ProgramKind::Water } else { ProgramKind::WetGround },
                ],
            };
            let wet = tiles.filter(|tile| layout.is_wet[tile]);
            let has_wet = layout.is_wet.contains(&true);
            batches.ground.add_tiles(dry_kind, chunk, if has_water_pass { tiles } else { tiles & !wet });
            batches.ground.add_tiles(wet_kind, chunk, wet);
            if has_water_pass || !has_wet {
                batches.ground.add_spanning(dry_kind, chunk);
            }
            if has_wet {
                batches.ground.add_spanning(wet_kind, chunk);
            }
            batches.add_cave(chunk, tiles);
            let first = layout.ground_indices as u32;
            batches.near_water.add(ProgramKind::Water, chunk, first..first + layout.water_indices as u32);
        }
        batches
    }

    pub fn in_shadow_map(culler: &Culler, chunks: &[SceneChunk]) -> Self {
        let mut batches = Self::new();
        for (chunk, tiles) in visible_chunks(culler, chunks) {
            batches.ground.add_tiles(ProgramKind::GroundShadow, chunk, tiles);
            batches.ground.add_spanning(ProgramKind::GroundShadow, chunk);
            batches.add_cave(chunk, tiles);
        }
        batches
    }

    pub fn has_water(&self) -> bool {
        !self.near_water.0.is_empty() || self.ground.0.iter().any(|(key, _)| key.kind == ProgramKind::Water)
    }

    /// Draws the batches that use one kind of program.
    pub fn draw(&self, context: &mut DrawContext, kind: ProgramKind, to_clip: Mat4) {
        let gl = context.gl;
        let mut program = None;
        let batches = self.ground.0.iter().chain(self.near_water.0.iter());
        for (key, runs) in batches.filter(|(key, _)| key.kind == kind) {
            let program = *program.get_or_insert_with(|| context.begin(kind, to_clip));
            context.bind_vertex_array(context.storage.geometry.object(key.geometry_page).map(|page| page.vao));
            context.bind_page(key.geometry_page);
            if let Some(texels) = key.texel_page.and_then(|page| context.storage.texels.object(page)) {
                TextureUnit::Texels.bind(gl, Some(texels.texture));
                program.set(gl, Uniform::TexelHeight, Value::Float(1.0 / texels.rows as f32));
            }
            context.multi_draw.elements(runs);
            context.drawn.count(runs.iter().map(|run| run.count as usize).sum());
        }
    }
}

impl RunBatches {
    fn add_tiles(&mut self, kind: ProgramKind, chunk: &SceneChunk, tiles: TileSet) {
        let starts = &chunk.storage.layout.ground_tiles.starts;
        for run in tiles.runs() {
            self.add(kind, chunk, starts[run.start]..starts[run.end]);
        }
    }

    fn add_spanning(&mut self, kind: ProgramKind, chunk: &SceneChunk) {
        let starts = &chunk.storage.layout.ground_tiles.starts;
        self.add(kind, chunk, starts[SPANNING]..starts[SPANNING + 1]);
    }

    fn add(&mut self, kind: ProgramKind, chunk: &SceneChunk, indices: Range<u32>) {
        if !indices.is_empty() {
            let first_byte = chunk.address.first_byte + chunk.storage.layout.index_offset(indices.start as usize);
            self.add_run(kind, chunk.address, first_byte, indices.end - indices.start);
        }
    }

    fn add_run(&mut self, kind: ProgramKind, address: Address, first_byte: usize, count: u32) {
        let texel_page = (!kind.is_shadow() && kind != ProgramKind::CachedGround).then_some(address.texel_page);
        let base_vertex = (address.first_byte / size_of::<Vertex>()) as u32;
        let key = BatchKey { kind, geometry_page: address.geometry_page, texel_page };
        self.0.list(key).push(IndexRun { first_byte, count, base_vertex });
    }
}
