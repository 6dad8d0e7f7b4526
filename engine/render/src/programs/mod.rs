//! The shaders: their sources, and how they are compiled without holding a frame up.

mod program;
mod sources;
mod workshop;

pub(crate) use program::{Program, Uniform, Value};
pub use sources::{Kind, MATERIALS, RELAYED, defines};
pub(crate) use workshop::{Look, Programs, Step, Workshop};
