//! Rasterises polygons on a regular grid, and computes distance fields on it.

use crate::polylines::crossing;
use glam::{IVec2, Vec2};
use thalweg_kernels::math::{bounding_box, lerp};

/// The distance that a cell has if there is nothing to measure to. It is still safe to add and to multiply.
pub const FAR_M: f32 = 1e9;

/// A grid of cells. The cell with the coordinates `[x, z]` lies at `[x, z]` times the cell size, in whatever local frame
/// the caller uses.
#[derive(Debug, Clone, Copy)]
pub struct Canvas {
    first: IVec2,
    size: IVec2,
    pub cell_m: f32,
}

impl Canvas {
    /// The smallest canvas that covers a box.
    pub fn covering([low, high]: [Vec2; 2], cell_m: f32) -> Self {
        let first = (low / cell_m).floor().as_ivec2();
        Self { first, size: ((high / cell_m).ceil().as_ivec2() - first + 1).max(IVec2::splat(2)), cell_m }
    }

    /// The part of this canvas that lies within `margin_m` of the box around `points`. It is never empty.
    pub fn window(self, points: &[Vec2], margin_m: f32) -> Self {
        let [low, high] = bounding_box(points.iter().copied());
        let [first, last] = [self.first, self.first + self.size - 1].map(|coords| coords.as_vec2() * self.cell_m);
        let low = (low - margin_m).clamp(first, last - self.cell_m);
        Self::covering([low, (high + margin_m).clamp(low, last)], self.cell_m)
    }

    pub fn count(self) -> usize {
        self.size.element_product() as usize
    }

    pub fn width(self) -> usize {
        self.size.x as usize
    }

    fn coords(self, cell: usize) -> IVec2 {
        self.first + IVec2::new(cell as i32 % self.size.x, cell as i32 / self.size.x)
    }

    fn cell(self, coords: IVec2) -> usize {
        let coords = (coords - self.first).clamp(IVec2::ZERO, self.size - 1);
        (coords.y * self.size.x + coords.x) as usize
    }

    pub fn position(self, cell: usize) -> Vec2 {
        self.coords(cell).as_vec2() * self.cell_m
    }

    pub fn positions(self) -> impl Iterator<Item = Vec2> {
        (0..self.count()).map(move |cell| self.position(cell))
    }

    /// The cell that is nearest to `at`.
    pub fn cell_at(self, at: Vec2) -> usize {
        self.cell((at / self.cell_m).round().as_ivec2())
    }

    /// The four cells around `at`, with bilinear weights. Beyond the canvas, they are the nearest cells on its edge.
    pub fn bilinear(self, at: Vec2) -> [(usize, f32); 4] {
        let corner = (at / self.cell_m).floor();
        let fraction = at / self.cell_m - corner;
        [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|step| {
            let weight =
                lerp(1.0 - fraction.x, fraction.x, step.x as f32) * lerp(1.0 - fraction.y, fraction.y, step.y as f32);
            (self.cell(corner.as_ivec2().saturating_add(step)), weight)
        })
    }

    pub fn sample(self, values: &[f32], at: Vec2) -> f32 {
        self.bilinear(at).iter().map(|(cell, weight)| values[*cell] * weight).sum()
    }

    /// Calls `visit` with each cell inside a polygon, by the even-odd rule. Each ring must end with its first point.
    pub fn fill(self, rings: &[Vec<Vec2>], mut visit: impl FnMut(usize)) {
        let mut rows = vec![Vec::new(); self.size.y as usize];
        for edge in rings.iter().flat_map(|ring| ring.windows(2)) {
            let [north, south] =
                [edge[0].y.min(edge[1].y), edge[0].y.max(edge[1].y)].map(|z| (z / self.cell_m).floor() as i32);
            for row in north.max(self.first.y)..=south.min(self.first.y + self.size.y - 1) {
                rows[(row - self.first.y) as usize].extend(crossing(edge[0], edge[1], row as f32 * self.cell_m));
            }
        }
        for (row, crossings) in rows.iter_mut().enumerate() {
            crossings.sort_unstable_by(f32::total_cmp);
            let column =
                |x: f32| ((x / self.cell_m).ceil() - self.first.x as f32).clamp(0.0, self.size.x as f32) as usize;
            for span in crossings.chunks_exact(2) {
                (column(span[0])..column(span[1])).for_each(|column| visit(row * self.width() + column));
            }
        }
    }

    /// For each cell, the index of the nearest of `seeds` and the distance to it. Two sweeps pass the nearest seed on
    /// from cell to cell (Danielsson, 1980).
    pub fn nearest(self, seeds: &[Vec2]) -> Vec<(u32, f32)> {
        let mut nearest = vec![(0, FAR_M * FAR_M); self.count()];
        for (seed, at) in (0..).zip(seeds) {
            let cell = self.cell_at(*at);
            let squared = at.distance_squared(self.position(cell));
            if squared < nearest[cell].1 {
                nearest[cell] = (seed, squared);
            }
        }
        let IVec2 { x: width, y: depth } = self.size;
        let mut pull = |coords: IVec2, steps: &[IVec2]| {
            let cell = (coords.y * width + coords.x) as usize;
            let at = (self.first + coords).as_vec2() * self.cell_m;
            for other in steps.iter().map(|step| self.cell(self.first + coords + step)) {
                let seed = nearest[other].0;
                let squared = seeds[seed as usize].distance_squared(at);
                if squared < nearest[cell].1 {
                    nearest[cell] = (seed, squared);
                }
            }
        };
        let rows = (0..depth).map(|row| (row, -1)).chain((0..depth).rev().map(|row| (row, 1)));
        for (row, behind) in rows.filter(|_| !seeds.is_empty()) {
            let steps = [IVec2::NEG_X, IVec2::new(-1, behind), IVec2::new(0, behind), IVec2::new(1, behind)];
            (0..width).for_each(|column| pull(IVec2::new(column, row), &steps));
            (0..width).rev().for_each(|column| pull(IVec2::new(column, row), &[IVec2::X]));
        }
        nearest.into_iter().map(|(seed, squared)| (seed, squared.sqrt())).collect()
    }

    pub fn distances(self, seeds: &[Vec2]) -> Vec<f32> {
        self.nearest(seeds).into_iter().map(|(_, distance_m)| distance_m).collect()
    }

    /// For each cell, the distance to the edge of the cells for which `is_inside` holds. It is negative outside them.
    pub fn insets(self, is_inside: &[bool]) -> Vec<f32> {
        let mut edges = Vec::new();
        for (cell, step) in (0..self.count()).flat_map(|cell| [(cell, IVec2::X), (cell, IVec2::Y)]) {
            if is_inside[cell] != is_inside[self.cell(self.coords(cell) + step)] {
                edges.push(self.position(cell) + step.as_vec2() * (0.5 * self.cell_m));
            }
        }
        let distances = self.distances(&edges).into_iter().zip(is_inside);
        distances.map(|(distance_m, is_inside)| if *is_inside { distance_m } else { -distance_m }).collect()
    }

    /// The [`Canvas::insets`] of the union of some polygons.
    pub fn polygon_insets<'a>(self, polygons: impl IntoIterator<Item = &'a Vec<Vec<Vec2>>>) -> Vec<f32> {
        let mut is_inside = vec![false; self.count()];
        polygons.into_iter().for_each(|rings| self.fill(rings, |cell| is_inside[cell] = true));
        self.insets(&is_inside)
    }
}

/// Returns a shape's outline and holes, or its line, relative to `origin` and with points at most `step_m` apart.
pub fn paths_of(shape: &thalweg_sketches::Shape, origin: glam::DVec2, step_m: f32) -> Vec<Vec<Vec2>> {
    let local = |path: &Vec<[f64; 2]>| local_path(path, shape.kind.is_area(), origin, step_m);
    std::iter::once(&shape.points).chain(&shape.holes).map(local).collect()
}

pub fn local_path(path: &[[f64; 2]], is_closed: bool, origin: glam::DVec2, step_m: f32) -> Vec<Vec2> {
    let points = thalweg_sketches::geometry::densified(path, is_closed, step_m.into());
    points.into_iter().map(|at| (at - origin).as_vec2()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn insets_match_a_square_with_a_hole() {
        let square = |half: f32| {
            [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]]
                .map(|corner| Vec2::from(corner) * half)
                .to_vec()
        };
        let canvas = Canvas::covering([Vec2::splat(-200.0), Vec2::splat(200.0)], 2.0);
        let insets = canvas.polygon_insets([&vec![square(101.0), square(21.0)]]);
        for (at, expected_m) in
            [([0.0, 0.0], -21.0), ([50.0, 0.0], 29.0), ([0.0, -90.0], 11.0), ([131.0, 141.0], -50.0)]
        {
            let found_m = canvas.sample(&insets, at.into());
            assert!((found_m - expected_m).abs() < 1.0, "{found_m} m at {at:?}");
        }
    }
}
