//! Implements [`for_chunks`], the pipeline's blocking caller, through which every query gets its chunks.

use crate::world::World;
use std::time::Duration;
use thalweg_error::Result;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::{Pipeline, Plan, Request, RequestId, payload_fn};
use thalweg_stages::surface::finished::Stitched;

/// The window is the number of chunks that are requested at once: this many, plus some for each worker. It is refilled
/// when half empty, and is large enough that no worker idles before then.
const WINDOW: usize = 16;
const WINDOW_PER_WORKER: usize = 8;
/// A call that receives no chunk for this long checks whether it has been interrupted.
const INTERRUPT_INTERVAL: Duration = Duration::from_millis(50);

/// Runs `make_payload` on a worker for each chunk once the chunk is stitched, and passes the results to `each`, in
/// about the order of `keys`. No key may appear twice.
pub fn for_chunks<T: Send + 'static>(
    world: &World,
    keys: impl IntoIterator<Item = ChunkKey>,
    make_payload: impl Fn(&Stitched) -> T + Send + Sync + 'static,
    mut each: impl FnMut(ChunkKey, T),
) -> Result<()> {
    let settings = &world.0.settings;
    let pipelines = &world.0.pipelines;
    let lease = pipelines.lease(world.edits(), || Pipeline::start(world.0.generator.clone(), settings))?;
    let pipeline = &lease.pipeline;
    let make_payload = payload_fn(make_payload);
    let window = WINDOW + WINDOW_PER_WORKER * settings.worker_count();
    let mut keys = keys.into_iter().peekable();
    let mut requests: Vec<Request> = Vec::new();
    while keys.peek().is_some() || !requests.is_empty() {
        world.check_interrupt()?;
        if requests.len() <= window / 2 && keys.peek().is_some() {
            let next = keys.by_ref().take(window - requests.len());
            requests.extend(next.map(|key| Request::mesh(key, RequestId::unique(), Priority::Normal)));
            pipeline.plan(Plan {
                requests: requests.clone(),
                prefetch: Vec::new(),
                edits: world.edits().clone(),
                make_payload: make_payload.clone(),
                keep: Box::new(|_| true),
                keep_bytes: pipelines.limit_per_pipeline(settings.memory.limit_mib.bytes()),
            });
        }
        let Some(delivery) = pipeline.receive(INTERRUPT_INTERVAL)? else { continue };
        if let Some(index) = requests.iter().position(|request| request.request_id == delivery.request_id) {
            requests.remove(index);
            each(delivery.key, delivery.payload);
        }
    }
    Ok(())
}

/// Sorts chunks along a Morton curve, which visits them in ever larger squares. In this order, a chunk's neighbours and
/// parents are still in memory when they are needed.
pub(crate) fn sort_in_morton_order(keys: &mut [ChunkKey]) {
    let spread =
        |index: i32| (0..32).fold(0, |bits, bit| bits | u64::from((index ^ i32::MIN) as u32 >> bit & 1) << (2 * bit));
    keys.sort_unstable_by_key(|key| spread(key.x) | spread(key.z) << 1);
}
