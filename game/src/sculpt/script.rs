//! Operates the brush automatically during a scripted flight.

use super::sculptor::{Button, Sculptor};
use super::tool::Tool;
use crate::geometry::compass::bearing;
use crate::player::Player;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::{Brush, Gpu, Streamer};

/// The brush is aimed this many brush radii away from the player.
const AHEAD_RADII: f64 = 2.5;
/// The brush sweeps this far to either side of the player's heading, with a period of `SWEEP_S`.
const SWEEP_DEG: f64 = 35.0;
const SWEEP_S: f64 = 4.0;
/// The duration of each gesture. With the raise brush, gestures alternate between the two buttons.
const GESTURE_S: f64 = 3.0;

/// Presses and aims the brush for one frame. `times_s` holds the flight times at which the frame begins and ends.
pub fn drive_brush(
    sculptor: &mut Sculptor,
    (brush, radius_m): (Brush, f64),
    player: &Player,
    streamer: &Streamer<impl Gpu>,
    times_s: [f64; 2],
) {
    let [before, gesture] = times_s.map(|time_s| (time_s / GESTURE_S) as u64);
    if !sculptor.is_on || gesture != before {
        sculptor.is_on = true;
        sculptor.tool = Tool::Brush(brush);
        sculptor.radius_m = radius_m;
        sculptor.press(if gesture % 2 == 0 || brush != Brush::Raise { Button::Main } else { Button::Other });
    }
    let turn_deg = SWEEP_DEG * (times_s[1] * std::f64::consts::TAU / SWEEP_S).sin();
    let at = player.feet.xz() + bearing(player.yaw_deg + turn_deg as f32).as_dvec2() * AHEAD_RADII * radius_m;
    sculptor.aim = streamer.ground_height(at.x, at.y).map(|height_m| DVec3::new(at.x, height_m.into(), at.y));
}
