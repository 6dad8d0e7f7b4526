//! Applies sculpting strokes to the generated ground. Strokes are a layer on top of that ground, so the noise, erosion
//! and stitch stages know nothing of them.
//!
//! Each LOD level applies the strokes in order, to each sample independently. Rain and smoothing depend on neighbouring
//! samples, so the [`sculpt`](crate::sculpt) stage computes the result of each such stroke beforehand, as a *stamp*, on
//! the levels that suit the stroke's size. No level reads a stamp of a finer level.
//!
//! Saves hold only the strokes and not their results, so no constant in this module or in `sculpt` may ever change.

pub(crate) mod buffer;
pub mod cache;
pub(crate) mod footprint;
pub mod layer;
pub(crate) mod limits;
pub mod prerequisites;
pub(crate) mod stamp;
pub mod tile;
mod weathering;
