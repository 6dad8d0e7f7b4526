//! Implements [`for_chunks`], through which every query gets its chunks, with their strokes and their water.

use crate::caller::{Caller, Window};
use crate::water::water_changes;
use crate::world::World;
use thalweg_error::Result;
use thalweg_jobs::Priority;
use thalweg_kernels::grid::ChunkKey;
use thalweg_pipeline::{Request, RequestId, Sides};
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::water_changes::WaterChanges;

/// Runs `make_payload` on a worker for each chunk once the chunk is stitched, and passes the results to `each`, in
/// about the order of `keys`. No key may appear twice.
pub fn for_chunks<T: Send + 'static>(
    world: &World,
    keys: impl IntoIterator<Item = ChunkKey>,
    make_payload: impl Fn(&Stitched) -> T + Send + Sync + 'static,
    each: impl FnMut(ChunkKey, T),
) -> Result<()> {
    for_parts_of_chunks(world, keys.into_iter().map(|key| (key, Sides::ALL)), make_payload, each)
}

/// Does the same as [`for_chunks`], but stitches each chunk only along the given sides.
pub(crate) fn for_parts_of_chunks<T: Send + 'static>(
    world: &World,
    parts: impl Iterator<Item = (ChunkKey, Sides)>,
    make_payload: impl Fn(&Stitched) -> T + Send + Sync + 'static,
    each: impl FnMut(ChunkKey, T),
) -> Result<()> {
    let lease = world.lease()?;
    let water_of = |window: &Window| {
        water_changes(world, &window.iter().map(|(key, _)| WaterChanges::mesh_bounds(*key)).collect::<Vec<_>>())
    };
    let requests = parts
        .map(|(key, sides)| (key, Request::mesh(key, RequestId::unique(), Priority::Normal).stitched_along(sides)));
    Caller { world, pipeline: &lease.pipeline, is_guest: false }.request_all(requests, water_of, make_payload, each)
}
