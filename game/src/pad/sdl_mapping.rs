//! Parses SDL's gamepad mappings, which are lines such as `03000000790000000600000010010000,A
//! pad,a:b2,leftx:a0,dpup:h0.1`. A mapping numbers a device's buttons, axes and hats as SDL does on Linux.

use super::event::Button;
use super::layout::{Capabilities, HAT_RANGE, LOWER_HALF, Layout, Source, Target, UPPER_HALF, WHOLE};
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

/// Returns the layout from the last mapping that matches the device's vendor, product and version, or else from the
/// last that matches its vendor and product.
pub fn layout_of(caps: &Capabilities, mappings: &str) -> Option<Layout> {
    // Skip a device without gamepad buttons. A gamepad's motion sensors are a separate device with the same vendor and
    // product.
    if !caps.keys.iter().any(|key| (KeyCode::BTN_TRIGGER.0..=KeyCode::BTN_THUMBR.0).contains(&key.0)) {
        return None;
    }
    let lines = mappings.lines().filter(|line| !line.contains("platform:") || line.contains("platform:Linux"));
    let matching = lines.filter_map(|line| {
        // The GUID's last word is non-zero in a mapping for one of SDL's own drivers, which number the controls
        // differently.
        let [_, _, vendor, _, product, _, version, 0] = guid(line.trim_start_matches('\u{feff}').trim())? else {
            return None;
        };
        ([vendor, product] == [caps.vendor, caps.product]).then_some((version == caps.version, line))
    });
    let (_, line) = matching.max_by_key(|(is_exact, _)| *is_exact)?;
    let binding = |field: &str| {
        let (name, input) = field.trim().split_once(':')?;
        Some((source(caps, input)?, TARGETS.iter().find(|(known, _)| *known == name)?.1))
    };
    Some(Layout(line.split(',').skip(2).filter_map(binding).collect()))
}

/// Parses the GUID at the start of a mapping into eight little-endian 16-bit words.
fn guid(line: &str) -> Option<[u16; 8]> {
    let word = |index: usize| u16::from_str_radix(line.get(4 * index..4 * index + 4)?, 16).ok().map(u16::swap_bytes);
    (0..8).map(word).collect::<Option<Vec<u16>>>()?.try_into().ok()
}

/// Parses one input of a mapping: a button (`b3`), an axis (`a2`), half an axis (`+a2` or `-a2`), an inverted axis
/// (`a2~`), or a hat with the bit of one direction (`h0.4`).
fn source(caps: &Capabilities, input: &str) -> Option<Source> {
    let pairs = (0..HATS).map(|hat| [0, 1].map(|axis| Axis(Axis::ABS_HAT0X.0 + 2 * hat + axis)));
    let hats: Vec<[Axis; 2]> = pairs.filter(|[across, _]| caps.range(*across) == Some(HAT_RANGE)).collect();
    if let Some(number) = input.strip_prefix('b') {
        let (joystick, others): (Vec<KeyCode>, Vec<KeyCode>) =
            caps.keys.iter().partition(|key| key.0 >= KeyCode::BTN_TRIGGER.0);
        return joystick.into_iter().chain(others).nth(number.parse().ok()?).map(Source::Key);
    }
    if let Some((hat, direction)) = input.strip_prefix('h').and_then(|rest| rest.split_once('.')) {
        let [across, down] = *hats.get(hat.parse::<usize>().ok()?)?;
        return match direction {
            "1" => caps.axis_source(down, LOWER_HALF),
            "2" => caps.axis_source(across, UPPER_HALF),
            "4" => caps.axis_source(down, UPPER_HALF),
            "8" => caps.axis_source(across, LOWER_HALF),
            _ => None,
        };
    }
    let (sign, number) = input.trim_end_matches('~').split_once('a')?;
    let [rest, full] = match sign {
        "+" => UPPER_HALF,
        "-" => LOWER_HALF,
        _ => WHOLE,
    };
    let mut axes = caps.ranges.iter().map(|(axis, _)| *axis).filter(|axis| !hats.as_flattened().contains(axis));
    caps.axis_source(axes.nth(number.parse().ok()?)?, if input.ends_with('~') { [full, rest] } else { [rest, full] })
}
