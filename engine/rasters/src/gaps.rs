//! Finds a raster's missing cells. Elevation models mark them with a number, and do not always declare which.

use crate::raster::Raster;

/// In a map of plain metres these are gaps wherever they stand, and so is anything beyond the highest.
const USUAL_MARKS: [f32; 2] = [-9999.0, -32768.0];
const HIGHEST_M: f64 = 1e6;
/// These are gaps, with either sign, if they lie apart from all other values: by this height, and a wall of this slope over
/// one cell.
const OTHER_MARKS: [f32; 13] =
    [999.0, 999.9, 999.99, 8888.0, 9998.0, 9999.0, 9999.9, 32_766.0, 32_767.0, 32_768.0, 65_535.0, 99_999.0, 999_999.0];
const APART_M: f64 = 100.0;
const WALL_SLOPE: f64 = 5.0;
/// Any other value is one if it lies this far apart.
const FAR_APART_M: f64 = 10_000.0;
/// Marks below this may be the round height of a drawn plateau, so they count only when they are negative.
const LOWEST_POSITIVE_MARK: f32 = 8850.0;

/// Turns missing values into NaN, and warns of those that were not declared. Returns the least and the greatest of the others.
pub fn mark(raster: &mut Raster, scale: f64, offset_m: f64, cell_m: Option<[f64; 2]>) -> [f32; 2] {
    let declared = raster.declared.no_data.map_or(f32::NAN, |mark| mark as f32);
    let mut undeclared = Vec::new();
    for value in &mut raster.values {
        let is_absurd = (f64::from(*value) * scale + offset_m).abs() > HIGHEST_M;
        if *value == declared || value.is_nan() {
            *value = f32::NAN;
        } else if is_absurd || (USUAL_MARKS.contains(value) && scale == 1.0) {
            undeclared.clear();
            undeclared.push(std::mem::replace(value, f32::NAN));
        }
    }
    let wall_m = APART_M + WALL_SLOPE * cell_m.map_or(0.0, |[across_m, down_m]| across_m.max(down_m));
    let mut ends = extremes(&raster.values, f32::NAN);
    while let Some(mark) = ends.into_iter().find(|end| is_mark(raster, *end, scale, wall_m)) {
        raster.values.iter_mut().filter(|value| **value == mark).for_each(|value| *value = f32::NAN);
        undeclared.push(mark);
        ends = extremes(&raster.values, f32::NAN);
        if undeclared.len() > OTHER_MARKS.len() {
            break;
        }
    }
    raster
        .warnings
        .extend(undeclared.iter().map(|mark| format!("has cells of {mark:?}, which are taken as missing data")));
    ends
}

/// Of the values other than NaN and `ignored`. The first is the greater if there are none.
fn extremes(values: &[f32], ignored: f32) -> [f32; 2] {
    let others = values.iter().filter(|value| **value != ignored);
    others.fold([f32::MAX, f32::MIN], |[low, high], value| [low.min(*value), high.max(*value)])
}

/// Whether the least or the greatest value marks gaps.
fn is_mark(raster: &Raster, value: f32, scale: f64, wall_m: f64) -> bool {
    // White is a picture's highest ground, unless its numbers are plain metres on Earth.
    let is_grey = raster.white.is_some() && (raster.declared.transform.is_none() || scale != 1.0);
    let is_listed = OTHER_MARKS.contains(&value.abs()) && !(0.0..LOWEST_POSITIVE_MARK).contains(&value);
    let is_extreme = raster.white.is_none() && (f64::from(value) * scale).abs() > FAR_APART_M;
    if is_grey || !(is_listed || is_extreme) {
        return false;
    }
    let [low, high] = extremes(&raster.values, value);
    let apart_m = f64::from((low - value).max(value - high)) * scale.abs();
    low <= high && apart_m > wall_m + if is_listed { 0.0 } else { FAR_APART_M }
}
