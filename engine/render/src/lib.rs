//! The renderer, and the engine's only GL code. It uses OpenGL 3.3 core, is handed finished data, and never calls back.
//!
//! Every `unsafe` block here is a run of GL calls. They are sound because the context is current on this thread (the
//! types are not `Send`, and the compiler thread has a context of its own), every object named is one that this crate
//! made and has not yet deleted, and every range drawn comes from the layout of the buffer that is bound.

mod assets;
mod atmosphere;
mod batches;
mod camera;
mod culling;
mod debug_output;
mod draw_context;
mod drawing;
mod driver;
mod figures;
mod frame;
mod frame_state;
mod frame_timer;
mod gl;
mod gl_util;
mod headless;
mod light_cache;
mod multi_draw;
mod pass_timer;
mod passes;
mod precipitation;
mod preparation;
pub mod programs;
mod projection;
mod props;
mod renderer;
mod ripples;
mod scene;
mod shadows;
mod storage;
mod stream_buffer;
mod targets;
mod temporal;
mod terrain;
mod textures;
mod uniforms;
mod viewpoints;
mod weather;

pub use camera::Camera;
pub use frame::{Debugging, Drawn, Frame};
pub use gl::{Gl, functions_of, no_opengl};
pub use renderer::{Renderer, renderer_as_minimal_gpu};
pub use storage::GpuChunk;
pub use thalweg_assets::figures::{Figure, FigureKind, Gait, Pose};
pub use weather::Weather;
