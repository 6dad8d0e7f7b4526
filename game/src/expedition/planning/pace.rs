//! Estimates how long a person takes over each part of a journey. The speeds are those of the game's own physics, and
//! the allowances for stops were judged by playing.

use crate::player::{ROW_M_S, WALK_M_S, current_speed_m_s};
use crate::rivers::Route;
use glam::{DVec3, Vec3Swizzles};
use thalweg_saves::expedition::Length;

/// The player walks this far down from the spring, to the hut that has the makings of a boat.
pub const ON_FOOT_M: f64 = 900.0;
/// A person rows for about this fraction of the time on a river, and drifts for the rest.
const ROWING_FRACTION: f64 = 0.5;
/// Each metre of height takes as long as this many on the level.
const CLIMB_FACTOR: f64 = 2.0;
/// The time to find the stream and its spring, beyond the walk itself.
pub const SPRING_MIN: f64 = 5.0;
pub const SEARCH_MIN: f64 = 1.5;
pub const VILLAGE_MIN: f64 = 3.0;
pub const PICTURE_MIN: f64 = 2.5;
pub const FALL_MIN: f64 = 1.0;

/// The minutes that a whole journey should take.
pub fn target_min(length: Length) -> f64 {
    match length {
        Length::Short => 60.0,
        Length::Long => 240.0,
    }
}

/// The minutes of that which should go on following the river itself.
pub fn travel_target_min(length: Length) -> f64 {
    match length {
        Length::Short => 25.0,
        Length::Long => 125.0,
    }
}

pub fn walk_min(from: DVec3, to: DVec3) -> f64 {
    (from.xz().distance(to.xz()) + CLIMB_FACTOR * (to.y - from.y).max(0.0)) / f64::from(WALK_M_S) / 60.0
}

pub fn there_and_back_min(from: DVec3, to: DVec3) -> f64 {
    walk_min(from, to) + walk_min(to, from)
}

/// The minutes from the spring to each point of a route, without any stop.
pub fn travel_min(route: &Route) -> Vec<f64> {
    let course = &route.course;
    let mut minutes = vec![0.0];
    for (index, [from, to]) in course.points.array_windows().enumerate() {
        let length_m = from.xz().distance(to.xz()).max(1e-3);
        let speed_m_s = match f64::from(route.widths_m[index]) {
            _ if course.along_m[index] < ON_FOOT_M => f64::from(WALK_M_S),
            0.0 => f64::from(ROW_M_S),
            width_m => {
                current_speed_m_s(width_m, ((from.y - to.y) / length_m).max(0.0)) + ROWING_FRACTION * f64::from(ROW_M_S)
            }
        };
        minutes.push(minutes[index] + length_m / speed_m_s / 60.0);
    }
    minutes
}
