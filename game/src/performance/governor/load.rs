//! Sums a run of frames up, and says what holds them back.

use crate::performance::timing::Timing;
use serde::Serialize;
use std::time::Duration;

/// Frames are slow if they take this many periods. Pacing alone is out by less.
const SLOW: f32 = 1.04;
/// A part that takes this share of the period is to blame for slow frames.
const GPU_TO_BLAME: f32 = 0.85;
const MAIN_TO_BLAME: f32 = 0.75;
/// The workers count as busy if they were in this share of the frames.
const BUSY: f32 = 0.8;
/// One in so many frames is left out as a hitch, which no lower quality would cure.
const HITCH_ODDS: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    Gpu,
    MainThread,
    Workers,
    /// There is room for more.
    Room,
}

/// Means, as shares of the period.
#[derive(Debug, Clone, Copy)]
pub struct Load {
    pub period: Duration,
    pub interval: f32,
    pub main: f32,
    /// `None` if frames are on time and the driver has no clock, for the wait in the swap is then the display's.
    pub gpu: Option<f32>,
    pub are_workers_busy: bool,
}

fn mean_without_hitches(times: impl Iterator<Item = Duration>) -> Option<Duration> {
    let mut times: Vec<Duration> = times.collect();
    times.sort_unstable();
    times.truncate(times.len() - times.len().div_ceil(HITCH_ODDS));
    times.iter().sum::<Duration>().checked_div(times.len() as u32)
}

impl Load {
    pub fn of(frames: &[Timing], period: Duration) -> Self {
        let share = |time: Duration| time.div_duration_f32(period);
        let typical =
            |part: fn(&Timing) -> Option<Duration>| mean_without_hitches(frames.iter().filter_map(part)).map(share);
        let interval = typical(|frame| Some(frame.interval)).unwrap_or(0.0);
        let in_swap = typical(|frame| Some(frame.present)).filter(|_| interval > SLOW);
        let main_wall = typical(|frame| Some(frame.main)).unwrap_or(0.0);
        let main_cpu = share(frames.iter().map(|frame| frame.main_cpu).sum()) / frames.len() as f32;
        Self {
            period,
            interval,
            main: main_wall.min(main_cpu),
            gpu: typical(|frame| frame.gpu).or(in_swap),
            are_workers_busy: frames.iter().filter(|frame| frame.are_workers_busy).count() as f32
                > BUSY * frames.len() as f32,
        }
    }

    pub fn is_slow(&self) -> bool {
        self.interval > SLOW
    }

    /// `None` also if frames are slow for no reason of ours, such as a compositor that holds them back.
    pub fn bottleneck(&self) -> Option<Reason> {
        let gpu = self.gpu.unwrap_or(0.0);
        match () {
            () if !self.is_slow() => None,
            () if self.main > MAIN_TO_BLAME && self.main > gpu => Some(Reason::MainThread),
            // Where each waits for the other, as in a software renderer, their times add up.
            () if gpu + self.main > GPU_TO_BLAME && gpu > self.main => Some(Reason::Gpu),
            () if self.are_workers_busy => Some(Reason::Workers),
            () => None,
        }
    }

    pub fn explain(&self, reason: Reason) -> String {
        let period_ms = self.period.as_secs_f32() * 1e3;
        let of_period = |share: f32| format!("{:.1} ms of {period_ms:.1}", share * period_ms);
        match reason {
            Reason::Gpu => format!("drawing took {}", of_period(self.gpu.unwrap_or(0.0))),
            Reason::MainThread => format!("the main thread took {}", of_period(self.main)),
            Reason::Workers => format!("frames took {}, behind busy workers", of_period(self.interval)),
            Reason::Room => "frames had time to spare".into(),
        }
    }
}
