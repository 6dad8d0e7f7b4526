//! One shader program, which is compiled and linked in small steps, and its uniforms and render state.

use super::kind::ProgramKind;
use crate::gl_util::{TextureUnit, gl_error};
use crate::uniforms::{CASCADES_BLOCK, CHUNKS_BLOCK, FRAME_BLOCK, PROJECTION_BLOCK};
use glam::{Mat4, Vec3};
use glow::{HasContext, UniformLocation};
use thalweg_error::Result;

/// The uniforms that change from one draw call to the next.
#[derive(Clone, Copy)]
pub enum Uniform {
    ToClip,
    TexelHeight,
    MaxDistanceM,
    TransformMode,
    ModelView,
    Precipitation,
    Vertices,
    VertexCount,
    Facing,
    ImpostorBounds,
    FirstLayer,
    IsFaceted,
    ModelVariant,
    CrossFades,
    MaterialParams,
    Refinement,
    Chunk,
    Slot,
}

/// The uniforms' names in GLSL, in the order of [`Uniform`].
const UNIFORM_NAMES: [&str; 18] = [
    "u_to_clip",
    "u_texel_height",
    "u_max_distance_m",
    "u_transform_mode",
    "u_model_view",
    "u_precipitation",
    "u_vertices",
    "u_vertex_count",
    "u_facing",
    "u_impostor_bounds",
    "u_first_layer",
    "u_is_faceted",
    "u_model_variant",
    "u_cross_fades",
    "u_material_params",
    "u_refinement",
    "u_chunk",
    "u_slot",
];

/// How the vertex shader transforms a mesh into the world. `parts.glsl` has a constant for each mode.
pub enum TransformMode {
    Plant,
    BlocksPlant,
    /// The mesh is sheared vertically along its length.
    Building,
    /// The mesh is a part of a figure, and has a matrix of its own.
    FigurePart,
}

pub enum Value<'a> {
    Int(usize),
    Float(f32),
    Vector(Vec3),
    Rows(&'a [f32]),
    Matrix(Mat4),
}

pub struct Program {
    kind: ProgramKind,
    id: glow::Program,
    shaders: Vec<glow::Shader>,
    is_linked: bool,
    /// The location of each [`Uniform`]. This is empty until the program is finished.
    locations: Vec<Option<UniformLocation>>,
}

impl Program {
    pub fn new(gl: &glow::Context, kind: ProgramKind) -> Result<Self> {
        // SAFETY: see the note in `lib.rs`.
        let id = unsafe { gl.create_program() }.map_err(gl_error)?;
        Ok(Self { kind, id, shaders: Vec::new(), is_linked: false, locations: Vec::new() })
    }

    /// Creates a program and does all of its steps.
    pub fn compile(gl: &glow::Context, kind: ProgramKind, sources: &[String; 2]) -> Result<Self> {
        let mut program = Self::new(gl, kind)?;
        while !program.is_finished() {
            program.step(gl, sources)?;
        }
        Ok(program)
    }

    /// Whether the driver is still linking the program. Only a driver that reports link progress may be asked.
    pub fn is_linking(&self, gl: &glow::Context) -> bool {
        // SAFETY: see the note in `lib.rs`.
        self.is_linked && !unsafe { gl.get_program_completion_status(self.id) }
    }

    pub fn is_finished(&self) -> bool {
        !self.locations.is_empty()
    }

    /// Does the next step: compiles one shader, or links, or checks the link status. Until that last step, a driver may
    /// do the work on threads of its own.
    pub fn step(&mut self, gl: &glow::Context, sources: &[String; 2]) -> Result<()> {
        let next = [glow::VERTEX_SHADER, glow::FRAGMENT_SHADER].into_iter().zip(sources).nth(self.shaders.len());
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            if let Some((stage, source)) = next {
                let shader = gl.create_shader(stage).map_err(gl_error)?;
                gl.shader_source(shader, source);
                gl.compile_shader(shader);
                gl.attach_shader(self.id, shader);
                self.shaders.push(shader);
            } else if !self.is_linked {
                gl.link_program(self.id);
                self.is_linked = true;
            } else {
                self.finish(gl)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, gl: &glow::Context) -> Result<()> {
        let id = self.id;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            if !gl.get_program_link_status(id) {
                let log: String = self.shaders.iter().map(|shader| gl.get_shader_info_log(*shader)).collect();
                return Err(gl_error(format!("the shader for {:?}: {log}{}", self.kind, gl.get_program_info_log(id))));
            }
            gl.use_program(Some(id));
            for (name, binding) in [
                ("Frame", FRAME_BLOCK),
                ("Chunks", CHUNKS_BLOCK),
                ("Cascades", CASCADES_BLOCK),
                ("Projection", PROJECTION_BLOCK),
            ] {
                if let Some(block) = gl.get_uniform_block_index(id, name) {
                    gl.uniform_block_binding(id, block, binding);
                }
            }
            for (unit, sampler) in TextureUnit::SAMPLERS {
                gl.uniform_1_i32(gl.get_uniform_location(id, sampler).as_ref(), unit as i32);
            }
            self.locations = UNIFORM_NAMES.iter().map(|name| gl.get_uniform_location(id, name)).collect();
            gl.use_program(None);
        }
        Ok(())
    }

    pub fn delete(self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.delete_program(self.id);
            self.shaders.into_iter().for_each(|shader| gl.delete_shader(shader));
        }
    }

    /// Binds the program, and sets its render state and its clip matrix.
    pub fn begin(&self, gl: &glow::Context, to_clip: Mat4) {
        let state = self.kind.render_state();
        let capabilities = [
            (glow::CULL_FACE, state.culls_back_faces),
            (glow::BLEND, state.blends),
            (glow::POLYGON_OFFSET_FILL, state.is_shadow),
            (glow::DEPTH_CLAMP, state.is_shadow),
        ];
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            for (capability, is_on) in capabilities {
                if is_on { gl.enable(capability) } else { gl.disable(capability) }
            }
            gl.depth_mask(state.writes_depth);
            gl.use_program(Some(self.id));
        }
        self.set(gl, Uniform::ToClip, Value::Matrix(to_clip));
    }

    /// Sets a uniform of the bound program. A uniform that the program lacks is ignored.
    pub fn set(&self, gl: &glow::Context, uniform: Uniform, value: Value) {
        let location = self.locations[uniform as usize].as_ref();
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            match value {
                Value::Int(number) => gl.uniform_1_i32(location, number as i32),
                Value::Float(number) => gl.uniform_1_f32(location, number),
                Value::Vector(vector) => gl.uniform_3_f32_slice(location, vector.as_ref()),
                Value::Rows(rows) => gl.uniform_4_f32_slice(location, rows),
                Value::Matrix(matrix) => gl.uniform_matrix_4_f32_slice(location, false, matrix.as_ref()),
            }
        }
    }
}
