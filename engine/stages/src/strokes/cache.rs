//! The stroke cache: keeps the stroke buffers of the chunks under a brush, so that each new stroke need not apply all
//! earlier strokes again. The results are bit-identical with and without the cache.

use super::buffer::StrokeBuffer;
use super::footprint::Footprint;
use std::sync::{Mutex, MutexGuard, PoisonError};
use thalweg_edits::Edits;
use thalweg_kernels::grid::Rect;

/// When the cache is full, an entry is evicted only once it is this many strokes out of date. So a brush that covers
/// more chunks than the cache holds still gets some hits, and does not evict every entry before it is reused.
const EVICT_AFTER_STROKES: usize = 20;

/// A stroke buffer to which all of `edits` have been applied.
pub(crate) struct CacheEntry {
    pub edits: Edits,
    pub buffer: StrokeBuffer,
}

pub struct StrokeCache {
    limit_bytes: usize,
    entries: Mutex<Vec<CacheEntry>>,
}

impl StrokeCache {
    pub fn new(limit_bytes: usize) -> Self {
        Self { limit_bytes, entries: Mutex::default() }
    }

    pub fn limit_bytes(&self) -> usize {
        self.limit_bytes
    }

    fn entries(&self) -> MutexGuard<'_, Vec<CacheEntry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Removes the entry for `rect`, and returns it with the number of leading strokes of `edits` that it already
    /// contains. Returns `None` if there is no entry, or if the entry's ground was changed by a stroke that has since
    /// been undone.
    pub(crate) fn take(&self, rect: Rect, edits: &Edits) -> Option<(CacheEntry, usize)> {
        let entry = self.entries().extract_if(.., |entry| entry.buffer.rect == rect).next()?;
        let shared = entry.edits.shared_with(edits);
        let touches_rect = |undone| Footprint::new(&undone, rect.level).rect().overlap(rect).area() > 0;
        let is_stale = entry.edits.iter_from(shared).any(touches_rect);
        (!is_stale).then_some((entry, shared))
    }

    pub(crate) fn insert(&self, entry: CacheEntry) {
        let mut entries = self.entries();
        let fits = |entries: &[CacheEntry]| {
            entries.iter().chain([&entry]).map(|entry| entry.buffer.bytes()).sum::<usize>() <= self.limit_bytes
        };
        if !fits(&entries) {
            entries.retain(|old| old.edits.len().abs_diff(entry.edits.len()) < EVICT_AFTER_STROKES);
        }
        if fits(&entries) {
            entries.push(entry);
        }
    }
}
