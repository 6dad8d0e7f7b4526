//! Georeferencing: the geotransforms, coordinate reference systems and units that locate a map on Earth.

mod crs;
mod geo_keys;
mod keys_to_wkt;
mod projection;
mod reprojection;
mod transform;
mod units;
mod wkt;
mod world_to_map;

pub use crs::Crs;
pub use geo_keys::GeoKeys;
pub use projection::Distortion;
pub use reprojection::Projection;
pub use transform::Transform;
pub use units::{HorizontalUnit, metres_in};
pub use world_to_map::{Georeference, map_to_world, projection_of};
