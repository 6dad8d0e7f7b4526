//! Sends each zone, plot and frame to Tracy and to the trace file. With both off, a zone costs two atomic loads.

use crate::names::{Label, Plot, Zone};
use crate::{trace, tracy};
use std::time::Instant;

/// A guard that ends its profiling zone when it is dropped.
#[must_use]
pub struct ZoneGuard {
    _span: Option<tracy::Span>,
    traced: Option<(Zone, Option<Label>, Instant)>,
}

impl Drop for ZoneGuard {
    fn drop(&mut self) {
        if let Some((zone, label, started)) = self.traced {
            trace::record(started, trace::Event::Zone { zone, label, took: started.elapsed() });
        }
    }
}

/// Begins a profiling zone on the calling thread. The zone lasts until the guard is dropped.
pub fn zone(zone: Zone) -> ZoneGuard {
    begin(zone, None)
}

/// Begins a profiling zone that is labelled with the chunk or region that it works on.
pub fn labelled_zone(zone: Zone, label: Label) -> ZoneGuard {
    begin(zone, Some(label))
}

fn begin(zone: Zone, label: Option<Label>) -> ZoneGuard {
    ZoneGuard { _span: tracy::span(zone, label), traced: trace::is_on().then(|| (zone, label, Instant::now())) }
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

/// Marks the end of a frame in profiles. `started` is when the frame began.
pub fn frame(started: Instant) {
    tracy::frame_mark();
    trace::record(started, trace::Event::Frame { took: started.elapsed() });
}

/// Adds a line of text to profiles, at the current time.
pub fn message(text: &str) {
    crate::tracy::message(text);
    trace::record(Instant::now(), trace::Event::Message(text.into()));
}
