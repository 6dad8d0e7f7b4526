//! The test terrain on which the SIMD droplet kernel is compared with its scalar baseline.

use crate::scalar;
use std::hint::black_box;
use thalweg_kernels::droplets::{self, ErosionGrid, Rain};
use thalweg_kernels::grid::{ChunkKey, Pyramid, Rect};
use thalweg_kernels::noise::Fractal;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// One padded chunk of hilly terrain, with the droplet parameters and start positions for eroding it.
pub struct Hillside {
    pub before: Vec<f32>,
    pub ground: Box<ErosionGrid>,
    pub starts: Vec<(f32, f32)>,
    pub simd: SimdLevel,
    pub rain: Rain,
    pub rect: Rect,
}

impl Hillside {
    pub fn new() -> Self {
        let rect = ChunkKey::new(2, 3, 4).padded();
        let simd = SimdLevel::new();
        let rain =
            Rain { rng: Rng(1), droplets_per_cell: 1.0, steps: 16, inertia: 0.25, capacity: 0.17, deposition: 0.25 };
        let before = Fractal::perlin(Rng(2), 120.0, 5).on(simd, rect).into_iter().map(|height| height * 45.0).collect();
        Self { before, ground: ErosionGrid::boxed(), starts: scalar::starts(&rain, rect), simd, rain, rect }
    }

    fn reset(&mut self) {
        self.ground.heights[..self.before.len()].copy_from_slice(&self.before);
    }

    pub fn erode(&mut self) {
        self.reset();
        droplets::erode(self.simd, &self.rain, self.rect, black_box(&mut self.ground));
    }

    pub fn erode_scalar(&mut self) {
        self.reset();
        scalar::erode(&self.rain, &self.starts, black_box(&mut self.ground));
    }
}

#[cfg(test)]
mod tests {
    use super::Hillside;

    /// The kernel moves sixteen droplets in lockstep, so each sees the others' changes slightly later than in the
    /// scalar loop, and the results differ in detail. Both must still erode the same amount in the same cells.
    #[test]
    fn the_baseline_does_the_same_work_as_the_kernel() {
        let mut baseline = Hillside::new();
        let mut fast = Hillside::new();
        baseline.erode_scalar();
        fast.erode();
        let change = |hill: &Hillside| {
            hill.ground
                .heights
                .iter()
                .zip(&hill.before)
                .map(|(after, before)| f64::from(after - before))
                .collect::<Vec<_>>()
        };
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let baseline = change(&baseline);
        let fast = change(&fast);
        assert!(dot(&baseline, &baseline) > 100.0);
        assert!(dot(&baseline, &fast) / (dot(&baseline, &baseline) * dot(&fast, &fast)).sqrt() > 0.98);
        assert!((dot(&baseline, &baseline) / dot(&fast, &fast) - 1.0).abs() < 0.03);
    }
}
