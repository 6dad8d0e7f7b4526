//! DSP building blocks: white noise, a state-variable filter, panning, and smoothing that prevents clicks.

use glam::Vec2;
use std::f32::consts::{FRAC_PI_4, PI};
use std::ops::Range;
use thalweg_cli::Rng;

/// The number of audio frames that are synthesised at once. Filter parameters change only between blocks.
pub const BLOCK_FRAMES: usize = 256;
/// One block of stereo frames, each with the left sample in x and the right sample in y.
pub type Block = [Vec2; BLOCK_FRAMES];

/// A counter-based source of white noise and random numbers, which never repeats.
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

    /// One stereo frame of noise, roughly from -1 to 1. The channels are partly correlated, because fully independent
    /// noise seems to come from nowhere.
    pub fn stereo(&mut self) -> Vec2 {
        let rng = self.next();
        0.7 * Vec2::new(rng.signed(0), rng.signed(1)) + 0.5 * rng.signed(2)
    }

    pub fn within(&mut self, range: Range<f32>) -> f32 {
        self.next().within(range)
    }

    /// Randomly decides whether an event with a mean rate of `per_s` occurs within `elapsed_s`.
    pub fn happens(&mut self, per_s: f32, elapsed_s: f32) -> bool {
        ((self.next().0 >> 40) as f32) < per_s * elapsed_s * (1 << 24) as f32
    }
}

/// A state-variable filter with trapezoidal integrators (Zavalishin, 2012). Its parameters may change while it runs.
#[derive(Default, Clone, Copy)]
pub struct Filter {
    gain: f32,
    damping: f32,
    scale: f32,
    states: [Vec2; 2],
}

pub struct Bands {
    pub low: Vec2,
    /// The band-pass output, normalised to a gain of 1 at the centre frequency.
    pub band: Vec2,
    pub high: Vec2,
}

/// The Q factor of a Butterworth response, which has no resonant peak.
pub const BUTTERWORTH_Q: f32 = 0.707;

impl Filter {
    pub fn set_frequency(&mut self, hertz: f32, q_factor: f32, sample_rate: f32) {
        /// A tiny offset that keeps the filter's state from decaying into denormal numbers, which are slow on CPUs.
        const ANTI_DENORMAL: f32 = 1e-15;
        self.gain = (PI * (hertz / sample_rate).min(0.45)).tan();
        self.damping = 1.0 / q_factor;
        self.scale = 1.0 / (1.0 + self.gain * (self.gain + self.damping));
        self.states[0] += ANTI_DENORMAL;
    }

    pub fn process(&mut self, input: Vec2) -> Bands {
        let [first, second] = self.states;
        let high = (input - (self.damping + self.gain) * first - second) * self.scale;
        let band = self.gain * high + first;
        let low = self.gain * band + second;
        self.states = [self.gain * high + band, self.gain * band + low];
        Bands { low, band: band * self.damping, high }
    }
}

/// The left and right gains for constant-power panning. `pan` runs from -1 (left) to 1 (right), and is narrowed so that
/// the far channel is never silent.
pub fn panned(pan: f32) -> Vec2 {
    const MAX_PAN: f32 = 0.75;
    Vec2::from_angle(FRAC_PI_4 * (1.0 + MAX_PAN * pan.clamp(-1.0, 1.0))) * std::f32::consts::SQRT_2
}

/// A stereo gain that moves smoothly towards a target.
#[derive(Default)]
pub struct GainSmoother(Vec2);

impl GainSmoother {
    /// Moves the gain towards `to` with time constant `over_s`. Returns the gain for each frame of one block, or `None`
    /// if the whole block would be silent.
    pub fn ramp_to(&mut self, to: Vec2, over_s: f32, sample_rate: f32) -> Option<impl Iterator<Item = Vec2> + use<>> {
        const INAUDIBLE: f32 = 1e-5;
        let from = self.0;
        self.0 = from.lerp(to, (BLOCK_FRAMES as f32 / sample_rate / over_s).min(1.0));
        if self.0.max(to).max_element() < INAUDIBLE {
            self.0 = Vec2::ZERO;
        }
        let step = (self.0 - from) / BLOCK_FRAMES as f32;
        (from != Vec2::ZERO || step != Vec2::ZERO)
            .then(|| (1..=BLOCK_FRAMES).map(move |frame| from + step * frame as f32))
    }
}

/// A value from 0 to 1 that moves smoothly from one random target to the next.
#[derive(Default)]
pub struct SmoothRandom {
    ends: [f32; 2],
    fraction: f32,
    per_s: f32,
}

impl SmoothRandom {
    pub fn step(&mut self, noise: &mut Noise, durations_s: Range<f32>, elapsed_s: f32) -> f32 {
        self.fraction += self.per_s * elapsed_s;
        if self.fraction >= 1.0 || self.per_s == 0.0 {
            *self = Self {
                ends: [self.ends[1], noise.within(0.0..1.0)],
                fraction: 0.0,
                per_s: 1.0 / noise.within(durations_s),
            };
        }
        self.ends[0] + (self.ends[1] - self.ends[0]) * self.fraction * self.fraction * (3.0 - 2.0 * self.fraction)
    }
}
