//! The part of a session that needs the renderer: running a whole frame, drawing it, and loading and closing.

use super::remake::{self, Remade};
use super::surroundings::Surroundings;
use super::{InputSource, Session};
use crate::arguments::Size;
use crate::explore::Explorer;
use crate::life::Life;
use crate::performance::frame_cost::DrawStats;
use crate::performance::lod_lag::is_presentable;
use crate::performance::recorder::{FrameSnapshot, Recorder};
use crate::picture::Picture;
use crate::platform::background::Background;
use crate::saving::thumbnail;
use glam::Vec3Swizzles;
use std::time::{Duration, Instant};
use thalweg_engine::profile::Zone;
use thalweg_engine::render::{Frame, Renderer};
use thalweg_engine::{ChunkState, Priority, Result, Settings, Streamer};
use thalweg_saves::Save;

/// The light of the fire and the candles in an inn.
const INN_LAMP: f32 = 0.3;
/// An odd time that keeps the count of days clear of rounding errors, whatever round hour a world began at.
const MIDNIGHT_MARGIN_H: f64 = 0.377;

/// The longest that a loading screen waits, once there is ground, for the view to become presentable. A tiny upload
/// budget could otherwise keep it up for minutes.
const MAX_WAIT_FOR_VIEW: Duration = Duration::from_secs(10);

impl Session {
    pub fn update(
        &mut self,
        renderer: &mut Renderer,
        settings: &Settings,
        size: Size,
        pilot: InputSource,
        recorder: &mut Recorder,
    ) {
        recorder.enter(Zone::Simulate);
        self.size = size;
        self.advance(settings, pilot, recorder.elapsed.as_secs_f64());
        renderer.set_figures(&self.figures);

        recorder.enter(Zone::Streaming);
        // Temporal anti-aliasing restores the window's resolution, so the meshes must be fine enough for that.
        let min_height_px = if settings.graphics.antialiasing > 1 { size[1] } else { 0 };
        let height_px = renderer.drawn_size(size, settings)[1].max(min_height_px);
        let viewer = self.stream(renderer, height_px);
        let snapshot = || Save { player: self.player.state(), ..self.state.clone() };
        if let Some(remade) = self.remake.update(&self.streamer, renderer, (viewer, self.camera, size), snapshot) {
            self.enter_remade_land(remade, renderer, recorder);
        }

        recorder.enter(Zone::Simulate);
        self.finish_frame();
    }

    /// Moves the session onto land that has been made again. The player keeps their height above the surface, and what
    /// they have found stays in the journal. Goals and rumours belonged to the old land.
    fn enter_remade_land(
        &mut self,
        Remade { streamer, recipe, notices }: Remade,
        renderer: &mut Renderer,
        recorder: &mut Recorder,
    ) {
        let change_m = remake::ground_change_m(&self.streamer, &streamer, self.player.feet.xz().into());
        self.player.feet.y += change_m;
        recorder.add_streamer_totals(&mut self.streamer);
        remake::retire(std::mem::replace(&mut self.streamer, streamer), renderer);
        let world = self.streamer.world();
        self.state.recipe = recipe;
        self.state.map = world.recipe().map().map(thalweg_saves::map_file);
        self.writer.iter_mut().for_each(|writer| writer.map = world.recipe().map().cloned());
        self.state.journal.goals.clear();
        self.state.journal.rumours.clear();
        self.surroundings = Surroundings::new(world);
        self.life = Life::new(world.seed());
        self.explorer = Explorer::default();
        notices.iter().for_each(|notice| log::info!("{notice}"));
        self.notices.extend(notices);
        if let Some(expedition) = &mut self.state.expedition {
            (expedition.chart, expedition.camps) = Default::default();
            let length = expedition.journey.length;
            self.plan_another_river(length);
        }
    }

    /// Reads back the last frame as the save's thumbnail. This waits for the GPU, so call it only when play stops.
    pub fn take_picture(&mut self, renderer: &mut Renderer) {
        let Some(writer) = self.writer.as_mut().filter(|_| self.has_drawn_world) else { return };
        let size = thumbnail::size_for(self.size);
        let pixels = renderer.read_pixels(size).ok();
        writer.picture = pixels.map(|pixels| Picture { size, pixels });
    }

    /// Does some of the renderer's loading. Call it in place of [`Session::draw`] until the session has started, which
    /// it then does only once the renderer is ready.
    pub fn prepare_renderer(&mut self, renderer: &mut Renderer, size: Size) -> Result<()> {
        self.awaits_renderer = !renderer.prepare(self.streamer.settings(), self.streamer.view().style, size)?;
        Ok(())
    }

    /// Whether a loading screen may end.
    pub fn is_ready_to_show(&self) -> bool {
        let is_view_ready = |grounded_at: Instant| {
            grounded_at.elapsed() > MAX_WAIT_FOR_VIEW || is_presentable(&self.streamer, &self.camera, self.size)
        };
        self.started && !self.awaits_renderer && !self.player.waiting && self.grounded_at.is_some_and(is_view_ready)
    }

    /// Frees all chunks and streams them in again with `settings`, after the GPU has had no memory for some.
    pub fn restart_streaming(
        &mut self,
        renderer: &mut Renderer,
        settings: &Settings,
        recorder: &mut Recorder,
    ) -> Result<()> {
        recorder.add_streamer_totals(&mut self.streamer);
        self.remake.close(renderer);
        let fresh = Streamer::new(self.streamer.world(), settings)?;
        std::mem::replace(&mut self.streamer, fresh).close(renderer);
        self.player.waiting = true;
        Ok(())
    }

    pub fn draw(&mut self, renderer: &mut Renderer, size: Size) -> Result<DrawStats> {
        self.has_drawn_world = !self.player.waiting;
        Ok(renderer.draw(&self.streamer, &self.frame(size))?.into())
    }

    pub fn frame(&self, size: Size) -> Frame {
        let mut frame = Frame::new(self.camera, size);
        frame.hour = self.hour();
        frame.weather = self.surroundings.weather;
        frame.time_s = self.time_s;
        // The age and the hour advance together, so the first term changes only at midnight.
        let days = ((self.state.age_h - f64::from(self.state.hour) + MIDNIGHT_MARGIN_H) / 24.0).ceil();
        frame.clock_h = Some(24.0 * days + f64::from(self.hour()));
        frame.dark_adaptation = self.surroundings.darkness.adaptation;
        frame.lamp = self.surroundings.darkness.lamp * f32::from(self.has(thalweg_saves::expedition::Item::Lamp));
        if self.is_in_inn(self.camera.position.into()) {
            [frame.weather.rain, frame.weather.snow, frame.weather.wetness, frame.weather.snow_cover] = [0.0; 4];
            frame.lamp = INN_LAMP;
        }
        if let Some(exposure) = self.exposure(size) {
            (frame.exposure_ev, frame.aperture_m, frame.focus_m) =
                (exposure.exposure_ev, exposure.aperture_m, exposure.focus_m);
        }
        frame.character = self.show_character.then(|| self.player.pose(&self.camera));
        frame.debugging = self.debugging;
        frame.is_timed = true;
        frame
    }

    /// Describes the last frame for the performance recorder. Returns `None` until the ground has first loaded.
    pub fn played(&self) -> Option<FrameSnapshot<'_>> {
        self.started.then(|| FrameSnapshot {
            streamer: &self.streamer,
            update: &self.streamed,
            feet: self.player.feet.into(),
            camera: self.camera,
            size: self.size,
            strokes_shown: &self.strokes_shown,
        })
    }

    /// The loading progress: the fraction of the chunks under the player and in view that is on the GPU.
    pub fn progress(&self) -> f32 {
        let needed = || self.streamer.wanted().take_while(|wanted| wanted.priority <= Priority::Normal);
        needed().filter(|wanted| wanted.state == ChunkState::Resident).count() as f32 / needed().count().max(1) as f32
    }

    /// Ends the session. Passes the streamer's statistics to `recorder`, returns its GPU storage to `renderer`, and
    /// starts the final save.
    pub fn close(mut self, renderer: &mut Renderer, recorder: &mut Recorder) -> Option<Background<()>> {
        recorder.add_streamer_totals(&mut self.streamer);
        self.take_picture(renderer);
        renderer.set_figures(&[]);
        self.remake.close(renderer);
        self.streamer.close(renderer);
        self.writer.map(|writer| writer.finish(Save { player: self.player.state(), ..self.state }))
    }
}
