//! Sound, all of it synthesised as it is played. Nothing is a recording, so nothing loops.
//!
//! The frame loop only describes each [`Moment`]. Another thread works out what is heard from where, and makes the
//! samples. Every level and frequency here was set by spectrogram and meter.

mod birds;
mod elements;
mod filters;
mod grains;
mod hearing;
mod moment;
mod playback;
mod speaker;
mod steps;
mod synth;
mod tape;
#[cfg(test)]
mod tests;

pub use moment::{Moment, Tread};
pub use playback::Playback;
pub use tape::Tape;
