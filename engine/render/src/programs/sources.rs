//! Assembles the shaders.

use super::variant::{Effects, Variant};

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
    /// And smoke.
    Spray,
    Precipitation,
    /// Into their own canvas.
    CloudTracing,
    /// From there over the picture.
    CloudLayer,
    GroundShadow,
    MeshShadow,
    ImpostorShadow,
    /// The impostors' pictures.
    Bake,
}

impl Kind {
    const IN_VIEW: [Self; 9] = [
        Self::DryGround,
        Self::WetGround,
        Self::Water,
        Self::Meshes,
        Self::Outlines,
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

    /// Whether a frame of that variant may draw with it.
    pub fn serves(self, variant: Variant) -> bool {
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
        let chunk = glsl!("frame", "air", "chunks", "chunk.vert");
        let model = glsl!("frame", "air", "chunks", "prop", "parts", "corner", "model.vert");
        let impostor = glsl!("frame", "air", "chunks", "prop", "impostor.vert");
        let screen = glsl!("frame", "screen.vert");
        match self {
            Self::DryGround | Self::WetGround => {
                [chunk, glsl!("frame", "air", "light", "texels", "waves", "water", "materials", "ground.frag")]
            }
            Self::Water => [
                chunk,
                glsl!("frame", "air", "light", "clouds", "screen", "texels", "waves", "water", "mirror", "water.frag"),
            ],
            Self::Meshes | Self::Outlines => [model, glsl!("frame", "air", "light", "skins", "model.frag")],
            Self::Impostors => [impostor, glsl!("frame", "air", "light", "impostor.frag")],
            Self::Sky => [screen, glsl!("frame", "air", "light", "clouds", "sky.frag")],
            Self::Spray => [
                glsl!("frame", "air", "chunks", "prop", "parts", "spray.vert"),
                glsl!("frame", "air", "light", "spray.frag"),
            ],
            Self::Precipitation => {
                [glsl!("frame", "precipitation.vert"), glsl!("frame", "air", "light", "precipitation.frag")]
            }
            Self::CloudTracing => [screen, glsl!("frame", "air", "light", "cloud_tracing.frag")],
            Self::CloudLayer => [screen, glsl!("frame", "air", "light", "clouds", "screen", "cloud_layer.frag")],
            Self::GroundShadow => [glsl!("frame", "chunks", "chunk.vert"), glsl!("depth.frag")],
            Self::MeshShadow => [
                glsl!("frame", "chunks", "prop", "parts", "corner", "model.vert"),
                glsl!("frame", "skins", "model_depth.frag"),
            ],
            Self::ImpostorShadow => {
                [glsl!("frame", "chunks", "prop", "impostor.vert"), glsl!("frame", "impostor.frag")]
            }
            Self::Bake => [glsl!("frame", "corner", "bake.vert"), glsl!("frame", "skins", "bake.frag")],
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
