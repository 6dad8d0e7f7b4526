//! Synthesises bird song and crickets. The habitat and the hour decide which species sing, and every song is
//! randomised.

use super::audio_state::AudioState;
use super::filters::Noise;
use super::grains::{Grain, Grains, Timbre};
use thalweg_cli::Ramp;

/// The level of the nearest, and so the loudest, bird.
const LEVEL: f32 = 0.07;
/// This ramp and the next take the hour of the day. Their product is 1 by day and 0 at night.
const WAKING: Ramp = Ramp(4.0, 5.2);
const ROOSTING: Ramp = Ramp(19.6, 18.4);
/// The dawn chorus adds this multiple of the daytime song rate.
const CHORUS: f32 = 2.5;
/// The dawn chorus fades out between these hours.
const CHORUS_ENDS: Ramp = Ramp(9.5, 6.0);
const GREEN_MM: Ramp = Ramp(200.0, 600.0);
const MILD_C: Ramp = Ramp(-6.0, 3.0);
const WARM_C: Ramp = Ramp(8.0, 14.0);
const MOUNTAIN_M: Ramp = Ramp(500.0, 1500.0);
const NEAR_GROUND_M: Ramp = Ramp(120.0, 25.0);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Species {
    Warbler,
    Tit,
    Dove,
    Lark,
    Curlew,
    Gull,
    Eagle,
    Owl,
    Cricket,
}

/// The mean number of songs per minute for each species.
pub fn songs_per_minute(state: &AudioState) -> [(Species, f32); 9] {
    let climate = &state.nearby.climate;
    let day = WAKING.at(state.hour) * ROOSTING.at(state.hour);
    let chorus = day * (1.0 + CHORUS * CHORUS_ENDS.at(state.hour));
    let fair = (1.0 - state.weather.rain - state.weather.snow).max(0.0).powi(2) * NEAR_GROUND_M.at(state.altitude_m);
    let shore = (state.relief.shores().count() as f32 / 3.0).min(1.0);
    let ashore = f32::from(state.nearby.centre.y > 0.5);
    let green = ashore * GREEN_MM.at(climate.rainfall_mm) * MILD_C.at(climate.temperature_c);
    let woods = green * state.relief.forest_fraction();
    let open = green - woods;
    let moor = f32::from(["marsh", "tundra"].contains(&state.nearby.biome.as_str()));
    [
        (Species::Warbler, chorus * (9.0 * woods + 2.0 * open)),
        (Species::Tit, chorus * (5.0 * woods + open)),
        (Species::Dove, day * 2.0 * woods * WARM_C.at(climate.temperature_c + 5.0)),
        (Species::Lark, chorus * 3.5 * open),
        (Species::Curlew, day * 4.0 * moor),
        (Species::Gull, day * 7.0 * shore),
        (Species::Eagle, day * (1.2 * MOUNTAIN_M.at(state.listener.y as f32) + 0.5 * (ashore - green))),
        (Species::Owl, (1.0 - day) * (4.0 * woods + open)),
        (Species::Cricket, (1.0 - day) * 40.0 * ashore * WARM_C.at(climate.temperature_c) * (1.0 - 0.6 * woods)),
    ]
    .map(|(species, songs)| (species, songs * fair))
}

pub fn start_songs(grains: &mut Grains, random: &mut Noise, state: &AudioState, elapsed_s: f32) {
    for (species, songs) in songs_per_minute(state) {
        if random.happens(songs / 60.0, elapsed_s) {
            let level = state.volumes.wildlife * LEVEL * random.within(0.45..1.0).powi(2);
            let bearing_deg = random.within(0.0..360.0);
            let pitch = random.within(0.9..1.1);
            Song { grains, random, level, bearing_deg, pitch, time_s: 0.0 }.sing(species);
        }
    }
}

struct Song<'a> {
    grains: &'a mut Grains,
    random: &'a mut Noise,
    level: f32,
    bearing_deg: f32,
    /// A factor on every frequency of the song, which gives each bird its own voice.
    pitch: f32,
    time_s: f32,
}

impl Song<'_> {
    /// Adds a note that glides between two frequencies, followed by a rest.
    fn note(&mut self, hertz: [f32; 2], [length_s, rest_s]: [f32; 2], harmonics: f32) {
        self.grains.add(Grain {
            timbre: Timbre::Tone(harmonics),
            delay_s: self.time_s,
            length_s,
            attack: 0.3,
            hertz: hertz.map(|hertz| hertz * self.pitch),
            level: self.level * self.random.within(0.7..1.0),
            bearing_deg: Some(self.bearing_deg),
        });
        self.time_s += (length_s + rest_s) * self.random.within(0.95..1.05);
    }

    fn times(&mut self, min: f32, max: f32) -> std::ops::Range<u8> {
        0..self.random.within(min..max + 1.0) as u8
    }

    /// Adds phrases, each of which repeats one random glide a few times.
    fn warble(&mut self, phrases: std::ops::Range<u8>, hertz: std::ops::Range<f32>, lengths_s: std::ops::Range<f32>) {
        for _ in phrases {
            let glide = [(); 2].map(|()| self.random.within(hertz.clone()));
            let length_s = self.random.within(lengths_s.clone());
            for _ in self.times(1.0, 4.0) {
                self.note(glide, [length_s, 0.3 * length_s], 0.02);
            }
        }
    }

    fn sing(&mut self, species: Species) {
        match species {
            Species::Warbler => {
                let phrases = self.times(3.0, 6.0);
                self.warble(phrases, 1900.0..4600.0, 0.06..0.2);
            }
            Species::Lark => {
                let phrases = self.times(8.0, 13.0);
                self.level *= 0.6;
                self.warble(phrases, 3000.0..5600.0, 0.04..0.09);
            }
            Species::Tit => self.times(3.0, 6.0).for_each(|_| {
                self.note([5300.0, 5000.0], [0.1, 0.03], 0.0);
                self.note([3700.0, 3550.0], [0.14, 0.08], 0.0);
            }),
            Species::Dove => self.times(2.0, 4.0).for_each(|_| {
                self.note([500.0, 540.0], [0.22, 0.06], 0.05);
                self.note([550.0, 490.0], [0.5, 0.16], 0.05);
                self.note([490.0, 470.0], [0.2, 0.45], 0.05);
            }),
            Species::Curlew => self.times(2.0, 4.0).for_each(|_| self.note([1300.0, 2300.0], [0.65, 0.15], 0.05)),
            Species::Gull => self.times(2.0, 6.0).for_each(|call| {
                let falling = 1.0 - 0.03 * f32::from(call);
                self.note([1450.0 * falling, 950.0 * falling], [if call == 0 { 0.55 } else { 0.24 }, 0.07], 0.45);
            }),
            Species::Eagle => self.times(1.0, 2.0).for_each(|_| self.note([2700.0, 1750.0], [1.0, 0.9], 0.2)),
            Species::Owl => {
                self.note([760.0, 700.0], [0.7, 1.6], 0.02);
                self.note([690.0, 700.0], [0.12, 0.35], 0.02);
                (0..5).for_each(|_| self.note([720.0, 760.0], [0.11, -0.03], 0.02));
                self.note([760.0, 660.0], [0.7, 0.0], 0.02);
            }
            Species::Cricket => {
                self.level *= 0.3;
                for _ in self.times(3.0, 7.0) {
                    (0..3).for_each(|_| self.note([4600.0, 4500.0], [0.024, 0.012], 0.0));
                    self.time_s += 0.25;
                }
            }
        }
    }
}
