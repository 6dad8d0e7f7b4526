//! The stages that generate a chunk. In order, they are [`noise`], [`erosion`], [`edge_stitch`], [`corner_stitch`],
//! [`mesh`] and [`upload`].
//!
//! Each stage is a `run` function that takes a struct of all its inputs. No stage knows about threads, the clock, or
//! which landform it works on. [`surface`] holds the code that the stages share. Where a recipe has caves, the
//! [`caves`] stage runs before the mesh stage too. Where there are strokes, the
//! [`sculpt`] stage runs before the mesh stage, and [`strokes`] applies them to the stitched ground. The
//! [`water_changes`] that follow from the strokes are solved elsewhere, on the ground that [`survey`] gives.
//!
//! A tuned constant in this crate was chosen by eye on shaded maps and screenshots, unless its comment gives a reason.
//! Released recipes depend on every constant that shapes the ground or picks a biome, and on the order of the
//! arithmetic.

pub mod caves;
pub mod corner_stitch;
pub mod edge_stitch;
pub mod erosion;
mod formations;
pub mod mesh;
pub mod noise;
pub mod sculpt;
pub mod strokes;
pub mod surface;
pub mod survey;
pub mod upload;
pub mod water_changes;
