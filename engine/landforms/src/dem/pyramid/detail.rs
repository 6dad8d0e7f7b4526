//! Adds one band of the DEM's Laplacian pyramid (Burt and Adelson, 1983) to the prediction from the next coarser mip.
//!
//! Small residuals are dropped where they can only be quantisation error, as in wavelet shrinkage (Donoho and
//! Johnstone, 1994). That removes terraces, and leaves slopes and crests where they are.

use super::raster::Raster;
use thalweg_kernels::infill::{WIDENING_REACH, widen};
use thalweg_kernels::math::Ramp;

/// The number of extra samples that [`add`] needs on each side of its result.
pub const MARGIN: i64 = 1 + (WIDENING_REACH * EXTRAPOLATION_WEIGHTS.len()) as i64;

/// Maps a residual's size, in quantisation steps, to the fraction of it that is kept.
const SIGNIFICANT: Ramp = Ramp(0.55, 1.5);
/// How strongly a coarser mip's residuals are shrunk, by the quantisation steps that the ground climbs across one cell.
/// On steeper ground the terraces are narrower than a cell, and downsampling has already averaged them out.
const TERRACED: Ramp = Ramp(1.6, 0.6);
/// Residuals are extrapolated past the edge of the data with these weights, cell by cell, so that the edge is not a
/// crease.
const EXTRAPOLATION_WEIGHTS: [f32; 3] = [0.9, 0.55, 0.2];
/// A sample at exactly sea level is taken to be the sea's surface, and the sea bed is put at least this far below it.
pub const MIN_SEA_DEPTH_M: f32 = 0.8;

pub fn is_sea_surface(height_m: f32) -> bool {
    const ROUNDING_M: f32 = 1e-3;
    height_m.abs() < ROUNDING_M
}

/// Returns `prediction` plus the shrunk residuals of `known`, which is the DEM at the same resolution. Both must cover
/// the same rectangle, and the result is smaller by [`MARGIN`] on each side. `quantisation_m` is the step to which the
/// DEM's heights were rounded; 0 turns shrinkage off.
pub fn add(mut prediction: Raster, known: &Raster, quantisation_m: f32, is_finest: bool) -> Raster {
    let width = prediction.rect.width();
    let mut residuals: Vec<f32> =
        known.values.iter().zip(&prediction.values).map(|(known, prediction)| known - prediction).collect();
    if quantisation_m > 0.0 {
        shrink(&mut residuals, &prediction, quantisation_m, is_finest);
    }
    for ((residual, known), prediction) in residuals.iter_mut().zip(&known.values).zip(&prediction.values) {
        if is_sea_surface(*known) {
            *residual = (-MIN_SEA_DEPTH_M - prediction).min(0.0);
        }
    }
    if residuals.iter().any(|residual| residual.is_nan()) {
        extrapolate(&mut residuals, width);
    }
    for (height, residual) in prediction.values.iter_mut().zip(residuals) {
        *height += if residual.is_nan() { 0.0 } else { residual };
    }
    prediction.crop(prediction.rect.grown(-MARGIN), 0.0)
}

fn shrink(residuals: &mut [f32], prediction: &Raster, quantisation_m: f32, is_finest: bool) {
    let per_step = 1.0 / quantisation_m;
    if is_finest {
        return residuals.iter_mut().for_each(|residual| *residual *= SIGNIFICANT.at(residual.abs() * per_step));
    }
    let width = prediction.rect.width();
    for (residual, near) in residuals[width..].iter_mut().zip(prediction.values.windows(2 * width + 1)) {
        let east = near[width + 1] - near[width - 1];
        let south = near[2 * width] - near[0];
        let climb = 0.5 * (east * east + south * south).sqrt() * per_step;
        *residual *= 1.0 - TERRACED.at(climb) * (1.0 - SIGNIFICANT.at(residual.abs() * per_step));
    }
}

fn extrapolate(residuals: &mut [f32], width: usize) {
    let mut wider = residuals.to_vec();
    for weight in EXTRAPOLATION_WEIGHTS {
        widen(&mut wider, width);
        residuals
            .iter_mut()
            .zip(&wider)
            .filter(|(residual, _)| residual.is_nan())
            .for_each(|(residual, whole)| *residual = weight * whole);
    }
}
