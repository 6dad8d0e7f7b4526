//! One program: made in steps, and then used.

use super::sources::Kind;
use crate::calls::{Unit, failed};
use crate::uniforms::{CASCADES_BLOCK, CHUNKS_BLOCK, FRAME_BLOCK, LENS_BLOCK};
use glam::{Mat4, Vec3};
use glow::{HasContext, UniformLocation};
use thalweg_error::Result;

/// The uniforms that change from call to call.
#[derive(Clone, Copy)]
pub enum Uniform {
    ToClip,
    TexelHeight,
    GoneM,
    Stance,
    Part,
    Falling,
    Corners,
    CornerCount,
    Facing,
    Envelopes,
    FirstLayer,
    IsFaceted,
    Species,
    Handovers,
}

/// In the order of [`Uniform`].
const UNIFORM_NAMES: [&str; 14] = [
    "u_to_clip",
    "u_texel_height",
    "u_gone_m",
    "u_stance",
    "u_part",
    "u_falling",
    "u_corners",
    "u_corner_count",
    "u_facing",
    "u_envelopes",
    "u_first_layer",
    "u_is_faceted",
    "u_species",
    "u_handovers",
];

/// How a mesh is put in its place, as `parts.glsl` numbers them.
pub enum Stance {
    Plant,
    BlocksPlant,
    /// Sheared along its length.
    Building,
    /// Of a figure.
    Part,
}

pub enum Value<'a> {
    Int(usize),
    Float(f32),
    Vector(Vec3),
    Rows(&'a [f32]),
    Matrix(Mat4),
}

pub struct Program {
    kind: Kind,
    pub sources: [String; 2],
    id: glow::Program,
    shaders: Vec<glow::Shader>,
    is_linked: bool,
    /// Empty until it is finished.
    locations: Vec<Option<UniformLocation>>,
}

impl Program {
    pub fn new(gl: &glow::Context, kind: Kind, sources: [String; 2]) -> Result<Self> {
        // SAFETY: see the note in `lib.rs`.
        let id = unsafe { gl.create_program() }.map_err(failed)?;
        Ok(Self { kind, sources, id, shaders: Vec::new(), is_linked: false, locations: Vec::new() })
    }

    /// How many steps it has taken.
    pub fn progress(&self) -> usize {
        self.shaders.len() + usize::from(self.is_linked) + usize::from(self.is_finished())
    }

    pub fn is_finished(&self) -> bool {
        !self.locations.is_empty()
    }

    /// Compiles one shader, or links, or asks how that went. Until the last, a driver may work on threads of its own.
    pub fn step(&mut self, gl: &glow::Context) -> Result<()> {
        let next = [glow::VERTEX_SHADER, glow::FRAGMENT_SHADER].into_iter().zip(&self.sources).nth(self.shaders.len());
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            if let Some((stage, source)) = next {
                let shader = gl.create_shader(stage).map_err(failed)?;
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
                return Err(failed(format!("the shader for {:?}: {log}{}", self.kind, gl.get_program_info_log(id))));
            }
            gl.use_program(Some(id));
            for (name, binding) in
                [("Frame", FRAME_BLOCK), ("Chunks", CHUNKS_BLOCK), ("Cascades", CASCADES_BLOCK), ("Lens", LENS_BLOCK)]
            {
                if let Some(block) = gl.get_uniform_block_index(id, name) {
                    gl.uniform_block_binding(id, block, binding);
                }
            }
            for (unit, sampler) in Unit::SAMPLERS {
                gl.uniform_1_i32(gl.get_uniform_location(id, sampler).as_ref(), unit as i32);
            }
            self.locations = UNIFORM_NAMES.iter().map(|name| gl.get_uniform_location(id, name)).collect();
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

    /// Also sets the state that it draws with, since a driver compiles a program anew for each.
    pub fn begin(&self, gl: &glow::Context, to_clip: Mat4) {
        let kind = self.kind;
        let is_blended = matches!(kind, Kind::Water | Kind::Spray | Kind::Precipitation | Kind::CloudLayer);
        let is_cut_out = matches!(kind, Kind::Impostors | Kind::Meshes);
        let switches = [
            (glow::CULL_FACE, matches!(kind, Kind::DryGround | Kind::WetGround)),
            (glow::BLEND, is_blended),
            (glow::SAMPLE_ALPHA_TO_COVERAGE, is_cut_out),
            (glow::SAMPLE_ALPHA_TO_ONE, is_cut_out),
            (glow::POLYGON_OFFSET_FILL, kind.is_shadow()),
            (glow::DEPTH_CLAMP, kind.is_shadow()),
        ];
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            for (switch, is_on) in switches {
                if is_on { gl.enable(switch) } else { gl.disable(switch) }
            }
            gl.depth_mask(!is_blended && kind != Kind::Sky);
            gl.use_program(Some(self.id));
        }
        self.set(gl, Uniform::ToClip, Value::Matrix(to_clip));
    }

    /// One that the program lacks is passed over.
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
