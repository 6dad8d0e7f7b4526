//! Divides the main thread's time into phases. One phase ends where the next begins, so all of the time lies in a named
//! profiling zone.

use std::time::{Duration, Instant};
use thalweg_engine::profile::{self, Zone, ZoneGuard};

#[derive(Default)]
pub struct Phases {
    current: Option<(Zone, Instant, ZoneGuard)>,
    /// The time in each zone since the last [`Phases::clear`], without the current phase and without waiting.
    totals: Vec<(Zone, Duration)>,
}

impl Phases {
    /// Ends the current phase, and returns its duration. Begins the next phase, if any.
    pub fn enter(&mut self, next: Option<Zone>) -> Duration {
        let now = Instant::now();
        let ended = self.current.take().map(|(zone, started, _)| (zone, now - started));
        self.current = next.map(|zone| (zone, now, profile::zone(zone)));
        let Some((zone, took)) = ended.filter(|(zone, _)| *zone != Zone::Wait) else { return Duration::ZERO };
        match self.totals.iter_mut().find(|(known, _)| *known == zone) {
            Some((_, total)) => *total += took,
            None => self.totals.push((zone, took)),
        }
        took
    }

    pub fn totals(&self) -> impl Iterator<Item = (Zone, Duration)> {
        self.totals.iter().copied()
    }

    pub fn total(&self, zone: Zone) -> Duration {
        self.totals().find(|(known, _)| *known == zone).map_or(Duration::ZERO, |(_, total)| total)
    }

    pub fn clear(&mut self) {
        self.totals.clear();
    }
}
