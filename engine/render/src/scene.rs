//! Gathers, once per frame, everything that the passes read from a streamer.

use crate::culling::{Aabb, TileBoxes, sight_in_cave_m};
use crate::frame::Frame;
use crate::storage::{Address, GpuChunk};
use glam::{DVec3, Vec3, Vec3Swizzles};
use thalweg_config::{Settings, Spec};
use thalweg_kernels::grid::ChunkKey;
use thalweg_recipes::spec_of;

use thalweg_stages::upload::Gpu;
use thalweg_streaming::{DrawItem, Streamer, View};

/// A distance that nothing reaches, but which is finite so that a shader can compute with it.
pub const INFINITE_M: f32 = 1e9;

pub struct VisibleScene<'a> {
    pub frame: &'a Frame,
    pub settings: &'a Settings,
    pub spec: &'a Spec,
    pub view: View,
    pub is_submerged: bool,
    /// The fraction of the daylight that reaches the camera, which is below 1 in a cave.
    pub daylight: f32,
    /// Whether the camera sees only the dark of a cave. `chunks` then has only those that are near.
    pub is_enclosed: bool,
    /// Whether the camera is above both the drawn ground and the drawn water.
    pub is_above_surface: bool,
    /// The distance at which a chunk of the finest LOD level has fully morphed into its parent.
    pub finest_morphed_m: f32,
    /// The chunks to draw, sorted from near to far.
    pub chunks: Vec<SceneChunk<'a>>,
}

/// A chunk to draw, positioned relative to the camera.
pub struct SceneChunk<'a> {
    pub key: ChunkKey,
    pub storage: &'a GpuChunk,
    pub address: Address,
    pub corner: Vec3,
    /// The bounds of the chunk without its skirts and props.
    pub bounds: Aabb,
    pub distance_m: f32,
    /// The distance at which the chunk has fully morphed into its parent.
    pub morphed_m: f32,
    pub skirt_m: f32,
    /// The layer of the light cache from which the chunk's ground is drawn, if any.
    pub cached_layer: Option<usize>,
}

impl<'a> SceneChunk<'a> {
    /// Returns `None` for a chunk for which the driver had no storage.
    pub fn new(frame: &Frame, DrawItem { key, storage, morphed_m, skirt_m }: DrawItem<'a, GpuChunk>) -> Option<Self> {
        let [west, north] = key.origin_m();
        let corner = (DVec3::new(west, 0.0, north) - frame.camera.eye()).as_vec3();
        let [low_m, high_m] = storage.span_m;
        let size_m = key.size_m() as f32;
        let bounds = Aabb { low: corner + Vec3::Y * low_m, high: corner + Vec3::new(size_m, high_m, size_m) };
        Some(Self {
            key,
            storage,
            address: storage.address?,
            corner,
            bounds,
            distance_m: bounds.distance_m(),
            morphed_m: morphed_m.unwrap_or(INFINITE_M),
            skirt_m: if frame.debugging.no_skirts { 0.0 } else { skirt_m },
            cached_layer: None,
        })
    }

    /// The bounding boxes of the chunk's tiles, without skirts and props.
    pub fn tile_boxes(&self) -> TileBoxes {
        TileBoxes::new(self.corner, self.key.size_m() as f32, &self.storage.layout.ground_tiles.spans_m)
    }
}

/// The first of `chunks`, up to a distance. Unless that is [`INFINITE_M`], they must be sorted from near to far.
pub fn nearer_than<'a, 'b>(chunks: &'a [SceneChunk<'b>], distance_m: f32) -> &'a [SceneChunk<'b>] {
    &chunks[..chunks.partition_point(|chunk| chunk.distance_m < distance_m)]
}

impl<'a> VisibleScene<'a> {
    pub fn new(streamer: &'a Streamer<impl Gpu<Chunk = GpuChunk>>, frame: &'a Frame) -> Self {
        let eye = frame.camera.eye();
        let mut chunks: Vec<SceneChunk> =
            thalweg_streaming::draw_items(streamer).filter_map(|item| SceneChunk::new(frame, item)).collect();
        // Distances are never negative, so their bit patterns sort in the same order as their values.
        chunks.sort_by_cached_key(|chunk| chunk.distance_m.to_bits());
        let ground = streamer.ground_at(eye.xz());
        let hollow = ground.and_then(|ground| ground.hollow(eye.xz())).filter(|it| f64::from(it.ceiling_m) > eye.y);
        let may_cull = hollow.is_some() && !frame.debugging.no_occlusion_culling && !frame.debugging.wireframe;
        let sight_m =
            may_cull.then(|| sight_in_cave_m(&frame.camera, |at| streamer.ground_at(at)?.hollow(at))).flatten();
        chunks.truncate(nearer_than(&chunks, sight_m.unwrap_or(INFINITE_M)).len());
        let water_m = hollow.map(|hollow| hollow.water_m).or_else(|| ground?.water_m(eye.xz()));
        Self {
            frame,
            settings: streamer.settings(),
            spec: spec_of(streamer.world().recipe()),
            view: streamer.view(),
            is_submerged: water_m.is_some_and(|level_m| f64::from(level_m) > eye.y),
            daylight: hollow.map_or(1.0, |hollow| hollow.daylight),
            is_enclosed: sight_m.is_some(),
            is_above_surface: ground.is_some_and(|ground| f64::from(ground.top_m(eye.xz())) < eye.y),
            finest_morphed_m: streamer.morph_distance_m(ChunkKey::new(0, 0, 0)).unwrap_or(INFINITE_M),
            chunks,
        }
    }
}
