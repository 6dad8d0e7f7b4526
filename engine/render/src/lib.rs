//! The engine's only GL code: OpenGL 3.3 core. It is handed finished data, and never calls back.
//!
//! Every `unsafe` block here is a run of GL calls. They are sound because the context is current on this
//! thread (the types are not `Send`), every object named is one that this crate made and has not yet
//! deleted, and every range drawn comes from the layout of the buffer that is bound.

mod air;
mod batches;
mod calls;
mod camera;
mod canvases;
mod culling;
mod debug_output;
mod drawing;
mod figures;
mod frame;
mod gl;
mod headless;
mod lens;
mod multi_draw;
mod painter;
mod passes;
mod placed;
mod precipitation;
pub mod programs;
mod props;
mod renderer;
mod shadows;
mod stopwatch;
mod storage;
mod stream;
mod target;
mod terrain;
mod textures;
mod timer;
mod uniforms;
mod weather;

pub use camera::Camera;
pub use frame::{Debugging, Drawn, Frame};
pub use gl::{Gl, functions_of, no_opengl};
pub use renderer::{Renderer, treat_as_gpu};
pub use storage::GpuChunk;
pub use thalweg_assets::figures::{Figure, FigureKind, Gait, Pose};
pub use weather::Weather;
