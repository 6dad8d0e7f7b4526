//! Shares the workers fairly among viewers, with a multilevel feedback queue (Corbató, 1962).
//!
//! Each viewer has two lists of missing chunks: those underfoot, and the rest of its view. The list at the head of the
//! queue gets the workers for one time slice, which is its turn. If the list is not empty by then, it drops one rank.
//! So the few chunks that a walking viewer needs overtake everything else, while a viewer who moves too fast to be
//! served sinks to the last rank, and shares that rank round-robin with the view lists.

use crate::lod::Wanted;
use std::time::Duration;
use thalweg_kernels::grid::ChunkKey;

/// The time slice of an underfoot list on each rank. A walking viewer's next chunks fit into the first slice, or into
/// the second where the viewer crosses the border of a coarse chunk. A cold start takes the next one or two slices.
const UNDERFOOT_SLICES: [Duration; 5] = [Duration::from_millis(250), SECOND, SECOND, Duration::from_secs(2), SECOND];
const SECOND: Duration = Duration::from_secs(1);
const LAST_RANK: usize = UNDERFOOT_SLICES.len() - 1;
/// The rank at which a viewer with no ground yet enters the queue. Viewers who have ground enter above it, so that a
/// rush of newcomers cannot make them lose their ground.
const NEWCOMER_RANK: usize = 2;
const VIEW_SLICE: Duration = Duration::from_millis(500);
/// The max length of a turn in the last rank. There a turn is extended until its first chunk is finished: with little
/// memory, that chunk's prerequisites would be evicted before the next turn, and a slow machine would never finish a
/// chunk. This limit bounds the wait for a chunk that fails.
const MAX_TURN: Duration = Duration::from_secs(10);

/// The position of one list of missing chunks in the queue.
#[derive(Clone, Copy)]
struct QueueEntry {
    rank: usize,
    /// When the entry went to the back of its rank.
    since: Duration,
    /// How much of its time slice the entry has used.
    used: Duration,
    /// The chunk that was first in the list when the current turn began.
    first_chunk: Option<ChunkKey>,
    /// The time of the last update, if the entry has been at the head of the queue since then.
    at_head_since: Option<Duration>,
}

impl QueueEntry {
    fn new(rank: usize, now: Duration) -> Self {
        Self { rank, since: now, used: Duration::ZERO, first_chunk: None, at_head_since: None }
    }

    /// Returns the entry after charging it for the time since the last update, one rank lower if its slice is used up.
    /// `list` holds the chunks that are still missing. Returns `None` for an empty list, which leaves the queue.
    fn charged(self, slice: Duration, list: &[Wanted], now: Duration) -> Option<Self> {
        let used = self.used + self.at_head_since.map_or(Duration::ZERO, |then| now.saturating_sub(then));
        let first_chunk = self.first_chunk.filter(|_| !self.used.is_zero()).unwrap_or(list.first()?.key);
        let is_in_overtime =
            self.rank == LAST_RANK && used < MAX_TURN && list.iter().any(|wanted| wanted.key == first_chunk);
        if used < slice || is_in_overtime {
            return Some(Self { used, first_chunk: Some(first_chunk), at_head_since: None, ..self });
        }
        Some(Self::new(LAST_RANK.min(self.rank + 1), now))
    }
}

/// The queue entries of one viewer's two lists. An empty list has no entry.
#[derive(Default)]
pub struct QueueEntries {
    underfoot: Option<QueueEntry>,
    view: Option<QueueEntry>,
}

/// One viewer's input to the scheduler.
pub struct Demand<'a> {
    pub queue_entries: &'a mut QueueEntries,
    pub has_ground: bool,
    /// The viewer's missing chunks that the workers have still to generate, most urgent first.
    pub missing: Vec<Wanted>,
}

/// Returns all missing chunks in the order in which to generate them. A chunk that several viewers lack appears once
/// for each of them.
pub fn schedule(demands: Vec<Demand>, now: Duration) -> Vec<Wanted> {
    let mut queue: Vec<(&mut QueueEntry, Vec<Wanted>)> = Vec::new();
    for Demand { queue_entries, has_ground, missing } in demands {
        let (underfoot, view): (Vec<Wanted>, Vec<Wanted>) = missing.into_iter().partition(|wanted| wanted.is_underfoot);
        let first_rank = if has_ground { 0 } else { NEWCOMER_RANK };
        let underfoot_entry = queue_entries.underfoot.unwrap_or(QueueEntry::new(first_rank, now));
        let view_entry = queue_entries.view.unwrap_or(QueueEntry::new(LAST_RANK, now));
        queue_entries.underfoot = underfoot_entry.charged(UNDERFOOT_SLICES[underfoot_entry.rank], &underfoot, now);
        queue_entries.view = view_entry.charged(VIEW_SLICE, &view, now);
        queue.extend(queue_entries.underfoot.as_mut().zip(Some(underfoot)));
        queue.extend(queue_entries.view.as_mut().zip(Some(view)));
    }
    queue.sort_by_key(|(entry, _)| (entry.rank, entry.since));
    if let Some((head, _)) = queue.first_mut() {
        head.at_head_since = Some(now);
    }
    queue.into_iter().flat_map(|(_, list)| list).collect()
}
