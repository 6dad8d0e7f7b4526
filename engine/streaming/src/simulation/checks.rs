//! Asserts the invariants of the drawn terrain during a simulation.

use super::gpu::FakeGpu;
use super::water::lakes_of;
use super::work::strokes_on;
use crate::inspection::View;
use crate::streamer::Streamer;
use hashbrown::HashSet;
use thalweg_kernels::grid::{ChunkKey, Pyramid, TOP_LEVEL};

fn self_and_ancestors(key: ChunkKey) -> impl Iterator<Item = ChunkKey> {
    std::iter::successors(Some(key), |key| (key.level < TOP_LEVEL).then(|| key.parent()))
}

fn is_in_view(view: &View, key: ChunkKey) -> bool {
    key.distance_m(view.centre) < view.distance_m
}

fn is_tiled(view: &View, drawn: &HashSet<ChunkKey>, key: ChunkKey) -> bool {
    !is_in_view(view, key)
        || drawn.contains(&key)
        || (key.level > 0 && key.children().into_iter().all(|child| is_tiled(view, drawn, child)))
}

/// Checks, in any frame, that the drawn chunks are fully uploaded, do not overlap, and leave no hole where the chunks
/// of the `last` frame were. Returns the chunks that this frame draws.
pub fn coverage(streamer: &Streamer<FakeGpu>, gpu: &FakeGpu, last: &HashSet<ChunkKey>) -> HashSet<ChunkKey> {
    let drawn: HashSet<ChunkKey> = streamer.visible().map(|(key, _)| key).collect();
    for (key, storage) in streamer.visible() {
        assert_eq!(gpu.live[storage], 0, "{key} is drawn half uploaded");
    }
    if drawn != *last {
        for &key in &drawn {
            let is_under_another = self_and_ancestors(key).skip(1).any(|ancestor| drawn.contains(&ancestor));
            assert!(!is_under_another, "{key} is drawn under another chunk");
        }
        for &key in last.difference(&drawn) {
            let is_replaced = self_and_ancestors(key).any(|ancestor| drawn.contains(&ancestor));
            assert!(is_replaced || is_tiled(&streamer.view(), &drawn, key), "{key} left a hole");
        }
    }
    drawn
}

/// Checks that every drawn chunk shows the strokes and the water of the same edit batch. This holds only if the viewer
/// has not moved since the view was complete.
pub fn strokes_in_step(streamer: &Streamer<FakeGpu>, gpu: &FakeGpu) {
    for (key, storage) in streamer.visible() {
        assert_eq!(
            gpu.strokes[storage],
            strokes_on(streamer.drawn_edits(), &streamer.edit_batches.drawn_water, key),
            "{key} is out of step"
        );
    }
}

/// Checks that a complete view has all of the strokes, no gap, and every wanted leaf chunk drawn.
pub fn full_detail(streamer: &Streamer<FakeGpu>, gpu: &FakeGpu, drawn: &HashSet<ChunkKey>) {
    let water = lakes_of(streamer.world().edits());
    for (key, chunk) in &streamer.scene.resident {
        let strokes = strokes_on(streamer.world().edits(), &water, *key);
        assert_eq!(gpu.strokes[&chunk.storage], strokes, "{key} has other strokes or water than its world");
    }
    assert!(streamer.scene.viewers.active().cut.covered_m.is_infinite(), "the view has a gap");
    for wanted in streamer.wanted().filter(|wanted| !wanted.is_split && is_in_view(&streamer.view(), wanted.key)) {
        assert!(drawn.contains(&wanted.key), "{} is wanted and not drawn", wanted.key);
    }
}
