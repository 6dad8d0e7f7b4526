//! Assembles the shaders. Every effect is a `#define`, so one that is off costs nothing.

use thalweg_config::settings::Shadows;
use thalweg_config::{Settings, Style};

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
    /// settings makes new programs only where it must.
    pub fn sources(self, defines: &[&str]) -> [String; 2] {
        let [vertex, fragment] = self.bodies();
        [(vertex, None), (fragment, Some("FRAGMENT"))].map(|(body, stage)| {
            let all = defines.iter().copied().filter(|name| *name != RELAYED || !self.is_shadow());
            let named = all.chain(self.own_define()).chain(stage).filter(|name| body.contains(name));
            let lines: String = named.map(|name| format!("#define {name}\n")).collect();
            format!("#version 330 core\n{lines}{body}")
        })
    }
}

pub const MATERIALS: &str = "MATERIALS";
/// For software renderers; see `frame.glsl`.
pub const RELAYED: &str = "RELAYED";
pub const SHADOWS: &str = "SHADOWS";

pub fn defines(settings: &Settings, style: Style, level_colours: bool) -> Vec<&'static str> {
    let graphics = &settings.graphics;
    let switches = [
        (MATERIALS, graphics.materials && style == Style::Smooth),
        (SHADOWS, graphics.shadows != Shadows::Off),
        ("OCCLUSION", graphics.occlusion),
        ("CLOUDS", graphics.clouds),
        ("HEIGHT_FOG", graphics.height_fog),
        ("TONE_MAPPING", graphics.tone_mapping),
        ("RIPPLES", graphics.ripples),
        ("WIND", graphics.wind),
        ("FACETS", style == Style::Flat),
        ("BLOCKS", style == Style::Blocky),
        ("LEVEL_COLOURS", level_colours),
    ];
    switches.into_iter().filter_map(|(name, is_on)| is_on.then_some(name)).collect()
}
