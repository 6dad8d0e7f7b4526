//! Packs a chunk's textures. They have one texel per sample, so that coarse triangles still show every gully.
//!
//! `docs/library.md` has the table of layers and channels.

use super::tiles::{TILE_CELLS, first_cell};
use super::triangles::{MERGED_WATER_LEVEL, SIDE};
use crate::surface::finished::{Stitched, Surface};
use crate::surface::paint::Paint;
use glam::Vec2;
use thalweg_config::recipe::Material;
use thalweg_kernels::grid::CONCAVITY;
use thalweg_kernels::math::{Ramp, byte, from_byte};
use thalweg_kernels::vectorised;

pub const TEXEL_ROW_BYTES: usize = 4 * SIDE;

/// The range of the stored water depth grows with the cell width by this factor, because coarse chunks must show deep
/// water, and fine ones a precise waterline. `docs/library.md` documents this value for users.
const DEPTH_SCALE_CELLS: f32 = 0.15;
/// In the stored depth, land rises from the water's edge at least at this slope, which keeps the waterline in position.
const MIN_BANK_SLOPE: f32 = 0.2;
/// On coarse levels, a river is drawn as water where its coverage is above `MIN_RIVER_COVERAGE`, unless it is in sea
/// that is deeper than `MAX_MOUTH_DEPTH_M`.
const MIN_RIVER_COVERAGE: f32 = 0.42;
const MAX_MOUTH_DEPTH_M: f32 = 0.3;
/// Ambient occlusion. `HOLLOW` maps the concavity mask to how deep a hollow is. The two shades are the fraction of the
/// sky that is hidden in the deepest hollow and under a closed canopy.
const HOLLOW: Ramp = Ramp(0.47, 0.85);
const HOLLOW_SHADE: f32 = 0.65;
const CANOPY_SHADE: f32 = 0.3;
/// Maps the water's speed to the amount of foam.
const FOAM: Ramp = Ramp(0.35, 1.0);
/// Maps the temperature above the freezing point to the amount of ice. Water counts as `WARMER_C_PER_M` warmer for each
/// metre of depth, down to `MAX_WARMING_DEPTH_M`.
const ICE_C: Ramp = Ramp(0.7, -0.7);
const WARMER_C_PER_M: f32 = 0.04;
const MAX_WARMING_DEPTH_M: f32 = 100.0;

/// Returns the depth that is encoded as half of the maximum value. `water.glsl` decodes it.
fn depth_scale_m(spacing_m: f32) -> f32 {
    1.0 + DEPTH_SCALE_CELLS * spacing_m
}

/// Decodes a stored water depth, which is negative on land.
pub(super) fn depth_m(stored: u8, spacing_m: f32) -> f32 {
    let signed = 2.0 * from_byte(stored) - 1.0;
    signed / (1.004 - signed.abs()) * depth_scale_m(spacing_m)
}

/// Returns the water depth that is drawn at a sample, which is negative on land. On coarse levels, rivers are widened
/// so that they stay visible.
#[inline(always)]
pub fn shown_depth_m(surface: &Surface, index: usize) -> f32 {
    let rect = surface.patch.rect;
    let depth_m = surface.water_table_m(index) - surface.patch.heights[index];
    let Some(near) = surface.fresh_water(index) else { return depth_m };
    let depth_m = if near.edge_m >= 0.0 && !surface.is_under_sea(index) {
        depth_m.min(-MIN_BANK_SLOPE * near.edge_m)
    } else {
        depth_m
    };
    let widened =
        rect.level >= MERGED_WATER_LEVEL && near.trace > 0.0 && (near.level_m != 0.0 || depth_m < MAX_MOUTH_DEPTH_M);
    if widened {
        depth_m.max((near.trace - MIN_RIVER_COVERAGE) * 2.0 * depth_scale_m(rect.spacing_m()))
    } else {
        depth_m
    }
}

#[inline(always)]
fn texel(parts: [f32; 4]) -> [u8; 4] {
    let word = u32::from(byte(parts[0]))
        | u32::from(byte(parts[1])) << 8
        | u32::from(byte(parts[2])) << 16
        | u32::from(byte(parts[3])) << 24;
    word.to_le_bytes()
}

pub(super) fn tile_has_water(texels: &[[u8; 4]], tile: usize) -> bool {
    let [west, north] = first_cell(tile);
    let row = |row: usize| &texels[(SIDE + row) * SIDE + west..][..=TILE_CELLS];
    (north..=north + TILE_CELLS).flat_map(row).any(|texel| texel[2] >= 128)
}

pub(super) fn pack(chunk: &Stitched, surface: &Surface, paint: &Paint, layers: usize) -> Vec<[u8; 4]> {
    let mut texels = vec![[0; 4]; layers * SIDE * SIDE];
    vectorised!(
        chunk.land.simd,
        (0..SIDE).for_each(
            #[inline(always)]
            |row| pack_row(chunk.water.freezes_c, surface, paint, row, &mut texels)
        )
    );
    texels
}

#[inline(always)]
fn pack_row(freezes_c: f32, surface: &Surface, paint: &Paint, row: usize, texels: &mut [[u8; 4]]) {
    let first = surface.index(0, row);
    let rect = surface.patch.rect;
    let row_of =
        |values: &[f32], first: usize| -> [f32; SIDE] { values[first..][..SIDE].try_into().unwrap_or([0.0; SIDE]) };
    let mut layers = texels.chunks_exact_mut(SIDE * SIDE).map(|layer| &mut layer[row * SIDE..][..SIDE]);

    let red = row_of(&paint.colour[0], first);
    let green = row_of(&paint.colour[1], first);
    let blue = row_of(&paint.colour[2], first);
    let canopy = row_of(&paint.canopy, first);
    let masks = &surface.patch.masks[first..][..SIDE];
    let Some(colours) = layers.next() else { return };
    for x in 0..SIDE {
        let openness =
            (1.0 - HOLLOW_SHADE * HOLLOW.at(from_byte(masks[x][CONCAVITY]))) * (1.0 - CANOPY_SHADE * canopy[x]);
        colours[x] = texel([red[x].sqrt(), green[x].sqrt(), blue[x].sqrt(), openness]);
    }

    let mut depths = [0.0; SIDE];
    let mut flows = [Vec2::ZERO; SIDE];
    for x in 0..SIDE {
        depths[x] = shown_depth_m(surface, first + x);
        flows[x] = surface.fresh_water(first + x).map_or(Vec2::ZERO, |near| near.flow);
    }
    let heights = &surface.patch.heights;
    let temperatures_c = row_of(&paint.temperature_c, first);
    let west = row_of(heights, first - 1);
    let east = row_of(heights, first + 1);
    let north = row_of(heights, first - rect.width);
    let south = row_of(heights, first + rect.width);
    let run_m = 2.0 * rect.spacing_m();
    let scale_m = depth_scale_m(rect.spacing_m());

    let Some(normals) = layers.next() else { return };
    for x in 0..SIDE {
        let to_east = west[x] - east[x];
        let to_south = north[x] - south[x];
        let half_unit = 0.5 / (to_east * to_east + to_south * to_south + run_m * run_m).sqrt();
        let foam = FOAM.at((flows[x].x * flows[x].x + flows[x].y * flows[x].y).sqrt());
        let ice = ICE_C.at(temperatures_c[x] - freezes_c + WARMER_C_PER_M * depths[x].min(MAX_WARMING_DEPTH_M))
            * (1.0 - foam);
        let depth = depths[x] / (depths[x].abs() + scale_m);
        normals[x] =
            texel([0.5 + to_east * half_unit, 0.5 + to_south * half_unit, 0.5 + 0.5 * depth, 0.5 + 0.5 * (foam - ice)]);
    }

    let Some(hard) = layers.next() else { return };
    let Some(soft) = layers.next() else { return };
    let material = |material: Material| row_of(&paint.materials[material as usize], first);
    let rock = material(Material::Rock);
    let scree = material(Material::Scree);
    let sand = material(Material::Sand);
    let snow = material(Material::Snow);
    let mud = material(Material::Mud);
    let litter = material(Material::ForestFloor);
    for x in 0..SIDE {
        hard[x] = texel([rock[x], scree[x], sand[x], snow[x]]);
        soft[x] = texel([mud[x], litter[x], 0.5 + 0.5 * flows[x].x, 0.5 + 0.5 * flows[x].y]);
    }
}
