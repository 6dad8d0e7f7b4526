//! Detects stalls, and attributes each to a cause.
//!
//! In every frame, each chunk that is wanted and missing charges the frame's time to the cause that is blocking it at
//! that moment. Once the chunk is late, it is blamed on the cause that has been charged the most time. Late chunks with
//! the same cause and no long gap between them form a burst, which is reported as one stall.
//!
//! While a new view fills, its bursts are held open. If the view is full in good time, they were its cold start.

use crate::stall::{Advice, Cause, Stall};
use crate::{trace, tracy};
use hashbrown::HashMap;
use std::time::{Duration, Instant};
use thalweg_kernels::grid::ChunkKey;

/// A burst ends once nothing has been late for this long.
const BURST_GAP: Duration = Duration::from_millis(500);
/// A view that takes longer than this to fill is not just starting cold: something keeps it from filling.
const MAX_COLD_START: Duration = Duration::from_secs(15);
/// A burst of fewer slow frames than this is a hitch.
const MIN_SUSTAINED_FRAMES: u32 = 5;
/// An ongoing stall is announced to Tracy at this interval.
const REMINDER_INTERVAL: Duration = Duration::from_secs(3);
/// The max number of stalls that are kept. Beyond it, the shortest are dropped.
const MAX_STALLS: usize = 1000;
/// A wait for coarser levels is blamed on a region once the region accounts for more than `1 / REGION_BLAME_DIVISOR` of
/// it, which is enough to be noticed.
const REGION_BLAME_DIVISOR: u32 = 3;

/// What is blocking a missing chunk.
#[derive(Debug, Clone, Copy)]
pub struct Blocker {
    pub cause: Cause,
    /// Whether the chunk waits for a region that is being solved. That counts as [`Cause::Parent`], but gets different
    /// advice.
    pub is_region: bool,
}

impl From<Cause> for Blocker {
    fn from(cause: Cause) -> Self {
        Self { cause, is_region: false }
    }
}

#[derive(Default)]
struct Wait {
    since: Duration,
    seen: Duration,
    /// For each cause, the time and the number of frames that have been charged to it.
    charged: [(Duration, u32); Cause::ALL.len()],
    /// The part of the time charged to [`Cause::Parent`] during which the chunk waited for a region.
    for_region: Duration,
}

struct Burst {
    from: Duration,
    until: Duration,
    announced: Duration,
    worst: Duration,
    /// The number of frames that have extended the burst.
    frames: u32,
    message: String,
    advice: Advice,
}

#[derive(Default)]
pub struct StallWatch {
    waits: HashMap<ChunkKey, Wait>,
    bursts: [Option<Burst>; Cause::ALL.len()],
    /// When each cause's last stall ended.
    ended: [Duration; Cause::ALL.len()],
    last_frame: Option<Duration>,
    /// When the view that is now filling was first wanted.
    filling_since: Option<Duration>,
    closed: Vec<Stall>,
}

impl StallWatch {
    /// Records that a whole new view is wanted, as at the start or after a jump.
    pub fn begin_filling(&mut self, now: Duration) {
        self.close(|_, _| true, self.filling_since.is_some());
        self.filling_since = Some(now);
    }

    /// Records that every wanted chunk is there, which ends a cold start.
    pub fn end_filling(&mut self) {
        if self.filling_since.take().is_some() {
            self.close(|cause, _| cause != Cause::Memory, true);
        }
    }

    /// Records one frame's waits. `waiting` lists the chunks that are wanted and missing, each with its current
    /// blocker. A chunk that has waited for longer than `late` starts or extends a stall.
    pub fn record_waits(
        &mut self,
        now: Duration,
        late: Duration,
        waiting: impl Iterator<Item = (ChunkKey, Blocker)>,
        advise: impl Fn(Blocker) -> Advice,
    ) {
        let step = now.saturating_sub(self.last_frame.replace(now).unwrap_or(now));
        let mut worst: [Option<(Duration, ChunkKey, u32, bool)>; Cause::ALL.len()] = Default::default();
        for (key, Blocker { cause, is_region }) in waiting {
            // Detail that the memory limit withholds belongs to no particular chunk. It is tracked under one fixed key,
            // so that its wait does not restart as the viewer moves.
            let wait_key = if cause == Cause::Memory { ChunkKey::new(u8::MAX, 0, 0) } else { key };
            let wait = self.waits.entry(wait_key).or_insert(Wait { since: now, ..Wait::default() });
            let charged = &mut wait.charged[cause as usize];
            *charged = (charged.0 + step, charged.1 + 1);
            wait.for_region += if is_region { step } else { Duration::ZERO };
            wait.seen = now;
            let waited = now.saturating_sub(wait.since);
            if waited > late {
                let main_cause = (0..Cause::ALL.len()).max_by_key(|cause| wait.charged[*cause].0).unwrap_or(0);
                let (time, frames) = wait.charged[main_cause];
                let is_region =
                    Cause::ALL[main_cause] == Cause::Parent && wait.for_region * REGION_BLAME_DIVISOR > time;
                worst[main_cause] = worst[main_cause].max(Some((waited, key, frames, is_region)));
            }
        }
        self.waits.retain(|_, wait| wait.seen == now);
        for (cause, worst) in Cause::ALL.iter().copied().zip(worst) {
            let Some((waited, key, frames, is_region)) = worst else { continue };
            self.extend(cause, now, waited, || {
                let why = match cause {
                    Cause::UploadBudget => format!("upload budget exhausted in {frames} frames"),
                    Cause::WorkersBusy => format!("workers busy with more urgent chunks for {frames} frames"),
                    Cause::Neighbour => format!("waited {frames} frames for its neighbours to erode"),
                    Cause::Parent => format!("waited {frames} frames for the coarser levels under it"),
                    Cause::Memory | Cause::SlowFrame => "detail held back by the memory limit".into(),
                };
                (format!("{key} late {} ms: {why}", waited.as_millis()), advise(Blocker { cause, is_region }))
            });
        }
        self.filling_since.take_if(|since| now > *since + MAX_COLD_START);
        let is_filling = self.filling_since.is_some();
        let has_ended =
            |cause: Cause, burst: &Burst| now > burst.until + BURST_GAP && (!is_filling || cause == Cause::SlowFrame);
        self.close(has_ended, is_filling);
    }

    /// Records a frame that ended at `now` and took too long, with the name and time of its longest phase.
    pub fn record_slow_frame(
        &mut self,
        now: Duration,
        took: Duration,
        (phase, phase_took): (&str, Duration),
        advice: Advice,
    ) {
        let millis = |time: Duration| time.as_secs_f64() * 1e3;
        self.extend(Cause::SlowFrame, now, took, || {
            (format!("frame took {:.1} ms: {:.1} ms in {phase}", millis(took), millis(phase_took)), advice)
        });
    }

    fn extend(&mut self, cause: Cause, now: Duration, late_by: Duration, describe: impl FnOnce() -> (String, Advice)) {
        let from = now.saturating_sub(late_by).max(self.ended[cause as usize]);
        let fresh = || Burst {
            from,
            until: now,
            announced: now,
            worst: Duration::ZERO,
            frames: 0,
            message: String::new(),
            advice: Advice::default(),
        };
        let burst = self.bursts[cause as usize].get_or_insert_with(fresh);
        burst.until = now;
        burst.frames += 1;
        if late_by > burst.worst {
            burst.worst = late_by;
            (burst.message, burst.advice) = describe();
        }
        if now > burst.announced + REMINDER_INTERVAL {
            burst.announced = now;
            tracy::message(&format!("{} (still stalled); {}", burst.message, burst.advice.text));
        }
    }

    fn close(&mut self, has_ended: impl Fn(Cause, &Burst) -> bool, is_cold_start: bool) {
        for &cause in Cause::ALL {
            let Some(burst) = self.bursts[cause as usize].take_if(|burst| has_ended(cause, burst)) else { continue };
            self.ended[cause as usize] = burst.until;
            let stall = burst.stall(cause, is_cold_start);
            tracy::message(&format!("{}; {}", stall.message, stall.advice));
            trace::record(Instant::now(), trace::Event::Stall(Box::new(stall.clone())));
            self.closed.push(stall);
            if self.closed.len() > MAX_STALLS {
                let shortest =
                    (0..MAX_STALLS).min_by(|a, b| self.closed[*a].duration_ms.total_cmp(&self.closed[*b].duration_ms));
                self.closed.remove(shortest.unwrap_or(0));
            }
        }
    }

    /// Forgets the current waits and the time since the last frame, after a pause in which nothing was streamed.
    pub fn resume(&mut self) {
        self.waits.clear();
        self.last_frame = None;
    }

    /// Returns the stalls so far, newest first, including those that are still going on.
    pub fn newest(&self) -> impl Iterator<Item = Stall> {
        let open = self
            .bursts
            .iter()
            .zip(Cause::ALL.iter().copied())
            .filter_map(|(burst, cause)| Some(burst.as_ref()?.stall(cause, self.filling_since.is_some())));
        open.chain(self.closed.iter().rev().cloned())
    }

    /// Ends the stalls that are still going on, and removes and returns all stalls, ordered by their start.
    pub fn finish(&mut self) -> Vec<Stall> {
        self.close(|_, _| true, self.filling_since.is_some());
        self.closed.sort_by(|a, b| a.at_s.total_cmp(&b.at_s));
        std::mem::take(&mut self.closed)
    }
}

impl Burst {
    fn stall(&self, cause: Cause, is_filling: bool) -> Stall {
        // Detail that the memory limit withholds never comes, however long one waits.
        let cold_start = is_filling && cause != Cause::Memory;
        let duration_ms = self.until.saturating_sub(self.from).as_secs_f64() * 1e3;
        let is_hitch = cause == Cause::SlowFrame && self.frames < MIN_SUSTAINED_FRAMES;
        let Advice { text: advice, set, .. } = match self.advice.lowers_quality {
            true if cold_start => Advice::no_change("every core is busy while a whole view is made at once"),
            true if is_hitch => Advice::no_change("the frames around it were fast enough"),
            _ => self.advice.clone(),
        };
        let message = self.message.clone();
        Stall { at_s: self.from.as_secs_f64(), duration_ms, cause, message, advice, set, cold_start }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Simulates frames of 10 ms, and returns the stalls. `waiting` gives the chunks that are missing in each frame.
    fn watch(frames: u64, waiting: impl Fn(u64) -> Vec<(i32, Cause)>) -> Vec<Stall> {
        let mut watch = StallWatch::default();
        for frame in 0..frames {
            let chunks = waiting(frame).into_iter().map(|(x, cause)| (ChunkKey::new(2, x, -3), cause.into()));
            watch.record_waits(Duration::from_millis(10 * frame), Duration::from_millis(100), chunks, |blocker| {
                Advice { text: blocker.cause.name().into(), ..Advice::default() }
            });
        }
        watch.finish()
    }

    #[test]
    fn a_late_chunk_is_blamed_on_what_held_it_longest() {
        let stalls = watch(200, |frame| {
            Vec::from_iter((frame < 25).then_some((14, if frame < 4 { Cause::Parent } else { Cause::UploadBudget })))
        });
        let message = "level 2 (14, -3) late 240 ms: upload budget exhausted in 21 frames".into();
        let advice = "upload_budget".into();
        assert_eq!(
            stalls,
            [Stall {
                at_s: 0.0,
                duration_ms: 240.0,
                cause: Cause::UploadBudget,
                message,
                advice,
                set: None,
                cold_start: false
            }]
        );
    }

    #[test]
    fn a_hitch_is_not_worth_a_worse_picture_and_a_run_of_slow_frames_is() {
        let advised = |frames: u32| {
            let mut watch = StallWatch::default();
            let took = Duration::from_millis(40);
            for frame in 1..=frames {
                let advice = Advice { set: Some("view.detail=0.7".into()), lowers_quality: true, ..Advice::default() };
                watch.record_slow_frame(took * frame, took, ("draw", took), advice);
            }
            watch.finish().remove(0).set
        };
        assert_eq!([advised(2), advised(10)], [None, Some("view.detail=0.7".into())]);
    }

    #[test]
    fn a_burst_is_one_stall_a_pause_starts_another_and_a_short_wait_is_none() {
        let waiting = |frame: u64| match frame {
            0..60 | 200..230 => vec![(frame as i32 / 20, Cause::Neighbour), (-1 - frame as i32 / 15, Cause::Neighbour)],
            400..409 => vec![(0, Cause::Parent)],
            _ => Vec::new(),
        };
        assert_eq!(
            watch(500, waiting).iter().map(|stall| (stall.at_s, stall.cause)).collect::<Vec<_>>(),
            [(0.0, Cause::Neighbour), (2.0, Cause::Neighbour)]
        );
    }
}
