//! Shader variants: the ways in which the settings change the shaders.
//!
//! On a GPU, a branch that all pixels take alike costs next to nothing. Effects are therefore switched by a uniform,
//! and there are few enough variants to compile them all while loading. A software renderer pays for every branch,
//! whether it is taken or not. There the switches are constants, and a change of effects needs new shaders.

use thalweg_config::settings::Shadows;
use thalweg_config::{Settings, Style};

/// How the ground and the models are shaded.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shading {
    Plain,
    Materials,
    Facets,
    Blocks,
}

impl Shading {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Materials, Self::Facets, Self::Blocks];

    pub fn of(settings: &Settings, style: Style) -> Self {
        match style {
            Style::Flat => Self::Facets,
            Style::Blocky => Self::Blocks,
            _ if settings.graphics.materials => Self::Materials,
            _ => Self::Plain,
        }
    }

    pub(super) fn define(self) -> Option<&'static str> {
        [None, Some("MATERIALS"), Some("FACETS"), Some("BLOCKS")][self as usize]
    }
}

/// The enabled effects, with one bit for each of [`EFFECT_DEFINES`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Effects(pub u32);

/// The names of the defines by which the shaders test for each effect.
const EFFECT_DEFINES: [&str; 10] = [
    "SHADOWS",
    "DEEP_CLOUDS",
    "REFLECTIONS",
    "OCCLUSION",
    "CLOUDS",
    "HEIGHT_FOG",
    "TONE_MAPPING",
    "RIPPLES",
    "WIND",
    "LEVEL_COLOURS",
];

impl Effects {
    pub fn of(settings: &Settings, level_colours: bool) -> Self {
        let graphics = &settings.graphics;
        let switches: [bool; EFFECT_DEFINES.len()] = [
            graphics.shadows != Shadows::Off,
            graphics.clouds && graphics.deep_clouds,
            graphics.reflections,
            graphics.occlusion,
            graphics.clouds,
            graphics.height_fog,
            graphics.tone_mapping,
            graphics.ripples,
            graphics.wind,
            level_colours,
        ];
        Self(switches.into_iter().rev().fold(0, |bits, is_on| bits << 1 | u32::from(is_on)))
    }

    pub fn has_shadows(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn has_deep_clouds(self) -> bool {
        self.0 & 2 != 0
    }

    pub fn has_reflections(self) -> bool {
        self.0 & 4 != 0
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ShaderVariant {
    pub shading: Shading,
    /// The effects that are compiled in as constants, for a software renderer. With `None`, a uniform switches them.
    pub fixed_effects: Option<Effects>,
}

impl ShaderVariant {
    pub const PLAIN: Self = Self { shading: Shading::Plain, fixed_effects: None };

    /// The effects that this variant's programs really draw with when `requested` is asked for.
    pub fn effects(self, requested: Effects) -> Effects {
        self.fixed_effects.unwrap_or(requested)
    }

    pub fn may_have(self, effect: fn(Effects) -> bool) -> bool {
        self.fixed_effects.is_none_or(effect)
    }

    /// The name of each effect's define, and the GLSL expression that it expands to.
    pub(super) fn effect_defines(self) -> impl Iterator<Item = (&'static str, String)> {
        EFFECT_DEFINES.into_iter().enumerate().map(move |(bit, name)| match self.fixed_effects {
            Some(effects) => (name, (effects.0 >> bit & 1 != 0).to_string()),
            None => (name, format!("((effects & {}) != 0)", 1 << bit)),
        })
    }
}
