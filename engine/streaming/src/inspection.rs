//! What a streamer tells of itself: to a renderer, to an overlay and to a report.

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
    /// The x and z around which detail lies.
    pub centre: [f64; 2],
    /// The viewer's height over the ground, which counts as distance from every chunk.
    pub altitude_m: f64,
    /// How far it reaches: `view.distance_m`, unless the memory limit has cut that short or `view.horizon` has added to it.
    pub distance_m: f64,
    /// `view.detail`, unless the memory limit has lowered that.
    pub detail: f32,
    /// How new chunks are meshed; never `Auto`.
    pub style: Style,
}

/// Counts, as of the last update.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Chunks on the GPU.
    pub resident: usize,
    /// Those of them that cover the view.
    pub drawn: usize,
    /// Chunks that are wanted and not on the GPU.
    pub missing: usize,
    /// Chunks so far that were asked for, and no longer wanted before they got there.
    pub cancelled: u64,
    /// Meshes and eroded ground together, which `memory.limit_mib` bounds.
    pub memory_bytes: usize,
    /// What is ready and still to be uploaded.
    pub backlog_bytes: usize,
}

/// One stage's work.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct StageStats {
    /// Jobs that wait or run.
    pub queued: usize,
    /// Jobs so far.
    pub done: u64,
    /// What those took, over all threads.
    pub time: Duration,
}

/// A chunk that the view needs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct WantedChunk {
    /// Which it is.
    pub key: ChunkKey,
    /// How soon it is needed.
    pub priority: Priority,
    /// Its four children are wanted too, and it only stands in for them.
    pub is_split: bool,
    /// It is one of the [`Streamer::visible`] chunks. Until its state is `Resident`, that is with an outdated mesh.
    pub is_drawn: bool,
    /// How far it has come.
    pub state: ChunkState,
}

/// How far a wanted chunk has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChunkState {
    /// More urgent chunks come first.
    Queued,
    /// It is in this stage, or waits for it.
    At(Stage),
    /// It is on the GPU.
    Resident,
}

impl<G: Gpu> Streamer<G> {
    /// The world that it streams.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The settings in force.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Where detail lies, and how far it reaches.
    pub fn view(&self) -> View {
        let shown = self.scene.audience.shown();
        View {
            centre: shown.focus.at.into(),
            altitude_m: shown.focus.altitude_m,
            distance_m: shown.horizon.rim_m,
            detail: shown.detail.split as f32,
            style: self.meshing.style,
        }
    }

    /// The distance by which a chunk's vertices should have reached their `parent_height`, measured as [`View`]
    /// describes. `None` on the coarsest level in use.
    pub fn morph_distance_m(&self, key: ChunkKey) -> Option<f32> {
        let detail = &self.scene.audience.shown().detail;
        (key.level < detail.top_level()).then(|| 2.0 * key.size_m() as f32 * detail.split as f32)
    }

    /// How far to lower a visible chunk's `skirt` vertices, so that no crack shows between it and its neighbours.
    pub fn skirt_depth_m(&self, key: ChunkKey) -> f32 {
        let Some(chunk) = self.scene.resident.get(&key) else { return 0.0 };
        self.meshing.skirt_m(chunk.style, self.scene.audience.shown().cover.coarsest_neighbour(key))
    }

    /// Every chunk that the view needs, most urgent first.
    pub fn wanted(&self) -> impl Iterator<Item = WantedChunk> {
        let shown = self.scene.audience.shown();
        shown.wanted.iter().map(|wanted| WantedChunk {
            key: wanted.key,
            priority: wanted.priority,
            is_split: wanted.is_split,
            is_drawn: shown.cover.draws(wanted.key),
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

    /// Its chunks and its memory.
    pub fn stats(&self) -> Stats {
        Stats {
            resident: self.scene.resident.len(),
            drawn: self.scene.audience.shown().cover.drawn.len(),
            missing: self.scene.missing.len() + self.scene.put_off,
            cancelled: self.scene.withdrawn,
            memory_bytes: self.scene.bytes + self.status.bytes,
            backlog_bytes: self.scene.backlog().map(Transfer::bytes_left).sum(),
        }
    }

    /// What a stage has done, and has still to do.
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
