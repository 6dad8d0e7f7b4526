//! Maps of a world. Their colours and widths were chosen by eye, and are free to change.

mod colours;
mod pictures;
mod symbols;

pub use colours::MapLayer;
