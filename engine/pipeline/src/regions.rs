//! Solved regions in memory, so that each is solved once however many threads ask for it.

use parking_lot::Mutex;
use std::sync::{Arc, OnceLock, Weak};
use thalweg_landforms::{Region, RegionId};

/// Regions that are remembered, besides those that a pipeline holds.
const REMEMBERED: usize = 4;

/// Empty while its region is being solved. Whoever else asks then waits on it.
type Slot = Arc<OnceLock<Arc<dyn Region>>>;

#[derive(Default)]
pub(crate) struct Regions {
    /// The most recently used last.
    recent: Mutex<Vec<(RegionId, Slot)>>,
    /// Every region that something may still hold.
    held: Mutex<Vec<(RegionId, Weak<dyn Region>)>>,
}

impl Regions {
    pub fn get(&self, id: RegionId, solve: impl FnOnce() -> Arc<dyn Region>) -> Arc<dyn Region> {
        let find = || self.still_held(id).unwrap_or_else(|| self.hold(id, solve()));
        self.slot(id).get_or_init(find).clone()
    }

    fn slot(&self, id: RegionId) -> Slot {
        let mut recent = self.recent.lock();
        let known = recent.iter().position(|(known, _)| *known == id);
        let slot = known.map(|index| recent.remove(index).1).unwrap_or_default();
        recent.push((id, slot.clone()));
        let forgotten = (recent.len() > REMEMBERED).then(|| recent.remove(0));
        // Freeing a region takes a while, and needs no lock.
        drop(recent);
        drop(forgotten);
        slot
    }

    fn still_held(&self, id: RegionId) -> Option<Arc<dyn Region>> {
        self.held.lock().iter().filter(|(known, _)| *known == id).find_map(|(_, region)| region.upgrade())
    }

    fn hold(&self, id: RegionId, region: Arc<dyn Region>) -> Arc<dyn Region> {
        let mut held = self.held.lock();
        held.retain(|(_, held)| held.strong_count() > 0);
        held.push((id, Arc::downgrade(&region)));
        region
    }
}
