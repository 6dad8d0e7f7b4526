//! Describes how the settings change the shaders.
//!
//! On a GPU, a branch that all pixels take alike costs next to nothing. Effects and styles are therefore switched by a
//! uniform, and one small set of programs serves all settings. A software renderer pays for every branch, whether it is
//! taken or not. There the switches are constants, and a change of effects needs new programs.

use thalweg_config::settings::Shadows;
use thalweg_config::{Settings, Style};

bitflags::bitflags! {
    /// The switches that shaders test. Each has a define of the same name.
    #[derive(Debug, Clone, Copy, PartialEq)]
    pub struct Effects: u32 {
        const SHADOWS = 1;
        const DEEP_CLOUDS = 1 << 1;
        const REFLECTIONS = 1 << 2;
        const OCCLUSION = 1 << 3;
        const CLOUDS = 1 << 4;
        const HEIGHT_FOG = 1 << 5;
        const TONE_MAPPING = 1 << 6;
        const RIPPLES = 1 << 7;
        const WIND = 1 << 8;
        const LEVEL_COLOURS = 1 << 9;
        const MATERIALS = 1 << 10;
        const FACETS = 1 << 11;
        const BLOCKS = 1 << 12;
        /// Temporal anti-aliasing.
        const TEMPORAL = 1 << 13;
    }
}

impl Effects {
    pub fn of(settings: &Settings, style: Style, level_colours: bool) -> Self {
        let graphics = &settings.graphics;
        let switches = [
            (Self::SHADOWS, graphics.shadows != Shadows::Off),
            (Self::DEEP_CLOUDS, graphics.clouds && graphics.deep_clouds),
            (Self::REFLECTIONS, graphics.reflections),
            (Self::OCCLUSION, graphics.occlusion),
            (Self::CLOUDS, graphics.clouds),
            (Self::HEIGHT_FOG, graphics.height_fog),
            (Self::TONE_MAPPING, graphics.tone_mapping),
            (Self::RIPPLES, graphics.ripples),
            (Self::WIND, graphics.wind),
            (Self::LEVEL_COLOURS, level_colours),
            (Self::MATERIALS, graphics.materials && !matches!(style, Style::Flat | Style::Blocky)),
            (Self::FACETS, style == Style::Flat),
            (Self::BLOCKS, style == Style::Blocky),
            (Self::TEMPORAL, graphics.antialiasing > 1),
        ];
        switches.into_iter().filter(|(_, is_on)| *is_on).map(|(effect, _)| effect).collect()
    }
}

/// How shaders learn of the effects and of the frame's uniforms.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Specialisation {
    /// Both are uniforms, as suits a GPU.
    None,
    /// The effects are constants.
    Constants,
    /// The effects are constants, and the vertex shader relays the uniforms. See `relay.rs`.
    Relayed,
}

/// Everything that decides which programs a frame is drawn with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    pub effects: Effects,
    pub specialisation: Specialisation,
}

impl Look {
    pub const PLAIN: Self = Self { effects: Effects::empty(), specialisation: Specialisation::None };

    pub fn has(self, effect: Effects) -> bool {
        self.effects.contains(effect)
    }

    /// Whether surfaces are lit as they are drawn, with no G-buffer. Full-screen passes are dear on a software
    /// renderer, so it does that unless an effect needs one.
    pub fn is_forward(self) -> bool {
        let needs_deferred = Effects::SHADOWS | Effects::DEEP_CLOUDS | Effects::REFLECTIONS | Effects::TEMPORAL;
        self.specialisation != Specialisation::None && !self.effects.intersects(needs_deferred)
    }

    /// Whether the ground is drawn from the light cache, which needs its lit colour to be the same from all sides and
    /// no finer than its texels.
    pub fn caches_light(self) -> bool {
        let rules_out = Effects::MATERIALS | Effects::RIPPLES | Effects::FACETS | Effects::BLOCKS;
        self.is_forward() && !self.effects.intersects(rules_out)
    }

    /// The name of each effect's define, and the GLSL expression that it expands to.
    pub(super) fn effect_defines(self) -> impl Iterator<Item = (&'static str, String)> {
        Effects::all().iter_names().map(move |(name, effect)| match self.specialisation {
            Specialisation::None => (name, format!("((effects & {}) != 0)", effect.bits())),
            _ => (name, self.has(effect).to_string()),
        })
    }
}
