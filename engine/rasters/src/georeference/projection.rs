//! Measures a map projection's scale distortion: how much ground one projected metre covers.

use glam::{DVec2, DVec3};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

/// Half the distance over which the scale is measured by central differences. It is large compared with the error of an
/// inverse projection.
const STEP_M: f64 = 200.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Distortion {
    /// Projected distances equal ground distances, as far as is known.
    None,
    /// The ground displacements of one projected metre along x and along y, as geocentric 3D vectors.
    Scaled([DVec3; 2]),
    /// The position does not correspond to any point on the planet.
    Outside,
    UnknownCode(u16),
    UnknownProjection(String),
}

/// Drops the grid file of a datum shift from a PROJ string, because no such file is available.
pub fn without_grids(definition: &str) -> String {
    definition.split_whitespace().filter(|word| !word.starts_with("+nadgrids")).collect::<Vec<_>>().join(" ")
}

/// Measures the distortion at an easting and northing in metres. Returns `None` if the PROJ string `definition` cannot
/// be evaluated.
pub fn distortion(definition: &str, at_m: DVec2) -> Option<Distortion> {
    let projected = Proj::from_proj_string(&without_grids(definition))
        .ok()
        .filter(|projected| projected.has_inverse() && !projected.is_latlong())?;
    let geographic = Proj::from_proj_string("+proj=longlat +ellps=WGS84").ok()?;
    let (equator_m, pole_m) = projected.ellipse_parameters();
    // Web Mercator projects a sphere, whether or not its definition names an ellipsoid.
    let pole_m = if projected.projname() == "webmerc" { equator_m } else { pole_m };
    let geocentric = |at_m: DVec2| {
        let at = at_m / projected.to_meter();
        let (longitude, latitude) = transform_xy(&projected, &geographic, at.x, at.y).ok()?;
        let (sin, cos) = libm::sincos(latitude);
        let radius_m = libm::hypot(equator_m * cos, pole_m * sin);
        let from_axis_m = equator_m * equator_m * cos / radius_m;
        let (east, towards) = libm::sincos(longitude);
        Some(DVec3::new(from_axis_m * towards, from_axis_m * east, pole_m * pole_m * sin / radius_m))
    };
    let along = |direction: DVec2| {
        let covered =
            (geocentric(at_m + direction * STEP_M)? - geocentric(at_m - direction * STEP_M)?) / (2.0 * STEP_M);
        covered.length().is_normal().then_some(covered)
    };
    Some(along(DVec2::X).zip(along(DVec2::Y)).map_or(Distortion::Outside, |axes| Distortion::Scaled(axes.into())))
}
