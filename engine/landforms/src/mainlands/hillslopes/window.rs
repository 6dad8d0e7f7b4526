//! The nodes under a lattice of samples, pieced together from the districts that own them.

use super::hills::{Cell, Hills, NO_WAY, Vale, jitter};
use crate::nodes::{Nodes, WAYS};
use glam::{DVec2, I64Vec2, Vec2};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;

/// Nodes kept on each side: those whose shapes reach the samples, and those that the shapes depend on.
const MARGIN: i64 = 6;
/// No side of a valley reaches farther beyond its floor.
pub const WALL_REACH_M: f32 = 175.0;

pub struct Window {
    pub first: I64Vec2,
    pub width: usize,
    pub spacing_m: f32,
    pub cells: Vec<Cell>,
    /// Counted from the first node's place.
    pub vales: Vec<Vale>,
    /// The world's.
    pub rng: Rng,
}

impl Window {
    /// `districts` share one spacing, and must always come in the same order. `otherwise` gives the height of a node
    /// that none of them owns, from its place and any rough height that one of them has for it.
    pub fn new(
        districts: &[&Hills],
        rng: Rng,
        lattice: Lattice,
        otherwise: impl Fn(DVec2, Option<f32>) -> f32,
    ) -> Self {
        let spacing_m = districts[0].spacing_m;
        let far_corner = lattice.position(lattice.count() - 1);
        let place = |at: DVec2| (at / f64::from(spacing_m)).floor().as_i64vec2();
        let first = place(lattice.origin) - MARGIN;
        let end = place(far_corner) + MARGIN + 2;
        let size = (end - first).as_usizevec2();
        let unknown = Cell { height_m: f32::NAN, ..Cell::default() };
        let mut window =
            Self { first, width: size.x, spacing_m, cells: vec![unknown; size.x * size.y], vales: Vec::new(), rng };

        let origin = window.origin();
        let samples = [lattice.origin, far_corner].map(|corner| (corner - origin).as_vec2());
        for hills in districts {
            let from = first.max(hills.first);
            let to = end.min(hills.first + I64Vec2::new(hills.width as i64, hills.depth() as i64));
            for z in (from.y..to.y).filter(|_| from.x < to.x) {
                let index = |first: I64Vec2, width: usize| (z - first.y) as usize * width + (from.x - first.x) as usize;
                let theirs = &hills.cells[index(hills.first, hills.width)..][..(to.x - from.x) as usize];
                for (cell, theirs) in window.cells[index(first, size.x)..].iter_mut().zip(theirs) {
                    if cell.is_own == 0 {
                        *cell = *theirs;
                    }
                }
            }
            let shift = (hills.origin() - origin).as_vec2();
            let shifted = hills.vales.iter().map(|vale| Vale { ends: vale.ends.map(|end| end + shift), ..*vale });
            window.vales.extend(shifted.filter(|vale| reaches(vale, samples)));
        }
        for (index, cell) in window.cells.iter_mut().enumerate().filter(|(_, cell)| cell.is_own == 0) {
            let at = origin + DVec2::new((index % size.x) as f64, (index / size.x) as f64) * f64::from(spacing_m);
            let height_m = otherwise(at, Some(cell.height_m).filter(|height_m| !height_m.is_nan()));
            *cell = Cell { height_m, below: NO_WAY, above: NO_WAY, ..Cell::default() };
        }
        window
    }

    pub fn origin(&self) -> DVec2 {
        self.first.as_dvec2() * f64::from(self.spacing_m)
    }

    pub fn depth(&self) -> usize {
        self.cells.len() / self.width
    }

    fn grid_place(&self, node: usize) -> I64Vec2 {
        I64Vec2::new((node % self.width) as i64, (node / self.width) as i64)
    }

    pub fn jitter(&self, node: usize) -> [i8; 2] {
        jitter(self.rng, self.first + self.grid_place(node))
    }

    pub fn position(&self, node: usize) -> Vec2 {
        (self.grid_place(node).as_vec2() + Nodes::offset(self.jitter(node))) * self.spacing_m
    }

    /// The node must not be on the rim.
    pub fn step(&self, node: usize, way: u8) -> Option<usize> {
        WAYS.get(usize::from(way)).map(|(x, z)| node.wrapping_add_signed(z * self.width as isize + x))
    }

    /// The four cells around a point of the lattice, with bilinear weights that ignore their straying.
    pub fn around(&self, at: DVec2) -> [(&Cell, f32); 4] {
        let at = (at - self.origin()).as_vec2() / self.spacing_m;
        let node = at.y as usize * self.width + at.x as usize;
        let Vec2 { x, y: z } = at - at.floor();
        let south = node + self.width;
        [(node, (1.0 - x) * (1.0 - z)), (node + 1, x * (1.0 - z)), (south, (1.0 - x) * z), (south + 1, x * z)]
            .map(|(node, weight)| (&self.cells[node], weight))
    }

    /// Flat triangles between the nodes, which serve samples too far apart to show more.
    pub fn facets(&self, lattice: Lattice) -> Vec<f32> {
        let heights = self.cells.iter().map(|cell| cell.height_m).collect();
        let jitters = (0..self.cells.len()).map(|node| self.jitter(node)).collect();
        let nodes = Nodes::from_parts(self.width, self.spacing_m, heights, jitters);
        let origin = self.origin();
        (0..lattice.count()).map(|index| nodes.height_at((lattice.position(index) - origin).as_vec2())).collect()
    }
}

fn reaches(Vale { ends, half_width_m, .. }: &Vale, [low, high]: [Vec2; 2]) -> bool {
    let reach_m = half_width_m[0].max(half_width_m[1]) + 2.0 * WALL_REACH_M;
    (ends[0].min(ends[1]) - reach_m).cmple(high).all() && (ends[0].max(ends[1]) + reach_m).cmpge(low).all()
}
