//! The renderer's input for one frame, and the statistics that it returns.

use crate::camera::Camera;
use crate::weather::Weather;
use thalweg_assets::figures::Pose;

/// Everything that one frame depends on, besides the streamer's chunks, world and settings.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Frame {
    /// The camera from which the frame is drawn.
    pub camera: Camera,
    /// The width and height of the window or screenshot, in pixels.
    pub size: [u32; 2],
    /// The time of day, in hours. The sun rises at 5 and sets at 19.
    pub hour: f32,
    /// The seconds since any fixed moment. This time animates clouds, waves and leaves.
    pub time_s: f64,
    /// The hours that the world's clock has counted. If it is set, clouds move and change with it.
    pub clock_h: Option<f64>,
    /// How far the eyes have got used to the dark of a cave, from 0 to 1.
    pub dark_adaptation: f32,
    /// The brightness of a lamp at the camera, from 0 to 1.
    pub lamp: f32,
    /// Brightens the picture by this many stops, or darkens it if negative.
    pub exposure_ev: f32,
    /// The diameter of the lens's opening. If it is above 0, what is nearer or farther than `focus_m` blurs, as the
    /// same frame is drawn again and again. That needs a `graphics.antialiasing` above 1.
    pub aperture_m: f32,
    /// The distance to the plane that is sharp.
    pub focus_m: f32,
    /// Cloud, rain, snow and mist.
    pub weather: Weather,
    /// The pose of the player's character, if it is to be drawn.
    pub character: Option<Pose>,
    /// The debug views to draw with.
    pub debugging: Debugging,
    /// Whether to measure [`Drawn::gpu_time`]. On macOS, no `GL_TIME_ELAPSED` query of your own may be running during a
    /// timed frame.
    pub is_timed: bool,
}

impl Frame {
    /// Creates a frame that shows a fair morning, with no character.
    pub fn new(camera: Camera, size: [u32; 2]) -> Self {
        Self {
            camera,
            size,
            hour: 9.5,
            time_s: 0.0,
            clock_h: None,
            dark_adaptation: 0.0,
            lamp: 0.0,
            exposure_ev: 0.0,
            aperture_m: 0.0,
            focus_m: 100.0,
            weather: Weather::default(),
            character: None,
            debugging: Debugging::default(),
            is_timed: false,
        }
    }
}

/// Debug views, which show how a frame is made. All are off by default.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Debugging {
    /// Draws only the edges of triangles.
    pub wireframe: bool,
    /// Gives the ground of each LOD level its own colour.
    pub level_colours: bool,
    /// Draws magenta in place of the sky, so that any crack in the ground shows.
    pub backdrop: bool,
    /// Leaves out the skirts around chunks, so that the cracks which they close are open.
    pub no_skirts: bool,
    /// Turns occlusion culling off, so that what hills hide is drawn too.
    pub no_occlusion_culling: bool,
}

/// What drawing one frame cost, summed over all passes.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Drawn {
    /// The number of triangles that were sent to the GPU, whether they were visible or not.
    pub triangles: usize,
    /// The number of draw calls. A multi-draw counts as one, and a copy of the image does not count.
    pub calls: usize,
    /// The time that the GPU took for a timed frame a few frames ago, if that measurement has just become available.
    pub gpu_time: Option<std::time::Duration>,
    /// Whether drawing the same frame again would still sharpen the picture. A program that draws only on demand should
    /// go on drawing until this is false.
    pub is_converging: bool,
    /// Whether the frame spent extra time on refining the picture of a camera at rest. That time says nothing about the
    /// frame rate in motion.
    pub is_refining: bool,
}

impl Drawn {
    pub(crate) fn count(&mut self, indices: usize) {
        self.triangles += indices / 3;
        self.calls += 1;
    }
}
