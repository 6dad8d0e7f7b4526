//! A test fixture that renders small images off screen, and helpers that compare them.

use crate::{fill, settings};
use glam::{DVec3, Vec3};
use std::sync::{Mutex, MutexGuard, PoisonError};
use thalweg_engine::render::{Camera, Debugging, Drawn, Frame, Gl, Pose, Renderer, Weather};
use thalweg_engine::{Settings, Streamer, Viewer, World};

pub const SIZE: [u32; 2] = [320, 180];
/// The sky's colour under `Debugging::backdrop`.
pub const BACKDROP: [u8; 3] = [255, 0, 255];

/// Creates a headless context, and makes other tests wait for theirs until this thread ends. Mesa's software renderer
/// looks into every context of the process, and occasionally crashes on one that another thread is freeing.
pub fn context() -> Gl {
    static TURN: Mutex<()> = Mutex::new(());
    thread_local! {
        static HELD: MutexGuard<'static, ()> = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    }
    HELD.with(|_| Gl::headless(true).unwrap())
}

pub struct Studio {
    pub settings: Settings,
    pub camera: Camera,
    pub hour: f32,
    pub time_s: f64,
    pub weather: Weather,
    pub dark_adaptation: f32,
    pub lamp: f32,
    pub exposure_ev: f32,
    pub aperture_m: f32,
    pub focus_m: f32,
    pub character: Option<Pose>,
    pub debugging: Debugging,
    pub is_still: bool,
    /// The statistics of the last frame.
    pub drawn: Drawn,
    pub streamer: Streamer<Renderer>,
    pub renderer: Renderer,
}

impl Studio {
    /// Creates a studio with a context of its own, and with the camera at the spawn point.
    pub fn new(world: World, changes: &[(&str, &str)]) -> Self {
        Self::on(&context(), world, changes)
    }

    pub fn on(gl: &Gl, world: World, changes: &[(&str, &str)]) -> Self {
        let spawn = world.spawn().unwrap();
        let mut settings = settings("software", changes);
        settings.set("graphics.render_scale", "1").unwrap();
        let camera = Camera::new(DVec3::from(spawn.position) + DVec3::Y * 1.7, spawn.yaw_deg, 0.0);
        let streamer = Streamer::new(&world, &settings).unwrap();
        let renderer = Renderer::new(gl).unwrap();
        Self {
            settings,
            camera,
            hour: 12.0,
            time_s: 0.0,
            weather: Weather::default(),
            dark_adaptation: 0.0,
            lamp: 0.0,
            exposure_ev: 0.0,
            aperture_m: 0.0,
            focus_m: 100.0,
            character: None,
            debugging: Debugging::default(),
            is_still: true,
            drawn: Drawn::default(),
            streamer,
            renderer,
        }
    }

    /// Puts the camera at an x and z, `height_m` above the ground or the water there.
    pub fn stand(&mut self, [x, z]: [f64; 2], height_m: f64, [yaw_deg, pitch_deg]: [f32; 2]) {
        let below = &self.streamer.world().samples(&[[x, z]], 0.25).unwrap()[0];
        let top_m = f64::from(below.water_m.unwrap_or(below.height_m));
        self.camera = Camera::new([x, top_m + height_m, z], yaw_deg, pitch_deg);
    }

    pub fn viewer(&self) -> Viewer {
        let mut viewer = Viewer::at(self.camera.position);
        viewer.screen_height_px = SIZE[1];
        viewer
    }

    /// Applies the settings, streams in every chunk that the camera needs, and then draws.
    pub fn shoot(&mut self) -> Vec<[u8; 3]> {
        let viewer = self.viewer();
        self.streamer.set_settings(&self.settings);
        fill(&mut self.streamer, &mut self.renderer, &viewer, |_, _| {});
        self.draw()
    }

    pub fn draw(&mut self) -> Vec<[u8; 3]> {
        let mut frame = Frame::new(self.camera, SIZE);
        frame.hour = self.hour;
        frame.time_s = self.time_s;
        frame.weather = self.weather;
        frame.dark_adaptation = self.dark_adaptation;
        frame.lamp = self.lamp;
        (frame.exposure_ev, frame.aperture_m, frame.focus_m) = (self.exposure_ev, self.aperture_m, self.focus_m);
        frame.character = self.character;
        frame.debugging = self.debugging;
        let draw = if self.is_still { Renderer::draw_still } else { Renderer::draw };
        self.drawn = draw(&mut self.renderer, &self.streamer, &frame).unwrap();
        let pixels = self.renderer.read_pixels(SIZE).unwrap();
        self.renderer.check().unwrap();
        pixels.as_chunks().0.to_vec()
    }
}

pub fn mean(pixels: &[[u8; 3]]) -> Vec3 {
    pixels.iter().map(|pixel| Vec3::from(pixel.map(f32::from))).sum::<Vec3>() / pixels.len() as f32
}

/// The root mean square of the differences between two images, in levels.
pub fn rms_difference(a: &[[u8; 3]], b: &[[u8; 3]]) -> f32 {
    let squares = a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| f32::from(a.abs_diff(*b)).powi(2));
    (squares.sum::<f32>() / a.as_flattened().len() as f32).sqrt()
}

/// Counts the pixels in which two images differ by more than 1 in any channel.
pub fn differing(a: &[[u8; 3]], b: &[[u8; 3]]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > 1)).count()
}
