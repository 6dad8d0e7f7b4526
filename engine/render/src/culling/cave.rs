//! Finds how far the camera can see inside a cave, so that the land outside need not be drawn.

use crate::camera::Camera;
use glam::{DVec2, Vec3Swizzles};
use thalweg_kernels::math::bearing;
use thalweg_stages::caves::Hollow;

/// Level rays fan out over the half circle in front of the camera, or over the whole circle if it looks steeply up or down.
const RAYS_PER_HALF_CIRCLE: u16 = 64;
const STEEP_DEG: f32 = 30.0;
const STEP_M: f32 = 1.5;
const MAX_STEPS: u16 = 160;
/// Where more than this fraction of the daylight arrives, a mouth is near, and the sun may shine in.
const NEAR_MOUTH: f32 = 0.12;
/// Covers what shows between two rays, or over a block that has stopped one.
const MARGIN_M: f32 = 30.0;

/// Returns the distance beyond which rock hides everything, unless a mouth may be in view.
pub fn sight_in_cave_m(camera: &Camera, hollow_at: impl Fn(DVec2) -> Option<Hollow>) -> Option<f32> {
    let rays = RAYS_PER_HALF_CIRCLE * if camera.pitch_deg.abs() > STEEP_DEG { 2 } else { 1 };
    let mut farthest_m: f32 = 0.0;
    for ray in 0..=rays {
        let direction = bearing(camera.yaw_deg - 90.0 + 180.0 * f32::from(ray) / f32::from(RAYS_PER_HALF_CIRCLE));
        let at = |step: u16| hollow_at(camera.eye().xz() + (direction * STEP_M * f32::from(step)).as_dvec2());
        let end = (0..MAX_STEPS).find(|step| at(*step).is_none_or(|hollow| hollow.daylight > NEAR_MOUTH))?;
        if at(end).is_some() {
            return None;
        }
        farthest_m = farthest_m.max(STEP_M * f32::from(end));
    }
    Some(farthest_m + MARGIN_M)
}
