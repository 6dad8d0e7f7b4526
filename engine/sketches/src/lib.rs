//! Reads, checks and writes sketches: GeoJSON files of the coasts, mountains, water and settlements that a world must
//! have. `thalweg-landforms` turns a sketch into terrain.

mod check;
mod check_on_map;
mod coordinates;
mod file;
pub mod geometry;
mod parse;
mod rivers;
mod shape;
mod sketch;
mod write;

pub use check::check;
pub use check_on_map::check_on_map;
pub use coordinates::Placement;
pub use file::{is_sketch_file, read, read_bytes};
pub use parse::parse;
pub use rivers::{Course, courses};
pub use shape::{MAX_NAME_BYTES, Shape, ShapeKind, height_m, radius_m};
pub use sketch::{Sketch, bounds, normalised, shapes_of};
