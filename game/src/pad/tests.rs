use super::evdev::Layout;
use super::{Button, Change, Gamepad};
use ::evdev::{AbsoluteAxisCode as Axis, EventType, InputEvent, KeyCode};
use glam::Vec2;

fn after(layout: &Layout, events: &[(EventType, u16, i32)]) -> Gamepad {
    let mut pad = Gamepad::default();
    for (kind, code, value) in events {
        for change in layout.changes(InputEvent::new(kind.0, *code, *value)) {
            pad.take_in(&change);
        }
    }
    pad
}

#[test]
fn pads_of_each_make_come_to_the_same_and_an_unplugged_one_lets_go() {
    let sticks = [Axis::ABS_X, Axis::ABS_Y, Axis::ABS_RX, Axis::ABS_RY];
    for (range, is_by_letter, west) in
        [([-32768, 32767], true, KeyCode::BTN_NORTH), ([0, 255], false, KeyCode::BTN_WEST)]
    {
        let others = [(Axis::ABS_RZ, [0, 255]), (Axis::ABS_HAT0Y, [-1, 1])];
        let layout =
            Layout { ranges: sticks.map(|axis| (axis, range)).into_iter().chain(others).collect(), is_by_letter };
        let moved = |axis: Axis, value: i32| (EventType::ABSOLUTE, axis.0, value);
        let resting = (range[0] + range[1]) / 2 + (range[1] - range[0]) / 30;
        let events = [
            moved(Axis::ABS_Y, range[0]),
            moved(Axis::ABS_RX, resting),
            moved(Axis::ABS_RZ, 200),
            moved(Axis::ABS_HAT0Y, -1),
        ];
        let mut pad = after(&layout, &[&events[..], &[(EventType::KEY, west.0, 1)]].concat());
        assert_eq!((pad.left_stick(), pad.right_stick()), (Vec2::Y, Vec2::ZERO));
        assert!([Button::West, Button::RightTrigger, Button::Up].iter().all(|button| pad.is_held(*button)));
        assert!(!pad.is_held(Button::North) && !pad.is_held(Button::Down));
        pad.take_in(&Change::Unplugged);
        assert!(pad.left_stick() == Vec2::ZERO && !pad.is_held(Button::West));
    }
}
