//! Applies the landform's detail mask, which keeps synthetic detail off ground whose true shape is known, such as a
//! user's height map.

use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::lerp;
use thalweg_landforms::Land;

/// For each sample, how much detail of one wavelength the landform allows: none at 0, and the usual amount at 1. Values
/// from 1 to 2 also turn off the weakening by soil. `None` means 1 everywhere.
pub struct DetailMask(Option<Vec<f32>>);

impl DetailMask {
    pub fn new(land: Land, rect: Rect, wavelength_m: f32) -> Self {
        Self(land.landform.detail_mask(rect, wavelength_m))
    }

    pub fn scale(&self, strengths: &mut [f32]) {
        strengths.iter_mut().zip(self.0.iter().flatten()).for_each(|(strength, allowed)| *strength *= allowed.min(1.0));
    }

    /// Applies `weaken` to the strengths, undoes its effect as the mask rises from 1 to 2, and then scales the
    /// strengths by the mask.
    #[inline(always)]
    pub fn scale_weakened(&self, strengths: &mut [f32], weaken: impl FnOnce(&mut [f32])) {
        let full = self.0.as_ref().map(|_| strengths.to_vec());
        weaken(strengths);
        for ((strength, full), allowed) in strengths.iter_mut().zip(full.iter().flatten()).zip(self.0.iter().flatten())
        {
            *strength = lerp(*strength, *full, (allowed - 1.0).max(0.0));
        }
        self.scale(strengths);
    }

    /// Runs `change` on the patch, and keeps only the fraction of each height change that the mask allows.
    #[inline(always)]
    pub fn blend_change(&self, patch: &mut Patch, change: impl FnOnce(&mut Patch)) {
        let before = self.0.as_ref().map(|_| patch.heights.clone());
        change(patch);
        for ((height, before), allowed) in
            patch.heights.iter_mut().zip(before.iter().flatten()).zip(self.0.iter().flatten())
        {
            *height = lerp(*before, *height, allowed.min(1.0));
        }
    }
}
