//! Lists the visible chunks for the renderer, with everything that it needs to draw them. This is cheaper than asking
//! the streamer about each chunk.
//!
//! These are free functions, because every public method of `Streamer` is part of the stable API.

use crate::streamer::Streamer;
use thalweg_kernels::grid::{ChunkKey, Pyramid};
use thalweg_stages::upload::Gpu;

pub struct DrawItem<'a, C> {
    pub key: ChunkKey,
    pub storage: &'a C,
    /// The results of [`Streamer::morph_distance_m`] and, in the next field, of [`Streamer::skirt_depth_m`].
    pub morphed_m: Option<f32>,
    pub skirt_m: f32,
}

fn draw_item<G: Gpu>(streamer: &Streamer<G>, key: ChunkKey, neighbour: ChunkKey) -> DrawItem<'_, G::Chunk> {
    let resident = &streamer.scene.resident[&key];
    DrawItem {
        key,
        storage: &resident.storage,
        morphed_m: streamer.morph_distance_m(key),
        skirt_m: streamer.mesh_options.skirt_m(resident.style, neighbour),
    }
}

/// The id of the viewer whose chunks are drawn.
pub fn active_viewer_id<G: Gpu>(streamer: &Streamer<G>) -> u64 {
    streamer.scene.viewers.active().viewer.id
}

/// Returns the chunks to draw for the active viewer.
pub fn draw_items<G: Gpu>(streamer: &Streamer<G>) -> impl Iterator<Item = DrawItem<'_, G::Chunk>> {
    let cut = &streamer.scene.viewers.active().cut;
    cut.drawn.iter().zip(&cut.coarsest_neighbours).map(|(key, neighbour)| draw_item(streamer, *key, *neighbour))
}

/// Returns a coarser list of chunks, for shadow maps. Each visible chunk that is finer than `level` is replaced by its
/// coarsest resident ancestor up to that level. Some of the chunks may then overlap, and cracks may be left open.
pub fn coarse_draw_items<G: Gpu>(streamer: &Streamer<G>, level: u8) -> impl Iterator<Item = DrawItem<'_, G::Chunk>> {
    let resident = &streamer.scene.resident;
    let mut keys: Vec<ChunkKey> = Vec::new();
    for &key in &streamer.scene.viewers.active().cut.drawn {
        let ancestor = |level: u8| (key.level..level).fold(key, |key, _| key.parent());
        let is_usable = |key: &ChunkKey| keys.last() == Some(key) || resident.contains_key(key);
        keys.push((key.level + 1..=level).rev().map(ancestor).find(is_usable).unwrap_or(key));
    }
    keys.sort_unstable();
    keys.dedup();
    keys.into_iter().map(|key| draw_item(streamer, key, key))
}
