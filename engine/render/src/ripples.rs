//! Collects the figures that disturb the water, for its shader.

use glam::{Vec3, Vec4};
use thalweg_assets::figures::{Figure, FigureKind};

/// This must match the length of `ripples` in `screen.glsl`.
const MAX_RIPPLES: usize = 24;

/// The ripples and eddies on the water, as `screen.glsl` declares them.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Ripples {
    rings: [Vec4; MAX_RIPPLES],
    count: u32,
    padding: [u32; 3],
}

impl Ripples {
    pub fn add(&mut self, figure: &Figure, offset: Vec3) {
        if let Some(ring) = self.rings.get_mut(self.count as usize) {
            let sign = if figure.kind == FigureKind::Eddy { -1.0 } else { 1.0 };
            *ring = Vec4::new(offset.x, offset.z, figure.size_m, sign * figure.effort.clamp(0.0, 1.0));
            self.count += 1;
        }
    }
}
