//! Queries the driver's limits. The renderer relies on no other limit beyond what OpenGL 3.3 guarantees.

use glow::HasContext;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limits {
    /// The largest width or height of a texture that can be drawn into.
    pub image_side: u32,
    pub array_layers: usize,
    /// The number of texels that a shader can reach in a buffer texture.
    pub buffer_texels: usize,
    /// What the offset of a uniform block in its buffer must be a multiple of.
    pub uniform_alignment: usize,
    /// The number of floats that a vertex shader can pass to a fragment shader.
    pub varying_floats: usize,
    /// The largest buffer or texture that can be created during a frame without making it late.
    pub quick_bytes: usize,
}

impl Limits {
    /// The least that a driver of OpenGL 3.3 may offer.
    pub const MINIMUM: Self = Self {
        image_side: 1024,
        array_layers: 256,
        buffer_texels: 65_536,
        uniform_alignment: 256,
        varying_floats: 60,
        quick_bytes: usize::MAX,
    };

    pub fn query(gl: &glow::Context) -> Self {
        // SAFETY: see the note in `lib.rs`.
        let get = |name: u32| unsafe { gl.get_parameter_i32(name) }.max(1) as usize;
        let mut viewport = [0; 2];
        // SAFETY: as above. This parameter has two values.
        unsafe { gl.get_parameter_i32_slice(glow::MAX_VIEWPORT_DIMS, &mut viewport) };
        Self {
            image_side: (get(glow::MAX_TEXTURE_SIZE) as u32).min(viewport[0].min(viewport[1]) as u32),
            array_layers: get(glow::MAX_ARRAY_TEXTURE_LAYERS),
            buffer_texels: get(glow::MAX_TEXTURE_BUFFER_SIZE),
            uniform_alignment: get(glow::UNIFORM_BUFFER_OFFSET_ALIGNMENT),
            varying_floats: get(glow::MAX_VERTEX_OUTPUT_COMPONENTS).min(get(glow::MAX_FRAGMENT_INPUT_COMPONENTS)),
            quick_bytes: usize::MAX,
        }
    }

    /// Shrinks an image's size, in proportion, until the driver can draw it.
    pub fn fitted(&self, size: [u32; 2]) -> [u32; 2] {
        let longest = u64::from(size[0].max(size[1]).max(self.image_side));
        size.map(|side| (u64::from(side) * u64::from(self.image_side) / longest).max(1) as u32)
    }
}
