//! The stages of a chunk, in order: [`noise`], [`erosion`], [`edge_stitch`], [`corner_stitch`], [`mesh`], [`upload`].
//!
//! Each is a `run` that takes a struct of all that it reads. None knows of threads, of the clock, or of which
//! landform it works on. [`ground`] is what they share. Where there are strokes, [`sculpt`] comes before the mesh,
//! and [`strokes`] lays them over the stitched ground.
//!
//! A tuned number here was chosen by eye on shaded maps and screenshots, unless its comment gives a reason. Released
//! recipes depend on all that shape the ground or pick a biome, and on the order of the arithmetic.

pub mod corner_stitch;
pub mod edge_stitch;
pub mod erosion;
pub mod mesh;
pub mod noise;
pub mod sculpt;
pub mod strokes;
pub mod surface;
pub mod upload;
