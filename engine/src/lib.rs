//! Endless terrain that is really eroded, with rivers that run downhill, streamed under a frame budget.
//!
//! ```
//! use thalweg_engine::{Area, Recipe, World};
//!
//! let world = World::open(&Recipe::load("earth")?, 7);
//! let spawn = world.spawn()?;
//! let heights = world.heights(&Area::new([spawn.position[0], spawn.position[2]], 1.0, 64, 64))?;
//! assert!(heights[0] > 0.0);
//! # Ok::<(), thalweg_engine::Error>(())
//! ```
//!
//! - [`World`] answers questions about the ground, and blocks while it generates.
//! - [`Streamer`] keeps meshes around a moving [`Viewer`] on a [`Gpu`], and never blocks.
//! - [`JobPool`] is the worker pool on its own.
//!
//! Units are metres. +X is east, +Y up and −Z north, and sea level is 0.
//!
//! The items on this page are the stable interface. The modules that are hidden from these docs serve the
//! game and the tools, and may change in any release.

// They panic when the stream is closed. Messages go through `log`, and results through `writeln!`.
#![warn(clippy::print_stderr, clippy::print_stdout)]

mod area;
mod cache;
#[doc(hidden)]
pub mod chart;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod config;
mod error;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod jobs;
#[doc(hidden)]
pub mod mesh;
#[doc(hidden)]
pub mod profile;
#[cfg(feature = "render")]
#[doc(hidden)]
pub mod render;
#[doc(hidden)]
pub mod stream;
#[doc(hidden)]
pub mod terrain;
mod world;

pub use area::{Area, Sample};
pub use config::{Recipe, Settings};
pub use error::{Error, Result};
pub use jobs::{JobHandle, JobPool, Priority};
pub use mesh::{ChunkMesh, Vertex};
pub use stream::detail::Viewer;
pub use stream::gpu::{Gpu, Part, Slice};
pub use stream::streamer::{Streamer, Update};
pub use terrain::grid::ChunkKey;
pub use terrain::scatter::{Model, Prop};
pub use world::{Seed, Spawn, World};

#[doc(hidden)]
pub use {area::Spot, world::check_position};
