//! Synthesises all of the game's sound in real time. There are no recordings, so nothing loops.
//!
//! The frame loop only sends an [`AudioState`] each frame. The audio thread works out how loud each source is and where
//! it comes from, and generates the samples. Every level and frequency was tuned with a spectrogram and a level meter.

mod ambience;
mod audio_state;
mod birds;
mod cave;
mod device;
mod filters;
mod grains;
mod playback;
mod spatial;
mod steps;
mod synth;
#[cfg(test)]
mod tests;
mod thunder;
mod wav_recorder;

pub use audio_state::{AudioState, Surface};
pub use playback::Playback;
pub use wav_recorder::WavRecorder;
