//! Maps the key codes and axes of a Linux event device to gamepad buttons and sticks.

use super::event::{Button, GamepadEvent};
use evdev::{AbsoluteAxisCode as Axis, EventSummary, InputEvent, KeyCode};

/// The vendor IDs of Sony and Nintendo, whose drivers follow the kernel's Documentation/input/gamepad.rst. Other
/// drivers send an Xbox controller's X button, which lies to the west, as `BTN_NORTH`.
const SONY: u16 = 0x054c;
const NINTENDO: u16 = 0x057e;
/// The vendor ID of DragonRise, whose chip is in most unbranded gamepads.
const DRAGONRISE: u16 = 0x0079;

/// A gamepad without a driver of its own numbers its buttons consecutively. Most start with the face buttons, in this
/// order or that of `DRAGONRISE_FACE`, and continue with `AFTER_FACE`.
const USUAL_FACE: [Button; 4] = [Button::West, Button::South, Button::East, Button::North];
const DRAGONRISE_FACE: [Button; 4] = [Button::North, Button::East, Button::South, Button::West];
const AFTER_FACE: [Button; 8] = [
    Button::LeftBumper,
    Button::RightBumper,
    Button::LeftTrigger,
    Button::RightTrigger,
    Button::Select,
    Button::Start,
    Button::LeftStick,
    Button::RightStick,
];
/// A joystick device with fewer buttons than this is not treated as a gamepad.
const MIN_BUTTONS: usize = 10;
/// The range of a hat switch's axis. Valve's trackpads use a hat's axis codes, but have a far wider range.
pub const HAT_RANGE: [i32; 2] = [-1, 1];

/// The IDs, keys and axes that an event device reports.
pub struct Capabilities {
    pub vendor: u16,
    pub product: u16,
    pub version: u16,
    /// The device's keys, sorted by code.
    pub keys: Vec<KeyCode>,
    /// The device's axes with their minimum and maximum values, sorted by code.
    pub ranges: Vec<(Axis, [i32; 2])>,
}

impl Capabilities {
    pub fn range(&self, axis: Axis) -> Option<[i32; 2]> {
        self.ranges.iter().find(|(known, [min, max])| *known == axis && min < max).map(|(_, range)| *range)
    }

    /// Returns a source that covers `axis` from `rest` to `full`, where −1 is the axis's minimum and 1 its maximum.
    /// Returns `None` if the device has no such axis.
    pub fn axis_source(&self, axis: Axis, [rest, full]: [f32; 2]) -> Option<Source> {
        let [min, max] = self.range(axis)?.map(|end| end as f32);
        Some(Source::Axis(axis, [rest, full].map(|position| min + (max - min) * (position + 1.0) / 2.0)))
    }
}

/// An input of the event device.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Source {
    Key(KeyCode),
    /// An axis, with the two raw values that map to the two ends of the target's range.
    Axis(Axis, [f32; 2]),
}

/// The gamepad control that a [`Source`] drives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    Button(Button),
    /// A stick (0 is the left one, 1 the right) and its axis (0 runs from left to right, 1 from up to down).
    Stick(usize, usize),
}

pub const WHOLE: [f32; 2] = [-1.0, 1.0];
pub const LOWER_HALF: [f32; 2] = [0.0, -1.0];
pub const UPPER_HALF: [f32; 2] = [0.0, 1.0];

#[derive(Default)]
pub struct Layout(pub Vec<(Source, Target)>);

impl Layout {
    /// Guesses the layout from the conventions of Linux's drivers. Returns `None` if the device is not a gamepad.
    pub fn guess(caps: &Capabilities) -> Option<Self> {
        let has_key = |code: KeyCode| caps.keys.contains(&code);
        let has_axis = |axis: Axis| caps.range(axis).is_some();
        let is_flight_stick = has_axis(Axis::ABS_THROTTLE) || has_axis(Axis::ABS_RUDDER);
        let first_numbered = if has_key(KeyCode::BTN_SOUTH) {
            // A dedicated driver has no use for `BTN_C`, so that code indicates consecutively numbered buttons. Xbox
            // gamepads over Bluetooth declare it too, but use the usual codes.
            (has_key(KeyCode::BTN_C) && !has_key(KeyCode::BTN_THUMBR)).then_some(KeyCode::BTN_SOUTH)
        } else if has_key(KeyCode::BTN_TRIGGER) && caps.keys.len() >= MIN_BUTTONS && !is_flight_stick {
            Some(KeyCode::BTN_TRIGGER)
        } else {
            return None;
        };
        let mut layout = Self::default();
        layout.add_axes(caps);
        let buttons = first_numbered.map_or_else(|| named_buttons(caps), |first| numbered_buttons(caps, first));
        for (code, button) in buttons {
            // Some gamepads send each trigger as both an axis and a key, which would disagree while the trigger is half
            // pulled. The axis takes precedence.
            if layout.0.iter().all(|(_, target)| *target != Target::Button(button)) {
                layout.0.push((Source::Key(code), Target::Button(button)));
            }
        }
        Some(layout)
    }

    fn add_axes(&mut self, caps: &Capabilities) {
        let mut add = |axis: Axis, part: [f32; 2], target: Target| {
            self.0.extend(caps.axis_source(axis, part).map(|source| (source, target)));
        };
        add(Axis::ABS_X, WHOLE, Target::Stick(0, 0));
        add(Axis::ABS_Y, WHOLE, Target::Stick(0, 1));
        // Over Bluetooth, or without a dedicated driver, many gamepads send the right stick on the Z and RZ axes, which
        // others use for the triggers.
        let both = |axes: [Axis; 2]| axes.iter().all(|axis| caps.range(*axis).is_some());
        let is_usual = both([Axis::ABS_RX, Axis::ABS_RY]);
        let right_stick = if is_usual { [Axis::ABS_RX, Axis::ABS_RY] } else { [Axis::ABS_Z, Axis::ABS_RZ] };
        (0..2).for_each(|axis| add(right_stick[axis], WHOLE, Target::Stick(1, axis)));
        let own = is_usual.then_some([Axis::ABS_Z, Axis::ABS_RZ]);
        let valve_triggers =
            Some([Axis::ABS_HAT2Y, Axis::ABS_HAT2X]).filter(|[left, _]| caps.range(*left) != Some(HAT_RANGE));
        let triggers = [own, Some([Axis::ABS_BRAKE, Axis::ABS_GAS]), valve_triggers]
            .into_iter()
            .flatten()
            .find(|axes| both(*axes));
        for (axis, button) in triggers.into_iter().flatten().zip([Button::LeftTrigger, Button::RightTrigger]) {
            add(axis, WHOLE, Target::Button(button));
        }
        let hats = [(Axis::ABS_HAT0X, [Button::Left, Button::Right]), (Axis::ABS_HAT0Y, [Button::Up, Button::Down])];
        for (axis, [negative, positive]) in hats.into_iter().filter(|(axis, _)| caps.range(*axis) == Some(HAT_RANGE)) {
            add(axis, LOWER_HALF, Target::Button(negative));
            add(axis, UPPER_HALF, Target::Button(positive));
        }
    }

    pub fn translate(&self, event: InputEvent) -> Vec<GamepadEvent> {
        let to_gamepad_event = |(source, target): &(Source, Target)| {
            // The input's position within its range, from 0 to 1.
            let fraction = match (event.destructure(), *source) {
                (EventSummary::Key(_, code, value), Source::Key(own)) if code == own => f32::from(value != 0),
                (EventSummary::AbsoluteAxis(_, axis, value), Source::Axis(own, [from, to])) if axis == own => {
                    ((value as f32 - from) / (to - from)).clamp(0.0, 1.0)
                }
                _ => return None,
            };
            Some(match *target {
                Target::Button(button) => GamepadEvent::Button(button, fraction > 0.5),
                Target::Stick(stick, 0) => GamepadEvent::Stick { stick, axis: 0, value: 2.0 * fraction - 1.0 },
                Target::Stick(stick, axis) => GamepadEvent::Stick { stick, axis, value: 1.0 - 2.0 * fraction },
            })
        };
        self.0.iter().filter_map(to_gamepad_event).collect()
    }
}

fn named_buttons(caps: &Capabilities) -> Vec<(KeyCode, Button)> {
    let is_positional = [SONY, NINTENDO].contains(&caps.vendor);
    let [west, north] =
        if is_positional { [KeyCode::BTN_WEST, KeyCode::BTN_NORTH] } else { [KeyCode::BTN_NORTH, KeyCode::BTN_WEST] };
    vec![
        (KeyCode::BTN_SOUTH, Button::South),
        (KeyCode::BTN_EAST, Button::East),
        (west, Button::West),
        (north, Button::North),
        (KeyCode::BTN_TL, Button::LeftBumper),
        (KeyCode::BTN_TR, Button::RightBumper),
        (KeyCode::BTN_TL2, Button::LeftTrigger),
        (KeyCode::BTN_TR2, Button::RightTrigger),
        (KeyCode::BTN_THUMBL, Button::LeftStick),
        (KeyCode::BTN_THUMBR, Button::RightStick),
        (KeyCode::BTN_SELECT, Button::Select),
        (KeyCode::BTN_START, Button::Start),
        (KeyCode::BTN_DPAD_UP, Button::Up),
        (KeyCode::BTN_DPAD_DOWN, Button::Down),
        (KeyCode::BTN_DPAD_LEFT, Button::Left),
        (KeyCode::BTN_DPAD_RIGHT, Button::Right),
    ]
}

fn numbered_buttons(caps: &Capabilities, first: KeyCode) -> Vec<(KeyCode, Button)> {
    let face = if caps.vendor == DRAGONRISE { DRAGONRISE_FACE } else { USUAL_FACE };
    (first.0..).map(KeyCode).zip(face.into_iter().chain(AFTER_FACE)).collect()
}
