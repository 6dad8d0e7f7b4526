//! Keeps made-up shapes off ground whose true ones are known, such as a user's map.

use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::math::lerp;
use thalweg_landforms::Land;

/// What the landform allows of one wavelength, for each sample. `None` is all, everywhere.
pub struct DetailMask(Option<Vec<f32>>);

impl DetailMask {
    pub fn new(land: Land, rect: Rect, wavelength_m: f32) -> Self {
        Self(land.landform.detail_mask(rect, wavelength_m))
    }

    pub fn scale(&self, strengths: &mut [f32]) {
        strengths.iter_mut().zip(self.0.iter().flatten()).for_each(|(strength, share)| *strength *= share.min(1.0));
    }

    /// Scales the strengths, after `weaken` has had as much of its way with them as the landform allows.
    #[inline(always)]
    pub fn scale_weakened(&self, strengths: &mut [f32], weaken: impl FnOnce(&mut [f32])) {
        let full = self.0.as_ref().map(|_| strengths.to_vec());
        weaken(strengths);
        for ((strength, full), share) in strengths.iter_mut().zip(full.iter().flatten()).zip(self.0.iter().flatten()) {
            *strength = lerp(*strength, *full, (share - 1.0).max(0.0));
        }
        self.scale(strengths);
    }

    /// Keeps the allowed share of what `change` does to the heights.
    #[inline(always)]
    pub fn change(&self, patch: &mut Patch, change: impl FnOnce(&mut Patch)) {
        let before = self.0.as_ref().map(|_| patch.heights.clone());
        change(patch);
        for ((height, before), share) in
            patch.heights.iter_mut().zip(before.iter().flatten()).zip(self.0.iter().flatten())
        {
            *height = lerp(*before, *height, share.min(1.0));
        }
    }
}
