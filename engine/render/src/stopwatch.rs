//! How long the GPU takes over whole frames. Answers are collected frames later, so nothing waits for them.

use crate::timer::ask_query;
use glow::HasContext;
use std::collections::VecDeque;
use std::time::Duration;

/// With this many frames unanswered, no more are timed.
const MOST_PENDING: usize = 8;

/// For a frame's start and its end. Without timestamps, the second is for the time between.
type Queries = [glow::Query; 2];

pub struct Stopwatch {
    /// macOS has none. Elsewhere they are better, as a caller may be running a query of elapsed time too.
    has_timestamps: bool,
    spare: Vec<Queries>,
    running: Option<Queries>,
    pending: VecDeque<Queries>,
}

impl Default for Stopwatch {
    fn default() -> Self {
        let has_timestamps = !cfg!(target_vendor = "apple");
        Self { has_timestamps, spare: Vec::new(), running: None, pending: VecDeque::new() }
    }
}

impl Stopwatch {
    pub fn start(&mut self, gl: &glow::Context) {
        if self.pending.len() >= MOST_PENDING {
            return;
        }
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            self.running = self.spare.pop().or_else(|| Some([gl.create_query().ok()?, gl.create_query().ok()?]));
            match self.running {
                Some([start, _]) if self.has_timestamps => gl.query_counter(start, glow::TIMESTAMP),
                Some([_, end]) => gl.begin_query(glow::TIME_ELAPSED, end),
                None => {}
            }
        }
    }

    pub fn stop(&mut self, gl: &glow::Context) {
        let Some(queries @ [_, end]) = self.running.take() else { return };
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            if self.has_timestamps { gl.query_counter(end, glow::TIMESTAMP) } else { gl.end_query(glow::TIME_ELAPSED) }
        }
        self.pending.push_back(queries);
    }

    /// The latest frame that has been answered since the last call. A driver with no clock answers 0.
    pub fn collect(&mut self, gl: &glow::Context) -> Option<Duration> {
        let is_answered = |[_, end]: &mut Queries| ask_query(gl, *end, glow::QUERY_RESULT_AVAILABLE) != 0;
        let mut latest_ns = 0;
        while let Some(queries @ [start, end]) = self.pending.pop_front_if(is_answered) {
            let start_ns = if self.has_timestamps { ask_query(gl, start, glow::QUERY_RESULT) } else { 0 };
            latest_ns = ask_query(gl, end, glow::QUERY_RESULT) - start_ns;
            self.spare.push(queries);
        }
        (latest_ns > 0).then(|| Duration::from_nanos(latest_ns as u64))
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use crate::gl::Gl;
    use crate::target::Targets;

    #[test]
    fn both_kinds_of_query_give_one_answer_for_a_frame() {
        let context = Gl::headless(true).unwrap();
        let gl = &*context.functions;
        let mut targets = Targets::default();
        targets.begin(gl, [512, 512], 1).unwrap();
        for has_timestamps in [true, false] {
            let mut stopwatch = Stopwatch { has_timestamps, ..Stopwatch::default() };
            stopwatch.start(gl);
            targets.present_off_screen(gl, [700, 700]).unwrap();
            stopwatch.stop(gl);
            // SAFETY: the context is current.
            unsafe { gl.finish() };
            assert!(stopwatch.collect(gl).is_some(), "{has_timestamps}");
            assert_eq!((stopwatch.collect(gl), crate::debug_output::take_fault()), (None, None));
        }
    }
}
