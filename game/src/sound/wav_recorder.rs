//! Records a scripted flight's sound to a WAV file. It runs on its own thread, and needs no audio device.

use super::audio_state::AudioState;
use super::filters::BLOCK_FRAMES;
use super::synth::{Synth, as_pcm};
use crate::platform::background::Background;
use glam::Vec2;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use thalweg_cli::Rng;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::{Error, Result};

pub const SAMPLE_RATE: u32 = 48_000;
/// The longest recording. A WAV file can hold at most 4 GiB.
const MAX_SECONDS: f64 = 6.0 * 3600.0;
/// The recording fades out over this many audio frames at its end.
const FADE_FRAMES: f32 = 2400.0;

pub struct WavRecorder {
    /// The channel to the writer thread. Each state comes with the flight time up to which it applies.
    states: Sender<(AudioState, f64)>,
    writing: Background<()>,
}

impl WavRecorder {
    pub fn start(path: &Path, seconds: f64) -> Result<Self> {
        if seconds > MAX_SECONDS {
            return Err(Error::Input(format!(
                "--audio holds at most {MAX_SECONDS} s; give fewer --seconds than {seconds}"
            )));
        }
        let file = AtomicFile::for_output(path)?;
        let (states, receiver) = channel();
        let write = move || file.fill(|out| write(out, &receiver, seconds).map_err(io::Error::other));
        Ok(Self { states, writing: Background::start(write) })
    }

    pub fn record(&self, state: AudioState, flown_s: f64) {
        // Sending fails only if the writer has stopped, and `finish` reports the writer's error.
        let _ = self.states.send((state, flown_s));
    }

    pub fn finish(self) -> Result<()> {
        drop(self.states);
        self.writing.wait()
    }
}

fn write(out: impl Write + Seek, states: &Receiver<(AudioState, f64)>, seconds: f64) -> hound::Result<()> {
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: SAMPLE_RATE,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut wav = hound::WavWriter::new(out, spec)?;
    let mut synth = Synth::new(SAMPLE_RATE, Rng(0));
    let frames_in = |seconds: f64| (seconds * f64::from(SAMPLE_RATE)).round() as u64;
    let mut written = 0;
    for (state, until_s) in states {
        while written < frames_in(until_s.min(seconds)) {
            let block = synth.play(&state, true).unwrap_or([Vec2::ZERO; BLOCK_FRAMES]);
            for (frame, left) in block.into_iter().zip((0..frames_in(seconds) - written).rev()) {
                as_pcm(frame * (left as f32 / FADE_FRAMES).min(1.0))
                    .into_iter()
                    .try_for_each(|sample| wav.write_sample(sample))?;
                written += 1;
            }
        }
    }
    // Fail if the flight never began, so that any existing file is left in place.
    if written == 0 {
        Err(io::Error::other("the flight ended before there was any sound").into())
    } else {
        wav.finalize()
    }
}
