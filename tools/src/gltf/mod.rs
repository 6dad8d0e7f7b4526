//! Writes binary glTF files.

mod document;
mod images;
mod models;
mod tangents;

pub use document::{Document, Node, Wrap};
pub use images::Image;
pub use models::ModelWriter;
