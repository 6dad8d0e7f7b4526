//! Converts the coordinates of a sketch's file to the world's x and z in metres.

use crate::geometry;
use crate::shape::{Shape, ShapeKind};
use crate::sketch::{Sketch, shapes_of};
use glam::DVec2;
use thalweg_rasters::{HeightMap, Projection, has_height_at, map_to_world, projection_of};

/// A web map that has been panned around the globe writes longitudes beyond ±180°.
const MAX_DEGREES: DVec2 = DVec2::new(720.0, 90.0);
/// The world's origin is rounded to a step of about this fraction of the sketch's width, so that most edits do not move
/// it.
const ORIGIN_STEP_FRACTION: f64 = 0.125;
/// A projection whose unit is within this fraction of a metre on the ground keeps its coordinates.
const TRUE_SCALE_TOLERANCE: f64 = 0.01;

/// What a sketch's coordinates refer to.
#[derive(Clone, Copy)]
pub enum Placement<'a> {
    /// They are the world's own `[x, -z]`.
    World,
    /// The sketch is a world by itself. If it is in degrees, this longitude and latitude may fix the world's origin.
    Alone { origin_deg: Option<[f64; 2]> },
    /// The sketch is drawn over a height map.
    OnMap(&'a HeightMap),
}

/// Converts every point. `crs` is the name in the file's `crs` member. Returns a sentence that says where the world's
/// origin lies, if that had to be chosen.
pub(crate) fn to_world(sketch: &mut Sketch, crs: Option<&str>, placement: Placement) -> Result<Option<String>, String> {
    let all_points = || sketch.shapes.iter().flat_map(Shape::paths).flatten().copied();
    let fit_degrees = all_points().all(|at| DVec2::from(at).abs().cmple(MAX_DEGREES).all());
    let named = crs.map(projection_named).transpose()?;
    // A GIS labels a layer as degrees unless it is told otherwise, whatever the layer's numbers are.
    let projection = named.or_else(|| Projection::of_code(4326)).filter(|named| fit_degrees || !named.is_geographic());
    let as_metres = |[east, north]: [f64; 2]| Some([east, -north]);
    match (placement, projection) {
        (Placement::OnMap(map), projection) => {
            let georeference = map.georeference();
            let own = georeference.as_ref().and_then(projection_of);
            let in_maps_crs = |at: [f64; 2]| Some(map_to_world(georeference.as_ref()?, at));
            let reprojected = |at: [f64; 2]| in_maps_crs(projection.as_ref()?.convert(own.as_ref()?, at)?);
            let readings: [&dyn Fn([f64; 2]) -> Option<[f64; 2]>; 3] = [&as_metres, &in_maps_crs, &reprojected];
            let count_on_map = |reading: &&dyn Fn([f64; 2]) -> Option<[f64; 2]>| {
                all_points().filter_map(reading).filter(|at| has_height_at(map, *at)).count()
            };
            let best = readings.into_iter().rev().min_by_key(|reading| std::cmp::Reverse(count_on_map(reading)));
            let best = best.filter(|reading| count_on_map(reading) > 0).unwrap_or(&as_metres);
            convert(sketch, best).map(|()| None)
        }
        (Placement::Alone { origin_deg }, Some(projection)) if !is_in_true_metres(&projection, sketch) => {
            let degrees = Projection::of_code(4326).ok_or("degrees cannot be converted")?;
            convert(sketch, &|at| projection.convert(&degrees, at))?;
            let is_chosen = origin_deg.is_none();
            let origin_deg = origin_deg.unwrap_or_else(|| middle_deg(sketch));
            let plane = Projection::centred_on(origin_deg).ok_or("`sketch.origin_deg` is not on the globe")?;
            convert(sketch, &|at| as_metres(degrees.convert(&plane, at)?))?;
            let [longitude, latitude] = origin_deg;
            Ok(is_chosen.then(|| {
                format!(
                    "the world's origin lies at longitude {longitude} and latitude {latitude} of the sketch; to fix it \
                     there, set `sketch.origin_deg = [{longitude}, {latitude}]`"
                )
            }))
        }
        _ => convert(sketch, &as_metres).map(|()| None),
    }
}

fn convert(sketch: &mut Sketch, conversion: &dyn Fn([f64; 2]) -> Option<[f64; 2]>) -> Result<(), String> {
    for shape in &mut sketch.shapes {
        let label = shape.label();
        for at in shape.all_points_mut() {
            let cure = "check the file's coordinate system, and that it is less than 600 km wide";
            *at = conversion(*at).ok_or_else(|| format!("{label}: the position {at:?} cannot be projected; {cure}"))?;
        }
    }
    Ok(())
}

/// Looks up a name such as `urn:ogc:def:crs:EPSG::3857`, `EPSG:32632` or `urn:ogc:def:crs:OGC:1.3:CRS84`.
fn projection_named(name: &str) -> Result<Projection, String> {
    let last = name.rsplit([':', '/']).next().unwrap_or_default().trim();
    let code = if last.eq_ignore_ascii_case("CRS84") { Some(4326) } else { last.parse().ok() };
    let name: String = name.chars().take(80).collect();
    let cure = "export it in EPSG:4326, or remove its `crs` if it is in metres";
    code.and_then(Projection::of_code).ok_or_else(|| format!("its coordinate system {name:?} is unknown; {cure}"))
}

fn is_in_true_metres(projection: &Projection, sketch: &Sketch) -> bool {
    let first = sketch.shapes.iter().find_map(|shape| shape.points.first());
    first.is_none_or(|at| projection.unit_m(*at).is_some_and(|unit_m| (unit_m - 1.0).abs() < TRUE_SCALE_TOLERANCE))
}

/// The rounded longitude and latitude of the middle of the land, or of all shapes if none is land.
fn middle_deg(sketch: &Sketch) -> [f64; 2] {
    let mut points: Vec<[f64; 2]> = shapes_of(sketch, ShapeKind::Land).flat_map(|land| land.points.clone()).collect();
    if points.is_empty() {
        points.extend(sketch.shapes.iter().flat_map(|shape| &shape.points));
    }
    // Longitudes are counted from the first point's, so that a sketch may cross the antimeridian.
    let first = points.first().map_or(0.0, |at| at[0]);
    let unwrapped = |longitude: f64, near: f64| longitude - 360.0 * ((longitude - near) / 360.0).round();
    let [low, high] =
        geometry::bounds(points.iter().map(|[longitude, latitude]| [unwrapped(*longitude, first), *latitude]));
    let max_step = ORIGIN_STEP_FRACTION * (high - low).max_element();
    let steps_per_deg = [1.0, 10.0, 100.0].into_iter().find(|steps| 1.0 / steps <= max_step).unwrap_or(1000.0);
    let middle = (low + high) / 2.0;
    [unwrapped(middle.x, 0.0), middle.y].map(|degrees| (degrees * steps_per_deg).round() / steps_per_deg + 0.0)
}
