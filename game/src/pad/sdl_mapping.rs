//! Reads SDL's lines of mappings, such as `03000000790000000600000010010000,A pad,a:b2,leftx:a0,dpup:h0.1`. They number a
//! device's buttons, axes and hats as SDL does on Linux.

use super::change::Button;
use super::layout::{Controls, HAT_RANGE, LOWER_HALF, Layout, Source, Target, UPPER_HALF, WHOLE};
use evdev::{AbsoluteAxisCode as Axis, KeyCode};

const HATS: u16 = 4;
const TARGETS: [(&str, Target); 20] = [
    ("a", Target::Button(Button::South)),
    ("b", Target::Button(Button::East)),
    ("x", Target::Button(Button::West)),
    ("y", Target::Button(Button::North)),
    ("leftshoulder", Target::Button(Button::LeftBumper)),
    ("rightshoulder", Target::Button(Button::RightBumper)),
    ("lefttrigger", Target::Button(Button::LeftTrigger)),
    ("righttrigger", Target::Button(Button::RightTrigger)),
    ("leftstick", Target::Button(Button::LeftStick)),
    ("rightstick", Target::Button(Button::RightStick)),
    ("back", Target::Button(Button::Select)),
    ("start", Target::Button(Button::Start)),
    ("dpup", Target::Button(Button::Up)),
    ("dpdown", Target::Button(Button::Down)),
    ("dpleft", Target::Button(Button::Left)),
    ("dpright", Target::Button(Button::Right)),
    ("leftx", Target::Stick(0, 0)),
    ("lefty", Target::Stick(0, 1)),
    ("rightx", Target::Stick(1, 0)),
    ("righty", Target::Stick(1, 1)),
];

/// By the last line for the device's own version, or else by the last for its make and model.
pub fn layout_of(controls: &Controls, mappings: &str) -> Option<Layout> {
    // A pad's motion sensors are a device of the same make and model.
    if !controls.keys.iter().any(|key| (KeyCode::BTN_TRIGGER.0..=KeyCode::BTN_THUMBR.0).contains(&key.0)) {
        return None;
    }
    let lines = mappings.lines().filter(|line| !line.contains("platform:") || line.contains("platform:Linux"));
    let fitting = lines.filter_map(|line| {
        // The last word is not 0 in a mapping for one of SDL's own drivers, which number their controls otherwise.
        let [_, _, vendor, _, product, _, version, 0] = guid(line.trim_start_matches('\u{feff}').trim())? else {
            return None;
        };
        ([vendor, product] == [controls.vendor, controls.product]).then_some((version == controls.version, line))
    });
    let (_, line) = fitting.max_by_key(|(is_exact, _)| *is_exact)?;
    let binding = |field: &str| {
        let (name, input) = field.trim().split_once(':')?;
        Some((source(controls, input)?, TARGETS.iter().find(|(known, _)| *known == name)?.1))
    };
    Some(Layout(line.split(',').skip(2).filter_map(binding).collect()))
}

/// Eight little-endian words.
fn guid(line: &str) -> Option<[u16; 8]> {
    let word = |index: usize| u16::from_str_radix(line.get(4 * index..4 * index + 4)?, 16).ok().map(u16::swap_bytes);
    (0..8).map(word).collect::<Option<Vec<u16>>>()?.try_into().ok()
}

/// `b3`; `a2`, its halves `+a2` and `-a2`, or `a2~` the other way round; or `h0.4`, a hat and the bit of a direction.
fn source(controls: &Controls, input: &str) -> Option<Source> {
    let pairs = (0..HATS).map(|hat| [0, 1].map(|axis| Axis(Axis::ABS_HAT0X.0 + 2 * hat + axis)));
    let hats: Vec<[Axis; 2]> = pairs.filter(|[across, _]| controls.range(*across) == Some(HAT_RANGE)).collect();
    if let Some(number) = input.strip_prefix('b') {
        let (joystick, others): (Vec<KeyCode>, Vec<KeyCode>) =
            controls.keys.iter().partition(|key| key.0 >= KeyCode::BTN_TRIGGER.0);
        return joystick.into_iter().chain(others).nth(number.parse().ok()?).map(Source::Key);
    }
    if let Some((hat, direction)) = input.strip_prefix('h').and_then(|rest| rest.split_once('.')) {
        let [across, down] = *hats.get(hat.parse::<usize>().ok()?)?;
        return match direction {
            "1" => controls.along(down, LOWER_HALF),
            "2" => controls.along(across, UPPER_HALF),
            "4" => controls.along(down, UPPER_HALF),
            "8" => controls.along(across, LOWER_HALF),
            _ => None,
        };
    }
    let (sign, number) = input.trim_end_matches('~').split_once('a')?;
    let [rest, full] = match sign {
        "+" => UPPER_HALF,
        "-" => LOWER_HALF,
        _ => WHOLE,
    };
    let mut axes = controls.ranges.iter().map(|(axis, _)| *axis).filter(|axis| !hats.as_flattened().contains(axis));
    controls.along(axes.nth(number.parse().ok()?)?, if input.ends_with('~') { [full, rest] } else { [rest, full] })
}
