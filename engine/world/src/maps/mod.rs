//! Renders maps of a world. Their colours and line widths were chosen by eye, and are free to change.

mod colours;
mod images;
mod symbols;

pub use colours::MapLayer;
