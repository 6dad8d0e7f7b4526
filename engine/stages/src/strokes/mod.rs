//! What strokes do to the natural ground. They lie over it as a layer, so no other stage knows of them.
//!
//! Each level plays the strokes in order, sample by sample. Rain and smoothing depend on the samples around, so the
//! [`sculpt`](crate::sculpt) stage works each out beforehand, as a stamp, on the levels that suit its size. No level
//! reads a finer one. Saves hold only the strokes, so every number here and there stays as it is for ever.

pub mod cache;
pub(crate) mod canvas;
pub(crate) mod footprint;
pub mod layer;
pub(crate) mod limits;
pub mod needs;
pub(crate) mod stamp;
pub mod tile;
mod weathering;
