//! A polyline that is addressed by the horizontal distance along it.

use crate::geometry::lines::nearest;
use glam::{DVec2, DVec3, Vec3Swizzles};

/// A direction is measured between the points this far before and after a position.
const TANGENT_M: f64 = 30.0;

pub struct Course {
    pub points: Vec<DVec3>,
    pub along_m: Vec<f64>,
}

impl Course {
    /// There must be at least two points.
    pub fn new(points: impl IntoIterator<Item = impl Into<DVec3>>) -> Self {
        let points: Vec<DVec3> = points.into_iter().map(Into::into).collect();
        let mut along_m = vec![0.0];
        for [from, to] in points.array_windows() {
            along_m.push(along_m[along_m.len() - 1] + from.xz().distance(to.xz()));
        }
        Self { points, along_m }
    }

    pub fn length_m(&self) -> f64 {
        self.along_m[self.along_m.len() - 1]
    }

    /// The index of the segment at a distance, or of the nearest one beyond either end.
    pub fn segment_at(&self, along_m: f64) -> usize {
        self.along_m.partition_point(|start_m| *start_m <= along_m).clamp(1, self.points.len() - 1) - 1
    }

    pub fn at(&self, along_m: f64) -> DVec3 {
        let index = self.segment_at(along_m);
        let fraction = (along_m - self.along_m[index]) / (self.along_m[index + 1] - self.along_m[index]).max(1e-9);
        self.points[index].lerp(self.points[index + 1], fraction.clamp(0.0, 1.0))
    }

    /// The unit vector that points downstream.
    pub fn direction(&self, along_m: f64) -> DVec2 {
        (self.at(along_m + TANGENT_M) - self.at(along_m - TANGENT_M)).xz().normalize_or(DVec2::X)
    }

    /// Returns how far along the course its nearest point to `at` is, and how far that point is from `at`.
    pub fn locate(&self, at: DVec2) -> (f64, f64) {
        let distance_m2 = |index: &usize| self.points[*index].xz().distance_squared(at);
        let index = (0..self.points.len()).min_by(|a, b| distance_m2(a).total_cmp(&distance_m2(b))).unwrap_or(0);
        let on_segment = |first: usize| {
            let point = nearest([self.points[first], self.points[first + 1]], at).xz();
            (self.along_m[first] + point.distance(self.points[first].xz()), point.distance(at))
        };
        let [before, after] = [index.max(1) - 1, index.min(self.points.len() - 2)].map(on_segment);
        if before.1 < after.1 { before } else { after }
    }
}
