//! The canvases of the chunks under a brush, so that each new stroke need not play all that came before it. It
//! changes no bit.

use super::canvas::Canvas;
use super::footprint::Footprint;
use super::limits::Floods;
use std::sync::{Mutex, MutexGuard, PoisonError};
use thalweg_edits::Edits;
use thalweg_kernels::grid::Rect;

/// A canvas makes room for another once it is this many strokes behind. So a brush that covers more chunks than there
/// is room for keeps some, and does not push each out before its turn.
const FORGOTTEN_AFTER: usize = 20;

/// A canvas with all of some edits on it.
pub(crate) struct Played {
    pub edits: Edits,
    pub canvas: Canvas,
    pub floods: Floods,
}

impl Played {
    fn bytes(&self) -> usize {
        self.canvas.bytes() + size_of_val(&self.floods[..])
    }
}

pub struct StrokeCache {
    limit_bytes: usize,
    kept: Mutex<Vec<Played>>,
}

impl StrokeCache {
    pub fn new(limit_bytes: usize) -> Self {
        Self { limit_bytes, kept: Mutex::default() }
    }

    pub fn limit_bytes(&self) -> usize {
        self.limit_bytes
    }

    fn kept(&self) -> MutexGuard<'_, Vec<Played>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// That of `rect`, and how many of `edits` it has, unless it has others too.
    pub(crate) fn take(&self, rect: Rect, edits: &Edits) -> Option<(Played, usize)> {
        let played = self.kept().extract_if(.., |played| played.canvas.rect == rect).next()?;
        let shared = played.edits.shared_with(edits);
        let is_on_it = |undone| Footprint::new(&undone, rect.level).rect().overlap(rect).area() > 0;
        let is_spoilt = played.edits.iter_from(shared).any(is_on_it);
        (!is_spoilt).then_some((played, shared))
    }

    pub(crate) fn keep(&self, played: Played) {
        let mut kept = self.kept();
        let has_room =
            |kept: &[Played]| kept.iter().chain([&played]).map(Played::bytes).sum::<usize>() <= self.limit_bytes;
        if !has_room(&kept) {
            kept.retain(|old| old.edits.len().abs_diff(played.edits.len()) < FORGOTTEN_AFTER);
        }
        if has_room(&kept) {
            kept.push(played);
        }
    }
}
