//! All that the passes read of a streamer, gathered once a frame.

use crate::frame::Frame;
use crate::pool::GpuChunk;
use glam::{DVec3, Vec3, Vec3Swizzles};
use thalweg_config::{Settings, Spec};
use thalweg_kernels::grid::ChunkKey;
use thalweg_stages::upload::Gpu;
use thalweg_streaming::{Streamer, View};

/// A distance that nothing reaches, which a shader can still compute with.
pub const NEVER_M: f32 = 1e9;
/// How far the largest prop reaches above its foot, and as a share of that, beside or below it.
const PROP_HEIGHT_M: f32 = 32.0;
const PROP_SPREAD: f32 = 0.3;

pub struct Scene<'a> {
    pub frame: &'a Frame,
    pub settings: &'a Settings,
    pub spec: &'a Spec,
    pub view: View,
    pub is_submerged: bool,
    /// Nearest first.
    pub chunks: Vec<Placed<'a>>,
}

/// A drawn chunk, relative to the camera.
pub struct Placed<'a> {
    pub key: ChunkKey,
    pub storage: &'a GpuChunk,
    pub corner: Vec3,
    pub bounds: [Vec3; 2],
    pub distance_m: f32,
    /// The distance at which it has become its parent.
    pub morphed_m: f32,
    pub skirt_m: f32,
}

impl Placed<'_> {
    pub fn prop_bounds(&self) -> [Vec3; 2] {
        let reach = Vec3::new(PROP_SPREAD, 1.0, PROP_SPREAD) * PROP_HEIGHT_M;
        [self.bounds[0] - PROP_SPREAD * PROP_HEIGHT_M, self.bounds[1] + reach]
    }
}

impl<'a> Scene<'a> {
    pub fn new(streamer: &'a Streamer<impl Gpu<Chunk = GpuChunk>>, frame: &'a Frame) -> Self {
        let eye = frame.camera.at();
        let place = |(key, storage): (ChunkKey, &'a GpuChunk)| {
            let [west, north] = key.origin_m();
            let corner = (DVec3::new(west, 0.0, north) - eye).as_vec3();
            let [low_m, high_m] = storage.layout.span_m;
            let size_m = key.size_m() as f32;
            let bounds = [corner + Vec3::Y * low_m, corner + Vec3::new(size_m, high_m, size_m)];
            Placed {
                key,
                storage,
                corner,
                bounds,
                distance_m: Vec3::ZERO.clamp(bounds[0], bounds[1]).length(),
                morphed_m: streamer.morph_distance_m(key).unwrap_or(NEVER_M),
                skirt_m: if frame.debugging.no_skirts { 0.0 } else { streamer.skirt_depth_m(key) },
            }
        };
        let mut chunks: Vec<Placed> = streamer.visible().map(place).collect();
        chunks.sort_unstable_by(|a, b| a.distance_m.total_cmp(&b.distance_m));
        let water_m = streamer.ground_at(eye.xz()).and_then(|ground| ground.water_m(eye.xz()));
        Self {
            frame,
            settings: streamer.settings(),
            spec: Spec::of(streamer.world().recipe()),
            view: streamer.view(),
            is_submerged: water_m.is_some_and(|level_m| f64::from(level_m) > eye.y),
            chunks,
        }
    }
}
