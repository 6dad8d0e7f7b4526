//! The top-level synthesiser, which mixes all sounds into blocks of samples from the latest audio state.

use super::ambience::Ambience;
use super::audio_state::AudioState;
use super::cave::{self, Echo};
use super::filters::{BLOCK_FRAMES, BUTTERWORTH_Q, Block, Filter, GainSmoother, Noise};
use super::grains::Grains;
use super::spatial::SpatialMix;
use super::{birds, steps, thunder};
use glam::{FloatExt, Vec2};
use thalweg_cli::Rng;

/// The spatial mix is recomputed, and bird songs may start, once in this many blocks.
const MIX_UPDATE_BLOCKS: u64 = 8;
const FADE_S: f32 = 0.05;
/// The low-pass cutoff frequency while the listener is under water.
const MUFFLED_HZ: f32 = 380.0;
const MUFFLING_S: f32 = 0.06;
/// The fraction of the sounds of the open air that a cave shuts out.
const SHUT_OUT: f32 = 0.98;
/// The high-pass cutoff frequency of the output. Loudspeakers cannot reproduce anything lower.
const LOWEST_HZ: f32 = 28.0;
/// The limit of the soft clipper. No sample reaches it, and samples well below it pass almost unchanged.
const CEILING: f32 = 0.95;

pub struct Synth {
    sample_rate: f32,
    blocks: u64,
    mix: SpatialMix,
    ambience: Ambience,
    grains: Grains,
    /// Footsteps and drips, which a cave does not shut out.
    near_grains: Grains,
    echo: Echo,
    /// The brightness of the lightning and the enclosure in the last block.
    lightning: f32,
    enclosure: f32,
    random: Noise,
    footfalls: Option<u32>,
    /// How muffled the sound is, from 0 in the air to 1 under water.
    muffling: f32,
    muffling_filter: Filter,
    rumble_cut: Filter,
    gain_smoother: GainSmoother,
}

impl Synth {
    /// Creates a synthesiser. `rng` seeds everything that is random, such as the bird songs and the gusts of wind.
    pub fn new(sample_rate: u32, rng: Rng) -> Self {
        Self {
            sample_rate: sample_rate as f32,
            blocks: 0,
            mix: SpatialMix::default(),
            ambience: Ambience::new(rng.named("elements")),
            grains: Grains::new(rng.named("grains")),
            near_grains: Grains::new(rng.named("steps")),
            echo: Echo::new(sample_rate as f32),
            lightning: 0.0,
            enclosure: 0.0,
            random: Noise::new(rng.named("luck")),
            footfalls: None,
            muffling: 0.0,
            muffling_filter: Filter::default(),
            rumble_cut: Filter::default(),
            gain_smoother: GainSmoother::default(),
        }
    }

    /// Synthesises the next block. If `is_on` is false the sound fades out, and the result is `None` once it is silent.
    pub fn play(&mut self, state: &AudioState, is_on: bool) -> Option<Block> {
        let sample_rate = self.sample_rate;
        let block_s = BLOCK_FRAMES as f32 / sample_rate;
        let volume = if is_on { state.volumes.volume } else { 0.0 };
        let gains = self.gain_smoother.ramp_to(Vec2::splat(volume), FADE_S, sample_rate)?;
        if self.blocks.is_multiple_of(MIX_UPDATE_BLOCKS) {
            self.mix = SpatialMix::of(state);
            birds::start_songs(&mut self.grains, &mut self.random, state, MIX_UPDATE_BLOCKS as f32 * block_s);
            cave::drip(&mut self.near_grains, &mut self.random, state.enclosure, MIX_UPDATE_BLOCKS as f32 * block_s);
        }
        if std::mem::replace(&mut self.lightning, state.weather.lightning) == 0.0 && self.lightning > 0.0 {
            thunder::roll(&mut self.grains, &mut self.random, self.lightning);
        }
        self.blocks += 1;
        if self.footfalls.replace(state.footfalls).is_some_and(|last| last != state.footfalls) {
            steps::play_footstep(&mut self.near_grains, &mut self.random, state.surface, state.volumes.steps);
        }
        let mut out = [Vec2::ZERO; BLOCK_FRAMES];
        self.ambience.play(&mut out, &mut self.grains, state, &self.mix, sample_rate);
        self.grains.play(&mut out, state.yaw_deg, sample_rate);
        let was_enclosed = self.enclosure;
        self.enclosure = was_enclosed.lerp(state.enclosure, block_s / FADE_S);
        for (index, frame) in out.iter_mut().enumerate() {
            *frame *= 1.0 - SHUT_OUT * was_enclosed.lerp(self.enclosure, index as f32 / BLOCK_FRAMES as f32);
        }
        self.near_grains.play(&mut out, state.yaw_deg, sample_rate);
        self.echo.play(&mut out, state.enclosure);

        let was_muffled = self.muffling;
        self.muffling = was_muffled.lerp(f32::from(state.is_submerged), block_s / MUFFLING_S);
        self.muffling_filter.set_frequency(MUFFLED_HZ, BUTTERWORTH_Q, sample_rate);
        self.rumble_cut.set_frequency(LOWEST_HZ, BUTTERWORTH_Q, sample_rate);
        for (index, (frame, gain)) in out.iter_mut().zip(gains).enumerate() {
            let muffling = was_muffled.lerp(self.muffling, index as f32 / BLOCK_FRAMES as f32);
            let heard = frame.lerp(self.muffling_filter.process(*frame).low, muffling);
            *frame = (self.rumble_cut.process(heard).high * gain).map(soft_clip);
        }
        Some(out)
    }
}

fn soft_clip(sample: f32) -> f32 {
    let fraction = sample / CEILING;
    sample / (1.0 + fraction.powi(4)).sqrt().sqrt()
}

pub fn as_pcm(frame: Vec2) -> [i16; 2] {
    (frame * f32::from(i16::MAX)).round().to_array().map(|sample| sample as i16)
}
