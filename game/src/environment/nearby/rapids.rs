//! Strews the steep stretches of rivers with rocks for a boat to steer round, each with an eddy behind it.

use crate::geometry::lines::flat;
use glam::DVec2;
use thalweg_cli::{Ramp, Rng};
use thalweg_engine::Stretch;

/// A narrower river leaves no room to pass a rock.
const MIN_HALF_WIDTH_M: f32 = 2.2;
/// A stretch may have a rock for each this many metres, with a chance that rises with its slope from `CALM_CHANCE`. A
/// wider river has more lanes of them.
const SPACING_M: f64 = 16.0;
const BY_SLOPE: Ramp = Ramp(0.002, 0.014);
const CALM_CHANCE: f32 = 0.025;
const LANE_M: f32 = 12.0;
/// Steeper water is a fall.
const MAX_SLOPE: f32 = 0.25;
const RADIUS_M: [f32; 2] = [0.55, 1.35];
/// An eddy is this many times as large as its rock.
const EDDY_RADII: f64 = 2.2;
/// In the middle of an eddy the current keeps only this fraction of its speed. It never reverses, so no boat is trapped.
const SLACK: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Rock {
    pub at: DVec2,
    pub radius_m: f32,
    pub downstream: DVec2,
    pub variety: u64,
}

impl Rock {
    /// The centre and the radius of the eddy behind the rock.
    pub fn eddy(&self) -> (DVec2, f64) {
        let radius_m = EDDY_RADII * f64::from(self.radius_m);
        (self.at + self.downstream * radius_m, radius_m)
    }
}

pub fn rocks(rivers: &[Stretch]) -> Vec<Rock> {
    let mut rocks = Vec::new();
    for stretch in rivers.iter().filter(|stretch| stretch.half_width_m > MIN_HALF_WIDTH_M) {
        let [from, to] = stretch.ends.map(flat);
        let (downstream, length_m) = (to - from).normalize_and_length();
        let slope = ((stretch.ends[0][1] - stretch.ends[1][1]) / length_m) as f32;
        let mut rng = Rng(0).named("rapids").at(from.x as i64, from.y as i64);
        let expected = (length_m / SPACING_M) as f32
            * (stretch.half_width_m / LANE_M).max(1.0)
            * BY_SLOPE.at(slope).max(CALM_CHANCE);
        let count = if slope < MAX_SLOPE { (expected + rng.roll(0.0, 1.0)) as u32 } else { 0 };
        for index in 0..count {
            let along = (index as f32 + rng.roll(0.2, 0.8)) / count as f32;
            let aside_m = stretch.half_width_m * rng.roll(-0.75, 0.75);
            let radius_m = rng.roll(RADIUS_M[0], RADIUS_M[1]).min(0.25 * stretch.half_width_m);
            let at = from.lerp(to, along.into()) + downstream.perp() * f64::from(aside_m);
            rocks.push(Rock { at, radius_m, downstream, variety: rng.0 });
        }
    }
    rocks
}

/// The factor on the current at a position, which is below 1 in an eddy.
pub fn slack(rocks: &[Rock], at: DVec2) -> f64 {
    let depth_in = |rock: &Rock| {
        let (centre, radius_m) = rock.eddy();
        1.0 - centre.distance_squared(at) / (radius_m * radius_m)
    };
    1.0 - (1.0 - SLACK) * rocks.iter().map(depth_in).fold(0.0, f64::max)
}
