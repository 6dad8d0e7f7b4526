//! Handles the keys, the mouse buttons and the mouse wheel in sculpt mode.

use super::GameWindow;
use crate::sculpt::{Button, Sculptor};
use thalweg_engine::settings::Key;
use winit::event::{MouseButton, MouseScrollDelta};

/// The distance of touchpad scrolling that counts as one notch of a mouse wheel.
const NOTCH_PX: f64 = 40.0;

impl GameWindow {
    fn sculptor(&mut self) -> Option<&mut Sculptor> {
        let player_has_control = self.player_has_control();
        self.session
            .as_mut()
            .map(|session| &mut session.sculptor)
            .filter(|sculptor| player_has_control && sculptor.is_on)
    }

    pub(super) fn handle_mouse_button(&mut self, button: MouseButton, is_pressed: bool) {
        // The click that gives the window the focus must not start a stroke.
        let has_cursor = self.display.is_grab_requested();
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

    pub(super) fn handle_scroll(&mut self, delta: MouseScrollDelta) {
        let notches = match delta {
            MouseScrollDelta::LineDelta(_, lines) => lines.into(),
            MouseScrollDelta::PixelDelta(pixels) => pixels.y / NOTCH_PX,
        };
        self.sculptor().into_iter().for_each(|sculptor| sculptor.resize(notches));
    }

    /// Handles a key of sculpt mode. Returns `false` if `key` is not one.
    pub(super) fn sculpt_key(&mut self, key: Key) -> bool {
        let keys = &self.live_settings.settings.keys;
        let Some(session) = &mut self.session else { return false };
        let has_spade = session.has(thalweg_saves::expedition::Item::Spade);
        let sculptor = &mut session.sculptor;
        let edits = &mut session.state.edits;
        let has_ctrl_shift = self.keyboard.is_held(Key::Shift) && self.keyboard.is_held(Key::Control);
        let numbered_tool = sculptor.tools().find(|(number, _)| key.name().parse() == Ok(*number));
        let mut notice = None;
        match key {
            key if key == keys.sculpt && !has_spade => {
                notice = Some("You have no spade yet. Your pack shows how to make one")
            }
            key if key == keys.sculpt => sculptor.toggle(),
            _ if !sculptor.is_on => return false,
            key if key == keys.redo || (key == keys.undo && has_ctrl_shift) => {
                notice = (!sculptor.redo(edits)).then_some("Nothing to redo")
            }
            key if key == keys.undo => notice = (!sculptor.undo(edits)).then_some("Nothing to undo"),
            key if key == keys.weaker => sculptor.strengthen(-1),
            key if key == keys.stronger => sculptor.strengthen(1),
            _ => return numbered_tool.map(|(_, tool)| sculptor.pick(tool)).is_some(),
        }
        notice.into_iter().for_each(|notice| self.interface.notify(notice.into()));
        true
    }
}
