//! Where one frame's time went.

use std::time::Duration;

/// What a frame may take where nothing sets a rate.
pub const FRAME: Duration = Duration::from_nanos(1_000_000_000 / 60);

#[derive(Debug, Clone, Copy, Default)]
pub struct Timing {
    /// From its start to the next one's.
    pub interval: Duration,
    /// The least interval that the display or the pacing allows.
    pub pace: Duration,
    /// The main thread's work by the wall clock, without a software renderer's drawing.
    pub main: Duration,
    /// All the processor time that the main thread got, which may include some of that drawing.
    pub main_cpu: Duration,
    /// The wait in the swap, for the display or for the GPU.
    pub present: Duration,
    /// `None` if the driver has not said.
    pub gpu: Option<Duration>,
    pub are_workers_busy: bool,
}

impl Timing {
    /// The interval to aim at. No target is faster than the pace.
    pub fn period(&self, target_fps: f32) -> Duration {
        match target_fps {
            0.0 if self.pace.is_zero() => FRAME,
            0.0 => self.pace,
            _ => Duration::from_secs_f32(target_fps.max(1.0).recip()).max(self.pace),
        }
    }

    /// Waiting for the display or the GPU counts as spare.
    pub fn spare(&self, target_fps: f32) -> Duration {
        self.period(target_fps).max(self.interval).saturating_sub(self.main)
    }
}
