//! The stamps around one corner of the chunks, and reading them from the tiles that overlap there.
//!
//! A tile is as large as a padded chunk, and centred on the north-east corner of the chunk whose key it has. So a mesh
//! needs four on a level, and they need no eroded chunk that it would not. Neighbours work out the strokes that they
//! share nearly alike, and are cross-faded along the middle lines of the chunks.

use super::canvas::Canvas;
use super::footprint::Footprint;
use super::stamp::{Print, Stamp};
use std::ops::RangeInclusive;
use std::sync::Arc;
use thalweg_edits::{Brush, Edits};
use thalweg_kernels::grid::{CELLS, ChunkKey, FADE, PADDED, Rect};
use thalweg_kernels::math::smoothstep;
use thalweg_kernels::resample::{self, resample, source_of};

/// Samples from a tile's centre to the middle of its fade.
const HALF: i64 = CELLS as i64 / 2;
const FADE_CELLS: i64 = FADE as i64;

pub struct Tile {
    pub(crate) key: ChunkKey,
    /// What it was made for.
    pub(crate) edits: Edits,
    /// In the order of their strokes.
    pub(crate) stamps: Vec<Arc<Stamp>>,
    /// The ground after all of them, from which a later tile goes on.
    pub(crate) canvas: Canvas,
}

impl Tile {
    pub fn bytes(&self) -> usize {
        self.canvas.bytes() + self.stamps.iter().map(|stamp| stamp.bytes()).sum::<usize>()
    }

    pub(crate) fn stamp(&self, place: usize) -> Option<&Arc<Stamp>> {
        self.stamps.binary_search_by_key(&place, |stamp| stamp.place).ok().map(|index| &self.stamps[index])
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

/// The corners whose tiles have a say in a run of samples.
fn corners(first: i64, count: usize) -> RangeInclusive<i32> {
    let nearest = |index: i64| (index + HALF).div_euclid(CELLS as i64) as i32;
    nearest(first - FADE_CELLS)..=nearest(first + count as i64 - 1 + FADE_CELLS)
}

/// The tiles that have a say in `rect`.
pub(crate) fn keys_over(rect: Rect) -> impl Iterator<Item = ChunkKey> {
    let row = move |z: i32| corners(rect.x, rect.width).map(move |x| ChunkKey::new(rect.level, x - 1, z));
    corners(rect.z, rect.depth).flat_map(row)
}

/// A tile's say in a run of samples. Those of neighbours sum to one.
fn say(centre: i64, first: i64, count: usize) -> Vec<f32> {
    let at =
        |index: i64| smoothstep((HALF + FADE_CELLS) as f32, (HALF - FADE_CELLS) as f32, (index - centre).abs() as f32);
    (first..first + count as i64).map(at).collect()
}

/// Reading a stroke's stamp of one level, at samples of another or the same.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    /// On the stamp's level.
    footprint: Footprint<'a>,
    level: u8,
    part: Rect,
}

impl<'a> Reading<'a> {
    pub fn new(footprint: &Footprint<'a>, level: u8, part: Rect) -> Self {
        Self { footprint: Footprint::new(footprint.stroke, level), level, part }
    }

    pub fn keys(&self) -> impl Iterator<Item = ChunkKey> + use<> {
        keys_over(source_of(self.part, self.level).overlap(self.footprint.stamp_rect()))
    }

    /// `tiles` must have all of [`Reading::keys`].
    #[inline(always)]
    pub fn print(&self, place: usize, tiles: &[&Tile], wants_streams: bool) -> Print {
        let source = source_of(self.part, self.level);
        let has_streams = wants_streams && self.footprint.stroke.brush() == Brush::Rain;
        let mut print = Print::blank(source, has_streams);
        for key in self.keys() {
            let tile = tiles.iter().find(|tile| tile.key == key).expect("the gate gives every tile that is read");
            let stamp = tile.stamp(place).expect("a tile has the stamp of every stroke that reaches it");
            let [x, z] = centre(key);
            stamp.add_to(&mut print, source, [&say(x, source.x, source.width), &say(z, source.z, source.depth)]);
        }
        print.heights = resample(source, &print.heights, self.part, resample::cubic);
        if has_streams {
            print.streams = resample(source, &print.streams, self.part, resample::linear);
        }
        print
    }
}
