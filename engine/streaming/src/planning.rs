//! What the pipeline is told besides the wants: which regions to solve ahead, and what to keep.

use crate::detail::Detail;
use glam::DVec2;
use std::sync::Arc;
use thalweg_kernels::grid::{PROXY_LEVEL, TOP_LEVEL};
use thalweg_landforms::{Landform, RegionId, Tier};
use thalweg_pipeline::Subject;

/// Regions are solved this far beyond the view.
const LEAD_M: f64 = 24_000.0;
/// A sketch is kept out to this many times the distance that is loaded.
const PROXY_REACH: f64 = 3.0;

/// The surroundings of a viewer, as of one plan.
pub struct Neighbourhood {
    landform: Arc<dyn Landform>,
    detail: Detail,
    at: DVec2,
    /// For each level, how far out its eroded samples are kept.
    sample_reach_m: [f64; TOP_LEVEL as usize + 1],
    /// The whole regions that are in view, or soon may be.
    pub regions: Vec<RegionId>,
}

impl Neighbourhood {
    pub fn new(landform: Arc<dyn Landform>, detail: Detail, at: DVec2) -> Self {
        let reach_m = detail.detailed_distance_m() + LEAD_M;
        let regions = landform.regions_in([at - reach_m, at + reach_m], false);
        let sample_reach_m = std::array::from_fn(|level| detail.sample_reach_m(level as u8));
        Self { landform, detail, at, sample_reach_m, regions }
    }

    pub fn keeps(&self, subject: Subject) -> bool {
        match subject {
            Subject::Chunk(key) => key.distance_m(self.at) < self.sample_reach_m[usize::from(key.level)],
            Subject::Region(id) if id.proxy => self.detail.top_level() >= PROXY_LEVEL && self.is_near(id),
            // Sketches of its districts may need it.
            Subject::Region(id) if self.is_parent_region(id) => self.is_near(id),
            Subject::Region(id) => self.regions.contains(&id),
        }
    }

    /// Whether it is a top-tier region while regions of the lower tier, which are solved from such, are in view.
    fn is_parent_region(&self, id: RegionId) -> bool {
        id.tier == Tier::Continent && self.regions.iter().any(|region| region.tier == Tier::District)
    }

    fn is_near(&self, id: RegionId) -> bool {
        let reach_m = LEAD_M.max(PROXY_REACH * self.detail.load_distance_m());
        self.landform.regional().is_some_and(|regional| regional.distance_m(id, self.at) < reach_m)
    }
}
