//! What the settings and the screen ask of a mesh.

use super::blocky;
use super::texels::TEXEL_ROW_BYTES;
use super::triangles::SIDE;
use crate::surface::scatter::Planting;
use std::ops::RangeInclusive;
use thalweg_config::{Settings, Style};
use thalweg_kernels::grid::{CELLS, ChunkKey};

/// A chunk is drawn from `view.detail` widths away to twice that, and is judged at about their geometric mean.
const TYPICAL_DISTANCE: f32 = 1.4;
const TOLERANCES: RangeInclusive<f32> = 0.04..=8.0;
/// The geometry of a chunk of blocks, and of a smooth one at a tolerance of 1; measured in mountains.
const BLOCKY_KIB: f32 = 300.0;
const SMOOTH_KIB: f32 = 30.0;
/// Below this tolerance nearly every sample is in use already.
const SATURATED: f32 = 0.1;
/// A skirt's depth: in blocks, or in cells and tolerances. The render tests look for cracks at these depths.
const SKIRT_BLOCKS: f32 = 3.0;
const FLAT_SKIRT: [f32; 2] = [6.0, 3.0];
const SMOOTH_SKIRT: [f32; 2] = [3.0, 2.5];

/// Everything that a mesh depends on besides the world.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeshOptions {
    pub style: Style,
    /// How far triangles may stray from the samples, in cells.
    pub tolerance: f32,
    pub materials: bool,
    pub has_spray: bool,
    pub planting: Planting,
    /// No texels, and no props but the solid ones.
    pub is_for_collision: bool,
}

impl MeshOptions {
    /// `recipe_style` is what `auto` stands for.
    pub fn new(settings: &Settings, recipe_style: Style, screen_height_px: u32) -> Self {
        let view = &settings.view;
        let graphics = &settings.graphics;
        let style = [view.style, recipe_style].into_iter().find(|style| *style != Style::Auto).unwrap_or(Style::Smooth);

        let focal_px = screen_height_px.max(1) as f32 / 2.0 / (view.fov_deg.to_radians() / 2.0).tan();
        let tolerance = view.error_px * TYPICAL_DISTANCE * view.detail * CELLS as f32 / focal_px;
        // In steps, so that dragging a window's corner does not remesh the world at every pixel.
        let tolerance = ((tolerance.clamp(*TOLERANCES.start(), *TOLERANCES.end()).log2() * 2.0).round() / 2.0).exp2();
        let planting = Planting {
            // Chunks' widths are powers of two, so a small change of detail need not remesh them.
            widest_m: (graphics.plant_distance_m / view.detail).log2().floor().exp2(),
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

    /// The same triangles and solid props, and nothing else.
    pub fn for_collision(self) -> Self {
        let planting = Planting { cover: 0.0, ..self.planting };
        Self { materials: false, has_spray: false, planting, is_for_collision: true, ..self }
    }

    /// What a mesh takes up once it is resident, on average.
    pub fn typical_bytes(&self) -> usize {
        let geometry_kib =
            if self.style == Style::Blocky { BLOCKY_KIB } else { SMOOTH_KIB / self.tolerance.max(SATURATED) };
        (geometry_kib as usize * 1024) + (self.layers() + 1) * SIDE * TEXEL_ROW_BYTES
    }

    /// How deep a skirt must hang to close the crack against this neighbour: as far as either can be out.
    pub fn skirt_m(&self, style: Style, neighbour: ChunkKey) -> f32 {
        let cells = match style {
            Style::Blocky => SKIRT_BLOCKS * blocky::block_cells(neighbour.level, self.tolerance) as f32,
            Style::Flat => FLAT_SKIRT[0] + FLAT_SKIRT[1] * self.tolerance,
            _ => SMOOTH_SKIRT[0] + SMOOTH_SKIRT[1] * self.tolerance,
        };
        cells * neighbour.spacing_m()
    }

    /// Of texels.
    pub fn layers(&self) -> usize {
        match self {
            Self { is_for_collision: true, .. } => 0,
            Self { materials: true, .. } => 4,
            _ => 2,
        }
    }
}
