//! Converts the keyboard's state and a gamepad's stick into the player's movement controls.

use crate::player::Controls;
use glam::Vec2;
use thalweg_engine::settings::{Key, Keys};

#[derive(Default)]
pub struct Keyboard {
    held: Vec<Key>,
    /// The keys that were pressed since the last frame, so that a tap shorter than a frame still counts.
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

    /// Releases every key. Call it when the window loses the keyboard, since no key-up events will arrive.
    pub fn release_all(&mut self) {
        *self = Self::default();
    }

    pub fn is_held(&self, key: Key) -> bool {
        self.held.contains(&key)
    }

    pub fn take_controls(&mut self, keys: &Keys, stick: Vec2) -> Controls {
        let tapped = std::mem::take(&mut self.tapped);
        let down = |key: Key| self.is_held(key) || tapped.contains(&key);
        let axis = |positive: Key, negative: Key| f32::from(down(positive)) - f32::from(down(negative));
        let push = Vec2::new(axis(keys.right, keys.left), axis(keys.forward, keys.back)) + stick;
        Controls { push, rise: down(keys.jump), descend: down(keys.descend), sprint: down(keys.sprint) }
    }
}

/// Whether `key` is bound to an action that lasts while the key is held. A settings file that is older than some other
/// action may have bound that action's default key to one of these.
pub fn is_hold_action(key: Key, keys: &Keys) -> bool {
    [keys.forward, keys.back, keys.left, keys.right, keys.jump, keys.descend, keys.sprint, keys.hurry_time]
        .contains(&key)
}
