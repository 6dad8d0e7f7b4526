//! Small things that several passes do.

use glow::HasContext;
use thalweg_error::Error;

pub fn failed(what: String) -> Error {
    Error::Failed(format!("OpenGL refused: {what}; try a cheaper profile, such as --config low"))
}

/// Sets the filter and wrapping of the bound texture.
pub fn set_sampling(gl: &glow::Context, kind: u32, shrink_filter: u32, wrap: u32) {
    let values = [shrink_filter, glow::LINEAR, wrap, wrap];
    for (name, value) in
        [glow::TEXTURE_MIN_FILTER, glow::TEXTURE_MAG_FILTER, glow::TEXTURE_WRAP_S, glow::TEXTURE_WRAP_T]
            .into_iter()
            .zip(values)
    {
        // SAFETY: see the module's note.
        unsafe { gl.tex_parameter_i32(kind, name, value as i32) }
    }
}
