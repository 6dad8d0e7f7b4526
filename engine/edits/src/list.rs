//! The ordered list of strokes, with a spatial index.
//!
//! The list is copy-on-write. Its versions share every block of strokes before the one in which they differ, so a clone
//! is very cheap.

use crate::stroke::{Stroke, bounds, rng_of};
use glam::DVec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::sync::{Arc, OnceLock};
use thalweg_error::{Error, Result};
use thalweg_kernels::rng::Rng;

/// The number of strokes in a full block. Adding a stroke copies at most this many, and a search scans at most this
/// many without an index.
const BLOCK_LEN: usize = 1024;
/// No brush has an effect farther than this many radii from its stroke.
const MAX_REACH_RADII: f64 = 1.5;

type Entry = GeomWithData<Rectangle<[f64; 2]>, usize>;

fn extent(stroke: &Stroke) -> [DVec2; 2] {
    bounds(stroke, MAX_REACH_RADII * stroke.radius_m())
}

/// Whether two boxes, each given by its north-west and south-east corners, touch.
#[inline]
pub fn overlaps(a: [DVec2; 2], b: [DVec2; 2]) -> bool {
    a[0].cmple(b[1]).all() && b[0].cmple(a[1]).all()
}

#[derive(Clone)]
struct Block {
    strokes: Vec<Stroke>,
    extent: [DVec2; 2],
    /// The spatial index of a full block. It is built lazily, by the first search that needs it.
    rtree: OnceLock<RTree<Entry>>,
}

impl Block {
    fn of(strokes: &[Stroke]) -> Self {
        let mut block = Self { strokes: Vec::new(), extent: [DVec2::MAX, DVec2::MIN], rtree: OnceLock::new() };
        strokes.iter().for_each(|stroke| block.push(*stroke));
        block
    }

    fn push(&mut self, stroke: Stroke) {
        let [low, high] = extent(&stroke);
        self.extent = [self.extent[0].min(low), self.extent[1].max(high)];
        self.strokes.push(stroke);
    }

    /// Returns the indices, in ascending order, of the block's strokes whose extents overlap `area`.
    fn indices_in(&self, area: [DVec2; 2]) -> Vec<usize> {
        if !overlaps(self.extent, area) {
            return Vec::new();
        }
        let is_within = area[0].cmple(self.extent[0]).all() && self.extent[1].cmple(area[1]).all();
        if is_within || self.strokes.len() < BLOCK_LEN {
            return (0..self.strokes.len()).filter(|index| overlaps(extent(&self.strokes[*index]), area)).collect();
        }
        let entry = |(index, stroke): (usize, &Stroke)| {
            let [low, high] = extent(stroke);
            Entry::new(Rectangle::from_corners(low.into(), high.into()), index)
        };
        let rtree = self.rtree.get_or_init(|| RTree::bulk_load(self.strokes.iter().enumerate().map(entry).collect()));
        let area = AABB::from_corners(area[0].into(), area[1].into());
        let mut indices: Vec<usize> = rtree.locate_in_envelope_intersecting(&area).map(|entry| entry.data).collect();
        indices.sort_unstable();
        indices
    }
}

/// A list of strokes, in the order in which they are applied. Cloning is cheap, however long the list is.
#[derive(Clone, Default)]
pub struct Edits {
    /// Every block but the last is full, and no block is empty.
    blocks: Arc<Vec<Arc<Block>>>,
}

impl Edits {
    /// The maximum number of strokes in a list. Sculpting without a pause makes 36,000 strokes in an hour.
    pub const LIMIT: usize = 2_000_000;

    /// Creates an empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of strokes in the list.
    pub fn len(&self) -> usize {
        self.blocks.last().map_or(0, |last| (self.blocks.len() - 1) * BLOCK_LEN + last.strokes.len())
    }

    /// Whether the list has no strokes.
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Appends a stroke. Fails if the list already holds [`Edits::LIMIT`] strokes.
    pub fn push(&mut self, stroke: Stroke) -> Result<()> {
        if self.len() >= Self::LIMIT {
            return Err(Error::Input(format!(
                "a world takes at most {} strokes; leave some out, or export the land and go on with that as a map",
                Self::LIMIT
            )));
        }
        let blocks = Arc::make_mut(&mut self.blocks);
        match blocks.last_mut().filter(|last| last.strokes.len() < BLOCK_LEN) {
            Some(last) => Arc::make_mut(last).push(stroke),
            None => blocks.push(Arc::new(Block::of(&[stroke]))),
        }
        Ok(())
    }

    /// Keeps the first `count` strokes and removes the rest. This is an exact undo: the ground becomes bit for bit what
    /// it was before the removed strokes.
    pub fn truncate(&mut self, count: usize) {
        if count >= self.len() {
            return;
        }
        let blocks = Arc::make_mut(&mut self.blocks);
        let rest = &blocks[count / BLOCK_LEN].strokes[..count % BLOCK_LEN];
        let last = (!rest.is_empty()).then(|| Arc::new(Block::of(rest)));
        blocks.truncate(count / BLOCK_LEN);
        blocks.extend(last);
    }

    /// Iterates over the strokes in order.
    pub fn iter(&self) -> impl Iterator<Item = Stroke> {
        self.iter_from(0)
    }

    /// Iterates over the strokes in order, skipping the first `count`.
    pub fn iter_from(&self, count: usize) -> impl Iterator<Item = Stroke> {
        let blocks = self.blocks.iter().skip(count / BLOCK_LEN);
        blocks.flat_map(|block| &block.strokes).skip(count % BLOCK_LEN).copied()
    }

    /// The length of the common prefix of this list and `other`. This is fast if one list was cloned from the other.
    pub fn shared_with(&self, other: &Self) -> usize {
        let pairs = self.blocks.iter().zip(other.blocks.iter());
        let same_blocks = pairs.take_while(|(own, others)| Arc::ptr_eq(own, others));
        let count = same_blocks.map(|(block, _)| block.strokes.len()).sum();
        count + self.iter_from(count).zip(other.iter_from(count)).take_while(|(own, others)| own == others).count()
    }

    /// A hash of the whole list. The same strokes give the same hash in every release.
    pub fn digest(&self) -> u64 {
        self.iter().fold(Rng(0), |rng, stroke| rng_of(&stroke, rng)).0
    }
}

impl PartialEq for Edits {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (Arc::ptr_eq(&self.blocks, &other.blocks) || self.shared_with(other) == self.len())
    }
}

impl std::fmt::Debug for Edits {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "Edits({} strokes, {:016x})", self.len(), self.digest())
    }
}

/// Yields the strokes that reach into the box with the corners `area`, in order, each with its index in the list. It
/// may also yield strokes that only come near the box.
pub fn strokes_in(edits: &Edits, area: [DVec2; 2]) -> impl Iterator<Item = (usize, &Stroke)> {
    edits.blocks.iter().enumerate().flat_map(move |(number, block)| {
        block.indices_in(area).into_iter().map(move |index| (number * BLOCK_LEN + index, &block.strokes[index]))
    })
}

/// Returns the strokes of both lists that follow their common prefix. A stroke depends only on earlier strokes, so the
/// ground of the two lists differs only where the returned strokes reach.
pub fn differences(one: &Edits, other: &Edits) -> Vec<Stroke> {
    let shared = one.shared_with(other);
    one.iter_from(shared).chain(other.iter_from(shared)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stroke::Brush;

    fn stroke(number: usize) -> Stroke {
        let rng = Rng(number as u64).with(0);
        let at = [0, 1].map(|axis| f64::from(rng.signed(axis)) * 5000.0);
        Stroke::new(Brush::Raise, at, 1.0 + 99.0 * f64::from(rng.unit(2)), 1.0).unwrap()
    }

    fn list(count: usize) -> Edits {
        let mut edits = Edits::new();
        (0..count).for_each(|number| edits.push(stroke(number)).unwrap());
        edits
    }

    #[test]
    fn a_search_finds_the_same_strokes_as_a_linear_scan() {
        let edits = list(3 * BLOCK_LEN + 7);
        let area = [DVec2::new(-700.0, 100.0), DVec2::new(300.0, 900.0)];
        let found: Vec<(usize, Stroke)> = strokes_in(&edits, area).map(|(index, stroke)| (index, *stroke)).collect();
        let all: Vec<(usize, Stroke)> = edits.iter().enumerate().filter(|(_, it)| overlaps(extent(it), area)).collect();
        assert!(found.len() > 20);
        assert_eq!(found, all);
    }

    #[test]
    fn versions_diverge_at_any_index_without_changing_each_other() {
        let whole = list(2 * BLOCK_LEN + 5);
        for count in [0, 1, BLOCK_LEN - 1, BLOCK_LEN, BLOCK_LEN + 1, 2 * BLOCK_LEN + 4] {
            let mut other = whole.clone();
            other.truncate(count);
            assert_eq!(other, list(count));
            other.push(stroke(9999)).unwrap();
            assert_eq!(other.shared_with(&whole), count);
            assert_eq!(differences(&whole, &other).len(), whole.len() - count + 1);
            assert_ne!(other.digest(), whole.digest());
        }
        assert_eq!(whole, list(2 * BLOCK_LEN + 5));
    }

    #[test]
    fn a_stroke_past_the_limit_is_refused() {
        let mut edits = Edits::new();
        let one = stroke(0);
        let accepted = std::iter::repeat_with(|| edits.push(one)).take_while(Result::is_ok).count();
        assert_eq!((accepted, edits.len()), (Edits::LIMIT, Edits::LIMIT));
    }
}
