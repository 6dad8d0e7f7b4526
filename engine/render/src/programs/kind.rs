//! Lists the shader programs, with the settings that need each and the render state that each draws with.

use super::look::{Effects, Look};

/// What a program draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProgramKind {
    /// Ground with materials.
    TexturedGround,
    /// Ground in plain colours, and in the flat and the blocky style.
    PlainGround,
    /// Ground together with the far water that lies on it, which spares forward shading a second pass.
    WetGround,
    /// Lights a chunk into the light cache.
    GroundLight,
    /// Ground from the light cache, without and with its far water.
    CachedGround,
    CachedWetGround,
    Water,
    /// The rock of caves and arches, and the water in them.
    Cave,
    CaveWater,
    Meshes,
    /// Untextured billboards of far props.
    Billboards,
    Impostors,
    /// Lights the G-buffer.
    Lighting,
    Sky,
    /// A cheaper sky for forward shading, which has no stars and cannot be seen from under water.
    DaySky,
    /// Puffs of spray and of smoke.
    Spray,
    Precipitation,
    /// Ray-marches the clouds.
    CloudTracing,
    /// Accumulates the cloud rays of several frames.
    CloudResolve,
    /// Adds the clouds to the lit scene, and tone-maps it.
    Composite,
    /// Temporal anti-aliasing and upscaling.
    Temporal,
    /// Refines an upscaled picture while the camera rests.
    Refinement,
    GroundShadow,
    CaveShadow,
    MeshShadow,
    ImpostorShadow,
    /// Bakes the impostors' images.
    Bake,
}

/// The switches of the GL state that differ between programs.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct RenderState {
    pub culls_back_faces: bool,
    pub blends: bool,
    pub writes_depth: bool,
    pub is_shadow: bool,
}

impl ProgramKind {
    /// Every kind, in the order in which to compile them. The bake comes first, because it has work to do afterwards.
    pub const ALL: [Self; 27] = [
        Self::Bake,
        Self::TexturedGround,
        Self::PlainGround,
        Self::WetGround,
        Self::GroundLight,
        Self::CachedGround,
        Self::CachedWetGround,
        Self::Water,
        Self::Cave,
        Self::CaveWater,
        Self::Meshes,
        Self::Billboards,
        Self::Impostors,
        Self::Lighting,
        Self::Sky,
        Self::DaySky,
        Self::Spray,
        Self::Precipitation,
        Self::CloudTracing,
        Self::CloudResolve,
        Self::Composite,
        Self::Temporal,
        Self::Refinement,
        Self::GroundShadow,
        Self::CaveShadow,
        Self::MeshShadow,
        Self::ImpostorShadow,
    ];

    /// The program that draws the ground in this look.
    pub fn ground(look: Look) -> Self {
        let is_textured = look.has(Effects::MATERIALS) && !look.has(Effects::LEVEL_COLOURS);
        if is_textured { Self::TexturedGround } else { Self::PlainGround }
    }

    /// Whether a frame in this look may draw with this kind of program.
    pub fn is_used_by(self, look: Look) -> bool {
        match self {
            Self::TexturedGround | Self::PlainGround => self == Self::ground(look),
            Self::WetGround | Self::DaySky => look.is_forward(),
            Self::GroundLight | Self::CachedGround | Self::CachedWetGround => look.caches_light(),
            Self::Lighting | Self::Composite => !look.is_forward(),
            Self::CloudTracing | Self::CloudResolve => look.has(Effects::DEEP_CLOUDS),
            Self::Temporal => look.has(Effects::TEMPORAL),
            Self::Refinement => !look.has(Effects::TEMPORAL),
            _ if self.is_shadow() => look.has(Effects::SHADOWS),
            _ => true,
        }
    }

    /// Whether only forward shading has this kind of program.
    pub fn is_forward_only(self) -> bool {
        matches!(self, Self::WetGround | Self::GroundLight | Self::DaySky) || self.reads_light_cache()
    }

    pub fn reads_light_cache(self) -> bool {
        matches!(self, Self::CachedGround | Self::CachedWetGround)
    }

    pub fn is_shadow(self) -> bool {
        matches!(self, Self::GroundShadow | Self::CaveShadow | Self::MeshShadow | Self::ImpostorShadow)
    }

    pub fn is_cave(self) -> bool {
        matches!(self, Self::Cave | Self::CaveWater | Self::CaveShadow)
    }

    pub fn is_ground(self) -> bool {
        matches!(self, Self::TexturedGround | Self::PlainGround | Self::WetGround) || self.reads_light_cache()
    }

    /// Whether the program draws opaque surfaces in the camera's view.
    pub fn is_opaque(self) -> bool {
        self.is_ground() || matches!(self, Self::Cave | Self::Meshes | Self::Billboards | Self::Impostors)
    }

    /// The state that the program always draws with. A driver may compile a program again for each state.
    pub(super) fn render_state(self) -> RenderState {
        RenderState {
            culls_back_faces: self.is_ground(),
            blends: matches!(self, Self::Water | Self::CaveWater | Self::Spray | Self::Precipitation),
            // Water writes depth so that clouds and the temporal passes meet its surface, and not its bed.
            writes_depth: self.is_opaque() || self.is_shadow() || matches!(self, Self::Water | Self::Bake),
            is_shadow: self.is_shadow(),
        }
    }
}
