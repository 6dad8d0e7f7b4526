//! Gamepads. A thread watches for them, and tells of every change as it comes. All that are plugged in act as one.
//!
//! gilrs serves Windows and macOS. On Linux it would link libudev in, and the game would then not build without its
//! headers. So there the kernel's event devices are read.

mod change;
#[cfg(target_os = "linux")]
mod evdev;
mod gamepad;
#[cfg(target_os = "linux")]
mod layout;
#[cfg(not(target_os = "linux"))]
mod portable;
#[cfg(target_os = "linux")]
mod sdl_mapping;
#[cfg(all(test, target_os = "linux"))]
mod tests;

pub use change::{Button, Change};
pub use gamepad::{Gamepad, MAPPINGS_FILE};
