//! Works out how much one frame may upload: a cap on bytes and a cap on time, and with `upload.adaptive` the fraction
//! of those caps that the frame can afford.

use std::time::Duration;
use thalweg_config::settings::Upload;

/// The budget during the initial loading. It is large, because the frame rate does not matter until there is ground to
/// stand on.
pub const LOADING_BUDGET: Budget = Budget { bytes: 16 << 20, time: Duration::from_millis(8), fraction: 1.0 };
/// The fraction of a frame's spare time that goes to uploads. The rest is a margin, in case the next frame is a little
/// slower.
const SPARE_TIME_FRACTION: f32 = 0.5;
/// A frame with no time to spare still uploads this fraction of the caps. Otherwise a slow machine would never fill its
/// view.
const MIN_FRACTION: f32 = 0.25;
/// The fraction of the caps can fall at once, but rises by no more than this in one frame.
const MAX_RISE_PER_FRAME: f32 = 0.25;

#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub bytes: usize,
    pub time: Duration,
    /// The fraction of both caps that is available to chunks below high priority.
    pub fraction: f32,
}

/// The limit that ended a frame's uploading while meshes were still waiting.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Limit {
    Bytes,
    Time,
    SpareTime,
}

/// Adapts the upload budget to the spare time of recent frames, and tracks which limit ends their uploading.
pub struct UploadThrottle {
    fraction: f32,
    pub last_upload: Duration,
    /// For each [`Limit`], how often it has been hit. The counts decay exponentially, so recent hits weigh more.
    limit_hits: [f32; 3],
}

pub fn millis(ms: f32) -> Duration {
    Duration::from_secs_f32(ms / 1000.0)
}

impl UploadThrottle {
    pub fn new() -> Self {
        Self { fraction: 1.0, last_upload: Duration::ZERO, limit_hits: [0.0; 3] }
    }

    pub fn budget(&self, upload: &Upload) -> Budget {
        let fraction = if upload.adaptive { self.fraction } else { 1.0 };
        Budget { bytes: upload.bytes_per_frame.bytes(), time: millis(upload.ms_per_frame), fraction }
    }

    pub fn record_upload(&mut self, took: Duration, limit: Option<Limit>) {
        const DECAY: f32 = 0.95;
        self.last_upload = took;
        if let Some(limit) = limit {
            self.limit_hits = self.limit_hits.map(|count| count * DECAY);
            self.limit_hits[limit as usize] += 1.0;
        }
    }

    /// Adapts the fraction of the caps. `spare` is the time that the last frame had left after its uploads.
    pub fn record_spare_time(&mut self, spare: Duration, upload: &Upload) {
        let affordable = SPARE_TIME_FRACTION * (spare + self.last_upload).div_duration_f32(millis(upload.ms_per_frame));
        self.fraction = affordable.min(self.fraction + MAX_RISE_PER_FRAME).clamp(MIN_FRACTION, 1.0);
    }

    /// Returns the limit that has been hit most often in recent frames.
    pub fn most_frequent_limit(&self) -> Limit {
        let count = |limit: &Limit| self.limit_hits[*limit as usize];
        [Limit::SpareTime, Limit::Time, Limit::Bytes]
            .into_iter()
            .max_by(|a, b| count(a).total_cmp(&count(b)))
            .unwrap_or(Limit::Bytes)
    }
}
