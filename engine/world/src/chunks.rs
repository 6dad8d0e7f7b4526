//! The blocking caller of the pipeline.

use crate::world::World;
use std::time::Duration;
use thalweg_error::Result;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::{Pipeline, Plan, Request, RequestId, finisher};
use thalweg_stages::surface::finished::Stitched;

/// Chunks that are asked for at once: enough that no worker idles while half of them are used up.
const WINDOW: usize = 16;
const WINDOW_PER_WORKER: usize = 8;
/// A call that gets nothing for this long asks whether to give up.
const INTERRUPT_EVERY: Duration = Duration::from_millis(50);

/// Runs `finish` on a worker for each chunk once it is stitched, and hands the results to `each`, in about the order
/// of `keys`. No key may come twice.
pub fn for_chunks<T: Send + 'static>(
    world: &World,
    keys: impl IntoIterator<Item = ChunkKey>,
    finish: impl Fn(&Stitched) -> T + Send + Sync + 'static,
    mut each: impl FnMut(ChunkKey, T),
) -> Result<()> {
    let settings = &world.0.settings;
    let pipelines = &world.0.pipelines;
    let lease = pipelines.lease(world.edits(), || Pipeline::start(world.0.generator.clone(), settings))?;
    let pipeline = &lease.pipeline;
    let finish = finisher(finish);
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
                ahead: Vec::new(),
                edits: world.edits().clone(),
                finish: finish.clone(),
                keep: Box::new(|_| true),
                keep_bytes: pipelines.share_of(settings.memory.limit_mib.bytes()),
            });
        }
        let Some(delivery) = pipeline.receive(INTERRUPT_EVERY)? else { continue };
        if let Some(index) = requests.iter().position(|request| request.request_id == delivery.request_id) {
            requests.remove(index);
            each(delivery.key, delivery.item);
        }
    }
    Ok(())
}

/// Sorts along a Morton curve, which visits chunks in ever larger squares. So neighbours and parents are still in
/// memory when they are needed.
pub(crate) fn sort_for_locality(keys: &mut [ChunkKey]) {
    let spread =
        |index: i32| (0..32).fold(0, |bits, bit| bits | u64::from((index ^ i32::MIN) as u32 >> bit & 1) << (2 * bit));
    keys.sort_unstable_by_key(|key| spread(key.x) | spread(key.z) << 1);
}
