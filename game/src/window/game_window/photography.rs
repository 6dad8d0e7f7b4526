//! Runs photo mode in the window: moves the camera, and develops a picture over as many frames as that takes.

use super::{GameWindow, not_saved};

use crate::pad::Button;
use crate::performance::frame_cost::DrawStats;
use crate::photo::developing::{Developing, full_quality};
use crate::photo::viewfinder::Setup;
use crate::picture::Picture;
use crate::platform::background::Background;
use crate::ui::Screen;
use glam::Vec3;
use thalweg_engine::Result;

/// In a longer frame the camera moves in slow motion.
const MAX_FRAME_S: f32 = 0.25;

impl GameWindow {
    pub(super) fn release_shutter(&mut self) {
        let (Screen::Photo(photo), None) = (&self.interface.screen, &self.developing) else { return };
        let setup = photo.setup;
        match full_quality(&self.live_settings.settings) {
            Ok(settings) => {
                self.developing = Some(Developing { setup, size: setup.picture_size(self.size), settings, frames: 0 })
            }
            Err(error) => self.interface.notify(not_saved(&error)),
        }
    }

    /// The keys, the stick and the triggers that move the camera: right, up and forward.
    pub(super) fn camera_push(&self) -> Vec3 {
        if !matches!(self.interface.screen, Screen::Photo(_)) || self.developing.is_some() || !self.focused {
            return Vec3::ZERO;
        }
        let keys = &self.live_settings.settings.keys;
        let axis = |positive, negative| {
            f32::from(self.keyboard.is_held(positive)) - f32::from(self.keyboard.is_held(negative))
        };
        let triggers =
            f32::from(self.pad.is_held(Button::RightTrigger)) - f32::from(self.pad.is_held(Button::LeftTrigger));
        let stick = self.pad.left_stick();
        Vec3::new(
            axis(keys.right, keys.left) + stick.x,
            axis(keys.stronger, keys.weaker) + triggers,
            axis(keys.forward, keys.back) + stick.y,
        )
    }

    /// Passes the state of photo mode to the session, and returns its setup.
    pub(super) fn update_photo(&mut self) -> Option<Setup> {
        let shown = match &self.interface.screen {
            Screen::Photo(photo) => Some(photo.setup),
            _ => None,
        };
        self.developing.take_if(|_| shown.is_none());
        let setup = self.developing.as_ref().map(|developing| developing.setup).or(shown);
        // The recorder's clock stands still behind a menu, so the camera keeps its own.
        let push = self.camera_push();
        let moved_at = std::mem::replace(&mut self.camera_moved_at, (push != Vec3::ZERO).then(std::time::Instant::now));
        let elapsed_s = moved_at.map_or(0.0, |moved_at| moved_at.elapsed().as_secs_f32().min(MAX_FRAME_S));
        self.session.as_mut()?.set_photo(setup, push, elapsed_s);
        setup
    }

    /// Draws one more frame of the picture, once its terrain has loaded, and files it when it has converged.
    pub(super) fn develop(&mut self) -> Result<DrawStats> {
        let Some((developing, session)) = self.developing.as_mut().zip(self.session.as_mut()) else {
            return Ok(DrawStats::default());
        };
        if !session.streamed.complete {
            return Ok(DrawStats::default());
        }
        let size = developing.size;
        let draws = session.draw(&mut self.renderer, size)?;
        developing.frames += 1;
        if !draws.is_converging {
            let photo = Picture { size, pixels: self.renderer.read_pixels(size)? };
            self.filing.push(session.file_photo(photo, self.launch.options.folders().screenshots));
            self.developing = None;
        }
        Ok(draws)
    }

    /// Reports the photos that have been written.
    pub(super) fn poll_photos(&mut self) {
        for filed in self.filing.iter_mut().filter_map(Background::poll) {
            match filed {
                Ok((card, path)) => {
                    self.interface.notify(format!("Saved {}", path.display()));
                    self.session.iter_mut().for_each(|session| session.add_to_album(card.clone()));
                }
                Err(error) => self.interface.notify(not_saved(&error)),
            }
        }
        self.filing.retain(Option::is_some);
    }
}
