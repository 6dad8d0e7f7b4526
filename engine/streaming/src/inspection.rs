//! Provides the streamer's read-only queries, for a renderer, a debug overlay or a report.

use crate::scene::Progress;
use crate::streamer::Streamer;
use std::time::Duration;
use thalweg_config::{Settings, Style};
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::Stage;
use thalweg_stages::upload::{Gpu, Transfer};
use thalweg_world::World;

/// The view that is being streamed, as of the last update.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// The x and z around which the finest detail is centred.
    pub centre: [f64; 2],
    /// The viewer's height above the ground. In choosing LOD levels, it counts towards the distance to every chunk.
    pub altitude_m: f64,
    /// The view distance. It is `view.distance_m`, unless the memory limit has reduced it or `view.horizon` has
    /// extended it.
    pub distance_m: f64,
    /// The detail in use. It is `view.detail`, unless the memory limit has lowered it.
    pub detail: f32,
    /// The style in which new chunks are meshed. It is never `Auto`.
    pub style: Style,
}

/// A streamer's chunk counts and memory use, as of the last update.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The number of chunks on the GPU.
    pub resident: usize,
    /// The number of resident chunks that are drawn to cover the view.
    pub drawn: usize,
    /// The number of chunks that are wanted, but are not on the GPU or are out of date there.
    pub missing: usize,
    /// The number of chunks so far that were requested, and then cancelled before they reached the GPU.
    pub cancelled: u64,
    /// The memory of the meshes and the eroded ground together, which `memory.limit_mib` bounds.
    pub memory_bytes: usize,
    /// The size of the mesh data that is ready and has still to be uploaded.
    pub backlog_bytes: usize,
}

/// The job counts and the time of one stage.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct StageStats {
    /// The number of jobs that are waiting or running.
    pub queued: usize,
    /// The number of jobs that have finished so far.
    pub done: u64,
    /// The total time of the finished jobs, summed over all threads.
    pub time: Duration,
}

/// A chunk that the view needs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct WantedChunk {
    /// The chunk's LOD level and coordinates.
    pub key: ChunkKey,
    /// How urgently the chunk is needed.
    pub priority: Priority,
    /// Whether the chunk's four children are wanted too, so that the chunk is only a stand-in for them.
    pub is_split: bool,
    /// Whether the chunk is one of the [`Streamer::visible`] chunks. If its state is not `Resident`, it is drawn with
    /// an outdated mesh.
    pub is_drawn: bool,
    /// The chunk's progress towards the GPU.
    pub state: ChunkState,
}

/// The progress of a wanted chunk towards the GPU.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChunkState {
    /// Work on the chunk has not begun, because more urgent chunks come first.
    Queued,
    /// The chunk is in this stage, or is waiting for it.
    At(Stage),
    /// The chunk is on the GPU.
    Resident,
}

impl<G: Gpu> Streamer<G> {
    /// The world that is being streamed.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Returns the view's centre, distance and detail.
    pub fn view(&self) -> View {
        let active = self.scene.viewers.active();
        View {
            centre: active.centre.at.into(),
            altitude_m: active.centre.altitude_m,
            distance_m: active.horizon.visible_m,
            detail: active.lod.split_ratio as f32,
            style: self.mesh_options.style,
        }
    }

    /// Returns the distance from the viewer at which a chunk's vertices should have morphed fully to their
    /// `parent_height`. The distance is measured as [`View`] describes. Returns `None` on the coarsest LOD level in
    /// use.
    pub fn morph_distance_m(&self, key: ChunkKey) -> Option<f32> {
        let lod = &self.scene.viewers.active().lod;
        (key.level < lod.top_level()).then(|| 2.0 * key.size_m() as f32 * (lod.split_ratio * lod.zoom) as f32)
    }

    /// How far to lower a visible chunk's `skirt` vertices, so that no crack shows between it and its neighbours.
    pub fn skirt_depth_m(&self, key: ChunkKey) -> f32 {
        let Some(chunk) = self.scene.resident.get(&key) else { return 0.0 };
        self.mesh_options.skirt_m(chunk.style, self.scene.viewers.active().cut.coarsest_neighbour(key))
    }

    /// Every chunk that the view needs, most urgent first.
    pub fn wanted(&self) -> impl Iterator<Item = WantedChunk> {
        let active = self.scene.viewers.active();
        active.wanted.iter().map(|wanted| WantedChunk {
            key: wanted.key,
            priority: wanted.priority,
            is_split: wanted.is_split,
            is_drawn: active.cut.draws(wanted.key),
            state: self.state_of(wanted.key),
        })
    }

    fn state_of(&self, key: ChunkKey) -> ChunkState {
        match self.scene.progress(key) {
            Progress::Queued => ChunkState::Queued,
            Progress::Generating => {
                let wait = self.status.waits.iter().find(|wait| wait.key == key);
                ChunkState::At(wait.map_or(Stage::Noise, |wait| wait.stage))
            }
            Progress::Uploading => ChunkState::At(Stage::Upload),
            Progress::Resident => ChunkState::Resident,
        }
    }

    /// Returns the streamer's chunk counts and memory use.
    pub fn stats(&self) -> Stats {
        Stats {
            resident: self.scene.resident.len(),
            drawn: self.scene.viewers.active().cut.drawn.len(),
            missing: self.scene.missing.len() + self.scene.deferred,
            cancelled: self.scene.cancelled,
            memory_bytes: self.scene.bytes + self.status.bytes,
            backlog_bytes: self.scene.backlog().map(Transfer::bytes_left).sum(),
        }
    }

    /// Returns how many jobs a stage has finished, how long they took, and how many remain.
    pub fn stage_stats(&self, stage: Stage) -> StageStats {
        if stage == Stage::Upload {
            return StageStats {
                queued: self.scene.backlog().count(),
                done: self.uploads.count,
                time: self.uploads.total,
            };
        }
        let timing = self.status.timings[stage as usize];
        StageStats { queued: self.status.pending[stage as usize], done: timing.count, time: timing.total }
    }
}
