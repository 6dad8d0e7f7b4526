//! The meshing options, which are derived from the settings and the screen size.

use super::blocky;
use super::texels::TEXEL_ROW_BYTES;
use super::triangles::SIDE;
use crate::surface::scatter::ScatterOptions;
use std::ops::RangeInclusive;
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

/// Everything that a mesh depends on besides the world.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeshOptions {
    pub style: Style,
    /// The maximum vertical error of the triangles against the samples, in cells.
    pub tolerance: f32,
    pub materials: bool,
    pub has_spray: bool,
    pub planting: ScatterOptions,
    /// Whether the mesh is only for collision. Such a mesh has no texels, and only the solid props.
    pub is_for_collision: bool,
}

impl MeshOptions {
    /// Derives the options from the settings. `recipe_style` is the style that is used when the setting is `auto`.
    pub fn new(settings: &Settings, recipe_style: Style, screen_height_px: u32) -> Self {
        let view = &settings.view;
        let graphics = &settings.graphics;
        let style = [view.style, recipe_style].into_iter().find(|style| *style != Style::Auto).unwrap_or(Style::Smooth);

        let focal_px = screen_height_px.max(1) as f32 / 2.0 / (view.fov_deg.to_radians() / 2.0).tan();
        let tolerance = view.error_px * TYPICAL_DISTANCE * view.detail * CELLS as f32 / focal_px;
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
            is_for_collision: false,
        }
    }

    /// Returns the options that give the same triangles and solid props, and nothing else.
    pub fn for_collision(self) -> Self {
        let planting = ScatterOptions { cover: 0.0, ..self.planting };
        Self { materials: false, has_spray: false, planting, is_for_collision: true, ..self }
    }

    /// The average number of bytes that a resident mesh takes.
    pub fn typical_bytes(&self) -> usize {
        let geometry_kib =
            if self.style == Style::Blocky { BLOCKY_KIB } else { SMOOTH_KIB / self.tolerance.max(SATURATED_TOLERANCE) };
        (geometry_kib as usize * 1024) + (self.layers() + 1) * SIDE * TEXEL_ROW_BYTES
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
            Self { is_for_collision: true, .. } => 0,
            Self { materials: true, .. } => 4,
            _ => 2,
        }
    }
}
