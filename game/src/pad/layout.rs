//! Which of a Linux event device's keys and axes is which control.

use super::change::{Button, Change};
use evdev::{AbsoluteAxisCode as Axis, EventSummary, InputEvent, KeyCode};

/// Their drivers follow the kernel's Documentation/input/gamepad.rst. The rest send an Xbox controller's X, which lies west, as
/// `BTN_NORTH`.
const SONY: u16 = 0x054c;
const NINTENDO: u16 = 0x057e;
/// Its chip is in most pads that have no make.
const DRAGONRISE: u16 = 0x0079;

/// A pad that no driver knows numbers its buttons in a row. Most have the face in one of these orders, and then the rest.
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
/// A joystick with fewer buttons than this is no pad.
const FEWEST_BUTTONS: usize = 10;
/// A hat's axis has these ends. Valve's trackpads have a hat's codes, and a far wider range.
pub const HAT_RANGE: [i32; 2] = [-1, 1];

/// What a device says of itself.
pub struct Controls {
    pub vendor: u16,
    pub product: u16,
    pub version: u16,
    /// Both are in the order of their codes.
    pub keys: Vec<KeyCode>,
    pub ranges: Vec<(Axis, [i32; 2])>,
}

impl Controls {
    pub fn range(&self, axis: Axis) -> Option<[i32; 2]> {
        self.ranges.iter().find(|(known, [least, most])| *known == axis && least < most).map(|(_, range)| *range)
    }

    /// The part of an axis between two of its places, each from −1 at its least to 1 at its most.
    pub fn along(&self, axis: Axis, [rest, full]: [f32; 2]) -> Option<Source> {
        let [least, most] = self.range(axis)?.map(|end| end as f32);
        Some(Source::Axis(axis, [rest, full].map(|place| least + (most - least) * (place + 1.0) / 2.0)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Source {
    Key(KeyCode),
    /// With the values at which its target is at one end and at the other.
    Axis(Axis, [f32; 2]),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    Button(Button),
    /// The left or the right stick, and its axis: from left to right, or from up to down.
    Stick(usize, usize),
}

pub const WHOLE: [f32; 2] = [-1.0, 1.0];
pub const LOWER_HALF: [f32; 2] = [0.0, -1.0];
pub const UPPER_HALF: [f32; 2] = [0.0, 1.0];

#[derive(Default)]
pub struct Layout(pub Vec<(Source, Target)>);

impl Layout {
    /// By the habits of Linux's drivers. `None` if the device is no gamepad.
    pub fn guess(controls: &Controls) -> Option<Self> {
        let has_key = |code: KeyCode| controls.keys.contains(&code);
        let has_axis = |axis: Axis| controls.range(axis).is_some();
        let is_flight_stick = has_axis(Axis::ABS_THROTTLE) || has_axis(Axis::ABS_RUDDER);
        let first_numbered = if has_key(KeyCode::BTN_SOUTH) {
            // A real driver has no use for `BTN_C`. Xbox pads over Bluetooth declare it too, but keep to the usual codes.
            (has_key(KeyCode::BTN_C) && !has_key(KeyCode::BTN_THUMBR)).then_some(KeyCode::BTN_SOUTH)
        } else if has_key(KeyCode::BTN_TRIGGER) && controls.keys.len() >= FEWEST_BUTTONS && !is_flight_stick {
            Some(KeyCode::BTN_TRIGGER)
        } else {
            return None;
        };
        let mut layout = Self::default();
        layout.add_axes(controls);
        let buttons = first_numbered.map_or_else(|| named_buttons(controls), |first| numbered_buttons(controls, first));
        for (code, button) in buttons {
            // Some send their triggers both ways, and the two would disagree while one is half pulled.
            if layout.0.iter().all(|(_, target)| *target != Target::Button(button)) {
                layout.0.push((Source::Key(code), Target::Button(button)));
            }
        }
        Some(layout)
    }

    fn add_axes(&mut self, controls: &Controls) {
        let mut add = |axis: Axis, part: [f32; 2], target: Target| {
            self.0.extend(controls.along(axis, part).map(|source| (source, target)));
        };
        add(Axis::ABS_X, WHOLE, Target::Stick(0, 0));
        add(Axis::ABS_Y, WHOLE, Target::Stick(0, 1));
        // Over Bluetooth, and with no driver, many have the right stick where others have the triggers.
        let both = |axes: [Axis; 2]| axes.iter().all(|axis| controls.range(*axis).is_some());
        let is_usual = both([Axis::ABS_RX, Axis::ABS_RY]);
        let right_stick = if is_usual { [Axis::ABS_RX, Axis::ABS_RY] } else { [Axis::ABS_Z, Axis::ABS_RZ] };
        (0..2).for_each(|axis| add(right_stick[axis], WHOLE, Target::Stick(1, axis)));
        let own = is_usual.then_some([Axis::ABS_Z, Axis::ABS_RZ]);
        let valves =
            Some([Axis::ABS_HAT2Y, Axis::ABS_HAT2X]).filter(|[left, _]| controls.range(*left) != Some(HAT_RANGE));
        let triggers =
            [own, Some([Axis::ABS_BRAKE, Axis::ABS_GAS]), valves].into_iter().flatten().find(|axes| both(*axes));
        for (axis, button) in triggers.into_iter().flatten().zip([Button::LeftTrigger, Button::RightTrigger]) {
            add(axis, WHOLE, Target::Button(button));
        }
        let hats = [(Axis::ABS_HAT0X, [Button::Left, Button::Right]), (Axis::ABS_HAT0Y, [Button::Up, Button::Down])];
        for (axis, [less, more]) in hats.into_iter().filter(|(axis, _)| controls.range(*axis) == Some(HAT_RANGE)) {
            add(axis, LOWER_HALF, Target::Button(less));
            add(axis, UPPER_HALF, Target::Button(more));
        }
    }

    pub fn changes(&self, event: InputEvent) -> Vec<Change> {
        let change = |(source, target): &(Source, Target)| {
            // From 0 at one end to 1 at the other.
            let share = match (event.destructure(), *source) {
                (EventSummary::Key(_, code, value), Source::Key(own)) if code == own => f32::from(value != 0),
                (EventSummary::AbsoluteAxis(_, axis, value), Source::Axis(own, [from, to])) if axis == own => {
                    ((value as f32 - from) / (to - from)).clamp(0.0, 1.0)
                }
                _ => return None,
            };
            Some(match *target {
                Target::Button(button) => Change::Button(button, share > 0.5),
                Target::Stick(stick, 0) => Change::Stick { stick, axis: 0, value: 2.0 * share - 1.0 },
                Target::Stick(stick, axis) => Change::Stick { stick, axis, value: 1.0 - 2.0 * share },
            })
        };
        self.0.iter().filter_map(change).collect()
    }
}

fn named_buttons(controls: &Controls) -> Vec<(KeyCode, Button)> {
    let is_by_place = [SONY, NINTENDO].contains(&controls.vendor);
    let [west, north] =
        if is_by_place { [KeyCode::BTN_WEST, KeyCode::BTN_NORTH] } else { [KeyCode::BTN_NORTH, KeyCode::BTN_WEST] };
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

fn numbered_buttons(controls: &Controls, first: KeyCode) -> Vec<(KeyCode, Button)> {
    let face = if controls.vendor == DRAGONRISE { DRAGONRISE_FACE } else { USUAL_FACE };
    (first.0..).map(KeyCode).zip(face.into_iter().chain(AFTER_FACE)).collect()
}
