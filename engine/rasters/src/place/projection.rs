//! How much ground a projection puts into a metre of its plane.

use glam::{DVec2, DVec3};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

/// Half the distance over which the scale is measured. It is long beside the error of an inverse projection.
const STEP_M: f64 = 200.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Stretch {
    /// The plane is the ground itself, as far as is known.
    None,
    /// What a metre along x and a metre along y cover on the ground, as vectors in space.
    By([DVec3; 2]),
    /// The place is no place on the planet.
    Outside,
    UnknownCode(u16),
    UnknownProjection(String),
}

/// At an easting and a northing in metres. `None` if the PROJ string `definition` cannot be evaluated.
pub fn stretch(definition: &str, at_m: DVec2) -> Option<Stretch> {
    // A datum shift changes no scale, and its grid file is not at hand.
    let words: Vec<&str> = definition.split_whitespace().filter(|word| !word.starts_with("+nadgrids")).collect();
    let plane =
        Proj::from_proj_string(&words.join(" ")).ok().filter(|plane| plane.has_inverse() && !plane.is_latlong())?;
    let angles = Proj::from_proj_string("+proj=longlat +ellps=WGS84").ok()?;
    let (equator_m, pole_m) = plane.ellipse_parameters();
    // Web Mercator is of a sphere, whether or not its definition names an ellipsoid.
    let pole_m = if plane.projname() == "webmerc" { equator_m } else { pole_m };
    let in_space = |at_m: DVec2| {
        let at = at_m / plane.to_meter();
        let (longitude, latitude) = transform_xy(&plane, &angles, at.x, at.y).ok()?;
        let (sin, cos) = libm::sincos(latitude);
        let radius_m = libm::hypot(equator_m * cos, pole_m * sin);
        let from_axis_m = equator_m * equator_m * cos / radius_m;
        let (east, towards) = libm::sincos(longitude);
        Some(DVec3::new(from_axis_m * towards, from_axis_m * east, pole_m * pole_m * sin / radius_m))
    };
    let along = |way: DVec2| {
        let covered = (in_space(at_m + way * STEP_M)? - in_space(at_m - way * STEP_M)?) / (2.0 * STEP_M);
        covered.length().is_normal().then_some(covered)
    };
    Some(along(DVec2::X).zip(along(DVec2::Y)).map_or(Stretch::Outside, |axes| Stretch::By(axes.into())))
}
