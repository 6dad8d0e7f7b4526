//! Summarises a batch of frame timings, and identifies the bottleneck.

use crate::performance::timing::Timing;
use serde::Serialize;
use std::time::Duration;

/// Frames are slow if their interval exceeds this multiple of the target period. Pacing errors alone stay below it.
const SLOW_PERIODS: f32 = 1.04;
/// Slow frames can be blamed on the GPU if its time and the main thread's add up to more than this fraction of the
/// period.
const GPU_BOUND_LOAD: f32 = 0.85;
/// Slow frames can be blamed on the main thread if it takes more than this fraction of the period.
const MAIN_BOUND_LOAD: f32 = 0.75;
/// The workers count as busy if they had queued work in more than this fraction of the frames.
const BUSY_FRACTION: f32 = 0.8;
/// The slowest of every so many frames is ignored as a hitch, which a lower quality would not cure.
const HITCH_ONE_IN: usize = 10;

/// Why the governor changes the quality: one of three bottlenecks, or headroom.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    Gpu,
    MainThread,
    Workers,
    /// Frames have enough headroom for a higher quality.
    Room,
}

/// The mean times of a batch of frames, as fractions of the target period.
#[derive(Debug, Clone, Copy)]
pub struct Load {
    pub period: Duration,
    pub interval: f32,
    pub main: f32,
    /// The GPU's time or, if the driver has no GPU timer, the time in the buffer swap. `None` if there is no timer and
    /// frames are on time, since the swap then waits for the display and not for the GPU.
    pub gpu: Option<f32>,
    pub are_workers_busy: bool,
}

fn mean_without_hitches(times: impl Iterator<Item = Duration>) -> Option<Duration> {
    let mut times: Vec<Duration> = times.collect();
    times.sort_unstable();
    times.truncate(times.len() - times.len().div_ceil(HITCH_ONE_IN));
    times.iter().sum::<Duration>().checked_div(times.len() as u32)
}

impl Load {
    pub fn of(frames: &[Timing], period: Duration) -> Self {
        let fraction = |time: Duration| time.div_duration_f32(period);
        let typical =
            |part: fn(&Timing) -> Option<Duration>| mean_without_hitches(frames.iter().filter_map(part)).map(fraction);
        let interval = typical(|frame| Some(frame.interval)).unwrap_or(0.0);
        let in_swap = typical(|frame| Some(frame.present)).filter(|_| interval > SLOW_PERIODS);
        let main_wall = typical(|frame| Some(frame.main)).unwrap_or(0.0);
        let main_cpu = fraction(frames.iter().map(|frame| frame.main_cpu).sum()) / frames.len() as f32;
        Self {
            period,
            interval,
            main: main_wall.min(main_cpu),
            gpu: typical(|frame| frame.gpu).or(in_swap),
            are_workers_busy: frames.iter().filter(|frame| frame.are_workers_busy).count() as f32
                > BUSY_FRACTION * frames.len() as f32,
        }
    }

    pub fn is_slow(&self) -> bool {
        self.interval > SLOW_PERIODS
    }

    /// Returns what makes the frames slow. Returns `None` if they are not slow, or if the cause lies outside the game,
    /// such as a compositor that delays them.
    pub fn bottleneck(&self) -> Option<Reason> {
        let gpu = self.gpu.unwrap_or(0.0);
        match () {
            () if !self.is_slow() => None,
            () if self.main > MAIN_BOUND_LOAD && self.main > gpu => Some(Reason::MainThread),
            // Where the main thread and the GPU wait for each other, as with a software renderer, their times add up.
            () if gpu + self.main > GPU_BOUND_LOAD && gpu > self.main => Some(Reason::Gpu),
            () if self.are_workers_busy => Some(Reason::Workers),
            () => None,
        }
    }

    pub fn explain(&self, reason: Reason) -> String {
        let period_ms = self.period.as_secs_f32() * 1e3;
        let of_period = |fraction: f32| format!("{:.1} ms of {period_ms:.1}", fraction * period_ms);
        match reason {
            Reason::Gpu => format!("drawing took {}", of_period(self.gpu.unwrap_or(0.0))),
            Reason::MainThread => format!("the main thread took {}", of_period(self.main)),
            Reason::Workers => format!("frames took {}, behind busy workers", of_period(self.interval)),
            Reason::Room => "frames had time to spare".into(),
        }
    }
}
