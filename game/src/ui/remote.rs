//! Works the menus from a gamepad, by pressing keys for it. The pad's arrows go by where things lie, and its bumpers
//! through every control in turn.

use crate::pad::{Button, Gamepad};
use egui::{Context, Event, Key, Modifiers};
use glam::Vec2;
use std::time::{Duration, Instant};

/// A stick that is pushed this far counts as an arrow.
const PUSHED: f32 = 0.5;
const FIRST_REPEAT: Duration = Duration::from_millis(380);
const REPEAT: Duration = Duration::from_millis(70);
const ARROWS: [(Button, Vec2); 4] =
    [(Button::Up, Vec2::Y), (Button::Down, Vec2::NEG_Y), (Button::Left, Vec2::NEG_X), (Button::Right, Vec2::X)];

/// Whether the screen steers by the left stick, and by the right. Otherwise the left one stands for the arrows.
pub type SticksInUse = [bool; 2];

fn steering(pad: &Gamepad, in_use: SticksInUse) -> [Vec2; 2] {
    let sticks = [pad.left_stick(), pad.right_stick()];
    std::array::from_fn(|stick| if in_use[stick] { sticks[stick] } else { Vec2::ZERO })
}

fn is_pushed(pad: &Gamepad, [is_steering, _]: SticksInUse, way: Vec2) -> bool {
    !is_steering && pad.left_stick().dot(way) > PUSHED
}

#[derive(Default)]
pub struct Remote {
    /// For the screens that they steer.
    pub sticks: [Vec2; 2],
    /// Not yet passed on. Which key each stands for depends on where the one before has put the focus.
    presses: std::collections::VecDeque<Button>,
    /// The arrow that is held, and when it next repeats.
    repeating: Option<(Button, Instant)>,
}

impl Remote {
    pub fn press(&mut self, button: Button) {
        self.presses.push_back(button);
        if ARROWS.iter().any(|(arrow, _)| *arrow == button) {
            self.repeating = Some((button, Instant::now() + FIRST_REPEAT));
        }
    }

    /// Whether [`Remote::follow`] would make anything of the sticks. A worn one that rests off its middle moves no menu.
    pub fn is_moved_by(&self, pad: &Gamepad, in_use: SticksInUse) -> bool {
        steering(pad, in_use) != self.sticks || ARROWS.iter().any(|(_, way)| is_pushed(pad, in_use, *way))
    }

    pub fn follow(&mut self, pad: &Gamepad, in_use: SticksInUse) {
        self.sticks = steering(pad, in_use);
        let is_pushed = |way: Vec2| is_pushed(pad, in_use, way);
        let is_held = |(arrow, way): &(Button, Vec2)| pad.is_held(*arrow) || is_pushed(*way);
        self.repeating.take_if(|(arrow, _)| !ARROWS.iter().any(|held| held.0 == *arrow && is_held(held)));
        match self.repeating {
            Some((arrow, due)) if due <= Instant::now() && self.presses.is_empty() => {
                self.presses.push_back(arrow);
                self.repeating = Some((arrow, Instant::now() + REPEAT));
            }
            Some(_) => {}
            None => ARROWS.iter().filter(|(_, way)| is_pushed(*way)).take(1).for_each(|(arrow, _)| self.press(*arrow)),
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.presses.is_empty() || self.repeating.is_some() || self.sticks != [Vec2::ZERO; 2]
    }

    pub fn take_events(&mut self, egui: &Context) -> Vec<Event> {
        // A field of text or a number keeps the arrows to itself.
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
