//! Assembles each program's vertex and fragment shader from GLSL files and defines.

use super::variant::{Effects, ShaderVariant};

macro_rules! glsl {
    ($($name:literal),+) => { concat!($(include_str!(concat!("../shaders/", $name, ".glsl"))),+) };
}

/// What a program draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProgramKind {
    /// Ground without water. It has its own program because a software renderer pays for every branch of a shader.
    DryGround,
    /// Ground that also draws the far water which lies on it.
    WetGround,
    Water,
    Meshes,
    /// Untextured billboards of far props. The shaders select this path with the define `OUTLINES`.
    Billboards,
    Impostors,
    Sky,
    /// Puffs of spray and of smoke.
    Spray,
    Precipitation,
    /// Ray-marches the clouds into their own target.
    CloudTracing,
    /// Blends the ray-marched clouds over the frame.
    CloudLayer,
    GroundShadow,
    MeshShadow,
    ImpostorShadow,
    /// Bakes the impostors' images.
    Bake,
}

impl ProgramKind {
    const IN_VIEW: [Self; 9] = [
        Self::DryGround,
        Self::WetGround,
        Self::Water,
        Self::Meshes,
        Self::Billboards,
        Self::Impostors,
        Self::Sky,
        Self::Spray,
        Self::Precipitation,
    ];
    const FOR_DEEP_CLOUDS: [Self; 2] = [Self::CloudTracing, Self::CloudLayer];
    const IN_SHADOW_MAPS: [Self; 3] = [Self::GroundShadow, Self::MeshShadow, Self::ImpostorShadow];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::IN_VIEW.into_iter().chain(Self::FOR_DEEP_CLOUDS).chain(Self::IN_SHADOW_MAPS).chain([Self::Bake])
    }

    /// Whether a frame in this shader variant may draw with this kind of program.
    pub fn is_used_by(self, variant: ShaderVariant) -> bool {
        match self {
            Self::Bake => false,
            Self::WetGround => variant.may_have(|effects| !effects.has_reflections()),
            _ if self.is_shadow() => variant.may_have(Effects::has_shadows),
            _ if Self::FOR_DEEP_CLOUDS.contains(&self) => variant.may_have(Effects::has_deep_clouds),
            _ => true,
        }
    }

    pub fn is_shadow(self) -> bool {
        Self::IN_SHADOW_MAPS.contains(&self)
    }

    fn bodies(self) -> [&'static str; 2] {
        let chunk = glsl!("frame", "atmosphere", "chunks", "chunk.vert");
        let model = glsl!("frame", "atmosphere", "chunks", "prop", "parts", "model_vertex", "model.vert");
        let impostor = glsl!("frame", "atmosphere", "chunks", "prop", "impostor.vert");
        let screen = glsl!("frame", "screen.vert");
        match self {
            Self::DryGround | Self::WetGround => {
                [chunk, glsl!("frame", "atmosphere", "light", "texels", "waves", "water", "materials", "ground.frag")]
            }
            Self::Water => [
                chunk,
                glsl!(
                    "frame",
                    "atmosphere",
                    "light",
                    "clouds",
                    "screen",
                    "texels",
                    "waves",
                    "water",
                    "reflections",
                    "water.frag"
                ),
            ],
            Self::Meshes | Self::Billboards => [model, glsl!("frame", "atmosphere", "light", "patterns", "model.frag")],
            Self::Impostors => [impostor, glsl!("frame", "atmosphere", "light", "impostor.frag")],
            Self::Sky => [screen, glsl!("frame", "atmosphere", "light", "clouds", "sky.frag")],
            Self::Spray => [
                glsl!("frame", "atmosphere", "chunks", "prop", "parts", "spray.vert"),
                glsl!("frame", "atmosphere", "light", "spray.frag"),
            ],
            Self::Precipitation => {
                [glsl!("frame", "precipitation.vert"), glsl!("frame", "atmosphere", "light", "precipitation.frag")]
            }
            Self::CloudTracing => [screen, glsl!("frame", "atmosphere", "light", "cloud_tracing.frag")],
            Self::CloudLayer => [screen, glsl!("frame", "atmosphere", "light", "clouds", "screen", "cloud_layer.frag")],
            Self::GroundShadow => [glsl!("frame", "chunks", "chunk.vert"), glsl!("depth.frag")],
            Self::MeshShadow => [
                glsl!("frame", "chunks", "prop", "parts", "model_vertex", "model.vert"),
                glsl!("frame", "patterns", "model_depth.frag"),
            ],
            Self::ImpostorShadow => {
                [glsl!("frame", "chunks", "prop", "impostor.vert"), glsl!("frame", "impostor.frag")]
            }
            Self::Bake => [glsl!("frame", "model_vertex", "bake.vert"), glsl!("frame", "patterns", "bake.frag")],
        }
    }

    fn own_define(self) -> Option<&'static str> {
        match self {
            Self::WetGround => Some("WET"),
            Self::Billboards => Some("OUTLINES"),
            _ => self.is_shadow().then_some("DEPTH_ONLY"),
        }
    }

    /// The complete sources of the vertex and the fragment shader. A define whose name does not occur in a shader is
    /// left out of it, so that a change of variant needs new programs only where it matters.
    pub fn sources(self, variant: ShaderVariant) -> [String; 2] {
        let [vertex, fragment] = self.bodies();
        [(vertex, None), (fragment, Some("FRAGMENT"))].map(|(body, stage)| {
            let as_varyings = (variant.fixed_effects.is_some() && !self.is_shadow()).then_some("UNIFORMS_AS_VARYINGS");
            let flags = [variant.shading.define(), self.own_define(), as_varyings, stage].into_iter().flatten();
            let defines = flags.map(|name| (name, String::new())).chain(variant.effect_defines());
            let named = defines.filter(|(name, _)| body.contains(name));
            let lines: String = named.map(|(name, value)| format!("#define {name} {value}\n")).collect();
            format!("#version 330 core\n{lines}{body}")
        })
    }
}
