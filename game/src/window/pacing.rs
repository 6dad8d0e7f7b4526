//! Decides when the window requests a redraw, and when the game runs an idle tick: an update with no drawing.
//!
//! A redraw can be requested, but may never arrive. Wayland never reports that a window is hidden: it just withholds
//! the frame callback, and winit then withholds the redraw. Windows does not paint a minimised window. So work that
//! must continue, above all saving, cannot depend on frames.
//!
//! All waits are until absolute times. On Windows 10 1803 and later, winit and `thread::sleep` both wait on
//! high-resolution timers, so the system's 15.6 ms timer tick does not matter. Timeouts on channels and locks do follow
//! that timer tick, so never pace frames with one.

use std::time::{Duration, Instant};

/// The time between idle ticks while nothing is drawn. A redraw that is this late also counts as withheld.
pub const IDLE_TICK: Duration = Duration::from_millis(500);

/// What the event loop should do next.
#[derive(Debug, PartialEq)]
pub enum Step {
    RequestRedraw,
    RunIdleTick,
    /// Sleep until the given time, or with `None` until an event arrives.
    Sleep(Option<Instant>),
}

pub struct Pacer {
    /// When to request the next redraw, or `None` while no frame is needed.
    pub next_frame: Option<Instant>,
    /// When the pending redraw was requested, if there is one.
    requested_at: Option<Instant>,
    /// When the last frame ended or the last idle tick began, whichever is later.
    last_tick: Instant,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self { next_frame: Some(now), requested_at: None, last_tick: now }
    }

    /// Records that the requested redraw has arrived, whether or not anything will be drawn.
    pub fn on_redraw(&mut self) {
        self.requested_at = None;
    }

    pub fn on_frame_drawn(&mut self, now: Instant) {
        self.last_tick = now;
    }

    /// Whether the window system is withholding the requested redraw.
    pub fn is_starved(&self, now: Instant) -> bool {
        self.requested_at.is_some_and(|requested_at| now >= requested_at + IDLE_TICK)
    }

    /// Returns what to do at `now`. `tick_interval` is the longest that the game may go with neither a frame nor an
    /// idle tick, or `None` for no limit.
    pub fn step(&mut self, now: Instant, tick_interval: Option<Duration>) -> Step {
        let request_at = self.next_frame.filter(|_| self.requested_at.is_none());
        if request_at.is_some_and(|due| due <= now) {
            self.requested_at = Some(now);
            return Step::RequestRedraw;
        }
        // After a redraw has been requested, give it time to arrive before running an idle tick in its place.
        let redraw_deadline = self.requested_at.map(|requested_at| requested_at + IDLE_TICK);
        let tick_at =
            tick_interval.map(|interval| (self.last_tick + interval).max(redraw_deadline.unwrap_or(self.last_tick)));
        if tick_at.is_some_and(|due| due <= now) {
            self.last_tick = now;
            return Step::RunIdleTick;
        }
        Step::Sleep(request_at.into_iter().chain(tick_at).min())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Simulates two seconds in which no redraw arrives. Returns the pacer's steps, each with its time in milliseconds.
    fn without_redraws(wants_frame: bool, tick_interval: Option<Duration>) -> Vec<(u128, Step)> {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        pacer.next_frame = wants_frame.then_some(start);
        let mut now = start;
        let mut steps = Vec::new();
        while now < start + Duration::from_secs(2) && steps.len() < 100 {
            match pacer.step(now, tick_interval) {
                Step::Sleep(None) => break,
                Step::Sleep(Some(until)) => now = until,
                step => steps.push(((now - start).as_millis(), step)),
            }
        }
        steps
    }

    #[test]
    fn a_window_that_gets_no_redraws_requests_one_and_runs_idle_ticks_without_spinning() {
        let ticks = || [500, 1000, 1500].map(|at_ms| (at_ms, Step::RunIdleTick));
        assert_eq!(without_redraws(false, Some(IDLE_TICK)), ticks());
        let starved = without_redraws(true, Some(IDLE_TICK));
        assert_eq!(starved[0], (0, Step::RequestRedraw));
        assert_eq!(starved[1..], ticks());
        assert_eq!(without_redraws(true, None), [(0, Step::RequestRedraw)]);
    }

    #[test]
    fn no_idle_ticks_run_while_redraws_arrive_however_slow_the_frames_are() {
        let mut now = Instant::now();
        let mut pacer = Pacer::new(now);
        for frame_ms in [5, 3000, 5] {
            assert_eq!(pacer.step(now, Some(IDLE_TICK)), Step::RequestRedraw);
            assert_eq!(pacer.step(now, Some(IDLE_TICK)), Step::Sleep(Some(now + IDLE_TICK)));
            pacer.on_redraw();
            now += Duration::from_millis(frame_ms);
            pacer.on_frame_drawn(now);
            assert!(!pacer.is_starved(now));
        }
    }
}
