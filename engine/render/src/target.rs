//! The off-screen render targets: one to draw the scene into, one to resolve its multisampling, and one that replaces a
//! window.

use crate::gl_util::gl_error;
use glow::HasContext;
use thalweg_error::Result;

#[derive(Debug, Clone, Copy, PartialEq)]
struct Format {
    size: [u32; 2],
    samples: u32,
    depth: bool,
}

struct RenderTarget {
    format: Format,
    framebuffer: glow::Framebuffer,
    attachments: Vec<glow::Renderbuffer>,
}

/// Makes `slot` hold a target of this format, and binds it.
fn ensure(gl: &glow::Context, slot: &mut Option<RenderTarget>, format: Format) -> Result<glow::Framebuffer> {
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        if let Some(old) = slot.take_if(|old| old.format != format) {
            gl.delete_framebuffer(old.framebuffer);
            old.attachments.into_iter().for_each(|attachment| gl.delete_renderbuffer(attachment));
        }
        if let Some(target) = slot {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(target.framebuffer));
            return Ok(target.framebuffer);
        }
        let target = slot.insert(RenderTarget {
            format,
            framebuffer: gl.create_framebuffer().map_err(gl_error)?,
            attachments: Vec::new(),
        });
        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(target.framebuffer));
        let samples =
            if format.samples > 1 { gl.get_parameter_i32(glow::MAX_SAMPLES).min(format.samples as i32) } else { 0 };
        let parts = [(glow::COLOR_ATTACHMENT0, glow::RGBA8), (glow::DEPTH_ATTACHMENT, glow::DEPTH_COMPONENT24)];
        let [width, height] = format.size;
        for (attachment_point, internal_format) in parts.into_iter().take(1 + usize::from(format.depth)) {
            let attachment = gl.create_renderbuffer().map_err(gl_error)?;
            gl.bind_renderbuffer(glow::RENDERBUFFER, Some(attachment));
            gl.renderbuffer_storage_multisample(
                glow::RENDERBUFFER,
                samples,
                internal_format,
                width as i32,
                height as i32,
            );
            gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, attachment_point, glow::RENDERBUFFER, Some(attachment));
            target.attachments.push(attachment);
        }
        match gl.check_framebuffer_status(glow::FRAMEBUFFER) {
            glow::FRAMEBUFFER_COMPLETE => Ok(target.framebuffer),
            _ => Err(gl_error(format!("a picture of {width}x{height} pixels"))),
        }
    }
}

/// Binds a target with a depth buffer, and sets the viewport to all of it.
fn begin(
    gl: &glow::Context,
    slot: &mut Option<RenderTarget>,
    size: [u32; 2],
    samples: u32,
) -> Result<glow::Framebuffer> {
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.disable(glow::SCISSOR_TEST);
        gl.viewport(0, 0, size[0] as i32, size[1] as i32);
    }
    ensure(gl, slot, Format { size, samples, depth: true })
}

/// Copies the colour of `from` into `to`, scaled to `size`. Leaves `to` bound for drawing and reading.
fn blit(gl: &glow::Context, from: &RenderTarget, to: Option<glow::Framebuffer>, size: [u32; 2]) {
    let [from_width, from_height] = from.format.size.map(|side| side as i32);
    let [width, height] = size.map(|side| side as i32);
    let filter = if from.format.size == size { glow::NEAREST } else { glow::LINEAR };
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(from.framebuffer));
        gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, to);
        gl.blit_framebuffer(0, 0, from_width, from_height, 0, 0, width, height, glow::COLOR_BUFFER_BIT, filter);
        gl.bind_framebuffer(glow::FRAMEBUFFER, to);
    }
}

#[derive(Default)]
pub(super) struct RenderTargets {
    scene: Option<RenderTarget>,
    resolved: Option<RenderTarget>,
    window: Option<RenderTarget>,
    /// A target of one pixel, in which programs are warmed up.
    scratch: Option<RenderTarget>,
}

impl RenderTargets {
    pub fn begin(&mut self, gl: &glow::Context, size: [u32; 2], samples: u32) -> Result<glow::Framebuffer> {
        begin(gl, &mut self.scene, size, samples)
    }

    pub fn begin_scratch(&mut self, gl: &glow::Context, samples: u32) -> Result<glow::Framebuffer> {
        begin(gl, &mut self.scratch, [1, 1], samples)
    }

    pub fn end(&mut self, gl: &glow::Context) -> Result<()> {
        if let Some(scene) = self.scene.as_ref().filter(|scene| scene.format.samples > 1) {
            ensure(gl, &mut self.resolved, Format { samples: 1, depth: false, ..scene.format })?;
            blit(gl, scene, self.resolved.as_ref().map(|target| target.framebuffer), scene.format.size);
        }
        Ok(())
    }

    fn output(&self) -> Option<&RenderTarget> {
        self.scene.as_ref().filter(|scene| scene.format.samples <= 1).or(self.resolved.as_ref())
    }

    pub fn present(&self, gl: &glow::Context, size: [u32; 2]) {
        self.output().into_iter().for_each(|output| blit(gl, output, None, size));
    }

    pub fn present_off_screen(&mut self, gl: &glow::Context, size: [u32; 2]) -> Result<()> {
        ensure(gl, &mut self.window, Format { size, samples: 1, depth: false })?;
        let window = self.window.as_ref().map(|target| target.framebuffer);
        self.output().into_iter().for_each(|output| blit(gl, output, window, size));
        Ok(())
    }
}

/// Reads the bound framebuffer as rows of RGB bytes, from the top down.
pub(super) fn read(gl: &glow::Context, [width, height]: [u32; 2]) -> Vec<u8> {
    let row_bytes = 3 * width as usize;
    let mut pixels = vec![0; row_bytes * height as usize];
    // SAFETY: see the note in `lib.rs`. With an alignment of 1, GL writes exactly as many bytes as there are.
    unsafe {
        gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
        gl.read_pixels(
            0,
            0,
            width as i32,
            height as i32,
            glow::RGB,
            glow::UNSIGNED_BYTE,
            glow::PixelPackData::Slice(Some(&mut pixels)),
        );
    }
    pixels.chunks_exact(row_bytes).rev().collect::<Vec<_>>().concat()
}
