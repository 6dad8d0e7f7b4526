//! From a world's metres to a map's own coordinates.

use super::crs::Crs;
use super::geo_keys::GeoKeys;
use super::transform::Transform;
use glam::DVec2;

/// Where a height map lies in its own coordinate system. It takes the x and z of a world that is made from the map, in
/// which the north-west sample is at 0,0.
#[derive(Debug, Clone, PartialEq)]
pub struct Georeference {
    pub(crate) transform: Transform,
    pub(crate) crs: Option<Crs>,
    pub(crate) spacing_m: DVec2,
}

impl Georeference {
    /// The easting and northing, or the longitude and latitude, of an x and z.
    pub fn locate(&self, at: [f64; 2]) -> [f64; 2] {
        self.transform.apply(DVec2::from(at) / self.spacing_m + 0.5).into()
    }

    /// GDAL's six numbers for a grid whose north-west sample is at `origin`, with each sample in the middle of its pixel.
    pub fn geo_transform(&self, origin: [f64; 2], spacing_m: [f64; 2]) -> [f64; 6] {
        let stride = DVec2::from(spacing_m) / self.spacing_m;
        let corner = self.transform.apply(DVec2::from(origin) / self.spacing_m + 0.5 * (1.0 - stride));
        Transform::new(corner, self.transform.column() * stride.x, self.transform.row() * stride.y).0
    }

    /// The coordinate system, as `EPSG:32632` or as well-known text, if the map has one. It has no vertical part.
    pub fn crs(&self) -> Option<String> {
        self.crs.as_ref()?.name()
    }

    /// The coordinate system for a GeoTIFF with heights in metres, if the map has one.
    pub fn geo_keys(&self) -> Option<GeoKeys> {
        self.crs.as_ref()?.geo_keys()
    }
}
