//! The blocking caller of the pipeline.

use crate::world::World;
use thalweg_error::Result;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::{Pipeline, Plan, Ticket, Want, finisher};
use thalweg_stages::ground::surface::Stitched;

/// Chunks that are asked for at once: enough that no worker idles while half of them are used up.
const WINDOW: usize = 16;
const WINDOW_PER_WORKER: usize = 8;

/// Runs `finish` on a worker for each chunk once it is stitched, and hands the results to `each`, in about the order
/// of `keys`. No key may come twice.
pub fn for_chunks<T: Send + 'static>(
    world: &World,
    keys: impl IntoIterator<Item = ChunkKey>,
    finish: impl Fn(&Stitched) -> T + Send + Sync + 'static,
    mut each: impl FnMut(ChunkKey, T),
) -> Result<()> {
    let settings = &world.0.settings;
    let mut idle = world.0.pipeline.lock();
    // Taken, so that an early return drops the pipeline with whatever it was still doing.
    let pipeline = idle.take().map_or_else(|| Pipeline::start(world.0.generator.clone(), settings), Ok)?;
    let finish = finisher(finish);
    let window = WINDOW + WINDOW_PER_WORKER * settings.worker_count();
    let mut keys = keys.into_iter().peekable();
    let mut wants: Vec<Want> = Vec::new();
    while keys.peek().is_some() || !wants.is_empty() {
        if wants.len() <= window / 2 && keys.peek().is_some() {
            let next = keys.by_ref().take(window - wants.len());
            wants.extend(next.map(|key| Want::mesh(key, Ticket::unique(), Priority::Normal)));
            pipeline.plan(Plan {
                wants: wants.clone(),
                ahead: Vec::new(),
                edits: world.edits().clone(),
                finish: finish.clone(),
                keep: Box::new(|_| true),
                keep_bytes: settings.memory.limit_mib.bytes(),
            });
        }
        let delivery = pipeline.receive()?;
        if let Some(index) = wants.iter().position(|want| want.ticket == delivery.ticket) {
            wants.remove(index);
            each(delivery.key, delivery.item);
        }
    }
    *idle = Some(pipeline);
    Ok(())
}

/// Sorts along a Morton curve, which visits chunks in ever larger squares. So neighbours and parents are still in
/// memory when they are needed.
pub(crate) fn sort_for_locality(keys: &mut [ChunkKey]) {
    let spread =
        |index: i32| (0..32).fold(0, |bits, bit| bits | u64::from((index ^ i32::MIN) as u32 >> bit & 1) << (2 * bit));
    keys.sort_unstable_by_key(|key| spread(key.x) | spread(key.z) << 1);
}
