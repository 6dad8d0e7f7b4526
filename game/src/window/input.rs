//! Turns keys into the player's controls.

use crate::player::Controls;
use glam::Vec2;
use thalweg_engine::settings::{Key, Keys};
use winit::keyboard::KeyCode;

/// The bindable key at this place on the keyboard. Left and right modifiers are the same key.
pub fn key_of(code: KeyCode) -> Option<Key> {
    let name = format!("{code:?}");
    let bare = name.strip_prefix("Key").or(name.strip_prefix("Digit")).unwrap_or(&name);
    let modifier = ["Shift", "Control", "Alt"].into_iter().find(|modifier| name.starts_with(modifier));
    Key::ALL.iter().copied().find(|key| key.name() == modifier.unwrap_or(bare))
}

#[derive(Default)]
pub struct Keyboard {
    held: Vec<Key>,
    /// Pressed since the last frame, so that a tap shorter than a frame still counts.
    tapped: Vec<Key>,
}

impl Keyboard {
    pub fn set(&mut self, key: Key, pressed: bool) {
        self.held.retain(|held| *held != key);
        if pressed {
            self.held.push(key);
            self.tapped.push(key);
        }
    }

    /// For when the window loses the keyboard, and will not hear keys come up.
    pub fn release_all(&mut self) {
        *self = Self::default();
    }

    pub fn is_held(&self, key: Key) -> bool {
        self.held.contains(&key)
    }

    pub fn take_controls(&mut self, keys: &Keys) -> Controls {
        let tapped = std::mem::take(&mut self.tapped);
        let down = |key: Key| self.is_held(key) || tapped.contains(&key);
        let axis = |more: Key, less: Key| f32::from(down(more)) - f32::from(down(less));
        let push = Vec2::new(axis(keys.right, keys.left), axis(keys.forward, keys.back));
        Controls { push, rise: down(keys.jump), descend: down(keys.descend), sprint: down(keys.sprint) }
    }
}
