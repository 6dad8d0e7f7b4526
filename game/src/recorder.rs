//! Times every frame, and keeps the totals of a run over all of its worlds.

use crate::clock::EPOCH;
use crate::frame_times::Times;
use crate::platform::memory::peak_rss_bytes;
use serde::Serialize;
use std::collections::VecDeque;
use std::time::{Duration, Instant};
use thalweg_engine::profile::{self, Stall, Zone};
use thalweg_engine::render::Renderer;
use thalweg_engine::{Stage, Streamer, Update};

/// Frames that the overlay's graph and lows look back over.
const RECENT_FRAMES: usize = 2000;
const FOOTPRINT_EVERY: Duration = Duration::from_secs(10);
/// An hour of footprints; after that every other one is dropped.
const MOST_FOOTPRINTS: usize = 360;

/// A frame of a world that has had ground to stand on.
pub struct Played<'a> {
    pub streamer: &'a Streamer<Renderer>,
    pub update: &'a Update,
    pub feet: [f64; 3],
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
    /// The frames without their drawing.
    pub engine: Times,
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
    pub recent_ms: VecDeque<f32>,
    pub totals: Totals,
    started: Option<Instant>,
    /// Whether the last frame was one of play, and so counts.
    counting: bool,
    /// The last frame's phases. One that is not a zone is the streamer's.
    phases: Vec<(Option<Zone>, Duration)>,
    footprint_due: Duration,
}

impl Recorder {
    /// Starts a frame, which ends the last one.
    pub fn begin(&mut self, streamer: Option<&mut Streamer<Renderer>>) {
        let now = Instant::now();
        self.elapsed = now - self.started.replace(now).unwrap_or(now);
        if let Some(streamer) = streamer.filter(|_| self.counting) {
            self.totals.frames.add(self.elapsed);
            self.recent_ms.push_back(self.elapsed.as_secs_f32() * 1e3);
            self.recent_ms.drain(..self.recent_ms.len().saturating_sub(RECENT_FRAMES));
            let waited = self.elapsed.saturating_sub(self.phases.iter().map(|(_, took)| *took).sum());
            let named = self.phases.iter().map(|(zone, took)| (zone.map_or("streaming", Zone::name), *took));
            streamer.record_frame(now - *EPOCH, self.elapsed, named.chain([("waiting to be scheduled", waited)]));
        }
        self.phases.clear();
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

    /// Ends the frame's work. Pacing comes after.
    pub fn end(&mut self, played: Option<Played>, renderer: &Renderer) {
        let Some(started) = self.started else { return };
        profile::frame(started);
        self.counting = played.is_some();
        let Some(Played { streamer, update, feet }) = played else { return };
        let now = EPOCH.elapsed();
        let totals = &mut self.totals;
        if totals.first_ground.is_some() {
            let drawing = self.phases.iter().filter(|(zone, _)| matches!(zone, Some(Zone::Draw | Zone::Present)));
            totals.engine.add(started.elapsed().saturating_sub(drawing.map(|(_, took)| *took).sum()));
        }
        totals.first_ground.get_or_insert(now);
        totals.full_view = totals.full_view.or(update.complete.then_some(now));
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
