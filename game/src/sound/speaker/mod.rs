//! The system's default sound device. `play` waits until it has room, and fails once it has gone or is the default no more.
//!
//! cpal serves Windows and macOS. On Linux it would link ALSA in, and the game would then not even start, or build, on a
//! machine without that. So there the library is loaded by name, as the graphics libraries are.

#[cfg(target_os = "linux")]
mod alsa;
#[cfg(not(target_os = "linux"))]
mod portable;

#[cfg(target_os = "linux")]
pub use alsa::Speaker;
#[cfg(not(target_os = "linux"))]
pub use portable::Speaker;
