//! The sets of positions at which noise is sampled: a regular lattice, or arbitrary points.

use crate::grid::Rect;
use glam::DVec2;

/// Evenly spaced sample positions.
#[derive(Debug, Clone, Copy)]
pub struct Lattice {
    pub origin: DVec2,
    pub step_m: f32,
    pub width: usize,
    pub depth: usize,
}

impl From<Rect> for Lattice {
    fn from(rect: Rect) -> Self {
        Self { origin: rect.position(0, 0), step_m: rect.spacing_m(), width: rect.width, depth: rect.depth }
    }
}

impl Lattice {
    pub fn count(self) -> usize {
        self.width * self.depth
    }

    /// Returns the position of the sample with this row-major index.
    #[inline]
    pub fn position(self, index: usize) -> DVec2 {
        self.origin + DVec2::new((index % self.width) as f64, (index / self.width) as f64) * f64::from(self.step_m)
    }

    pub fn points(self) -> Points {
        let row: Vec<f32> = (0..self.width).map(|column| column as f32 * self.step_m).collect();
        let mut zs = Vec::with_capacity(self.width * self.depth);
        for row in 0..self.depth {
            zs.resize(zs.len() + self.width, row as f32 * self.step_m);
        }
        Points { origin: self.origin, xs: row.repeat(self.depth), zs }
    }
}

/// Arbitrary sample positions, as offsets in metres from an origin.
#[derive(Debug, Clone)]
pub struct Points {
    pub origin: DVec2,
    pub xs: Vec<f32>,
    pub zs: Vec<f32>,
}

impl Points {
    pub fn new(origin: DVec2, offsets: impl Iterator<Item = glam::Vec2>) -> Self {
        let (xs, zs) = offsets.map(|offset| (offset.x, offset.y)).unzip();
        Self { origin, xs, zs }
    }
}
