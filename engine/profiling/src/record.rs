//! Sends each zone, plot and frame to Tracy and to the trace. With neither on, a zone costs two atomic loads.

use crate::names::{Label, Plot, Zone};
use crate::{trace, tracy};
use std::time::Instant;

/// Ends its zone when dropped.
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

/// Marks what this thread does until the guard is dropped.
pub fn zone(zone: Zone) -> ZoneGuard {
    begin(zone, None)
}

/// A zone that says which chunk or region it is for.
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
