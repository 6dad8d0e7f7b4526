//! Parses the GeoJSON of a sketch.
//!
//! The JSON is walked here and not by a GeoJSON library, because those reject what people's files contain: numbers as
//! strings, names in any letter case and unclosed rings. Nor could their errors name the feature.

use crate::coordinates::{self, Placement};
use crate::shape::{Shape, ShapeKind};
use crate::sketch::{self, Sketch};
use serde_json::Value;
use thalweg_config::schema::spelling_hint;

/// Parses a sketch, and converts its coordinates to the world's metres. Returns it with one sentence for each
/// assumption that was made.
pub fn parse(text: &str, placement: Placement) -> Result<(Sketch, Vec<String>), String> {
    let root: Value = serde_json::from_str(text).map_err(|cause| format!("it is not valid JSON: {cause}"))?;
    let features = match member(&root, "features") {
        Some(Value::Array(features)) => features.as_slice(),
        _ if member(&root, "geometry").is_some() => std::slice::from_ref(&root),
        _ => return Err("it has no `features`; save it as a GeoJSON FeatureCollection".into()),
    };
    let mut sketch = Sketch::default();
    let mut warnings = Vec::new();
    let mut points = 0;
    for (number, feature) in (1..).zip(features) {
        let Some(geometry) = member(feature, "geometry") else {
            warnings.push(format!("feature {number} has no geometry, so it is left out"));
            continue;
        };
        let template = describe(number, member(feature, "properties").unwrap_or(&Value::Null))?;
        let first = sketch.shapes.len();
        add_parts(geometry, &template, &mut sketch.shapes)
            .map_err(|problem| format!("{}: {problem}", template.label()))?;
        points += sketch.shapes[first..].iter().flat_map(Shape::paths).map(<[_]>::len).sum::<usize>();
        sketch::check_counts(sketch.shapes.len(), points)?;
    }
    let crs = member(&root, "crs").and_then(|crs| member(member(crs, "properties")?, "name")?.as_str());
    warnings.extend(coordinates::to_world(&mut sketch, crs, placement)?);
    sketch::tidy(&mut sketch)?;
    Ok((sketch, warnings))
}

/// Finds a member whatever its letter case. A null or an empty string is what a GIS writes for an unset field, so
/// neither counts.
fn member<'a>(object: &'a Value, key: &str) -> Option<&'a Value> {
    let is_set = |value: &Value| !value.is_null() && value.as_str().is_none_or(|text| !text.trim().is_empty());
    let mut members = object.as_object()?.iter();
    members.find(|(name, value)| name.trim().eq_ignore_ascii_case(key) && is_set(value)).map(|(_, value)| value)
}

fn as_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into())
}

/// Shortens a value for a message.
fn quoted(value: &Value) -> String {
    value.to_string().chars().take(60).collect()
}

fn number(value: &Value) -> Result<f64, String> {
    let parsed = value.as_f64().or_else(|| value.as_str()?.trim().trim_end_matches('m').trim_end().parse().ok());
    let cure = "write one such as 1200 or 2.5, with no comma";
    parsed.filter(|number| number.is_finite()).ok_or_else(|| format!("{} is not a number; {cure}", quoted(value)))
}

/// Returns a shape with a feature's properties, and no points.
fn describe(feature_number: usize, properties: &Value) -> Result<Shape, String> {
    let name = member(properties, "name").map(as_text).unwrap_or_default();
    let words = || ShapeKind::ALL.iter().map(|kind| kind.name());
    let wrong_kind = |problem: String| {
        let named = member(properties, "name").map(|name| format!(" ({})", quoted(name))).unwrap_or_default();
        format!("feature {feature_number}{named}: {problem}; use one of {}", words().collect::<Vec<_>>().join(", "))
    };
    let word = member(properties, "kind").ok_or_else(|| wrong_kind("it has no `kind` among its properties".into()))?;
    let lower_case: String = as_text(word).to_lowercase().chars().take(60).collect();
    let kind = ShapeKind::ALL.iter().find(|kind| kind.name() == lower_case).ok_or_else(|| {
        wrong_kind(format!("its `kind` {} is unknown{}", quoted(word), spelling_hint(&lower_case, words())))
    })?;
    let shape = Shape { name, number: feature_number, ..Shape::new(*kind, Vec::new()) };
    let length_m = |key: &str| {
        let found = member(properties, key).or_else(|| member(properties, key.trim_end_matches("_m")));
        let found = found.map(number).transpose();
        found
            .map(|found| found.map(|found| found as f32))
            .map_err(|problem| format!("{}: `{key}`: {problem}", shape.label()))
    };
    Ok(Shape { height_m: length_m(kind.height_key())?, radius_m: length_m("radius_m")?, ..shape })
}

fn list(value: &Value) -> Result<&[Value], String> {
    let problem = || format!("its coordinates have {} where a list belongs; redraw it", quoted(value));
    value.as_array().map(Vec::as_slice).ok_or_else(problem)
}

fn position(value: &Value) -> Result<[f64; 2], String> {
    match list(value)? {
        [east, north, ..] => Ok([number(east)?, number(north)?]),
        _ => Err(format!("the position {} needs two numbers", quoted(value))),
    }
}

fn path(value: &Value) -> Result<Vec<[f64; 2]>, String> {
    list(value)?.iter().map(position).collect()
}

/// Adds one shape for each part of a geometry.
fn add_parts(geometry: &Value, template: &Shape, shapes: &mut Vec<Shape>) -> Result<(), String> {
    if let Some(parts) = member(geometry, "geometries") {
        return list(parts)?.iter().try_for_each(|part| add_parts(part, template, shapes));
    }
    let (Some(type_name), Some(coordinates)) = (member(geometry, "type"), member(geometry, "coordinates")) else {
        return Err("its geometry needs a `type` and `coordinates`".into());
    };
    let lower_case = as_text(type_name).to_lowercase();
    let (part_type, parts) = match lower_case.strip_prefix("multi") {
        Some(part_type) => (part_type, list(coordinates)?),
        None => (lower_case.as_str(), std::slice::from_ref(coordinates)),
    };
    let wanted = template.kind.geometry_type();
    for part in parts {
        let mut paths = match (part_type, wanted) {
            ("point", "Point") => vec![vec![position(part)?]],
            ("linestring", "LineString") => vec![path(part)?],
            ("polygon", "Polygon") => list(part)?.iter().map(path).collect::<Result<_, _>>()?,
            _ => return Err(format!("it is a {}; draw it as a {wanted}", quoted(type_name))),
        }
        .into_iter();
        shapes.push(Shape { points: paths.next().unwrap_or_default(), holes: paths.collect(), ..template.clone() });
    }
    Ok(())
}
