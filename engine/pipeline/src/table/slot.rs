//! Defines [`Slot`], the chunk table's record of one chunk or region, with the state of each of its steps.

use crate::stage::Stage;
use crate::task::{RequestId, Step, Subject, Task};
use std::sync::Arc;

/// Each coarser LOD level stays cached twice as long as the level below, up to this level. Without this cap, a long
/// journey would fill the memory with coarse chunks and regions.
const MAX_WEIGHTED_LEVEL: u8 = 5;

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
    /// The mesh has been sent to the caller that requested it. The table does not store it.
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

    /// Returns the state, and leaves [`State::UNTRIED`] in its place.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::UNTRIED)
    }
}

/// The state of one step of one chunk or region.
pub struct Entry<P> {
    pub state: State<P>,
    /// The product from older inputs. The next job may update it instead of starting from scratch.
    pub previous: State<P>,
    /// Whether the inputs changed while the job was running, so that its product will be out of date.
    pub is_stale: bool,
    /// The index of this step's node in the last plan that needed the slot.
    pub node: Option<u32>,
    /// The step's prerequisites for the current inputs, cached until the step is done. Every plan asks for them again,
    /// and they can be slow to find.
    pub prerequisites: Option<Arc<[Task]>>,
}

impl<P> Entry<P> {
    const EMPTY: Self =
        Self { state: State::UNTRIED, previous: State::UNTRIED, is_stale: false, node: None, prerequisites: None };

    /// Whether the entry holds anything that a change of inputs could make out of date.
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
    /// The number of the last plan that needed any step of this slot.
    pub last_needed_plan: u64,
    /// One entry for each step, in the order of [`Step::ALL`].
    pub entries: [Entry<P>; Step::ALL.len()],
}

impl<P> Slot<P> {
    pub fn new(subject: Subject) -> Self {
        Self { subject, last_needed_plan: 0, entries: [Entry::EMPTY; Step::ALL.len()] }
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

    /// Returns how many plans ago the slot was last needed, weighted so that finer levels age faster: each coarser
    /// level is needed half as often, and covers more ground. The oldest slots are evicted first.
    pub fn age(&self, plan_number: u64) -> u64 {
        let level = match self.subject {
            Subject::Chunk(key) => key.level.min(MAX_WEIGHTED_LEVEL),
            Subject::Region(_) => MAX_WEIGHTED_LEVEL,
        };
        (plan_number - self.last_needed_plan) << (MAX_WEIGHTED_LEVEL - level)
    }

    /// Returns the stage that follows the last one that the chunk has completed.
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
