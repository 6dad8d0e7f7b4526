//! Synthesises footsteps: a low thud, plus a scuff or crunch that depends on the surface.

use super::audio_state::Surface;
use super::filters::Noise;
use super::grains::{Grain, Grains, Timbre};
use thalweg_engine::Material;

struct Preset {
    /// The frequency and the level of the thud.
    thud: [f32; 2],
    /// The number of noise bursts that make up the scuff. They are spread over `spread_s`.
    bursts: u8,
    spread_s: f32,
    length_s: f32,
    hertz: [f32; 2],
    q_factor: f32,
    level: f32,
}

const GRASS: Preset = Preset {
    thud: [85.0, 0.035],
    bursts: 2,
    spread_s: 0.07,
    length_s: 0.15,
    hertz: [3000.0, 1800.0],
    q_factor: 0.7,
    level: 0.05,
};
const LITTER: Preset =
    Preset { bursts: 7, spread_s: 0.13, length_s: 0.04, hertz: [2200.0, 1900.0], q_factor: 1.5, level: 0.11, ..GRASS };
const ROCK: Preset = Preset {
    thud: [150.0, 0.05],
    bursts: 2,
    spread_s: 0.05,
    length_s: 0.035,
    hertz: [1500.0, 1300.0],
    q_factor: 2.5,
    level: 0.25,
};
const GRAVEL: Preset =
    Preset { bursts: 9, spread_s: 0.16, length_s: 0.03, hertz: [3300.0, 3000.0], q_factor: 3.0, level: 0.15, ..GRASS };
const ROAD: Preset =
    Preset { thud: [105.0, 0.05], bursts: 4, spread_s: 0.07, hertz: [1900.0, 1700.0], level: 0.12, ..GRAVEL };
const SAND: Preset =
    Preset { thud: [70.0, 0.025], length_s: 0.24, hertz: [1100.0, 1500.0], q_factor: 0.6, level: 0.06, ..GRASS };
const MUD: Preset =
    Preset { bursts: 3, spread_s: 0.16, length_s: 0.12, hertz: [300.0, 1000.0], q_factor: 5.0, level: 0.4, ..GRASS };
const SNOW: Preset =
    Preset { thud: [70.0, 0.025], bursts: 12, spread_s: 0.2, hertz: [850.0, 700.0], level: 0.22, ..GRAVEL };
const PLANKS: Preset =
    Preset { thud: [190.0, 0.11], length_s: 0.09, hertz: [480.0, 440.0], q_factor: 7.0, level: 0.6, ..ROCK };
const WATER: Preset = Preset {
    thud: [260.0, 0.015],
    bursts: 4,
    spread_s: 0.22,
    length_s: 0.28,
    hertz: [700.0, 2000.0],
    q_factor: 1.2,
    level: 0.09,
};
const THUD_S: f32 = 0.1;

pub fn play_footstep(grains: &mut Grains, random: &mut Noise, surface: Surface, volume: f32) {
    let preset = match surface {
        Surface::Road => ROAD,
        Surface::Planks => PLANKS,
        Surface::Water => WATER,
        Surface::Ground(Material::ForestFloor) => LITTER,
        Surface::Ground(Material::Rock) => ROCK,
        Surface::Ground(Material::Scree) => GRAVEL,
        Surface::Ground(Material::Sand) => SAND,
        Surface::Ground(Material::Mud) => MUD,
        Surface::Ground(Material::Snow) => SNOW,
        Surface::Ground(_) => GRASS,
    };
    let weight = volume * random.within(0.7..1.0);
    let thud_hz = preset.thud[0] * random.within(0.9..1.1);
    let thud = Grain {
        timbre: Timbre::Tone(0.1),
        delay_s: 0.0,
        length_s: THUD_S,
        attack: 0.08,
        hertz: [thud_hz, 0.7 * thud_hz],
        level: weight * preset.thud[1],
        bearing_deg: None,
    };
    grains.add(thud);
    for burst in 0..preset.bursts {
        let pitch = random.within(0.75..1.3);
        grains.add(Grain {
            timbre: Timbre::BandNoise(preset.q_factor),
            delay_s: preset.spread_s * (f32::from(burst) + random.within(0.0..0.8)) / f32::from(preset.bursts),
            length_s: preset.length_s,
            attack: 0.15,
            hertz: preset.hertz.map(|hertz| hertz * pitch),
            level: weight * preset.level * random.within(0.5..1.0),
            ..thud
        });
    }
}
