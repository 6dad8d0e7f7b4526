//! Defines [`Stage`], the categories of work that reports and profiles count.

use thalweg_profiling::Zone;

/// One stage of the work that leads from a recipe to a chunk on the GPU.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Solving a continent, which comes before the chunks that touch it.
    Continent,
    /// Solving a district, which is a part of a continent: the hills, streams and villages of 20 km of `terra`, or the
    /// villages of a height map.
    District,
    /// Upsampling the coarser LOD level, and adding this level's detail.
    Noise,
    /// Droplet erosion, followed by slumping (thermal erosion).
    Erosion,
    /// Cross-fading two eroded chunks along their shared edge.
    EdgeStitch,
    /// Cross-fading four eroded chunks at their shared corner.
    CornerStitch,
    /// Computing the effect of rain and smoothing strokes.
    Sculpt,
    /// Sampling the floors and ceilings of caves and arches.
    Cave,
    /// Building a chunk's triangles, textures and props.
    Mesh,
    /// Reading a mesh from the disk cache, in place of all the stages above.
    Load,
    /// Copying a mesh to the GPU.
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
        Self::Cave,
        Self::Mesh,
        Self::Load,
        Self::Upload,
    ];

    /// Returns the stage's profiling zone, which gives its name and its colour.
    pub fn zone(self) -> Zone {
        match self {
            Self::Continent => Zone::Continent,
            Self::District => Zone::District,
            Self::Sculpt => Zone::Sculpt,
            Self::Cave => Zone::Cave,
            Self::Noise => Zone::Noise,
            Self::Erosion => Zone::Erosion,
            Self::EdgeStitch => Zone::EdgeStitch,
            Self::CornerStitch => Zone::CornerStitch,
            Self::Mesh => Zone::Mesh,
            Self::Load => Zone::Load,
            Self::Upload => Zone::Upload,
        }
    }
}
