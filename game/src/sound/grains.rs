//! Short sounds: a note, a bubble, a drop, a crunch. Each rises from silence and returns to it.

use super::filters::{BLOCK, Block, Filter, Noise, panned};
use glam::FloatExt;
use std::f32::consts::TAU;
use thalweg_cli::Rng;

/// Any more are not heard in the crowd.
const MOST: usize = 192;
const SHORTEST_ATTACK_S: f32 = 0.002;

#[derive(Clone, Copy)]
pub enum Timbre {
    /// With this much of its second and third harmonics.
    Tone(f32),
    /// Noise in a band of this sharpness.
    Hiss(f32),
}

#[derive(Clone, Copy)]
pub struct Grain {
    pub timbre: Timbre,
    pub delay_s: f32,
    pub length_s: f32,
    /// The share of its length in which it rises.
    pub attack: f32,
    /// At its start and at its end.
    pub hertz: [f32; 2],
    pub level: f32,
    /// Where it comes from, clockwise from north. `None` is the player's own.
    pub bearing_deg: Option<f32>,
}

struct Sounding {
    grain: Grain,
    age_s: f32,
    phase: f32,
    filter: Filter,
    /// Of the last block.
    pan: Option<f32>,
}

pub struct Grains {
    sounding: Vec<Sounding>,
    noise: Noise,
}

impl Grains {
    pub fn new(rng: Rng) -> Self {
        Self { sounding: Vec::with_capacity(MOST), noise: Noise::new(rng) }
    }

    pub fn add(&mut self, grain: Grain) {
        if self.sounding.len() < MOST && grain.level > 0.0 {
            self.sounding.push(Sounding {
                grain,
                age_s: -grain.delay_s,
                phase: 0.0,
                filter: Filter::default(),
                pan: None,
            });
        }
    }

    pub fn play(&mut self, out: &mut Block, yaw_deg: f32, rate: f32) {
        for sounding in &mut self.sounding {
            if sounding.age_s + BLOCK as f32 / rate > 0.0 {
                sounding.play(out, &mut self.noise, yaw_deg, rate);
            }
            sounding.age_s += BLOCK as f32 / rate;
        }
        self.sounding.retain(|sounding| sounding.age_s < sounding.grain.length_s);
    }
}

impl Sounding {
    fn play(&mut self, out: &mut Block, noise: &mut Noise, yaw_deg: f32, rate: f32) {
        let Grain { timbre, length_s, attack, hertz: [from_hz, to_hz], level, bearing_deg, .. } = self.grain;
        let pan = bearing_deg.map_or(0.0, |bearing_deg| (bearing_deg - yaw_deg).to_radians().sin());
        let gains = [self.pan.replace(pan).unwrap_or(pan), pan].map(|pan| panned(pan) * level);
        let attack = attack.max(SHORTEST_ATTACK_S / length_s);
        if let Timbre::Hiss(sharpness) = timbre {
            self.filter.tune(from_hz.lerp(to_hz, (self.age_s / length_s).max(0.0)), sharpness, rate);
        }
        for (index, frame) in out.iter_mut().enumerate() {
            let life = (self.age_s + index as f32 / rate) / length_s;
            if !(0.0..1.0).contains(&life) {
                continue;
            }
            let rise = (life / attack).min(1.0);
            let fall = ((1.0 - life) / (1.0 - attack)).min(1.0);
            let gain =
                gains[0].lerp(gains[1], index as f32 / BLOCK as f32) * rise * rise * (3.0 - 2.0 * rise) * fall * fall;
            *frame += match timbre {
                Timbre::Hiss(_) => gain * self.filter.pass(noise.stereo()).band,
                Timbre::Tone(harshness) => {
                    self.phase = (self.phase + from_hz.lerp(to_hz, life) / rate).fract();
                    let (sin, cos) = (TAU * self.phase).sin_cos();
                    gain * sin * (1.0 + harshness * (2.0 * cos + 2.0 * cos * cos - 0.5))
                }
            };
        }
    }
}
