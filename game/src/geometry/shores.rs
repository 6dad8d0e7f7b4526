//! Tests positions against the outline of a lake.

use super::lines::nearest;
use glam::{DVec2, DVec3, Vec3Swizzles};

pub struct Shores {
    /// Closed rings: the outline, and then the islands.
    pub rings: Vec<Vec<DVec3>>,
    pub bounds: [DVec2; 2],
}

impl Shores {
    pub fn new(rings: Vec<Vec<[f64; 3]>>) -> Self {
        let rings: Vec<Vec<DVec3>> =
            rings.into_iter().map(|ring| ring.into_iter().map(DVec3::from).collect()).collect();
        let widen = |[low, high]: [DVec2; 2], point: &DVec3| [low.min(point.xz()), high.max(point.xz())];
        Self { bounds: rings.iter().flatten().fold([DVec2::MAX, DVec2::MIN], widen), rings }
    }

    /// Whether `at` is on the lake, or within `bank_m` of its shore.
    pub fn contains(&self, at: DVec2, bank_m: f64) -> bool {
        if at.cmplt(self.bounds[0] - bank_m).any() || at.cmpgt(self.bounds[1] + bank_m).any() {
            return false;
        }
        let edges = self.rings.iter().flat_map(|ring| ring.array_windows::<2>());
        let nearby_edges =
            || edges.clone().filter(|[a, b]| a.z.min(b.z) - bank_m <= at.y && at.y <= a.z.max(b.z) + bank_m);
        let crosses_west = |[a, b]: &&[DVec3; 2]| {
            (a.z <= at.y) != (b.z <= at.y) && a.x + (b.x - a.x) * (at.y - a.z) / (b.z - a.z) <= at.x
        };
        nearby_edges().filter(crosses_west).count() % 2 == 1
            || nearby_edges().any(|ends| nearest(*ends, at).xz().distance(at) < bank_m)
    }
}
