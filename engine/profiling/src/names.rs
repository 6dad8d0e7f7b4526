//! Declares every profiling zone and plot, with its name.

use std::fmt;
use thalweg_kernels::grid::ChunkKey;

/// The chunk or region that the work in a zone is for.
#[derive(Debug, Clone, Copy)]
pub enum Label {
    Chunk(ChunkKey),
    /// A continent or a district, identified by its coordinates in the grid of continents or of districts.
    Region {
        x: i32,
        z: i32,
        /// Whether only the region's proxy is solved: the low-resolution version for far views.
        is_proxy: bool,
    },
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Chunk(key) => key.fmt(out),
            Self::Region { x, z, is_proxy: false } => write!(out, "region ({x}, {z})"),
            Self::Region { x, z, is_proxy: true } => write!(out, "proxy of region ({x}, {z})"),
        }
    }
}

/// Calls the macro `$then!` with the variant, name and colour of every zone.
macro_rules! with_zones {
    ($then:ident) => {
        $then! {
            Continent "continent" 0x8e6bbf, District "district" 0xb79be0, Noise "noise" 0x4e9fd1,
            Erosion "erosion" 0xd1823c, EdgeStitch "edge_stitch" 0xc9b93a, CornerStitch "corner_stitch" 0xd15f8f,
            Sculpt "sculpt" 0x3cc4c9, Cave "cave" 0x8a7ad0, Mesh "mesh" 0x55b06a,
            Upload "upload" 0xd14b45, Plan "plan" 0x7f8c99, Simulate "simulate" 0x5fb3a9, Select "select" 0x6f7fd1,
            Cover "cover" 0x8f9fd9, Draw "draw" 0x9aa35a, Interface "interface" 0xb08f6f, Present "present" 0x666f78,
            Compile "compile" 0xc46a5a, Events "events" 0xa0b8c8, Streaming "streaming" 0x5f6fb1,
            Sound "sound" 0xc8a0c0, Measure "measure" 0x909090, Wait "wait" 0x3a4048,
            Hydrology "hydrology" 0x2f7fe0, Load "load" 0x8fd19b,
        }
    };
}
#[cfg(feature = "tracy")]
pub(crate) use with_zones;

macro_rules! declare_zones {
    ($($variant:ident $name:literal $colour:literal,)+) => {
        /// A kind of work, as profiles show it. `docs/profiling.md` describes each.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Zone { $(#[doc = concat!("`", $name, "`")] $variant,)+ }

        impl Zone {
            /// Every zone.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// The zone's name in profiles.
            pub fn name(self) -> &'static str {
                [$($name,)+][self as usize]
            }

            /// The zone's colour in profiles, as `0xrrggbb`.
            pub fn colour(self) -> u32 {
                [$($colour,)+][self as usize]
            }
        }
    };
}
with_zones!(declare_zones);

macro_rules! declare_plots {
    ($($variant:ident $name:literal,)+) => {
        /// A value that profiles plot over time. A streamer plots its own queues, uploads and memory. The variants from
        /// [`Plot::MainMs`] on are for the application's frame loop to plot.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Plot { $(#[doc = concat!("`", $name, "`")] $variant,)+ }

        /// The names of the plots, in the order of [`Plot`]. Tracy shows those that end in "bytes" as memory sizes.
        pub const PLOTS: [&str; [$($name,)+].len()] = [$($name,)+];
    };
}
declare_plots! {
    NoiseQueue "queue: noise",
    ErosionQueue "queue: erosion",
    EdgeQueue "queue: edge_stitch",
    CornerQueue "queue: corner_stitch",
    SculptQueue "queue: sculpt",
    CaveQueue "queue: cave",
    MeshQueue "queue: mesh",
    UploadQueue "queue: upload",
    Resident "resident chunks",
    UploadBytes "upload bytes",
    UploadBudget "upload budget bytes",
    Backlog "backlog bytes",
    Memory "memory bytes",
    MainMs "main_ms",
    DrawCalls "draw_calls",
    Triangles "triangles",
    LateShare "late_share",
    RenderScale "quality: render_scale",
    Detail "quality: detail",
    GpuMs "gpu_ms",
}
