//! Which of the chunks on the GPU are drawn, so that they cover the view with no overlap and no new gap.

use crate::detail::{Detail, Focus, chunks_within};
use glam::DVec2;
use hashbrown::{HashMap, HashSet};
use thalweg_kernels::grid::{ChunkKey, Pyramid, TOP_LEVEL};

const NO_GAP_M: f64 = f64::INFINITY;

#[derive(Default)]
pub struct Cover {
    /// Sorted, and so from fine to coarse.
    pub drawn: Vec<ChunkKey>,
    /// For each of those, the coarsest that touches it.
    pub coarsest_neighbours: Vec<ChunkKey>,
    /// The same chunks in the order in which they were found, by which a change is noticed.
    found: Vec<ChunkKey>,
    drawn_set: HashSet<ChunkKey>,
    /// The distance to the nearest gap that `drawn` leaves within the view distance, or else infinity.
    pub covered_m: f64,
}

/// For each chunk, how many resident chunks lie below it.
#[derive(Default)]
pub struct Ancestry(HashMap<ChunkKey, u32>);

/// What [`Cover::choose`] chooses by.
pub struct Choice<'a> {
    pub detail: &'a Detail,
    pub focus: &'a Focus,
    pub ancestry: &'a Ancestry,
    pub is_resident: &'a dyn Fn(ChunkKey) -> bool,
}

fn ancestors(key: ChunkKey) -> impl Iterator<Item = ChunkKey> {
    std::iter::successors(Some(key), |key| (key.level < TOP_LEVEL).then(|| key.parent())).skip(1)
}

impl Ancestry {
    /// A chunk has become resident.
    pub fn add(&mut self, key: ChunkKey) {
        for above in ancestors(key) {
            *self.0.entry(above).or_default() += 1;
        }
    }

    pub fn remove(&mut self, key: ChunkKey) {
        for above in ancestors(key) {
            self.0.entry(above).and_replace_entry_with(|_, count| (count > 1).then(|| count - 1));
        }
    }
}

impl Cover {
    pub fn draws(&self, key: ChunkKey) -> bool {
        self.drawn_set.contains(&key)
    }

    pub fn drawn_at(&self, at: DVec2) -> Option<ChunkKey> {
        (0..=TOP_LEVEL).map(|level| ChunkKey::containing(level, at)).find(|key| self.draws(*key))
    }

    /// The coarsest drawn chunk that touches `key`, which may be `key` itself.
    pub fn coarsest_neighbour(&self, key: ChunkKey) -> ChunkKey {
        let mut coarsest = key;
        for above in ancestors(key) {
            let shift = above.level - key.level;
            let [west, east] = [key.x - 1, key.x + 1].map(|x| x >> shift);
            let [north, south] = [key.z - 1, key.z + 1].map(|z| z >> shift);
            if west == east && north == south {
                // It lies inside this ancestor, and so inside all above.
                break;
            }
            let around = (north..=south).flat_map(|z| (west..=east).map(move |x| ChunkKey::new(above.level, x, z)));
            coarsest = around.filter(|other| *other != above).find(|other| self.draws(*other)).unwrap_or(coarsest);
        }
        coarsest
    }

    pub fn choose(&mut self, choice: &Choice) {
        let found_before = std::mem::take(&mut self.found);
        self.found.reserve(found_before.len());
        self.covered_m = NO_GAP_M;
        for top in chunks_within(TOP_LEVEL, choice.focus.at, choice.detail.distance_m) {
            self.covered_m = self.covered_m.min(self.fill(choice, top));
        }
        if self.found != found_before {
            self.drawn.clone_from(&self.found);
            self.drawn.sort_unstable();
            self.drawn_set = self.drawn.iter().copied().collect();
            self.coarsest_neighbours = self.drawn.iter().map(|key| self.coarsest_neighbour(*key)).collect();
        }
    }

    /// Covers a chunk's square with itself or with what lies below it, and gives the distance to the nearest gap.
    /// A chunk gives way only to a complete set of finer ones, and they only to it.
    fn fill(&mut self, choice: &Choice, key: ChunkKey) -> f64 {
        let Choice { detail, focus, ancestry, is_resident } = choice;
        let mut gap_m = key.distance_m(focus.at);
        if gap_m >= detail.distance_m {
            return NO_GAP_M;
        }
        let is_here = is_resident(key);
        let found_before = self.found.len();
        let prefers_finer = !is_here || key.level > detail.top_level() || detail.splits(focus, key);
        if prefers_finer && ancestry.0.contains_key(&key) {
            // Every child is filled, gaps or not: if this chunk is absent too, they are all that there is to draw.
            gap_m = key.children().map(|child| self.fill(choice, child)).into_iter().fold(NO_GAP_M, f64::min);
        }
        if !is_here || gap_m == NO_GAP_M {
            return gap_m;
        }
        self.found.truncate(found_before);
        self.found.push(key);
        NO_GAP_M
    }
}
