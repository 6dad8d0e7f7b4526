//! Adds to a guess from the coarser copy what one copy of the map has more: its band of a Laplacian pyramid (Burt and
//! Adelson, 1983). Small terms are dropped where they can only be rounding, as in wavelet shrinkage (Donoho and
//! Johnstone, 1994). That takes terraces out, and leaves slopes and crests where they are.

use super::sheet::Sheet;
use thalweg_kernels::infill::{WIDENING_REACH, widen};
use thalweg_kernels::math::Ramp;

/// Samples around its result that [`add`] needs.
pub const MARGIN: i64 = 1 + (WIDENING_REACH * OVERRUN.len()) as i64;

/// By a term's size, in steps of the rounding.
const REAL: Ramp = Ramp(0.55, 1.5);
/// By the steps that a cell of a coarser copy climbs. Its mean has evened out terraces that are narrower than that.
const TERRACED: Ramp = Ramp(1.6, 0.6);
/// Detail runs on past the edge of what is known, with this share at each cell, so that the edge is no crease.
const OVERRUN: [f32; 3] = [0.9, 0.55, 0.2];
/// Ground at exactly sea level is the sea's surface, and its bed lies this far below at least.
pub const SHALLOWEST_SEA_M: f32 = 0.8;

pub fn is_sea_surface(height_m: f32) -> bool {
    const ROUNDING_M: f32 = 1e-3;
    height_m.abs() < ROUNDING_M
}

/// `guess` and `known` have one span, and the result is that less the [`MARGIN`]. `step_m` is the map's rounding.
pub fn add(mut guess: Sheet, known: &Sheet, step_m: f32, is_finest: bool) -> Sheet {
    let width = guess.span.width();
    let mut terms: Vec<f32> = known.values.iter().zip(&guess.values).map(|(known, guess)| known - guess).collect();
    if step_m > 0.0 {
        shrink(&mut terms, &guess, step_m, is_finest);
    }
    for ((term, known), guess) in terms.iter_mut().zip(&known.values).zip(&guess.values) {
        if is_sea_surface(*known) {
            *term = (-SHALLOWEST_SEA_M - guess).min(0.0);
        }
    }
    if terms.iter().any(|term| term.is_nan()) {
        overrun(&mut terms, width);
    }
    for (height, term) in guess.values.iter_mut().zip(terms) {
        *height += if term.is_nan() { 0.0 } else { term };
    }
    guess.over(guess.span.grown(-MARGIN), 0.0)
}

fn shrink(terms: &mut [f32], guess: &Sheet, step_m: f32, is_finest: bool) {
    let per_step = 1.0 / step_m;
    if is_finest {
        return terms.iter_mut().for_each(|term| *term *= REAL.at(term.abs() * per_step));
    }
    let width = guess.span.width();
    for (term, near) in terms[width..].iter_mut().zip(guess.values.windows(2 * width + 1)) {
        let east = near[width + 1] - near[width - 1];
        let south = near[2 * width] - near[0];
        let climb = 0.5 * (east * east + south * south).sqrt() * per_step;
        *term *= 1.0 - TERRACED.at(climb) * (1.0 - REAL.at(term.abs() * per_step));
    }
}

fn overrun(terms: &mut [f32], width: usize) {
    let mut wider = terms.to_vec();
    for share in OVERRUN {
        widen(&mut wider, width);
        terms.iter_mut().zip(&wider).filter(|(term, _)| term.is_nan()).for_each(|(term, whole)| *term = share * whole);
    }
}
