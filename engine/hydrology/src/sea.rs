//! Floods the dug ground that is joined to the sea, and the basins that such ground opens.

use crate::flood::MAX_CELLS;
use crate::network::Body;
use crate::reach::{may_lower_below, tiles_under};
use crate::source::Source;
use crate::terrain::Terrain;
use crate::waters::{Added, Cell, SEA_M, Waters};
use glam::IVec2;
use std::sync::Arc;
use thalweg_edits::Stroke;
use thalweg_error::Result;
use thalweg_kernels::grid::ROOT_LEVEL;
use thalweg_stages::water_changes::cells::{CellMap, NEIGHBOURS, cells_of, position, span, tile_of};
use thalweg_stages::water_changes::{Change, Outline};

/// A tile can hold sea only if the coarsest eroded level, with 64 m cells, comes below the first height near it, and
/// the level with 8 m cells below the second.
const COASTAL: [(u8, f32); 2] = [(ROOT_LEVEL, 15.0), (5, 2.0)];
/// Sea that was deeper than this is sea on every level, so an inlet need not include it.
const OPEN_SEA_M: f32 = -3.0;

/// Returns the tiles in which strokes may have lowered the ground to sea level.
fn dug_tiles(strokes: &[Stroke]) -> Vec<IVec2> {
    tiles_under(strokes.iter().filter(|stroke| may_lower_below(stroke, SEA_M.into())))
}

/// Returns the tiles in which strokes may have dug through to the sea.
pub fn coastal_tiles(source: &dyn Source, terrain: &mut Terrain, strokes: &[Stroke]) -> Result<Vec<IVec2>> {
    let mut tiles = dug_tiles(strokes);
    for (level, height_m) in COASTAL {
        terrain.retain_low(source, &mut tiles, level, height_m)?;
    }
    Ok(tiles)
}

fn is_floodable(cell: &Cell) -> bool {
    cell.height_m < SEA_M && cell.is_lowered() && (!cell.was_sea() || cell.natural_m > OPEN_SEA_M)
}

pub fn flood(waters: &mut Waters, strokes: &[Stroke]) -> Result<Vec<Change>> {
    let coastal = coastal_tiles(waters.source(), waters.terrain, strokes)?;
    waters.terrain.prefetch(waters.source(), &coastal)?;
    let mut is_flooded = CellMap::<bool>::default();
    let mut changes = Vec::new();
    // A basin that has been flooded is a coast too, so the search is repeated until it opens no further basin.
    loop {
        let known_basins = waters.flooded_basins.len();
        for first in coastal.iter().copied().flat_map(cells_of) {
            if is_floodable(&waters.cell(first)?) && !is_flooded.get(first) && touches_sea(waters, first)? {
                changes.push(inlet(waters, first, &mut is_flooded, strokes)?);
                waters.trim();
            }
        }
        if waters.flooded_basins.len() == known_basins {
            changes.extend(waters.flooded_basins.iter().copied().map(Change::FloodedBasin));
            return Ok(changes);
        }
    }
}

fn touches_sea(waters: &mut Waters, cell: IVec2) -> Result<bool> {
    for other in span([cell - 1, cell + 1]) {
        let is_estuary = |cell: Cell| cell.was_sea() && cell.height_m < 0.0;
        if waters.top(other, 0.0)?.water == Some(Body::Sea) || is_estuary(waters.cell(other)?) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn inlet(waters: &mut Waters, first: IVec2, is_flooded: &mut CellMap<bool>, strokes: &[Stroke]) -> Result<Change> {
    *is_flooded.entry(first) = true;
    let mut cells = vec![first];
    let mut next = 0;
    while let Some(&from) = cells.get(next).filter(|_| next < MAX_CELLS) {
        next += 1;
        for at in NEIGHBOURS.map(|step| from + step) {
            if *is_flooded.entry(at) {
                continue;
            }
            let cell = waters.cell(at)?;
            if cell.is_in_basin && cell.height_m < 0.0 {
                let basin = waters.network.natural.basin_at(position(at));
                waters.flooded_basins.extend(basin.filter(|basin| !waters.flooded_basins.contains(basin)));
            }
            if is_floodable(&cell) {
                *is_flooded.entry(at) = true;
                cells.push(at);
            }
        }
    }
    // Past the limit, the flood goes on by whole tiles, and so covers all the dug ground that could be joined to it.
    let tiles = joined_tiles(cells[next..].iter().copied().map(tile_of).collect(), strokes);
    let whole_tiles = || tiles.iter().copied().flat_map(cells_of);
    whole_tiles().for_each(|cell| *is_flooded.entry(cell) = true);
    waters.add(Added { body: Body::Sea, level_m: 0.0, centre: None }, cells.iter().copied().chain(whole_tiles()));
    waters.read.extend(&tiles);
    Ok(Change::Inlet(Arc::new(Outline::around(&cells).with_tiles(&tiles))))
}

/// Returns the tiles under the lowering strokes that are connected to any of `tiles`.
fn joined_tiles(mut tiles: Vec<IVec2>, strokes: &[Stroke]) -> Vec<IVec2> {
    let mut joined = Vec::new();
    if tiles.is_empty() {
        return joined;
    }
    let mut dug: hashbrown::HashSet<IVec2> = dug_tiles(strokes).into_iter().collect();
    while let Some(tile) = tiles.pop() {
        if dug.remove(&tile) {
            joined.push(tile);
            tiles.extend(NEIGHBOURS.map(|step| tile + step));
        }
    }
    joined
}
