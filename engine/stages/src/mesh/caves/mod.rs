//! Cuts a chunk's hollows out of its ground, and meshes their floors, ceilings and water.
//!
//! The ground, the floor and the ceiling share one triangulation, and each is planar within a triangle. So each surface is
//! clipped where it crosses another, both sides of a cut get the same vertices, and the result is closed.

mod builder;
mod clipping;

pub(super) use builder::CaveBuilder;
