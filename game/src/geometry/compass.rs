//! Compass bearings, and the words for a way.

use glam::{DVec2, Vec2};

/// The x and z of the way that is so many degrees clockwise from north.
pub fn bearing(degrees: f32) -> Vec2 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    Vec2::new(sin, -cos)
}

/// The degrees clockwise from north of a way's x and z.
pub fn degrees_of(way: DVec2) -> f32 {
    way.x.atan2(-way.y).to_degrees().rem_euclid(360.0) as f32
}

/// The shorter turn from one bearing to another, from -180 to 180.
pub fn turn_deg(from_deg: f32, to_deg: f32) -> f32 {
    (to_deg - from_deg + 180.0).rem_euclid(360.0) - 180.0
}

/// Such as `north-east`.
pub fn direction(way: DVec2) -> &'static str {
    const NAMES: [&str; 8] = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    NAMES[(degrees_of(way) / 45.0).round() as usize % NAMES.len()]
}

/// As one would say it.
pub fn distance(metres: f64) -> String {
    match metres {
        ..995.0 => format!("{:.0} m", (metres / 10.0).round() * 10.0),
        ..99_950.0 => format!("{:.1} km", metres / 1000.0),
        _ => format!("{:.0} km", metres / 1000.0),
    }
}
