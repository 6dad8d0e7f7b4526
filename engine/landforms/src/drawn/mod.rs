//! Holds what a sketch needs both as a world by itself and over a height map: rasterising its shapes, its biome areas
//! and its names.

pub mod biomes;
pub mod canvas;
pub mod names;
