//! Gamepads as Linux's event devices, laid out as its Documentation/input/gamepad.rst says.

use super::change::{Button, Change};
use evdev::{AbsoluteAxisCode as Axis, Device, EventSummary, InputEvent, KeyCode};
use std::collections::HashSet;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

const FOLDER: &str = "/dev/input";
const LOOK_EVERY: Duration = Duration::from_secs(1);
/// Their drivers follow the kernel's layout. The rest send an Xbox controller's X, which lies west, as `BTN_NORTH`.
const SONY: u16 = 0x054c;
const NINTENDO: u16 = 0x057e;

/// For ever. A pad is read until `tell` returns `false`.
pub fn watch(tell: impl Fn(Change) -> bool + Clone + Send + 'static) {
    // By their nodes, which a pad that is plugged in again gets anew.
    let mut seen = HashSet::new();
    loop {
        let entries = std::fs::read_dir(FOLDER).into_iter().flatten().flatten();
        let devices = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("event"));
        let nodes: Vec<_> = devices.filter_map(|entry| Some((entry.path(), entry.metadata().ok()?.ino()))).collect();
        seen.retain(|node| nodes.contains(node));
        for node in nodes {
            // One that cannot be opened is tried again, as the right to read it comes a moment after it does.
            if !seen.contains(&node) && adopt(&node.0, tell.clone()).is_ok() {
                seen.insert(node);
            }
        }
        std::thread::sleep(LOOK_EVERY);
    }
}

fn adopt(path: &Path, tell: impl Fn(Change) -> bool + Send + 'static) -> std::io::Result<()> {
    let mut device = Device::open(path)?;
    if !device.supported_keys().is_some_and(|keys| keys.contains(KeyCode::BTN_SOUTH)) {
        return Ok(());
    }
    let ranges = device.get_absinfo()?.map(|(axis, info)| (axis, [info.minimum(), info.maximum()])).collect();
    let layout = Layout { ranges, is_by_letter: ![SONY, NINTENDO].contains(&device.input_id().vendor()) };
    let read = move || {
        let mut is_heard = tell(Change::Plugged(device.name().unwrap_or("a gamepad").into()));
        while is_heard && let Ok(events) = device.fetch_events() {
            is_heard = events.flat_map(|event| layout.changes(event)).all(&tell);
        }
        tell(Change::Unplugged);
    };
    std::thread::Builder::new().name("gamepad".into()).spawn(read).map(drop)
}

pub(super) struct Layout {
    pub ranges: Vec<(Axis, [i32; 2])>,
    pub is_by_letter: bool,
}

impl Layout {
    pub fn changes(&self, event: InputEvent) -> Vec<Change> {
        match event.destructure() {
            EventSummary::Key(_, code, value) => {
                Vec::from_iter(self.button(code).map(|button| Change::Button(button, value != 0)))
            }
            EventSummary::AbsoluteAxis(_, axis, value) => self.moves(axis, value),
            _ => Vec::new(),
        }
    }

    fn button(&self, code: KeyCode) -> Option<Button> {
        Some(match code {
            KeyCode::BTN_SOUTH => Button::South,
            KeyCode::BTN_EAST => Button::East,
            KeyCode::BTN_NORTH | KeyCode::BTN_WEST if (code == KeyCode::BTN_NORTH) == self.is_by_letter => Button::West,
            KeyCode::BTN_NORTH | KeyCode::BTN_WEST => Button::North,
            KeyCode::BTN_TL => Button::LeftBumper,
            KeyCode::BTN_TR => Button::RightBumper,
            KeyCode::BTN_THUMBL => Button::LeftStick,
            KeyCode::BTN_THUMBR => Button::RightStick,
            KeyCode::BTN_SELECT => Button::Select,
            KeyCode::BTN_START => Button::Start,
            KeyCode::BTN_DPAD_UP => Button::Up,
            KeyCode::BTN_DPAD_DOWN => Button::Down,
            KeyCode::BTN_DPAD_LEFT => Button::Left,
            KeyCode::BTN_DPAD_RIGHT => Button::Right,
            // Some send their triggers both ways.
            KeyCode::BTN_TL2 if self.range(Axis::ABS_Z).is_none() => Button::LeftTrigger,
            KeyCode::BTN_TR2 if self.range(Axis::ABS_RZ).is_none() => Button::RightTrigger,
            _ => return None,
        })
    }

    fn range(&self, axis: Axis) -> Option<[i32; 2]> {
        self.ranges.iter().find(|(known, _)| *known == axis).map(|(_, range)| *range)
    }

    fn moves(&self, axis: Axis, value: i32) -> Vec<Change> {
        let Some([least, most]) = self.range(axis).filter(|[least, most]| least < most) else { return Vec::new() };
        let value = (2.0 * (f64::from(value) - f64::from(least)) / (f64::from(most) - f64::from(least)) - 1.0) as f32;
        let stick = |stick: usize, axis: usize| {
            vec![Change::Stick { stick, axis, value: if axis == 0 { value } else { -value } }]
        };
        let trigger = |button: Button| vec![Change::Button(button, value > 0.0)];
        let hat =
            |less: Button, more: Button| vec![Change::Button(less, value < -0.5), Change::Button(more, value > 0.5)];
        // Over Bluetooth many have the right stick where others have the triggers.
        let has_own_right_stick = self.range(Axis::ABS_RX).is_some();
        match axis {
            Axis::ABS_X => stick(0, 0),
            Axis::ABS_Y => stick(0, 1),
            Axis::ABS_RX => stick(1, 0),
            Axis::ABS_RY => stick(1, 1),
            Axis::ABS_Z if !has_own_right_stick => stick(1, 0),
            Axis::ABS_RZ if !has_own_right_stick => stick(1, 1),
            Axis::ABS_Z | Axis::ABS_BRAKE => trigger(Button::LeftTrigger),
            Axis::ABS_RZ | Axis::ABS_GAS => trigger(Button::RightTrigger),
            Axis::ABS_HAT0X => hat(Button::Left, Button::Right),
            Axis::ABS_HAT0Y => hat(Button::Up, Button::Down),
            _ => Vec::new(),
        }
    }
}
