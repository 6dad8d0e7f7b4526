//! Works out the advice for a stall. The advice names a setting only if changing it can help, and gives its current
//! value and a value to try.

use crate::upload_budget::Limit;
use std::fmt::Display;
use std::time::Duration;
use thalweg_config::Settings;
use thalweg_config::settings::Shadows;
use thalweg_profiling::stall::{Advice, Cause};
use thalweg_profiling::stall_watch::Blocker;

/// The phases of a frame that [`Streamer::record_frame`](crate::Streamer::record_frame) knows by name.
const GPU_PHASES: [&str; 2] = ["present", "software drawing"];
const DRAW_PHASE: &str = "draw";
const STREAMING_PHASE: &str = "streaming";

/// The sections whose settings are advised at the picture's expense.
const QUALITY_SECTIONS: [&str; 2] = ["view.", "graphics."];
/// Below this render scale, a blurred picture is a greater loss than any effect.
const BLURRED_SCALE: f32 = 0.5;
/// A setting that is within this factor of its minimum is not worth lowering further.
const NEAR_MINIMUM: f32 = 1.1;

// The steps by which settings are advised to change, each large enough to be noticed, and the limits of their ranges.
const CAP_STEP: usize = 4;
const MIN_USEFUL_UPLOAD_KIB: usize = 1024;
const MAX_UPLOAD_KIB: usize = 1 << 20;
const MAX_USEFUL_UPLOAD_MS: f32 = 8.0;
const DETAIL_STEP: f32 = 0.7;
const SCALE_STEPS: [f32; 2] = [0.5, 0.9];
const MIN_UPLOAD_MS: f32 = 0.1;
const MEMORY_STEP: f64 = 1.5;
const MAX_MEMORY_MIB: usize = 65_536;
const CACHE_MIB: usize = 256;
/// Advice on a slow frame aims for a frame time of this fraction of `stalls.frame_ms`.
const TARGET_FRAME_FRACTION: f32 = 0.7;

/// The streamer's settings and measurements at one moment, from which advice is derived.
pub struct Advisor<'a> {
    pub settings: &'a Settings,
    pub cores: usize,
    pub workers: usize,
    pub upload_limit: Limit,
    /// The time that the last frame spent on uploads.
    pub upload_time: Duration,

    /// The estimated memory that the configured LOD would take.
    pub wanted_bytes: usize,
}

fn change(key: &str, current: impl Display, next: impl Display, why: &str) -> Advice {
    let set = format!("{key}={}", next.to_string().replace(' ', ""));
    Advice {
        text: format!("{key} is {current}; try {next}: {why}"),
        set: Some(set),
        lowers_quality: QUALITY_SECTIONS.iter().any(|section| key.starts_with(section)),
    }
}

fn min_value(key: &str) -> f32 {
    Settings::range(key).map_or(0.0, |[min, _]| min as f32)
}

fn round_to_hundredths(value: f32) -> f32 {
    (value * 100.0).round() / 100.0
}

fn format_size(kib: usize) -> String {
    if kib.is_multiple_of(1024) { format!("{} MiB", kib / 1024) } else { format!("{kib} KiB") }
}

impl Advisor<'_> {
    pub fn for_terrain(&self, Blocker { cause, is_region }: Blocker) -> Advice {
        match cause {
            Cause::UploadBudget => self.for_uploads(),
            Cause::Memory => self.for_memory(),
            Cause::Parent if is_region => self.for_regions(),
            _ => self.for_workers(cause),
        }
    }

    fn for_uploads(&self) -> Advice {
        let upload = &self.settings.upload;
        let bytes = upload.bytes_per_frame.bytes();
        let more_kib = (bytes.div_ceil(1024) * CAP_STEP).clamp(MIN_USEFUL_UPLOAD_KIB, MAX_UPLOAD_KIB);
        let more_ms = round_to_hundredths(upload.ms_per_frame * CAP_STEP as f32).min(MAX_USEFUL_UPLOAD_MS);
        match self.upload_limit {
            Limit::SpareTime => {
                change("upload.adaptive", true, false, "frames had no time to spare, and will be longer")
            }
            Limit::Bytes if more_kib * 1024 > bytes => {
                let current = if bytes.is_multiple_of(1024) { format_size(bytes / 1024) } else { bytes.to_string() };
                change("upload.bytes_per_frame", current, format_size(more_kib), "frames were filled to that cap")
            }
            Limit::Time if more_ms > upload.ms_per_frame => {
                change("upload.ms_per_frame", upload.ms_per_frame, more_ms, "uploads ran out of time")
            }
            _ => self.less_detail("uploads take as much of a frame as they usefully can"),
        }
    }

    fn for_memory(&self) -> Advice {
        let limit_mib = self.settings.memory.limit_mib.bytes() >> 20;
        let needed_mib = (self.wanted_bytes >> 20).max((limit_mib as f64 * MEMORY_STEP) as usize);
        let more_mib = needed_mib.next_multiple_of(32).min(MAX_MEMORY_MIB);
        change("memory.limit_mib", limit_mib, more_mib, "the detail that is asked for does not fit")
    }

    /// Advises on a wait for a region. Most of a solve runs on one worker, so more workers would hardly help.
    fn for_regions(&self) -> Advice {
        let limit_mib = self.settings.cache.limit_mib.bytes() >> 20;
        if limit_mib < CACHE_MIB {
            return change(
                "cache.limit_mib",
                limit_mib,
                CACHE_MIB,
                "land that has been seen is then read, not generated",
            );
        }
        Advice::no_change("a continent was being solved, as it is on a first visit")
    }

    fn for_workers(&self, cause: Cause) -> Advice {
        // With more than two cores, one core is left to the main thread.
        let usable = if self.cores <= 2 { self.cores } else { self.cores - 1 };
        if self.workers < usable {
            let current = if self.settings.jobs.workers == 0 {
                format!("0, which gives {}", self.workers)
            } else {
                self.workers.to_string()
            };
            return change("jobs.workers", current, usable, "there are cores to spare");
        }
        // Less detail shortens the queue, but not the chain of prerequisites of a single chunk.
        if cause != Cause::WorkersBusy {
            return Advice::no_change(
                "every core is busy, and a chunk needs the ground around and under it made first",
            );
        }
        self.less_detail("every core is busy")
    }

    fn less_detail(&self, why: &str) -> Advice {
        let detail = self.settings.view.detail;
        if detail < NEAR_MINIMUM * min_value("view.detail") {
            return Advice::no_change(&format!("{why}, and the detail in use is about the least there is"));
        }
        let less = round_to_hundredths(detail * DETAIL_STEP).max(min_value("view.detail"));
        change("view.detail", self.in_use(detail), less, why)
    }

    /// Describes the value of a setting that the game's governor lowers, and that may so differ from the user's.
    fn in_use(&self, value: impl Display) -> String {
        let is_governed = self.settings.graphics.target_fps > 0.0;
        format!("{value}{}", if is_governed { " (after any lowering for graphics.target_fps)" } else { "" })
    }

    pub fn for_frame(&self, took: Duration, (phase, phase_took): (&str, Duration)) -> Advice {
        let upload_ms = self.settings.upload.ms_per_frame;
        let is_uploading = phase == STREAMING_PHASE && 2 * self.upload_time > phase_took;
        // An upload slice that overruns the time cap by far would overrun a lower cap too.
        let fills_cap = self.upload_time.as_secs_f32() * 1e3 < 2.0 * upload_ms && upload_ms > MIN_UPLOAD_MS;
        match phase {
            _ if GPU_PHASES.contains(&phase) => self.cheaper_picture(took),
            _ if is_uploading && fills_cap => {
                let less_ms = round_to_hundredths(upload_ms / CAP_STEP as f32).max(MIN_UPLOAD_MS);
                change("upload.ms_per_frame", upload_ms, less_ms, "uploads took most of the frame")
            }
            _ if is_uploading => Advice::no_change("the driver took long over one upload"),
            DRAW_PHASE | STREAMING_PHASE => self.less_detail("the main thread has too many chunks to see to"),
            _ => Advice::no_change(&format!("the time went to {phase}")),
        }
    }

    /// Advises the dearest effects off, then a lower render scale, then the remaining effects off, and last less
    /// detail.
    fn cheaper_picture(&self, took: Duration) -> Advice {
        let graphics = &self.settings.graphics;
        let scale = graphics.render_scale;
        let why = "the picture takes too long to draw";
        let is_blurred = scale <= BLURRED_SCALE;
        let antialiasing = graphics.antialiasing.to_string();
        let effects = [
            (graphics.clouds && graphics.deep_clouds, "graphics.deep_clouds", "true", "false"),
            (graphics.reflections, "graphics.reflections", "true", "false"),
            (graphics.shadows == Shadows::All, "graphics.shadows", "all", "mountains"),
            (is_blurred && graphics.shadows != Shadows::Off, "graphics.shadows", &self.in_use("mountains"), "off"),
            (is_blurred && graphics.antialiasing > 1, "graphics.antialiasing", &antialiasing, "1"),
            (is_blurred && graphics.materials, "graphics.materials", "true", "false"),
        ];
        if let Some((_, key, current, next)) = effects.into_iter().find(|(is_on, ..)| *is_on) {
            return change(key, current, next, why);
        }
        let min_scale = min_value("graphics.render_scale");
        if scale < NEAR_MINIMUM * min_scale {
            return self.less_detail(why);
        }
        let target_ms = TARGET_FRAME_FRACTION * self.settings.stalls.frame_ms;
        let step = (target_ms / (took.as_secs_f32() * 1e3)).sqrt().clamp(SCALE_STEPS[0], SCALE_STEPS[1]);
        let less = round_to_hundredths(scale * step).max(if is_blurred { min_scale } else { BLURRED_SCALE });
        change("graphics.render_scale", self.in_use(scale), less, why)
    }
}
