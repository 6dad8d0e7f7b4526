//! How much one frame may upload: the two caps, and under `upload.adaptive` the share of them that it can spare.

use std::time::Duration;
use thalweg_config::settings::Upload;

/// Until there is ground to stand on, there are no frames worth protecting.
pub const LOADING_BUDGET: Budget = Budget { bytes: 16 << 20, time: Duration::from_millis(8), share: 1.0 };
/// Of a frame's spare time, this much goes to uploads. The rest is for the next frame being a little slower.
const USED_OF_SPARE: f32 = 0.5;
/// A frame that has nothing to spare still uploads this share, or a slow machine would never fill its view.
const LEAST_SHARE: f32 = 0.25;
/// The share falls at once, and rises by no more than this in a frame.
const RISE_PER_FRAME: f32 = 0.25;

#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub bytes: usize,
    pub time: Duration,
    /// Of both, for chunks that are not urgent.
    pub share: f32,
}

/// What ended a frame's uploading while meshes still waited.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Limit {
    Bytes,
    Time,
    Spare,
}

pub struct Allowance {
    share: f32,
    pub last_upload: Duration,
    /// For each limit, how often it has been met, counting each earlier time as a little less.
    met: [f32; 3],
}

pub fn millis(ms: f32) -> Duration {
    Duration::from_secs_f32(ms / 1000.0)
}

impl Allowance {
    pub fn new() -> Self {
        Self { share: 1.0, last_upload: Duration::ZERO, met: [0.0; 3] }
    }

    pub fn budget(&self, upload: &Upload) -> Budget {
        let share = if upload.adaptive { self.share } else { 1.0 };
        Budget { bytes: upload.bytes_per_frame.bytes(), time: millis(upload.ms_per_frame), share }
    }

    pub fn note_uploading(&mut self, took: Duration, limit: Option<Limit>) {
        const FADING: f32 = 0.95;
        self.last_upload = took;
        if let Some(limit) = limit {
            self.met = self.met.map(|count| count * FADING);
            self.met[limit as usize] += 1.0;
        }
    }

    /// `spare` is what the last frame had left after its uploads.
    pub fn note_spare(&mut self, spare: Duration, upload: &Upload) {
        let affordable = USED_OF_SPARE * (spare + self.last_upload).div_duration_f32(millis(upload.ms_per_frame));
        self.share = affordable.min(self.share + RISE_PER_FRAME).clamp(LEAST_SHARE, 1.0);
    }

    /// The one that has lately been met most.
    pub fn usual_limit(&self) -> Limit {
        let count = |limit: &Limit| self.met[*limit as usize];
        [Limit::Spare, Limit::Time, Limit::Bytes]
            .into_iter()
            .max_by(|a, b| count(a).total_cmp(&count(b)))
            .unwrap_or(Limit::Bytes)
    }
}
