//! Shares the workers among viewers, by a multilevel feedback queue (Corbató, 1962).
//!
//! Each viewer has two lists of missing chunks: its footing, and the rest of its view. The list at the head of the
//! queue has the workers for a slice of time. If that does not empty it, it drops a rank. So a walker's few chunks pass
//! everything else, while a viewer too fast to be served sinks to the last rank, and takes turns there with the views.

use crate::detail::Wanted;
use std::time::Duration;
use thalweg_kernels::grid::ChunkKey;

/// For footing, by rank. A walker's next chunks fit into the first, or where it crosses a coarse border into the second.
/// A cold start takes the next one or two.
const FOOTING_SLICES: [Duration; 5] = [Duration::from_millis(250), SECOND, SECOND, Duration::from_secs(2), SECOND];
const SECOND: Duration = Duration::from_secs(1);
const LAST_RANK: usize = FOOTING_SLICES.len() - 1;
/// Keeping ground comes before getting it, so a rush of newcomers takes it from no one.
const NEWCOMER_RANK: usize = 2;
const VIEW_SLICE: Duration = Duration::from_millis(500);
/// In the last rank a turn goes on until its first chunk is made. With little memory, what was done towards it would
/// be gone by the next turn, and a slow machine would never end any. This bounds the wait for a chunk that fails.
const LONGEST_TURN: Duration = Duration::from_secs(10);

/// A list's place in the queue.
#[derive(Clone, Copy)]
struct Place {
    rank: usize,
    /// When it went to the back of that rank.
    since: Duration,
    used: Duration,
    /// The chunk that this turn began with.
    begun: Option<ChunkKey>,
    /// The last update, if it has been at the head since.
    ahead_since: Option<Duration>,
}

impl Place {
    fn new(rank: usize, now: Duration) -> Self {
        Self { rank, since: now, used: Duration::ZERO, begun: None, ahead_since: None }
    }

    /// After the time since the last update, with what is still on its list. An empty list has no place.
    fn charged(self, slice: Duration, list: &[Wanted], now: Duration) -> Option<Self> {
        let used = self.used + self.ahead_since.map_or(Duration::ZERO, |then| now.saturating_sub(then));
        let begun = self.begun.filter(|_| !self.used.is_zero()).unwrap_or(list.first()?.key);
        let is_in_overtime = self.rank == LAST_RANK && used < LONGEST_TURN && list.iter().any(|one| one.key == begun);
        if used < slice || is_in_overtime {
            return Some(Self { used, begun: Some(begun), ahead_since: None, ..self });
        }
        Some(Self::new(LAST_RANK.min(self.rank + 1), now))
    }
}

/// One viewer's places. An empty list has none.
#[derive(Default)]
pub struct Turns {
    footing: Option<Place>,
    view: Option<Place>,
}

/// What one viewer lacks, and the workers have still to make.
pub struct Claim<'a> {
    pub turns: &'a mut Turns,
    pub has_ground: bool,
    /// Most urgent first.
    pub missing: Vec<Wanted>,
}

/// All that is missing, in the order in which to make it. What several lack comes as often.
pub fn take_turns(claims: Vec<Claim>, now: Duration) -> Vec<Wanted> {
    let mut queue: Vec<(&mut Place, Vec<Wanted>)> = Vec::new();
    for Claim { turns, has_ground, missing } in claims {
        let (footing, view): (Vec<Wanted>, Vec<Wanted>) = missing.into_iter().partition(|wanted| wanted.is_footing);
        let first_rank = if has_ground { 0 } else { NEWCOMER_RANK };
        let footing_place = turns.footing.unwrap_or(Place::new(first_rank, now));
        let view_place = turns.view.unwrap_or(Place::new(LAST_RANK, now));
        turns.footing = footing_place.charged(FOOTING_SLICES[footing_place.rank], &footing, now);
        turns.view = view_place.charged(VIEW_SLICE, &view, now);
        queue.extend(turns.footing.as_mut().zip(Some(footing)));
        queue.extend(turns.view.as_mut().zip(Some(view)));
    }
    queue.sort_by_key(|(place, _)| (place.rank, place.since));
    if let Some((head, _)) = queue.first_mut() {
        head.ahead_since = Some(now);
    }
    queue.into_iter().flat_map(|(_, list)| list).collect()
}
