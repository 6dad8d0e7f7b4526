//! What the gamepad does: in play its buttons press keys, and elsewhere they work the menus.

use super::Shell;
use crate::pad::{Button, Change};
use crate::sculpt;
use crate::ui::key_labels::{HELP, buttons};
use glam::Vec2;
use thalweg_engine::Brush;

impl Shell {
    pub fn hear_pad(&mut self) {
        while let Some(change) = self.pad.poll() {
            match change {
                Change::Plugged(name) => self.interface.tell(format!("Gamepad: {name}")),
                Change::Unplugged => {
                    self.interface.tell("The gamepad is unplugged".into());
                    self.interface.labels.is_for_pad = false;
                    self.keyboard.release_all();
                    self.session.iter_mut().for_each(|session| session.sculptor.let_go());
                }
                // Unlike keys, a pad's changes come to every window.
                _ if !self.focused || self.flight.is_some() => continue,
                Change::Button(button, is_pressed) => {
                    self.interface.labels.is_for_pad = true;
                    self.pad_button(button, is_pressed);
                }
                Change::Stick { .. } if !self.is_playing() && !self.is_stick_heard() => continue,
                Change::Stick { .. } => self.interface.labels.is_for_pad = true,
            }
            self.touch();
            self.wake();
        }
    }

    /// Whether the screen that is up does anything with the sticks as they stand.
    fn is_stick_heard(&self) -> bool {
        self.interface.remote.is_moved_by(&self.pad, self.interface.screen.sticks_in_use())
    }

    fn pad_button(&mut self, button: Button, is_pressed: bool) {
        let is_sculpting = self.session.as_ref().is_some_and(|session| session.sculptor.is_on);
        let keys = &self.live_settings.settings.keys;
        let mut bound = buttons(keys, is_sculpting).into_iter().chain([(HELP, keys.help)]);
        let key = bound.find(|(bound, _)| *bound == button).map(|(_, key)| key);
        if !is_pressed {
            // The screen or the mode may have changed since it went down.
            let held = [true, false].into_iter().flat_map(|is_sculpting| buttons(keys, is_sculpting));
            held.filter(|(bound, _)| *bound == button).for_each(|(_, key)| self.keyboard.set(key, false));
        }
        match button {
            Button::Start if is_pressed => self.go_back(),
            _ if !self.is_playing() && !is_pressed => {}
            Button::East | Button::Select if !self.is_playing() => self.go_back(),
            _ if !self.is_playing() => self.interface.remote.press(button),
            _ if is_sculpting && self.sculpt_button(button, is_pressed) => {}
            _ => key.into_iter().filter(|_| is_pressed).for_each(|key| self.press(key, true)),
        }
    }

    /// Returns whether the button is one that only the sculpt mode has.
    fn sculpt_button(&mut self, button: Button, is_pressed: bool) -> bool {
        let Some(sculptor) = self.session.as_mut().map(|session| &mut session.sculptor) else { return false };
        match button {
            Button::RightTrigger | Button::LeftTrigger => {
                let own = if button == Button::RightTrigger { sculpt::Button::Main } else { sculpt::Button::Other };
                if is_pressed { sculptor.press(own) } else { sculptor.release(own) }
            }
            Button::Up | Button::Down | Button::Left if !is_pressed => {}
            Button::Up => sculptor.resize(2.0),
            Button::Down => sculptor.resize(-2.0),
            Button::Left => {
                let after = Brush::ALL.iter().cycle().skip_while(|brush| **brush != sculptor.brush).nth(1);
                after.into_iter().for_each(|brush| sculptor.pick(*brush));
            }
            _ => return false,
        }
        true
    }

    /// The right stick turns the view, finely near its middle.
    pub(super) fn steer_by_stick(&mut self) {
        const LONGEST_TURN_S: f32 = 0.1;
        let input = &self.live_settings.settings.input;
        let stick = self.pad.right_stick() * Vec2::new(1.0, if input.invert_stick { -1.0 } else { 1.0 });
        let turn_deg =
            stick * stick.length() * input.stick_speed * self.recorder.elapsed.as_secs_f32().min(LONGEST_TURN_S);
        self.session.iter_mut().for_each(|session| session.player.turn(turn_deg));
    }
}
