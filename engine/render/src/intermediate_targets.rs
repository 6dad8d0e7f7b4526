//! Render targets that one pass writes and a later pass samples: the ray-marched clouds, and a copy of the scene's
//! colour and depth.

use crate::gl_util::{TextureUnit, gl_error};
use glow::HasContext;
use thalweg_error::Result;

/// Clouds are ray-marched at the frame's resolution divided by this, along each side.
const CLOUD_DOWNSCALE: u32 = 2;
const TARGET: u32 = glow::TEXTURE_2D;

struct AttachmentDesc {
    unit: TextureUnit,
    attachment: u32,
    /// The texture's internal format, and then a pixel format and a data type that are compatible with it.
    formats: [u32; 3],
    filter: u32,
}

const CLOUDS: AttachmentDesc = AttachmentDesc {
    unit: TextureUnit::Clouds,
    attachment: glow::COLOR_ATTACHMENT0,
    formats: [glow::RGBA16F, glow::RGBA, glow::FLOAT],
    filter: glow::LINEAR,
};
const COLOURS: AttachmentDesc = AttachmentDesc {
    unit: TextureUnit::VisibleScene,
    formats: [glow::RGBA8, glow::RGBA, glow::UNSIGNED_BYTE],
    ..CLOUDS
};
const DEPTHS: AttachmentDesc = AttachmentDesc {
    unit: TextureUnit::Depths,
    attachment: glow::DEPTH_ATTACHMENT,
    formats: [glow::DEPTH_COMPONENT24, glow::DEPTH_COMPONENT, glow::UNSIGNED_INT],
    filter: glow::NEAREST,
};

struct TextureTarget {
    attachments: &'static [AttachmentDesc],
    framebuffer: glow::Framebuffer,
    textures: Vec<glow::Texture>,
    size: [i32; 2],
}

impl TextureTarget {
    fn new(gl: &glow::Context, attachments: &'static [AttachmentDesc]) -> Result<Self> {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            let textures = attachments.iter().map(|_| gl.create_texture().map_err(gl_error)).collect::<Result<_>>()?;
            Ok(Self { attachments, framebuffer: gl.create_framebuffer().map_err(gl_error)?, textures, size: [0; 2] })
        }
    }

    /// Resizes the attachments if `size` has changed, and binds each to its texture unit.
    fn prepare(&mut self, gl: &glow::Context, size: [u32; 2]) {
        let size @ [width, height] = size.map(|side| side as i32);
        let is_resized = std::mem::replace(&mut self.size, size) != size;
        for (desc, &texture) in self.attachments.iter().zip(&self.textures) {
            if is_resized {
                let [internal_format, format, data_type] = desc.formats;
                // SAFETY: see the note in `lib.rs`.
                unsafe {
                    gl.bind_texture(TARGET, Some(texture));
                    gl.tex_image_2d(
                        TARGET,
                        0,
                        internal_format as i32,
                        width,
                        height,
                        0,
                        format,
                        data_type,
                        glow::PixelUnpackData::Slice(None),
                    );
                    crate::gl_util::set_sampling(gl, TARGET, desc.filter, glow::CLAMP_TO_EDGE);
                    gl.tex_parameter_i32(TARGET, glow::TEXTURE_MAG_FILTER, desc.filter as i32);
                    gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.framebuffer));
                    gl.framebuffer_texture_2d(glow::FRAMEBUFFER, desc.attachment, TARGET, Some(texture), 0);
                }
            }
            desc.unit.bind(gl, Some(texture));
        }
    }
}

pub struct IntermediateTargets {
    clouds: TextureTarget,
    scene: TextureTarget,
}

impl IntermediateTargets {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        Ok(Self { clouds: TextureTarget::new(gl, &[CLOUDS])?, scene: TextureTarget::new(gl, &[COLOURS, DEPTHS])? })
    }

    /// Sizes and binds both targets for a frame of this size. A target that is not needed gets a single texel.
    pub fn prepare(&mut self, gl: &glow::Context, size: [u32; 2], needs_clouds: bool, needs_scene: bool) {
        self.clouds.prepare(gl, if needs_clouds { size.map(|side| side.div_ceil(CLOUD_DOWNSCALE)) } else { [1; 2] });
        self.scene.prepare(gl, if needs_scene { size } else { [1; 2] });
    }

    /// Binds the clouds' target for drawing.
    pub fn begin_clouds(&self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.disable(glow::SCISSOR_TEST);
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.clouds.framebuffer));
            gl.viewport(0, 0, self.clouds.size[0], self.clouds.size[1]);
        }
    }

    /// Copies the colour and the depth of `framebuffer`, which must be bound and stays bound.
    pub fn copy_scene(&self, gl: &glow::Context, framebuffer: glow::Framebuffer) {
        let [width, height] = self.scene.size;
        let both = glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, Some(self.scene.framebuffer));
            gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, both, glow::NEAREST);
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, Some(framebuffer));
        }
    }
}
