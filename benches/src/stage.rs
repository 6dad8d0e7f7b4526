//! Draws frames through the library, for the benchmarks that judge pictures.

use anyhow::{Context, Result};
use glam::{DVec2, DVec3};
use std::time::{Duration, Instant};
use thalweg_cli::PixelFormat;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::render::{Camera, Frame, Gl, Renderer};
use thalweg_engine::{Recipe, Settings, Streamer, Viewer, World};

pub const SIZE: [u32; 2] = [640, 360];
/// The forest is sought on a grid with this spacing, and this many points to each side of the spawn point.
const SEARCH_STEP_M: f64 = 150.0;
const SEARCH_STEPS: i32 = 3;
const STAND_M: f64 = 40.0;

/// Rows of RGB bytes.
pub struct Picture(Vec<u8>);

impl Picture {
    /// The largest difference between the two pictures in each pixel's channels.
    fn differences(&self, other: &Self) -> impl Iterator<Item = u8> {
        let pixels = self.0.as_chunks::<3>().0.iter().zip(other.0.as_chunks::<3>().0);
        pixels.map(|(a, b)| (0..3).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap_or(0))
    }

    /// The percentage of the pixels that differ by more than `levels`.
    pub fn percent_off(&self, other: &Self, levels: u8) -> f64 {
        300.0 * self.differences(other).filter(|difference| *difference > levels).count() as f64 / self.0.len() as f64
    }

    /// The root mean square of the differences, in levels.
    pub fn rms_off(&self, other: &Self) -> f64 {
        (3.0 * self.differences(other).map(|levels| f64::from(levels).powi(2)).sum::<f64>() / self.0.len() as f64)
            .sqrt()
    }

    /// Writes the picture into the folder that `THALWEG_PICTURES` names, if it is set.
    pub fn keep(&self, name: &str) -> Result<()> {
        let Some(folder) = std::env::var_os("THALWEG_PICTURES") else { return Ok(()) };
        let file = AtomicFile::for_output(&std::path::Path::new(&folder).join(format!("{name}.png")))?;
        Ok(thalweg_cli::write_png(file, SIZE.map(|side| side as usize), PixelFormat::Rgb, &self.0)?)
    }
}

pub struct Stage {
    pub renderer: Renderer,
    streamer: Streamer<Renderer>,
    /// A point on the ground, in the thickest forest near the spawn point.
    pub forest: DVec3,
}

impl Stage {
    pub fn in_forest(gl: &Gl, seed: u32) -> Result<Self> {
        let world = World::open(&Recipe::load("earth")?, seed);
        let [x, _, z] = world.spawn()?.position;
        let steps = || (-SEARCH_STEPS..=SEARCH_STEPS).map(|step| f64::from(step) * SEARCH_STEP_M);
        let mut stands = Vec::new();
        for at in steps().flat_map(|east| steps().map(move |south| DVec2::new(x + east, z + south))) {
            let props = world.props((at - STAND_M).into(), (at + STAND_M).into())?;
            stands.push((props.iter().filter(|prop| prop.model.is_tree()).count(), at));
        }
        let (_, at) = stands.into_iter().max_by_key(|(trees, _)| *trees).context("there are no stands")?;
        let height_m = world.samples(&[at.into()], 0.25)?[0].height_m;
        let streamer = Streamer::new(&world, &Settings::default())?;
        Ok(Self { renderer: Renderer::new(gl)?, streamer, forest: DVec3::new(at.x, height_m.into(), at.y) })
    }

    /// Applies a profile at a render scale, and loads the whole view around the forest.
    pub fn load(&mut self, profile: &str, render_scale: f32) -> Result<()> {
        let mut settings = Settings::load(profile)?;
        settings.set("graphics.render_scale", &render_scale.to_string())?;
        settings.set("upload.bytes_per_frame", "64 MiB")?;
        settings.set("upload.ms_per_frame", "50")?;
        self.streamer.set_settings(&settings);
        let mut viewer = Viewer::at(self.forest.into());
        viewer.screen_height_px = SIZE[1];
        let clock = Instant::now();
        loop {
            let update = self.streamer.update(&viewer, &mut self.renderer, || clock.elapsed());
            update.failure.map_or(Ok(()), Err)?;
            if update.complete && self.renderer.prepare(&settings, self.streamer.view().style, SIZE)? {
                return Ok(());
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// The point on the ground that lies this far east and south of the forest's.
    pub fn ground(&self, east_m: f64, south_m: f64) -> DVec3 {
        let at = self.forest + DVec3::new(east_m, 0.0, south_m);
        let samples = self.streamer.world().samples(&[[at.x, at.z]], 0.25);
        at.with_y(samples.map_or(at.y, |samples| samples[0].height_m.into()))
    }

    pub fn frame(position: DVec3, yaw_deg: f32, pitch_deg: f32) -> Frame {
        Frame::new(Camera::new(position, yaw_deg, pitch_deg), SIZE)
    }

    pub fn play(&mut self, frame: &Frame) -> Result<Picture> {
        self.renderer.draw(&self.streamer, frame)?;
        Ok(Picture(self.renderer.read_pixels(SIZE)?))
    }

    pub fn still(&mut self, frame: &Frame) -> Result<Picture> {
        self.renderer.draw_still(&self.streamer, frame)?;
        Ok(Picture(self.renderer.read_pixels(SIZE)?))
    }

    pub fn close(mut self) {
        self.streamer.close(&mut self.renderer);
    }
}
