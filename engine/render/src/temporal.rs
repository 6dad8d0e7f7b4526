//! Plans how frames are accumulated over time: the jitter of each frame, and how it maps onto the previous one.

use crate::camera::Camera;
use crate::programs::Effects;
use crate::scene::VisibleScene;
use crate::targets::{Parity, Sizes};
use crate::weather::Weather;
use glam::{DVec2, DVec3, Mat4, Vec2, Vec3};

/// The steps of the low-discrepancy sequences for the jitter (R2; Roberts, 2018) and for the dither (the golden ratio).
const JITTER_STEP: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
const DITHER_STEP: f64 = 0.618_033_988_749_895;
/// The same for the point of the lens: the fractions of √2 and of the golden ratio.
const LENS_STEP: DVec2 = DVec2::new(std::f64::consts::SQRT_2 - 1.0, DITHER_STEP);
/// The history stands for `BASE_FRAMES`, and `FRAMES_PER_STEP` more for each step of `graphics.antialiasing`.
const BASE_FRAMES: f32 = 4.0;
const FRAMES_PER_STEP: f32 = 3.0;
const CLOUD_HISTORY_FRAMES: f32 = 8.0;
/// A still image has this many samples in each output pixel for each step of `graphics.antialiasing`.
const STILL_SAMPLES_PER_STEP: f32 = 5.0;
/// The factor on that for a lens with depth of field.
const LENS_SAMPLES: f32 = 2.0;
const MAX_STILL_FRAMES: u32 = 64;
/// The number of frames that ray-marched clouds need to be free of noise.
const CLOUD_STILL_FRAMES: u32 = 8;
/// Accumulated textures are sharpened by this many mipmap levels, because the jitter supersamples them.
const SUPERSAMPLING_BIAS: f32 = -0.5;
/// Refinement never replaces less of a pixel than this, so that it follows the changing light.
const MIN_REFINEMENT_RATE: f32 = 0.1;
/// Refinement starts again if the hour or an amount of the weather changes by more than this in one frame.
const MAX_LIGHT_STEP: f32 = 0.01;
/// A camera that eases to a stop counts as at rest once it moves and turns by less than this in one frame.
const MAX_REST_STEP_M: f64 = 3e-4;
const MAX_REST_TURN_RAD: f32 = 2e-5;
/// A camera that has moved farther than this in one frame has jumped, and the history is dropped.
const JUMP_M: f64 = 500.0;
/// A longer step of time is a pause, and gives no motion.
const MAX_TIME_STEP_S: f64 = 0.25;

/// The pass that turns the scene into the output.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Resolve {
    /// The scene is shown as it is.
    #[default]
    None,
    Temporal,
    /// The scene refines the output. The value is the rate at which a sample replaces what is there.
    Refinement(f32),
}

/// How one frame joins those before it. `screen.glsl` and `frame.glsl` describe the fields that are uniforms.
#[derive(Debug, Clone, Copy, Default)]
pub struct Accumulation {
    pub resolve: Resolve,
    /// Which of each pair of images this frame writes.
    pub parity: Parity,
    pub jitter_px: Vec2,
    /// The point of the lens through which this frame is seen.
    pub lens_offset_m: Vec2,
    pub dither_phase: f32,
    pub mip_bias: f32,
    pub to_previous_view: Mat4,
    pub character_step_m: Vec3,
    pub time_step_s: f32,
    pub history_frames: f32,
    pub cloud_history_frames: f32,
    pub is_frozen: bool,
}

impl Accumulation {
    /// Whether the passes that accumulate frames need to know which pixels move by themselves.
    pub fn heeds_steadiness(&self) -> bool {
        match self.resolve {
            Resolve::None => false,
            Resolve::Temporal => true,
            Resolve::Refinement(_) => !self.is_frozen,
        }
    }

    /// How far the scene is shifted. The clouds are shifted in any case.
    pub fn scene_jitter_px(&self) -> Vec2 {
        if self.resolve == Resolve::None { Vec2::ZERO } else { self.jitter_px }
    }
}

/// What the previous frame showed.
#[derive(Clone, Copy, PartialEq)]
struct Shown {
    camera: Camera,
    /// The inverse of the camera's axes, without jitter.
    to_view: Mat4,
    sizes: Sizes,
    feet: Option<DVec3>,
    time_s: f64,
    hour: f32,
    weather: Weather,
    exposure_ev: f32,
    aperture_m: f32,
    focus_m: f32,
    /// The sum of the chunks' serial numbers, which changes when a chunk is replaced.
    chunks: u64,
}

impl Shown {
    /// Whether a picture that is being refined can go on from `earlier`. Refinement follows only slow changes.
    fn continues(&self, earlier: &Self) -> bool {
        let light = |Self { hour, weather, exposure_ev, .. }: &Self| {
            [
                *hour,
                *exposure_ev,
                weather.cloud,
                weather.rain,
                weather.snow,
                weather.mist,
                weather.wetness,
                weather.snow_cover,
            ]
        };
        let is_gradual =
            light(self).iter().zip(light(earlier)).all(|(now, before)| (now - before).abs() < MAX_LIGHT_STEP);
        let is_near = |now: DVec3, before: DVec3| now.distance(before) < MAX_REST_STEP_M;
        let is_at_rest = is_near(self.camera.eye(), earlier.camera.eye())
            && is_near(self.feet.unwrap_or_default(), earlier.feet.unwrap_or_default())
            && self.to_view.abs_diff_eq(earlier.to_view, MAX_REST_TURN_RAD);
        is_gradual && is_at_rest && (self.sizes, self.chunks) == (earlier.sizes, earlier.chunks)
    }
}

#[derive(Default)]
pub struct History {
    previous: Option<Shown>,
    parity: Parity,
    index: u32,
    /// The numbers of frames in a row that have had the same view and nearly the same light, and that have had the same
    /// everything.
    frames_at_rest: u32,
    frames_unchanged: u32,
}

/// The number of frames after which an unchanging picture has converged.
pub fn frames_to_converge(sizes: &Sizes, antialiasing: u32, aperture_m: f32) -> u32 {
    let for_clouds = if sizes.look.has(Effects::DEEP_CLOUDS) { CLOUD_STILL_FRAMES } else { 1 };
    if !sizes.look.has(Effects::TEMPORAL) && !sizes.is_refined() {
        return for_clouds;
    }
    let for_lens = if aperture_m > 0.0 { LENS_SAMPLES } else { 1.0 };
    let frames = for_lens * STILL_SAMPLES_PER_STEP * antialiasing as f32 * magnification(sizes).powi(2);
    (frames.ceil() as u32).clamp(for_clouds, MAX_STILL_FRAMES)
}

/// The number of output pixels along one of the scene's.
pub fn magnification(sizes: &Sizes) -> f32 {
    sizes.output[1] as f32 / sizes.scene[1] as f32
}

impl History {
    /// Drops the history, so that the next frame starts afresh.
    pub fn reset(&mut self) {
        *self = Self::default();
    }

    pub fn is_converging(&self, antialiasing: u32) -> bool {
        self.previous.is_some_and(|shown| {
            self.frames_unchanged + 1 < frames_to_converge(&shown.sizes, antialiasing, shown.aperture_m)
        })
    }

    /// Plans the next frame. `axes` are the camera's, without jitter. With `is_still`, the caller promises that nothing
    /// has changed since [`History::reset`].
    pub fn advance(&mut self, scene: &VisibleScene, sizes: &Sizes, axes: Mat4, is_still: bool) -> Accumulation {
        let frame = scene.frame;
        let now = Shown {
            camera: frame.camera,
            to_view: axes.inverse(),
            sizes: *sizes,
            feet: frame.character.map(|pose| pose.feet.into()),
            time_s: frame.time_s,
            hour: frame.hour,
            exposure_ev: frame.exposure_ev,
            aperture_m: frame.aperture_m,
            focus_m: frame.focus_m,
            weather: frame.weather.clamped(),
            chunks: scene.chunks.iter().map(|chunk| chunk.storage.serial).sum(),
        };
        let previous = self.previous.replace(now).filter(|previous| {
            previous.sizes.output == sizes.output && previous.camera.eye().distance(now.camera.eye()) < JUMP_M
        });
        let had = |effect: Effects| previous.is_some_and(|previous| previous.sizes.look.has(effect));
        let is_at_rest = previous.is_some_and(|previous| now.continues(&previous));
        self.frames_at_rest = if is_at_rest { self.frames_at_rest.saturating_add(1) } else { 0 };
        self.frames_unchanged = if previous == Some(now) { self.frames_unchanged.saturating_add(1) } else { 0 };
        self.index = self.index.wrapping_add(1);
        self.parity = self.parity.other();

        let magnification = magnification(sizes);
        let resolve = match self.frames_at_rest + u32::from(is_still) {
            _ if sizes.look.has(Effects::TEMPORAL) => Resolve::Temporal,
            frames @ 1.. if sizes.is_refined() => Resolve::Refinement(refinement_rate(frames - 1, magnification)),
            _ => Resolve::None,
        };
        let is_temporal = resolve == Resolve::Temporal;
        let antialiasing = scene.settings.graphics.antialiasing as f32;
        // Depth of field is the mean of the views through all of the lens, so no frame may be checked against another.
        let is_exposing = frame.aperture_m > 0.0 && self.frames_unchanged > 0;
        let lens = (LENS_STEP * f64::from(self.frames_unchanged)).fract().as_vec2();
        let lens_radius_m =
            if is_exposing && resolve != Resolve::None { 0.5 * frame.aperture_m * lens.x.sqrt() } else { 0.0 };
        let frames = |effect: Effects, in_play: f32| match () {
            () if !had(effect) => 0.0,
            () if is_still => self.frames_at_rest as f32,
            () if is_exposing => self.frames_unchanged.min(MAX_STILL_FRAMES) as f32,
            () => in_play,
        };
        let before = previous.unwrap_or(now);
        let time_step_s = now.time_s - before.time_s;
        Accumulation {
            resolve,
            parity: self.parity,
            jitter_px: ((0.5 + JITTER_STEP * f64::from(self.index.wrapping_sub(1))).fract() - 0.5).as_vec2(),
            lens_offset_m: Vec2::from_angle(std::f32::consts::TAU * lens.y) * lens_radius_m,
            dither_phase: if is_temporal { (DITHER_STEP * f64::from(self.index)).fract() as f32 } else { 0.0 },
            mip_bias: if is_temporal { SUPERSAMPLING_BIAS - magnification.log2() } else { 0.0 },
            to_previous_view: before.to_view
                * Mat4::from_translation((now.camera.eye() - before.camera.eye()).as_vec3()),
            character_step_m: now.feet.zip(before.feet).map_or(Vec3::ZERO, |(now, before)| (now - before).as_vec3()),
            time_step_s: if time_step_s.abs() < MAX_TIME_STEP_S { time_step_s as f32 } else { 0.0 },
            // An upscaled scene has fewer samples in each frame, and so needs a longer history.
            history_frames: frames(Effects::TEMPORAL, (BASE_FRAMES + FRAMES_PER_STEP * antialiasing) * magnification),
            cloud_history_frames: frames(Effects::DEEP_CLOUDS, CLOUD_HISTORY_FRAMES),
            is_frozen: is_still || is_exposing,
        }
    }
}

/// The rate that makes the refined picture about the mean of its `frames` so far. The first frame replaces everything.
fn refinement_rate(frames: u32, magnification: f32) -> f32 {
    // The mean weight of a sample in `refinement.frag.glsl`.
    let weight = 0.04 + 0.65 / (magnification * magnification);
    if frames == 0 { 100.0 } else { (0.5 + weight * frames as f32).recip().max(MIN_REFINEMENT_RATE) }
}
