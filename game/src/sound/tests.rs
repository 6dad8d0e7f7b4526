use super::birds::{Singer, songs_a_minute};
use super::filters::{BLOCK, FLAT, Filter};
use super::hearing::Hearing;
use super::synth::Synth;
use super::tape::RATE;
use super::*;
use crate::environment::terrain::Terrain;
use crate::environment::vicinity::Relief;
use crate::geometry::compass::degrees_of;
use crate::testing::agent::{Agent, FALL, VILLAGE};
use glam::{DVec2, DVec3, Vec2};
use thalweg_engine::render::Weather;
use thalweg_engine::{Material, Settings};

const SURF: DVec2 = DVec2::new(6000.0, 11_560.0);
/// Grass in a valley, with no water near.
const MEADOW: DVec2 = DVec2::new(-19_500.0, -1000.0);

fn moment_at(at: DVec2) -> Moment {
    let mut agent = Agent::new("earth", 1);
    agent.go_to(at);
    agent.see(2000);
    let mut weather = Weather::default();
    weather.wind_m_s = [5.0, 0.0];
    Moment {
        ears: DVec3::new(at.x, agent.streamer.top_m(at).unwrap() + 1.7, at.y),
        yaw_deg: 0.0,
        altitude_m: 1.7,
        speed_m_s: 0.0,
        is_submerged: false,
        hour: 12.0,
        weather,
        relief: Relief::around(&agent.streamer, at),
        survey: agent.survey,
        footfalls: 0,
        tread: Tread::Road,
        volumes: Settings::default().sound.clone(),
    }
}

fn listen(moment: &Moment, seconds: usize) -> Vec<Vec2> {
    let mut synth = Synth::new(RATE, thalweg_cli::Rng(0));
    (0..seconds * RATE as usize / BLOCK).flat_map(|_| synth.play(moment, true).unwrap()).collect()
}

/// Of each ear.
fn rms(frames: &[Vec2]) -> Vec2 {
    (frames.iter().map(|frame| frame.as_dvec2() * frame.as_dvec2()).sum::<DVec2>() / frames.len() as f64)
        .map(f64::sqrt)
        .as_vec2()
}

fn loudness(moment: &Moment) -> f32 {
    rms(&listen(moment, 12)).length()
}

fn above(hertz: f32, frames: &[Vec2]) -> Vec<Vec2> {
    let mut filters = [Filter::default(); 4];
    filters.iter_mut().for_each(|filter| filter.tune(hertz, FLAT, RATE as f32));
    frames.iter().map(|frame| filters.iter_mut().fold(*frame, |frame, filter| filter.pass(frame).high)).collect()
}

#[test]
fn a_fall_is_loud_heard_from_afar_on_its_own_side_and_muffled_under_water() {
    let meadow = loudness(&moment_at(MEADOW));
    let away = DVec2::new(30.0, 0.0);
    let mut near = moment_at(FALL + away);
    assert!(meadow > 0.003 && loudness(&near) > 4.0 * meadow, "{} against {meadow}", loudness(&near));
    assert!(Hearing::of(&moment_at(FALL + 6.0 * away)).falls.level(1.0) > meadow);
    near.yaw_deg = degrees_of(-away) - 90.0;
    let in_air = listen(&near, 4);
    assert!(rms(&in_air).y > 1.5 * rms(&in_air).x, "{}", rms(&in_air));
    near.is_submerged = true;
    let treble = |frames: &[Vec2]| rms(&above(2000.0, &frames[RATE as usize..])).length();
    assert!(treble(&listen(&near, 4)) < 0.05 * treble(&in_air));
    near.volumes.water = 0.0;
    near.is_submerged = false;
    assert!(loudness(&near) < 3.0 * meadow);
}

#[test]
fn wind_rises_with_height_and_rain_rivers_and_surf_are_heard() {
    let meadow = moment_at(MEADOW);
    let quiet = loudness(&meadow);
    let aloft = |altitude_m: f32| {
        loudness(&Moment { ears: meadow.ears + DVec3::Y * f64::from(altitude_m), altitude_m, ..meadow.clone() })
    };
    assert!(aloft(200.0) > 2.0 * quiet && aloft(3000.0) > 1.3 * aloft(200.0));
    let mut rainy = meadow.clone();
    rainy.weather.rain = 0.8;
    assert!(loudness(&rainy) > 2.0 * quiet && loudness(&moment_at(SURF)) > 2.0 * quiet);
    assert!(Hearing::of(&moment_at(VILLAGE)).rivers.level(1.0) > 3.0 * Hearing::of(&meadow).rivers.level(1.0));
}

#[test]
fn birds_go_by_the_hour_and_the_country() {
    let meadow = moment_at(MEADOW);
    let songs = |moment: &Moment, hour: f32, singer: Singer| {
        songs_a_minute(&Moment { hour, ..moment.clone() }).into_iter().find(|(who, _)| *who == singer).unwrap().1
    };
    assert!(songs(&meadow, 6.0, Singer::Warbler) > 3.0 * songs(&meadow, 13.0, Singer::Warbler));
    assert!(songs(&meadow, 13.0, Singer::Lark) > 0.0 && songs(&meadow, 1.0, Singer::Lark) == 0.0);
    assert!(songs(&meadow, 1.0, Singer::Owl) > 0.0 && songs(&meadow, 13.0, Singer::Owl) == 0.0);
    assert!(songs(&moment_at(SURF), 13.0, Singer::Gull) > 0.0 && songs(&meadow, 13.0, Singer::Gull) == 0.0);
    let treble = |wildlife: f32| {
        let mut dawn = Moment { hour: 6.0, ..meadow.clone() };
        dawn.volumes.wildlife = wildlife;
        dawn.volumes.weather = 0.0;
        rms(&above(1500.0, &listen(&dawn, 20))).length()
    };
    assert!(treble(1.0) > 3.0 * treble(0.0));
}

#[test]
fn steps_differ_by_material_and_no_change_clicks_or_clips() {
    let mut moment = moment_at(MEADOW);
    moment.volumes.volume = 1.0;
    let mut synth = Synth::new(RATE, thalweg_cli::Rng(0));
    let mut second = |moment: &Moment, is_on: bool| -> Vec<Vec2> {
        (0..RATE as usize / BLOCK).flat_map(|_| synth.play(moment, is_on).unwrap_or([Vec2::ZERO; BLOCK])).collect()
    };
    // With only the wind and the birds, which have no treble, any jump would stand out above 16 kHz.
    let mut heard = second(&moment, true);
    for change in 0..12u8 {
        moment.ears.y += if change % 2 == 0 { 3000.0 } else { -3000.0 };
        moment.yaw_deg += 170.0;
        moment.hour = 6.0;
        moment.is_submerged = change % 3 == 0;
        heard.extend(second(&moment, change % 5 != 0));
    }
    let peak = |frames: &[Vec2]| frames.iter().map(|frame| frame.abs().max_element()).fold(0.0, f32::max);
    assert!(peak(&above(16_000.0, &heard)) < 0.01 * peak(&heard), "{}", peak(&above(16_000.0, &heard)));

    [moment.volumes.weather, moment.volumes.wildlife, moment.volumes.water] = [0.0; 3];
    (0..8).for_each(|_| drop(second(&moment, true)));
    let mut brightness = |tread: Tread| {
        moment.tread = tread;
        moment.footfalls += 1;
        let step = second(&moment, true);
        assert!((0.01..0.5).contains(&peak(&step)), "{tread:?}: {}", peak(&step));
        rms(&above(1200.0, &step)).length() / rms(&step).length()
    };
    assert!(brightness(Tread::Ground(Material::Scree)) > 3.0 * brightness(Tread::Planks));
    assert!(brightness(Tread::Ground(Material::Grass)) > 1.5 * brightness(Tread::Ground(Material::Mud)));

    let mut din = moment_at(FALL);
    din.volumes.volume = 1.0;
    din.weather.rain = 1.0;
    din.speed_m_s = 100.0;
    assert!(peak(&listen(&din, 30)) < 0.95);
}
