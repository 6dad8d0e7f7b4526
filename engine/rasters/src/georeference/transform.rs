//! Defines the affine geotransform from a raster's pixel coordinates to its CRS.

use glam::DVec2;
use serde::{Deserialize, Serialize};

/// A GDAL geotransform. The first three numbers are the x of the first pixel's outer corner, the change in x per column
/// and the change in x per row. The last three are the same for y.
///
/// This type is part of `Legend`, so its name must not change.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Transform(pub [f64; 6]);

impl Transform {
    pub fn new(corner: DVec2, column: DVec2, row: DVec2) -> Self {
        Self([corner.x, column.x, row.x, corner.y, column.y, row.y])
    }

    pub fn north_up(corner: DVec2, cell: DVec2) -> Self {
        Self::new(corner, DVec2::new(cell.x, 0.0), DVec2::new(0.0, -cell.y))
    }

    pub fn column(self) -> DVec2 {
        DVec2::new(self.0[1], self.0[4])
    }

    pub fn row(self) -> DVec2 {
        DVec2::new(self.0[2], self.0[5])
    }

    /// Converts pixel coordinates to CRS coordinates. The first pixel spans from 0 to 1 along both axes.
    pub fn apply(self, pixel: DVec2) -> DVec2 {
        DVec2::new(self.0[0], self.0[3]) + self.column() * pixel.x + self.row() * pixel.y
    }

    /// Converts a transform whose origin is the first pixel's centre to one whose origin is that pixel's corner.
    pub fn moved_to_corner(self) -> Self {
        Self::new(self.apply(DVec2::splat(-0.5)), self.column(), self.row())
    }

    pub fn is_valid(self) -> bool {
        self.0.iter().all(|number| number.is_finite()) && self.column().perp_dot(self.row()).is_normal()
    }
}
