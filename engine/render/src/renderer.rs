//! The renderer: its GL objects, and what it does besides drawing.

use crate::air::Air;
use crate::calls::failed;
use crate::canvases::Canvases;
use crate::figures::Figures;
use crate::gl::{Gl, no_opengl};
use crate::multi_draw::MultiDraw;
use crate::stopwatch::Stopwatch;
use crate::storage::{GpuChunk, Storage};
use crate::textures::Textures;
use crate::{debug_output, programs, props, shadows, target, timer, uniforms};
use glow::HasContext;
use thalweg_assets::figures::Figure;
use thalweg_config::Settings;
use thalweg_error::{Error, Result};
use thalweg_stages::mesh::ChunkMesh;
use thalweg_stages::upload::{Gpu, Slice};

const SOFTWARE_RENDERERS: [&str; 6] = ["llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render"];

/// Draws a streamer's chunks with sky, water, plants and shadows. It is also the [`Gpu`] that they are uploaded to.
///
/// Its GL objects last as long as their context. It changes bindings, the viewport, and the state of depth, culling,
/// blending and scissoring, and does not put yours back. It expects all other state at its defaults.
pub struct Renderer {
    pub(crate) storage: Storage,
    pub(crate) multi_draw: MultiDraw,
    name: String,
    pub(crate) is_software: bool,
    pub(crate) shader_cache: programs::ShaderCache,
    pub(crate) targets: target::Targets,
    pub(crate) shadows: shadows::Cascades,
    pub(crate) props: props::Props,
    pub(crate) figures: Figures,
    pub(crate) blocks: uniforms::Blocks,
    pub(crate) textures: Textures,
    pub(crate) air: Air,
    pub(crate) canvases: Canvases,
    pub(crate) no_vertices: glow::VertexArray,
    pub(crate) timer: timer::Timer,
    pub(crate) stopwatch: Stopwatch,
    /// Last, so that a context which it owns outlives the rest.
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
    /// Makes the models and the textures. Shaders are compiled by the first [`Renderer::draw`].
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
            targets: target::Targets::default(),
            shadows: shadows::Cascades::default(),
            props: props::Props::new(gl)?,
            figures: Figures::new(gl)?,
            blocks: uniforms::Blocks::new(gl)?,
            textures: Textures::new(gl)?,
            air: Air::new(gl)?,
            canvases: Canvases::new(gl)?,
            // SAFETY: as above.
            no_vertices: unsafe { gl.create_vertex_array() }.map_err(failed)?,
            timer: timer::Timer::default(),
            stopwatch: Stopwatch::default(),
            gl: context.clone(),
        })
    }

    /// Who and what is in the pictures from now on, besides the frame's character. At most 512 are drawn.
    pub fn set_figures(&mut self, figures: &[Figure]) {
        self.figures.set(figures);
    }

    /// The driver's name for the device.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The driver's maker, and its version.
    pub fn driver(&self) -> String {
        // SAFETY: see the note in `lib.rs`.
        [glow::VENDOR, glow::VERSION]
            .map(|what| unsafe { self.gl.functions.get_parameter_string(what) })
            .join(", OpenGL ")
    }

    /// Whether the processor does the drawing, which calls for the `software` profile.
    pub fn is_software(&self) -> bool {
        self.is_software
    }

    /// How many GL objects exist for chunks, in use or spare.
    pub fn chunk_objects(&self) -> usize {
        self.storage.objects()
    }

    /// The size at which a window of this size is drawn. Its height is the viewer's `screen_height_px`.
    pub fn drawn_size(&self, size: [u32; 2], settings: &Settings) -> [u32; 2] {
        size.map(|side| ((side as f32 * settings.graphics.render_scale).round() as u32).max(1))
    }

    /// Copies the last picture to the window's framebuffer, which has this size, and leaves that bound.
    pub fn present(&self, size: [u32; 2]) {
        self.targets.present(&self.gl.functions, size);
    }

    /// Scales the last picture to `size` without a window, as presenting it would.
    pub fn present_off_screen(&mut self, size: [u32; 2]) -> Result<()> {
        check_size(size)?;
        self.targets.present_off_screen(&self.gl.functions, size)
    }

    /// The last picture at `size`, as rows of sRGB bytes from the top. It waits for the GPU.
    pub fn read_pixels(&mut self, size: [u32; 2]) -> Result<Vec<u8>> {
        self.present_off_screen(size)?;
        Ok(target::read(&self.gl.functions, size))
    }

    /// Waits for the GPU to finish what it has been given.
    pub fn finish(&self) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { self.gl.functions.finish() }
    }

    /// Fails if any GL call has since the last check.
    pub fn check(&self) -> Result<()> {
        // SAFETY: see the note in `lib.rs`.
        let code = unsafe { self.gl.functions.get_error() };
        if let Some(fault) = debug_output::take_fault() {
            return Err(Error::Failed(format!("the GL debug output reports: {fault}")));
        }
        match code {
            glow::NO_ERROR => Ok(()),
            glow::OUT_OF_MEMORY => Err(failed("it is out of memory".into())),
            code => Err(failed(format!("error {code:#06x}"))),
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

/// For tests, which have only a software renderer. It is no method, since all of those are offered to users.
pub fn treat_as_gpu(renderer: &mut Renderer) {
    renderer.is_software = false;
}
