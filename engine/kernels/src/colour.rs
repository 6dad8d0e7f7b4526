//! Converts the engine's colours for other programs.
//!
//! The engine stores sRGB bytes and squares them, which is a gamma of 2. Other programs use the exact sRGB transfer
//! function, so a colour that leaves the engine keeps its sRGB value and gets their linear value.

use crate::math::{byte, from_byte};
use glam::Vec3;
use std::sync::LazyLock;

pub fn srgb_to_linear(srgb: f32) -> f32 {
    if srgb <= 0.04045 { srgb / 12.92 } else { libm::powf((srgb + 0.055) / 1.055, 2.4) }
}

/// [`srgb_to_linear`] of a byte, from a table.
pub fn srgb_byte_to_linear(srgb: u8) -> f32 {
    static TABLE: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|srgb| srgb_to_linear(from_byte(srgb as u8))));
    TABLE[usize::from(srgb)]
}

pub fn linear_to_srgb_byte(linear: f32) -> u8 {
    byte(if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * libm::powf(linear, 1.0 / 2.4) - 0.055 })
}

/// Converts a colour with a gamma of 2 to standard linear light.
pub fn to_standard_linear(colour: Vec3) -> Vec3 {
    colour.map(|channel| srgb_to_linear(channel.max(0.0).sqrt()))
}

/// Converts sRGB bytes to a colour with a gamma of 2.
#[inline]
pub fn from_bytes(srgb: [u8; 3]) -> Vec3 {
    let root = Vec3::from(srgb.map(from_byte));
    root * root
}

#[inline]
pub fn to_bytes(colour: Vec3) -> [u8; 3] {
    colour.to_array().map(|channel| byte(channel.max(0.0).sqrt()))
}

/// Darkens and desaturates greens, as the smooth style does to the ground and to plants. `frame.glsl` has the same
/// function.
#[inline]
pub fn mute_greens(colour: Vec3) -> Vec3 {
    let green = (3.0 * (colour.y - (0.8 * colour.x).max(colour.z)) / (colour.y + 1e-4)).clamp(0.0, 1.0);
    colour.lerp(colour * 0.56 + colour.y * Vec3::new(0.135, 0.11, 0.075), green)
}
