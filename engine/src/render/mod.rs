//! The only GL code: OpenGL 3.3 core. It is handed finished data and never calls back.
//!
//! Every `unsafe` block here is a run of GL calls. They are sound because the context is current on this
//! thread (the types are not `Send`), every object named is one that this module made and has not yet
//! deleted, and every range drawn comes from the layout of the buffer that is bound.

pub mod camera;
pub mod context;
pub mod debug_output;
pub mod functions;
mod light;
mod materials;
mod models;
mod passes;
mod pool;
pub mod programs;
mod props;
mod shadows;
mod target;
mod timer;

pub use camera::Camera;
pub use models::character::{Gait, Pose};
pub use pool::ChunkPool;

use crate::config::Settings;
use crate::config::recipe::Spec;
use crate::{Error, Result, Streamer};
use glow::HasContext;
use std::sync::Arc;

#[derive(Debug, Clone, Copy, Default)]
pub struct Debugging {
    pub wireframe: bool,
    pub level_colours: bool,
    /// Magenta in place of the sky, so that any crack shows.
    pub backdrop: bool,
    pub no_skirts: bool,
}

/// Everything that one picture depends on.
pub struct Frame<'a> {
    pub streamer: &'a Streamer<ChunkPool>,
    pub spec: &'a Spec,
    pub settings: &'a Settings,
    pub camera: Camera,
    /// The size of the window or screenshot, in pixels.
    pub size: [u32; 2],
    pub hour: f32,
    pub time_s: f64,
    pub character: Option<Pose>,
    pub debugging: Debugging,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Drawn {
    pub triangles: usize,
    pub calls: usize,
}

pub struct Renderer {
    gl: Arc<glow::Context>,
    pub pool: ChunkPool,
    /// The driver's name for the device.
    pub name: String,
    programs: Option<programs::Programs>,
    targets: target::Targets,
    shadows: shadows::Cascades,
    models: props::Models,
    uniforms: glow::Buffer,
    /// The noise, and the two arrays of ground materials.
    textures: [glow::Texture; 3],
    no_vertices: glow::VertexArray,
    timer: timer::Timer,
}

fn failed(what: String) -> Error {
    Error::Failed(format!("OpenGL refused: {what}; try a cheaper profile, such as --config low"))
}

impl Renderer {
    /// `gl` must stay current on this thread for as long as the renderer lives.
    pub fn new(gl: Arc<glow::Context>) -> Result<Self> {
        let version = gl.version();
        if version.is_embedded || (version.major, version.minor) < (3, 3) {
            return Err(context::unusable(format!("the driver offers version {}.{}", version.major, version.minor)));
        }
        // SAFETY: see the module's note.
        let (name, uniforms, no_vertices) =
            unsafe { (gl.get_parameter_string(glow::RENDERER), gl.create_buffer(), gl.create_vertex_array()) };
        log::debug!("OpenGL {}.{} {} on {name}", version.major, version.minor, version.vendor_info);
        Ok(Self {
            pool: ChunkPool::new(gl.clone()),
            programs: None,
            targets: target::Targets::default(),
            shadows: shadows::Cascades::default(),
            models: props::Models::new(&gl)?,
            uniforms: uniforms.map_err(failed)?,
            textures: materials::upload(&gl)?,
            no_vertices: no_vertices.map_err(failed)?,
            timer: timer::Timer::default(),
            name,
            gl,
        })
    }

    pub fn is_software(&self) -> bool {
        let name = self.name.to_lowercase();
        ["llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render"]
            .iter()
            .any(|word| name.contains(word))
    }

    /// The height in pixels at which a window of this size is drawn.
    pub fn scaled(size: [u32; 2], settings: &Settings) -> [u32; 2] {
        size.map(|side| ((side as f32 * settings.graphics.render_scale).round() as u32).max(1))
    }

    /// Copies the last picture to the window.
    pub fn present(&self, size: [u32; 2]) {
        self.targets.present(&self.gl, size);
    }

    /// Scales the last picture to `size` without a window, as presenting it would.
    pub fn present_off_screen(&mut self, size: [u32; 2]) -> Result<()> {
        self.targets.present_off_screen(&self.gl, size)
    }

    /// The last picture at `size`, as rows of RGB from the top.
    pub fn read_pixels(&mut self, size: [u32; 2]) -> Result<Vec<u8>> {
        self.present_off_screen(size)?;
        Ok(target::read(&self.gl, size))
    }

    /// Waits for the GPU to finish what it has been given.
    pub fn finish(&self) {
        // SAFETY: see the module's note.
        unsafe { self.gl.finish() }
    }

    /// Fails if any GL call has since the last check.
    pub fn check(&self) -> Result<()> {
        // SAFETY: see the module's note.
        let code = unsafe { self.gl.get_error() };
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

/// Uploads one `vec4` uniform.
fn set(gl: &glow::Context, location: &Option<glow::UniformLocation>, value: impl Into<[f32; 4]>) {
    // SAFETY: see the module's note.
    unsafe { gl.uniform_4_f32_slice(location.as_ref(), &value.into()) }
}

/// Sets the filter and wrapping of the bound texture.
fn set_sampling(gl: &glow::Context, kind: u32, shrink_filter: u32, wrap: u32) {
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
