//! The shaders: their sources, and how they are compiled without holding a frame up.

mod program;
mod shader_cache;
mod sources;
mod variant;

pub(crate) use program::{Program, Stance, Uniform, Value};
pub(crate) use shader_cache::{Look, Programs, ShaderCache, Step};
pub use sources::Kind;
pub use variant::{Effects, Surface, Variant};
