//! Provides the label to show for each key: the character that it has in the player's keyboard layout, or the name of
//! the gamepad button that does the same.

use crate::pad::Button;
use crate::platform::keyboard_layout::characters_of;
use std::collections::HashMap;
use thalweg_engine::settings::{Key, Keys};
use winit::keyboard::KeyCode;

/// The keys whose characters differ between layouts. The digit keys are left out, since every layout prints the digits
/// on them.
const CHARACTER_KEYS: [KeyCode; 38] = {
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

/// Returns the bindable key at this physical position on the keyboard. Left and right modifiers are the same key.
pub fn key_of(code: KeyCode) -> Option<Key> {
    let name = format!("{code:?}");
    let bare = name.strip_prefix("Key").or(name.strip_prefix("Digit")).unwrap_or(&name);
    let modifier = ["Shift", "Control", "Alt"].into_iter().find(|modifier| name.starts_with(modifier));
    Key::ALL.iter().copied().find(|key| key.name() == modifier.unwrap_or(bare))
}

/// Returns the key that each gamepad button acts as during play.
pub fn button_bindings(keys: &Keys, is_sculpting: bool) -> [(Button, Key); 12] {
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

/// The button that fast-forwards time. It and `HELP` have other functions in sculpt mode.
pub const HURRY_TIME: Button = Button::LeftTrigger;
pub const HELP: Button = Button::Left;
/// On an expedition, this button opens the pack in place of flying.
pub const PACK: Button = Button::RightBumper;

#[derive(Default)]
pub struct KeyLabels {
    characters: HashMap<Key, char>,
    /// Whether the most recent input came from a gamepad.
    pub uses_gamepad: bool,
    pub is_expedition: bool,
}

impl KeyLabels {
    pub fn read_layout(&mut self) {
        for (code, character) in CHARACTER_KEYS.into_iter().zip(characters_of(&CHARACTER_KEYS).unwrap_or_default()) {
            self.characters.extend(key_of(code).zip(character));
        }
    }

    /// Records the character that a key press produced. Returns whether the key's label has changed, as it does after a
    /// change of layout.
    pub fn record_character(&mut self, code: KeyCode, character: char) -> bool {
        let Some(key) = key_of(code).filter(|_| CHARACTER_KEYS.contains(&code)) else { return false };
        let before = self.key_label(key);
        self.characters.insert(key, character);
        self.key_label(key) != before
    }

    pub fn key_label(&self, key: Key) -> String {
        match self.characters.get(&key).filter(|character| !character.is_control() && !character.is_whitespace()) {
            // A character whose upper case is two letters, such as ß, stays in lower case.
            Some(character) if character.to_uppercase().len() == 1 => character.to_uppercase().collect(),
            Some(character) => character.to_string(),
            None => key.name().into(),
        }
    }

    /// Returns the label of `key` or, while a gamepad is in use, that of the button which acts as `key`.
    pub fn action_label(&self, key: Key, keys: &Keys, is_sculpting: bool) -> String {
        let mut all = button_bindings(keys, is_sculpting).into_iter().chain([
            (HURRY_TIME, keys.hurry_time),
            (HELP, keys.help),
            (PACK, keys.pack),
        ]);
        let button = all.find(|(_, bound)| *bound == key).filter(|_| self.uses_gamepad);
        button.map_or_else(|| self.key_label(key), |(button, _)| button.label().into())
    }

    pub fn movement_label(&self, keys: &Keys) -> String {
        let keyboard_label =
            || [keys.forward, keys.left, keys.back, keys.right].map(|key| self.key_label(key)).join(" ");
        if self.uses_gamepad { "Left stick".into() } else { keyboard_label() }
    }

    /// Returns `for_pad` while a gamepad is in use, and `for_keys` otherwise.
    pub fn for_device<'a>(&self, for_keys: &'a str, for_pad: &'a str) -> &'a str {
        if self.uses_gamepad { for_pad } else { for_keys }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::Settings;

    #[test]
    fn labels_follow_the_layout_and_the_input_device() {
        let keys = &Settings::default().keys.clone();
        let mut labels = KeyLabels::default();
        assert!(CHARACTER_KEYS.iter().all(|code| key_of(*code).is_some()));
        assert!(!labels.record_character(KeyCode::KeyS, 's') && !labels.record_character(KeyCode::Digit1, '&'));
        for (code, character) in
            [(KeyCode::KeyW, 'z'), (KeyCode::KeyA, 'q'), (KeyCode::KeyM, ','), (KeyCode::Minus, 'ß')]
        {
            assert!(labels.record_character(code, character));
        }
        assert_eq!(labels.movement_label(keys), "Z Q S D");
        assert_eq!(
            [keys.map, Key::Minus, Key::Digit1].map(|key| labels.action_label(key, keys, false)),
            [",", "ß", "1"]
        );
        labels.uses_gamepad = true;
        assert_eq!(labels.action_label(keys.glider, keys, false), "Y");
    }
}
