//! The breakdown of one frame's time, as used by the governor and the adaptive upload budget.

use std::time::Duration;

/// The default frame period, 1/60 s, which applies where nothing else sets a frame rate.
pub const FRAME: Duration = Duration::from_nanos(1_000_000_000 / 60);

#[derive(Debug, Clone, Copy, Default)]
pub struct Timing {
    /// The time from the start of this frame to the start of the next.
    pub interval: Duration,
    /// The minimum interval that the display or the frame limiter allows.
    pub min_interval: Duration,
    /// The wall-clock time of the main thread's work, excluding a software renderer's drawing.
    pub main: Duration,
    /// The CPU time that the main thread used, which may include some of a software renderer's drawing.
    pub main_cpu: Duration,
    /// The time spent in the buffer swap, waiting for the display or for the GPU.
    pub present: Duration,
    /// The GPU's time, or `None` if the driver has not reported one.
    pub gpu: Option<Duration>,
    pub are_workers_busy: bool,
}

impl Timing {
    /// Returns the frame interval to aim for, which is never shorter than `min_interval`. A `target_fps` of 0 means no
    /// target.
    pub fn period(&self, target_fps: f32) -> Duration {
        match target_fps {
            0.0 if self.min_interval.is_zero() => FRAME,
            0.0 => self.min_interval,
            _ => Duration::from_secs_f32(target_fps.max(1.0).recip()).max(self.min_interval),
        }
    }

    /// Returns the part of the frame that the main thread did not need. Waiting for the display or the GPU counts as
    /// spare.
    pub fn spare(&self, target_fps: f32) -> Duration {
        self.period(target_fps).max(self.interval).saturating_sub(self.main)
    }
}
