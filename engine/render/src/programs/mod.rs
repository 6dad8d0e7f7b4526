//! Assembles the shader programs from their sources, and compiles them without stalling a frame.

mod compiler_thread;
mod kind;
mod look;
mod program;
pub(crate) mod relay;
mod shader_cache;
mod sources;

pub(crate) use compiler_thread::CompilerThread;
pub use kind::ProgramKind;
pub use look::{Effects, Look, Specialisation};
pub(crate) use program::{Program, TransformMode, Uniform, Value};
pub(crate) use shader_cache::{CompileStep, Programs, Scope, ShaderCache};
