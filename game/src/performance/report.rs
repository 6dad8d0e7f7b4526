//! Builds the JSON report of a run and its printed summary, and writes the report and trace files.

use crate::arguments::ProfilingArgs;
use crate::performance::recorder::{Recorder, StageTotals};
use crate::platform::clock::EPOCH;
use crate::platform::memory::peak_rss_bytes;
use anyhow::Result;
use serde_json::{Map, Value, json};
use std::io::Write;
use std::time::Duration;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::profile::{self, Trace};
use thalweg_engine::render::Renderer;
use thalweg_engine::{Settings, Stage};

fn millis(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// Converts to `f64` through the shortest decimal representation, so that 0.1 does not become 0.10000000149.
fn decimal(number: f32) -> f64 {
    number.to_string().parse().unwrap_or(number.into())
}

/// The report and trace files. They are opened before the run, so that a bad path fails before the flight starts.
#[derive(Default)]
pub struct Outputs {
    report: Option<AtomicFile>,
    trace: Option<Trace>,
}

impl Outputs {
    pub fn open(profiling: &ProfilingArgs) -> Result<Self> {
        let report = profiling.report.as_deref().map(AtomicFile::for_output).transpose()?;
        if profiling.tracy {
            profile::start_tracy()?;
        }
        Ok(Self { report, trace: profiling.trace.as_deref().map(|path| Trace::start(path, *EPOCH)).transpose()? })
    }

    pub fn finish(self, report: &Value) -> Result<()> {
        let written = self.report.map(|file| file.fill(|out| writeln!(out, "{report:#}"))).transpose();
        self.trace.map(Trace::finish).transpose()?;
        Ok(written.map(drop)?)
    }
}

/// Builds the report. `docs/profiling.md` describes every field.
pub fn json(Recorder { totals, .. }: &Recorder, renderer: &Renderer, settings: &Settings) -> Value {
    let stage = |(stage, work): (&Stage, StageTotals)| {
        (stage.zone().name().into(), json!({"count": work.count, "total_ms": millis(work.time)}))
    };
    let stages: Map<String, Value> = Stage::ALL.iter().zip(totals.stages).map(stage).collect();
    let render_scale = totals.quality.map_or(settings.graphics.render_scale, |quality| quality.render_scale);
    let detail = totals.quality.map_or(settings.view.detail, |quality| quality.detail);
    let pixels = totals.quality.map(|quality| json!({"shown": quality.shown_size, "drawn": quality.drawn_size}));
    json!({
        "frames": totals.frames.count(),
        "renderer": renderer.name(),
        "simd": settings.simd_name(),
        "workers": settings.worker_count(),
        "view_distance_m": totals.view_distance_m.unwrap_or(settings.view.distance_m.into()),
        "peak_rss_bytes": peak_rss_bytes(),
        "first_ground_ms": totals.first_ground.map(millis),
        "longest_loading_frame_ms": millis(totals.longest_loading_frame),
        "full_view_ms": totals.full_view.map(millis),
        "frame_ms": totals.frames.percentiles(),
        "main_ms": totals.main.percentiles(),
        "gpu_ms": (totals.gpu.count() > 0).then(|| totals.gpu.percentiles()),
        "stroke_ms": (totals.strokes.count() > 0).then(|| totals.strokes.percentiles()),
        "engine_ms": totals.engine.percentiles(),
        "draw_calls": totals.draw_calls.percentiles(),
        "triangles": totals.triangles.percentiles(),
        "late_share": totals.late_share.get(),
        "quality": {"render_scale": decimal(render_scale), "detail": decimal(detail)},
        "quality_changes": totals.quality_changes,
        "pixels": pixels,
        "fps": totals.frames.rates(),
        "hole_frames": totals.hole_frames,
        "upload": {
            "budget_bytes": settings.upload.bytes_per_frame.bytes(),
            "budget_ms": decimal(settings.upload.ms_per_frame),
            "max_frame_bytes": totals.max_frame_bytes,
            "total_bytes": totals.total_bytes,
        },
        "chunks": {
            "generated": stages["erosion"]["count"],
            "cancelled": totals.cancelled,
            "cache_hits": totals.cache_hits,
            "resident_peak": totals.resident_peak,
        },
        "stages": stages,
        "stalls": totals.stalls,
        "player": {"start": totals.start, "end": totals.end},
        "footprints": totals.footprints,
    })
}

/// Prints a short, human-readable summary of the report.
pub fn print_summary(report: &Value) -> std::io::Result<()> {
    let number = |path: &str| report.pointer(path).and_then(Value::as_f64).unwrap_or(0.0);
    let full_view =
        report["full_view_ms"].as_f64().map_or("never complete".into(), |at_ms| format!("after {at_ms:.0} ms"));
    let mut out = std::io::stdout().lock();
    writeln!(out, "{} frames on {}", report["frames"], report["renderer"].as_str().unwrap_or_default())?;
    writeln!(out, "first ground after {:.0} ms, full view {full_view}", number("/first_ground_ms"))?;
    writeln!(
        out,
        "{:.1} fps, 1% low {:.1}; main thread {:.2} ms a frame, p99 {:.2} ms",
        number("/fps/mean"),
        number("/fps/low_1"),
        number("/main_ms/p50"),
        number("/main_ms/p99")
    )?;
    if number("/draw_calls/max") > 0.0 {
        writeln!(
            out,
            "drawn at {}x{}, in {} calls of {:.2} M triangles at p99",
            number("/pixels/drawn/0"),
            number("/pixels/drawn/1"),
            number("/draw_calls/p99"),
            number("/triangles/p99") / 1e6
        )?;
    }
    if let Some(change) = report["quality_changes"].as_array().and_then(|changes| changes.last()) {
        writeln!(out, "the governor left {}", change["message"].as_str().unwrap_or_default())?;
    }
    let stalls = report["stalls"].as_array().map_or(0, Vec::len);
    writeln!(
        out,
        "{} hole frames, {stalls} stalls, {:.0} MiB at most",
        report["hole_frames"],
        number("/peak_rss_bytes") / 1_048_576.0
    )
}
