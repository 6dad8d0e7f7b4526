//! Height maps as files. For a single band of elevation, the heights, the cell size and the place are those that GDAL
//! gets; or else the error names the cause and the cure.

mod colour;
mod formats;
mod gaps;
mod height_map;
mod legend;
mod options;
mod orientation;
mod place;
mod raster;
mod read;
mod sidecars;
mod steps;
mod stored;

pub use height_map::{HeightMap, check_cell_shape, copy_heights, extremes_m, step_m};
pub use options::{ByteOrder, MapEncoding, MapFormat, MapOptions};
pub use place::{GeoKeys, Georeference};
