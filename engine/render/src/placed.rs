//! All that the passes read of a streamer, gathered once a frame.

use crate::culling::{Bounds, TileBoxes};
use crate::frame::Frame;
use crate::storage::{Address, GpuChunk};
use glam::{DVec3, Vec3, Vec3Swizzles};
use thalweg_config::{Settings, Spec};
use thalweg_kernels::grid::ChunkKey;
use thalweg_recipes::spec_of;

use thalweg_stages::upload::Gpu;
use thalweg_streaming::{Shown, Streamer, View};

/// A distance that nothing reaches, which a shader can still compute with.
pub const NEVER_M: f32 = 1e9;

pub struct Scene<'a> {
    pub frame: &'a Frame,
    pub settings: &'a Settings,
    pub spec: &'a Spec,
    pub view: View,
    pub is_submerged: bool,
    /// The camera is over the drawn ground and water.
    pub is_in_the_open: bool,
    /// The distance at which the finest level has become its parent.
    pub finest_morphed_m: f32,
    /// Nearest first.
    pub chunks: Vec<Placed<'a>>,
}

/// A chunk, relative to the camera.
pub struct Placed<'a> {
    pub key: ChunkKey,
    pub storage: &'a GpuChunk,
    pub address: Address,
    pub corner: Vec3,
    /// Without its skirts and props.
    pub bounds: Bounds,
    pub distance_m: f32,
    /// The distance at which it has become its parent.
    pub morphed_m: f32,
    pub skirt_m: f32,
}

impl<'a> Placed<'a> {
    /// `None` for a chunk that the driver had no room for.
    pub fn new(frame: &Frame, Shown { key, storage, morphed_m, skirt_m }: Shown<'a, GpuChunk>) -> Option<Self> {
        let [west, north] = key.origin_m();
        let corner = (DVec3::new(west, 0.0, north) - frame.camera.at()).as_vec3();
        let [low_m, high_m] = storage.span_m;
        let size_m = key.size_m() as f32;
        let bounds = Bounds { low: corner + Vec3::Y * low_m, high: corner + Vec3::new(size_m, high_m, size_m) };
        Some(Self {
            key,
            storage,
            address: storage.address?,
            corner,
            bounds,
            distance_m: bounds.distance_m(),
            morphed_m: morphed_m.unwrap_or(NEVER_M),
            skirt_m: if frame.debugging.no_skirts { 0.0 } else { skirt_m },
        })
    }

    /// Without skirts and props.
    pub fn tile_boxes(&self) -> TileBoxes {
        TileBoxes::new(self.corner, self.key.size_m() as f32, &self.storage.layout.ground_tiles.spans_m)
    }
}

impl<'a> Scene<'a> {
    pub fn new(streamer: &'a Streamer<impl Gpu<Chunk = GpuChunk>>, frame: &'a Frame) -> Self {
        let eye = frame.camera.at();
        let mut chunks: Vec<Placed> =
            thalweg_streaming::shown(streamer).filter_map(|shown| Placed::new(frame, shown)).collect();
        // Distances are never negative, and so their bits are in their order.
        chunks.sort_by_cached_key(|chunk| chunk.distance_m.to_bits());
        let ground = streamer.ground_at(eye.xz());
        let water_m = ground.and_then(|ground| ground.water_m(eye.xz()));
        Self {
            frame,
            settings: streamer.settings(),
            spec: spec_of(streamer.world().recipe()),
            view: streamer.view(),
            is_submerged: water_m.is_some_and(|level_m| f64::from(level_m) > eye.y),
            is_in_the_open: ground.is_some_and(|ground| f64::from(ground.top_m(eye.xz())) < eye.y),
            finest_morphed_m: streamer.morph_distance_m(ChunkKey::new(0, 0, 0)).unwrap_or(NEVER_M),
            chunks,
        }
    }
}
