//! Writes a flight's sound to a WAV file, on a thread of its own and with no device.

use super::filters::BLOCK;
use super::moment::Moment;
use super::synth::{Synth, as_pcm};
use crate::platform::background::Background;
use glam::Vec2;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use thalweg_cli::Rng;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::{Error, Result};

pub const RATE: u32 = 48_000;
/// A WAV file holds 4 GiB.
const LONGEST_S: f64 = 6.0 * 3600.0;
/// It fades out over its last so many frames.
const FADE_FRAMES: f32 = 2400.0;

pub struct Tape {
    /// Each with the time of the flight up to which it lasted.
    moments: Sender<(Moment, f64)>,
    writing: Background<()>,
}

impl Tape {
    pub fn start(path: &Path, seconds: f64) -> Result<Self> {
        if seconds > LONGEST_S {
            return Err(Error::Input(format!(
                "--audio holds at most {LONGEST_S} s; give fewer --seconds than {seconds}"
            )));
        }
        let file = AtomicFile::for_output(path)?;
        let (moments, heard) = channel();
        let write = move || file.fill(|out| write(out, &heard, seconds).map_err(io::Error::other));
        Ok(Self { moments, writing: Background::start(write) })
    }

    pub fn record(&self, moment: Moment, flown_s: f64) {
        // A writer that has failed says so in the end.
        let _ = self.moments.send((moment, flown_s));
    }

    pub fn finish(self) -> Result<()> {
        drop(self.moments);
        self.writing.wait()
    }
}

fn write(out: impl Write + Seek, moments: &Receiver<(Moment, f64)>, seconds: f64) -> hound::Result<()> {
    let spec =
        hound::WavSpec { channels: 2, sample_rate: RATE, bits_per_sample: 16, sample_format: hound::SampleFormat::Int };
    let mut wav = hound::WavWriter::new(out, spec)?;
    let mut synth = Synth::new(RATE, Rng(0));
    let frames_in = |seconds: f64| (seconds * f64::from(RATE)).round() as u64;
    let mut written = 0;
    for (moment, until_s) in moments {
        while written < frames_in(until_s.min(seconds)) {
            let block = synth.play(&moment, true).unwrap_or([Vec2::ZERO; BLOCK]);
            for (frame, left) in block.into_iter().zip((0..frames_in(seconds) - written).rev()) {
                as_pcm(frame * (left as f32 / FADE_FRAMES).min(1.0))
                    .into_iter()
                    .try_for_each(|sample| wav.write_sample(sample))?;
                written += 1;
            }
        }
    }
    // A flight that never began leaves whatever file was there.
    if written == 0 {
        Err(io::Error::other("the flight ended before there was any sound").into())
    } else {
        wav.finalize()
    }
}
