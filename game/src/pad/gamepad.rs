//! The state of the sticks and buttons.

use super::change::{Button, Change};
#[cfg(target_os = "linux")]
use super::evdev::watch;
#[cfg(not(target_os = "linux"))]
use super::portable::watch;
use glam::Vec2;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};

/// Beside the settings: SDL's lines that say which control of a gamepad is which.
pub const MAPPINGS_FILE: &str = "gamecontrollerdb.txt";

/// A worn stick rests this far from its middle.
const DEAD_ZONE: f32 = 0.2;

#[derive(Default)]
pub struct Gamepad {
    sticks: [Vec2; 2],
    held: Vec<Button>,
    changes: Option<Receiver<Change>>,
}

impl Gamepad {
    /// `wake` is called when there is something for [`Gamepad::poll`]. `mappings` is the player's [`MAPPINGS_FILE`].
    pub fn watch(mappings: PathBuf, wake: impl Fn() + Clone + Send + 'static) -> Self {
        let (sender, changes) = channel();
        let tell = move |change: Change| {
            let is_heard = sender.send(change).is_ok();
            wake();
            is_heard
        };
        if let Err(cause) = std::thread::Builder::new().name("gamepads".into()).spawn(move || watch(&mappings, tell)) {
            log::warn!("gamepads will not work, as their thread did not start: {cause}");
        }
        Self { changes: Some(changes), ..Self::default() }
    }

    /// The next change that makes a difference.
    pub fn poll(&mut self) -> Option<Change> {
        loop {
            let change = self.changes.as_ref()?.try_recv().ok()?;
            if self.take_in(&change) {
                return Some(change);
            }
        }
    }

    /// Returns whether it makes a difference.
    pub fn take_in(&mut self, change: &Change) -> bool {
        match *change {
            Change::Button(button, is_pressed) => {
                let was_pressed = self.is_held(button);
                self.held.retain(|held| *held != button);
                self.held.extend(is_pressed.then_some(button));
                was_pressed != is_pressed
            }
            Change::Stick { stick, axis, value } => {
                let before = self.stick(stick);
                self.sticks[stick][axis] = value;
                self.stick(stick) != before
            }
            Change::Unplugged => {
                self.sticks = Default::default();
                self.held.clear();
                true
            }
            Change::Plugged(_) => true,
        }
    }

    pub fn is_held(&self, button: Button) -> bool {
        self.held.contains(&button)
    }

    fn stick(&self, stick: usize) -> Vec2 {
        let (way, length) = self.sticks[stick].normalize_and_length();
        if length > DEAD_ZONE { way * ((length - DEAD_ZONE) / (1.0 - DEAD_ZONE)).min(1.0) } else { Vec2::ZERO }
    }

    pub fn left_stick(&self) -> Vec2 {
        self.stick(0)
    }

    pub fn right_stick(&self) -> Vec2 {
        self.stick(1)
    }
}
