//! The hour and the pitch that show a new world at its best.

use crate::geometry::compass::bearing;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Result, World};

/// Hours with a sun that is low enough to model the land, and with hours of daylight left. Beside each is the sun's
/// bearing and elevation in degrees. The first is the best, if all else is equal.
const SUNS: [Sun; 5] = [
    Sun { hour: 7.5, bearing_deg: 112.0, elevation_deg: 24.0 },
    Sun { hour: 8.5, bearing_deg: 123.0, elevation_deg: 32.5 },
    Sun { hour: 9.5, bearing_deg: 136.0, elevation_deg: 40.0 },
    Sun { hour: 14.5, bearing_deg: 224.0, elevation_deg: 40.0 },
    Sun { hour: 15.5, bearing_deg: 237.0, elevation_deg: 32.5 },
];
/// Light from the side and a little behind shows both shape and colour.
const BEST_TURN_DEG: f32 = 105.0;
/// The sun must stand this far over the hills, or the player might be in their shade.
const CLEARANCE_DEG: f32 = 6.0;
/// Faults count as so many degrees of turn.
const SHADE_FAULT_DEG: f32 = 180.0;
const FAULT_PER_RANK_DEG: f32 = 5.0;

/// Finer or farther ground would have to be made for the search alone.
const SPACING_M: f64 = 64.0;
const SAMPLES_PER_RAY: usize = 40;
/// Nearer than this, ground of that spacing says nothing of the skyline.
const NEAREST_M: f64 = 192.0;
const ACROSS_VIEW_DEG: [f32; 3] = [-20.0, 0.0, 20.0];
/// The skyline goes this far above the middle of the picture.
const SKYLINE_DEG: f32 = 5.0;
const PITCHES_DEG: [f32; 2] = [-8.0, 10.0];

#[derive(Clone, Copy)]
struct Sun {
    hour: f32,
    bearing_deg: f32,
    elevation_deg: f32,
}

#[derive(Debug)]
pub struct FirstView {
    pub hour: f32,
    pub pitch_deg: f32,
}

impl FirstView {
    pub fn from(world: &World, feet: DVec3, yaw_deg: f32) -> Result<Self> {
        let ahead = ACROSS_VIEW_DEG.map(|turn_deg| yaw_deg + turn_deg);
        let bearings_deg: Vec<f32> = SUNS.iter().map(|sun| sun.bearing_deg).chain(ahead).collect();
        let skylines_deg = skylines_deg(world, feet, &bearings_deg)?;
        let (under_suns, ahead) = skylines_deg.split_at(SUNS.len());

        let fault_deg = |rank: usize| {
            let sun = SUNS[rank];
            let turn_deg = bearing(yaw_deg).angle_to(bearing(sun.bearing_deg)).abs().to_degrees();
            let is_shaded = sun.elevation_deg < under_suns[rank] + CLEARANCE_DEG;
            (turn_deg - BEST_TURN_DEG).abs() + FAULT_PER_RANK_DEG * rank as f32 + SHADE_FAULT_DEG * f32::from(is_shaded)
        };
        let best = (0..SUNS.len()).min_by(|a, b| fault_deg(*a).total_cmp(&fault_deg(*b))).unwrap_or(0);
        let skyline_deg = ahead.iter().sum::<f32>() / ahead.len() as f32;
        Ok(Self { hour: SUNS[best].hour, pitch_deg: (skyline_deg - SKYLINE_DEG).clamp(PITCHES_DEG[0], PITCHES_DEG[1]) })
    }
}

/// How high the land stands over the level, on each bearing.
fn skylines_deg(world: &World, feet: DVec3, bearings_deg: &[f32]) -> Result<Vec<f32>> {
    let reaches_m = || (0..SAMPLES_PER_RAY).map(|step| NEAREST_M + SPACING_M * step as f64);
    let ray = |way: DVec2| reaches_m().map(move |reach_m| (feet.xz() + way * reach_m).to_array());
    let points: Vec<[f64; 2]> = bearings_deg.iter().flat_map(|degrees| ray(bearing(*degrees).as_dvec2())).collect();
    let samples = world.samples(&points, SPACING_M)?;
    let skyline_deg = |ray: &[thalweg_engine::Sample]| {
        let rises =
            ray.iter().zip(reaches_m()).map(|(sample, reach_m)| (f64::from(sample.height_m) - feet.y) / reach_m);
        rises.fold(0.0, f64::max).atan().to_degrees() as f32
    };
    Ok(samples.chunks(SAMPLES_PER_RAY).map(skyline_deg).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::{Recipe, Settings};

    const NORTH_DEG: f32 = 0.0;
    const EAST_DEG: f32 = 90.0;
    const WEST_DEG: f32 = 270.0;

    /// On a plain 100 m up, which climbs by `rise` from 100 m east of the origin on.
    fn view(rise: f64, yaw_deg: f32) -> FirstView {
        let land = move |x: f64, _: f64| (100.0 + rise * (x - 100.0).clamp(0.0, 1500.0)) as f32;
        let recipe = Recipe::load("plains").unwrap();
        let world = World::with_landform(land, &recipe, 1, &Settings::default());
        FirstView::from(&world, DVec3::Y * 100.0, yaw_deg).unwrap()
    }

    #[test]
    fn the_sun_stands_beside_the_view_and_clear_of_the_hills() {
        assert_eq!(view(0.0, NORTH_DEG).hour, 7.5);
        assert_eq!(view(0.0, EAST_DEG + 30.0).hour, 14.5);
        assert!(view(1.2, NORTH_DEG).hour > 12.0, "a wall in the east shades the morning");
    }

    #[test]
    fn the_eye_lifts_to_a_mountain_and_drops_to_a_plain() {
        assert!(view(0.3, EAST_DEG).pitch_deg > 5.0);
        assert!(view(0.3, WEST_DEG).pitch_deg < 0.0);
    }
}
