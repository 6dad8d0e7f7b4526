//! What to call each key: by what is printed on it in the player's layout, or by the gamepad's button that does the same.

use crate::pad::Button;
use crate::platform::keyboard_layout::signs_on;
use std::collections::HashMap;
use thalweg_engine::settings::{Key, Keys};
use winit::keyboard::KeyCode;

/// The keys whose signs differ between layouts. Digits are printed on theirs in all of them.
const WRITING_KEYS: [KeyCode; 38] = {
    use KeyCode::*;
    [
        KeyA,
        KeyB,
        KeyC,
        KeyD,
        KeyE,
        KeyF,
        KeyG,
        KeyH,
        KeyI,
        KeyJ,
        KeyK,
        KeyL,
        KeyM,
        KeyN,
        KeyO,
        KeyP,
        KeyQ,
        KeyR,
        KeyS,
        KeyT,
        KeyU,
        KeyV,
        KeyW,
        KeyX,
        KeyY,
        KeyZ,
        Backquote,
        Minus,
        Equal,
        BracketLeft,
        BracketRight,
        Backslash,
        Semicolon,
        Quote,
        Comma,
        Period,
        Slash,
        IntlBackslash,
    ]
};

/// The bindable key at this place on the keyboard. Left and right modifiers are the same key.
pub fn key_of(code: KeyCode) -> Option<Key> {
    let name = format!("{code:?}");
    let bare = name.strip_prefix("Key").or(name.strip_prefix("Digit")).unwrap_or(&name);
    let modifier = ["Shift", "Control", "Alt"].into_iter().find(|modifier| name.starts_with(modifier));
    Key::ALL.iter().copied().find(|key| key.name() == modifier.unwrap_or(bare))
}

/// Each button of a gamepad does in play what a key does.
pub fn buttons(keys: &Keys, is_sculpting: bool) -> [(Button, Key); 12] {
    [
        (Button::South, keys.jump),
        (Button::East, keys.descend),
        (Button::West, if is_sculpting { keys.undo } else { keys.ask }),
        (Button::North, if is_sculpting { keys.redo } else { keys.glider }),
        (Button::LeftBumper, if is_sculpting { keys.weaker } else { keys.boat }),
        (Button::RightBumper, if is_sculpting { keys.stronger } else { keys.fly }),
        (if is_sculpting { Button::LeftStick } else { Button::RightTrigger }, keys.sprint),
        (Button::RightStick, keys.camera),
        (Button::Select, keys.map),
        (Button::Right, keys.sculpt),
        (Button::Up, keys.journal),
        (Button::Down, keys.photo),
    ]
}

/// Outside the sculpt mode.
pub const HURRY_TIME: Button = Button::LeftTrigger;
pub const HELP: Button = Button::Left;

#[derive(Default)]
pub struct KeyLabels {
    signs: HashMap<Key, char>,
    /// The last thing touched was a gamepad.
    pub is_for_pad: bool,
}

impl KeyLabels {
    pub fn read_layout(&mut self) {
        for (code, sign) in WRITING_KEYS.into_iter().zip(signs_on(&WRITING_KEYS).unwrap_or_default()) {
            self.signs.extend(key_of(code).zip(sign));
        }
    }

    /// From a press. Returns whether that is news, as after a change of layout.
    pub fn learn(&mut self, code: KeyCode, sign: char) -> bool {
        let Some(key) = key_of(code).filter(|_| WRITING_KEYS.contains(&code)) else { return false };
        let before = self.of_key(key);
        self.signs.insert(key, sign);
        self.of_key(key) != before
    }

    pub fn of_key(&self, key: Key) -> String {
        match self.signs.get(&key).filter(|sign| !sign.is_control() && !sign.is_whitespace()) {
            // One whose capital is two letters, such as ß, stays as it is.
            Some(sign) if sign.to_uppercase().len() == 1 => sign.to_uppercase().collect(),
            Some(sign) => sign.to_string(),
            None => key.name().into(),
        }
    }

    /// For whichever of keyboard and gamepad is in hand.
    pub fn of_action(&self, key: Key, keys: &Keys, is_sculpting: bool) -> String {
        let mut all = buttons(keys, is_sculpting).into_iter().chain([(HURRY_TIME, keys.hurry_time), (HELP, keys.help)]);
        let button = all.find(|(_, bound)| *bound == key).filter(|_| self.is_for_pad);
        button.map_or_else(|| self.of_key(key), |(button, _)| button.label().into())
    }

    pub fn of_moving(&self, keys: &Keys) -> String {
        let of_keys = || [keys.forward, keys.left, keys.back, keys.right].map(|key| self.of_key(key)).join(" ");
        if self.is_for_pad { "Left stick".into() } else { of_keys() }
    }

    /// The one for keyboard and mouse, or the one for a gamepad.
    pub fn either<'a>(&self, for_keys: &'a str, for_pad: &'a str) -> &'a str {
        if self.is_for_pad { for_pad } else { for_keys }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::Settings;

    #[test]
    fn labels_follow_the_layout_and_the_hand() {
        let keys = &Settings::default().keys.clone();
        let mut labels = KeyLabels::default();
        assert!(WRITING_KEYS.iter().all(|code| key_of(*code).is_some()));
        assert!(!labels.learn(KeyCode::KeyS, 's') && !labels.learn(KeyCode::Digit1, '&'));
        for (code, sign) in [(KeyCode::KeyW, 'z'), (KeyCode::KeyA, 'q'), (KeyCode::KeyM, ','), (KeyCode::Minus, 'ß')] {
            assert!(labels.learn(code, sign));
        }
        assert_eq!(labels.of_moving(keys), "Z Q S D");
        assert_eq!([keys.map, Key::Minus, Key::Digit1].map(|key| labels.of_action(key, keys, false)), [",", "ß", "1"]);
        labels.is_for_pad = true;
        assert_eq!(labels.of_action(keys.glider, keys, false), "Y");
    }
}
