//! Brings new edits into the picture, in rounds.
//!
//! A round makes every drawn chunk again that its strokes touch, and shows them all in one frame, since a new chunk
//! beside an old one would leave a crack. Edits that come meanwhile wait for the next round. So a brush that is dragged
//! faster than chunks can be made shows in larger steps, and never starves them.

use crate::scene::Scene;
use std::sync::Arc;
use std::time::Duration;
use thalweg_edits::{Edits, Stroke, differences};
use thalweg_kernels::grid::ChunkKey;
use thalweg_stages::strokes::cache::StrokeCache;
use thalweg_stages::strokes::needs::touches_mesh;

/// A round also ends once nothing has been uploaded for this long, as a chunk may have failed.
const LONGEST_SILENCE: Duration = Duration::from_secs(10);
/// Of a change of more strokes than this, such as another list altogether, every chunk is made again. Finding those that
/// they touch would cost a frame.
const MOST_TRACED: usize = 2000;

/// While someone sculpts, this share of the memory limit remembers the ground under the brush.
const REMEMBERING_SHARE: usize = 6;
const REMEMBERED_FOR: Duration = Duration::from_secs(60);

pub struct Revision {
    /// What the pipeline is told.
    pub making: Edits,
    /// What the last round has shown.
    pub drawn: Edits,
    /// When the round that is under way was last heard of.
    heard: Option<Duration>,
    /// With when the last round began.
    memory: Option<(Arc<StrokeCache>, Duration)>,
}

impl Revision {
    pub fn new(edits: &Edits) -> Self {
        Self { making: edits.clone(), drawn: edits.clone(), heard: None, memory: None }
    }

    pub fn memory(&self) -> Option<Arc<StrokeCache>> {
        self.memory.as_ref().map(|(memory, _)| memory.clone())
    }

    /// Starts a round if one is called for, and none is under way.
    pub fn begin<C>(&mut self, wanted: &Edits, scene: &mut Scene<C>, limit_bytes: usize, now: Duration) {
        if let Some(idle) = self.memory.take_if(|(_, used)| now > *used + REMEMBERED_FOR) {
            scene.garbage.push(Box::new(idle));
        }
        if self.heard.is_some() || *wanted == self.making {
            return;
        }
        let count = self.making.len() + wanted.len() - 2 * self.making.shared_with(wanted);
        let strokes: Option<Vec<Stroke>> = (count <= MOST_TRACED).then(|| differences(&self.making, wanted));
        let is_touched =
            |key: ChunkKey| strokes.as_ref().is_none_or(|all| all.iter().any(|one| touches_mesh(one, key)));
        scene.revise(is_touched, now);
        self.making = wanted.clone();
        self.heard = Some(now);
        self.memory =
            Some((self.memory().unwrap_or_else(|| Arc::new(StrokeCache::new(limit_bytes / REMEMBERING_SHARE))), now));
    }

    /// Ends the round if all of its chunks are there.
    pub fn end<C>(&mut self, scene: &mut Scene<C>, has_uploaded: bool, now: Duration) {
        self.heard = self.heard.map(|heard| if has_uploaded { now } else { heard });
        if self.heard.take_if(|heard| scene.has_all_revised() || now > *heard + LONGEST_SILENCE).is_some() {
            scene.show_revised();
            self.drawn = self.making.clone();
        }
    }
}
