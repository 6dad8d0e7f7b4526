//! Noise, filters, and values that change without a click.

use glam::Vec2;
use std::f32::consts::{FRAC_PI_4, PI};
use std::ops::Range;
use thalweg_cli::Rng;

/// Frames that are made at once. Filters are retuned between blocks.
pub const BLOCK: usize = 256;
/// Left and right.
pub type Block = [Vec2; BLOCK];

/// White noise from a counter, so it never repeats.
pub struct Noise {
    rng: Rng,
    count: u64,
}

impl Noise {
    pub fn new(rng: Rng) -> Self {
        Self { rng, count: 0 }
    }

    fn next(&mut self) -> Rng {
        self.count += 1;
        self.rng.with(self.count)
    }

    /// From -1 to 1. The ears share a part of it, or it would seem to come from nowhere.
    pub fn stereo(&mut self) -> Vec2 {
        let rng = self.next();
        0.7 * Vec2::new(rng.signed(0), rng.signed(1)) + 0.5 * rng.signed(2)
    }

    pub fn within(&mut self, range: Range<f32>) -> f32 {
        self.next().within(range)
    }

    /// Whether something that happens so often in a second happens in this time.
    pub fn happens(&mut self, per_s: f32, elapsed_s: f32) -> bool {
        ((self.next().0 >> 40) as f32) < per_s * elapsed_s * (1 << 24) as f32
    }
}

/// A state-variable filter with trapezoidal integrators (Zavalishin, 2012), which may be retuned while it runs.
#[derive(Default, Clone, Copy)]
pub struct Filter {
    gain: f32,
    damping: f32,
    scale: f32,
    states: [Vec2; 2],
}

pub struct Bands {
    pub low: Vec2,
    /// With a gain of 1 at its middle.
    pub band: Vec2,
    pub high: Vec2,
}

/// The sharpness that gives no peak.
pub const FLAT: f32 = 0.707;

impl Filter {
    pub fn tune(&mut self, hertz: f32, sharpness: f32, rate: f32) {
        /// Keeps the state from dying away into numbers so small that processors are slow with them.
        const TRICKLE: f32 = 1e-15;
        self.gain = (PI * (hertz / rate).min(0.45)).tan();
        self.damping = 1.0 / sharpness;
        self.scale = 1.0 / (1.0 + self.gain * (self.gain + self.damping));
        self.states[0] += TRICKLE;
    }

    pub fn pass(&mut self, input: Vec2) -> Bands {
        let [first, second] = self.states;
        let high = (input - (self.damping + self.gain) * first - second) * self.scale;
        let band = self.gain * high + first;
        let low = self.gain * band + second;
        self.states = [self.gain * high + band, self.gain * band + low];
        Bands { low, band: band * self.damping, high }
    }
}

/// The gain of each ear, from -1 on the left to 1 on the right, at a constant power. The far ear still hears a little.
pub fn panned(pan: f32) -> Vec2 {
    const WIDEST: f32 = 0.75;
    Vec2::from_angle(FRAC_PI_4 * (1.0 + WIDEST * pan.clamp(-1.0, 1.0))) * std::f32::consts::SQRT_2
}

/// A gain for each ear, which glides to where it is told.
#[derive(Default)]
pub struct Fader(Vec2);

impl Fader {
    /// One gain for each frame of a block, or `None` if all would be silent.
    pub fn glide(&mut self, to: Vec2, over_s: f32, rate: f32) -> Option<impl Iterator<Item = Vec2> + use<>> {
        const INAUDIBLE: f32 = 1e-5;
        let from = self.0;
        self.0 = from.lerp(to, (BLOCK as f32 / rate / over_s).min(1.0));
        if self.0.max(to).max_element() < INAUDIBLE {
            self.0 = Vec2::ZERO;
        }
        let step = (self.0 - from) / BLOCK as f32;
        (from != Vec2::ZERO || step != Vec2::ZERO).then(|| (1..=BLOCK).map(move |frame| from + step * frame as f32))
    }
}

/// A value from 0 to 1 that wanders smoothly from one random goal to the next.
#[derive(Default)]
pub struct Wander {
    ends: [f32; 2],
    share: f32,
    per_s: f32,
}

impl Wander {
    pub fn step(&mut self, noise: &mut Noise, legs_s: Range<f32>, elapsed_s: f32) -> f32 {
        self.share += self.per_s * elapsed_s;
        if self.share >= 1.0 || self.per_s == 0.0 {
            *self =
                Self { ends: [self.ends[1], noise.within(0.0..1.0)], share: 0.0, per_s: 1.0 / noise.within(legs_s) };
        }
        self.ends[0] + (self.ends[1] - self.ends[0]) * self.share * self.share * (3.0 - 2.0 * self.share)
    }
}
