//! Axis-aligned bounding boxes, in metres relative to the camera.

use glam::Vec3;

#[derive(Debug, Clone, Copy)]
pub struct Aabb {
    pub low: Vec3,
    pub high: Vec3,
}

/// How far something extends below, beside and above a box.
#[derive(Debug, Clone, Copy, Default)]
pub struct Margin {
    pub below_m: f32,
    pub beside_m: f32,
    pub above_m: f32,
}

impl Margin {
    pub fn scaled(self, scale: f32) -> Self {
        Self { below_m: self.below_m * scale, beside_m: self.beside_m * scale, above_m: self.above_m * scale }
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            below_m: self.below_m.max(other.below_m),
            beside_m: self.beside_m.max(other.beside_m),
            above_m: self.above_m.max(other.above_m),
        }
    }
}

impl Aabb {
    /// The distance from the camera to the nearest point of the box.
    pub fn distance_m(&self) -> f32 {
        Vec3::ZERO.max(self.low).min(self.high).length()
    }

    pub fn expanded(self, Margin { below_m, beside_m, above_m }: Margin) -> Self {
        Self {
            low: self.low - Vec3::new(beside_m, below_m, beside_m),
            high: self.high + Vec3::new(beside_m, above_m, beside_m),
        }
    }
}
