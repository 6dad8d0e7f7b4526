//! What the player's feet fall on.

use crate::environment::vicinity::{Survey, ends_of};
use crate::geometry::lines::nearest;
use crate::player::Footing;
use crate::sound::Tread;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::render::Weather;
use thalweg_engine::{Material, Stretch, StretchKind};

/// With this much of either, fresh snow is what one treads on, and a road is mud.
const COVERED: f32 = 0.6;
/// Feet this far over the ground are on a rock or a roof.
const PERCHED_M: f64 = 0.2;

pub fn tread(footing: &Footing, survey: &Survey, weather: &Weather, feet: DVec3) -> Tread {
    let at = feet.xz();
    let is_underfoot = |line: &Stretch| {
        matches!(line.kind, StretchKind::Road | StretchKind::Lane)
            && nearest(ends_of(line), at).xz().distance(at) < line.half_width_m.into()
    };
    match () {
        () if footing.is_on_deck(feet) => Tread::Planks,
        () if footing.water_m(at).is_some_and(|water_m| water_m >= feet.y - 0.01) => Tread::Water,
        () if weather.snow_cover > COVERED => Tread::Ground(Material::Snow),
        () if footing.ground_m(at).is_some_and(|ground_m| feet.y > ground_m + PERCHED_M) => {
            Tread::Ground(Material::Rock)
        }
        () if !survey.lines.iter().any(is_underfoot) => Tread::Ground(footing.material(at).unwrap_or_default()),
        () if weather.wetness > COVERED => Tread::Ground(Material::Mud),
        () => Tread::Road,
    }
}
