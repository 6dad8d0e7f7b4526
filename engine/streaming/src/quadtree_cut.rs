//! Chooses which resident chunks to draw: a cut through the quadtree that covers the view with no overlap and no new
//! gap.

use crate::lod::{LodCentre, LodParams, chunks_within};
use glam::DVec2;
use hashbrown::{HashMap, HashSet};
use thalweg_kernels::grid::{ChunkKey, Pyramid, TOP_LEVEL};

const NO_GAP_M: f64 = f64::INFINITY;

/// The chunks that are drawn for one viewer. None of them is an ancestor of another.
#[derive(Default)]
pub struct QuadtreeCut {
    /// The drawn chunks, sorted by key, and so from fine to coarse.
    pub drawn: Vec<ChunkKey>,
    /// For each chunk of `drawn`, the coarsest drawn chunk that touches it.
    pub coarsest_neighbours: Vec<ChunkKey>,
    /// The drawn chunks in the order in which the quadtree walk found them. Comparing this list detects a change
    /// without sorting.
    traversal_order: Vec<ChunkKey>,
    drawn_set: HashSet<ChunkKey>,
    /// The distance to the nearest gap that `drawn` leaves within the view distance, or infinity if there is none.
    pub covered_m: f64,
}

/// For each chunk, the number of its descendants that are resident. A chunk with none has no entry.
#[derive(Default)]
pub struct DescendantCounts(HashMap<ChunkKey, u32>);

/// The inputs of [`QuadtreeCut::update`].
pub struct CutInputs<'a> {
    pub lod: &'a LodParams,
    pub centre: &'a LodCentre,
    pub descendants: &'a DescendantCounts,
    pub is_resident: &'a dyn Fn(ChunkKey) -> bool,
}

fn ancestors(key: ChunkKey) -> impl Iterator<Item = ChunkKey> {
    std::iter::successors(Some(key), |key| (key.level < TOP_LEVEL).then(|| key.parent())).skip(1)
}

impl DescendantCounts {
    /// Records that the chunk `key` has become resident.
    pub fn add(&mut self, key: ChunkKey) {
        for ancestor in ancestors(key) {
            *self.0.entry(ancestor).or_default() += 1;
        }
    }

    pub fn remove(&mut self, key: ChunkKey) {
        for ancestor in ancestors(key) {
            self.0.entry(ancestor).and_replace_entry_with(|_, count| (count > 1).then(|| count - 1));
        }
    }
}

impl QuadtreeCut {
    pub fn draws(&self, key: ChunkKey) -> bool {
        self.drawn_set.contains(&key)
    }

    pub fn drawn_at(&self, at: DVec2) -> Option<ChunkKey> {
        let finest = ChunkKey::containing(0, at);
        std::iter::once(finest).chain(ancestors(finest)).find(|key| self.draws(*key))
    }

    /// Returns the coarsest drawn chunk that touches `key`, or `key` itself if no coarser chunk does.
    pub fn coarsest_neighbour(&self, key: ChunkKey) -> ChunkKey {
        let mut coarsest = key;
        for ancestor in ancestors(key) {
            let shift = ancestor.level - key.level;
            let [west, east] = [key.x - 1, key.x + 1].map(|x| x >> shift);
            let [north, south] = [key.z - 1, key.z + 1].map(|z| z >> shift);
            if west == east && north == south {
                // The chunk touches no border of this ancestor, and so no border of any coarser ancestor either.
                break;
            }
            let around = (north..=south).flat_map(|z| (west..=east).map(move |x| ChunkKey::new(ancestor.level, x, z)));
            coarsest = around.filter(|other| *other != ancestor).find(|other| self.draws(*other)).unwrap_or(coarsest);
        }
        coarsest
    }

    pub fn update(&mut self, inputs: &CutInputs) {
        let previous_order = std::mem::take(&mut self.traversal_order);
        self.traversal_order.reserve(previous_order.len());
        self.covered_m = NO_GAP_M;
        for top in chunks_within(TOP_LEVEL, inputs.centre.at, inputs.lod.distance_m) {
            self.covered_m = self.covered_m.min(self.fill(inputs, top));
        }
        if self.traversal_order != previous_order {
            self.drawn.clone_from(&self.traversal_order);
            self.drawn.sort_unstable();
            self.drawn_set = self.drawn.iter().copied().collect();
            self.coarsest_neighbours = self.drawn.iter().map(|key| self.coarsest_neighbour(*key)).collect();
        }
    }

    /// Covers the square of `key` with that chunk or with its descendants, and returns the distance to the nearest gap.
    /// A chunk is replaced only by a complete set of descendants, and descendants only by a resident ancestor.
    fn fill(&mut self, inputs: &CutInputs, key: ChunkKey) -> f64 {
        let CutInputs { lod, centre, descendants, is_resident } = inputs;
        let mut gap_m = key.distance_m(centre.at);
        if gap_m >= lod.distance_m {
            return NO_GAP_M;
        }
        let has_mesh = is_resident(key);
        let start_len = self.traversal_order.len();
        let prefers_finer = !has_mesh || key.level > lod.top_level() || lod.splits(centre, key);
        if prefers_finer && descendants.0.contains_key(&key) {
            // Every child is filled even after a gap is found: if this chunk is not resident either, its descendants
            // are all that there is to draw.
            gap_m = key.children().map(|child| self.fill(inputs, child)).into_iter().fold(NO_GAP_M, f64::min);
        }
        if !has_mesh || gap_m == NO_GAP_M {
            return gap_m;
        }
        self.traversal_order.truncate(start_len);
        self.traversal_order.push(key);
        NO_GAP_M
    }
}
