//! Determines which surface the player is stepping on, for the footstep sound.

use crate::environment::nearby::{NearbyFeatures, ends_of};
use crate::geometry::lines::nearest;
use crate::player::CollisionScene;
use crate::sound::Surface;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::render::Weather;
use thalweg_engine::{Material, Stretch, StretchKind};

/// Snow cover above this makes the ground sound like snow, and wetness above this makes a road sound like mud.
const COVERED: f32 = 0.6;
/// Feet that are more than this far above the ground are taken to be on a rock or a roof.
const PERCHED_M: f64 = 0.2;

pub fn surface_under(collision: &CollisionScene, nearby: &NearbyFeatures, weather: &Weather, feet: DVec3) -> Surface {
    let at = feet.xz();
    let is_underfoot = |line: &Stretch| {
        matches!(line.kind, StretchKind::Road | StretchKind::Lane)
            && nearest(ends_of(line), at).xz().distance(at) < line.half_width_m.into()
    };
    match () {
        () if collision.is_on_deck(feet) => Surface::Planks,
        () if collision.water_m(at).is_some_and(|water_m| water_m >= feet.y - 0.01) => Surface::Water,
        () if weather.snow_cover > COVERED => Surface::Ground(Material::Snow),
        () if collision.ground_m(at).is_some_and(|ground_m| feet.y > ground_m + PERCHED_M) => {
            Surface::Ground(Material::Rock)
        }
        () if !nearby.lines.iter().any(is_underfoot) => Surface::Ground(collision.material(at).unwrap_or_default()),
        () if weather.wetness > COVERED => Surface::Ground(Material::Mud),
        () => Surface::Road,
    }
}
