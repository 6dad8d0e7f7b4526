//! Handles gamepad input. During play its buttons act as keys, and on other screens they navigate the menus.

use super::GameWindow;
use crate::pad::{Button, GamepadEvent};
use crate::sculpt;

use crate::ui::key_labels::{HELP, PACK, button_bindings};
use glam::Vec2;

impl GameWindow {
    pub fn poll_gamepad(&mut self) {
        while let Some(event) = self.pad.poll() {
            match event {
                GamepadEvent::Connected(name) => self.interface.notify(format!("Gamepad: {name}")),
                GamepadEvent::Disconnected => {
                    self.interface.notify("The gamepad is unplugged".into());
                    self.interface.labels.uses_gamepad = false;
                    self.keyboard.release_all();
                    self.session.iter_mut().for_each(|session| session.sculptor.let_go());
                }
                // Unlike key events, gamepad events arrive even while the window does not have the focus.
                _ if !self.focused || self.flight.is_some() => continue,
                GamepadEvent::Button(button, is_pressed) => {
                    self.interface.labels.uses_gamepad = true;
                    self.pad_button(button, is_pressed);
                }
                GamepadEvent::Stick { .. } if !self.is_playing() && !self.sticks_affect_screen() => continue,
                GamepadEvent::Stick { .. } => self.interface.labels.uses_gamepad = true,
            }
            self.note_input();
            self.wake();
        }
    }

    /// Whether the current positions of the sticks have any effect on the current screen.
    fn sticks_affect_screen(&self) -> bool {
        self.interface.navigation.is_affected_by(&self.pad, self.interface.screen.sticks_in_use())
    }

    fn pad_button(&mut self, button: Button, is_pressed: bool) {
        let is_sculpting = self.session.as_ref().is_some_and(|session| session.sculptor.is_on);
        let keys = &self.live_settings.settings.keys;
        let mut bound = button_bindings(keys, is_sculpting).into_iter().chain([(HELP, keys.help)]);
        let key = bound.find(|(bound, _)| *bound == button).map(|(_, key)| key);
        let is_pack = button == PACK && !is_sculpting && self.interface.labels.is_expedition;
        let key = if is_pack { Some(keys.pack) } else { key };
        if !is_pressed {
            // The screen or the mode may have changed since the press, so release the button's key in both modes.
            let held = [true, false].into_iter().flat_map(|is_sculpting| button_bindings(keys, is_sculpting));
            held.filter(|(bound, _)| *bound == button).for_each(|(_, key)| self.keyboard.set(key, false));
        }
        match button {
            Button::Start if is_pressed => self.go_back(),
            _ if !self.is_playing() && !is_pressed => {}
            Button::East | Button::Select if !self.is_playing() => self.go_back(),
            _ if !self.is_playing() => self.interface.navigation.press(button),
            _ if is_sculpting && self.sculpt_button(button, is_pressed) => {}
            _ => key.into_iter().filter(|_| is_pressed).for_each(|key| self.press(key, true)),
        }
    }

    /// Handles a button that has its own function in sculpt mode. Returns `false` for any other button.
    fn sculpt_button(&mut self, button: Button, is_pressed: bool) -> bool {
        let Some(sculptor) = self.session.as_mut().map(|session| &mut session.sculptor) else { return false };
        match button {
            Button::RightTrigger | Button::LeftTrigger => {
                let mapped = if button == Button::RightTrigger { sculpt::Button::Main } else { sculpt::Button::Other };
                if is_pressed { sculptor.press(mapped) } else { sculptor.release(mapped) }
            }
            Button::Up | Button::Down | Button::Left if !is_pressed => {}
            Button::Up => sculptor.resize(2.0),
            Button::Down => sculptor.resize(-2.0),
            Button::Left => {
                let next_tool =
                    sculptor.tools().map(|(_, tool)| tool).cycle().skip_while(|tool| *tool != sculptor.tool).nth(1);
                next_tool.into_iter().for_each(|tool| sculptor.pick(tool));
            }
            _ => return false,
        }
        true
    }

    /// Turns the view with the right stick. The response is quadratic, for fine control near the stick's centre.
    pub(super) fn turn_with_stick(&mut self) {
        const MAX_FRAME_S: f32 = 0.1;
        let input = &self.live_settings.settings.input;
        let stick = self.pad.right_stick() * Vec2::new(1.0, if input.invert_stick { -1.0 } else { 1.0 });
        let turn_deg =
            stick * stick.length() * input.stick_speed * self.recorder.elapsed.as_secs_f32().min(MAX_FRAME_S);
        self.session.iter_mut().for_each(|session| session.player.turn(turn_deg));
    }
}
