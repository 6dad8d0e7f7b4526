//! Works out the parts of a pipeline plan besides its requests: which regions to prefetch, and what to keep in memory.

use crate::lod::LodParams;
use glam::DVec2;
use std::sync::Arc;
use thalweg_kernels::grid::{PROXY_LEVEL, TOP_LEVEL};
use thalweg_landforms::{Landform, RegionId, Tier};
use thalweg_pipeline::Subject;

/// Regions are prefetched this far beyond the chunks that read full regions.
const PREFETCH_M: f64 = 24_000.0;
/// A proxy is kept in memory out to this multiple of the load distance.
const PROXY_REACH: f64 = 3.0;

/// The area around one viewer, as of one plan.
pub struct Neighbourhood {
    landform: Arc<dyn Landform>,
    lod: LodParams,
    at: DVec2,
    /// For each LOD level, how far out its eroded samples are kept.
    sample_reach_m: [f64; TOP_LEVEL as usize + 1],
    /// The full regions, as opposed to proxies, that are in view or soon may be.
    pub regions: Vec<RegionId>,
}

impl Neighbourhood {
    pub fn new(landform: Arc<dyn Landform>, lod: LodParams, at: DVec2) -> Self {
        let reach_m = lod.detailed_distance_m() + PREFETCH_M;
        let regions = landform.regions_in([at - reach_m, at + reach_m], false);
        let sample_reach_m = std::array::from_fn(|level| lod.sample_reach_m(level as u8));
        Self { landform, lod, at, sample_reach_m, regions }
    }

    pub fn keeps(&self, subject: Subject) -> bool {
        match subject {
            Subject::Chunk(key) => key.distance_m(self.at) < self.sample_reach_m[usize::from(key.level)],
            Subject::Region(id) if id.proxy => self.lod.top_level() >= PROXY_LEVEL && self.is_near(id),
            // The proxies of a continent's districts may need the full continent as their parent region.
            Subject::Region(id) if self.is_parent_region(id) => self.is_near(id),
            Subject::Region(id) => self.regions.contains(&id),
        }
    }

    /// Whether `id` is a continent while districts are in view. Districts are solved from their continent.
    fn is_parent_region(&self, id: RegionId) -> bool {
        id.tier == Tier::Continent && self.regions.iter().any(|region| region.tier == Tier::District)
    }

    fn is_near(&self, id: RegionId) -> bool {
        let reach_m = PREFETCH_M.max(PROXY_REACH * self.lod.load_distance_m());
        self.landform.regional().is_some_and(|regional| regional.distance_m(id, self.at) < reach_m)
    }
}
