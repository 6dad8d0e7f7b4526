//! Generates endless terrain with simulated erosion and rivers that run downhill, and streams it under a frame budget.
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
//! - [`World`] answers queries about the ground, and blocks while it generates. Its landform comes from the recipe,
//!   which may use a [`Sketch`] or a [`HeightMap`], or from a [`HeightField`] of your own.
//! - [`Search`] finds the seeds and places that fit a description.
//! - [`Edits`] is a list of [`Stroke`]s that sculpt a world.
//! - [`Streamer`] keeps the meshes around a moving [`Viewer`] on a [`Gpu`], and never blocks.
//! - [`FinishedMesh`] and [`assets`] are the ground, the water and the models in the form that other engines take.
//! - The `render` module, with the feature of that name, draws a streamer's meshes with OpenGL.
//! - [`settings`] reads the settings and watches them for changes, and [`profile`] records where the time goes.
//! - [`JobPool`] is the engine's worker pool, which can also be used on its own.
//!
//! Units are metres. +X is east, +Y up and −Z north, and sea level is 0.
//!
//! Everything that these pages document is stable from release to release, and the game and the tools use nothing
//! else. The internal crates behind this one may change in any release.

pub use thalweg_config::recipe::Material;
pub use thalweg_config::schema::KeyInfo;
pub use thalweg_config::{Settings, Style};
pub use thalweg_edits::{Brush, Edits, Stroke};
pub use thalweg_error::{Error, Result};
/// ```
/// use thalweg_engine::{JobPool, Priority};
///
/// let pool = JobPool::new(2)?;
/// let (sender, receiver) = std::sync::mpsc::channel();
/// pool.spawn(Priority::Urgent, move || sender.send(6 * 7).unwrap());
/// assert_eq!(receiver.recv(), Ok(42));
/// # Ok::<(), thalweg_engine::Error>(())
/// ```
pub use thalweg_jobs::JobPool;
pub use thalweg_jobs::{JobHandle, Priority, let_threads_end, spawn_helper, stay_loaded};
pub use thalweg_kernels::grid::{CELLS as CHUNK_CELLS, ChunkKey};
pub use thalweg_kernels::triangle_mesh::TriangleMesh;
pub use thalweg_landforms::caves::passage::CaveKind;
pub use thalweg_landforms::features::PlaceKind;
pub use thalweg_landforms::{HeightField, Model};
pub use thalweg_pipeline::{GENERATOR_REVISION, Stage};
pub use thalweg_rasters::{ByteOrder, GeoKeys, Georeference, HeightMap, MapEncoding, MapFormat, MapOptions};
pub use thalweg_recipes::{Recipe, RecipeWatcher};
pub use thalweg_sketches::{Shape, ShapeKind, Sketch};
pub use thalweg_stages::caves::Hollow;
pub use thalweg_stages::mesh::{ChunkMesh, DrawnGround, FinishedMesh, Vertex};
pub use thalweg_stages::surface::prop::Prop;
pub use thalweg_stages::upload::{Gpu, Part, Slice};
pub use thalweg_stages::water_changes::WaterLimit;
pub use thalweg_streaming::{ChunkState, StageStats, Stats, Streamer, Update, View, Viewer, WantedChunk};
pub use thalweg_world::{
    Area, Climate, Feature, Found, MapLayer, Mouth, Neighbour, Place, PlacedProp, Protected, Sample, Search, Seed,
    Spawn, Spot, Stretch, StretchKind, WALKABLE_SLOPE, World, check_position,
};

pub mod assets {
    //! The models and textures as plain arrays, for an engine with a renderer of its own.

    pub use thalweg_assets::portable::{Assets, Impostor, ModelAsset, ModelLevel, ModelPart, Texture};
}

pub mod settings {
    //! Defines the tables of the [`Settings`](crate::Settings), loads them from their sources, and reloads them while a
    //! game runs.

    pub use thalweg_config::schema::Size;
    pub use thalweg_config::settings::{
        Cache, Game, Graphics, Input, Interface, Jobs, Key, Keys, Memory, Shadows, SimdChoice, Sound, Stalls, Tables,
        Upload, View, Window,
    };
    pub use thalweg_config::source::{Overruling, Resolved, SettingsSource};
    pub use thalweg_config::watch::{News, Watcher};
}

pub mod profile {
    //! Records where the time goes: profiling zones for Tracy and for a trace file, and the stalls that a
    //! [`Streamer`](crate::Streamer) detects. `docs/profiling.md` says how to read them.

    pub use thalweg_profiling::stall::{Cause, Stall};
    pub use thalweg_profiling::trace::Trace;
    pub use thalweg_profiling::tracy::start as start_tracy;
    pub use thalweg_profiling::{Plot, Zone, ZoneGuard, frame, message, plot, zone};
}

#[cfg(feature = "render")]
pub mod render {
    //! Draws a [`Streamer`](crate::Streamer)'s chunks with OpenGL 3.3. `examples/fly.rs` does so in a window.

    pub use thalweg_render::{
        Camera, Debugging, Drawn, Figure, FigureKind, Frame, Gait, Gl, GpuChunk, Pose, Renderer, Weather, no_opengl,
    };
}
