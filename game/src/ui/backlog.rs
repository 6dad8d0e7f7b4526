//! Spreads over frames what a slow frame has gathered, as while shaders are compiled. In one frame egui acts on only
//! one key that moves or chooses, and its sliders miss a button that goes both down and up.

use egui::{Event, Key};
use std::collections::VecDeque;

/// A new screen is measured in one frame and gives out its focus in the next.
const SETTLING_FRAMES: u8 = 3;

#[derive(Default)]
pub struct Backlog {
    events: VecDeque<Event>,
    settling: u8,
}

fn moves_or_chooses(event: &Event) -> bool {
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

impl Backlog {
    /// Takes what has come, and returns what is due.
    pub fn pace(&mut self, events: Vec<Event>) -> Vec<Event> {
        self.events.extend(events);
        self.settling = self.settling.saturating_sub(1);
        let mut due = Vec::new();
        while let Some(event) = self.events.pop_front_if(|event| self.settling == 0 || !moves_or_chooses(event)) {
            if moves_or_chooses(&event) {
                self.settling = SETTLING_FRAMES;
            }
            let is_button_down = matches!(event, Event::PointerButton { pressed: true, .. });
            due.push(event);
            if is_button_down {
                break;
            }
        }
        due
    }

    /// Keeps back the keys that move or choose, as for a screen that is not up yet.
    pub fn hold(&mut self) {
        self.settling = SETTLING_FRAMES + 1;
    }

    pub fn is_busy(&self) -> bool {
        !self.events.is_empty()
    }
}
