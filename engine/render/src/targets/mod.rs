//! The images that the passes draw into and sample, and the framebuffers that combine them.

mod layout;

pub use layout::{Image, Parity, Sizes, Target};

use crate::driver::Faults;
use crate::gl_util::{TextureUnit, gl_error, set_sampling};
use glow::HasContext;
use thalweg_error::Result;

const TEXTURE: u32 = glow::TEXTURE_2D;
const COLOUR_ATTACHMENTS: [u32; 3] = [glow::COLOR_ATTACHMENT0, glow::COLOR_ATTACHMENT1, glow::COLOR_ATTACHMENT2];

pub struct Targets {
    /// The texture of each of [`Image::ALL`], and its size. An image that is not in use has one texel.
    images: Vec<(glow::Texture, [u32; 2])>,
    /// The framebuffer of each of [`Target::ALL`].
    framebuffers: Vec<glow::Framebuffer>,
    /// The target that holds the last finished frame.
    pub finished: Option<Target>,
}

impl Targets {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let mut targets = Self { images: Vec::new(), framebuffers: Vec::new(), finished: None };
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            for image in Image::ALL {
                targets.images.push((gl.create_texture().map_err(gl_error)?, [0; 2]));
                targets.allocate(gl, image, [1; 2]);
            }
            for target in Target::ALL {
                let framebuffer = gl.create_framebuffer().map_err(gl_error)?;
                gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer));
                let (colours, depth) = target.attachments();
                let attachments = COLOUR_ATTACHMENTS.into_iter().zip(colours.iter().copied());
                for (attachment, image) in attachments.chain(depth.map(|depth| (glow::DEPTH_ATTACHMENT, depth))) {
                    gl.framebuffer_texture_2d(glow::FRAMEBUFFER, attachment, TEXTURE, Some(targets.texture(image)), 0);
                }
                gl.draw_buffers(&COLOUR_ATTACHMENTS[..colours.len()]);
                targets.framebuffers.push(framebuffer);
            }
            gl.bind_framebuffer(glow::FRAMEBUFFER, None);
        }
        Ok(targets)
    }

    fn texture(&self, image: Image) -> glow::Texture {
        self.images[image.index()].0
    }

    fn size(&self, target: Target) -> [i32; 2] {
        self.images[target.attachments().0[0].index()].1.map(|side| side as i32)
    }

    fn allocate(&mut self, gl: &glow::Context, image: Image, size: [u32; 2]) {
        self.images[image.index()].1 = size;
        let [width, height] = size.map(|side| side as i32);
        let [internal, format, data_type] = image.formats();
        let filter =
            if format == glow::DEPTH_COMPONENT || image == Image::Motions { glow::NEAREST } else { glow::LINEAR };
        let no_data = glow::PixelUnpackData::Slice(None);
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_texture(TEXTURE, Some(self.texture(image)));
            gl.tex_image_2d(TEXTURE, 0, internal as i32, width, height, 0, format, data_type, no_data);
            set_sampling(gl, TEXTURE, filter, glow::CLAMP_TO_EDGE);
            gl.tex_parameter_i32(TEXTURE, glow::TEXTURE_MAG_FILTER, filter as i32);
        }
    }

    /// Gives an image a new size, which loses its content. If the driver lacks the memory, the image gets one texel.
    fn resize(&mut self, gl: &glow::Context, faults: &Faults, image: Image, size: [u32; 2]) -> Result<()> {
        if self.images[image.index()].1 == size {
            return Ok(());
        }
        self.finished.take_if(|finished| finished.attachments().0[0] == image);
        let ((), has_memory) = faults.allocating(gl, || self.allocate(gl, image, size));
        if !has_memory {
            self.allocate(gl, image, [1; 2]);
        }
        faults.check(gl)
    }

    /// Gives every image the size that a frame needs.
    pub fn prepare(&mut self, gl: &glow::Context, faults: &Faults, sizes: &Sizes) -> Result<()> {
        let mut of_frame = Image::ALL.into_iter().filter(|image| *image != Image::Window);
        of_frame.try_for_each(|image| self.resize(gl, faults, image, sizes.of(image).unwrap_or([1; 2])))
    }

    /// Binds a target for drawing, and sets the viewport to all of it.
    pub fn begin(&self, gl: &glow::Context, target: Target) {
        let [width, height] = self.size(target);
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.framebuffers[target.index()]));
            gl.viewport(0, 0, width, height);
        }
    }

    /// Binds images for sampling. None of them may be attached to the target that samples it.
    pub fn sample(&self, gl: &glow::Context, images: &[(TextureUnit, Image)]) {
        images.iter().for_each(|(unit, image)| unit.bind(gl, Some(self.texture(*image))));
    }

    fn blit(&self, gl: &glow::Context, from: Target, to: Option<Target>, size: [i32; 2], buffers: u32) {
        let from_size @ [from_width, from_height] = self.size(from);
        let filter = if from_size == size { glow::NEAREST } else { glow::LINEAR };
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(self.framebuffers[from.index()]));
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, to.map(|to| self.framebuffers[to.index()]));
            gl.blit_framebuffer(0, 0, from_width, from_height, 0, 0, size[0], size[1], buffers, filter);
        }
    }

    /// Copies the lit scene and its depth, for the water to sample while it is drawn over them.
    pub fn copy_lit_scene(&self, gl: &glow::Context) {
        let both = glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT;
        self.blit(gl, Target::Lit, Some(Target::LitCopy), self.size(Target::Lit), both);
    }

    /// Scales the last frame to `size`, into the window or into the image that stands in for one. That framebuffer is
    /// left bound.
    fn scale_finished(&self, gl: &glow::Context, to: Option<Target>, size: [u32; 2]) {
        if let Some(finished) = self.finished {
            self.blit(gl, finished, to, size.map(|side| side as i32), glow::COLOR_BUFFER_BIT);
        }
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, to.map(|to| self.framebuffers[to.index()])) };
    }

    pub fn present(&self, gl: &glow::Context, size: [u32; 2]) {
        self.scale_finished(gl, None, size);
    }

    pub fn present_off_screen(&mut self, gl: &glow::Context, faults: &Faults, size: [u32; 2]) -> Result<()> {
        self.resize(gl, faults, Image::Window, size)?;
        self.scale_finished(gl, Some(Target::Window), size);
        Ok(())
    }
}

/// Reads the bound framebuffer as rows of RGB bytes, from the top down.
pub fn read(gl: &glow::Context, [width, height]: [u32; 2]) -> Vec<u8> {
    let row_bytes = 3 * width as usize;
    let mut pixels = vec![0; row_bytes * height as usize];
    let destination = glow::PixelPackData::Slice(Some(&mut pixels));
    // SAFETY: see the note in `lib.rs`. With an alignment of 1, GL writes exactly as many bytes as there are.
    unsafe {
        gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
        gl.read_pixels(0, 0, width as i32, height as i32, glow::RGB, glow::UNSIGNED_BYTE, destination);
    }
    pixels.chunks_exact(row_bytes).rev().collect::<Vec<_>>().concat()
}
