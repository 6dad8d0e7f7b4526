//! Allocates space for chunks in pages, which are large GL objects that many chunks share.

use range_alloc::RangeAllocator;
use std::ops::Range;

/// The size of a page, where the driver's limits allow it. It holds the geometry of any chunk.
pub const PAGE_BYTES: usize = 16 << 20;

/// The space that a chunk needs in a page.
#[derive(Clone, Copy)]
pub struct AllocationRequest {
    /// Only chunks of the same size class share a page. For texels it is the number of rows.
    pub size_class: usize,
    pub units: u32,
    pub level: u8,
}

/// The space that one chunk occupies in a page.
#[derive(Debug, Clone)]
pub struct Allocation {
    pub page: usize,
    /// The chunk's index among the chunks of its page.
    pub slot: u32,
    pub units: Range<u32>,
    level: u8,
}

/// The maximum number of chunks in a page.
pub const SLOTS: usize = u128::BITS as usize;

struct Page<O> {
    object: O,
    size_class: usize,
    free_ranges: RangeAllocator<u32>,
    /// A bit for each slot, which is set while a chunk occupies it.
    used_slots: u128,
    sum_of_levels: u32,
}

impl<O> Page<O> {
    /// How far the mean LOD level of the page's chunks is from `level`. An empty page gets the maximum, so that it is
    /// tried last.
    fn level_distance(&self, level: u8) -> f32 {
        if self.used_slots == 0 {
            return f32::MAX;
        }
        (self.sum_of_levels as f32 / self.used_slots.count_ones() as f32 - f32::from(level)).abs()
    }

    fn allocate(&mut self, page: usize, request: AllocationRequest) -> Option<Allocation> {
        let slot = self.used_slots.trailing_ones();
        if slot as usize == SLOTS || self.size_class != request.size_class {
            return None;
        }
        let units = self.free_ranges.allocate_range(request.units).ok()?;
        self.used_slots |= 1 << slot;
        self.sum_of_levels += u32::from(request.level);
        Some(Allocation { page, slot, units, level: request.level })
    }
}

/// A growing set of pages, each with a GL object of type `O`. A page keeps its index for as long as it exists.
pub struct PageAllocator<O>(Vec<Option<Page<O>>>);

impl<O: Copy> PageAllocator<O> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn count(&self) -> usize {
        self.0.iter().flatten().count()
    }

    /// A number that is larger than the index of every page.
    pub fn index_bound(&self) -> usize {
        self.0.len()
    }

    pub fn object(&self, page: usize) -> Option<O> {
        self.0.get(page)?.as_ref().map(|page| page.object)
    }

    /// Allocates space in a page. Chunks of similar LOD levels are kept together. They lie about equally far away, so
    /// pages can be drawn from near to far. If no page has room, `create` makes the object of a new page, and says how
    /// many units it holds.
    pub fn allocate(
        &mut self,
        request: AllocationRequest,
        create: impl FnOnce() -> Option<(O, u32)>,
    ) -> Option<Allocation> {
        let mut pages: Vec<(usize, &mut Page<O>)> =
            self.0.iter_mut().enumerate().filter_map(|(index, page)| Some((index, page.as_mut()?))).collect();
        pages.sort_by(|(_, a), (_, b)| a.level_distance(request.level).total_cmp(&b.level_distance(request.level)));
        if let Some(allocation) = pages.into_iter().find_map(|(index, page)| page.allocate(index, request)) {
            return Some(allocation);
        }
        let (object, units) = create()?;
        let index = self.0.iter().position(Option::is_none).unwrap_or(self.0.len());
        self.0.resize_with(self.0.len().max(index + 1), || None);
        let page = Page {
            object,
            size_class: request.size_class,
            free_ranges: RangeAllocator::new(0..units),
            used_slots: 0,
            sum_of_levels: 0,
        };
        self.0[index].insert(page).allocate(index, request)
    }

    /// Frees an allocation. If that leaves two pages empty, it returns the object of one for the caller to delete. One
    /// empty page is kept, so that pages are not created and deleted over and over while the viewer moves.
    pub fn free(&mut self, allocation: Allocation) -> Option<O> {
        let page = self.0[allocation.page].as_mut().expect("a page outlives its allocations");
        page.free_ranges.free_range(allocation.units);
        page.used_slots &= !(1 << allocation.slot);
        page.sum_of_levels -= u32::from(allocation.level);
        let mut empty = self.0.iter_mut().filter(|page| page.as_ref().is_some_and(|page| page.used_slots == 0));
        empty.nth(1)?.take().map(|page| page.object)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_kernels::rng::Rng;

    #[test]
    fn allocations_never_overlap_and_empty_pages_are_freed() {
        let mut rng = Rng(1);
        let mut pages = PageAllocator::new();
        let mut allocations: Vec<(usize, Allocation)> = Vec::new();
        for _ in 0..5000 {
            if allocations.len() > rng.below(900) {
                pages.free(allocations.swap_remove(rng.below(allocations.len())).1);
                continue;
            }
            // Small chunks use up a page's slots, and large ones use up its space.
            let size_class = rng.below(2);
            let request = AllocationRequest {
                size_class,
                units: 1 + rng.below(1 + 99 * size_class) as u32,
                level: rng.below(9) as u8,
            };
            let new = pages.allocate(request, || Some((size_class, 1000))).unwrap();
            assert_eq!((pages.object(new.page), new.units.len()), (Some(size_class), request.units as usize));
            assert!((new.slot as usize) < SLOTS && new.units.end <= 1000);
            for (_, old) in allocations.iter().filter(|(_, old)| old.page == new.page) {
                assert!(old.slot != new.slot && (old.units.end <= new.units.start || new.units.end <= old.units.start));
            }
            allocations.push((size_class, new));
        }
        assert!(pages.count() > 3);
        allocations.into_iter().for_each(|(_, allocation)| _ = pages.free(allocation));
        assert_eq!(pages.count(), 1);
    }
}
