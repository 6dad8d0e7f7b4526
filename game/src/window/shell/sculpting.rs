//! The keys, the buttons and the wheel of the sculpt mode.

use super::Shell;
use crate::sculpt::{Button, Sculptor};
use thalweg_engine::Brush;
use thalweg_engine::settings::Key;
use winit::event::{MouseButton, MouseScrollDelta};

/// How far a touchpad scrolls for one notch of a wheel.
const NOTCH_PX: f64 = 40.0;

impl Shell {
    fn sculptor(&mut self) -> Option<&mut Sculptor> {
        let is_steering = self.is_steering();
        self.session.as_mut().map(|session| &mut session.sculptor).filter(|sculptor| is_steering && sculptor.is_on)
    }

    pub(super) fn click(&mut self, button: MouseButton, is_pressed: bool) {
        // The click that gives the window the focus is no stroke.
        let has_cursor = self.display.holds_cursor();
        let Some(sculptor) = self.sculptor() else { return };
        let button = match button {
            MouseButton::Left => Button::Main,
            MouseButton::Right => Button::Other,
            _ => return,
        };
        match is_pressed {
            true if has_cursor => sculptor.press(button),
            true => {}
            false => sculptor.release(button),
        }
    }

    pub(super) fn scroll(&mut self, delta: MouseScrollDelta) {
        let notches = match delta {
            MouseScrollDelta::LineDelta(_, lines) => lines.into(),
            MouseScrollDelta::PixelDelta(pixels) => pixels.y / NOTCH_PX,
        };
        self.sculptor().into_iter().for_each(|sculptor| sculptor.resize(notches));
    }

    /// Returns whether the key was one of these.
    pub(super) fn sculpt_key(&mut self, key: Key) -> bool {
        let keys = &self.live_settings.settings.keys;
        let Some(session) = &mut self.session else { return false };
        let sculptor = &mut session.sculptor;
        let edits = &mut session.state.edits;
        let is_shifted = self.keyboard.is_held(Key::Shift) && self.keyboard.is_held(Key::Control);
        let numbered = || Brush::ALL.get(key.name().parse::<usize>().ok()?.checked_sub(1)?);
        let mut refusal = None;
        match key {
            key if key == keys.sculpt => sculptor.toggle(),
            _ if !sculptor.is_on => return false,
            key if key == keys.redo || (key == keys.undo && is_shifted) => {
                refusal = (!sculptor.redo(edits)).then_some("Nothing to redo")
            }
            key if key == keys.undo => refusal = (!sculptor.undo(edits)).then_some("Nothing to undo"),
            key if key == keys.weaker => sculptor.strengthen(-1),
            key if key == keys.stronger => sculptor.strengthen(1),
            _ => return numbered().map(|brush| sculptor.pick(*brush)).is_some(),
        }
        refusal.into_iter().for_each(|refusal| self.interface.tell(refusal.into()));
        true
    }
}
