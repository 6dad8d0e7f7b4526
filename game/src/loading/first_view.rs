//! Chooses the starting hour and camera pitch that give the best first view of a new world.

use crate::geometry::compass::bearing;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Result, World};

/// The candidate hours, with the sun's bearing and elevation at each. At these hours the sun is low enough to show the
/// shape of the land, and hours of daylight remain. Earlier entries are preferred.
const SUNS: [Sun; 5] = [
    Sun { hour: 7.5, bearing_deg: 112.0, elevation_deg: 24.0 },
    Sun { hour: 8.5, bearing_deg: 123.0, elevation_deg: 32.5 },
    Sun { hour: 9.5, bearing_deg: 136.0, elevation_deg: 40.0 },
    Sun { hour: 14.5, bearing_deg: 224.0, elevation_deg: 40.0 },
    Sun { hour: 15.5, bearing_deg: 237.0, elevation_deg: 32.5 },
];
/// The ideal angle between the view direction and the sun. Light from the side and slightly behind shows both shape and
/// colour.
const BEST_SUN_ANGLE_DEG: f32 = 105.0;
/// The sun must be this far above the skyline, or the player might be in the shadow of the hills.
const CLEARANCE_DEG: f32 = 6.0;
/// The penalty for starting in shadow. Penalties are measured in degrees away from the ideal sun angle.
const SHADE_PENALTY_DEG: f32 = 180.0;
const PENALTY_PER_RANK_DEG: f32 = 5.0;

/// The spacing of the height samples. Finer or more distant samples would need chunks that only this search uses.
const SPACING_M: f64 = 64.0;
const SAMPLES_PER_RAY: usize = 40;
/// Nearer than this, samples at `SPACING_M` are too coarse to determine the skyline.
const MIN_DISTANCE_M: f64 = 192.0;
const ACROSS_VIEW_DEG: [f32; 3] = [-20.0, 0.0, 20.0];
/// The pitch is chosen to put the skyline this far above the centre of the screen.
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

        let penalty_deg = |rank: usize| {
            let sun = SUNS[rank];
            let turn_deg = bearing(yaw_deg).angle_to(bearing(sun.bearing_deg)).abs().to_degrees();
            let is_shaded = sun.elevation_deg < under_suns[rank] + CLEARANCE_DEG;
            (turn_deg - BEST_SUN_ANGLE_DEG).abs()
                + PENALTY_PER_RANK_DEG * rank as f32
                + SHADE_PENALTY_DEG * f32::from(is_shaded)
        };
        let best = (0..SUNS.len()).min_by(|a, b| penalty_deg(*a).total_cmp(&penalty_deg(*b))).unwrap_or(0);
        let skyline_deg = ahead.iter().sum::<f32>() / ahead.len() as f32;
        Ok(Self { hour: SUNS[best].hour, pitch_deg: (skyline_deg - SKYLINE_DEG).clamp(PITCHES_DEG[0], PITCHES_DEG[1]) })
    }
}

/// The elevation angle of the skyline above the horizontal, for each bearing.
fn skylines_deg(world: &World, feet: DVec3, bearings_deg: &[f32]) -> Result<Vec<f32>> {
    let distances_m = || (0..SAMPLES_PER_RAY).map(|step| MIN_DISTANCE_M + SPACING_M * step as f64);
    let ray = |direction: DVec2| distances_m().map(move |distance_m| (feet.xz() + direction * distance_m).to_array());
    let points: Vec<[f64; 2]> = bearings_deg.iter().flat_map(|degrees| ray(bearing(*degrees).as_dvec2())).collect();
    let samples = world.samples(&points, SPACING_M)?;
    let skyline_deg = |ray: &[thalweg_engine::Sample]| {
        let rises = ray
            .iter()
            .zip(distances_m())
            .map(|(sample, distance_m)| (f64::from(sample.height_m) - feet.y) / distance_m);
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

    /// The first view from the origin of a plain 100 m high. From 100 m east of the origin, the ground has slope
    /// `rise`.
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
