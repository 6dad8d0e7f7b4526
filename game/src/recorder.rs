//! Times every frame, and keeps the totals of a run over all of its worlds.

use crate::clock::EPOCH;
use crate::cost::{Cost, Draws, Quality};
use crate::frame_times::{Counts, Times};
use crate::lateness::late_share;
use crate::platform::memory::peak_rss_bytes;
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

/// A frame of a world that has had ground to stand on.
pub struct Played<'a> {
    pub streamer: &'a Streamer<Renderer>,
    pub update: &'a Update,
    pub feet: [f64; 3],
    pub camera: Camera,
    pub size: [u32; 2],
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
    pub cost: Cost,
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
    pub draw_calls: Counts,
    pub triangles: Counts,
    pub late_share: Mean,
    pub quality: Option<Quality>,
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
    pub recent: Recent,
    pub totals: Totals,
    started: Option<Instant>,
    /// Whether the last frame was one of play, and so counts.
    counting: bool,
    /// The last frame's phases. One that is not a zone is the streamer's.
    phases: Vec<(Option<Zone>, Duration)>,
    /// The last frame's.
    cost: Cost,
    footprint_due: Duration,
}

impl Recorder {
    /// Starts a frame, which ends the last one.
    pub fn begin(&mut self, streamer: Option<&mut Streamer<Renderer>>) {
        let now = Instant::now();
        self.elapsed = now - self.started.replace(now).unwrap_or(now);
        if let Some(streamer) = streamer.filter(|_| self.counting) {
            self.count_frame();
            let waited = self.elapsed.saturating_sub(self.phases.iter().map(|(_, took)| *took).sum());
            let named = self.phases.iter().map(|(zone, took)| (zone.map_or("streaming", Zone::name), *took));
            streamer.record_frame(now - *EPOCH, self.elapsed, named.chain([("waiting to be scheduled", waited)]));
        }
        self.phases.clear();
        self.cost = Cost::default();
    }

    fn count_frame(&mut self) {
        let Self { totals, recent, cost, .. } = self;
        totals.frames.add(self.elapsed);
        totals.main.add(cost.main);
        totals.draw_calls.add(cost.draws.calls);
        totals.triangles.add(cost.draws.triangles);
        recent.frames_ms.push_back(self.elapsed.as_secs_f32() * 1e3);
        recent.frames_ms.drain(..recent.frames_ms.len().saturating_sub(RECENT_FRAMES));
        recent.cost = *cost;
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
        self.cost.main = started.elapsed().saturating_sub(self.time_in(Zone::Present));
        if had_ground {
            self.totals.engine.add(self.cost.main.saturating_sub(self.time_in(Zone::Draw)));
        }
    }

    fn add_to_totals(&mut self, &Played { streamer, update, feet, .. }: &Played, renderer: &Renderer) {
        let now = EPOCH.elapsed();
        let totals = &mut self.totals;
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
