//! The bookkeeping of large GL objects that many chunks share.

use range_alloc::RangeAllocator;
use std::ops::Range;

/// It holds any chunk's geometry, and fewer layers of texels than the 256 that OpenGL 3.3 promises. A software renderer
/// clears a new page, which takes a few milliseconds.
pub const PAGE_BYTES: usize = 16 << 20;
/// What a chunk needs of a page.
#[derive(Clone, Copy)]
pub struct Need {
    /// Only chunks of one shape share a page.
    pub shape: usize,
    pub units: u32,
    pub level: u8,
}

/// A chunk's part of a page.
#[derive(Debug, Clone)]
pub struct Lease {
    pub page: usize,
    /// Its number among the page's chunks.
    pub slot: u32,
    pub units: Range<u32>,
    level: u8,
}

/// The most chunks in a page.
pub const SLOTS: usize = u128::BITS as usize;

struct Page<O> {
    object: O,
    shape: usize,
    room: RangeAllocator<u32>,
    /// A bit for each slot.
    taken: u128,
    sum_of_levels: u32,
}

impl<O> Page<O> {
    /// How far its chunks' levels are from this one, on average. Pages that have chunks come before any that has none.
    fn unlikeness(&self, level: u8) -> f32 {
        if self.taken == 0 {
            return f32::MAX;
        }
        (self.sum_of_levels as f32 / self.taken.count_ones() as f32 - f32::from(level)).abs()
    }

    fn lease(&mut self, page: usize, need: Need) -> Option<Lease> {
        let slot = self.taken.trailing_ones();
        if slot as usize == SLOTS || self.shape != need.shape {
            return None;
        }
        let units = self.room.allocate_range(need.units).ok()?;
        self.taken |= 1 << slot;
        self.sum_of_levels += u32::from(need.level);
        Some(Lease { page, slot, units, level: need.level })
    }
}

/// A page keeps its number for as long as it exists.
pub struct Pages<O>(Vec<Option<Page<O>>>);

impl<O: Copy> Pages<O> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn count(&self) -> usize {
        self.0.iter().flatten().count()
    }

    /// One more than any page's number.
    pub fn numbers(&self) -> usize {
        self.0.len()
    }

    pub fn object(&self, page: usize) -> Option<O> {
        self.0.get(page)?.as_ref().map(|page| page.object)
    }

    /// Chunks of like levels are kept together. They lie equally far away, so pages can be drawn from near to far.
    /// `open` makes a new page's object, and says how many units it holds.
    pub fn lease(&mut self, need: Need, open: impl FnOnce() -> Option<(O, u32)>) -> Option<Lease> {
        let mut pages: Vec<(usize, &mut Page<O>)> =
            self.0.iter_mut().enumerate().filter_map(|(number, page)| Some((number, page.as_mut()?))).collect();
        pages.sort_by(|(_, a), (_, b)| a.unlikeness(need.level).total_cmp(&b.unlikeness(need.level)));
        if let Some(lease) = pages.into_iter().find_map(|(number, page)| page.lease(number, need)) {
            return Some(lease);
        }
        let (object, units) = open()?;
        let number = self.0.iter().position(Option::is_none).unwrap_or(self.0.len());
        self.0.resize_with(self.0.len().max(number + 1), || None);
        let page = Page { object, shape: need.shape, room: RangeAllocator::new(0..units), taken: 0, sum_of_levels: 0 };
        self.0[number].insert(page).lease(number, need)
    }

    /// Returns an object to delete if two pages are now empty. One is kept, so that pages do not come and go in flight.
    pub fn end(&mut self, lease: Lease) -> Option<O> {
        let page = self.0[lease.page].as_mut().expect("a page outlives its leases");
        page.room.free_range(lease.units);
        page.taken &= !(1 << lease.slot);
        page.sum_of_levels -= u32::from(lease.level);
        let mut empty = self.0.iter_mut().filter(|page| page.as_ref().is_some_and(|page| page.taken == 0));
        empty.nth(1)?.take().map(|page| page.object)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_kernels::rng::Rng;

    #[test]
    fn leases_never_overlap_and_empty_pages_are_given_back() {
        let mut rng = Rng(1);
        let mut pages = Pages::new();
        let mut leases: Vec<(usize, Lease)> = Vec::new();
        for _ in 0..5000 {
            if leases.len() > rng.below(900) {
                pages.end(leases.swap_remove(rng.below(leases.len())).1);
                continue;
            }
            // Small chunks use up a page's slots, and large ones its room.
            let shape = rng.below(2);
            let need = Need { shape, units: 1 + rng.below(1 + 99 * shape) as u32, level: rng.below(9) as u8 };
            let new = pages.lease(need, || Some((shape, 1000))).unwrap();
            assert_eq!((pages.object(new.page), new.units.len()), (Some(shape), need.units as usize));
            assert!((new.slot as usize) < SLOTS && new.units.end <= 1000);
            for (_, old) in leases.iter().filter(|(_, old)| old.page == new.page) {
                assert!(old.slot != new.slot && (old.units.end <= new.units.start || new.units.end <= old.units.start));
            }
            leases.push((shape, new));
        }
        assert!(pages.count() > 3);
        leases.into_iter().for_each(|(_, lease)| _ = pages.end(lease));
        assert_eq!(pages.count(), 1);
    }
}
