//! The stages, as reports and profiles count them.

use thalweg_profiling::Zone;

/// A kind of work on the way from a recipe to the GPU.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Solving a continent, before the chunks that touch it.
    Continent,
    /// Solving a part of a continent: the hills, streams and villages of 20 km of `terra`, or a height map's villages.
    District,
    /// The coarser level made finer, with this level's detail added.
    Noise,
    /// Droplets, then slumping.
    Erosion,
    /// Fading between two eroded chunks.
    EdgeStitch,
    /// Fading between four.
    CornerStitch,
    /// Computing strokes of rain and smoothing.
    Sculpt,
    /// Triangles, textures and props.
    Mesh,
    /// Copying to the GPU.
    Upload,
}

impl Stage {
    /// Every stage, in order.
    pub const ALL: &[Self] = &[
        Self::Continent,
        Self::District,
        Self::Noise,
        Self::Erosion,
        Self::EdgeStitch,
        Self::CornerStitch,
        Self::Sculpt,
        Self::Mesh,
        Self::Upload,
    ];

    /// How profiles show it, which gives its name and its colour.
    pub fn zone(self) -> Zone {
        match self {
            Self::Continent => Zone::Continent,
            Self::District => Zone::District,
            Self::Sculpt => Zone::Sculpt,
            Self::Noise => Zone::Noise,
            Self::Erosion => Zone::Erosion,
            Self::EdgeStitch => Zone::EdgeStitch,
            Self::CornerStitch => Zone::CornerStitch,
            Self::Mesh => Zone::Mesh,
            Self::Upload => Zone::Upload,
        }
    }
}
