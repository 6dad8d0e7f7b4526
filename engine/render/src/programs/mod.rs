//! The shaders: their sources, and how they are compiled without holding a frame up.

mod program;
mod sources;
mod variant;
mod workshop;

pub(crate) use program::{Program, Stance, Uniform, Value};
pub use sources::Kind;
pub use variant::{Effects, Surface, Variant};
pub(crate) use workshop::{Look, Programs, Step, Workshop};
