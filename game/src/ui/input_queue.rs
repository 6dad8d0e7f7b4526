//! Spreads the input events that pile up during a slow frame, as while shaders compile, over several frames. In one
//! frame egui acts on only one navigation key, and its sliders miss a mouse button that is both pressed and released.

use egui::{Event, Key};
use std::collections::VecDeque;

/// The number of frames between two navigation keys. egui lays a new screen out in one frame, and assigns its focus in
/// the next.
const COOLDOWN_FRAMES: u8 = 3;

#[derive(Default)]
pub struct InputQueue {
    events: VecDeque<Event>,
    /// The number of frames until the next navigation key may be released.
    cooldown: u8,
}

/// Whether `event` is the press of a key that moves the focus or activates a control.
fn is_navigation_key(event: &Event) -> bool {
    use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Enter, Tab};
    matches!(
        event,
        Event::Key {
            key: ArrowUp | ArrowDown | ArrowLeft | ArrowRight | Tab | Enter,
            pressed: true,
            repeat: false,
            ..
        }
    )
}

impl InputQueue {
    /// Queues this frame's new events, and returns the events that egui should receive in this frame.
    pub fn release(&mut self, events: Vec<Event>) -> Vec<Event> {
        self.events.extend(events);
        self.cooldown = self.cooldown.saturating_sub(1);
        let mut due = Vec::new();
        while let Some(event) = self.events.pop_front_if(|event| self.cooldown == 0 || !is_navigation_key(event)) {
            if is_navigation_key(&event) {
                self.cooldown = COOLDOWN_FRAMES;
            }
            let is_button_down = matches!(event, Event::PointerButton { pressed: true, .. });
            due.push(event);
            if is_button_down {
                break;
            }
        }
        due
    }

    /// Delays the navigation keys, for example while the screen that they are meant for is not shown yet.
    pub fn hold(&mut self) {
        self.cooldown = COOLDOWN_FRAMES + 1;
    }

    pub fn is_busy(&self) -> bool {
        !self.events.is_empty()
    }
}
