//! Reads height maps (DEMs) from raster files.
//!
//! For a file with a single band of elevation, the heights, the cell size and the georeference match those that GDAL
//! reads. Any file that cannot be read in that way gives an error that names the cause and the fix.

mod colour;
mod formats;
mod georeference;
mod height_map;
mod legend;
mod no_data;
mod options;
mod orientation;
mod quantisation;
mod raster;
mod read;
mod sidecars;
mod stored;

pub use georeference::{GeoKeys, Georeference, Projection, map_to_world, projection_of};
pub use height_map::{HeightMap, check_cell_shape, copy_heights, extremes_m, has_height_at, step_m};
pub use options::{ByteOrder, MapEncoding, MapFormat, MapOptions};
