//! Caches the solver's tiles, and the coarse ground that they are made from. The cache never affects a result.

use crate::natural::Natural;
use crate::reach::{reaches_tile, tiles_under, uses_stamps};
use crate::source::Source;
use crate::tile::Tile;
use glam::IVec2;
use hashbrown::HashMap;
use std::sync::Arc;
use thalweg_edits::{Edits, differences, strokes_in};
use thalweg_error::Result;
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_stages::water_changes::cells::{self, tile_rect};

/// The LOD level, with 8 m cells, from which the ground is interpolated.
const COARSE_LEVEL: u8 = 5;
/// The effect of rain and smoothing is read from the coarse level where all such strokes have at least this radius.
const WIDE_STAMP_M: f64 = 128.0;
/// The cache is emptied when it has grown to this size.
const MAX_BYTES: usize = 48 << 20;

pub fn chunk_over(tile: IVec2, level: u8) -> ChunkKey {
    ChunkKey::containing(level, tile_rect(tile).position(0, 0))
}

#[derive(Default)]
pub struct Terrain {
    /// The strokes that `tiles` and `stamped` were made with.
    edits: Edits,
    tiles: HashMap<IVec2, Arc<Tile>>,
    uncut: HashMap<ChunkKey, Patch>,
    stamped: HashMap<ChunkKey, Patch>,
}

/// Generates the patches of `keys` that `cache` lacks, all at once.
fn fetch(
    cache: &mut HashMap<ChunkKey, Patch>,
    keys: impl Iterator<Item = ChunkKey>,
    generate: impl FnOnce(Vec<ChunkKey>) -> Result<Vec<(ChunkKey, Patch)>>,
) -> Result<()> {
    let mut missing: Vec<ChunkKey> = keys.filter(|key| !cache.contains_key(key)).collect();
    missing.sort_unstable();
    missing.dedup();
    if !missing.is_empty() {
        cache.extend(generate(missing)?);
    }
    Ok(())
}

impl Terrain {
    /// Forgets what was made from ground that differs with the new strokes.
    pub fn set_edits(&mut self, edits: &Edits) {
        let changed = tiles_under(&differences(&self.edits, edits));
        // A stroke depends only on those before it, so the ground differs only under the strokes that differ. The
        // margin is for the cells of the coarse level, to which a narrow stroke is widened.
        for tile in changed.iter().flat_map(|tile| cells::span([tile - 1, tile + 1])) {
            self.stamped.remove(&chunk_over(tile, cells::LEVEL));
            self.stamped.remove(&chunk_over(tile, COARSE_LEVEL));
            self.tiles.remove(&tile);
        }
        self.edits = edits.clone();
    }

    pub fn trim(&mut self) {
        let patches = self.uncut.values().chain(self.stamped.values());
        if patches.map(Patch::bytes).chain(self.tiles.values().map(|tile| tile.bytes())).sum::<usize>() > MAX_BYTES {
            *self = Self { edits: std::mem::take(&mut self.edits), ..Self::default() };
        }
    }

    /// Generates the coarse ground of many tiles at once, which keeps all workers busy.
    pub fn prefetch(&mut self, source: &dyn Source, tiles: &[IVec2]) -> Result<()> {
        let missing = || tiles.iter().copied().filter(|tile| !self.tiles.contains_key(tile));
        fetch(&mut self.uncut, missing().map(|tile| chunk_over(tile, COARSE_LEVEL)), |keys| source.uncut_ground(keys))?;
        let stamped = missing().filter_map(|tile| stamp_chunk(&self.edits, tile));
        fetch(&mut self.stamped, stamped, |keys| source.stamped_changes(keys))
    }

    pub fn tile(&mut self, natural: &mut Natural, key: IVec2) -> Result<Arc<Tile>> {
        if let Some(tile) = self.tiles.get(&key) {
            return Ok(tile.clone());
        }
        natural.source.check_interrupt()?;
        self.prefetch(natural.source, &[key])?;
        let stamped = stamp_chunk(&self.edits, key).map(|chunk| &self.stamped[&chunk]);
        let tile = Arc::new(Tile::new(natural, key, &self.uncut[&chunk_over(key, COARSE_LEVEL)], stamped));
        self.tiles.insert(key, tile.clone());
        Ok(tile)
    }

    /// Keeps the tiles for which the natural ground of `level` comes below `height_m`, within one of its cells.
    pub fn retain_low(&mut self, source: &dyn Source, tiles: &mut Vec<IVec2>, level: u8, height_m: f32) -> Result<()> {
        fetch(&mut self.uncut, tiles.iter().map(|tile| chunk_over(*tile, level)), |keys| source.uncut_ground(keys))?;
        tiles.retain(|tile| {
            let patch = &self.uncut[&chunk_over(*tile, level)];
            let around = thalweg_kernels::resample::source_rect(tile_rect(*tile), level);
            patch.rect.rows_of(around).flatten().any(|index| patch.heights[index] < height_m)
        });
        Ok(())
    }
}

/// Returns the chunk from which a tile reads the effect of rain and smoothing, if any such stroke reaches the tile.
fn stamp_chunk(edits: &Edits, tile: IVec2) -> Option<ChunkKey> {
    let near = strokes_in(edits, tile_rect(tile).grown(2).bounds()).map(|(_, stroke)| stroke);
    let stamped = near.filter(|stroke| uses_stamps(stroke) && reaches_tile(stroke, tile));
    let narrowest_m = stamped.map(|stroke| stroke.radius_m()).reduce(f64::min)?;
    Some(chunk_over(tile, if narrowest_m < WIDE_STAMP_M { cells::LEVEL } else { COARSE_LEVEL }))
}
