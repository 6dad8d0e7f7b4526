//! Times every frame, and keeps the totals of a run over all of its worlds.

use crate::performance::frame_cost::{Draws, FrameCost, Quality};
use crate::performance::governor::Change;
use crate::performance::lod_lag::late_share;
use crate::performance::percentiles::{Counts, Times};
use crate::performance::timing::Timing;
use crate::platform::clock::EPOCH;
use crate::platform::memory::peak_rss_bytes;
use crate::platform::processor::thread_time;
use serde::Serialize;
use std::collections::VecDeque;
use std::time::{Duration, Instant};
use thalweg_engine::profile::{self, Stall, Zone};
use thalweg_engine::render::{Camera, Renderer};
use thalweg_engine::{Result, Stage, Streamer, Update};

/// Frames that the overlay's graph and lows look back over.
const RECENT_FRAMES: usize = 2000;
const FOOTPRINT_EVERY: Duration = Duration::from_secs(10);
/// An hour of footprints; after that every other one is dropped.
const MOST_FOOTPRINTS: usize = 360;
/// Only the latest are kept.
const MOST_QUALITY_CHANGES: usize = 1000;

/// A frame of a world that has had ground to stand on.
pub struct Played<'a> {
    pub streamer: &'a Streamer<Renderer>,
    pub update: &'a Update,
    pub feet: [f64; 3],
    pub camera: Camera,
    pub size: [u32; 2],
    /// When the strokes were made that it is the first to show.
    pub strokes_shown: &'a [Instant],
}

impl Played<'_> {
    fn quality(&self, renderer: &Renderer) -> Quality {
        let settings = self.streamer.settings();
        Quality {
            render_scale: settings.graphics.render_scale,
            detail: self.streamer.view().detail,
            shown_size: self.size,
            drawn_size: renderer.drawn_size(self.size, settings),
        }
    }
}

/// What the overlay shows.
#[derive(Default)]
pub struct Recent {
    pub frames_ms: VecDeque<f32>,
    pub cost: FrameCost,
    /// The governor's last word.
    pub quality_note: Option<String>,
}

#[derive(Default)]
pub struct Mean {
    sum: f64,
    count: u64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1;
    }

    pub fn get(&self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / self.count as f64)
    }
}

#[derive(Serialize)]
pub struct QualityChange {
    at_s: f64,
    #[serde(flatten)]
    change: Change,
}

/// The memory in use at one time.
#[derive(Serialize)]
pub struct Footprint {
    at_s: u64,
    terrain_bytes: usize,
    gl_objects: usize,
    peak_rss_bytes: Option<u64>,
}

#[derive(Default, Clone, Copy)]
pub struct Work {
    pub count: u64,
    pub time: Duration,
}

#[derive(Default)]
pub struct Totals {
    pub frames: Times,
    /// The frames without presenting and pacing.
    pub main: Times,
    /// Those without their drawing.
    pub engine: Times,
    /// The frames without pacing.
    pub busy: Times,
    pub gpu: Times,
    /// From making a stroke to the end of the first frame that shows it.
    pub strokes: Times,
    pub draw_calls: Counts,
    pub triangles: Counts,
    pub late_share: Mean,
    pub quality: Option<Quality>,
    pub quality_changes: VecDeque<QualityChange>,
    pub first_ground: Option<Duration>,
    pub full_view: Option<Duration>,
    pub hole_frames: u64,
    pub max_frame_bytes: usize,
    pub total_bytes: usize,
    pub resident_peak: usize,
    pub cancelled: u64,
    pub cache_hits: u64,
    /// In the order of `Stage::ALL`.
    pub stages: [Work; Stage::ALL.len()],
    pub stalls: Vec<Stall>,
    pub start: Option<[f64; 3]>,
    pub end: Option<[f64; 3]>,
    pub view_distance_m: Option<f64>,
    pub footprints: Vec<Footprint>,
}

#[derive(Default)]
pub struct Recorder {
    /// From the last frame's start to this one's.
    pub elapsed: Duration,
    /// The least time between frames that the display or the pacing allows.
    pub pace: Duration,
    /// The swap may.
    pub may_wait_for_display: bool,
    /// The last frame's, if it was one of play.
    pub timing: Option<Timing>,
    pub recent: Recent,
    pub totals: Totals,
    started: Option<Instant>,
    /// Whether the last frame was one of play, and so counts.
    counting: bool,
    /// The last frame's phases. One that is not a zone is the streamer's.
    phases: Vec<(Option<Zone>, Duration)>,
    /// The last frame's.
    cost: FrameCost,
    /// The main thread's processor clock when the frame began.
    cpu_started: Duration,
    /// The processor time that the last frame had.
    cpu_time: Duration,
    is_software: bool,
    are_workers_busy: bool,
    footprint_due: Duration,
}

impl Recorder {
    /// Starts a frame, which ends the last one.
    pub fn begin(&mut self, streamer: Option<&mut Streamer<Renderer>>) {
        let now = Instant::now();
        self.elapsed = now - self.started.replace(now).unwrap_or(now);
        self.timing = None;
        if let Some(streamer) = streamer.filter(|_| self.counting) {
            self.count_frame();
            let timing = *self.timing.insert(self.last_timing());
            streamer.set_spare_time(timing.spare(streamer.settings().graphics.target_fps));
            let waited = self.elapsed.saturating_sub(self.phases.iter().map(|(_, took)| *took).sum());
            let named = self.phases.iter().map(|(zone, took)| (self.phase_name(*zone), *took));
            streamer.record_frame(now - *EPOCH, self.elapsed, named.chain([("waiting to be scheduled", waited)]));
        }
        self.phases.clear();
        self.cost = FrameCost::default();
        self.cpu_started = thread_time();
    }

    /// As the streamer's advice knows them.
    fn phase_name(&self, zone: Option<Zone>) -> &'static str {
        match zone {
            Some(Zone::Draw) if self.is_software => "software drawing",
            Some(zone) => zone.name(),
            None => "streaming",
        }
    }

    fn last_timing(&self) -> Timing {
        let main =
            self.cost.main.saturating_sub(if self.is_software { self.time_in(Zone::Draw) } else { Duration::ZERO });
        Timing {
            interval: self.elapsed,
            pace: self.pace,
            main,
            main_cpu: self.cpu_time,
            present: self.time_in(Zone::Present),
            gpu: self.cost.gpu,
            are_workers_busy: self.are_workers_busy,
        }
    }

    /// A software renderer draws inside the calls, and in the swap as far as that is no wait for the display.
    fn gpu_time(&self) -> Option<Duration> {
        if !self.is_software {
            return self.cost.draws.gpu_time;
        }
        let present = if self.may_wait_for_display { Duration::ZERO } else { self.time_in(Zone::Present) };
        (self.cost.draws.calls > 0).then(|| self.time_in(Zone::Draw) + present)
    }

    pub fn note(&mut self, change: Change) {
        log::debug!("{}", change.message);
        profile::message(&change.message);
        self.recent.quality_note = Some(change.message.clone());
        let changes = &mut self.totals.quality_changes;
        changes.push_back(QualityChange { at_s: EPOCH.elapsed().as_secs_f64(), change });
        changes.drain(..changes.len().saturating_sub(MOST_QUALITY_CHANGES));
    }

    fn count_frame(&mut self) {
        self.totals.busy.add(self.cost.main + self.time_in(Zone::Present));
        let Self { totals, recent, cost, .. } = self;
        totals.frames.add(self.elapsed);
        totals.main.add(cost.main);
        cost.gpu.into_iter().for_each(|gpu| totals.gpu.add(gpu));
        totals.draw_calls.add(cost.draws.calls);
        totals.triangles.add(cost.draws.triangles);
        recent.frames_ms.push_back(self.elapsed.as_secs_f32() * 1e3);
        recent.frames_ms.drain(..recent.frames_ms.len().saturating_sub(RECENT_FRAMES));
        // The GPU's times do not come in every frame.
        recent.cost = FrameCost { gpu: cost.gpu.or(recent.cost.gpu), ..*cost };
        cost.plot();
    }

    /// Adds work that the main thread did after the frame's end.
    pub fn charge(&mut self, took: Duration) {
        self.cost.main += took;
    }

    /// The time until the next frame is a pause, not a frame.
    pub fn skip(&mut self) {
        self.started = None;
        self.counting = false;
    }

    /// The time until the next frame passes in the world, but is no frame that anyone saw.
    pub fn discount(&mut self) {
        self.counting = false;
    }

    pub fn phase<T>(&mut self, zone: Zone, work: impl FnOnce() -> T) -> T {
        let _zone = profile::zone(zone);
        self.timed(Some(zone), work)
    }

    /// The phase in which the frame is drawn.
    pub fn draw(&mut self, work: impl FnOnce() -> Result<Draws>) -> Result<()> {
        self.cost.draws = self.phase(Zone::Draw, work)?;
        Ok(())
    }

    /// The streamer marks zones of its own.
    pub fn streaming<T>(&mut self, work: impl FnOnce() -> T) -> T {
        self.timed(None, work)
    }

    fn timed<T>(&mut self, zone: Option<Zone>, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let outcome = work();
        self.phases.push((zone, started.elapsed()));
        outcome
    }

    fn time_in(&self, zone: Zone) -> Duration {
        self.phases.iter().filter(|(phase, _)| *phase == Some(zone)).map(|(_, took)| *took).sum()
    }

    /// Ends the frame's work. Pacing comes after.
    pub fn end(&mut self, played: Option<Played>, renderer: &Renderer) {
        let Some(started) = self.started else { return };
        profile::frame(started);
        self.counting = played.is_some();
        let Some(played) = played else { return };
        let had_ground = self.totals.first_ground.is_some();
        self.add_to_totals(&played, renderer);
        self.cost.quality = played.quality(renderer);
        self.totals.quality = Some(self.cost.quality);
        if self.totals.full_view.is_some() {
            let share = late_share(played.streamer, &played.camera, played.size);
            self.cost.late_share = Some(share);
            self.totals.late_share.add(share);
        }
        self.is_software = renderer.is_software();
        self.cost.gpu = self.gpu_time();
        let queued: usize = Stage::ALL
            .iter()
            .filter(|stage| **stage != Stage::Upload)
            .map(|stage| played.streamer.stage_stats(*stage).queued)
            .sum();
        self.are_workers_busy = queued > 0;
        self.cpu_time = thread_time().saturating_sub(self.cpu_started);
        self.cost.main = started.elapsed().saturating_sub(self.time_in(Zone::Present));
        if had_ground {
            self.totals.engine.add(self.cost.main.saturating_sub(self.time_in(Zone::Draw)));
        }
    }

    fn add_to_totals(&mut self, &Played { streamer, update, feet, strokes_shown, .. }: &Played, renderer: &Renderer) {
        let now = EPOCH.elapsed();
        let totals = &mut self.totals;
        totals.first_ground.get_or_insert(now);
        totals.full_view = totals.full_view.or(update.complete.then_some(now));
        strokes_shown.iter().for_each(|made| totals.strokes.add(made.elapsed()));
        totals.hole_frames += u64::from(update.hole);
        totals.max_frame_bytes = totals.max_frame_bytes.max(update.uploaded_bytes);
        totals.total_bytes += update.uploaded_bytes;
        let stats = streamer.stats();
        totals.resident_peak = totals.resident_peak.max(stats.resident);
        totals.view_distance_m = Some(streamer.view().distance_m);
        totals.start.get_or_insert(feet);
        totals.end = Some(feet);

        if now >= self.footprint_due {
            self.footprint_due = now + FOOTPRINT_EVERY;
            if totals.footprints.len() == MOST_FOOTPRINTS {
                totals.footprints = totals.footprints.drain(..).step_by(2).collect();
            }
            totals.footprints.push(Footprint {
                at_s: now.as_secs(),
                terrain_bytes: stats.memory_bytes,
                gl_objects: renderer.chunk_objects(),
                peak_rss_bytes: peak_rss_bytes(),
            });
        }
    }

    /// Takes over the totals of a streamer that is about to close.
    pub fn absorb(&mut self, streamer: &mut Streamer<Renderer>) {
        let totals = &mut self.totals;
        for (work, stage) in totals.stages.iter_mut().zip(Stage::ALL) {
            let stats = streamer.stage_stats(*stage);
            work.count += stats.done;
            work.time += stats.time;
        }
        totals.stalls.extend(streamer.take_stalls());
        totals.cancelled += streamer.stats().cancelled;
        totals.cache_hits += streamer.world().cache_hits();
        self.counting = false;
    }
}
