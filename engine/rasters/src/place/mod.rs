//! Where a map lies on Earth.

mod crs;
mod geo_keys;
mod georeference;
mod keys_to_wkt;
mod projection;
mod transform;
mod units;
mod wkt;

pub use crs::Crs;
pub use geo_keys::GeoKeys;
pub use georeference::Georeference;
pub use projection::Stretch;
pub use transform::Transform;
pub use units::{Plane, metres_in};
