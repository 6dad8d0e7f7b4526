//! When the window draws, and when the game takes a turn without drawing.
//!
//! A frame can only be asked for. Wayland never says that a window is hidden: it just holds back the frame callback,
//! and winit with it the redraw. Windows paints no minimised window. So whatever must go on, above all saving, cannot
//! hang on frames.
//!
//! Waits are to absolute times. On Windows 10 1803 and later, winit and `thread::sleep` both wait on high-resolution
//! timers, so the system's 15.6 ms tick plays no part. Timeouts on channels and locks do follow that tick: never pace
//! by one.

use std::time::{Duration, Instant};

/// A redraw that is this late is taken to be withheld. It is also the time between turns while nothing is drawn.
pub const UNSEEN_TURN: Duration = Duration::from_millis(500);

#[derive(Debug, PartialEq)]
pub enum Step {
    AskForFrame,
    TakeUnseenTurn,
    /// `None` sleeps until something happens.
    Sleep(Option<Instant>),
}

pub struct Pacer {
    /// `None` while no frame is wanted.
    pub next_frame: Option<Instant>,
    /// When the frame that has not come yet was asked for.
    asked: Option<Instant>,
    /// When the last frame ended, or the last unseen turn began.
    last_turn: Instant,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self { next_frame: Some(now), asked: None, last_turn: now }
    }

    /// The redraw has come, whether or not anything is drawn.
    pub fn answered(&mut self) {
        self.asked = None;
    }

    pub fn drew(&mut self, now: Instant) {
        self.last_turn = now;
    }

    pub fn is_starved(&self, now: Instant) -> bool {
        self.asked.is_some_and(|asked| now >= asked + UNSEEN_TURN)
    }

    /// `turn_every` is the longest that the game may go without a frame or a turn, if there is any limit.
    pub fn step(&mut self, now: Instant, turn_every: Option<Duration>) -> Step {
        let ask_at = self.next_frame.filter(|_| self.asked.is_none());
        if ask_at.is_some_and(|due| due <= now) {
            self.asked = Some(now);
            return Step::AskForFrame;
        }
        // A frame that has just been asked for gets its time to come.
        let patience = self.asked.map(|asked| asked + UNSEEN_TURN);
        let turn_at = turn_every.map(|every| (self.last_turn + every).max(patience.unwrap_or(self.last_turn)));
        if turn_at.is_some_and(|due| due <= now) {
            self.last_turn = now;
            return Step::TakeUnseenTurn;
        }
        Step::Sleep(ask_at.into_iter().chain(turn_at).min())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The steps of two seconds in which no redraw comes, each with its time in milliseconds.
    fn without_redraws(wants_frame: bool, turn_every: Option<Duration>) -> Vec<(u128, Step)> {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        pacer.next_frame = wants_frame.then_some(start);
        let mut now = start;
        let mut steps = Vec::new();
        while now < start + Duration::from_secs(2) && steps.len() < 100 {
            match pacer.step(now, turn_every) {
                Step::Sleep(None) => break,
                Step::Sleep(Some(until)) => now = until,
                step => steps.push(((now - start).as_millis(), step)),
            }
        }
        steps
    }

    #[test]
    fn a_window_that_gets_no_frames_asks_once_and_takes_turns_without_spinning() {
        let turns = || [500, 1000, 1500].map(|at_ms| (at_ms, Step::TakeUnseenTurn));
        assert_eq!(without_redraws(false, Some(UNSEEN_TURN)), turns());
        let starved = without_redraws(true, Some(UNSEEN_TURN));
        assert_eq!(starved[0], (0, Step::AskForFrame));
        assert_eq!(starved[1..], turns());
        assert_eq!(without_redraws(true, None), [(0, Step::AskForFrame)]);
    }

    #[test]
    fn frames_that_come_leave_no_room_for_unseen_turns_however_slow_they_are() {
        let mut now = Instant::now();
        let mut pacer = Pacer::new(now);
        for frame_ms in [5, 3000, 5] {
            assert_eq!(pacer.step(now, Some(UNSEEN_TURN)), Step::AskForFrame);
            assert_eq!(pacer.step(now, Some(UNSEEN_TURN)), Step::Sleep(Some(now + UNSEEN_TURN)));
            pacer.answered();
            now += Duration::from_millis(frame_ms);
            pacer.drew(now);
            assert!(!pacer.is_starved(now));
        }
    }
}
