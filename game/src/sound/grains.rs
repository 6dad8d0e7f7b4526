//! Plays grains: short sounds such as a note, a bubble, a raindrop or a crunch, which each fade in and fade out.

use super::filters::{BLOCK_FRAMES, Block, Filter, Noise, panned};
use glam::FloatExt;
use std::f32::consts::TAU;
use thalweg_cli::Rng;

/// The maximum number of simultaneous grains. Further grains are dropped, as the others would mask them anyway.
const MAX_VOICES: usize = 192;
const MIN_ATTACK_S: f32 = 0.002;

#[derive(Clone, Copy)]
pub enum Timbre {
    /// A sine tone, with this much of its second and third harmonics added.
    Tone(f32),
    /// Band-pass filtered noise, with this Q factor.
    BandNoise(f32),
}

#[derive(Clone, Copy)]
pub struct Grain {
    pub timbre: Timbre,
    pub delay_s: f32,
    pub length_s: f32,
    /// The fraction of the grain's length over which it fades in.
    pub attack: f32,
    /// The frequency at the start of the grain and at its end.
    pub hertz: [f32; 2],
    pub level: f32,
    /// The compass bearing from which the sound comes. `None` is for the player's own sounds, which are centred.
    pub bearing_deg: Option<f32>,
}

struct Voice {
    grain: Grain,
    age_s: f32,
    phase: f32,
    filter: Filter,
    /// The pan of the previous block, from which this block interpolates.
    pan: Option<f32>,
}

pub struct Grains {
    voices: Vec<Voice>,
    noise: Noise,
}

impl Grains {
    pub fn new(rng: Rng) -> Self {
        Self { voices: Vec::with_capacity(MAX_VOICES), noise: Noise::new(rng) }
    }

    pub fn add(&mut self, grain: Grain) {
        if self.voices.len() < MAX_VOICES && grain.level > 0.0 {
            self.voices.push(Voice { grain, age_s: -grain.delay_s, phase: 0.0, filter: Filter::default(), pan: None });
        }
    }

    pub fn play(&mut self, out: &mut Block, yaw_deg: f32, sample_rate: f32) {
        for voice in &mut self.voices {
            if voice.age_s + BLOCK_FRAMES as f32 / sample_rate > 0.0 {
                voice.play(out, &mut self.noise, yaw_deg, sample_rate);
            }
            voice.age_s += BLOCK_FRAMES as f32 / sample_rate;
        }
        self.voices.retain(|voice| voice.age_s < voice.grain.length_s);
    }
}

impl Voice {
    fn play(&mut self, out: &mut Block, noise: &mut Noise, yaw_deg: f32, sample_rate: f32) {
        let Grain { timbre, length_s, attack, hertz: [from_hz, to_hz], level, bearing_deg, .. } = self.grain;
        let pan = bearing_deg.map_or(0.0, |bearing_deg| (bearing_deg - yaw_deg).to_radians().sin());
        let gains = [self.pan.replace(pan).unwrap_or(pan), pan].map(|pan| panned(pan) * level);
        let attack = attack.max(MIN_ATTACK_S / length_s);
        if let Timbre::BandNoise(q_factor) = timbre {
            self.filter.set_frequency(from_hz.lerp(to_hz, (self.age_s / length_s).max(0.0)), q_factor, sample_rate);
        }
        for (index, frame) in out.iter_mut().enumerate() {
            let progress = (self.age_s + index as f32 / sample_rate) / length_s;
            if !(0.0..1.0).contains(&progress) {
                continue;
            }
            let rise = (progress / attack).min(1.0);
            let fall = ((1.0 - progress) / (1.0 - attack)).min(1.0);
            let gain = gains[0].lerp(gains[1], index as f32 / BLOCK_FRAMES as f32)
                * rise
                * rise
                * (3.0 - 2.0 * rise)
                * fall
                * fall;
            *frame += match timbre {
                Timbre::BandNoise(_) => gain * self.filter.process(noise.stereo()).band,
                Timbre::Tone(harmonics) => {
                    self.phase = (self.phase + from_hz.lerp(to_hz, progress) / sample_rate).fract();
                    let (sin, cos) = (TAU * self.phase).sin_cos();
                    gain * sin * (1.0 + harmonics * (2.0 * cos + 2.0 * cos * cos - 0.5))
                }
            };
        }
    }
}
