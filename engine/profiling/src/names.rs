//! Every zone and plot.

use std::fmt;
use thalweg_kernels::grid::ChunkKey;

/// What the work in a zone is for.
#[derive(Debug, Clone, Copy)]
pub enum Label {
    Chunk(ChunkKey),
    /// A continent or a district, by its place in the grid of its kind.
    Region {
        x: i32,
        z: i32,
        /// Only its proxy is solved: the low-resolution version for far views.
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

/// Calls `$then!` with every zone: its variant, name and colour.
macro_rules! with_zones {
    ($then:ident) => {
        $then! {
            Continent "continent" 0x8e6bbf, District "district" 0xb79be0, Noise "noise" 0x4e9fd1,
            Erosion "erosion" 0xd1823c, EdgeStitch "edge_stitch" 0xc9b93a, CornerStitch "corner_stitch" 0xd15f8f,
            Sculpt "sculpt" 0x3cc4c9, Mesh "mesh" 0x55b06a,
            Upload "upload" 0xd14b45, Plan "plan" 0x7f8c99, Simulate "simulate" 0x5fb3a9, Select "select" 0x6f7fd1,
            Cover "cover" 0x8f9fd9, Draw "draw" 0x9aa35a, Interface "interface" 0xb08f6f, Present "present" 0x666f78,
            Compile "compile" 0xc46a5a,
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

            /// What profiles call it.
            pub fn name(self) -> &'static str {
                [$($name,)+][self as usize]
            }

            /// Its colour in profiles, as `0xrrggbb`.
            pub fn colour(self) -> u32 {
                [$($colour,)+][self as usize]
            }
        }
    };
}
with_zones!(declare_zones);

macro_rules! declare_plots {
    ($($variant:ident $name:literal,)+) => {
        /// A value that profiles draw over time. A streamer plots its queues, uploads and memory. Those from
        /// [`Plot::MainMs`] on are for the frame loop to plot.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Plot { $(#[doc = concat!("`", $name, "`")] $variant,)+ }

        /// In the order of [`Plot`]. Those that end in "bytes" are shown as sizes.
        pub const PLOTS: [&str; [$($name,)+].len()] = [$($name,)+];
    };
}
declare_plots! {
    NoiseQueue "queue: noise",
    ErosionQueue "queue: erosion",
    EdgeQueue "queue: edge_stitch",
    CornerQueue "queue: corner_stitch",
    SculptQueue "queue: sculpt",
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
