//! What one frame took, and what it showed for that.

use std::time::Duration;
use thalweg_engine::profile::{self, Plot};
use thalweg_engine::render::Drawn;

/// Draw calls and their triangles.
#[derive(Debug, Clone, Copy, Default)]
pub struct Draws {
    pub calls: usize,
    pub triangles: usize,
    /// Of a frame shortly before.
    pub gpu_time: Option<Duration>,
}

impl From<Drawn> for Draws {
    fn from(drawn: Drawn) -> Self {
        Self { calls: drawn.calls, triangles: drawn.triangles, gpu_time: drawn.gpu_time }
    }
}

impl std::ops::AddAssign for Draws {
    fn add_assign(&mut self, more: Self) {
        self.calls += more.calls;
        self.triangles += more.triangles;
        self.gpu_time = self.gpu_time.or(more.gpu_time);
    }
}

/// How finely a frame was drawn.
#[derive(Debug, Clone, Copy, Default)]
pub struct Quality {
    pub render_scale: f32,
    pub detail: f32,
    /// The pixels of the window or picture.
    pub shown_size: [u32; 2],
    /// The pixels that were drawn, and then scaled to those.
    pub drawn_size: [u32; 2],
}

#[derive(Debug, Clone, Copy, Default)]
pub struct FrameCost {
    /// All that the main thread did but present the frame and wait for the next.
    pub main: Duration,
    pub draws: Draws,
    /// `None` until the view has been full.
    pub late_share: Option<f64>,
    pub quality: Quality,
    /// `None` if the driver has not said.
    pub gpu: Option<Duration>,
}

impl FrameCost {
    pub fn main_ms(&self) -> f64 {
        self.main.as_secs_f64() * 1e3
    }

    pub fn plot(&self) {
        profile::plot(Plot::MainMs, self.main_ms());
        profile::plot(Plot::DrawCalls, self.draws.calls as f64);
        profile::plot(Plot::Triangles, self.draws.triangles as f64);
        profile::plot(Plot::RenderScale, self.quality.render_scale.into());
        profile::plot(Plot::Detail, self.quality.detail.into());
        if let Some(gpu) = self.gpu {
            profile::plot(Plot::GpuMs, gpu.as_secs_f64() * 1e3);
        }
        if let Some(share) = self.late_share {
            profile::plot(Plot::LateShare, share);
        }
    }
}
