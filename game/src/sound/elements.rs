//! The sounds that go on and on: wind, leaves, rain, rivers, falls and surf. Each is a band of noise, and water has
//! bubbles and drops besides.

use super::filters::{BLOCK, Block, FLAT, Fader, Filter, Noise, Wander, panned};
use super::grains::{Grain, Grains, Timbre};
use super::hearing::{Hearing, Source};
use super::moment::Moment;
use crate::geometry::compass::degrees_of;
use glam::{FloatExt, Vec2};
use thalweg_cli::{Ramp, Rng};

const GLIDE_S: f32 = 0.12;
/// The greatest RMS of each, at full volume.
const WIND: f32 = 0.075;
const WHISTLE: f32 = 0.008;
const LEAVES: f32 = 0.012;
const RAIN: f32 = 0.04;
const RIVER: f32 = 0.07;
const FALL: f32 = 0.17;
const SURF: f32 = 0.13;
/// By the wind's strength.
const WHISTLES: Ramp = Ramp(0.4, 0.9);
/// By the height over the ground.
const NEAR_GROUND_M: Ramp = Ramp(45.0, 10.0);
const BUBBLES_PER_S: f32 = 70.0;
const DROPS_PER_S: f32 = 90.0;
/// By the share of a wave's time: it gathers, breaks, and hisses away.
const WAVE_S: std::ops::Range<f32> = 6.0..10.5;
const GATHERS: Ramp = Ramp(0.0, 0.3);
const DRAINS: Ramp = Ramp(1.0, 0.25);

/// Noise around one frequency, cut off at another.
struct Band {
    noise: Noise,
    below: Filter,
    above: Filter,
    fader: Fader,
    /// Follows what is asked, as the fader does.
    hertz: Option<Vec2>,
}

#[derive(Clone, Copy)]
struct Shape {
    /// Its middle, and where it is cut off.
    hertz: [f32; 2],
    sharpness: f32,
    level: f32,
    pan: f32,
}

impl Band {
    fn new(rng: Rng) -> Self {
        Self {
            noise: Noise::new(rng),
            below: Filter::default(),
            above: Filter::default(),
            fader: Fader::default(),
            hertz: None,
        }
    }

    fn play(&mut self, out: &mut Block, shape: Shape, rate: f32) {
        /// Of the noise before any filter.
        const NOISE_RMS: f32 = 0.5;
        let asked = Vec2::from(shape.hertz);
        let hertz = *self.hertz.insert(self.hertz.unwrap_or(asked).lerp(asked, BLOCK as f32 / rate / GLIDE_S));
        // The share of the noise's power that the band lets through, so that the level is its RMS at any rate.
        let passed = (std::f32::consts::PI * hertz.x / shape.sharpness / rate).min(1.0);
        let gains = panned(shape.pan) * shape.level / (NOISE_RMS * passed.sqrt());
        let Some(gains) = self.fader.glide(gains, GLIDE_S, rate) else { return };
        self.below.tune(hertz.x, shape.sharpness, rate);
        self.above.tune(hertz.y, FLAT, rate);
        for (frame, gain) in out.iter_mut().zip(gains) {
            *frame += gain * self.above.pass(self.below.pass(self.noise.stereo()).band).low;
        }
    }
}

pub struct Elements {
    luck: Noise,
    gusts: Wander,
    flurries: Wander,
    eddies: Wander,
    /// The share of the present wave that has passed, its length, and its size.
    wave: [f32; 3],
    wind: Band,
    whistle: Band,
    leaves: Band,
    rain: Band,
    river: Band,
    fall: Band,
    rumble: Band,
    surf: Band,
}

impl Elements {
    pub fn new(rng: Rng) -> Self {
        Self {
            luck: Noise::new(rng.named("elements")),
            gusts: Wander::default(),
            flurries: Wander::default(),
            eddies: Wander::default(),
            wave: [0.2, WAVE_S.start, 1.0],
            wind: Band::new(rng.named("wind")),
            whistle: Band::new(rng.named("whistle")),
            leaves: Band::new(rng.named("leaves")),
            rain: Band::new(rng.named("rain")),
            river: Band::new(rng.named("river")),
            fall: Band::new(rng.named("fall")),
            rumble: Band::new(rng.named("rumble")),
            surf: Band::new(rng.named("surf")),
        }
    }

    pub fn play(&mut self, out: &mut Block, grains: &mut Grains, moment: &Moment, hearing: &Hearing, rate: f32) {
        self.blow(out, moment, hearing.wind, rate);
        self.pour(out, grains, moment, rate);
        self.flow(out, grains, moment, hearing, rate);
        self.break_waves(out, moment, &hearing.surf, rate);
    }

    fn blow(&mut self, out: &mut Block, moment: &Moment, strength: f32, rate: f32) {
        let block_s = BLOCK as f32 / rate;
        let gust = 0.75 * self.gusts.step(&mut self.luck, 1.5..6.0, block_s)
            + 0.25 * self.flurries.step(&mut self.luck, 0.15..0.7, block_s);
        let volume = moment.volumes.weather;
        let from_deg = degrees_of(-Vec2::from(moment.weather.wind_m_s).as_dvec2());
        let pan = 0.35 * (from_deg - moment.yaw_deg).to_radians().sin();
        let middle_hz = (130.0 + 330.0 * strength) * (0.7 + 0.8 * gust);
        let level = volume * WIND * strength * (0.45 + gust);
        self.wind.play(out, Shape { hertz: [middle_hz, 4.0 * middle_hz], sharpness: 0.8, level, pan }, rate);
        let level = volume * WHISTLE * WHISTLES.at(strength) * 3.0 * gust * gust;
        self.whistle.play(
            out,
            Shape { hertz: [620.0 + 700.0 * gust, 3000.0], sharpness: 14.0, level, pan: -pan },
            rate,
        );
        let woods = moment.relief.woods() * NEAR_GROUND_M.at(moment.altitude_m);
        let level = volume * LEAVES * woods * (0.4 + strength) * (0.15 + 2.0 * gust * gust);
        self.leaves.play(out, Shape { hertz: [3200.0, 7000.0], sharpness: 0.7, level, pan }, rate);
    }

    fn pour(&mut self, out: &mut Block, grains: &mut Grains, moment: &Moment, rate: f32) {
        let rain = moment.weather.rain;
        let near_ground = NEAR_GROUND_M.at(moment.altitude_m);
        let level = moment.volumes.weather * RAIN * rain * 0.4.lerp(1.0, near_ground);
        self.rain.play(out, Shape { hertz: [2800.0, 9000.0], sharpness: 0.45, level, pan: 0.0 }, rate);
        if self.luck.happens(DROPS_PER_S * rain * near_ground, BLOCK as f32 / rate) {
            let hertz = self.luck.within(1200.0..5000.0);
            grains.add(Grain {
                timbre: Timbre::Hiss(5.0),
                delay_s: self.luck.within(0.0..0.005),
                length_s: self.luck.within(0.012..0.035),
                attack: 0.0,
                hertz: [hertz; 2],
                level: moment.volumes.weather * 0.3 * self.luck.within(0.3..1.0).powi(2),
                bearing_deg: Some(self.luck.within(0.0..360.0)),
            });
        }
    }

    fn flow(&mut self, out: &mut Block, grains: &mut Grains, moment: &Moment, hearing: &Hearing, rate: f32) {
        let block_s = BLOCK as f32 / rate;
        let volume = moment.volumes.water;
        let eddy = self.eddies.step(&mut self.luck, 0.08..0.5, block_s);
        let Hearing { rivers, falls, .. } = hearing;
        let shape = |source: &Source, middle_hz: f32, level: f32| {
            let hertz = [middle_hz.min(0.6 * source.brightest_hz()), source.brightest_hz()];
            Shape { hertz, sharpness: 0.5, level: volume * level, pan: source.pan(moment.yaw_deg) }
        };
        self.river.play(out, shape(rivers, 900.0 + 500.0 * eddy, rivers.level(RIVER) * (0.7 + 0.4 * eddy)), rate);
        self.fall.play(out, shape(falls, 950.0, 0.8 * falls.level(FALL)), rate);
        self.rumble.play(out, shape(falls, 130.0, falls.level(FALL) * (0.5 + 0.2 * eddy)), rate);

        // A bubble rings higher as it nears the surface (Minnaert, 1933).
        let hertz = 350.0 * 2f32.powf(self.luck.within(0.0..2.8));
        if self.luck.happens(BUBBLES_PER_S, block_s) && hertz < rivers.brightest_hz() {
            grains.add(Grain {
                timbre: Timbre::Tone(0.0),
                delay_s: self.luck.within(0.0..0.005),
                length_s: 0.02 + 25.0 / hertz,
                attack: 0.0,
                hertz: [hertz, hertz * self.luck.within(1.1..1.6)],
                level: volume * rivers.level(RIVER) * self.luck.within(0.3..1.2).powi(2),
                bearing_deg: Some(rivers.bearing_deg() + self.luck.within(-45.0..45.0)),
            });
        }
    }

    fn break_waves(&mut self, out: &mut Block, moment: &Moment, surf: &Source, rate: f32) {
        self.wave[0] += BLOCK as f32 / rate / self.wave[1];
        if self.wave[0] >= 1.0 {
            self.wave = [0.0, self.luck.within(WAVE_S), self.luck.within(0.55..1.0)];
        }
        let [share, _, size] = self.wave;
        let swell = size * GATHERS.at(share) * DRAINS.at(share).powi(2);
        let middle_hz = 300.0 + 1500.0 * GATHERS.at(share - 0.1) * DRAINS.at(share).sqrt();
        let hertz = [middle_hz.min(0.6 * surf.brightest_hz()), surf.brightest_hz()];
        let level = moment.volumes.water * surf.level(SURF) * (0.3 + 1.1 * swell);
        self.surf.play(out, Shape { hertz, sharpness: 0.45, level, pan: surf.pan(moment.yaw_deg) }, rate);
    }
}
