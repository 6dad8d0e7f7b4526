//! Measures the GPU time of whole frames. Query results are collected some frames later, so nothing waits for them.

use crate::pass_timer::read_query;
use glow::HasContext;
use std::collections::VecDeque;
use std::time::Duration;

/// While this many frames still await their results, no more are timed.
const MAX_PENDING: usize = 8;

/// The queries for a frame's start and its end. Without timestamps, the second query measures the elapsed time.
type Queries = [glow::Query; 2];

pub struct FrameTimer {
    /// Whether to use timestamp queries, which macOS lacks. Elsewhere they are preferred, because the caller may be
    /// running an elapsed-time query of its own.
    has_timestamps: bool,
    spare: Vec<Queries>,
    running: Option<Queries>,
    pending: VecDeque<Queries>,
}

impl Default for FrameTimer {
    fn default() -> Self {
        let has_timestamps = !cfg!(target_vendor = "apple");
        Self { has_timestamps, spare: Vec::new(), running: None, pending: VecDeque::new() }
    }
}

impl FrameTimer {
    pub fn start(&mut self, gl: &glow::Context) {
        if self.pending.len() >= MAX_PENDING {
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

    /// The GPU time of the latest frame whose result has arrived since the last call. A driver with no clock reports 0,
    /// which gives `None`.
    pub fn collect(&mut self, gl: &glow::Context) -> Option<Duration> {
        let is_available = |[_, end]: &mut Queries| read_query(gl, *end, glow::QUERY_RESULT_AVAILABLE) != 0;
        let mut latest_ns = 0;
        while let Some(queries @ [start, end]) = self.pending.pop_front_if(is_available) {
            let start_ns = if self.has_timestamps { read_query(gl, start, glow::QUERY_RESULT) } else { 0 };
            latest_ns = read_query(gl, end, glow::QUERY_RESULT) - start_ns;
            self.spare.push(queries);
        }
        (latest_ns > 0).then(|| Duration::from_nanos(latest_ns as u64))
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use crate::driver::Faults;
    use crate::gl::Gl;
    use crate::targets::{Target, Targets};

    #[test]
    fn both_kinds_of_query_give_one_answer_for_a_frame() {
        let context = Gl::headless(true).unwrap();
        let gl = &*context.functions;
        let mut targets = Targets::new(gl).unwrap();
        targets.finished = Some(Target::Colour);
        for has_timestamps in [true, false] {
            let mut frame_timer = FrameTimer { has_timestamps, ..FrameTimer::default() };
            frame_timer.start(gl);
            targets.present_off_screen(gl, &Faults::new(None), [700, 700]).unwrap();
            frame_timer.stop(gl);
            // SAFETY: the context is current.
            unsafe { gl.finish() };
            assert!(frame_timer.collect(gl).is_some(), "{has_timestamps}");
            assert_eq!((frame_timer.collect(gl), crate::debug_output::take_message()), (None, None));
        }
    }
}
