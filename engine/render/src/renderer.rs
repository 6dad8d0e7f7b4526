//! Defines [`Renderer`], which owns the GL objects, and its methods other than those that draw a frame.

use crate::assets::AssetLoader;
use crate::atmosphere::Atmosphere;
use crate::driver::{BufferWrites, Driver, Faults, GpuClass, Limits};
use crate::figures::Figures;
use crate::frame_timer::FrameTimer;
use crate::gl::{Gl, no_opengl};
use crate::gl_util::gl_error;
use crate::light_cache::LightCache;
use crate::multi_draw::MultiDraw;
use crate::programs::{Look, ShaderCache};
use crate::storage::{GpuChunk, Storage};
use crate::targets::{self, Sizes};
use crate::viewpoints::Viewpoints;
use crate::{debug_output, pass_timer, shadows, uniforms};
use glow::HasContext;
use std::rc::Rc;
use thalweg_assets::figures::Figure;
use thalweg_config::Settings;
use thalweg_error::{Error, Result};
use thalweg_stages::mesh::ChunkMesh;
use thalweg_stages::upload::{Gpu, Slice};

/// Draws a streamer's chunks with sky, water, plants and shadows. The renderer is also the [`Gpu`] that the chunks are
/// uploaded to.
///
/// The renderer's GL objects last as long as their context. It changes the bindings, the viewport, and the state of
/// depth testing, face culling, blending and scissoring, and does not restore yours. It expects all other GL state to
/// be at its defaults.
pub struct Renderer {
    pub(crate) storage: Storage,
    pub(crate) multi_draw: MultiDraw,
    pub(crate) driver: Driver,
    pub(crate) faults: Rc<Faults>,
    pub(crate) shader_cache: ShaderCache,
    pub(crate) assets: AssetLoader,
    pub(crate) viewpoints: Viewpoints,
    pub(crate) shadows: shadows::Cascades,
    pub(crate) light_cache: LightCache,
    pub(crate) figures: Figures,
    pub(crate) uniform_blocks: uniforms::UniformBlocks,
    pub(crate) atmosphere: Atmosphere,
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
    /// Creates a renderer, and starts to generate its models and textures on a helper thread. [`Renderer::prepare`] or
    /// the first [`Renderer::draw`] does the rest.
    pub fn new(context: &Gl) -> Result<Self> {
        Self::on_driver(context, Driver::query)
    }

    fn on_driver(context: &Gl, query: impl FnOnce(&glow::Context) -> Driver) -> Result<Self> {
        let gl = &*context.functions;
        let version = gl.version();
        let is_recent = !version.is_embedded && (version.major, version.minor) >= (3, 3);
        let Some(multi_draw) = context.multi_draw.filter(|_| is_recent) else {
            return Err(no_opengl(format!("the driver offers version {}.{}", version.major, version.minor)));
        };
        let driver = query(gl);
        log::debug!("OpenGL {}.{} {} on {}", version.major, version.minor, version.vendor_info, driver.name);
        log::debug!("{:?}", driver.limits);
        let faults = Rc::new(Faults::new(context.reset_query));
        Ok(Self {
            assets: AssetLoader::start()?,
            storage: Storage::new(context.functions.clone(), &driver, faults.clone()),
            multi_draw,
            shader_cache: ShaderCache::new(context.compiler_thread.clone(), driver.reports_link_progress),
            viewpoints: Viewpoints::new(gl)?,
            shadows: shadows::Cascades::default(),
            light_cache: LightCache::default(),
            figures: Figures::new(gl, &driver)?,
            uniform_blocks: uniforms::UniformBlocks::new(gl, &driver)?,
            atmosphere: Atmosphere::new(gl)?,
            driver,
            faults,
            // SAFETY: see the note in `lib.rs`.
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
        &self.driver.name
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
        self.driver.is_software()
    }

    /// Whether the GPU is one that is built into the processor, which calls for the `low` profile. This is judged from
    /// its name.
    pub fn is_integrated(&self) -> bool {
        self.driver.class == GpuClass::Integrated
    }

    /// The number of GL objects that exist to store chunks, whether they are in use or spare.
    pub fn chunk_objects(&self) -> usize {
        self.storage.objects()
    }

    /// The resolution at which a window of this size is drawn, after `graphics.render_scale`. Pass its height as the
    /// viewer's `screen_height_px`. It is never larger than the driver allows.
    pub fn drawn_size(&self, size: [u32; 2], settings: &Settings) -> [u32; 2] {
        self.driver.limits.fitted(size.map(|side| (side as f32 * settings.graphics.render_scale).round() as u32))
    }

    pub(crate) fn sizes(&self, look: Look, size: [u32; 2], settings: &Settings) -> Sizes {
        let scene = self.drawn_size(size, settings);
        let window = self.driver.limits.fitted(size);
        Sizes { look, scene, output: if scene[1] > window[1] { scene } else { window } }
    }

    /// Copies the last frame to the window's framebuffer, whose size is `size`, and leaves that framebuffer bound.
    pub fn present(&self, size: [u32; 2]) {
        self.viewpoints.current.targets.present(&self.gl.functions, size);
    }

    /// Scales the last frame to `size` as [`Renderer::present`] would, but into an off-screen target.
    pub fn present_off_screen(&mut self, size: [u32; 2]) -> Result<()> {
        check_size(size)?;
        let ([width, height], max_side) = (size, self.driver.limits.image_side);
        if width.max(height) > max_side {
            return Err(Error::Input(format!(
                "a picture of {width}x{height} is too large for {}; use at most {max_side} pixels a side",
                self.driver.name
            )));
        }
        self.viewpoints.current.targets.present_off_screen(&self.gl.functions, &self.faults, size)
    }

    /// Reads back the last frame, scaled to `size`, as rows of sRGB bytes from the top down. This waits for the GPU.
    pub fn read_pixels(&mut self, size: [u32; 2]) -> Result<Vec<u8>> {
        self.present_off_screen(size)?;
        let pixels = targets::read(&self.gl.functions, size);
        self.faults.check(&self.gl.functions).map(|()| pixels)
    }

    /// Waits for the GPU to finish all commands that it has been given.
    pub fn finish(&self) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { self.gl.functions.finish() }
    }

    /// Returns an error if any GL call has failed since the last check.
    pub fn check(&self) -> Result<()> {
        let fault = self.faults.check(&self.gl.functions);
        let (message, code) = (debug_output::take_message(), self.faults.take_wrong_call());
        fault?;
        match (message, code) {
            (Some(message), _) => Err(Error::Failed(format!("the GL debug output reports: {message}"))),
            (None, Some(code)) => Err(gl_error(format!("error {code:#06x}"))),
            (None, None) => Ok(()),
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

    fn takes_compact_texels() -> bool {
        true
    }
}

/// Creates a renderer that takes the driver for a threaded GPU driver with the least limits that OpenGL 3.3 allows. It
/// is for tests, which have only a software renderer, and is a free function because every method of [`Renderer`] is
/// public API.
pub fn renderer_as_minimal_gpu(context: &Gl) -> Result<Renderer> {
    Renderer::on_driver(context, |gl| Driver {
        class: GpuClass::Discrete,
        limits: Limits::MINIMUM,
        buffer_writes: BufferWrites::Copied,
        ..Driver::query(gl)
    })
}
