//! The sea's level against the land, and the rim of a bounded world.

use glam::DVec2;
use thalweg_config::Spec;
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::noise::Lattice;

/// The floor of the open sea.
pub const DEEP_SEA_M: f32 = -300.0;
/// A bounded world sinks into the sea over this share of its width, up to [`WIDEST_SHELF_M`].
const SHELF_SHARE: f32 = 0.2;
const WIDEST_SHELF_M: f32 = 6000.0;

#[derive(Debug, Clone, Copy)]
pub struct Sea {
    /// The width of the world; 0 if it is endless.
    size_m: f32,
    /// How much higher the sea stands against the land.
    pub risen_m: f32,
    pub floor_m: f32,
}

impl Sea {
    pub fn new(spec: &Spec) -> Self {
        Self { size_m: spec.size_m, risen_m: spec.water_level_m, floor_m: DEEP_SEA_M }
    }

    /// `width_m`, or the world's width if that is less.
    pub fn bound(self, width_m: f32) -> f32 {
        if self.size_m > 0.0 { width_m.min(self.size_m) } else { width_m }
    }

    /// How far `at` lies inside a bounded world's rim, a square with round corners.
    pub fn inside_rim_m(self, at: DVec2) -> f32 {
        match self.size_m {
            0.0 => f32::MAX,
            size_m => size_m / 2.0 - (at * at).length().sqrt() as f32,
        }
    }

    /// Lowers the land by as much as the sea has risen, and sinks it towards the rim.
    pub fn flood(self, lattice: Lattice, heights: &mut [f32]) {
        let shelf_m = (self.size_m * SHELF_SHARE).min(WIDEST_SHELF_M);
        for (index, height) in heights.iter_mut().enumerate() {
            *height -= self.risen_m;
            if self.size_m > 0.0 {
                let inland = smoothstep(0.0, shelf_m, self.inside_rim_m(lattice.position(index)));
                *height = lerp(self.floor_m, *height, inland);
            }
        }
    }
}
