//! The renderer, and the engine's only GL code. It uses OpenGL 3.3 core, is handed finished data, and never calls back.
//!
//! Every `unsafe` block here is a run of GL calls. They are sound because the context is current on this thread (the
//! types are not `Send`), every object named is one that this crate made and has not yet deleted, and every range drawn
//! comes from the layout of the buffer that is bound.

mod atmosphere;
mod batches;
mod camera;
mod culling;
mod debug_output;
mod draw_context;
mod drawing;
mod figures;
mod frame;
mod frame_timer;
mod gl;
mod gl_util;
mod headless;
mod intermediate_targets;
mod multi_draw;
mod pass_timer;
mod passes;
mod precipitation;
pub mod programs;
mod projection;
mod props;
mod renderer;
mod scene;
mod shadows;
mod storage;
mod stream_buffer;
mod target;
mod terrain;
mod textures;
mod uniforms;
mod weather;

pub use camera::Camera;
pub use frame::{Debugging, Drawn, Frame};
pub use gl::{Gl, functions_of, no_opengl};
pub use renderer::{Renderer, treat_as_gpu};
pub use storage::GpuChunk;
pub use thalweg_assets::figures::{Figure, FigureKind, Gait, Pose};
pub use weather::Weather;
