//! The pipeline's blocking caller.

use crate::world::World;
use std::time::Duration;
use thalweg_error::Result;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::{Pipeline, Plan, Request, payload_fn};
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::water_changes::WaterChanges;

/// The window is the number of chunks that are requested at once: this many, plus some for each worker. It is refilled
/// when half empty, and is large enough that no worker idles before then.
const WINDOW: usize = 16;
const WINDOW_PER_WORKER: usize = 8;
/// A call that receives no chunk for this long checks whether it has been interrupted.
const INTERRUPT_INTERVAL: Duration = Duration::from_millis(50);
/// A guest that has a pipeline to itself keeps chunks in the memory limit divided by this, as a streamer may be
/// running.
const GUEST_MEMORY_DIVISOR: usize = 4;

pub fn window_size(workers: usize) -> usize {
    WINDOW + WINDOW_PER_WORKER * workers
}

/// The requests that are under way, each with its chunk.
pub(crate) type Window = [(ChunkKey, Request)];

pub(crate) struct Caller<'a> {
    pub world: &'a World,
    pub pipeline: &'a Pipeline,
    /// Whether the pipeline's strokes and memory limit give way to those of its other callers.
    pub is_guest: bool,
}

impl Caller<'_> {
    /// Makes requests for distinct chunks, a window at a time, and passes each payload to `each`. `water_of` returns
    /// the water changes of a window.
    pub fn request_all<T: Send + 'static>(
        &self,
        requests: impl Iterator<Item = (ChunkKey, Request)>,
        water_of: impl Fn(&Window) -> Result<WaterChanges>,
        make_payload: impl Fn(&Stitched) -> T + Send + Sync + 'static,
        mut each: impl FnMut(ChunkKey, T),
    ) -> Result<()> {
        let Self { world, pipeline, is_guest } = *self;
        let settings = &world.0.settings;
        let make_payload = payload_fn(make_payload);
        let size = window_size(settings.worker_count());
        let limit_bytes = settings.memory.limit_mib.bytes() / if is_guest { GUEST_MEMORY_DIVISOR } else { 1 };
        let mut waiting = requests.peekable();
        let mut window = Vec::new();
        while waiting.peek().is_some() || !window.is_empty() {
            world.check_interrupt()?;
            if window.len() <= size / 2 && waiting.peek().is_some() {
                window.extend(waiting.by_ref().take(size - window.len()));
                pipeline.plan(Plan {
                    requests: window.iter().map(|(_, request)| *request).collect(),
                    prefetch: Vec::new(),
                    edits: world.edits().clone(),
                    water_changes: water_of(&window)?,
                    make_payload: make_payload.clone(),
                    cache: None,
                    keep: Box::new(|_| true),
                    keep_bytes: world.0.pipelines.limit_per_pipeline(limit_bytes),
                    is_guest,
                });
            }
            let Some(delivery) = pipeline.receive(INTERRUPT_INTERVAL)? else { continue };
            if let Some(index) = window.iter().position(|(_, request)| request.request_id == delivery.request_id) {
                window.remove(index);
                each(delivery.key, delivery.payload);
            }
        }
        Ok(())
    }
}

/// Sorts chunks along a Morton curve, which visits them in ever larger squares. In this order, a chunk's neighbours and
/// parents are still in memory when they are needed.
pub fn sort_in_morton_order(keys: &mut [ChunkKey]) {
    let spread =
        |index: i32| (0..32).fold(0, |bits, bit| bits | u64::from((index ^ i32::MIN) as u32 >> bit & 1) << (2 * bit));
    keys.sort_unstable_by_key(|key| spread(key.x) | spread(key.z) << 1);
}
