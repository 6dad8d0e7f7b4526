//! Defines [`Stall`], the report of a period of late chunks or slow frames, and the [`Cause`]s that it can have.

use serde::{Deserialize, Serialize};

/// The reason why terrain was late, or why a frame was slow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// Meshes were ready, and waited for the upload budget.
    UploadBudget,
    /// The workers were busy with more urgent chunks.
    WorkersBusy,
    /// A chunk waited for its neighbours to be eroded.
    Neighbour,
    /// A chunk waited for the coarser LOD levels from which it is refined.
    Parent,
    /// The memory limit kept the detail below what the settings ask for.
    Memory,
    /// A frame took longer than `stalls.frame_ms`.
    SlowFrame,
}

impl Cause {
    /// Every cause.
    pub const ALL: &[Self] =
        &[Self::UploadBudget, Self::WorkersBusy, Self::Neighbour, Self::Parent, Self::Memory, Self::SlowFrame];

    /// The cause's name in reports and traces.
    pub fn name(self) -> &'static str {
        ["upload_budget", "workers_busy", "neighbour", "parent", "memory", "slow_frame"][self as usize]
    }

    /// General advice for this cause. The `advice` of a [`Stall`] is more specific, because it takes the settings and
    /// the machine into account.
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

/// What to do about a stall. The two fields become a [`Stall`]'s `advice` and `set`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Advice {
    pub text: String,
    pub set: Option<String>,
    /// Whether the change makes the picture worse for good, which a passing stall is not worth.
    pub lowers_quality: bool,
}

impl Advice {
    pub fn no_change(why: &str) -> Self {
        Self { text: format!("no setting would help: {why}"), ..Self::default() }
    }
}

/// A period of late chunks or slow frames with one cause.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stall {
    /// When the stall began, in seconds on the streamer's clock.
    pub at_s: f64,
    /// How long the stall lasted.
    pub duration_ms: f64,
    /// The cause that accounts for most of the delay.
    pub cause: Cause,
    /// A description of the most delayed chunk or the slowest frame of the stall.
    pub message: String,
    /// Which setting to change, with the value that was in force and a value to try, or else why no setting would help.
    #[serde(default)]
    pub advice: String,
    /// The advised change as `key=value`, in the form that `--set` takes.
    #[serde(default)]
    pub set: Option<String>,
    /// Whether the stall was part of filling a new view, after the start or a jump. Every cold start has such stalls.
    #[serde(default)]
    pub cold_start: bool,
}
