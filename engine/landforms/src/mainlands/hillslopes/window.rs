//! Gathers the nodes under a lattice of samples into one grid, from all the districts that own them.

use super::node_grid::{Cell, FloorSegment, NO_DIRECTION, NodeGrid, jitter};
use crate::nodes::{DIRECTIONS, Nodes};
use glam::{DVec2, I64Vec2, Vec2};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;

/// The number of extra nodes on each side: those whose shapes affect the samples, and those that these shapes depend
/// on.
const MARGIN: i64 = 6;
/// A valley's wall blends into the hillside within this distance of the edge of its floor.
pub const WALL_WIDTH_M: f32 = 175.0;

pub struct Window {
    pub first: I64Vec2,
    pub width: usize,
    pub spacing_m: f32,
    pub cells: Vec<Cell>,
    /// The floors of the trunk valleys, relative to [`Self::origin`].
    pub floor_segments: Vec<FloorSegment>,
    /// The world's RNG.
    pub rng: Rng,
}

impl Window {
    /// All `districts` must have the same node spacing, and must always come in the same order.
    ///
    /// `fallback` returns the height of a node that none of the districts owns. It is given the node's world position,
    /// and the approximate height that a district has for the node, if any does.
    pub fn new(
        districts: &[&NodeGrid],
        rng: Rng,
        lattice: Lattice,
        fallback: impl Fn(DVec2, Option<f32>) -> f32,
    ) -> Self {
        let spacing_m = districts[0].spacing_m;
        let far_corner = lattice.position(lattice.count() - 1);
        let to_coords = |at: DVec2| (at / f64::from(spacing_m)).floor().as_i64vec2();
        let first = to_coords(lattice.origin) - MARGIN;
        let end = to_coords(far_corner) + MARGIN + 2;
        let size = (end - first).as_usizevec2();
        let unknown = Cell { height_m: f32::NAN, ..Cell::default() };
        let mut window = Self {
            first,
            width: size.x,
            spacing_m,
            cells: vec![unknown; size.x * size.y],
            floor_segments: Vec::new(),
            rng,
        };

        let origin = window.origin();
        let samples = [lattice.origin, far_corner].map(|corner| (corner - origin).as_vec2());
        for grid in districts {
            let from = first.max(grid.first);
            let to = end.min(grid.first + I64Vec2::new(grid.width as i64, grid.depth() as i64));
            for z in (from.y..to.y).filter(|_| from.x < to.x) {
                let index = |first: I64Vec2, width: usize| (z - first.y) as usize * width + (from.x - first.x) as usize;
                let source = &grid.cells[index(grid.first, grid.width)..][..(to.x - from.x) as usize];
                for (cell, source) in window.cells[index(first, size.x)..].iter_mut().zip(source) {
                    if cell.is_own == 0 {
                        *cell = *source;
                    }
                }
            }
            let shift = (grid.origin() - origin).as_vec2();
            let shifted = grid
                .floor_segments
                .iter()
                .map(|segment| FloorSegment { ends: segment.ends.map(|end| end + shift), ..*segment });
            window.floor_segments.extend(shifted.filter(|segment| affects(segment, samples)));
        }
        for (index, cell) in window.cells.iter_mut().enumerate().filter(|(_, cell)| cell.is_own == 0) {
            let at = origin + DVec2::new((index % size.x) as f64, (index / size.x) as f64) * f64::from(spacing_m);
            let height_m = fallback(at, Some(cell.height_m).filter(|height_m| !height_m.is_nan()));
            *cell =
                Cell { height_m, receiver_direction: NO_DIRECTION, donor_direction: NO_DIRECTION, ..Cell::default() };
        }
        window
    }

    pub fn origin(&self) -> DVec2 {
        self.first.as_dvec2() * f64::from(self.spacing_m)
    }

    pub fn depth(&self) -> usize {
        self.cells.len() / self.width
    }

    fn grid_coords(&self, node: usize) -> I64Vec2 {
        I64Vec2::new((node % self.width) as i64, (node / self.width) as i64)
    }

    pub fn jitter(&self, node: usize) -> [i8; 2] {
        jitter(self.rng, self.first + self.grid_coords(node))
    }

    pub fn position(&self, node: usize) -> Vec2 {
        (self.grid_coords(node).as_vec2() + Nodes::offset(self.jitter(node))) * self.spacing_m
    }

    /// Returns the node next to `node` in `direction`, or `None` for [`NO_DIRECTION`]. `node` must not be on the
    /// window's border.
    pub fn neighbour(&self, node: usize, direction: u8) -> Option<usize> {
        DIRECTIONS.get(usize::from(direction)).map(|(x, z)| node.wrapping_add_signed(z * self.width as isize + x))
    }

    /// Returns the four cells around the world position of a sample, with bilinear weights that ignore the nodes'
    /// jitter.
    pub fn bilinear_cells(&self, at: DVec2) -> [(&Cell, f32); 4] {
        let at = (at - self.origin()).as_vec2() / self.spacing_m;
        let node = at.y as usize * self.width + at.x as usize;
        let Vec2 { x, y: z } = at - at.floor();
        let south = node + self.width;
        [(node, (1.0 - x) * (1.0 - z)), (node + 1, x * (1.0 - z)), (south, (1.0 - x) * z), (south + 1, x * z)]
            .map(|(node, weight)| (&self.cells[node], weight))
    }

    /// Interpolates the heights linearly over the nodes' triangles. This is enough for samples that are too far apart
    /// to show finer shapes.
    pub fn triangulated_heights(&self, lattice: Lattice) -> Vec<f32> {
        let heights = self.cells.iter().map(|cell| cell.height_m).collect();
        let jitters = (0..self.cells.len()).map(|node| self.jitter(node)).collect();
        let nodes = Nodes::from_parts(self.width, self.spacing_m, heights, jitters);
        let origin = self.origin();
        (0..lattice.count()).map(|index| nodes.height_at((lattice.position(index) - origin).as_vec2())).collect()
    }
}

/// Whether a floor segment may change the height of any sample in a box.
fn affects(FloorSegment { ends, half_width_m, .. }: &FloorSegment, [low, high]: [Vec2; 2]) -> bool {
    let reach_m = half_width_m[0].max(half_width_m[1]) + 2.0 * WALL_WIDTH_M;
    (ends[0].min(ends[1]) - reach_m).cmple(high).all() && (ends[0].max(ends[1]) + reach_m).cmpge(low).all()
}
