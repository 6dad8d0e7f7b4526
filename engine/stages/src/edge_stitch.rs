//! The edge stitch stage: makes the strip along a chunk's north or east border, by cross-fading from one eroded chunk
//! to the other.

use thalweg_kernels::cross_fade::{FadeDirection, cross_fade};
use thalweg_kernels::grid::{CELLS, Patch};

#[derive(Debug, Clone, Copy)]
pub enum Edge {
    North,
    East,
}

pub struct Inputs<'a> {
    pub edge: Edge,
    pub own: &'a Patch,
    /// The eroded chunk on the other side of `edge`.
    pub neighbour: &'a Patch,
}

pub fn run(Inputs { edge, own, neighbour }: Inputs) -> Patch {
    let apart = [neighbour.rect.x - own.rect.x, neighbour.rect.z - own.rect.z];
    match edge {
        Edge::North => {
            assert_eq!(apart, [0, -(CELLS as i64)], "the neighbour is not to the north");
            cross_fade(neighbour, own, FadeDirection::South)
        }
        Edge::East => {
            assert_eq!(apart, [CELLS as i64, 0], "the neighbour is not to the east");
            cross_fade(own, neighbour, FadeDirection::East)
        }
    }
}
