//! The queue of the places that the solver still has to handle.

use crate::disturbances::Breach;
use crate::natural::Station;
use crate::network::{Body, SegmentId};
use glam::DVec2;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy)]
pub enum Event {
    /// Ground has been raised out of a segment, and may block it.
    Obstruction(SegmentId),
    Breach(Breach),
    /// Water needs a way on from `start`. It is a spring, or else the water of `from`, which used to flow `into` a body
    /// that has dried.
    Release {
        start: Station,
        from: Option<Body>,
        into: Option<Body>,
        anchor: DVec2,
    },
}

/// Yields the highest event first, and equally high ones in the order of their arrival. Streams into dry beds come
/// after all others, because a larger river may yet fill such a bed again.
#[derive(Default)]
pub struct Events {
    all: Vec<Event>,
    queue: BinaryHeap<(bool, i64, Reverse<usize>)>,
}

impl Events {
    pub fn push(&mut self, event: Event, level_m: f32) {
        let is_early = !matches!(event, Event::Release { into: Some(Body::Segment(_)), .. });
        self.queue.push((is_early, (f64::from(level_m) * 1e6) as i64, Reverse(self.all.len())));
        self.all.push(event);
    }

    pub fn pop(&mut self) -> Option<Event> {
        self.queue.pop().map(|(_, _, Reverse(index))| self.all[index])
    }
}
