//! The lattice of 2 m cells on which changes to the water are solved, and sparse arrays over it.

use glam::{DVec2, IVec2};
use hashbrown::HashMap;
use thalweg_kernels::grid::Rect;

pub use thalweg_edits::overlaps;

/// The LOD level whose samples are the cells.
pub const LEVEL: u8 = 3;
pub const CELL_M: f64 = 2.0;
/// The number of cells along the side of a tile, which is the unit of storage.
pub const TILE: i32 = 64;
pub const TILE_AREA: usize = (TILE * TILE) as usize;
pub const TILE_M: f64 = TILE as f64 * CELL_M;

pub const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
pub const NEIGHBOURS: [IVec2; 8] =
    [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y, IVec2::ONE, IVec2::new(-1, 1), IVec2::NEG_ONE, IVec2::new(1, -1)];

#[inline]
pub fn nearest_cell(at: DVec2) -> IVec2 {
    (at / CELL_M + 0.5).floor().as_ivec2()
}

#[inline]
pub fn position(cell: IVec2) -> DVec2 {
    cell.as_dvec2() * CELL_M
}

#[inline]
pub fn tile_of(cell: IVec2) -> IVec2 {
    cell >> TILE.ilog2()
}

#[inline]
pub fn index_in_tile(cell: IVec2) -> usize {
    let local = cell & (TILE - 1);
    (local.y * TILE + local.x) as usize
}

/// Yields the cells of a tile, row by row.
pub fn cells_of(tile: IVec2) -> impl Iterator<Item = IVec2> {
    span([tile * TILE, (tile + 1) * TILE - 1])
}

pub fn tile_rect(tile: IVec2) -> Rect {
    let first = (tile * TILE).as_i64vec2();
    Rect { level: LEVEL, x: first.x, z: first.y, width: TILE as usize, depth: TILE as usize }
}

/// Yields every pair of integers from `first` to `last`, row by row.
#[inline]
pub fn span([first, last]: [IVec2; 2]) -> impl Iterator<Item = IVec2> {
    (first.y..=last.y).flat_map(move |z| (first.x..=last.x).map(move |x| IVec2::new(x, z)))
}

#[inline]
pub fn grown([low, high]: [DVec2; 2], margin_m: f64) -> [DVec2; 2] {
    [low - margin_m, high + margin_m]
}

#[inline]
pub fn bounds_of(points: impl IntoIterator<Item = DVec2>) -> [DVec2; 2] {
    points.into_iter().fold([DVec2::MAX, DVec2::MIN], |[low, high], at| [low.min(at), high.max(at)])
}

/// A value for every cell, which is the default value until it is set.
#[derive(Default)]
pub struct CellMap<T> {
    slots: HashMap<IVec2, usize>,
    tiles: Vec<Box<[T]>>,
    /// The tile that was last written to, with its slot. Consecutive accesses are mostly to one tile.
    last: Option<(IVec2, usize)>,
}

impl<T: Copy + Default> CellMap<T> {
    #[inline]
    pub fn get(&self, cell: IVec2) -> T {
        self.tile(tile_of(cell)).map_or_else(T::default, |values| values[index_in_tile(cell)])
    }

    #[inline]
    pub fn entry(&mut self, cell: IVec2) -> &mut T {
        let tile = tile_of(cell);
        let slot = match self.last {
            Some((last, slot)) if last == tile => slot,
            _ => *self.slots.entry(tile).or_insert_with(|| {
                self.tiles.push(vec![T::default(); TILE_AREA].into());
                self.tiles.len() - 1
            }),
        };
        self.last = Some((tile, slot));
        &mut self.tiles[slot][index_in_tile(cell)]
    }

    /// The values of a tile, if any of them has been set.
    #[inline]
    pub fn tile(&self, tile: IVec2) -> Option<&[T]> {
        match self.last {
            Some((last, slot)) if last == tile => Some(&self.tiles[slot]),
            _ => self.slots.get(&tile).map(|slot| &*self.tiles[*slot]),
        }
    }
}
