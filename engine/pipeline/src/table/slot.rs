//! What the chunk table holds for one chunk or region.

use crate::stage::Stage;
use crate::task::{RequestId, Step, Subject, Task};
use std::sync::Arc;

/// Each coarser level stays cached twice as long, up to this level. With no such cap, a long journey would fill the
/// memory with coarse chunks and regions.
const LONGEST_CACHED_LEVEL: u8 = 5;

pub enum State<P> {
    Missing {
        failures: u8,
    },
    Running {
        failures: u8,
    },
    Done {
        product: P,
        bytes: usize,
    },
    /// A mesh that has gone to the caller who asked for it.
    Delivered {
        request_id: RequestId,
    },
}

impl<P> State<P> {
    pub const UNTRIED: Self = Self::Missing { failures: 0 };

    pub fn is_done(&self) -> bool {
        matches!(self, Self::Done { .. })
    }

    pub fn product(&self) -> Option<&P> {
        if let Self::Done { product, .. } = self { Some(product) } else { None }
    }

    pub fn bytes(&self) -> usize {
        if let Self::Done { bytes, .. } = self { *bytes } else { 0 }
    }

    /// Leaves it untried.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::UNTRIED)
    }
}

/// One step of one chunk or region.
pub struct Entry<P> {
    pub state: State<P>,
    /// The product from older inputs, which the next job may update in place of starting afresh.
    pub previous: State<P>,
    /// The inputs have changed under the running job, so its product will be out of date.
    pub is_stale: bool,
    /// Its node in the last plan that needed the slot.
    pub node: Option<u32>,
    /// Cached for the current inputs, until the step is done. Every plan asks for them again, and they can be slow to find.
    pub prerequisites: Option<Arc<[Task]>>,
}

impl<P> Entry<P> {
    const EMPTY: Self =
        Self { state: State::UNTRIED, previous: State::UNTRIED, is_stale: false, node: None, prerequisites: None };

    /// Whether a change of inputs could leave anything in it out of date.
    pub fn can_be_invalidated(&self) -> bool {
        !matches!(self.state, State::Missing { failures: 0 } | State::Delivered { .. })
    }

    pub fn invalidate(&mut self) {
        match self.state {
            State::Running { .. } => self.is_stale = true,
            State::Done { .. } => self.previous = self.state.take(),
            _ => self.state = State::UNTRIED,
        }
    }
}

pub struct Slot<P> {
    pub subject: Subject,
    /// The last plan that needed any of its steps.
    pub needed_in: u64,
    /// In the order of [`Step::ALL`].
    pub entries: [Entry<P>; Step::ALL.len()],
}

impl<P> Slot<P> {
    pub fn new(subject: Subject) -> Self {
        Self { subject, needed_in: 0, entries: [Entry::EMPTY; Step::ALL.len()] }
    }

    pub fn has(&self, step: Step) -> bool {
        self[step].state.is_done()
    }

    pub fn bytes(&self) -> usize {
        self.entries.iter().map(|entry| entry.state.bytes() + entry.previous.bytes()).sum()
    }

    pub fn is_empty(&self) -> bool {
        let is_unused = |state: &State<P>| matches!(state, State::Missing { .. } | State::Delivered { .. });
        self.entries.iter().all(|entry| is_unused(&entry.state) && is_unused(&entry.previous))
    }

    /// How many plans it has gone unused, weighted by level: each coarser level is needed half as often, and over more
    /// ground. The oldest slots are evicted first.
    pub fn age(&self, plan: u64) -> u64 {
        let level = match self.subject {
            Subject::Chunk(key) => key.level.min(LONGEST_CACHED_LEVEL),
            Subject::Region(_) => LONGEST_CACHED_LEVEL,
        };
        (plan - self.needed_in) << (LONGEST_CACHED_LEVEL - level)
    }

    /// The stage after the last that a chunk has been through.
    pub fn next_stage(&self) -> Stage {
        const ORDER: [Step; 5] = [Step::Noise, Step::Erosion, Step::NorthEdge, Step::Corner, Step::Mesh];
        let last_done = ORDER[..ORDER.len() - 1].iter().rposition(|step| self.has(*step));
        Task { step: ORDER[last_done.map_or(0, |last| last + 1)], subject: self.subject }.stage()
    }
}

impl<P> std::ops::Index<Step> for Slot<P> {
    type Output = Entry<P>;

    fn index(&self, step: Step) -> &Entry<P> {
        &self.entries[step as usize]
    }
}

impl<P> std::ops::IndexMut<Step> for Slot<P> {
    fn index_mut(&mut self, step: Step) -> &mut Entry<P> {
        &mut self.entries[step as usize]
    }
}
