//! The meshing options, which are derived from the settings and the screen size.

use super::texels::TEXEL_ROW_BYTES;
use super::triangles::{MERGED_WATER_LEVEL, SIDE};
use super::{blocky, compact_texels};
use crate::surface::scatter::ScatterOptions;
use std::ops::RangeInclusive;
use thalweg_config::settings::zoom;
use thalweg_config::{Settings, Style};
use thalweg_kernels::grid::{CELLS, ChunkKey};

/// A chunk is drawn at distances from `view.detail` chunk widths to twice that. Its screen-space error is computed at
/// this multiple of the nearer distance, which is about the geometric mean.
const TYPICAL_DISTANCE: f32 = 1.4;
const TOLERANCES: RangeInclusive<f32> = 0.04..=8.0;
/// The typical size of the geometry of a blocky chunk, and of a smooth chunk at a tolerance of 1. Both were measured in
/// mountains.
const BLOCKY_KIB: f32 = 300.0;
const SMOOTH_KIB: f32 = 30.0;
/// Below this tolerance nearly every sample is already a vertex, so the mesh grows no further.
const SATURATED_TOLERANCE: f32 = 0.1;
/// The depth of a skirt. For the blocky style it is in blocks. For the others it is in cells: a constant, and a factor
/// for the tolerance. The render tests look for cracks at these depths.
const SKIRT_BLOCKS: f32 = 3.0;
const FLAT_SKIRT: [f32; 2] = [6.0, 3.0];
const SMOOTH_SKIRT: [f32; 2] = [3.0, 2.5];

/// A finished mesh's geometry takes about this many times the bytes of a packed one.
const FINISHED_GROWTH: f32 = 2.5;
/// The tolerance of a scene's triangles.
const SCENE_TOLERANCE: f32 = 0.04;

/// What a mesh is made for, which decides what it contains.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MeshUse {
    /// Packed vertices, props and texels, for a renderer with shaders that decode them.
    Drawing,
    /// The same, with compact texels that only Thalweg's renderer decodes.
    Renderer,
    /// Packed vertices and the solid props, with no texels.
    Collision,
    /// A `FinishedMesh`.
    Host,
    /// A `FinishedMesh` with a vertex at every sample of its border, so that it fits its neighbours without skirts.
    Scene,
}

/// Everything that a mesh depends on besides the world.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeshOptions {
    pub style: Style,
    /// The maximum vertical error of the triangles against the samples, in cells.
    pub tolerance: f32,
    pub materials: bool,
    pub has_spray: bool,
    pub planting: ScatterOptions,
    pub usage: MeshUse,
}

impl MeshOptions {
    /// Derives the options from the settings. `recipe_style` is the style that is used when the setting is `auto`.
    pub fn new(settings: &Settings, recipe_style: Style, screen_height_px: u32) -> Self {
        let view = &settings.view;
        let graphics = &settings.graphics;
        let style = [view.style, recipe_style].into_iter().find(|style| *style != Style::Auto).unwrap_or(Style::Smooth);

        let focal_px = screen_height_px.max(1) as f32 / 2.0 / (view.fov_deg.to_radians() / 2.0).tan();
        let tolerance = view.error_px * TYPICAL_DISTANCE * view.detail * zoom(settings) * CELLS as f32 / focal_px;
        // The tolerance is rounded to half powers of two, so that resizing the window does not remesh the world at
        // every pixel.
        let tolerance = ((tolerance.clamp(*TOLERANCES.start(), *TOLERANCES.end()).log2() * 2.0).round() / 2.0).exp2();
        let planting = ScatterOptions {
            // Chunk widths are powers of two, so rounding to one means that a small change of detail remeshes nothing.
            max_chunk_m: (graphics.plant_distance_m / view.detail).log2().floor().exp2(),
            thinning_m: graphics.thinning_m,
            cover: graphics.grass,
        };
        Self {
            style,
            tolerance,
            materials: graphics.materials && style == Style::Smooth,
            has_spray: graphics.spray && style == Style::Smooth,
            planting,
            usage: MeshUse::Drawing,
        }
    }

    /// Returns the options that give the same triangles and solid props, and nothing else.
    pub fn for_collision(self) -> Self {
        let planting = ScatterOptions { cover: 0.0, ..self.planting };
        Self { materials: false, has_spray: false, planting, usage: MeshUse::Collision, ..self }
    }

    pub fn for_renderer(self) -> Self {
        Self { usage: MeshUse::Renderer, ..self }
    }

    pub fn for_host(self) -> Self {
        Self { has_spray: false, usage: MeshUse::Host, ..self }
    }

    /// Returns the options for a scene that is seen from anywhere, and so has fine triangles and every tree.
    pub fn for_scene(self) -> Self {
        let planting = ScatterOptions::ALL_BUT_COVER;
        Self { tolerance: SCENE_TOLERANCE, planting, usage: MeshUse::Scene, ..self.for_host() }
    }

    pub(super) fn is_finished(&self) -> bool {
        matches!(self.usage, MeshUse::Host | MeshUse::Scene)
    }

    /// Whether a chunk's water is part of its ground's triangles.
    pub(super) fn merges_water(&self, key: ChunkKey) -> bool {
        key.level >= MERGED_WATER_LEVEL && !self.is_finished()
    }

    /// The average number of bytes that a resident mesh takes.
    pub fn typical_bytes(&self) -> usize {
        let geometry_kib =
            if self.style == Style::Blocky { BLOCKY_KIB } else { SMOOTH_KIB / self.tolerance.max(SATURATED_TOLERANCE) };
        let geometry_kib = if self.is_finished() { FINISHED_GROWTH * geometry_kib } else { geometry_kib };
        let rows =
            if self.usage == MeshUse::Renderer { compact_texels::rows(self.layers()) } else { self.layers() * SIDE };
        // The drawn heights take as much as one more layer.
        (geometry_kib as usize * 1024) + (rows + SIDE) * TEXEL_ROW_BYTES
    }

    /// Returns how deep a skirt must hang to close the crack against `neighbour`, which is the largest height error
    /// that either chunk can have.
    pub fn skirt_m(&self, style: Style, neighbour: ChunkKey) -> f32 {
        let cells = match style {
            Style::Blocky => SKIRT_BLOCKS * blocky::block_cells(neighbour.level, self.tolerance) as f32,
            Style::Flat => FLAT_SKIRT[0] + FLAT_SKIRT[1] * self.tolerance,
            _ => SMOOTH_SKIRT[0] + SMOOTH_SKIRT[1] * self.tolerance,
        };
        cells * neighbour.spacing_m()
    }

    /// The number of texture layers that a mesh has.
    pub fn layers(&self) -> usize {
        match self {
            Self { usage: MeshUse::Collision, .. } => 0,
            Self { materials: true, .. } => 4,
            _ => 2,
        }
    }
}
