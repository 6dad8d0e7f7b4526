//! Times every frame, and accumulates the statistics of a run across all the worlds that it opens.

use crate::performance::frame_cost::{DrawStats, FrameCost, Quality};
use crate::performance::governor::Change;
use crate::performance::lod_lag::late_share;
use crate::performance::percentiles::{CountHistogram, TimeHistogram};
use crate::performance::phases::Phases;
use crate::performance::timing::{FRAME, Timing};
use crate::platform::clock::EPOCH;
use crate::platform::cpu::thread_time;
use crate::platform::memory::peak_rss_bytes;
use serde::Serialize;
use std::collections::VecDeque;
use std::time::{Duration, Instant};
use thalweg_engine::profile::{self, Stall, Zone};
use thalweg_engine::render::{Camera, Renderer};
use thalweg_engine::{Stage, Streamer, Update};

/// The number of recent frames that the overlay's graph and its 1% and 0.1% lows are taken from.
const RECENT_FRAMES: usize = 2000;
/// LOD lag is sampled once in this many frames, because measuring it costs as much as selecting the chunks.
const LATE_SHARE_FRAMES: u64 = 5;
const FOOTPRINT_INTERVAL: Duration = Duration::from_secs(10);
/// This many memory footprints cover an hour. When the list is full, every second footprint is dropped.
const MAX_FOOTPRINTS: usize = 360;
/// Only this many of the governor's most recent changes are kept.
const MAX_QUALITY_CHANGES: usize = 1000;

/// What the recorder reads from a session at the end of a frame. A session provides it only once ground has loaded
/// under the player.
pub struct FrameSnapshot<'a> {
    pub streamer: &'a Streamer<Renderer>,
    pub update: &'a Update,
    pub feet: [f64; 3],
    pub camera: Camera,
    pub size: [u32; 2],
    /// The creation time of each stroke that first became visible in this frame.
    pub strokes_shown: &'a [Instant],
}

impl FrameSnapshot<'_> {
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

/// The measurements of recent frames, which the performance overlay shows.
#[derive(Default)]
pub struct Recent {
    pub frames_ms: VecDeque<f32>,
    pub cost: FrameCost,
    /// The message of the governor's most recent change.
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

/// A sample of the memory in use.
#[derive(Serialize)]
pub struct Footprint {
    at_s: u64,
    terrain_bytes: usize,
    gl_objects: usize,
    peak_rss_bytes: Option<u64>,
}

#[derive(Default, Clone, Copy)]
pub struct StageTotals {
    pub count: u64,
    pub time: Duration,
}

/// The statistics of a whole run, from which the report is made.
#[derive(Default)]
pub struct Totals {
    /// The time from the start of each frame to the start of the next.
    pub frames: TimeHistogram,
    /// The main thread's time in each frame, excluding the buffer swap and the wait for the next frame.
    pub main: TimeHistogram,
    /// The same as `main`, but also excluding drawing.
    pub engine: TimeHistogram,
    /// The same as `main`, but including the buffer swap.
    pub busy: TimeHistogram,
    pub gpu: TimeHistogram,
    /// The latency from making each stroke to the end of the first frame that shows it.
    pub strokes: TimeHistogram,
    pub draw_calls: CountHistogram,
    pub triangles: CountHistogram,
    pub late_share: Mean,
    pub quality: Option<Quality>,
    pub quality_changes: VecDeque<QualityChange>,
    pub first_ground: Option<Duration>,
    /// The longest frame before the first ground, which is the longest that the window ignored its events.
    pub longest_loading_frame: Duration,
    pub full_view: Option<Duration>,
    pub hole_frames: u64,
    pub max_frame_bytes: usize,
    pub total_bytes: usize,
    pub resident_peak: usize,
    pub cancelled: u64,
    pub cache_hits: u64,
    /// The work done by each pipeline stage, in the order of `Stage::ALL`.
    pub stages: [StageTotals; Stage::ALL.len()],
    pub stalls: Vec<Stall>,
    pub start: Option<[f64; 3]>,
    pub end: Option<[f64; 3]>,
    pub view_distance_m: Option<f64>,
    pub footprints: Vec<Footprint>,
}

#[derive(Default)]
pub struct Recorder {
    /// The time from the start of the previous frame to the start of this one.
    pub elapsed: Duration,
    /// The minimum time between frames that the display or the frame limiter allows.
    pub min_interval: Duration,
    /// Whether the buffer swap may block until the display's next refresh.
    pub may_wait_for_display: bool,
    /// The timing of the previous frame, if the governor is to heed it. It heeds the frames that count towards the
    /// statistics, except those that refine a picture at rest, whose cost no lower quality would remove.
    pub timing: Option<Timing>,
    pub recent: Recent,
    pub totals: Totals,
    started: Option<Instant>,
    /// Whether the last frame had a world in play, and so counts towards the statistics.
    counting: bool,
    phases: Phases,
    /// The cost of the last frame.
    cost: FrameCost,
    /// The main thread's CPU time when the last frame began, if it was read.
    cpu_started: Option<Duration>,
    is_software: bool,
    are_workers_busy: bool,
    footprint_due: Duration,
    /// The number of frames since the view was first full, and the latest sample of LOD lag.
    full_view_frames: u64,
    late_share: f64,
}

impl Recorder {
    /// Starts a frame. That completes the previous frame's interval, so the previous frame is recorded here. The frame
    /// goes on in the zone `events`.
    pub fn begin(&mut self, streamer: Option<&mut Streamer<Renderer>>) {
        let now = Instant::now();
        self.enter(Zone::Measure);
        self.elapsed = now - self.started.replace(now).unwrap_or(now);
        self.timing = None;
        // Reading the CPU time is a system call, at which a busy system takes the core away for milliseconds. Only the
        // cause of slow frames depends on it, so it is read only while they are slow.
        let cpu_now = (self.main_time() > FRAME / 2).then(thread_time);
        let cpu_time = cpu_now.zip(std::mem::replace(&mut self.cpu_started, cpu_now)).map(|(now, then)| now - then);
        if let Some(streamer) = streamer.filter(|_| self.counting) {
            self.count_frame();
            let timing = self.last_timing(cpu_time);
            self.timing = (!self.cost.draws.is_refining).then_some(timing);
            streamer.set_spare_time(timing.spare(streamer.settings().graphics.target_fps));
            let waited = self.elapsed.saturating_sub(self.phases.totals().map(|(_, took)| took).sum());
            let named = self.phases.totals().map(|(zone, took)| (self.phase_name(zone), took));
            streamer.record_frame(now - *EPOCH, self.elapsed, named.chain([("waiting to be scheduled", waited)]));
        }
        self.phases.clear();
        self.cost = FrameCost::default();
        self.enter(Zone::Events);
    }

    /// Returns the name by which the streamer's stall advice recognises a phase.
    fn phase_name(&self, zone: Zone) -> &'static str {
        if zone == Zone::Draw && self.is_software { "software drawing" } else { zone.name() }
    }

    /// The main thread's time in the last frame, without a software renderer's drawing.
    fn main_time(&self) -> Duration {
        self.cost.main.saturating_sub(if self.is_software { self.time_in(Zone::Draw) } else { Duration::ZERO })
    }

    fn last_timing(&self, cpu_time: Option<Duration>) -> Timing {
        Timing {
            interval: self.elapsed,
            min_interval: self.min_interval,
            main: self.main_time(),
            main_cpu: cpu_time.unwrap_or(self.main_time()),
            present: self.time_in(Zone::Present),
            gpu: self.cost.gpu,
            are_workers_busy: self.are_workers_busy,
        }
    }

    /// Returns the frame's GPU time. A software renderer does its work inside the draw calls and the swap, so the time
    /// of those is used, except for a swap that may have waited for the display.
    fn gpu_time(&self) -> Option<Duration> {
        if !self.is_software {
            return self.cost.draws.gpu_time;
        }
        let present = if self.may_wait_for_display { Duration::ZERO } else { self.time_in(Zone::Present) };
        (self.cost.draws.calls > 0).then(|| self.time_in(Zone::Draw) + present)
    }

    pub fn record_quality_change(&mut self, change: Change) {
        log::debug!("{}", change.message);
        profile::message(&change.message);
        self.recent.quality_note = Some(change.message.clone());
        let changes = &mut self.totals.quality_changes;
        changes.push_back(QualityChange { at_s: EPOCH.elapsed().as_secs_f64(), change });
        changes.drain(..changes.len().saturating_sub(MAX_QUALITY_CHANGES));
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
        // A GPU time does not arrive in every frame, so keep the previous one.
        recent.cost = FrameCost { gpu: cost.gpu.or(recent.cost.gpu), ..*cost };
        cost.plot();
    }

    /// Ends work that was done between two frames, adds it to the earlier frame's main-thread time, and goes back to
    /// waiting.
    pub fn end_work_between_frames(&mut self) {
        self.cost.main += self.phases.enter(Some(Zone::Wait));
    }

    /// Marks the time until the next frame as a pause: it is not recorded as a frame, and does not pass in the world.
    pub fn mark_pause(&mut self) {
        self.started = None;
        self.counting = false;
    }

    /// Excludes the current frame from the statistics, as nobody saw it. Its time still passes in the world.
    pub fn exclude_frame(&mut self) {
        self.counting = false;
    }

    /// Ends the current phase of the frame, and begins the next.
    pub fn enter(&mut self, zone: Zone) {
        self.phases.enter(Some(zone));
    }

    /// Ends the current phase, for a recorder whose frames lie within another's.
    pub fn leave(&mut self) {
        self.phases.enter(None);
    }

    pub fn add_draws(&mut self, draws: DrawStats) {
        self.cost.draws += draws;
    }

    fn time_in(&self, zone: Zone) -> Duration {
        self.phases.total(zone)
    }

    /// Ends the frame's work, and enters the zone `wait`.
    pub fn end(&mut self, snapshot: Option<FrameSnapshot>, renderer: &Renderer) {
        let Some(started) = self.started else { return self.enter(Zone::Wait) };
        self.enter(Zone::Measure);
        let had_ground = self.totals.first_ground.is_some();
        self.counting = snapshot.is_some();
        snapshot.inspect(|snapshot| self.measure(snapshot, renderer));
        self.enter(Zone::Wait);
        profile::frame(started);
        self.cost.main = started.elapsed().saturating_sub(self.time_in(Zone::Present));
        if !had_ground {
            self.totals.longest_loading_frame = self.totals.longest_loading_frame.max(started.elapsed());
        } else if self.counting {
            self.totals.engine.add(self.cost.main.saturating_sub(self.time_in(Zone::Draw)));
        }
    }

    fn measure(&mut self, snapshot: &FrameSnapshot, renderer: &Renderer) {
        self.add_to_totals(snapshot, renderer);
        self.cost.quality = snapshot.quality(renderer);
        self.totals.quality = Some(self.cost.quality);
        if self.totals.full_view.is_some() {
            if self.full_view_frames.is_multiple_of(LATE_SHARE_FRAMES) {
                self.late_share = late_share(snapshot.streamer, &snapshot.camera, snapshot.size);
            }
            self.full_view_frames += 1;
            self.cost.late_share = Some(self.late_share);
            self.totals.late_share.add(self.late_share);
        }
        self.is_software = renderer.is_software();
        self.cost.gpu = self.gpu_time();
        let queued: usize = Stage::ALL
            .iter()
            .filter(|stage| **stage != Stage::Upload)
            .map(|stage| snapshot.streamer.stage_stats(*stage).queued)
            .sum();
        self.are_workers_busy = queued > 0;
    }

    fn add_to_totals(
        &mut self,
        &FrameSnapshot { streamer, update, feet, strokes_shown, .. }: &FrameSnapshot,
        renderer: &Renderer,
    ) {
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
            self.footprint_due = now + FOOTPRINT_INTERVAL;
            if totals.footprints.len() == MAX_FOOTPRINTS {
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

    /// Adds the totals of a streamer that is about to close to those of the run.
    pub fn add_streamer_totals(&mut self, streamer: &mut Streamer<Renderer>) {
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
