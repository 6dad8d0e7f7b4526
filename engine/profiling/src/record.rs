//! Sends each zone, plot and frame to Tracy and to the trace. With neither on, a zone costs two atomic loads.

use crate::names::{Plot, Zone};
use crate::{trace, tracy};
use std::time::Instant;
use thalweg_kernels::grid::ChunkKey;

/// Ends its zone when dropped.
#[must_use]
pub struct ZoneGuard {
    _span: Option<tracy::Span>,
    traced: Option<(Zone, Option<ChunkKey>, Instant)>,
}

impl Drop for ZoneGuard {
    fn drop(&mut self) {
        if let Some((zone, key, started)) = self.traced {
            trace::record(started, trace::Event::Zone { zone, key, took: started.elapsed() });
        }
    }
}

/// Marks what this thread does until the guard is dropped.
pub fn zone(zone: Zone) -> ZoneGuard {
    begin(zone, None)
}

/// A zone that says which chunk it is for.
pub fn chunk_zone(zone: Zone, key: ChunkKey) -> ZoneGuard {
    begin(zone, Some(key))
}

fn begin(zone: Zone, key: Option<ChunkKey>) -> ZoneGuard {
    ZoneGuard { _span: tracy::span(zone, key), traced: trace::is_on().then(|| (zone, key, Instant::now())) }
}

pub fn is_recording() -> bool {
    trace::is_on() || tracy::is_on()
}

/// Adds a point to a plot. A value that is not finite is left out.
pub fn plot(plot: Plot, value: f64) {
    if is_recording() && value.is_finite() {
        tracy::plot(plot, value);
        trace::record(Instant::now(), trace::Event::Plot { plot, value });
    }
}

/// Marks the end of a frame that began at `started`.
pub fn frame(started: Instant) {
    tracy::frame_mark();
    trace::record(started, trace::Event::Frame { took: started.elapsed() });
}

/// Puts a line of text into profiles, at this moment.
pub fn message(text: &str) {
    crate::tracy::message(text);
    trace::record(Instant::now(), trace::Event::Message(text.into()));
}
