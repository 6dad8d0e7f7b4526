//! Gamepad input. A background thread watches for gamepads, and sends each event as it arrives. All connected gamepads
//! act as one.
//!
//! Windows and macOS use the crate gilrs. On Linux gilrs would link libudev, and the game would then not build without
//! libudev's headers, so the game reads the kernel's event devices directly there.

#[cfg(target_os = "linux")]
mod evdev;
mod event;
mod gamepad;
#[cfg(target_os = "linux")]
mod layout;
#[cfg(not(target_os = "linux"))]
mod portable;
#[cfg(target_os = "linux")]
mod sdl_mapping;
#[cfg(all(test, target_os = "linux"))]
mod tests;

pub use event::{Button, GamepadEvent};
pub use gamepad::{Gamepad, MAPPINGS_FILE};
