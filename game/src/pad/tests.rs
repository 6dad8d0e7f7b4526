//! Tests the mapping of Linux event devices to gamepad controls, with simulated devices.

use super::layout::{Capabilities, Layout};
use super::{Button, Gamepad, GamepadEvent, sdl_mapping};
use ::evdev::{AbsoluteAxisCode as Axis, EventType, InputEvent, KeyCode};
use glam::Vec2;
use std::ops::RangeInclusive;

const WIDE: [i32; 2] = [-32767, 32767];
const BYTE: [i32; 2] = [0, 255];
const HAT: [(Axis, [i32; 2]); 2] = [(Axis::ABS_HAT0X, [-1, 1]), (Axis::ABS_HAT0Y, [-1, 1])];
const BOTH_STICKS: [Axis; 4] = [Axis::ABS_X, Axis::ABS_Y, Axis::ABS_RX, Axis::ABS_RY];
const STICKS_WITH_Z: [Axis; 4] = [Axis::ABS_X, Axis::ABS_Y, Axis::ABS_Z, Axis::ABS_RZ];

fn device(
    vendor: u16,
    keys: RangeInclusive<u16>,
    sticks: ([Axis; 4], [i32; 2]),
    others: &[(Axis, [i32; 2])],
) -> Capabilities {
    let mut ranges: Vec<_> = sticks.0.map(|axis| (axis, sticks.1)).into_iter().chain(others.iter().copied()).collect();
    ranges.sort_by_key(|(axis, _)| axis.0);
    Capabilities { vendor, product: 6, version: 0x110, keys: keys.map(KeyCode).collect(), ranges }
}

/// Returns a gamepad that has a dedicated driver, and so does not declare `BTN_C`.
fn device_with_driver(vendor: u16, range: [i32; 2], others: &[(Axis, [i32; 2])]) -> Capabilities {
    let mut caps = device(vendor, 0x130..=0x13e, (BOTH_STICKS, range), others);
    caps.keys.retain(|key| *key != KeyCode::BTN_C);
    caps
}

fn moved(axis: Axis, value: i32) -> InputEvent {
    InputEvent::new(EventType::ABSOLUTE.0, axis.0, value)
}

fn pressed(code: u16) -> InputEvent {
    InputEvent::new(EventType::KEY.0, code, 1)
}

fn state_after(layout: &Layout, events: &[InputEvent]) -> Gamepad {
    let mut pad = Gamepad::default();
    for gamepad_event in events.iter().flat_map(|event| layout.translate(*event)) {
        pad.apply(&gamepad_event);
    }
    pad
}

#[test]
fn pads_of_each_vendor_give_the_same_state_and_disconnecting_releases_everything() {
    let triggers = [&HAT[..], &[(Axis::ABS_Z, BYTE), (Axis::ABS_RZ, BYTE)]].concat();
    let pedals = [&HAT[..], &[(Axis::ABS_GAS, BYTE), (Axis::ABS_BRAKE, BYTE)]].concat();
    let valve_axes =
        [(Axis::ABS_HAT0X, WIDE), (Axis::ABS_HAT0Y, WIDE), (Axis::ABS_HAT2X, BYTE), (Axis::ABS_HAT2Y, BYTE)];
    let up = moved(Axis::ABS_HAT0Y, -1);
    let [by_letter, by_position] = [KeyCode::BTN_NORTH, KeyCode::BTN_WEST].map(|code| pressed(code.0));
    // Each vendor's events press the west button, the right trigger and up on the D-pad.
    let makes = [
        ("Xbox", device_with_driver(0x045e, WIDE, &triggers), [by_letter, moved(Axis::ABS_RZ, 200), up]),
        ("Sony", device_with_driver(0x054c, BYTE, &triggers), [by_position, moved(Axis::ABS_RZ, 200), up]),
        ("Nintendo", device_with_driver(0x057e, WIDE, &HAT), [by_position, pressed(KeyCode::BTN_TR2.0), up]),
        (
            "Steam Deck",
            device_with_driver(0x28de, WIDE, &valve_axes),
            [by_letter, moved(Axis::ABS_HAT2X, 200), pressed(KeyCode::BTN_DPAD_UP.0)],
        ),
        (
            "Xbox over Bluetooth",
            device(0x045e, 0x130..=0x13e, (STICKS_WITH_Z, BYTE), &pedals),
            [by_letter, moved(Axis::ABS_GAS, 200), up],
        ),
        ("Logitech", device(0x046d, 0x120..=0x12b, (STICKS_WITH_Z, BYTE), &HAT), [pressed(0x120), pressed(0x127), up]),
        (
            "DragonRise",
            device(0x0079, 0x120..=0x12b, (STICKS_WITH_Z, BYTE), &HAT),
            [pressed(0x123), pressed(0x127), up],
        ),
        ("Hori", device(0x0f0d, 0x130..=0x13d, (STICKS_WITH_Z, BYTE), &HAT), [pressed(0x130), pressed(0x137), up]),
    ];
    for (make, caps, events) in makes {
        let [min, max] = caps.range(Axis::ABS_X).unwrap();
        let resting = (min + max) / 2 + (max - min) / 30;
        let right = if caps.range(Axis::ABS_RX).is_some() { Axis::ABS_RX } else { Axis::ABS_Z };
        let sticks = [moved(Axis::ABS_Y, min), moved(right, resting)];
        let layout = Layout::guess(&caps).unwrap();
        let mut pad = state_after(&layout, &[&events[..], &sticks].concat());
        assert_eq!((pad.left_stick(), pad.right_stick()), (Vec2::Y, Vec2::ZERO), "{make}");
        assert!([Button::West, Button::RightTrigger, Button::Up].iter().all(|button| pad.is_held(*button)), "{make}");
        assert!(
            ![Button::North, Button::Down, Button::LeftTrigger].iter().any(|button| pad.is_held(*button)),
            "{make}"
        );
        assert_eq!(state_after(&layout, &[moved(right, max)]).right_stick(), Vec2::X, "{make}");
        pad.apply(&GamepadEvent::Disconnected);
        assert!(pad.left_stick() == Vec2::ZERO && !pad.is_held(Button::West));
    }
}

#[test]
fn a_trackpad_is_no_d_pad_and_a_flight_stick_is_no_gamepad() {
    let deck =
        Layout::guess(&device_with_driver(0x28de, WIDE, &[(Axis::ABS_HAT0X, WIDE), (Axis::ABS_HAT0Y, WIDE)])).unwrap();
    assert_eq!(deck.translate(moved(Axis::ABS_HAT0X, -30_000)), []);
    assert!(
        Layout::guess(&device(0x046d, 0x120..=0x12b, (STICKS_WITH_Z, BYTE), &[(Axis::ABS_THROTTLE, BYTE)])).is_none()
    );
}

#[test]
fn an_sdl_mapping_for_the_pad_overrules_the_guess() {
    let caps = device(0x1234, 0x120..=0x12b, (STICKS_WITH_Z, BYTE), &[&HAT[..], &[(Axis::ABS_MISC, BYTE)]].concat());
    let mappings = "# Mine\r\n\
        03000000341200000600000010010000,This version,a:b5,righty:a2~,dpleft:h0.8,lefttrigger:-a4,platform:Linux,\r\n\
        03000000341200000600000011010000,Another version,a:b0,platform:Linux,\r\n\
        03000000341200000600000010010000,Another system,a:b1,platform:Windows,\r\n\
        03000000341200000600000010016800,Another driver,a:b2,\r\n";
    let layout = sdl_mapping::layout_of(&caps, mappings).unwrap();
    let pad = state_after(
        &layout,
        &[pressed(0x125), moved(Axis::ABS_Z, 255), moved(Axis::ABS_HAT0X, -1), moved(Axis::ABS_MISC, 0)],
    );
    assert!([Button::South, Button::Left, Button::LeftTrigger].iter().all(|button| pad.is_held(*button)));
    assert_eq!(pad.right_stick(), Vec2::Y);
    assert!(sdl_mapping::layout_of(&Capabilities { product: 7, ..caps }, mappings).is_none());
}
