//! What is asked of the renderer, and what it answers.

use crate::camera::Camera;
use crate::weather::Weather;
use thalweg_assets::figures::Pose;

/// What one picture depends on, besides the streamer's chunks, world and settings.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Frame {
    /// Where it is taken from.
    pub camera: Camera,
    /// The width and height of the window or screenshot, in pixels.
    pub size: [u32; 2],
    /// The time of day. The sun rises at 5 and sets at 19.
    pub hour: f32,
    /// Seconds since any fixed moment, which move clouds, waves and leaves.
    pub time_s: f64,
    /// Cloud, rain, snow and mist.
    pub weather: Weather,
    /// The player's figure.
    pub character: Option<Pose>,
    /// Ways to see how the picture is made.
    pub debugging: Debugging,
    /// Measure [`Drawn::gpu_time`]. On macOS no `GL_TIME_ELAPSED` query of your own may then be running.
    pub is_timed: bool,
}

impl Frame {
    /// On a fair morning, with no character.
    pub fn new(camera: Camera, size: [u32; 2]) -> Self {
        Self {
            camera,
            size,
            hour: 9.5,
            time_s: 0.0,
            weather: Weather::default(),
            character: None,
            debugging: Debugging::default(),
            is_timed: false,
        }
    }
}

/// Ways to see how a picture is made. All are off by default.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Debugging {
    /// Only the edges of triangles.
    pub wireframe: bool,
    /// A colour for each level.
    pub level_colours: bool,
    /// Magenta in place of the sky, so that any crack shows.
    pub backdrop: bool,
    /// Leaves open the cracks that skirts close.
    pub no_skirts: bool,
    /// Draws what hills hide, too.
    pub no_occlusion_culling: bool,
}

/// What a picture took, over all passes.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Drawn {
    /// All that were sent to the GPU, seen or not.
    pub triangles: usize,
    /// The draw calls for them. A multi-draw is one, and copying the picture is none.
    pub calls: usize,
    /// What the GPU took over a timed picture a few frames ago, if its answer has just come.
    pub gpu_time: Option<std::time::Duration>,
}

impl Drawn {
    pub(crate) fn count(&mut self, indices: usize) {
        self.triangles += indices / 3;
        self.calls += 1;
    }
}
