//! Heights that are ready to be written.

use super::place::Place;

/// Rows from north to south, with NaN where a height is missing.
pub struct Grid {
    pub size: [usize; 2],
    pub heights: Vec<f32>,
    pub place: Place,
    /// With which a GeoTIFF should mark missing heights.
    pub no_data: Option<f64>,
}
