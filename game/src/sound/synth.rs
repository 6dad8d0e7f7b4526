//! Makes one block of samples after another from the latest moment.

use super::elements::Elements;
use super::filters::{BLOCK, Block, FLAT, Fader, Filter, Noise};
use super::grains::Grains;
use super::hearing::Hearing;
use super::moment::Moment;
use super::{birds, steps};
use glam::{FloatExt, Vec2};
use thalweg_cli::Rng;

/// What is heard from where is worked out once in this many blocks.
const HEARING_BLOCKS: u64 = 8;
const FADE_S: f32 = 0.05;
/// Under water all above this is lost.
const MUFFLED_HZ: f32 = 380.0;
const MUFFLING_S: f32 = 0.06;
/// Speakers make nothing of what is lower.
const LOWEST_HZ: f32 = 28.0;
/// No sample reaches this, and those well under it are left as they are.
const CEILING: f32 = 0.95;

pub struct Synth {
    rate: f32,
    blocks: u64,
    hearing: Hearing,
    elements: Elements,
    grains: Grains,
    luck: Noise,
    footfalls: Option<u32>,
    /// From 0 in the air to 1 under water.
    muffling: f32,
    muffler: Filter,
    rumble_cut: Filter,
    fader: Fader,
}

impl Synth {
    /// With other `rng`, other birds sing in other gusts.
    pub fn new(rate: u32, rng: Rng) -> Self {
        Self {
            rate: rate as f32,
            blocks: 0,
            hearing: Hearing::default(),
            elements: Elements::new(rng.named("elements")),
            grains: Grains::new(rng.named("grains")),
            luck: Noise::new(rng.named("luck")),
            footfalls: None,
            muffling: 0.0,
            muffler: Filter::default(),
            rumble_cut: Filter::default(),
            fader: Fader::default(),
        }
    }

    /// Unless `is_on`, it fades out, and returns `None` once it has.
    pub fn play(&mut self, moment: &Moment, is_on: bool) -> Option<Block> {
        let rate = self.rate;
        let block_s = BLOCK as f32 / rate;
        let volume = if is_on { moment.volumes.volume } else { 0.0 };
        let gains = self.fader.glide(Vec2::splat(volume), FADE_S, rate)?;
        if self.blocks.is_multiple_of(HEARING_BLOCKS) {
            self.hearing = Hearing::of(moment);
            birds::listen(&mut self.grains, &mut self.luck, moment, HEARING_BLOCKS as f32 * block_s);
        }
        self.blocks += 1;
        if self.footfalls.replace(moment.footfalls).is_some_and(|last| last != moment.footfalls) {
            steps::tread(&mut self.grains, &mut self.luck, moment.tread, moment.volumes.steps);
        }
        let mut out = [Vec2::ZERO; BLOCK];
        self.elements.play(&mut out, &mut self.grains, moment, &self.hearing, rate);
        self.grains.play(&mut out, moment.yaw_deg, rate);

        let was_muffled = self.muffling;
        self.muffling = was_muffled.lerp(f32::from(moment.is_submerged), block_s / MUFFLING_S);
        self.muffler.tune(MUFFLED_HZ, FLAT, rate);
        self.rumble_cut.tune(LOWEST_HZ, FLAT, rate);
        for (index, (frame, gain)) in out.iter_mut().zip(gains).enumerate() {
            let muffling = was_muffled.lerp(self.muffling, index as f32 / BLOCK as f32);
            let heard = frame.lerp(self.muffler.pass(*frame).low, muffling);
            *frame = (self.rumble_cut.pass(heard).high * gain).map(limited);
        }
        Some(out)
    }
}

fn limited(sample: f32) -> f32 {
    let share = sample / CEILING;
    sample / (1.0 + share.powi(4)).sqrt().sqrt()
}

pub fn as_pcm(frame: Vec2) -> [i16; 2] {
    (frame * f32::from(i16::MAX)).round().to_array().map(|sample| sample as i16)
}
