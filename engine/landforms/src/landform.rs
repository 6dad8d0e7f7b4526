//! The seam between the sources of large shapes and the stages.

use crate::features::Features;
use crate::polylines::Kind;
use glam::DVec2;
use std::any::Any;
use std::sync::Arc;
use thalweg_config::recipe::Layer;
use thalweg_error::Result;
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

/// The solved regions that one piece of work can touch.
pub type Regions<'a> = &'a [Arc<dyn Region>];

/// A source of large shapes. Every answer depends on the arguments alone, and `simd` changes none.
pub trait Landform: Send + Sync {
    /// The heights before any detail or erosion. The root level and those above it start from these.
    fn heights(&self, regions: Regions, lattice: Lattice, simd: SimdLevel) -> Result<Vec<f32>>;

    /// Changes a padded chunk of any level before its detail is added. It serves shapes that are finer than the
    /// root's cells.
    fn refine(&self, _regions: Regions, _patch: &mut Patch, _simd: SimdLevel) -> Result<()> {
        Ok(())
    }

    /// For each sample, how far the stages may add shapes of this wavelength: 0 where the landform has the true ones, 1
    /// as usual, and up to 2 where it has none for soil to cover, so that all are added. `None` is 1 everywhere.
    fn detail_mask(&self, _rect: Rect, _wavelength_m: f32) -> Option<Vec<f32>> {
        None
    }

    /// Does now what would otherwise hold up the first answer. `progress` is called with the share that is done.
    fn prepare(&self, _progress: &mut dyn FnMut(f32)) {}

    /// Whether a player may start there.
    fn may_start_at(&self, _at: DVec2) -> bool {
        true
    }

    /// A noise layer to add everywhere, after those of the recipe's `relief`.
    fn relief(&self) -> Option<&Layer> {
        None
    }

    /// What its shape does to the climate at each point. Where it says nothing, the height alone decides.
    fn exposure(&self, _regions: Regions, lattice: Lattice) -> Vec<Option<Exposure>> {
        vec![None; lattice.count()]
    }

    /// How much land drains through a place: from 0 on a divide to 1 on the largest rivers.
    fn flow_at(&self, _regions: Regions, _at: DVec2) -> f32 {
        0.0
    }

    /// What covers the ground, in place of each biome's own cover.
    fn cover(&self) -> Option<Cover> {
        None
    }

    fn start_area(&self) -> StartArea;

    /// The width of its tectonic plates, if it has them.
    fn plate_m(&self) -> Option<f32> {
        None
    }

    /// Whether the levels that read only sketches of its regions still show its large rivers and lakes.
    fn proxy_has_water(&self) -> bool {
        true
    }

    /// How it is cut into regions, if any part of it must be solved whole before it can be read.
    fn regional(&self) -> Option<&dyn Regional> {
        None
    }
}

impl dyn Landform + '_ {
    /// The regions that may reach into the box between two corners: whole, or as sketches.
    pub fn regions_in(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        self.regional().map_or_else(Vec::new, |regional| regional.touching(bounds, proxy))
    }
}

/// A landform's regions. The pipeline solves each as a job of its own, before the chunks that touch it.
pub trait Regional {
    /// With the basis of each.
    fn touching(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId>;

    /// Roughly how far a region is from `at`, without solving it. Negative inside.
    fn distance_m(&self, id: RegionId, at: DVec2) -> f64;

    /// The region that must be solved first, if this one is a part of another.
    fn parent_region(&self, _id: RegionId) -> Option<RegionId> {
        None
    }

    /// `parent_region` holds what [`Regional::parent_region`] names.
    fn solve(&self, id: RegionId, parent_region: Regions, simd: SimdLevel) -> Arc<dyn Region>;

    /// What [`Region::to_bytes`] wrote. `None` if the bytes do not fit together.
    fn read(&self, id: RegionId, bytes: &[u8]) -> Option<Arc<dyn Region>>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegionId {
    /// A sketch has only the coast, the ranges and the climate. It serves far views, and is too cheap to store.
    pub proxy: bool,
    pub tier: Tier,
    pub x: i32,
    pub z: i32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tier {
    /// A district, which is solved on the basis of its continent.
    District,
    Continent,
}

impl RegionId {
    pub const fn continent(x: i32, z: i32) -> Self {
        Self { proxy: false, tier: Tier::Continent, x, z }
    }
}

/// A river that runs through many parts.
pub struct LongRiver {
    /// X, height and z, from the source down.
    pub points: Vec<[f64; 3]>,
    /// At its widest.
    pub half_width_m: f32,
    pub kind: Kind,
}

/// A solved region. Only its own landform knows what else is in it.
pub trait Region: Any + Send + Sync {
    fn features(&self) -> &Features;

    /// What it takes up in memory.
    fn bytes(&self) -> usize;

    /// For the disk cache. Empty if it is not worth a file.
    fn to_bytes(&self) -> Vec<u8>;

    /// Those that touch a circle, each whole. The parts' features hold them only in reaches.
    fn long_rivers(self: Arc<Self>, _centre: DVec2, _radius_m: f64) -> Box<dyn Iterator<Item = LongRiver>> {
        Box::new(std::iter::empty())
    }

    /// The middle of the square in which to look for a spawn point, if this is the home region.
    fn start(&self, _simd: SimdLevel) -> DVec2 {
        DVec2::ZERO
    }
}

/// The land around the origin, where a player starts.
#[derive(Debug, Clone, Copy)]
pub struct StartArea {
    pub region: Option<RegionId>,
    /// The width of a picture that shows what kind of land it is.
    pub overview_m: f32,
    /// The middle of that picture.
    pub centre: DVec2,
    /// The width of the square in which to look for a spawn point, at most.
    pub spawn_within_m: f32,
    /// A spawn point is worth most this high over the low ground near it; 0 if that makes no difference.
    pub overlook_m: f32,
    /// If no good spawn point is found, the region's start will do.
    pub takes_any_start: bool,
}

impl StartArea {
    /// For land that goes on alike in every direction.
    pub(crate) fn anywhere(overview_m: f32) -> Self {
        Self {
            region: None,
            overview_m,
            centre: DVec2::ZERO,
            spawn_within_m: f32::MAX,
            overlook_m: 0.0,
            takes_any_start: false,
        }
    }
}

/// What the shape of the land adds to the climate.
#[derive(Debug, Clone, Copy)]
pub struct Exposure {
    /// Multiplies the region's rainfall: above 1 on windward slopes, below it behind mountains.
    pub rain: f32,
    pub wetness: f32,
    pub soil: f32,
    pub salinity: f32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cover {
    Sand,
    Stone,
}
