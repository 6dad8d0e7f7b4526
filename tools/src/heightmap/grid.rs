//! Defines a grid of heights that is ready to be written.

use super::location::Location;

/// A grid of heights, with rows from north to south and NaN for a missing height.
pub struct Grid {
    pub size: [usize; 2],
    pub heights: Vec<f32>,
    pub location: Location,
    /// The NoData value that a GeoTIFF should use for missing heights.
    pub no_data: Option<f64>,
}
