//! Draws the world and the interface into the window, and recovers when the GPU runs out of memory.

use super::GameWindow;
use crate::performance::frame_cost::DrawStats;
use crate::ui::Screen;
use crate::window::menu_scenery::MenuScenery;
use egui::epaint::{ClippedPrimitive, Primitive};
use glow::HasContext;
use thalweg_engine::{Error, Result, Style};

/// Counts the draw calls and triangles of the user interface. egui's painter makes one draw call for each mesh.
fn interface_draws(shapes: &[ClippedPrimitive]) -> DrawStats {
    let mut draws = DrawStats::default();
    for shape in shapes {
        if let Primitive::Mesh(mesh) = &shape.primitive {
            draws += DrawStats { calls: 1, triangles: mesh.indices.len() / 3, ..DrawStats::default() };
        }
    }
    draws
}

impl GameWindow {
    pub(super) fn draw(&mut self, output: &mut egui::FullOutput) -> Result<DrawStats> {
        let size = self.size;
        if self.developing.is_some()
            && let Err(error) = self.develop()
        {
            self.developing = None;
            self.interface.notify(format!("The picture is not taken: {error}. Try a smaller size"));
        }
        let world = self.draw_world().or_else(|fault| self.recover(fault).map(|()| None))?;
        if world.is_none() {
            // SAFETY: the window's context is current on this thread.
            unsafe { self.display.glow.bind_framebuffer(glow::FRAMEBUFFER, None) };
            self.painter.clear(size, [0.0, 0.0, 0.0, 1.0]);
        }
        let shapes = self.interface.egui.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
        self.painter.paint_and_update_textures(size, output.pixels_per_point, &shapes, &mut output.textures_delta);
        let mut total = world.unwrap_or_default();
        total += interface_draws(&shapes);
        Ok(total)
    }

    /// Draws the world that is in play or behind the menus. While there is none to show, it does some of the renderer's
    /// loading instead, and returns `None`.
    fn draw_world(&mut self) -> Result<Option<DrawStats>> {
        let Self { session, scenery, renderer, interface, flight, size, .. } = self;
        if flight.as_ref().is_some_and(|flight| flight.plan.no_draw)
            || matches!(interface.screen, Screen::Map(_) | Screen::Arrival(_))
            || interface.developed_frames.is_some()
        {
            return Ok(None);
        }
        let is_loading = matches!(interface.screen, Screen::Loading);
        if let Some(shown) =
            session.as_mut().or(scenery.as_mut().and_then(MenuScenery::session)).filter(|_| !is_loading)
        {
            let draws = shown.draw(renderer, *size)?;
            renderer.present(*size);
            return Ok(Some(draws));
        }
        let settings = self.live_settings.governed_settings();
        match (session, scenery) {
            (Some(session), _) => session.prepare_renderer(renderer, *size)?,
            (None, Some(scenery)) => scenery.prepare_renderer(renderer, settings, *size)?,
            (None, None) => drop(renderer.prepare(settings, Style::Auto, *size)?),
        }
        Ok(None)
    }

    /// Answers a fault of the GPU by loading the world again with settings that need less memory. If that has been
    /// tried before, or if the driver has been reset, the fault ends the game, which saves as it closes.
    fn recover(&mut self, fault: Error) -> Result<()> {
        if self.renderer.check().is_err() || !self.live_settings.save_gpu_memory() {
            return Err(fault);
        }
        log::warn!("{fault}");
        self.interface.notify("The GPU ran out of memory, so the quality is lowered until you quit".into());
        self.scenery.take().into_iter().for_each(|scenery| scenery.close(&mut self.renderer));
        if let Some(session) = &mut self.session {
            session.restart_streaming(
                &mut self.renderer,
                self.live_settings.governed_settings(),
                &mut self.recorder,
            )?;
            self.interface.screen = Screen::Loading;
        }
        Ok(())
    }
}
