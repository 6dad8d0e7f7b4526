//! Generates everything that stands on the terrain, as plain arrays of vertices and texels. It uses no GL, so the
//! renderer, exporters and other engines can share it.

pub mod figures;
pub mod models;
pub mod portable;
pub mod textures;
