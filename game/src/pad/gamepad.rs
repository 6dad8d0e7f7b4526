//! Tracks the current state of the gamepad's sticks and buttons, from its events.

#[cfg(target_os = "linux")]
use super::evdev::watch;
use super::event::{Button, GamepadEvent};
#[cfg(not(target_os = "linux"))]
use super::portable::watch;
use glam::Vec2;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};

/// The name of the user's file of SDL gamepad mappings, which lies beside the settings file.
pub const MAPPINGS_FILE: &str = "gamecontrollerdb.txt";

/// Stick deflections up to this size read as zero, since a worn stick can rest this far from its centre.
const DEAD_ZONE: f32 = 0.2;

#[derive(Default)]
pub struct Gamepad {
    sticks: [Vec2; 2],
    held: Vec<Button>,
    events: Option<Receiver<GamepadEvent>>,
}

impl Gamepad {
    /// Starts the thread that watches for gamepads. `wake` is called whenever there is an event for [`Gamepad::poll`].
    /// `mappings` is the path of the player's [`MAPPINGS_FILE`].
    pub fn watch(mappings: PathBuf, wake: impl Fn() + Clone + Send + 'static) -> Self {
        let (sender, events) = channel();
        let emit = move |event: GamepadEvent| {
            let is_delivered = sender.send(event).is_ok();
            wake();
            is_delivered
        };
        if let Err(cause) = std::thread::Builder::new().name("gamepads".into()).spawn(move || watch(&mappings, emit)) {
            log::warn!("gamepads will not work, as their thread did not start: {cause}");
        }
        Self { events: Some(events), ..Self::default() }
    }

    /// Applies pending events until one matters, as [`Gamepad::apply`] decides, and returns that event.
    pub fn poll(&mut self) -> Option<GamepadEvent> {
        loop {
            let event = self.events.as_ref()?.try_recv().ok()?;
            if self.apply(&event) {
                return Some(event);
            }
        }
    }

    /// Updates the state from `event`. Returns `false` if the event makes no difference, as when a stick moves within
    /// its dead zone.
    pub fn apply(&mut self, event: &GamepadEvent) -> bool {
        match *event {
            GamepadEvent::Button(button, is_pressed) => {
                let was_pressed = self.is_held(button);
                self.held.retain(|held| *held != button);
                self.held.extend(is_pressed.then_some(button));
                was_pressed != is_pressed
            }
            GamepadEvent::Stick { stick, axis, value } => {
                let before = self.stick(stick);
                self.sticks[stick][axis] = value;
                self.stick(stick) != before
            }
            GamepadEvent::Disconnected => {
                self.sticks = Default::default();
                self.held.clear();
                true
            }
            GamepadEvent::Connected(_) => true,
        }
    }

    pub fn is_held(&self, button: Button) -> bool {
        self.held.contains(&button)
    }

    fn stick(&self, stick: usize) -> Vec2 {
        let (direction, length) = self.sticks[stick].normalize_and_length();
        if length > DEAD_ZONE { direction * ((length - DEAD_ZONE) / (1.0 - DEAD_ZONE)).min(1.0) } else { Vec2::ZERO }
    }

    pub fn left_stick(&self) -> Vec2 {
        self.stick(0)
    }

    pub fn right_stick(&self) -> Vec2 {
        self.stick(1)
    }
}
