//! Defines [`Sketch`], and checks that its shapes are well formed and within the limits.

use crate::geometry::{self, length_m};
use crate::shape::{MAX_NAME_BYTES, Shape, ShapeKind};
use glam::DVec2;
use std::ops::RangeInclusive;

pub(crate) const MAX_SHAPES: usize = 1000;
/// At this limit a sketch still fits into a recipe file.
pub(crate) const MAX_POINTS: usize = 30_000;
/// The total length of all lines and outlines is at most this many widths of the sketch, which bounds the time to check
/// and to rasterise them.
const MAX_LENGTH_WIDTHS: f64 = 400.0;
/// Beyond every projected coordinate system, and well inside the world.
const MAX_COORDINATE_M: f64 = 1e8;
const HEIGHTS_M: RangeInclusive<f32> = 10.0..=8000.0;
const RADII_M: RangeInclusive<f32> = 100.0..=200_000.0;
/// Positions are rounded to a tenth of a metre, so that a sketch's text is short and reads back exactly.
const STEPS_PER_M: f64 = 10.0;

/// The coasts, mountains, water, settlements and biomes that a world must have. `docs/sketches.md` describes the file.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Sketch {
    /// The shapes, in the world's metres. Where two biomes overlap, the later one counts.
    pub shapes: Vec<Shape>,
}

pub fn shapes_of(sketch: &Sketch, kind: ShapeKind) -> impl Iterator<Item = &Shape> + Clone {
    sketch.shapes.iter().filter(move |shape| shape.kind == kind)
}

/// The corners of the box around the sketch's land, or around all of its shapes if it has no land. A mountain's slopes
/// then count too.
pub fn bounds(sketch: &Sketch) -> [DVec2; 2] {
    let has_land = shapes_of(sketch, ShapeKind::Land).next().is_some();
    let corners = |shape: &Shape| {
        let [low, high] = geometry::bounds(shape.points.iter().copied());
        let reach_m = f64::from(crate::shape::radius_m(shape)) * f64::from(!has_land);
        [low - reach_m, high + reach_m].map(Into::into)
    };
    geometry::bounds(sketch.shapes.iter().filter(|shape| !has_land || shape.kind == ShapeKind::Land).flat_map(corners))
}

pub(crate) fn width_m(sketch: &Sketch) -> f64 {
    let [low, high] = bounds(sketch);
    (high - low).max_element()
}

/// Things that are drawn this near to each other are taken to touch.
pub(crate) fn tolerance_m(sketch: &Sketch) -> f64 {
    (0.01 * width_m(sketch)).max(40.0)
}

pub(crate) fn check_counts(shapes: usize, points: usize) -> Result<(), String> {
    if shapes > MAX_SHAPES {
        return Err(format!("it has more than {MAX_SHAPES} features, counting each part; remove or merge some"));
    }
    if points > MAX_POINTS {
        return Err(format!("it has more than {MAX_POINTS} points; simplify its lines and polygons"));
    }
    Ok(())
}

/// Returns the sketch as a file of it reads back: numbered, with rounded positions and no repeated points. The error
/// says what is malformed.
pub fn normalised(sketch: &Sketch) -> Result<Sketch, String> {
    let mut sketch = sketch.clone();
    (1..).zip(&mut sketch.shapes).for_each(|(number, shape)| shape.number = number);
    tidy(&mut sketch)?;
    Ok(sketch)
}

pub(crate) fn tidy(sketch: &mut Sketch) -> Result<(), String> {
    check_counts(sketch.shapes.len(), sketch.shapes.iter().flat_map(Shape::paths).map(<[_]>::len).sum())?;
    for shape in &mut sketch.shapes {
        tidy_shape(shape).map_err(|problem| format!("{}: {problem}", shape.label()))?;
    }
    let paths = || sketch.shapes.iter().flat_map(Shape::paths);
    let [low, high] = geometry::bounds(paths().flatten().copied());
    if paths().map(length_m).sum::<f64>() > MAX_LENGTH_WIDTHS * (high - low).max_element().max(0.0) {
        return Err(format!("its lines are over {MAX_LENGTH_WIDTHS} times as long as it is wide; remove some"));
    }
    Ok(())
}

fn tidy_shape(shape: &mut Shape) -> Result<(), String> {
    for coordinate in shape.all_points_mut().flatten() {
        if coordinate.is_nan() || coordinate.abs() > MAX_COORDINATE_M {
            return Err(format!("the coordinate {coordinate} is out of range; keep within ±{MAX_COORDINATE_M} m"));
        }
        // Adding zero turns a negative zero into a positive one.
        *coordinate = (*coordinate * STEPS_PER_M).round() / STEPS_PER_M + 0.0;
    }
    let kind = shape.kind;
    for path in std::iter::once(&mut shape.points).chain(&mut shape.holes) {
        path.dedup();
        if kind.is_area() && path.len() > 1 && path.first() == path.last() {
            path.pop();
        }
    }
    shape.holes.retain(|hole| kind.is_area() && hole.len() >= 3);
    match shape.points.len() {
        count if kind.is_point() && count != 1 => return Err("it must be one point".into()),
        ..3 if kind.is_area() => return Err("it has fewer than three corners; redraw or remove it".into()),
        ..2 if !kind.is_point() => return Err("it has no length; redraw or remove it".into()),
        _ => {}
    }
    shape.name = shape.name.trim().into();
    if shape.name.len() > MAX_NAME_BYTES || shape.name.contains(char::is_control) {
        return Err(format!("its `name` must be one line of at most {MAX_NAME_BYTES} bytes; shorten it"));
    }
    let has_height = kind.default_height_m().is_some();
    shape.height_m.take_if(|_| !has_height && kind != ShapeKind::Lake);
    shape.radius_m.take_if(|_| !has_height || kind.is_area());
    let heights_m = if has_height { HEIGHTS_M } else { -20_000.0..=20_000.0 };
    for (key, value, range) in [(kind.height_key(), shape.height_m, heights_m), ("radius_m", shape.radius_m, RADII_M)] {
        if let Some(value) = value.filter(|value| !range.contains(value)) {
            return Err(format!("`{key}` is {value}; use a number from {} to {}", range.start(), range.end()));
        }
    }
    Ok(())
}
