//! Approximates the sculpted ground on the 2 m cells on which changes to the water are solved.
//!
//! Generating those cells' own LOD level would take sixteen times as long as the level with 8 m cells. So that coarser
//! ground is interpolated, and then the rivers, the roads and the strokes are applied to it exactly.

use crate::strokes::layer::{apply_strokes, without_stamps};
use crate::surface::finished::{MARGIN, Stitched, Surface};
use crate::surface::{DistanceSample, basins};
use crate::water_changes::WaterChanges;
use thalweg_edits::Edits;
use thalweg_kernels::grid::{Patch, Pyramid, Rect};
use thalweg_kernels::resample::{self, Taps, resample, source_rect};
use thalweg_landforms::Land;

/// Returns a chunk's eroded ground, before rivers and roads are cut into it. The chunk need not be stitched, which
/// would take its eight neighbours and change it very little.
pub fn uncut_ground(chunk: &Stitched) -> Patch {
    Patch::assemble(chunk.key.rect(MARGIN), [chunk.own[0]])
}

/// Returns how far a chunk's rain and smoothing strokes move its ground.
pub fn stamped_change(chunk: &Stitched) -> Patch {
    let mut patch = Surface::natural(chunk.land, chunk.key.rect(MARGIN), chunk.own).patch;
    let unstamped_m = without_stamps(chunk.stroke_layer.edits, chunk.land, &patch);
    apply_strokes(chunk.stroke_layer, chunk.land, &mut patch);
    patch.heights.iter_mut().zip(unstamped_m).for_each(|(height_m, unstamped_m)| *height_m -= unstamped_m);
    patch
}

fn interpolated(coarse: &Patch, rect: Rect, taps: Taps) -> Vec<f32> {
    let source = source_rect(rect, coarse.rect.level);
    resample(source, &Patch::assemble(source, [coarse]).heights, rect, taps)
}

/// The approximate ground without strokes.
pub struct NaturalGround {
    surface: Surface,
    /// Whether each sample lies in a basin that is not joined to the sea. It is empty if none does.
    pub is_in_basin: Vec<bool>,
}

impl NaturalGround {
    /// `uncut` is the [`uncut_ground`] of a coarser chunk that contains `rect`.
    pub fn new(land: Land, rect: Rect, uncut: &Patch) -> Self {
        let patch = Patch { heights: interpolated(uncut, rect, resample::cubic), ..Patch::flat(rect) };
        Self {
            surface: Surface::natural(land, rect, &[&patch]),
            is_in_basin: basins::mask(land, rect, WaterChanges::NONE),
        }
    }

    pub fn heights_mut(&mut self) -> &mut [f32] {
        &mut self.surface.patch.heights
    }

    pub fn heights(&self) -> &[f32] {
        &self.surface.patch.heights
    }

    #[inline]
    pub fn fresh_water(&self, index: usize) -> Option<DistanceSample> {
        self.surface.fresh_water(index)
    }

    /// Returns the heights with strokes. `stamped` is the [`stamped_change`] of a chunk that contains the ground.
    pub fn sculpted(&self, land: Land, edits: &Edits, stamped: Option<&Patch>) -> Vec<f32> {
        let mut heights = without_stamps(edits, land, &self.surface.patch);
        if let Some(stamped) = stamped {
            let changes_m = interpolated(stamped, self.surface.patch.rect, resample::linear);
            heights.iter_mut().zip(changes_m).for_each(|(height_m, change_m)| *height_m += change_m);
        }
        heights
    }
}
