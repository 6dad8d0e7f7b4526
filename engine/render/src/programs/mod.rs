//! Assembles the shader programs from their sources, and compiles them without stalling a frame.

mod program;
mod shader_cache;
mod sources;
mod variant;

pub(crate) use program::{Program, TransformMode, Uniform, Value};
pub(crate) use shader_cache::{CompileStep, ProgramSetKey, Programs, ShaderCache};
pub use sources::ProgramKind;
pub use variant::{Effects, ShaderVariant, Shading};
