//! Defines [`Renderer`], which owns the GL objects, and its methods other than those that draw a frame.

use crate::atmosphere::Atmosphere;
use crate::figures::Figures;
use crate::frame_timer::FrameTimer;
use crate::gl::{Gl, no_opengl};
use crate::gl_util::gl_error;
use crate::intermediate_targets::IntermediateTargets;
use crate::multi_draw::MultiDraw;
use crate::storage::{GpuChunk, Storage};
use crate::textures::Textures;
use crate::{debug_output, pass_timer, programs, props, shadows, target, uniforms};
use glow::HasContext;
use thalweg_assets::figures::Figure;
use thalweg_config::Settings;
use thalweg_error::{Error, Result};
use thalweg_stages::mesh::ChunkMesh;
use thalweg_stages::upload::{Gpu, Slice};

const SOFTWARE_RENDERERS: [&str; 6] = ["llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render"];

/// Draws a streamer's chunks with sky, water, plants and shadows. The renderer is also the [`Gpu`] that the chunks are
/// uploaded to.
///
/// The renderer's GL objects last as long as their context. It changes the bindings, the viewport, and the state of
/// depth testing, face culling, blending and scissoring, and does not restore yours. It expects all other GL state to
/// be at its defaults.
pub struct Renderer {
    pub(crate) storage: Storage,
    pub(crate) multi_draw: MultiDraw,
    name: String,
    pub(crate) is_software: bool,
    pub(crate) shader_cache: programs::ShaderCache,
    pub(crate) targets: target::RenderTargets,
    pub(crate) shadows: shadows::Cascades,
    pub(crate) props: props::Props,
    pub(crate) figures: Figures,
    pub(crate) uniform_blocks: uniforms::UniformBlocks,
    pub(crate) textures: Textures,
    pub(crate) atmosphere: Atmosphere,
    pub(crate) intermediate_targets: IntermediateTargets,
    pub(crate) empty_vao: glow::VertexArray,
    pub(crate) pass_timer: pass_timer::PassTimer,
    pub(crate) frame_timer: FrameTimer,
    /// This field is last so that it is dropped last: a context that it owns must outlive the other fields.
    pub(crate) gl: Gl,
}

pub(crate) fn check_size([width, height]: [u32; 2]) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(Error::Input(format!(
            "a picture of {width}x{height} has no pixels; skip frames while a window is that small"
        )));
    }
    Ok(())
}

impl Renderer {
    /// Creates a renderer, and generates its models and textures. Shaders are compiled by the first [`Renderer::draw`].
    pub fn new(context: &Gl) -> Result<Self> {
        let gl = &*context.functions;
        let version = gl.version();
        let is_recent = !version.is_embedded && (version.major, version.minor) >= (3, 3);
        let Some(multi_draw) = context.multi_draw.filter(|_| is_recent) else {
            return Err(no_opengl(format!("the driver offers version {}.{}", version.major, version.minor)));
        };
        // SAFETY: see the note in `lib.rs`.
        let name = unsafe { gl.get_parameter_string(glow::RENDERER) };
        log::debug!("OpenGL {}.{} {} on {name}", version.major, version.minor, version.vendor_info);
        Ok(Self {
            storage: Storage::new(context.functions.clone()),
            multi_draw,
            is_software: SOFTWARE_RENDERERS.iter().any(|word| name.to_lowercase().contains(word)),
            name,
            shader_cache: programs::ShaderCache::default(),
            targets: target::RenderTargets::default(),
            shadows: shadows::Cascades::default(),
            props: props::Props::new(gl)?,
            figures: Figures::new(gl)?,
            uniform_blocks: uniforms::UniformBlocks::new(gl)?,
            textures: Textures::new(gl)?,
            atmosphere: Atmosphere::new(gl)?,
            intermediate_targets: IntermediateTargets::new(gl)?,
            // SAFETY: as above.
            empty_vao: unsafe { gl.create_vertex_array() }.map_err(gl_error)?,
            pass_timer: pass_timer::PassTimer::default(),
            frame_timer: FrameTimer::default(),
            gl: context.clone(),
        })
    }

    /// Sets the figures that all later frames show, besides the frame's own character. At most 512 are drawn.
    pub fn set_figures(&mut self, figures: &[Figure]) {
        self.figures.set(figures);
    }

    /// The driver's name for the device.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The driver's vendor and its OpenGL version.
    pub fn driver(&self) -> String {
        // SAFETY: see the note in `lib.rs`.
        [glow::VENDOR, glow::VERSION]
            .map(|what| unsafe { self.gl.functions.get_parameter_string(what) })
            .join(", OpenGL ")
    }

    /// Whether this is a software renderer, which draws on the CPU and calls for the `software` profile.
    pub fn is_software(&self) -> bool {
        self.is_software
    }

    /// The number of GL objects that exist to store chunks, whether they are in use or spare.
    pub fn chunk_objects(&self) -> usize {
        self.storage.objects()
    }

    /// The resolution at which a window of this size is drawn, after `graphics.render_scale`. Pass its height as the
    /// viewer's `screen_height_px`.
    pub fn drawn_size(&self, size: [u32; 2], settings: &Settings) -> [u32; 2] {
        size.map(|side| ((side as f32 * settings.graphics.render_scale).round() as u32).max(1))
    }

    /// Copies the last frame to the window's framebuffer, whose size is `size`, and leaves that framebuffer bound.
    pub fn present(&self, size: [u32; 2]) {
        self.targets.present(&self.gl.functions, size);
    }

    /// Scales the last frame to `size` as [`Renderer::present`] would, but into an off-screen target.
    pub fn present_off_screen(&mut self, size: [u32; 2]) -> Result<()> {
        check_size(size)?;
        self.targets.present_off_screen(&self.gl.functions, size)
    }

    /// Reads back the last frame, scaled to `size`, as rows of sRGB bytes from the top down. This waits for the GPU.
    pub fn read_pixels(&mut self, size: [u32; 2]) -> Result<Vec<u8>> {
        self.present_off_screen(size)?;
        Ok(target::read(&self.gl.functions, size))
    }

    /// Waits for the GPU to finish all commands that it has been given.
    pub fn finish(&self) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { self.gl.functions.finish() }
    }

    /// Returns an error if any GL call has failed since the last check.
    pub fn check(&self) -> Result<()> {
        // SAFETY: see the note in `lib.rs`.
        let code = unsafe { self.gl.functions.get_error() };
        if let Some(message) = debug_output::take_message() {
            return Err(Error::Failed(format!("the GL debug output reports: {message}")));
        }
        match code {
            glow::NO_ERROR => Ok(()),
            glow::OUT_OF_MEMORY => Err(gl_error("it is out of memory".into())),
            code => Err(gl_error(format!("error {code:#06x}"))),
        }
    }
}

impl Gpu for Renderer {
    type Chunk = GpuChunk;

    fn allocate(&mut self, mesh: &ChunkMesh) -> GpuChunk {
        self.storage.allocate(mesh)
    }

    fn write(&mut self, chunk: &mut GpuChunk, slice: Slice) {
        self.storage.write(chunk, slice);
    }

    fn free(&mut self, chunk: GpuChunk) {
        self.storage.free(chunk);
    }
}

/// Makes a software renderer use the shaders of a GPU, for tests, which have only a software renderer. This is a free
/// function because every method of [`Renderer`] is public API.
pub fn treat_as_gpu(renderer: &mut Renderer) {
    renderer.is_software = false;
}
