//! Stamp tiles, which hold the stamps around one chunk corner, and the blending of a stamp from the tiles that overlap.
//!
//! A tile is as large as a padded chunk, and is centred on the north-east corner of the chunk whose key it has. A mesh
//! therefore needs four tiles on a level, and those tiles need no eroded chunk that the mesh does not need anyway.
//! Neighbouring tiles compute nearly the same stamp for a stroke that they share, and their stamps are cross-faded
//! along the centre lines of the chunks.

use super::buffer::StrokeBuffer;
use super::footprint::Footprint;
use super::stamp::{Stamp, StampData};
use std::ops::RangeInclusive;
use std::sync::Arc;
use thalweg_edits::{Brush, Edits};
use thalweg_kernels::grid::{CELLS, ChunkKey, FADE, PADDED, Rect};
use thalweg_kernels::math::smoothstep;
use thalweg_kernels::resample::{self, resample, source_rect};

/// The distance, in samples, from a tile's centre to the middle of its cross-fade.
const HALF: i64 = CELLS as i64 / 2;
const FADE_CELLS: i64 = FADE as i64;

/// The output of the sculpt stage: the stamps of all rain and smoothing strokes that reach one tile.
pub struct StampTile {
    pub(crate) key: ChunkKey,
    /// The list of strokes that the tile was made for.
    pub(crate) edits: Edits,
    /// The stamps, sorted by the index of their strokes.
    pub(crate) stamps: Vec<Arc<Stamp>>,
    /// The tile's ground after all the strokes. A later version of the tile resumes from it.
    pub(crate) buffer: StrokeBuffer,
}

impl StampTile {
    pub fn bytes(&self) -> usize {
        self.buffer.bytes() + self.stamps.iter().map(|stamp| stamp.bytes()).sum::<usize>()
    }

    pub(crate) fn stamp(&self, stroke_index: usize) -> Option<&Arc<Stamp>> {
        self.stamps
            .binary_search_by_key(&stroke_index, |stamp| stamp.stroke_index)
            .ok()
            .map(|index| &self.stamps[index])
    }
}

fn centre(key: ChunkKey) -> [i64; 2] {
    [i64::from(key.x) + 1, i64::from(key.z)].map(|corner| corner * CELLS as i64)
}

/// The samples that a tile works on.
pub fn window(key: ChunkKey) -> Rect {
    let [x, z] = centre(key).map(|centre| centre - PADDED as i64 / 2);
    Rect { level: key.level, x, z, width: PADDED, depth: PADDED }
}

/// Along one axis, returns the chunk corners whose tiles contribute to the `count` samples from `first`.
fn corners(first: i64, count: usize) -> RangeInclusive<i32> {
    let nearest = |index: i64| (index + HALF).div_euclid(CELLS as i64) as i32;
    nearest(first - FADE_CELLS)..=nearest(first + count as i64 - 1 + FADE_CELLS)
}

/// Yields the keys of the tiles that contribute to `rect`.
pub(crate) fn keys_over(rect: Rect) -> impl Iterator<Item = ChunkKey> {
    let row = move |z: i32| corners(rect.x, rect.width).map(move |x| ChunkKey::new(rect.level, x - 1, z));
    corners(rect.z, rect.depth).flat_map(row)
}

/// Along one axis, returns a tile's cross-fade weight at each of the `count` samples from `first`. The weights of
/// neighbouring tiles sum to one.
fn fade_weights(centre: i64, first: i64, count: usize) -> Vec<f32> {
    let at =
        |index: i64| smoothstep((HALF + FADE_CELLS) as f32, (HALF - FADE_CELLS) as f32, (index - centre).abs() as f32);
    (first..first + count as i64).map(at).collect()
}

/// Reads a stroke's stamp from the tiles of `level`, and resamples it to `part`, which may be on another level.
#[derive(Clone, Copy)]
pub(crate) struct StampReader<'a> {
    /// The stroke's footprint on the stamp's level.
    footprint: Footprint<'a>,
    level: u8,
    part: Rect,
}

impl<'a> StampReader<'a> {
    pub fn new(footprint: &Footprint<'a>, level: u8, part: Rect) -> Self {
        Self { footprint: Footprint::new(footprint.stroke, level), level, part }
    }

    pub fn keys(&self) -> impl Iterator<Item = ChunkKey> + use<> {
        keys_over(source_rect(self.part, self.level).overlap(self.footprint.stamp_rect()))
    }

    /// Returns the blended stamp over `part`. `tiles` must include the tile of every key in [`StampReader::keys`].
    #[inline(always)]
    pub fn stamp_data(&self, stroke_index: usize, tiles: &[&StampTile], wants_streams: bool) -> StampData {
        let source = source_rect(self.part, self.level);
        let has_streams = wants_streams && self.footprint.stroke.brush() == Brush::Rain;
        let mut stamp_data = StampData::blank(source, has_streams);
        for key in self.keys() {
            let tile = tiles.iter().find(|tile| tile.key == key).expect("the gate gives every tile that is read");
            let stamp = tile.stamp(stroke_index).expect("a tile has the stamp of every stroke that reaches it");
            let [x, z] = centre(key);
            stamp.add_to(
                &mut stamp_data,
                source,
                [&fade_weights(x, source.x, source.width), &fade_weights(z, source.z, source.depth)],
            );
        }
        stamp_data.heights = resample(source, &stamp_data.heights, self.part, resample::cubic);
        if has_streams {
            stamp_data.streams = resample(source, &stamp_data.streams, self.part, resample::linear);
        }
        stamp_data
    }
}
