//! Checks that a position is within the range that the engine supports.

use thalweg_error::{Error, Result};
use thalweg_kernels::grid::FARTHEST_M;

/// Returns an error if x or z is not a number, or lies beyond ±1,000,000,000 m. Every call that takes a position makes
/// this check.
pub fn check_position(at: impl Into<[f64; 2]>) -> Result<()> {
    let [x, z] = at.into();
    if x.abs() <= FARTHEST_M && z.abs() <= FARTHEST_M {
        return Ok(());
    }
    Err(Error::Input(format!("the position {x},{z} is out of range; keep x and z within ±1,000,000,000 m")))
}
