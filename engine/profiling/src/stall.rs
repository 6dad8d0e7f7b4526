//! A stall, and what can cause one.

use serde::{Deserialize, Serialize};

/// What held terrain or a frame up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// Meshes were ready, and waited for the upload budget.
    UploadBudget,
    /// The workers had more urgent chunks.
    WorkersBusy,
    /// A chunk waited for its neighbours to erode.
    Neighbour,
    /// A chunk waited for the coarser levels under it.
    Parent,
    /// The memory limit held detail back.
    Memory,
    /// A frame took longer than `stalls.frame_ms`.
    SlowFrame,
}

impl Cause {
    /// Every cause.
    pub const ALL: &[Self] =
        &[Self::UploadBudget, Self::WorkersBusy, Self::Neighbour, Self::Parent, Self::Memory, Self::SlowFrame];

    /// What reports and traces call it.
    pub fn name(self) -> &'static str {
        ["upload_budget", "workers_busy", "neighbour", "parent", "memory", "slow_frame"][self as usize]
    }

    /// What may help in general. A [`Stall`]'s own advice knows the settings and the machine.
    pub fn cure(self) -> &'static str {
        match self {
            Self::UploadBudget => {
                "raise upload.bytes_per_frame or upload.ms_per_frame; `thalweg tune` finds good values"
            }
            Self::WorkersBusy => "lower view.detail",
            Self::Neighbour => "only more or faster cores help",
            Self::Parent => "usual after a jump; keep cache.limit_mib above 0 to reuse continents",
            Self::Memory => "raise memory.limit_mib, or lower view.detail or view.distance_m",
            Self::SlowFrame => {
                "for draw or present, lower graphics.render_scale or use a cheaper profile; for streaming, lower upload.ms_per_frame"
            }
        }
    }
}

/// What to do about a stall: a [`Stall`]'s `advice` and `set`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Advice {
    pub text: String,
    pub set: Option<String>,
}

/// A run of late chunks or slow frames with one cause.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stall {
    /// When it began, in seconds on the streamer's clock.
    pub at_s: f64,
    /// How long it went on.
    pub duration_ms: f64,
    /// What took most of that time.
    pub cause: Cause,
    /// The worst chunk or frame of the burst.
    pub message: String,
    /// What to change, with the value that was in force and one to try, or else why no setting would help.
    #[serde(default)]
    pub advice: String,
    /// That change as `key=value`, which `--set` takes.
    #[serde(default)]
    pub set: Option<String>,
}
