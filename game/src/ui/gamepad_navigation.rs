//! Navigates the menus with a gamepad, by translating its buttons into key events for egui. The D-pad moves the focus
//! spatially, and the bumpers move it in tab order.

use crate::pad::{Button, Gamepad};
use egui::{Context, Event, Key, Modifiers};
use glam::Vec2;
use std::time::{Duration, Instant};

/// A stick that is deflected this far counts as a press of the D-pad.
const PUSH_THRESHOLD: f32 = 0.5;
const REPEAT_DELAY: Duration = Duration::from_millis(380);
const REPEAT_INTERVAL: Duration = Duration::from_millis(70);
const ARROWS: [(Button, Vec2); 4] =
    [(Button::Up, Vec2::Y), (Button::Down, Vec2::NEG_Y), (Button::Left, Vec2::NEG_X), (Button::Right, Vec2::X)];

/// Whether the current screen uses the left and the right stick as analogue input. If it does not use the left stick,
/// that stick acts as the D-pad.
pub type SticksInUse = [bool; 2];

fn used_sticks(pad: &Gamepad, in_use: SticksInUse) -> [Vec2; 2] {
    let sticks = [pad.left_stick(), pad.right_stick()];
    std::array::from_fn(|stick| if in_use[stick] { sticks[stick] } else { Vec2::ZERO })
}

fn is_pushed(pad: &Gamepad, [is_left_in_use, _]: SticksInUse, direction: Vec2) -> bool {
    !is_left_in_use && pad.left_stick().dot(direction) > PUSH_THRESHOLD
}

#[derive(Default)]
pub struct GamepadNavigation {
    /// The positions of the left and the right stick. A stick that the current screen does not use reads zero.
    pub sticks: [Vec2; 2],
    /// The presses that have not been sent to egui yet. They are translated one at a time, since the key for each
    /// depends on where the previous one has left the focus.
    presses: std::collections::VecDeque<Button>,
    /// The D-pad direction that is held, and when it next repeats.
    repeating: Option<(Button, Instant)>,
}

impl GamepadNavigation {
    pub fn press(&mut self, button: Button) {
        self.presses.push_back(button);
        if ARROWS.iter().any(|(arrow, _)| *arrow == button) {
            self.repeating = Some((button, Instant::now() + REPEAT_DELAY));
        }
    }

    /// Whether [`GamepadNavigation::update`] would react to the sticks. A worn stick that rests off centre has no
    /// effect on a menu.
    pub fn is_affected_by(&self, pad: &Gamepad, in_use: SticksInUse) -> bool {
        used_sticks(pad, in_use) != self.sticks
            || ARROWS.iter().any(|(_, direction)| is_pushed(pad, in_use, *direction))
    }

    /// Reads the sticks and the held D-pad direction, and queues any press or repeat that is due.
    pub fn update(&mut self, pad: &Gamepad, in_use: SticksInUse) {
        self.sticks = used_sticks(pad, in_use);
        let is_pushed = |direction: Vec2| is_pushed(pad, in_use, direction);
        let is_held = |(arrow, direction): &(Button, Vec2)| pad.is_held(*arrow) || is_pushed(*direction);
        self.repeating.take_if(|(arrow, _)| !ARROWS.iter().any(|held| held.0 == *arrow && is_held(held)));
        match self.repeating {
            Some((arrow, due)) if due <= Instant::now() && self.presses.is_empty() => {
                self.presses.push_back(arrow);
                self.repeating = Some((arrow, Instant::now() + REPEAT_INTERVAL));
            }
            Some(_) => {}
            None => ARROWS
                .iter()
                .filter(|(_, direction)| is_pushed(*direction))
                .take(1)
                .for_each(|(arrow, _)| self.press(*arrow)),
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.presses.is_empty() || self.repeating.is_some() || self.sticks != [Vec2::ZERO; 2]
    }

    /// Translates the oldest queued press into a key-down and a key-up event.
    pub fn take_events(&mut self, egui: &Context) -> Vec<Event> {
        // A text or number field consumes the arrow keys, so the D-pad leaves such a field with Tab.
        let is_in_field = egui.text_edit_focused();
        let (key, modifiers) = match self.presses.pop_front() {
            Some(Button::LeftBumper) => (Key::Tab, Modifiers::SHIFT),
            Some(Button::RightBumper) => (Key::Tab, Modifiers::NONE),
            Some(Button::Up | Button::Left) if is_in_field => (Key::Tab, Modifiers::SHIFT),
            Some(Button::Down | Button::Right) if is_in_field => (Key::Tab, Modifiers::NONE),
            Some(Button::Up) => (Key::ArrowUp, Modifiers::NONE),
            Some(Button::Down) => (Key::ArrowDown, Modifiers::NONE),
            Some(Button::Left) => (Key::ArrowLeft, Modifiers::NONE),
            Some(Button::Right) => (Key::ArrowRight, Modifiers::NONE),
            Some(Button::South) => (Key::Enter, Modifiers::NONE),
            Some(Button::West) => (Key::Space, Modifiers::NONE),
            Some(Button::North) => (Key::Home, Modifiers::NONE),
            _ => return Vec::new(),
        };
        [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers }).into()
    }
}
