//! Reads gamepads through the crate gilrs, on systems other than Linux.

use super::event::{Button, GamepadEvent};
use gilrs::ev::filter::axis_dpad_to_button;
use gilrs::{Axis, EventType, Filter, GilrsBuilder};
use std::path::Path;

fn button(button: gilrs::Button) -> Option<Button> {
    Some(match button {
        gilrs::Button::South => Button::South,
        gilrs::Button::East => Button::East,
        gilrs::Button::West => Button::West,
        gilrs::Button::North => Button::North,
        gilrs::Button::LeftTrigger => Button::LeftBumper,
        gilrs::Button::RightTrigger => Button::RightBumper,
        gilrs::Button::LeftTrigger2 => Button::LeftTrigger,
        gilrs::Button::RightTrigger2 => Button::RightTrigger,
        gilrs::Button::LeftThumb => Button::LeftStick,
        gilrs::Button::RightThumb => Button::RightStick,
        gilrs::Button::Select => Button::Select,
        gilrs::Button::Start => Button::Start,
        gilrs::Button::DPadUp => Button::Up,
        gilrs::Button::DPadDown => Button::Down,
        gilrs::Button::DPadLeft => Button::Left,
        gilrs::Button::DPadRight => Button::Right,
        _ => return None,
    })
}

/// Passes gamepad events to `emit` until that returns `false`. `mappings` is a file of SDL mappings, which need not
/// exist.
pub fn watch(mappings: &Path, emit: impl Fn(GamepadEvent) -> bool) {
    let own_mappings = std::fs::read_to_string(mappings).unwrap_or_default();
    // The default filters of gilrs include a dead zone, which would add to ours. The only filter needed is the one that
    // converts a D-pad's hat axes to buttons.
    let builder = GilrsBuilder::new().add_mappings(&own_mappings).with_default_filters(false).set_update_state(false);
    let mut pads = match builder.build() {
        Ok(pads) => pads,
        Err(cause) => return log::info!("gamepads will not work: {cause}"),
    };
    loop {
        let Some(event) = pads.next_event_blocking(None).filter_ev(&axis_dpad_to_button, &mut pads) else { continue };
        pads.update(&event);
        let gamepad_event = match event.event {
            EventType::Connected => Some(GamepadEvent::Connected(pads.gamepad(event.id).name().into())),
            EventType::Disconnected => Some(GamepadEvent::Disconnected),
            EventType::ButtonPressed(pressed, _) => button(pressed).map(|button| GamepadEvent::Button(button, true)),
            EventType::ButtonReleased(released, _) => {
                button(released).map(|button| GamepadEvent::Button(button, false))
            }
            EventType::AxisChanged(moved, value, _) => {
                let axes = [Axis::LeftStickX, Axis::LeftStickY, Axis::RightStickX, Axis::RightStickY];
                let index = axes.iter().position(|axis| *axis == moved);
                index.map(|index| GamepadEvent::Stick { stick: index / 2, axis: index % 2, value })
            }
            _ => None,
        };
        if gamepad_event.is_some_and(|gamepad_event| !emit(gamepad_event)) {
            return;
        }
    }
}
