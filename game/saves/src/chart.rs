//! Records which parts of the map the player has seen, as a sparse bitmap.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const TILE_CELLS: i64 = 32;
type Bits = [u8; (TILE_CELLS * TILE_CELLS / 8) as usize];

#[derive(Clone, Serialize, Deserialize)]
struct StoredTile {
    tile: [i64; 2],
    /// One bit for each cell, row by row from the north-west, with the lowest bit of each byte first.
    #[serde(with = "hex")]
    seen: Bits,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<StoredTile>", into = "Vec<StoredTile>")]
pub struct Chart(BTreeMap<[i64; 2], Bits>);

impl From<Vec<StoredTile>> for Chart {
    fn from(tiles: Vec<StoredTile>) -> Self {
        Self(tiles.into_iter().map(|stored| (stored.tile, stored.seen)).collect())
    }
}

impl From<Chart> for Vec<StoredTile> {
    fn from(chart: Chart) -> Self {
        chart.0.into_iter().map(|(tile, seen)| StoredTile { tile, seen }).collect()
    }
}

/// The tile that contains an x and z, and the index of its bit there.
fn address(at: [f64; 2]) -> ([i64; 2], usize) {
    let cell = at.map(|along_m| (along_m / Chart::CELL_M).floor() as i64);
    let [column, row] = cell.map(|cell| cell.rem_euclid(TILE_CELLS));
    (cell.map(|cell| cell.div_euclid(TILE_CELLS)), (row * TILE_CELLS + column) as usize)
}

impl Chart {
    pub const CELL_M: f64 = 64.0;

    pub fn mark(&mut self, at: [f64; 2]) {
        let (tile, bit) = address(at);
        self.0.entry(tile).or_insert([0; _])[bit / 8] |= 1 << (bit % 8);
    }

    pub fn is_seen(&self, at: [f64; 2]) -> bool {
        let (tile, bit) = address(at);
        self.0.get(&tile).is_some_and(|bits| bits[bit / 8] >> (bit % 8) & 1 == 1)
    }

    pub fn area_km2(&self) -> f64 {
        let cells: u32 = self.0.values().flatten().map(|byte| byte.count_ones()).sum();
        f64::from(cells) * (Self::CELL_M / 1000.0).powi(2)
    }
}
