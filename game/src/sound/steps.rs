//! Footfalls: a thud, and the scuff or crunch of what is trodden on.

use super::filters::Noise;
use super::grains::{Grain, Grains, Timbre};
use super::moment::Tread;
use thalweg_engine::Material;

struct Voice {
    /// The frequency and the level of the thud.
    thud: [f32; 2],
    /// The scuff is so many bursts of noise, spread over this time.
    bursts: u8,
    spread_s: f32,
    length_s: f32,
    hertz: [f32; 2],
    sharpness: f32,
    level: f32,
}

const GRASS: Voice = Voice {
    thud: [85.0, 0.035],
    bursts: 2,
    spread_s: 0.07,
    length_s: 0.15,
    hertz: [3000.0, 1800.0],
    sharpness: 0.7,
    level: 0.05,
};
const LITTER: Voice =
    Voice { bursts: 7, spread_s: 0.13, length_s: 0.04, hertz: [2200.0, 1900.0], sharpness: 1.5, level: 0.11, ..GRASS };
const ROCK: Voice = Voice {
    thud: [150.0, 0.05],
    bursts: 2,
    spread_s: 0.05,
    length_s: 0.035,
    hertz: [1500.0, 1300.0],
    sharpness: 2.5,
    level: 0.25,
};
const GRAVEL: Voice =
    Voice { bursts: 9, spread_s: 0.16, length_s: 0.03, hertz: [3300.0, 3000.0], sharpness: 3.0, level: 0.15, ..GRASS };
const ROAD: Voice =
    Voice { thud: [105.0, 0.05], bursts: 4, spread_s: 0.07, hertz: [1900.0, 1700.0], level: 0.12, ..GRAVEL };
const SAND: Voice =
    Voice { thud: [70.0, 0.025], length_s: 0.24, hertz: [1100.0, 1500.0], sharpness: 0.6, level: 0.06, ..GRASS };
const MUD: Voice =
    Voice { bursts: 3, spread_s: 0.16, length_s: 0.12, hertz: [300.0, 1000.0], sharpness: 5.0, level: 0.4, ..GRASS };
const SNOW: Voice =
    Voice { thud: [70.0, 0.025], bursts: 12, spread_s: 0.2, hertz: [850.0, 700.0], level: 0.22, ..GRAVEL };
const PLANKS: Voice =
    Voice { thud: [190.0, 0.11], length_s: 0.09, hertz: [480.0, 440.0], sharpness: 7.0, level: 0.6, ..ROCK };
const WATER: Voice = Voice {
    thud: [260.0, 0.015],
    bursts: 4,
    spread_s: 0.22,
    length_s: 0.28,
    hertz: [700.0, 2000.0],
    sharpness: 1.2,
    level: 0.09,
};
const THUD_S: f32 = 0.1;

pub fn tread(grains: &mut Grains, luck: &mut Noise, tread: Tread, volume: f32) {
    let voice = match tread {
        Tread::Road => ROAD,
        Tread::Planks => PLANKS,
        Tread::Water => WATER,
        Tread::Ground(Material::ForestFloor) => LITTER,
        Tread::Ground(Material::Rock) => ROCK,
        Tread::Ground(Material::Scree) => GRAVEL,
        Tread::Ground(Material::Sand) => SAND,
        Tread::Ground(Material::Mud) => MUD,
        Tread::Ground(Material::Snow) => SNOW,
        Tread::Ground(_) => GRASS,
    };
    let weight = volume * luck.within(0.7..1.0);
    let thud_hz = voice.thud[0] * luck.within(0.9..1.1);
    let thud = Grain {
        timbre: Timbre::Tone(0.1),
        delay_s: 0.0,
        length_s: THUD_S,
        attack: 0.08,
        hertz: [thud_hz, 0.7 * thud_hz],
        level: weight * voice.thud[1],
        bearing_deg: None,
    };
    grains.add(thud);
    for burst in 0..voice.bursts {
        let pitch = luck.within(0.75..1.3);
        grains.add(Grain {
            timbre: Timbre::Hiss(voice.sharpness),
            delay_s: voice.spread_s * (f32::from(burst) + luck.within(0.0..0.8)) / f32::from(voice.bursts),
            length_s: voice.length_s,
            attack: 0.15,
            hertz: voice.hertz.map(|hertz| hertz * pitch),
            level: weight * voice.level * luck.within(0.5..1.0),
            ..thud
        });
    }
}
