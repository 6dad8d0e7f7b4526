//! Finds a raster's NoData cells.
//!
//! DEMs mark missing cells with a sentinel value, but do not always declare which value they use.

use crate::raster::Raster;

/// In a map whose values are unscaled metres, these values always mean NoData.
const COMMON_SENTINELS: [f32; 2] = [-9999.0, -32768.0];
/// A height whose magnitude exceeds this always means NoData.
const MAX_HEIGHT_M: f64 = 1e6;
/// These values, with either sign, mean NoData if they are outliers. An outlier differs from every other value by more
/// than `MIN_SEPARATION_M` plus the rise of a slope of `MAX_PLAUSIBLE_SLOPE` across one cell.
const OTHER_SENTINELS: [f32; 13] =
    [999.0, 999.9, 999.99, 8888.0, 9998.0, 9999.0, 9999.9, 32_766.0, 32_767.0, 32_768.0, 65_535.0, 99_999.0, 999_999.0];
const MIN_SEPARATION_M: f64 = 100.0;
const MAX_PLAUSIBLE_SLOPE: f64 = 5.0;
/// A value that is not listed above means NoData if it is separated from all the others by this much more.
const UNLISTED_SEPARATION_M: f64 = 10_000.0;
/// A listed sentinel below this value could be the round height of a hand-drawn plateau, so it counts as NoData only
/// when it is negative.
const MIN_POSITIVE_SENTINEL: f32 = 8850.0;

/// Replaces NoData values with NaN, and adds a warning for sentinels that the file did not declare. Returns the minimum
/// and maximum of the remaining values.
pub fn replace_with_nan(raster: &mut Raster, scale: f64, offset_m: f64, cell_m: Option<[f64; 2]>) -> [f32; 2] {
    let declared = raster.metadata.no_data.map_or(f32::NAN, |sentinel| sentinel as f32);
    let mut undeclared = Vec::new();
    for value in &mut raster.values {
        let is_absurd = (f64::from(*value) * scale + offset_m).abs() > MAX_HEIGHT_M;
        if *value == declared || value.is_nan() {
            *value = f32::NAN;
        } else if is_absurd || (COMMON_SENTINELS.contains(value) && scale == 1.0) {
            undeclared.clear();
            undeclared.push(std::mem::replace(value, f32::NAN));
        }
    }
    let min_separation_m =
        MIN_SEPARATION_M + MAX_PLAUSIBLE_SLOPE * cell_m.map_or(0.0, |[across_m, down_m]| across_m.max(down_m));
    let mut min_max = extremes(&raster.values, f32::NAN);
    while let Some(sentinel) = min_max.into_iter().find(|end| is_sentinel(raster, *end, scale, min_separation_m)) {
        raster.values.iter_mut().filter(|value| **value == sentinel).for_each(|value| *value = f32::NAN);
        undeclared.push(sentinel);
        min_max = extremes(&raster.values, f32::NAN);
        if undeclared.len() > OTHER_SENTINELS.len() {
            break;
        }
    }
    raster.warnings.extend(
        undeclared.iter().map(|sentinel| format!("has cells of {sentinel:?}, which are taken as missing data")),
    );
    min_max
}

/// The minimum and maximum of the values other than NaN and `ignored`. If there are no such values, the returned
/// minimum is greater than the returned maximum.
fn extremes(values: &[f32], ignored: f32) -> [f32; 2] {
    let others = values.iter().filter(|value| **value != ignored);
    others.fold([f32::MAX, f32::MIN], |[low, high], value| [low.min(*value), high.max(*value)])
}

/// Whether `value`, which is the raster's minimum or maximum, is an undeclared NoData sentinel.
fn is_sentinel(raster: &Raster, value: f32, scale: f64, min_separation_m: f64) -> bool {
    // In a greyscale image, white is just the highest ground. The exception is a georeferenced image whose values are
    // unscaled metres.
    let is_grey = raster.white.is_some() && (raster.metadata.transform.is_none() || scale != 1.0);
    let is_listed = OTHER_SENTINELS.contains(&value.abs()) && !(0.0..MIN_POSITIVE_SENTINEL).contains(&value);
    let is_extreme = raster.white.is_none() && (f64::from(value) * scale).abs() > UNLISTED_SEPARATION_M;
    if is_grey || !(is_listed || is_extreme) {
        return false;
    }
    let [low, high] = extremes(&raster.values, value);
    let separation_m = f64::from((low - value).max(value - high)) * scale.abs();
    low <= high && separation_m > min_separation_m + if is_listed { 0.0 } else { UNLISTED_SEPARATION_M }
}
