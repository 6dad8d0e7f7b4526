//! Applies new edits, and the changes that they make to the water, to the drawn terrain in batches.
//!
//! A batch regenerates every drawn chunk that its strokes touch, and swaps them all in within one frame, because a new
//! chunk beside an old one would leave a crack. Edits that arrive during a batch wait for the next batch. So a brush
//! that is dragged faster than chunks can be generated shows up in larger steps, and never keeps the chunks from
//! finishing.

use crate::scene::Scene;
use std::sync::Arc;
use std::time::Duration;
use thalweg_edits::{Edits, Stroke, differences};
use thalweg_kernels::grid::ChunkKey;
use thalweg_stages::strokes::cache::StrokeCache;
use thalweg_stages::strokes::prerequisites::touches_mesh;
use thalweg_stages::water_changes::WaterChanges;

/// A batch also ends once nothing has been uploaded for this long, because one of its chunks may have failed.
const BATCH_TIMEOUT: Duration = Duration::from_secs(10);
/// If more strokes than this have changed, as when the whole list is replaced, every chunk is regenerated. Finding the
/// chunks that the strokes touch would cost a frame.
const MAX_DIFFED_STROKES: usize = 2000;

/// While someone sculpts, the stroke cache may take the memory limit divided by this number.
const STROKE_CACHE_DIVISOR: usize = 6;
/// The stroke cache is freed once no batch has begun for this long.
const STROKE_CACHE_TIMEOUT: Duration = Duration::from_secs(60);

pub struct EditBatches {
    /// The edits of the newest batch, which are the ones that the pipeline is given.
    pub generating: Edits,
    /// The edits of the last batch that has ended, which the drawn chunks show.
    pub drawn: Edits,
    /// The same two, for the water.
    pub generating_water: WaterChanges,
    pub drawn_water: WaterChanges,
    /// When the current batch began or last saw an upload. `None` if no batch is under way.
    last_progress: Option<Duration>,
    /// The stroke cache, with the time at which the last batch began.
    stroke_cache: Option<(Arc<StrokeCache>, Duration)>,
}

impl EditBatches {
    pub fn new(edits: &Edits) -> Self {
        Self {
            generating: edits.clone(),
            drawn: edits.clone(),
            generating_water: WaterChanges::default(),
            drawn_water: WaterChanges::default(),
            last_progress: None,
            stroke_cache: None,
        }
    }

    pub fn stroke_cache(&self) -> Option<Arc<StrokeCache>> {
        self.stroke_cache.as_ref().map(|(stroke_cache, _)| stroke_cache.clone())
    }

    /// Begins a batch if no batch is under way, and the wanted edits or water differ from those of the last batch.
    pub fn begin<C>(
        &mut self,
        wanted: &Edits,
        wanted_water: impl FnOnce() -> WaterChanges,
        scene: &mut Scene<C>,
        limit_bytes: usize,
        now: Duration,
    ) {
        if let Some(idle) = self.stroke_cache.take_if(|(_, used)| now > *used + STROKE_CACHE_TIMEOUT) {
            scene.garbage.push(Box::new(idle));
        }
        if self.last_progress.is_some() {
            return;
        }
        let wanted_water = wanted_water();
        if *wanted == self.generating && wanted_water == self.generating_water {
            return;
        }
        let count = self.generating.len() + wanted.len() - 2 * self.generating.shared_with(wanted);
        let strokes: Option<Vec<Stroke>> = (count <= MAX_DIFFED_STROKES).then(|| differences(&self.generating, wanted));
        let changed_water = wanted_water.differences(&self.generating_water);
        let is_touched = |key: ChunkKey| {
            strokes.as_ref().is_none_or(|all| all.iter().any(|stroke| touches_mesh(stroke, key)))
                || changed_water.touches_mesh(key)
        };
        scene.begin_batch(is_touched, now);
        self.generating = wanted.clone();
        scene.garbage.push(Box::new(std::mem::replace(&mut self.generating_water, wanted_water)));
        self.last_progress = Some(now);
        self.stroke_cache = Some((
            self.stroke_cache().unwrap_or_else(|| Arc::new(StrokeCache::new(limit_bytes / STROKE_CACHE_DIVISOR))),
            now,
        ));
    }

    /// Ends the current batch if all of its chunks are ready, or if it has timed out.
    pub fn end<C>(&mut self, scene: &mut Scene<C>, has_uploaded: bool, now: Duration) {
        self.last_progress = self.last_progress.map(|last_progress| if has_uploaded { now } else { last_progress });
        if self
            .last_progress
            .take_if(|last_progress| scene.is_batch_ready() || now > *last_progress + BATCH_TIMEOUT)
            .is_some()
        {
            scene.commit_batch();
            self.drawn = self.generating.clone();
            scene.garbage.push(Box::new(std::mem::replace(&mut self.drawn_water, self.generating_water.clone())));
        }
    }
}
