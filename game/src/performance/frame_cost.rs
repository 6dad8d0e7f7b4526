//! Describes the cost of one frame and the quality at which it was drawn, and plots both in the profiler.

use std::time::Duration;
use thalweg_engine::profile::{self, Plot};
use thalweg_engine::render::Drawn;

/// The number of draw calls and triangles in a frame, or in a part of one.
#[derive(Debug, Clone, Copy, Default)]
pub struct DrawStats {
    pub calls: usize,
    pub triangles: usize,
    /// The GPU's time for a slightly earlier frame, since the driver reports it late.
    pub gpu_time: Option<Duration>,
    /// Whether more frames would still sharpen the picture.
    pub is_converging: bool,
    /// Whether the frame spent extra time on refining the picture of a camera at rest.
    pub is_refining: bool,
}

impl From<Drawn> for DrawStats {
    fn from(drawn: Drawn) -> Self {
        Self {
            calls: drawn.calls,
            triangles: drawn.triangles,
            gpu_time: drawn.gpu_time,
            is_converging: drawn.is_converging,
            is_refining: drawn.is_refining,
        }
    }
}

impl std::ops::AddAssign for DrawStats {
    fn add_assign(&mut self, more: Self) {
        self.calls += more.calls;
        self.triangles += more.triangles;
        self.gpu_time = self.gpu_time.or(more.gpu_time);
        self.is_converging |= more.is_converging;
        self.is_refining |= more.is_refining;
    }
}

/// The resolution and the terrain detail at which a frame was drawn.
#[derive(Debug, Clone, Copy, Default)]
pub struct Quality {
    pub render_scale: f32,
    pub detail: f32,
    /// The size in pixels of the window or the output image.
    pub shown_size: [u32; 2],
    /// The size in pixels at which the scene was rendered, before being scaled to `shown_size`.
    pub drawn_size: [u32; 2],
}

#[derive(Debug, Clone, Copy, Default)]
pub struct FrameCost {
    /// The main thread's time, excluding the buffer swap and the wait for the next frame.
    pub main: Duration,
    pub draws: DrawStats,
    /// The fraction of the chunks in view that are late, or `None` until the view has fully loaded once.
    pub late_share: Option<f64>,
    pub quality: Quality,
    /// The GPU's time, or `None` if the driver has not reported one.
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
        if let Some(fraction) = self.late_share {
            profile::plot(Plot::LateShare, fraction);
        }
    }
}
