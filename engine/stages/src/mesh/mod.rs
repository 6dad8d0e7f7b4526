//! The mesh stage: turns a stitched chunk into packed vertices, textures and props.

mod blocky;
mod cave_mesh;
mod caves;
mod chunk_mesh;
pub mod compact_texels;
mod contact_shadows;
mod decoration;
mod drawn_ground;
mod finished;
mod options;
pub mod placeholders;
mod smooth;
pub mod stored;
mod texels;
pub mod tiles;
mod triangles;
mod water;

pub use cave_mesh::CaveVertex;
pub use chunk_mesh::{CaveLayout, ChunkMesh, Layout, memory_bytes};
pub use drawn_ground::DrawnGround;
pub use finished::FinishedMesh;
pub use options::{MeshOptions, MeshUse};
pub use texels::{TEXEL_ROW_BYTES, shown_depth_m};
pub use triangles::{SIDE, Vertex};

use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use crate::surface::prop::Prop;
use crate::surface::scatter::{self, ScatterOptions};
use glam::Vec2;
use std::sync::Arc;
use thalweg_config::Style;
use thalweg_kernels::grid::CELLS;
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::math::extremes;
use triangles::{MERGED_WATER_LEVEL, Tessellation, Triangles};

/// The fewer trees a chunk has, the more its ground is tinted with the colour of their canopy. These are the tint on
/// the level where thinning begins, its increase per coarser level, and its maximum. Levels finer than
/// `FIRST_TINTED_LEVEL` have no tint, and show the forest floor.
const CANOPY_TINT_AT_THINNING: f32 = 0.5;
const CANOPY_TINT_PER_LEVEL: f32 = 0.25;
const MAX_CANOPY_TINT: f32 = 0.95;
const FIRST_TINTED_LEVEL: u8 = 2;

pub struct Inputs<'a> {
    pub chunk: &'a Stitched<'a>,
    pub meshing: &'a MeshOptions,
}

pub fn run(Inputs { chunk, meshing }: Inputs) -> ChunkMesh {
    let key = chunk.key;
    let surface = chunk.surface();
    let paint = Paint::new(chunk, &surface);
    let mut props = scatter::scatter(chunk, &surface, &paint, meshing.planting);
    props.retain(|prop| !decoration::is_in_surf(key, &surface, &paint, prop));
    props.extend(decoration::river_boulders(chunk, &surface, &paint));
    let is_for_collision = meshing.usage == MeshUse::Collision;
    if is_for_collision {
        props.retain(|prop| prop.model().is_solid());
    }
    let mut decorations = decoration::place(chunk, &surface, &paint, &props, meshing);

    let tessellation = match meshing.style {
        Style::Blocky => blocky::build(key, &surface, meshing.tolerance, meshing.merges_water(key)),
        _ => smooth::build(chunk, &surface, &paint, meshing),
    };
    let Tessellation { ground_indices, ref triangles, ref heights, ref parent_heights, ref caves } = tessellation;
    assert!(triangles.vertices.len() <= 1 << u16::BITS, "{key} has more vertices than its indices can name");
    assert!(
        (ground_indices > 0 || caves.is_some()) && ground_indices.is_multiple_of(3),
        "{key} has no whole triangles"
    );

    let mut ground = DrawnGround::new(key, meshing.style, heights.clone());
    if let Some((_, hollows)) = caves {
        ground.store_hollows(hollows.clone());
    }
    for props in [&mut props, &mut decorations] {
        stand_on(&ground, parent_heights, props);
    }
    if key.level < MERGED_WATER_LEVEL {
        ground.store_solids(&props);
        ground.store_materials(&surface, &paint);
    }
    props.extend(decorations);
    let texels = if is_for_collision { Vec::new() } else { texture(chunk, &surface, paint, &props, meshing) };

    if meshing.is_finished() {
        let finished = finished::build(chunk, &surface, meshing, &tessellation, props, texels);
        if !finished.water.indices.is_empty() {
            ground.store_water(&surface);
        }
        return ChunkMesh::of_finished(finished, ground);
    }
    let Triangles { vertices, mut indices } = tessellation.triangles;
    let water_indices = indices.len() - ground_indices;
    if water_indices > 0 {
        ground.store_water(&surface);
    }
    let has_merged_water = meshing.merges_water(key) && !texels.is_empty();
    let mut layout = Layout {
        vertices: vertices.len(),
        props: props.len(),
        ground_indices,
        water_indices,
        ground_tiles: tiles::sort_ground(&vertices, &mut indices[..ground_indices]),
        prop_tiles: tiles::sort_props(key, &mut props),
        span_m: extremes(vertices.iter().flat_map(|vertex| [vertex.height, vertex.parent_height])),
        block_cells: blocky::block_cells(key.level, meshing.tolerance),
        is_wet: std::array::from_fn(|tile| has_merged_water && texels::tile_has_water(&texels, tile)),
        cave: CaveLayout::default(),
        has_compact_texels: meshing.usage == MeshUse::Renderer,
    };
    let texels = if layout.has_compact_texels { compact_texels::convert(texels) } else { texels };
    let mut geometry = chunk_mesh::pack(&vertices, &props, indices);
    if let Some((cave, _)) = &tessellation.caves {
        chunk_mesh::append_cave(cave, &mut geometry, &mut layout);
    }
    ChunkMesh { geometry, texels, layout, ground: Arc::new(ground), finished: None }
}

/// Puts each prop at the height of the drawn ground, and drops those whose ground a cave has taken away.
fn stand_on(ground: &DrawnGround, parent_heights: &[f32], props: &mut Vec<Prop>) {
    let cell_of = |prop: &Prop| Vec2::new(prop.position[0], prop.position[2]) / ground.key().spacing_m();
    props.retain(|prop| !ground.is_cut_at(cell_of(prop)));
    for prop in props.iter_mut().filter(|prop| !prop.model().is_building() || prop.model().is_fence()) {
        if prop.model().is_fence() {
            let reach = Vec2::from(prop.axis) * prop.model().footprint_m()[0] / ground.key().spacing_m();
            let [from, to] =
                [-reach, reach].map(|end| (cell_of(prop) + end).clamp(Vec2::ZERO, Vec2::splat(CELLS as f32)));
            let run_m = (to - from).dot(prop.axis.into()) * ground.key().spacing_m();
            prop.skew = (ground.height_in(to) - ground.height_in(from)) / run_m.max(0.5);
        }
        prop.position[1] = ground.height_in(cell_of(prop));
        prop.parent_height = ground.interpolate(parent_heights, cell_of(prop));
    }
}

fn texture(
    chunk: &Stitched,
    surface: &Surface,
    mut paint: Paint,
    props: &[Prop],
    meshing: &MeshOptions,
) -> Vec<[u8; 4]> {
    let canopy_tint = canopy_tint(chunk.key, meshing.planting);
    if canopy_tint > 0.0 {
        paint.close_canopy(canopy_tint, chunk.biome_rules.biomes);
    }
    let mut texels = texels::pack(chunk, surface, &paint, meshing.layers());
    if meshing.style == Style::Smooth {
        contact_shadows::shade(chunk.key, props, &mut texels);
        decoration::add_wakes(chunk.key, surface, props, &mut texels);
    }
    texels
}

fn canopy_tint(key: ChunkKey, planting: ScatterOptions) -> f32 {
    let size_m = key.size_m() as f32;
    if key.level < FIRST_TINTED_LEVEL {
        0.0
    } else if size_m > planting.max_chunk_m {
        MAX_CANOPY_TINT
    } else {
        (CANOPY_TINT_AT_THINNING + CANOPY_TINT_PER_LEVEL * (size_m / planting.thinning_m).log2()).min(MAX_CANOPY_TINT)
    }
}
