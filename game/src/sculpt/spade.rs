//! Limits sculpting to what a spade can do, which is how an expedition sculpts.

use super::tool::Tool;
use glam::DVec2;
use thalweg_engine::{Brush, Edits, Error, Result, Stroke};

pub const TOOLS: [Tool; 3] = [Tool::Brush(Brush::Raise), Tool::Dam, Tool::Channel];
pub const MAX_RADIUS_M: f64 = 3.0;
/// The spade works within this distance of the player.
pub const REACH_M: f64 = 18.0;
const MAX_LENGTH_M: f64 = 30.0;
/// The most by which it raises or lowers one spot.
const MAX_CHANGE_M: f64 = 3.0;

pub fn check_span(ends: [DVec2; 2]) -> Result<()> {
    if ends[0].distance(ends[1]) > MAX_LENGTH_M {
        return Err(Error::Input(format!("a spade makes no more than {MAX_LENGTH_M} m at a time")));
    }
    Ok(())
}

/// Refuses a raising stroke that would take the ground at its centre too far from where it was.
pub fn check_change(edits: &Edits, stroke: &Stroke) -> Result<()> {
    let centre = DVec2::from(stroke.at());
    let raised_m = |other: &Stroke| {
        other.amount() * (1.0 - centre.distance_squared(other.at().into()) / other.radius_m().powi(2)).max(0.0).powi(2)
    };
    let before_m: f64 = edits.iter().filter(|other| other.brush() == Brush::Raise).map(|other| raised_m(&other)).sum();
    if stroke.brush() == Brush::Raise && (before_m + stroke.amount()) * stroke.amount().signum() > MAX_CHANGE_M {
        return Err(Error::Input(format!("a spade moves the ground by no more than {MAX_CHANGE_M} m")));
    }
    Ok(())
}
