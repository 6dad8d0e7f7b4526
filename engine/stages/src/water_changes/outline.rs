//! The area that a lake may cover, as a sparse signed distance field.

use super::cells::{CELL_M, CellMap, TILE, bounds_of, grown, nearest_cell, position, span, tile_of};
use glam::{DVec2, IVec2};
use hashbrown::{HashMap, HashSet};
use thalweg_kernels::math::{blur, lerp};
use thalweg_kernels::rng::Rng;

/// Distances are clamped to this many cells, and are stored in steps of `1 / STEPS_PER_CELL`.
const REACH_CELLS: i32 = 4;
const STEPS_PER_CELL: f32 = 30.0;
/// A tile stores its neighbours' first column and row too, so that an interpolation reads one tile.
const SIDE: usize = TILE as usize + 1;
/// The cells beyond a tile that affect its distances. The blur reaches one of them.
const MARGIN: i32 = REACH_CELLS + 2;
const WINDOW: usize = SIDE + 2 * MARGIN as usize;

/// The outline runs through the dry cells next to the flooded ones, so it lies a little outside the waterline, and
/// never beyond the crest of a thin dam.
pub struct Outline {
    /// A tile that lies wholly inside holds `None`, and one that lies wholly outside is missing.
    tiles: HashMap<IVec2, Option<Box<[i8]>>>,
    /// The corners of the box beyond which the distance is [`Outline::REACH_M`].
    pub bounds: [DVec2; 2],
    pub area_m2: f64,
    pub digest: u64,
}

impl Outline {
    /// The largest distance that is stored.
    pub const REACH_M: f32 = REACH_CELLS as f32 * CELL_M as f32;

    /// Builds the outline of a set of distinct cells.
    pub fn around(cells: &[IVec2]) -> Self {
        let mut flooded = CellMap::<bool>::default();
        let mut near = HashSet::new();
        let mut last_span = None;
        let mut digest = 0_u64;
        for cell in cells {
            *flooded.entry(*cell) = true;
            digest = digest.wrapping_add(Rng(0).at(cell.x.into(), cell.y.into()).0);
            let tiles = [cell - MARGIN - 1, cell + MARGIN].map(tile_of);
            if last_span.replace(tiles) != Some(tiles) {
                near.extend(span(tiles));
            }
        }
        Self {
            tiles: near.into_iter().map(|tile| (tile, distances(&flooded, tile))).collect(),
            bounds: grown(bounds_of(cells.iter().copied().map(position)), f64::from(MARGIN) * CELL_M),
            area_m2: cells.len() as f64 * CELL_M * CELL_M,
            digest,
        }
    }

    /// Returns the outline with whole tiles added to it.
    pub fn with_tiles(mut self, tiles: &[IVec2]) -> Self {
        for tile in tiles {
            self.tiles.insert(*tile, None);
            self.bounds = bounds_of([self.bounds, [tile * TILE, (tile + 1) * TILE].map(position)].concat());
            self.digest = self.digest.wrapping_add(Rng(1).at(tile.x.into(), tile.y.into()).0);
        }
        self
    }

    /// The distance from `at` to the outline, which is negative inside it.
    #[inline]
    pub fn distance_m(&self, at: DVec2) -> f32 {
        let corner = (at / CELL_M).floor();
        let cell = corner.as_ivec2();
        let steps = match self.tiles.get(&tile_of(cell)) {
            None => return Self::REACH_M,
            Some(None) => return -Self::REACH_M,
            Some(Some(steps)) => steps,
        };
        let local = (cell & (TILE - 1)).as_usizevec2();
        let fraction = (at / CELL_M - corner).as_vec2();
        let row = |first: usize| lerp(steps[first].into(), steps[first + 1].into(), fraction.x);
        let first = local.y * SIDE + local.x;
        lerp(row(first), row(first + SIDE), fraction.y) / STEPS_PER_CELL * CELL_M as f32
    }

    pub fn contains(&self, at: DVec2) -> bool {
        self.distance_m(at) < 0.0
    }

    /// Whether the outline may come within [`Outline::REACH_M`] of a box.
    pub fn touches(&self, [low, high]: [DVec2; 2]) -> bool {
        let [first, last] = [low.max(self.bounds[0]) - CELL_M, high.min(self.bounds[1])].map(nearest_cell);
        first.cmple(last).all() && span([first, last].map(tile_of)).any(|tile| self.tiles.contains_key(&tile))
    }
}

/// Returns a tile's quantised distances, or `None` if the tile and its margin are all flooded.
fn distances(flooded: &CellMap<bool>, tile: IVec2) -> Option<Box<[i8]>> {
    let first = tile * TILE - MARGIN;
    let last = first + WINDOW as i32 - 1;
    let mut is_flooded = vec![false; WINDOW * WINDOW];
    for other in span([first, last].map(tile_of)) {
        let Some(values) = flooded.tile(other) else { continue };
        let [low, high] = [first.max(other * TILE), last.min((other + 1) * TILE - 1)];
        let count = (high.x - low.x + 1) as usize;
        for row in low.y..=high.y {
            let [from, to] = [other * TILE, first].map(|corner| (low.with_y(row) - corner).as_usizevec2());
            is_flooded[to.y * WINDOW + to.x..][..count]
                .copy_from_slice(&values[from.y * TILE as usize + from.x..][..count]);
        }
    }
    if !is_flooded.contains(&false) {
        return None;
    }
    let [to_water, to_land] = [true, false].map(|target| distances_to(&is_flooded, target));
    let reach = REACH_CELLS as f32;
    let signed = |(to_water, to_land): (f32, f32)| ((to_water - 1.0).max(0.0) - to_land).clamp(-reach, reach);
    let mut signed: Vec<f32> = to_water.into_iter().zip(to_land).map(signed).collect();
    // The blur rounds off the cells' staircase.
    blur(&mut signed, WINDOW);
    let inner = || MARGIN as usize..MARGIN as usize + SIDE;
    let indices = inner().flat_map(|row| inner().map(move |column| row * WINDOW + column));
    let step =
        |index: usize| ((signed[index] * STEPS_PER_CELL) as i8).min(if is_flooded[index] { -1 } else { i8::MAX });
    Some(indices.map(step).collect())
}

/// Returns each cell's distance, in cells, to the nearest one whose value is `target`. It is exact up to one cell
/// beyond the reach, and at least that much farther out. The squared distance is found along the rows and then the
/// columns.
fn distances_to(values: &[bool], target: bool) -> Vec<f32> {
    const FAR: u8 = ((REACH_CELLS + 1) * (REACH_CELLS + 1)) as u8;
    let mut squares: Vec<u8> = values.iter().map(|value| if *value == target { 0 } else { FAR }).collect();
    // A step along a row may wrap into the next row, but only within the window's margin.
    for step in [1, WINDOW] {
        let before = squares.clone();
        for cells in 1..=REACH_CELLS as u8 {
            let offset = usize::from(cells) * step;
            let relax = |(square, other): (&mut u8, &u8)| *square = (*square).min(other + cells * cells);
            squares[offset..].iter_mut().zip(&before).for_each(relax);
            squares.iter_mut().zip(&before[offset..]).for_each(relax);
        }
    }
    squares.into_iter().map(|square| f32::from(square).sqrt()).collect()
}
