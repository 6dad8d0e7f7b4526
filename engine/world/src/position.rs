//! The range of positions.

use thalweg_error::{Error, Result};
use thalweg_kernels::grid::FARTHEST_M;

/// Refuses an x and z that are not numbers or lie beyond ±1,000,000,000 m, as every call that takes a position does.
pub fn check_position(at: impl Into<[f64; 2]>) -> Result<()> {
    let [x, z] = at.into();
    if x.abs() <= FARTHEST_M && z.abs() <= FARTHEST_M {
        return Ok(());
    }
    Err(Error::Input(format!("the position {x},{z} is out of range; keep x and z within ±1,000,000,000 m")))
}
