//! Camps: where the player can wait for an hour or a weather, and to which they can travel back.

use crate::environment::terrain::Terrain;
use crate::environment::weather::{Sky, Time, WeatherModel};
use crate::geometry::compass::bearing;
use crate::geometry::lines::{flat, lifted};
use crate::photo::judge::{holds, is_light_enough};
use crate::player::CollisionScene;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::Climate;
use thalweg_saves::expedition::Condition;

/// The oldest camp is struck when there would be more than this many.
const MAX_CAMPS: usize = 12;
const AT_CAMP_M: f64 = 15.0;
const MAX_SLOPE: f64 = 0.6;
const WAIT_STEP_H: f64 = 0.25;
/// A wait ends when what is waited for will last this long, which leaves time to set up a picture.
const LASTING_H: f64 = 1.25;
/// With less mist, rain and snow than this, the farthest subject can be seen.
const CLEAR: f32 = 0.15;
pub const MAX_WAIT_H: f64 = 120.0 * 24.0;

pub fn is_at_camp(camps: &[[f64; 3]], feet: DVec3) -> bool {
    camps.iter().any(|camp| flat(*camp).distance(feet.xz()) < AT_CAMP_M)
}

/// Pitches a tent a few steps from the player, behind them if possible so that it spoils no view, unless one is near already.
pub fn pitch(camps: &mut Vec<[f64; 3]>, terrain: &dyn Terrain, feet: DVec3, yaw_deg: f32) -> Result<(), &'static str> {
    if is_at_camp(camps, feet) {
        return Ok(());
    }
    let collision = CollisionScene::new(terrain, feet);
    let around = |radius_m: f64| {
        (0..8u8).map(move |turn| feet.xz() + bearing(yaw_deg + 180.0 + 45.0 * f32::from(turn)).as_dvec2() * radius_m)
    };
    let suits = |at: &DVec2| {
        terrain.water_m(*at).is_none()
            && terrain.slope(*at, 1.2).is_some_and(|slope| slope.length() < MAX_SLOPE)
            && collision.push_out(*at, f64::MIN) == *at
    };
    let spots = [4.0, 8.0, 12.0].into_iter().flat_map(around).filter(suits);
    let spot =
        spots.filter_map(|at| Some(lifted(at, terrain.ground_m(at)?))).find(|spot| (spot.y - feet.y).abs() < AT_CAMP_M);
    camps.push(spot.ok_or("A camp needs dry ground that is not too steep")?.into());
    camps.drain(..camps.len().saturating_sub(MAX_CAMPS));
    Ok(())
}

/// The hours from `now` until `condition` next begins to hold at a position, if that is within `max_h`.
pub fn hours_until(
    model: &WeatherModel,
    (at, climate): (DVec2, &Climate),
    now: Time,
    (condition, must_be_clear): (Condition, bool),
    max_h: f64,
) -> Option<f64> {
    let holds_in = |hours: f64| {
        let time = Time { age_h: now.age_h + hours, hour: ((f64::from(now.hour) + hours) % 24.0) as f32, ..now };
        let weather = model.at(Sky::Natural, at, climate, time);
        let is_clear = weather.mist + weather.rain + weather.snow < CLEAR;
        holds(condition, time.hour, &weather)
            && is_light_enough(Some(condition), time.hour)
            && (is_clear || !must_be_clear)
    };
    let mut waits_h = (1..(max_h / WAIT_STEP_H) as u32).map(|step| WAIT_STEP_H * f64::from(step));
    waits_h.find(|hours| [0.0, 0.5, 1.0].into_iter().all(|fraction| holds_in(hours + fraction * LASTING_H)))
}
