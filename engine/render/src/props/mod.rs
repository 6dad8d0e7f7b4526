//! Draws the props (plants, rocks and buildings) and the figures, with culling, LOD selection and impostors.

mod batching;
mod drawing;
mod impostors;
mod library;
mod lod_selection;

pub use batching::PropBatches;
pub use drawing::{PropPass, Props};
pub use lod_selection::PassKind;
