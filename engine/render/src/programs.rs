//! Assembles and compiles the shaders. Every effect is a `#define`, so one that is off costs nothing.

use crate::calls::failed;
use crate::uniforms::DrawUniforms;
use glow::HasContext;
use thalweg_config::settings::Shadows;
use thalweg_config::{Settings, Style};
use thalweg_error::Result;

macro_rules! glsl {
    ($($name:literal),+) => { concat!($(include_str!(concat!("shaders/", $name, ".glsl"))),+) };
}

/// Each program's name, its own defines, and its vertex and fragment source.
const SOURCES: [(&str, &str, &str, &str); 7] = [
    (
        "ground",
        "",
        glsl!("frame", "air", "chunk.vert"),
        glsl!("frame", "air", "light", "water", "materials", "ground.frag"),
    ),
    (
        "wet ground",
        "#define WET\n",
        glsl!("frame", "air", "chunk.vert"),
        glsl!("frame", "air", "light", "water", "materials", "ground.frag"),
    ),
    ("water", "", glsl!("frame", "air", "chunk.vert"), glsl!("frame", "air", "light", "water", "water.frag")),
    ("props", "", glsl!("frame", "air", "prop.vert"), glsl!("frame", "air", "light", "prop.frag")),
    ("sky", "", glsl!("frame", "sky.vert"), glsl!("frame", "air", "light", "sky.frag")),
    ("ground shadow", "#define DEPTH_ONLY\n", glsl!("frame", "chunk.vert"), glsl!("depth.frag")),
    ("props shadow", "#define DEPTH_ONLY\n", glsl!("frame", "prop.vert"), glsl!("depth.frag")),
];

/// The samplers, in the order of their texture units.
const SAMPLERS: [&str; 5] = ["u_texels", "u_noise", "u_albedos", "u_reliefs", "u_shadows"];

pub fn defines(settings: &Settings, style: Style) -> String {
    let graphics = &settings.graphics;
    let switches = [
        ("MATERIALS", graphics.materials && style == Style::Smooth),
        ("SHADOWS", graphics.shadows != Shadows::Off),
        ("OCCLUSION", graphics.occlusion),
        ("CLOUDS", graphics.clouds),
        ("HEIGHT_FOG", graphics.height_fog),
        ("TONE_MAPPING", graphics.tone_mapping),
        ("RIPPLES", graphics.ripples),
        ("WIND", graphics.wind),
        ("FACETS", style == Style::Flat),
        ("BLOCKS", style == Style::Blocky),
    ];
    switches.iter().filter(|(_, on)| *on).map(|(name, _)| format!("#define {name}\n")).collect()
}

/// Each program's name with its whole vertex and fragment shader.
pub fn sources(defines: &str) -> [(&'static str, [String; 2]); 7] {
    SOURCES.map(|(name, own, vertex, fragment)| {
        (name, [vertex, fragment].map(|body| format!("#version 330 core\n{defines}{own}{body}")))
    })
}

pub(super) struct Program {
    id: glow::Program,
    to_clip: Option<glow::UniformLocation>,
    draw: Option<glow::UniformLocation>,
    part: Option<glow::UniformLocation>,
}

pub(super) struct Programs {
    pub defines: String,
    pub ground: Program,
    pub wet_ground: Program,
    pub water: Program,
    pub props: Program,
    pub sky: Program,
    pub ground_shadow: Program,
    pub props_shadow: Program,
}

impl Programs {
    pub fn new(gl: &glow::Context, defines: String) -> Result<Self> {
        let [ground, wet_ground, water, props, sky, ground_shadow, props_shadow] =
            sources(&defines).map(|(name, sources)| link(gl, name, &sources));
        Ok(Self {
            defines,
            ground: ground?,
            wet_ground: wet_ground?,
            water: water?,
            props: props?,
            sky: sky?,
            ground_shadow: ground_shadow?,
            props_shadow: props_shadow?,
        })
    }

    pub fn delete(self, gl: &glow::Context) {
        for program in
            [self.ground, self.wet_ground, self.water, self.props, self.sky, self.ground_shadow, self.props_shadow]
        {
            // SAFETY: see the note in `lib.rs`.
            unsafe { gl.delete_program(program.id) }
        }
    }
}

fn link(gl: &glow::Context, name: &str, sources: &[String; 2]) -> Result<Program> {
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        let id = gl.create_program().map_err(failed)?;
        let mut log = String::new();
        for (kind, source) in [glow::VERTEX_SHADER, glow::FRAGMENT_SHADER].into_iter().zip(sources) {
            let shader = gl.create_shader(kind).map_err(failed)?;
            gl.shader_source(shader, source);
            gl.compile_shader(shader);
            log += &gl.get_shader_info_log(shader);
            gl.attach_shader(id, shader);
            gl.delete_shader(shader);
        }
        gl.link_program(id);
        if !gl.get_program_link_status(id) {
            return Err(failed(format!("the {name} shader: {log}{}", gl.get_program_info_log(id))));
        }
        gl.use_program(Some(id));
        gl.get_uniform_block_index(id, "Frame").into_iter().for_each(|block| gl.uniform_block_binding(id, block, 0));
        for (unit, sampler) in (0..).zip(SAMPLERS) {
            gl.uniform_1_i32(gl.get_uniform_location(id, sampler).as_ref(), unit);
        }
        let find = |name: &str| gl.get_uniform_location(id, name);
        Ok(Program { id, to_clip: find("u_to_clip"), draw: find("u_draw"), part: find("u_part") })
    }
}

impl Program {
    pub fn begin(&self, gl: &glow::Context, to_clip: glam::Mat4) {
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.use_program(Some(self.id));
            gl.uniform_matrix_4_f32_slice(self.to_clip.as_ref(), false, to_clip.as_ref());
        }
    }

    pub fn set(&self, gl: &glow::Context, uniforms: &DrawUniforms) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.uniform_4_f32_slice(self.draw.as_ref(), bytemuck::cast_slice(std::slice::from_ref(uniforms))) }
    }

    /// Places a part of a model within the model.
    pub fn set_part(&self, gl: &glow::Context, part: glam::Mat4) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.uniform_matrix_4_f32_slice(self.part.as_ref(), false, part.as_ref()) }
    }
}
