//! Times every frame, and writes the report.

use crate::EPOCH;
use crate::arguments::Recording;
use crate::platform::memory::peak_rss_bytes;
use crate::session::Session;
use anyhow::Result;
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::Write;
use std::time::{Duration, Instant};
use thalweg_engine::Settings;
use thalweg_engine::files::AtomicFile;
use thalweg_engine::profile::frames::Times;
use thalweg_engine::profile::stalls::Stall;
use thalweg_engine::profile::{self, ZONES, Zone, trace::Trace};
use thalweg_engine::render::Renderer;
use thalweg_engine::stream::pipeline::Effort;
use thalweg_engine::stream::stage::{STAGES, Stage};
use thalweg_engine::terrain::simd;

/// Frames that the overlay's graph and lows look back over.
const RECENT_FRAMES: usize = 2000;
const FOOTPRINT_EVERY: Duration = Duration::from_secs(10);
/// An hour of footprints; after that every other one is dropped.
const MOST_FOOTPRINTS: usize = 360;

fn millis(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// The files that a run writes. They are opened first, so that a bad path fails before the flight.
#[derive(Default)]
pub struct Outputs {
    report: Option<AtomicFile>,
    trace: Option<Trace>,
}

impl Outputs {
    pub fn open(recording: &Recording) -> Result<Self> {
        let report = recording.report.as_deref().map(AtomicFile::create).transpose()?;
        if recording.tracy {
            profile::tracy::start()?;
        }
        Ok(Self { report, trace: recording.trace.as_deref().map(|path| Trace::start(path, *EPOCH)).transpose()? })
    }

    pub fn finish(self, report: &Value) -> Result<()> {
        let written = self.report.map(|file| file.fill(|out| writeln!(out, "{report:#}"))).transpose();
        self.trace.map(Trace::finish).transpose()?;
        Ok(written.map(drop)?)
    }
}

#[derive(Default)]
pub struct Recorder {
    /// From the last frame's start to this one's.
    pub elapsed: Duration,
    pub recent_ms: VecDeque<f32>,
    pub frame_ms: Times,
    pub engine_ms: Times,
    pub first_ground: Option<Duration>,
    pub full_view: Option<Duration>,
    started: Option<Instant>,
    /// Whether the last frame was one of play, and so counts.
    counting: bool,
    /// The last frame's phases. One that is not a zone is the streamer's.
    phases: Vec<(Option<Zone>, Duration)>,
    hole_frames: u64,
    max_frame_bytes: usize,
    total_bytes: usize,
    resident_peak: usize,
    cancelled: u64,
    cache_hits: u64,
    efforts: [Effort; STAGES],
    stalls: Vec<Stall>,
    player: Option<[[f64; 3]; 2]>,
    view_distance_m: Option<f64>,
    footprints: Vec<Value>,
    footprint_due: Duration,
}

impl Recorder {
    /// Starts a frame, which ends the last one.
    pub fn begin(&mut self, session: Option<&mut Session>, settings: &Settings) {
        let now = Instant::now();
        self.elapsed = now - self.started.replace(now).unwrap_or(now);
        if let Some(session) = session.filter(|_| self.counting) {
            self.frame_ms.add(millis(self.elapsed));
            self.recent_ms.push_back(millis(self.elapsed) as f32);
            self.recent_ms.drain(..self.recent_ms.len().saturating_sub(RECENT_FRAMES));
            if millis(self.elapsed) > settings.stalls.frame_ms.into() {
                let name = |zone: Option<Zone>| zone.map_or("streaming", |zone| ZONES[zone as usize].0);
                let waited = self.elapsed.saturating_sub(self.phases.iter().map(|(_, took)| *took).sum());
                let phases = self
                    .phases
                    .iter()
                    .map(|(zone, took)| (name(*zone), *took))
                    .chain([("waiting to be scheduled", waited)]);
                session.streamer.stalls.slow_frame(
                    now - *EPOCH,
                    self.elapsed,
                    phases.max_by_key(|(_, took)| *took).unwrap_or_default(),
                );
            }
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
        let _zone = profile::zone(zone, None);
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
    pub fn end(&mut self, session: Option<&Session>, renderer: &Renderer) {
        let Some(started) = self.started else { return };
        profile::frame(started);
        self.counting = session.is_some_and(|session| session.started);
        let Some(session) = session.filter(|session| session.started) else { return };
        let now = EPOCH.elapsed();
        let streamed = &session.streamed;
        let scene = &session.streamer.scene;
        let drawing = self
            .phases
            .iter()
            .filter(|(zone, _)| matches!(zone, Some(Zone::Draw | Zone::Present)))
            .map(|(_, took)| *took);
        if self.first_ground.is_some() {
            self.engine_ms.add(millis(started.elapsed().saturating_sub(drawing.sum())));
        }
        self.first_ground.get_or_insert(now);
        self.full_view = self.full_view.or(streamed.complete.then_some(now));
        self.hole_frames += u64::from(streamed.hole);
        self.max_frame_bytes = self.max_frame_bytes.max(streamed.uploaded_bytes);
        self.total_bytes += streamed.uploaded_bytes;
        self.resident_peak = self.resident_peak.max(scene.resident.len());
        self.view_distance_m = Some(scene.detail.distance_m);
        self.player.get_or_insert([session.player.feet.into(); 2])[1] = session.player.feet.into();
        if now >= self.footprint_due {
            if self.footprints.len() == MOST_FOOTPRINTS {
                self.footprints = self.footprints.drain(..).step_by(2).collect();
            }
            self.footprint_due = now + FOOTPRINT_EVERY;
            let terrain_bytes = scene.bytes + session.streamer.status.bytes;
            let footprint = json!({"at_s": now.as_secs(), "terrain_bytes": terrain_bytes, "gl_objects": renderer.pool.objects, "peak_rss_bytes": peak_rss_bytes()});
            self.footprints.push(footprint);
        }
    }

    /// Takes over the totals of a session that is ending.
    pub fn absorb(&mut self, session: &mut Session) {
        let streamer = &mut session.streamer;
        self.efforts.iter_mut().zip(streamer.status.efforts).for_each(|(total, effort)| total.add(effort));
        self.efforts[Stage::Upload as usize].add(streamer.uploads);
        self.stalls.extend(streamer.stalls.finish());
        self.cancelled += streamer.scene.withdrawn;
        self.cache_hits += session.world.cache_hits();
        self.counting = false;
    }

    /// `docs/profiling.md` describes every field.
    pub fn report(&self, renderer: &Renderer, settings: &Settings) -> Value {
        let stage = |stages: &[Stage]| {
            let efforts = || stages.iter().map(|stage| self.efforts[*stage as usize]);
            json!({"count": efforts().map(|effort| effort.count).sum::<u64>(), "total_ms": millis(efforts().map(|effort| effort.total).sum())})
        };
        // By way of the shortest decimal, so that 0.1 does not become 0.10000000149.
        let budget_ms = settings.upload.ms_per_frame.to_string().parse::<f64>().ok();
        json!({
            "frames": self.frame_ms.count(),
            "renderer": renderer.name,
            "simd": simd::name(simd::level(settings.jobs.simd)),
            "workers": settings.worker_count(),
            "view_distance_m": self.view_distance_m.unwrap_or(settings.view.distance_m.into()),
            "peak_rss_bytes": peak_rss_bytes(),
            "first_ground_ms": self.first_ground.map(millis),
            "full_view_ms": self.full_view.map(millis),
            "frame_ms": self.frame_ms.percentiles(),
            "engine_ms": self.engine_ms.percentiles(),
            "fps": self.frame_ms.rates(),
            "hole_frames": self.hole_frames,
            "upload": {
                "budget_bytes": settings.upload.bytes_per_frame.bytes(),
                "budget_ms": budget_ms,
                "max_frame_bytes": self.max_frame_bytes,
                "total_bytes": self.total_bytes,
            },
            "chunks": {
                "generated": self.efforts[Stage::Erosion as usize].count,
                "cancelled": self.cancelled,
                "cache_hits": self.cache_hits,
                "resident_peak": self.resident_peak,
            },
            "stages": {
                "continent": stage(&[Stage::Continent]),
                "noise": stage(&[Stage::Noise]),
                "erosion": stage(&[Stage::Erosion]),
                "edge_stitch": stage(&[Stage::NorthEdge, Stage::EastEdge]),
                "corner_stitch": stage(&[Stage::Corner]),
                "mesh": stage(&[Stage::Mesh]),
                "upload": stage(&[Stage::Upload]),
            },
            "stalls": self.stalls,
            "player": {"start": self.player.map(|ends| ends[0]), "end": self.player.map(|ends| ends[1])},
            "footprints": self.footprints,
        })
    }
}

/// A few lines for a person.
pub fn print_summary(report: &Value) -> std::io::Result<()> {
    let number = |path: &str| report.pointer(path).and_then(Value::as_f64).unwrap_or(0.0);
    let full_view =
        report["full_view_ms"].as_f64().map_or("never complete".into(), |at_ms| format!("after {at_ms:.0} ms"));
    let mut out = std::io::stdout().lock();
    writeln!(out, "{} frames on {}", report["frames"], report["renderer"].as_str().unwrap_or_default())?;
    writeln!(out, "first ground after {:.0} ms, full view {full_view}", number("/first_ground_ms"))?;
    writeln!(
        out,
        "{:.1} fps, 1% low {:.1}; engine {:.2} ms a frame, p99 {:.2} ms",
        number("/fps/mean"),
        number("/fps/low_1"),
        number("/engine_ms/p50"),
        number("/engine_ms/p99")
    )?;
    let stalls = report["stalls"].as_array().map_or(0, Vec::len);
    writeln!(
        out,
        "{} hole frames, {stalls} stalls, {:.0} MiB at most",
        report["hole_frames"],
        number("/peak_rss_bytes") / 1_048_576.0
    )
}
