//! Assembles the shaders.

use super::variant::Variant;

macro_rules! glsl {
    ($($name:literal),+) => { concat!($(include_str!(concat!("../shaders/", $name, ".glsl"))),+) };
}

/// What a program draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A software renderer pays for every branch of a shader, so ground without water has one of its own.
    DryGround,
    WetGround,
    Water,
    Meshes,
    Outlines,
    Impostors,
    Sky,
    GroundShadow,
    MeshShadow,
    ImpostorShadow,
    /// The impostors' pictures.
    Bake,
}

impl Kind {
    pub const IN_VIEW: [Self; 7] =
        [Self::DryGround, Self::WetGround, Self::Water, Self::Meshes, Self::Outlines, Self::Impostors, Self::Sky];
    pub const IN_SHADOW_MAPS: [Self; 3] = [Self::GroundShadow, Self::MeshShadow, Self::ImpostorShadow];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::IN_VIEW.into_iter().chain(Self::IN_SHADOW_MAPS).chain([Self::Bake])
    }

    pub fn is_shadow(self) -> bool {
        Self::IN_SHADOW_MAPS.contains(&self)
    }

    fn bodies(self) -> [&'static str; 2] {
        const CHUNK: &str = glsl!("frame", "air", "chunks", "chunk.vert");
        const MODEL: &str = glsl!("frame", "air", "chunks", "prop", "model.vert");
        const IMPOSTOR: &str = glsl!("frame", "air", "chunks", "prop", "impostor.vert");
        match self {
            Self::DryGround | Self::WetGround => {
                [CHUNK, glsl!("frame", "air", "light", "water", "materials", "ground.frag")]
            }
            Self::Water => [CHUNK, glsl!("frame", "air", "light", "water", "water.frag")],
            Self::Meshes | Self::Outlines => [MODEL, glsl!("frame", "air", "light", "model.frag")],
            Self::Impostors => [IMPOSTOR, glsl!("frame", "air", "light", "impostor.frag")],
            Self::Sky => [glsl!("frame", "sky.vert"), glsl!("frame", "air", "light", "sky.frag")],
            Self::GroundShadow => [glsl!("frame", "chunks", "chunk.vert"), glsl!("depth.frag")],
            Self::MeshShadow => [glsl!("frame", "chunks", "prop", "model.vert"), glsl!("depth.frag")],
            Self::ImpostorShadow => {
                [glsl!("frame", "chunks", "prop", "impostor.vert"), glsl!("frame", "impostor.frag")]
            }
            Self::Bake => [glsl!("frame", "bake.vert"), glsl!("frame", "bake.frag")],
        }
    }

    fn own_define(self) -> Option<&'static str> {
        match self {
            Self::WetGround => Some("WET"),
            Self::Outlines => Some("OUTLINES"),
            _ => self.is_shadow().then_some("DEPTH_ONLY"),
        }
    }

    /// The whole vertex and fragment shader. Defines that one never names are left out of it, so that a change of
    /// variant makes new programs only where it must.
    pub fn sources(self, variant: Variant) -> [String; 2] {
        let [vertex, fragment] = self.bodies();
        [(vertex, None), (fragment, Some("FRAGMENT"))].map(|(body, stage)| {
            let relayed = (variant.fixed_effects.is_some() && !self.is_shadow()).then_some("RELAYED");
            let flags = [variant.surface.define(), self.own_define(), relayed, stage].into_iter().flatten();
            let defines = flags.map(|name| (name, String::new())).chain(variant.switches());
            let named = defines.filter(|(name, _)| body.contains(name));
            let lines: String = named.map(|(name, value)| format!("#define {name} {value}\n")).collect();
            format!("#version 330 core\n{lines}{body}")
        })
    }
}
