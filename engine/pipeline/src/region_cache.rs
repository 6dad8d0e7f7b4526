//! Caches solved regions in memory, so that each is solved only once however many threads ask for it.

use parking_lot::Mutex;
use std::sync::{Arc, OnceLock, Weak};
use thalweg_landforms::{Region, RegionId};

/// How many recently used regions the cache keeps alive, in addition to those that a pipeline holds.
const MAX_RECENT: usize = 4;

/// A cache entry. It is empty while its region is being solved, and other threads that ask for the region block on it.
type Slot = Arc<OnceLock<Arc<dyn Region>>>;

#[derive(Default)]
pub(crate) struct RegionCache {
    /// The LRU list, with the most recently used region last.
    recent: Mutex<Vec<(RegionId, Slot)>>,
    /// Weak references to every region that may still be in use elsewhere.
    live: Mutex<Vec<(RegionId, Weak<dyn Region>)>>,
}

impl RegionCache {
    pub fn get(&self, id: RegionId, solve: impl FnOnce() -> Arc<dyn Region>) -> Arc<dyn Region> {
        let find = || self.find_live(id).unwrap_or_else(|| self.register(id, solve()));
        self.slot(id).get_or_init(find).clone()
    }

    fn slot(&self, id: RegionId) -> Slot {
        let mut recent = self.recent.lock();
        let known = recent.iter().position(|(known, _)| *known == id);
        let slot = known.map(|index| recent.remove(index).1).unwrap_or_default();
        recent.push((id, slot.clone()));
        let evicted = (recent.len() > MAX_RECENT).then(|| recent.remove(0));
        // Freeing a region is slow, so the lock is released first.
        drop(recent);
        drop(evicted);
        slot
    }

    fn find_live(&self, id: RegionId) -> Option<Arc<dyn Region>> {
        self.live.lock().iter().filter(|(known, _)| *known == id).find_map(|(_, region)| region.upgrade())
    }

    fn register(&self, id: RegionId, region: Arc<dyn Region>) -> Arc<dyn Region> {
        let mut live = self.live.lock();
        live.retain(|(_, live)| live.strong_count() > 0);
        live.push((id, Arc::downgrade(&region)));
        region
    }
}
