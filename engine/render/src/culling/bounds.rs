//! A box with level sides, in metres from the camera.

use glam::Vec3;

#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub low: Vec3,
    pub high: Vec3,
}

impl Bounds {
    /// To its nearest point.
    pub fn distance_m(&self) -> f32 {
        Vec3::ZERO.max(self.low).min(self.high).length()
    }

    pub fn grown(self, below_m: f32, beside_m: f32, above_m: f32) -> Self {
        Self {
            low: self.low - Vec3::new(beside_m, below_m, beside_m),
            high: self.high + Vec3::new(beside_m, above_m, beside_m),
        }
    }
}
