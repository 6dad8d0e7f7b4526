//! The bounding boxes of a chunk's tiles, laid out so that SIMD tests one row at a time, and bit sets of those tiles.

use super::bounds::Margin;
use glam::{BVec4A, Vec3, Vec4};
use std::ops::{BitAnd, Not, Range};
use thalweg_stages::mesh::tiles::{TILES, TILES_ACROSS};

/// A value for each tile of a chunk, with one vector per row.
pub type Rows = [Vec4; TILES_ACROSS];

/// A set of a chunk's tiles, with one bit for each tile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TileSet(u16);

impl TileSet {
    pub const ALL: Self = Self(u16::MAX);

    pub fn of_rows(is_in: impl Fn(usize) -> BVec4A) -> Self {
        Self((0..TILES_ACROSS).fold(0, |bits, row| bits | (is_in(row).bitmask() as u16) << (row * TILES_ACROSS)))
    }

    pub fn below(values: &Rows, limit: f32) -> Self {
        Self::of_rows(|row| values[row].cmplt(Vec4::splat(limit)))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub fn filter(self, is_kept: impl Fn(usize) -> bool) -> Self {
        Self(self.tiles().fold(0, |bits, tile| bits | u16::from(is_kept(tile)) << tile))
    }

    pub fn tiles(self) -> impl Iterator<Item = usize> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let tile = (bits != 0).then(|| bits.trailing_zeros() as usize % TILES)?;
            bits &= bits - 1;
            Some(tile)
        })
    }

    /// The ranges of consecutive tiles in the set. The triangles and the props of such a range are consecutive too.
    pub fn runs(self) -> impl Iterator<Item = Range<usize>> {
        let mut bits = u32::from(self.0);
        std::iter::from_fn(move || {
            let start = (bits != 0).then(|| bits.trailing_zeros())?;
            let end = start + (bits >> start).trailing_ones();
            bits &= u32::MAX << end;
            Some(start as usize..end as usize)
        })
    }
}

impl BitAnd for TileSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for TileSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// The bounding boxes of all tiles of a chunk, in metres relative to the camera.
#[derive(Clone, Copy)]
pub struct TileBoxes {
    /// The west and east edges of each column.
    pub west: Vec4,
    pub east: Vec4,
    /// The north and south edges of each row.
    pub north: Vec4,
    pub south: Vec4,
    pub low: Rows,
    pub high: Rows,
}

impl TileBoxes {
    pub fn new(corner: Vec3, chunk_m: f32, spans_m: &[[f32; 2]; TILES]) -> Self {
        let side_m = chunk_m / TILES_ACROSS as f32;
        let starts = Vec4::new(0.0, 1.0, 2.0, 3.0) * side_m;
        let heights = |end: usize| {
            let row = |row: usize| Vec4::from(std::array::from_fn(|column| spans_m[row * TILES_ACROSS + column][end]));
            std::array::from_fn(|index| row(index) + corner.y)
        };
        Self {
            west: starts + corner.x,
            east: starts + corner.x + side_m,
            north: starts + corner.z,
            south: starts + corner.z + side_m,
            low: heights(0),
            high: heights(1),
        }
    }

    pub fn expanded(&self, margin: Margin) -> Self {
        Self {
            west: self.west - margin.beside_m,
            east: self.east + margin.beside_m,
            north: self.north - margin.beside_m,
            south: self.south + margin.beside_m,
            low: self.low.map(|row| row - margin.below_m),
            high: self.high.map(|row| row + margin.above_m),
        }
    }

    /// The squared horizontal distance from the camera to the nearest point of each box.
    pub fn horizontal_distances_m2(&self) -> Rows {
        let x = Vec4::ZERO.max(self.west).min(self.east);
        let z = Vec4::ZERO.max(self.north).min(self.south);
        z.to_array().map(|z| x * x + z * z)
    }

    /// The squared distance in three dimensions from the camera to the nearest point of each box.
    pub fn distances_m2(&self) -> Rows {
        let on_map = self.horizontal_distances_m2();
        std::array::from_fn(|row| {
            let y = Vec4::ZERO.max(self.low[row]).min(self.high[row]);
            on_map[row] + y * y
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_is_its_runs() {
        assert_eq!(Vec::from_iter(TileSet(0b1100_0000_0111_0001).runs()), [0..1, 4..7, 14..16]);
        assert_eq!(TileSet::ALL.tiles().count(), TILES);
    }
}
