//! Applies the recipe's water level to the land, and sinks a bounded world into the sea at its edge.

use glam::DVec2;
use thalweg_config::Spec;
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::noise::Lattice;

/// The height of the floor of the open sea.
pub const DEEP_SEA_M: f32 = -300.0;
/// A bounded world sinks into the sea over this fraction of its width, but over no more than [`MAX_SHELF_M`].
const SHELF_FRACTION: f32 = 0.2;
const MAX_SHELF_M: f32 = 6000.0;

#[derive(Debug, Clone, Copy)]
pub struct Sea {
    /// The width of the world; 0 if it is endless.
    size_m: f32,
    /// The recipe's water level. Sea level is always 0, so the land is lowered by this amount instead.
    pub water_level_m: f32,
    pub floor_m: f32,
}

impl Sea {
    pub fn new(spec: &Spec) -> Self {
        Self { size_m: spec.size_m, water_level_m: spec.water_level_m, floor_m: DEEP_SEA_M }
    }

    /// Returns `width_m`, or the world's width if that is less.
    pub fn bound(self, width_m: f32) -> f32 {
        if self.size_m > 0.0 { width_m.min(self.size_m) } else { width_m }
    }

    /// Returns how far `at` lies inside a bounded world's edge, which is a square with rounded corners. Returns
    /// `f32::MAX` for an endless world.
    pub fn inside_rim_m(self, at: DVec2) -> f32 {
        match self.size_m {
            0.0 => f32::MAX,
            size_m => size_m / 2.0 - (at * at).length().sqrt() as f32,
        }
    }

    /// Lowers `heights` by the water level, and blends them into the sea floor towards the edge of a bounded world.
    pub fn apply(self, lattice: Lattice, heights: &mut [f32]) {
        let shelf_m = (self.size_m * SHELF_FRACTION).min(MAX_SHELF_M);
        for (index, height) in heights.iter_mut().enumerate() {
            *height -= self.water_level_m;
            if self.size_m > 0.0 {
                let inland = smoothstep(0.0, shelf_m, self.inside_rim_m(lattice.position(index)));
                *height = lerp(self.floor_m, *height, inland);
            }
        }
    }
}
