//! The visible chunks with all that is needed to draw them, more cheaply than by asking the streamer for each.
//!
//! These are no methods, since all of those are offered to users.

use crate::streamer::Streamer;
use thalweg_kernels::grid::{ChunkKey, Pyramid};
use thalweg_stages::upload::Gpu;

pub struct Shown<'a, C> {
    pub key: ChunkKey,
    pub storage: &'a C,
    /// As [`Streamer::morph_distance_m`] and [`Streamer::skirt_depth_m`] give them.
    pub morphed_m: Option<f32>,
    pub skirt_m: f32,
}

fn show<G: Gpu>(streamer: &Streamer<G>, key: ChunkKey, neighbour: ChunkKey) -> Shown<'_, G::Chunk> {
    let resident = &streamer.scene.resident[&key];
    Shown {
        key,
        storage: &resident.storage,
        morphed_m: streamer.morph_distance_m(key),
        skirt_m: streamer.meshing.skirt_m(resident.style, neighbour),
    }
}

pub fn shown<G: Gpu>(streamer: &Streamer<G>) -> impl Iterator<Item = Shown<'_, G::Chunk>> {
    let cover = &streamer.scene.audience.shown().cover;
    cover.drawn.iter().zip(&cover.coarsest_neighbours).map(|(key, neighbour)| show(streamer, *key, *neighbour))
}

/// With those below `level` replaced by their ancestors, as far as those are resident. Some may then overlap, and
/// cracks may be left open. It serves shadow maps.
pub fn shown_coarsely<G: Gpu>(streamer: &Streamer<G>, level: u8) -> impl Iterator<Item = Shown<'_, G::Chunk>> {
    let resident = &streamer.scene.resident;
    let mut keys: Vec<ChunkKey> = Vec::new();
    for &key in &streamer.scene.audience.shown().cover.drawn {
        let ancestor = |level: u8| (key.level..level).fold(key, |key, _| key.parent());
        let is_usable = |key: &ChunkKey| keys.last() == Some(key) || resident.contains_key(key);
        keys.push((key.level + 1..=level).rev().map(ancestor).find(is_usable).unwrap_or(key));
    }
    keys.sort_unstable();
    keys.dedup();
    keys.into_iter().map(|key| show(streamer, key, key))
}
