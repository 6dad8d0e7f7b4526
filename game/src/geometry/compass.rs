//! Converts between compass bearings and horizontal vectors, and formats directions and distances as text.

use glam::{DVec2, Vec2};

/// The horizontal unit vector (x, z) for a bearing in degrees clockwise from north.
pub fn bearing(degrees: f32) -> Vec2 {
    let (sin, cos) = degrees.to_radians().sin_cos();
    Vec2::new(sin, -cos)
}

/// The bearing of a horizontal vector (x, z), in degrees clockwise from north.
pub fn degrees_of(offset: DVec2) -> f32 {
    offset.x.atan2(-offset.y).to_degrees().rem_euclid(360.0) as f32
}

/// The shorter turn from one bearing to another, from -180 to 180.
pub fn turn_deg(from_deg: f32, to_deg: f32) -> f32 {
    (to_deg - from_deg + 180.0).rem_euclid(360.0) - 180.0
}

/// The name of the nearest of the eight compass points, such as `north-east`.
pub fn direction(offset: DVec2) -> &'static str {
    const NAMES: [&str; 8] = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    NAMES[(degrees_of(offset) / 45.0).round() as usize % NAMES.len()]
}

/// Formats a distance, rounded as a person would say it, such as `350 m` or `1.2 km`.
pub fn distance(metres: f64) -> String {
    match metres {
        ..995.0 => format!("{:.0} m", (metres / 10.0).round() * 10.0),
        ..99_950.0 => format!("{:.1} km", metres / 1000.0),
        _ => format!("{:.0} km", metres / 1000.0),
    }
}
