//! Converts world positions in metres to the coordinates of a map's own CRS, and back.

use super::crs::Crs;
use super::geo_keys::GeoKeys;
use super::reprojection::Projection;
use super::transform::Transform;
use glam::{DMat2, DVec2};

/// The location of a height map in its own coordinate system. The methods take the x and z of a world that is made from
/// the map. In such a world, the map's north-west sample is at 0,0.
#[derive(Debug, Clone, PartialEq)]
pub struct Georeference {
    pub(crate) transform: Transform,
    pub(crate) crs: Option<Crs>,
    pub(crate) spacing_m: DVec2,
}

impl Georeference {
    /// Converts a world x and z to an easting and northing, or to a longitude and latitude.
    pub fn locate(&self, at: [f64; 2]) -> [f64; 2] {
        self.transform.apply(DVec2::from(at) / self.spacing_m + 0.5).into()
    }

    /// The GDAL geotransform of a grid whose north-west sample is at `origin`. Each sample lies at the centre of its
    /// pixel.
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

/// The inverse of [`Georeference::locate`].
pub fn map_to_world(Georeference { transform, spacing_m, .. }: &Georeference, at: [f64; 2]) -> [f64; 2] {
    let from_corner = DVec2::from(at) - transform.apply(DVec2::ZERO);
    ((DMat2::from_cols(transform.column(), transform.row()).inverse() * from_corner - 0.5) * spacing_m).into()
}

/// The map's coordinate system, if it has one in which positions can be converted.
pub fn projection_of(georeference: &Georeference) -> Option<Projection> {
    georeference.crs.as_ref()?.projection()
}
