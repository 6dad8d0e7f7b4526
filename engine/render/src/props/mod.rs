//! Draws the props (plants, rocks and buildings) and the figures, with culling, LOD selection and impostors.

mod batching;
mod drawing;
mod impostors;
mod library;
mod lod_selection;

pub use drawing::{PropPass, Props, VisibleProps};
pub use impostors::Framing;
pub use library::ModelLibrary;
pub use lod_selection::PassKind;
