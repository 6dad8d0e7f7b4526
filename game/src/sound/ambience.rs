//! Synthesises the continuous ambient sounds: wind, leaves, rain, rivers, waterfalls and surf.
//!
//! Each sound is band-pass filtered noise. Rivers and rain also add grains, for bubbles and drops.

use super::audio_state::AudioState;
use super::filters::{BLOCK_FRAMES, BUTTERWORTH_Q, Block, Filter, GainSmoother, Noise, SmoothRandom, panned};
use super::grains::{Grain, Grains, Timbre};
use super::spatial::{SourceGroup, SpatialMix};
use crate::geometry::compass::degrees_of;
use glam::{FloatExt, Vec2};
use thalweg_cli::{Ramp, Rng};

const SMOOTHING_S: f32 = 0.12;
/// These constants are the maximum RMS level of each sound, at full volume.
const WIND: f32 = 0.075;
const WHISTLE: f32 = 0.008;
const LEAVES: f32 = 0.012;
const RAIN: f32 = 0.04;
const RIVER: f32 = 0.07;
const FALL: f32 = 0.17;
const SURF: f32 = 0.13;
/// How much the wind whistles, as a function of its strength.
const WHISTLES: Ramp = Ramp(0.4, 0.9);
/// Fades out leaves and raindrops as a function of the height above the ground.
const NEAR_GROUND_M: Ramp = Ramp(45.0, 10.0);
const BUBBLES_PER_S: f32 = 70.0;
const DROPS_PER_S: f32 = 90.0;
/// The range of durations of one wave of surf.
const WAVE_S: std::ops::Range<f32> = 6.0..10.5;
/// This ramp and the next form a wave's envelope, as it builds, breaks and hisses away. Both take the fraction of the
/// wave's duration that has passed.
const WAVE_RISE: Ramp = Ramp(0.0, 0.3);
const WAVE_DECAY: Ramp = Ramp(1.0, 0.25);

/// White noise that passes through a band-pass filter and then a low-pass filter.
struct NoiseBand {
    noise: Noise,
    band_pass: Filter,
    low_pass: Filter,
    gain_smoother: GainSmoother,
    /// The current centre and cutoff frequencies. Like the gain, they move smoothly towards their targets.
    hertz: Option<Vec2>,
}

#[derive(Clone, Copy)]
struct BandParams {
    /// The centre frequency of the band-pass filter, and the cutoff frequency of the low-pass filter.
    hertz: [f32; 2],
    q_factor: f32,
    level: f32,
    pan: f32,
}

impl NoiseBand {
    fn new(rng: Rng) -> Self {
        Self {
            noise: Noise::new(rng),
            band_pass: Filter::default(),
            low_pass: Filter::default(),
            gain_smoother: GainSmoother::default(),
            hertz: None,
        }
    }

    fn play(&mut self, out: &mut Block, params: BandParams, sample_rate: f32) {
        /// The RMS level of the unfiltered noise.
        const NOISE_RMS: f32 = 0.5;
        let target = Vec2::from(params.hertz);
        let hertz = *self
            .hertz
            .insert(self.hertz.unwrap_or(target).lerp(target, BLOCK_FRAMES as f32 / sample_rate / SMOOTHING_S));
        // The fraction of the noise's power that the band-pass filter passes. Compensating for it makes `params.level`
        // the output's RMS level at any sample rate.
        let passed = (std::f32::consts::PI * hertz.x / params.q_factor / sample_rate).min(1.0);
        let gains = panned(params.pan) * params.level / (NOISE_RMS * passed.sqrt());
        let Some(gains) = self.gain_smoother.ramp_to(gains, SMOOTHING_S, sample_rate) else { return };
        self.band_pass.set_frequency(hertz.x, params.q_factor, sample_rate);
        self.low_pass.set_frequency(hertz.y, BUTTERWORTH_Q, sample_rate);
        for (frame, gain) in out.iter_mut().zip(gains) {
            *frame += gain * self.low_pass.process(self.band_pass.process(self.noise.stereo()).band).low;
        }
    }
}

pub struct Ambience {
    random: Noise,
    gusts: SmoothRandom,
    flurries: SmoothRandom,
    eddies: SmoothRandom,
    /// The current wave of surf: `[fraction that has passed, duration in seconds, size]`.
    wave: [f32; 3],
    wind: NoiseBand,
    whistle: NoiseBand,
    leaves: NoiseBand,
    rain: NoiseBand,
    river: NoiseBand,
    fall: NoiseBand,
    rumble: NoiseBand,
    surf: NoiseBand,
}

impl Ambience {
    pub fn new(rng: Rng) -> Self {
        Self {
            random: Noise::new(rng.named("elements")),
            gusts: SmoothRandom::default(),
            flurries: SmoothRandom::default(),
            eddies: SmoothRandom::default(),
            wave: [0.2, WAVE_S.start, 1.0],
            wind: NoiseBand::new(rng.named("wind")),
            whistle: NoiseBand::new(rng.named("whistle")),
            leaves: NoiseBand::new(rng.named("leaves")),
            rain: NoiseBand::new(rng.named("rain")),
            river: NoiseBand::new(rng.named("river")),
            fall: NoiseBand::new(rng.named("fall")),
            rumble: NoiseBand::new(rng.named("rumble")),
            surf: NoiseBand::new(rng.named("surf")),
        }
    }

    pub fn play(
        &mut self,
        out: &mut Block,
        grains: &mut Grains,
        state: &AudioState,
        mix: &SpatialMix,
        sample_rate: f32,
    ) {
        self.play_wind(out, state, mix.wind, sample_rate);
        self.play_rain(out, grains, state, sample_rate);
        self.play_rivers(out, grains, state, mix, sample_rate);
        self.play_surf(out, state, &mix.surf, sample_rate);
    }

    fn play_wind(&mut self, out: &mut Block, state: &AudioState, strength: f32, sample_rate: f32) {
        let block_s = BLOCK_FRAMES as f32 / sample_rate;
        let gust = 0.75 * self.gusts.step(&mut self.random, 1.5..6.0, block_s)
            + 0.25 * self.flurries.step(&mut self.random, 0.15..0.7, block_s);
        let volume = state.volumes.weather;
        let from_deg = degrees_of(-Vec2::from(state.weather.wind_m_s).as_dvec2());
        let pan = 0.35 * (from_deg - state.yaw_deg).to_radians().sin();
        let centre_hz = (130.0 + 330.0 * strength) * (0.7 + 0.8 * gust);
        let level = volume * WIND * strength * (0.45 + gust);
        self.wind.play(out, BandParams { hertz: [centre_hz, 4.0 * centre_hz], q_factor: 0.8, level, pan }, sample_rate);
        let level = volume * WHISTLE * WHISTLES.at(strength) * 3.0 * gust * gust;
        self.whistle.play(
            out,
            BandParams { hertz: [620.0 + 700.0 * gust, 3000.0], q_factor: 14.0, level, pan: -pan },
            sample_rate,
        );
        let woods = state.relief.forest_fraction() * NEAR_GROUND_M.at(state.altitude_m);
        let level = volume * LEAVES * woods * (0.4 + strength) * (0.15 + 2.0 * gust * gust);
        self.leaves.play(out, BandParams { hertz: [3200.0, 7000.0], q_factor: 0.7, level, pan }, sample_rate);
    }

    fn play_rain(&mut self, out: &mut Block, grains: &mut Grains, state: &AudioState, sample_rate: f32) {
        let rain = state.weather.rain;
        let near_ground = NEAR_GROUND_M.at(state.altitude_m);
        let level = state.volumes.weather * RAIN * rain * 0.4.lerp(1.0, near_ground);
        self.rain.play(out, BandParams { hertz: [2800.0, 9000.0], q_factor: 0.45, level, pan: 0.0 }, sample_rate);
        if self.random.happens(DROPS_PER_S * rain * near_ground, BLOCK_FRAMES as f32 / sample_rate) {
            let hertz = self.random.within(1200.0..5000.0);
            grains.add(Grain {
                timbre: Timbre::BandNoise(5.0),
                delay_s: self.random.within(0.0..0.005),
                length_s: self.random.within(0.012..0.035),
                attack: 0.0,
                hertz: [hertz; 2],
                level: state.volumes.weather * 0.3 * self.random.within(0.3..1.0).powi(2),
                bearing_deg: Some(self.random.within(0.0..360.0)),
            });
        }
    }

    fn play_rivers(
        &mut self,
        out: &mut Block,
        grains: &mut Grains,
        state: &AudioState,
        mix: &SpatialMix,
        sample_rate: f32,
    ) {
        let block_s = BLOCK_FRAMES as f32 / sample_rate;
        let volume = state.volumes.water;
        let eddy = self.eddies.step(&mut self.random, 0.08..0.5, block_s);
        let SpatialMix { rivers, falls, .. } = mix;
        let params = |source: &SourceGroup, centre_hz: f32, level: f32| {
            let hertz = [centre_hz.min(0.6 * source.cutoff_hz()), source.cutoff_hz()];
            BandParams { hertz, q_factor: 0.5, level: volume * level, pan: source.pan(state.yaw_deg) }
        };
        self.river.play(
            out,
            params(rivers, 900.0 + 500.0 * eddy, rivers.level(RIVER) * (0.7 + 0.4 * eddy)),
            sample_rate,
        );
        self.fall.play(out, params(falls, 950.0, 0.8 * falls.level(FALL)), sample_rate);
        self.rumble.play(out, params(falls, 130.0, falls.level(FALL) * (0.5 + 0.2 * eddy)), sample_rate);

        // A bubble's pitch rises as it nears the surface (Minnaert, 1933).
        let hertz = 350.0 * 2f32.powf(self.random.within(0.0..2.8));
        if self.random.happens(BUBBLES_PER_S, block_s) && hertz < rivers.cutoff_hz() {
            grains.add(Grain {
                timbre: Timbre::Tone(0.0),
                delay_s: self.random.within(0.0..0.005),
                length_s: 0.02 + 25.0 / hertz,
                attack: 0.0,
                hertz: [hertz, hertz * self.random.within(1.1..1.6)],
                level: volume * rivers.level(RIVER) * self.random.within(0.3..1.2).powi(2),
                bearing_deg: Some(rivers.bearing_deg() + self.random.within(-45.0..45.0)),
            });
        }
    }

    fn play_surf(&mut self, out: &mut Block, state: &AudioState, surf: &SourceGroup, sample_rate: f32) {
        self.wave[0] += BLOCK_FRAMES as f32 / sample_rate / self.wave[1];
        if self.wave[0] >= 1.0 {
            self.wave = [0.0, self.random.within(WAVE_S), self.random.within(0.55..1.0)];
        }
        let [fraction, _, size] = self.wave;
        let swell = size * WAVE_RISE.at(fraction) * WAVE_DECAY.at(fraction).powi(2);
        let centre_hz = 300.0 + 1500.0 * WAVE_RISE.at(fraction - 0.1) * WAVE_DECAY.at(fraction).sqrt();
        let hertz = [centre_hz.min(0.6 * surf.cutoff_hz()), surf.cutoff_hz()];
        let level = state.volumes.water * surf.level(SURF) * (0.3 + 1.1 * swell);
        self.surf.play(out, BandParams { hertz, q_factor: 0.45, level, pan: surf.pan(state.yaw_deg) }, sample_rate);
    }
}
