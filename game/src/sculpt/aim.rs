//! Finds the ground that the camera looks at, by ray marching the drawn terrain and then bisecting.

use glam::{DVec3, Vec3, Vec3Swizzles};
use thalweg_engine::render::Camera;
use thalweg_engine::{Gpu, Streamer};

/// The step length is the largest of three values: this fraction of the ray's height above the ground,
/// `STEP_OF_DISTANCE` times the distance so far, and `MIN_STEP_M`.
const STEP_OF_CLEARANCE: f64 = 0.4;
const STEP_OF_DISTANCE: f64 = 0.02;
const MIN_STEP_M: f64 = 0.2;
const BISECTIONS: usize = 12;

/// The point where the camera's view ray hits the ground, or `None` if it hits nothing. The ray passes through water
/// near the viewer.
pub fn raycast_ground(streamer: &Streamer<impl Gpu>, camera: &Camera) -> Option<DVec3> {
    let point = |distance_m: f64| DVec3::from(camera.position) + Vec3::from(camera.forward()).as_dvec3() * distance_m;
    let ground_m = |at: DVec3| streamer.ground_height(at.x, at.z).map(f64::from);
    let clearance_m = |distance_m: f64| ground_m(point(distance_m)).map(|ground_m| point(distance_m).y - ground_m);

    let mut above_m = 0.0;
    let mut below_m = 0.0;
    while let clear_m @ 0.0.. = clearance_m(below_m)? {
        above_m = below_m;
        below_m += (STEP_OF_CLEARANCE * clear_m).max(STEP_OF_DISTANCE * below_m).max(MIN_STEP_M);
        if below_m > 2.0 * streamer.view().distance_m.max(camera.position[1]) {
            return None;
        }
    }
    for _ in 0..BISECTIONS {
        let middle_m = above_m.midpoint(below_m);
        *if clearance_m(middle_m)? < 0.0 { &mut below_m } else { &mut above_m } = middle_m;
    }
    let hit = point(below_m);
    thalweg_engine::check_position(hit.xz()).ok()?;
    Some(hit.with_y(ground_m(hit)?))
}
