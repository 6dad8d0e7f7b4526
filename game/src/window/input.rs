//! Turns keys and a gamepad's stick into the player's controls.

use crate::player::Controls;
use glam::Vec2;
use thalweg_engine::settings::{Key, Keys};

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

    pub fn take_controls(&mut self, keys: &Keys, stick: Vec2) -> Controls {
        let tapped = std::mem::take(&mut self.tapped);
        let down = |key: Key| self.is_held(key) || tapped.contains(&key);
        let axis = |more: Key, less: Key| f32::from(down(more)) - f32::from(down(less));
        let push = Vec2::new(axis(keys.right, keys.left), axis(keys.forward, keys.back)) + stick;
        Controls { push, rise: down(keys.jump), descend: down(keys.descend), sprint: down(keys.sprint) }
    }
}

/// Whether a key is one that is held. Settings from before an action existed may use its default key for one of these.
pub fn is_for_holding(key: Key, keys: &Keys) -> bool {
    [keys.forward, keys.back, keys.left, keys.right, keys.jump, keys.descend, keys.sprint, keys.hurry_time]
        .contains(&key)
}
