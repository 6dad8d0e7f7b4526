//! Samples one of a chunk's images at a world position.

use glam::{DVec2, Vec2, Vec4};
use thalweg_engine::{CHUNK_CELLS, ChunkKey};

pub const SIDE: usize = CHUNK_CELLS + 1;

pub struct ChunkImage {
    corner: DVec2,
    cells_per_m: f32,
    /// Each channel runs from 0 to 1.
    texels: Vec<Vec4>,
}

pub fn from_bytes(texel: [u8; 4]) -> Vec4 {
    Vec4::from(texel.map(f32::from)) * (1.0 / 255.0)
}

impl ChunkImage {
    pub fn new(key: ChunkKey, texels: impl IntoIterator<Item = [u8; 4]>) -> Self {
        let texels = texels.into_iter().map(from_bytes).collect();
        Self { corner: key.origin_m().into(), cells_per_m: key.spacing_m().recip(), texels }
    }

    /// Interpolates bilinearly.
    #[inline]
    pub fn at(&self, at: DVec2) -> Vec4 {
        let cell = ((at - self.corner).as_vec2() * self.cells_per_m).clamp(Vec2::ZERO, Vec2::splat(CHUNK_CELLS as f32));
        let [column, row] = cell.to_array().map(|cells| (cells as usize).min(CHUNK_CELLS - 1));
        let along = |first: usize| self.texels[first].lerp(self.texels[first + 1], cell.x - column as f32);
        along(row * SIDE + column).lerp(along((row + 1) * SIDE + column), cell.y - row as f32)
    }
}
