//! Opens and writes to the system's default audio output device.
//!
//! `OutputDevice::play` blocks until the device has room for a block. It fails once the device has disappeared or is no
//! longer the default.
//!
//! Windows and macOS use cpal. On Linux, cpal would link against ALSA, and the game would then neither build nor start
//! on a machine without ALSA. So on Linux the library is loaded at run time, as the graphics libraries are.

#[cfg(target_os = "linux")]
mod alsa;
#[cfg(not(target_os = "linux"))]
mod portable;

#[cfg(target_os = "linux")]
pub use alsa::OutputDevice;
#[cfg(not(target_os = "linux"))]
pub use portable::OutputDevice;
