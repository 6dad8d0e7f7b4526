//! Assembles each program's vertex and fragment shader from GLSL files and defines.

use super::kind::ProgramKind;
use super::look::{Look, Specialisation};
use super::relay::with_relay;

macro_rules! glsl {
    ($($name:literal),+) => { concat!($(include_str!(concat!("../shaders/", $name, ".glsl"))),+) };
}

/// The functions that give the light at a point, and the colour output.
const LIGHT: &str = glsl!("atmosphere", "clouds", "shadows", "display");

impl ProgramKind {
    /// The vertex shader's text after the files that every shader has.
    fn vertex_parts(self, look: Look) -> Vec<&'static str> {
        let fog = if look.is_forward() && !self.is_shadow() { glsl!("atmosphere") } else { "" };
        match self {
            Self::GroundLight => vec![glsl!("ground_light.vert")],
            _ if self.is_ground() || matches!(self, Self::Water | Self::GroundShadow) => {
                vec![fog, glsl!("position_output", "chunks", "swell", "chunk.vert")]
            }
            _ if self.is_cave() => vec![fog, glsl!("position_output", "chunks", "cave.vert")],
            Self::Meshes | Self::Billboards | Self::MeshShadow => {
                vec![fog, glsl!("position_output", "chunks", "prop", "parts", "model_vertex", "model.vert")]
            }
            Self::Impostors | Self::ImpostorShadow => {
                vec![fog, glsl!("position_output", "chunks", "prop", "impostor.vert")]
            }
            Self::Spray => vec![glsl!("atmosphere", "chunks", "prop", "parts", "spray.vert")],
            Self::DaySky => vec![glsl!("atmosphere", "clouds", "day_sky.vert")],
            Self::Precipitation => vec![glsl!("precipitation.vert")],
            Self::Bake => vec![glsl!("model_vertex", "bake.vert")],
            _ => vec![glsl!("screen.vert")],
        }
    }

    /// The fragment shader's text after the files that every shader has.
    fn fragment_parts(self, look: Look) -> Vec<&'static str> {
        let surface = if look.is_forward() {
            vec![glsl!("position_input"), LIGHT, glsl!("swell", "waves", "surface", "lighting", "forward_output")]
        } else {
            vec![glsl!("position_input", "surface", "deferred_output")]
        };
        let opaque = |parts: &[&'static str]| [&surface[..], parts].concat();
        let materials = if self.is_textured(look) { glsl!("materials") } else { "" };
        match self {
            Self::CachedGround => vec![glsl!("position_input", "display", "texels", "cached_ground.frag")],
            Self::CachedWetGround => {
                vec![glsl!("position_input"), LIGHT, glsl!("texels", "swell", "waves", "water", "cached_ground.frag")]
            }
            Self::TexturedGround | Self::PlainGround | Self::GroundLight => {
                opaque(&[glsl!("texels"), materials, glsl!("ground.frag")])
            }
            Self::WetGround => opaque(&[glsl!("texels", "water"), materials, glsl!("ground.frag")]),
            Self::Cave => opaque(&[materials, glsl!("cave.frag")]),
            Self::CaveWater => vec![glsl!("position_input"), LIGHT, glsl!("swell", "waves", "cave_water.frag")],
            Self::Meshes | Self::Billboards => opaque(&[glsl!("patterns", "model.frag")]),
            Self::Impostors => opaque(&[glsl!("patterns", "impostor.frag")]),
            Self::Water => vec![
                glsl!("position_input"),
                LIGHT,
                glsl!("screen", "texels", "swell", "waves", "water", "reflections", "water.frag"),
            ],
            Self::Lighting => vec![LIGHT, glsl!("screen", "swell", "waves", "surface", "lighting", "lighting.frag")],
            Self::Sky => vec![glsl!("atmosphere", "clouds", "display", "sky.frag")],
            Self::DaySky => vec![glsl!("atmosphere", "clouds", "display", "day_sky.frag")],
            Self::Spray => vec![LIGHT, glsl!("spray.frag")],
            Self::Precipitation => vec![glsl!("display", "screen", "precipitation.frag")],
            Self::CloudTracing => {
                vec![glsl!("atmosphere", "clouds", "display", "screen", "surface", "cloud_tracing.frag")]
            }
            Self::CloudResolve => vec![glsl!("display", "screen", "neighbourhood", "cloud_resolve.frag")],
            Self::Composite => vec![glsl!("atmosphere", "clouds", "display", "screen", "composite.frag")],
            Self::Temporal => vec![glsl!("display", "screen", "surface", "neighbourhood", "temporal.frag")],
            Self::Refinement => vec![glsl!("display", "screen", "refinement.frag")],
            Self::GroundShadow | Self::CaveShadow => vec![glsl!("depth.frag")],
            Self::MeshShadow => vec![glsl!("patterns", "model_depth.frag")],
            Self::ImpostorShadow => vec![glsl!("impostor.frag")],
            Self::Bake => vec![glsl!("patterns", "bake.frag")],
        }
    }

    fn is_textured(self, look: Look) -> bool {
        self == Self::TexturedGround
            || (matches!(self, Self::WetGround | Self::Cave) && Self::ground(look) == Self::TexturedGround)
    }

    /// The complete sources of the vertex and the fragment shader. A define whose name does not occur in a shader is
    /// left out of it, so that a change of look needs new programs only where it matters.
    pub fn sources(self, look: Look) -> [String; 2] {
        let look = if self == Self::Bake { Look::PLAIN } else { look };
        [(self.vertex_parts(look), true), (self.fragment_parts(look), false)].map(|(parts, is_vertex)| {
            let mut body = [glsl!("frame", "tone_mapping"), &parts.concat()].concat();
            if look.specialisation == Specialisation::Relayed && !self.is_shadow() {
                body = with_relay(&body, is_vertex);
            }
            let flags = [
                ("FRAGMENT", !is_vertex),
                ("FORWARD", look.is_forward() && !self.is_shadow()),
                ("TEXTURED", self.is_textured(look)),
                ("WET", matches!(self, Self::WetGround | Self::CachedWetGround)),
                ("OUTLINES", self == Self::Billboards),
                ("DEPTH_ONLY", self.is_shadow()),
            ];
            let flags = flags.into_iter().filter(|(_, is_set)| *is_set).map(|(name, _)| (name, String::new()));
            let named = flags.chain(look.effect_defines()).filter(|(name, _)| body.contains(name));
            let lines: String = named.map(|(name, value)| format!("#define {name} {value}\n")).collect();
            // The comment names the program for tools that capture shaders.
            format!("#version 330 core\n// program {self:?}\n{lines}{body}")
        })
    }
}
