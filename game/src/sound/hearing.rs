//! How loud the water and the wind are at the player's ears, and from where.

use super::moment::Moment;
use crate::environment::vicinity::ends_of;
use crate::geometry::compass::degrees_of;
use crate::geometry::lines::{lifted, nearest};
use glam::{DVec3, Vec2, Vec3Swizzles};
use thalweg_cli::Ramp;

/// A source is no louder for being nearer than this.
const NEAREST_M: f32 = 6.0;
/// All fades out before the edge of the survey, so that nothing starts or stops at once.
const EARSHOT_M: Ramp = Ramp(650.0, 300.0);
/// The ground and the woods take half of what is left of a sound over this far.
const ABSORBED_M: f32 = 70.0;
/// The power of a metre of river: on the level, and what each unit of slope adds. Both go with the root of its width.
const RIVER_POWER: [f32; 2] = [0.0008, 0.025];
/// By its slope: a rapid becomes a fall. Each metre that it drops has this power, times the root of its width.
const FALLS: Ramp = Ramp(0.25, 0.9);
const FALL_POWER: f32 = 0.8;
const SURF_POWER: f32 = 0.035;
/// Surf is a line, so its power falls only as the distance beyond this.
const SURF_M: f32 = 18.0;
/// In a hollow and on a summit, in a wind of the third figure.
const WIND: [f32; 3] = [0.1, 0.8, 6.0];
/// By the height over the ground, and by one's own speed.
const ALOFT_M: Ramp = Ramp(3.0, 150.0);
const RUSHING_M_S: Ramp = Ramp(6.0, 90.0);

/// All the sources of one kind.
#[derive(Debug, Clone, Copy, Default)]
pub struct Source {
    power: f32,
    /// Each times its power.
    way: Vec2,
    distance_m: f32,
}

impl Source {
    fn add(&mut self, offset: DVec3, power: f32) {
        let distance_m = offset.length() as f32;
        let power = power * EARSHOT_M.at(distance_m) / (1.0 + distance_m / ABSORBED_M);
        self.power += power;
        self.way += offset.xz().as_vec2() / distance_m.hypot(0.5 * NEAREST_M) * power;
        self.distance_m += distance_m * power;
    }

    /// It follows the root of the power, and comes ever closer to `most`.
    pub fn level(&self, most: f32) -> f32 {
        most * (self.power / (self.power + most * most)).sqrt()
    }

    /// From -1 on the left to 1 on the right.
    pub fn pan(&self, yaw_deg: f32) -> f32 {
        (self.way / self.power.max(f32::MIN_POSITIVE)).dot(Vec2::from_angle(yaw_deg.to_radians()))
    }

    pub fn bearing_deg(&self) -> f32 {
        degrees_of(self.way.as_dvec2())
    }

    /// Air, trees and the ground take the high notes out of what is far off.
    pub fn brightest_hz(&self) -> f32 {
        const NEAR_HZ: f32 = 9000.0;
        const HALVING_M: f32 = 45.0;
        NEAR_HZ / (1.0 + self.distance_m / self.power.max(f32::MIN_POSITIVE) / HALVING_M)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Hearing {
    pub rivers: Source,
    pub falls: Source,
    pub surf: Source,
    /// From 0 to 1.
    pub wind: f32,
}

impl Hearing {
    pub fn of(moment: &Moment) -> Self {
        let exposure = moment.relief.exposure(moment.ears.y).max(0.6 * ALOFT_M.at(moment.altitude_m));
        let breeze = (Vec2::from(moment.weather.wind_m_s).length() / WIND[2]).sqrt();
        let wind = (WIND[0] + (WIND[1] - WIND[0]) * exposure) * breeze + 0.6 * RUSHING_M_S.at(moment.speed_m_s).sqrt();
        let mut hearing = Self { wind: wind.min(1.0), ..Self::default() };
        if moment.survey.is_frozen {
            return hearing;
        }
        for stretch in &moment.survey.rivers {
            let [from, to] = ends_of(stretch);
            let offset = nearest([from, to], moment.ears.xz()) - moment.ears;
            let length_m = (from.xz().distance(to.xz()) as f32).max(0.1);
            let drop_m = (from.y - to.y).max(0.0) as f32;
            let slope = drop_m / length_m;
            let size = (2.0 * stretch.half_width_m).sqrt();
            let from_edge_m = (offset.length() as f32 - stretch.half_width_m).max(0.0).hypot(NEAREST_M);
            // Of a stretch that is longer than it is far away, only the near part counts.
            let heard = size / (from_edge_m * from_edge_m) / (1.0 + length_m / from_edge_m / 3.0);
            hearing.rivers.add(offset, heard * length_m * (RIVER_POWER[0] + RIVER_POWER[1] * slope.min(FALLS.0)));
            hearing.falls.add(offset, heard * FALL_POWER * drop_m * FALLS.at(slope));
        }
        for shore in moment.relief.shores() {
            let offset = lifted(shore, 0.0) - moment.ears;
            hearing.surf.add(offset, breeze * SURF_POWER / 5.0 / (1.0 + offset.length() as f32 / SURF_M).powf(1.3));
        }
        hearing
    }
}
