//! Tests that synthesise the sound at known places, and check its loudness, direction and spectrum.

use super::birds::{Species, songs_per_minute};
use super::filters::{BLOCK_FRAMES, BUTTERWORTH_Q, Filter};
use super::spatial::SpatialMix;
use super::synth::Synth;
use super::wav_recorder::SAMPLE_RATE;
use super::*;
use crate::environment::nearby::TerrainProbe;
use crate::environment::terrain::Terrain;
use crate::geometry::compass::degrees_of;
use crate::testing::agent::{Agent, FALL, VILLAGE};
use glam::{DVec2, DVec3, Vec2};
use thalweg_engine::render::Weather;
use thalweg_engine::{Material, Settings};

const SURF: DVec2 = DVec2::new(6000.0, 11_560.0);
/// Grass in a valley, with no water near.
const MEADOW: DVec2 = DVec2::new(-19_500.0, -1000.0);

fn state_at(at: DVec2) -> AudioState {
    let mut agent = Agent::new("earth", 1);
    agent.go_to(at);
    agent.load_view(2000);
    let mut weather = Weather::default();
    weather.wind_m_s = [5.0, 0.0];
    AudioState {
        listener: DVec3::new(at.x, agent.streamer.top_m(at).unwrap() + 1.7, at.y),
        yaw_deg: 0.0,
        altitude_m: 1.7,
        speed_m_s: 0.0,
        is_submerged: false,
        enclosure: 0.0,
        hour: 12.0,
        weather,
        relief: TerrainProbe::around(&agent.streamer, at),
        nearby: agent.nearby,
        footfalls: 0,
        surface: Surface::Road,
        volumes: Settings::default().sound.clone(),
    }
}

fn render(state: &AudioState, seconds: usize) -> Vec<Vec2> {
    let mut synth = Synth::new(SAMPLE_RATE, thalweg_cli::Rng(0));
    (0..seconds * SAMPLE_RATE as usize / BLOCK_FRAMES).flat_map(|_| synth.play(state, true).unwrap()).collect()
}

/// The RMS level of the left and the right channel.
fn rms(frames: &[Vec2]) -> Vec2 {
    (frames.iter().map(|frame| frame.as_dvec2() * frame.as_dvec2()).sum::<DVec2>() / frames.len() as f64)
        .map(f64::sqrt)
        .as_vec2()
}

fn loudness(state: &AudioState) -> f32 {
    rms(&render(state, 12)).length()
}

fn high_pass(hertz: f32, frames: &[Vec2]) -> Vec<Vec2> {
    let mut filters = [Filter::default(); 4];
    filters.iter_mut().for_each(|filter| filter.set_frequency(hertz, BUTTERWORTH_Q, SAMPLE_RATE as f32));
    frames.iter().map(|frame| filters.iter_mut().fold(*frame, |frame, filter| filter.process(frame).high)).collect()
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_fall_is_loud_heard_from_afar_on_its_own_side_and_muffled_under_water() {
    let meadow = loudness(&state_at(MEADOW));
    let away = DVec2::new(30.0, 0.0);
    let mut near = state_at(FALL + away);
    assert!(meadow > 0.003 && loudness(&near) > 4.0 * meadow, "{} against {meadow}", loudness(&near));
    assert!(SpatialMix::of(&state_at(FALL + 6.0 * away)).falls.level(1.0) > meadow);
    near.yaw_deg = degrees_of(-away) - 90.0;
    let in_air = render(&near, 4);
    assert!(rms(&in_air).y > 1.5 * rms(&in_air).x, "{}", rms(&in_air));
    near.is_submerged = true;
    let treble = |frames: &[Vec2]| rms(&high_pass(2000.0, &frames[SAMPLE_RATE as usize..])).length();
    assert!(treble(&render(&near, 4)) < 0.05 * treble(&in_air));
    near.volumes.water = 0.0;
    near.is_submerged = false;
    assert!(loudness(&near) < 3.0 * meadow);
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn wind_rises_with_height_and_rain_rivers_and_surf_are_heard() {
    let meadow = state_at(MEADOW);
    let quiet = loudness(&meadow);
    let aloft = |altitude_m: f32| {
        loudness(&AudioState {
            listener: meadow.listener + DVec3::Y * f64::from(altitude_m),
            altitude_m,
            ..meadow.clone()
        })
    };
    assert!(aloft(200.0) > 2.0 * quiet && aloft(3000.0) > 1.3 * aloft(200.0));
    let mut rainy = meadow.clone();
    rainy.weather.rain = 0.8;
    assert!(loudness(&rainy) > 2.0 * quiet && loudness(&state_at(SURF)) > 2.0 * quiet);
    assert!(SpatialMix::of(&state_at(VILLAGE)).rivers.level(1.0) > 3.0 * SpatialMix::of(&meadow).rivers.level(1.0));
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn birds_go_by_the_hour_and_the_country() {
    let meadow = state_at(MEADOW);
    let songs = |state: &AudioState, hour: f32, species: Species| {
        songs_per_minute(&AudioState { hour, ..state.clone() }).into_iter().find(|(who, _)| *who == species).unwrap().1
    };
    assert!(songs(&meadow, 6.0, Species::Warbler) > 3.0 * songs(&meadow, 13.0, Species::Warbler));
    assert!(songs(&meadow, 13.0, Species::Lark) > 0.0 && songs(&meadow, 1.0, Species::Lark) == 0.0);
    assert!(songs(&meadow, 1.0, Species::Owl) > 0.0 && songs(&meadow, 13.0, Species::Owl) == 0.0);
    assert!(songs(&state_at(SURF), 13.0, Species::Gull) > 0.0 && songs(&meadow, 13.0, Species::Gull) == 0.0);
    let treble = |wildlife: f32| {
        let mut dawn = AudioState { hour: 6.0, ..meadow.clone() };
        dawn.volumes.wildlife = wildlife;
        dawn.volumes.weather = 0.0;
        rms(&high_pass(1500.0, &render(&dawn, 20))).length()
    };
    assert!(treble(1.0) > 3.0 * treble(0.0));
}

#[test]
fn steps_differ_by_material_and_no_change_clicks_or_clips() {
    let mut state = state_at(MEADOW);
    state.volumes.volume = 1.0;
    let mut synth = Synth::new(SAMPLE_RATE, thalweg_cli::Rng(0));
    let mut second = |state: &AudioState, is_on: bool| -> Vec<Vec2> {
        (0..SAMPLE_RATE as usize / BLOCK_FRAMES)
            .flat_map(|_| synth.play(state, is_on).unwrap_or([Vec2::ZERO; BLOCK_FRAMES]))
            .collect()
    };
    // The wind and the birds have almost nothing above 16 kHz, so any click would stand out in that band.
    let mut heard = second(&state, true);
    for change in 0..12u8 {
        state.listener.y += if change % 2 == 0 { 3000.0 } else { -3000.0 };
        state.yaw_deg += 170.0;
        state.hour = 6.0;
        state.is_submerged = change % 3 == 0;
        heard.extend(second(&state, change % 5 != 0));
    }
    let peak = |frames: &[Vec2]| frames.iter().map(|frame| frame.abs().max_element()).fold(0.0, f32::max);
    assert!(peak(&high_pass(16_000.0, &heard)) < 0.01 * peak(&heard), "{}", peak(&high_pass(16_000.0, &heard)));

    [state.volumes.weather, state.volumes.wildlife, state.volumes.water] = [0.0; 3];
    (0..8).for_each(|_| drop(second(&state, true)));
    let mut brightness = |surface: Surface| {
        state.surface = surface;
        state.footfalls += 1;
        let step = second(&state, true);
        assert!((0.01..0.5).contains(&peak(&step)), "{surface:?}: {}", peak(&step));
        rms(&high_pass(1200.0, &step)).length() / rms(&step).length()
    };
    assert!(brightness(Surface::Ground(Material::Scree)) > 3.0 * brightness(Surface::Planks));
    assert!(brightness(Surface::Ground(Material::Grass)) > 1.5 * brightness(Surface::Ground(Material::Mud)));

    let mut din = state_at(FALL);
    din.volumes.volume = 1.0;
    din.weather.rain = 1.0;
    din.speed_m_s = 100.0;
    assert!(peak(&render(&din, 30)) < 0.95);
}
