//! Defines the traits through which the pipeline's stages read large-scale terrain: [`Landform`] and its regions.

use crate::drawn::biomes::BiomeAreas;
use crate::features::Features;
use crate::fork::Fork;
use crate::polylines::Kind;
use glam::DVec2;
use std::any::Any;
use std::sync::Arc;
use thalweg_config::recipe::Layer;
use thalweg_error::Result;
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

/// The solved regions that overlap the area of one task or query.
pub type Regions<'a> = &'a [Arc<dyn Region>];

/// A source of large-scale terrain. The result of every method depends only on its arguments, and is the same for every
/// `simd` level.
pub trait Landform: Send + Sync {
    /// Returns the height at each point of `lattice`, before any detail or erosion. Chunks of the root LOD level and of
    /// all coarser levels start from these heights.
    fn heights(&self, regions: Regions, lattice: Lattice, simd: SimdLevel) -> Result<Vec<f32>>;

    /// Modifies the heights of a padded chunk of any LOD level, before the chunk's detail is added. A landform uses
    /// this to add shapes that are smaller than the cells of the root level.
    fn refine(&self, _regions: Regions, _patch: &mut Patch, _simd: SimdLevel) -> Result<()> {
        Ok(())
    }

    /// Returns, for each sample of `rect`, how much procedural detail of this wavelength the stages may add.
    ///
    /// The value is 0 where the landform already has real detail of that size, and 1 for the usual amount. Values up to
    /// 2 also undo the weakening of detail under soil, so at 2 the detail has its full strength. `None` means 1
    /// everywhere.
    fn detail_mask(&self, _rect: Rect, _wavelength_m: f32) -> Option<Vec<f32>> {
        None
    }

    /// Does the expensive set-up that would otherwise delay the first query. `progress` is called with the fraction
    /// that is done.
    fn prepare(&self, _progress: &mut dyn FnMut(f32)) {}

    /// Whether the spawn point may lie at this world position.
    fn may_start_at(&self, _at: DVec2) -> bool {
        true
    }

    /// Whether the height at this world position comes from the user's own height map, and is not made up.
    fn is_surveyed(&self, _regions: Regions, _at: DVec2) -> bool {
        false
    }

    /// A noise layer to add everywhere, after the layers of the recipe's `relief`.
    fn relief(&self) -> Option<&Layer> {
        None
    }

    /// Returns the terrain's effect on the climate at each point of `lattice`. Where an entry is `None`, the effect is
    /// estimated from the height alone.
    fn exposure(&self, _regions: Regions, lattice: Lattice) -> Vec<Option<Exposure>> {
        vec![None; lattice.count()]
    }

    /// The areas in which a sketch chooses the biome, if there are any.
    fn biome_areas(&self) -> Option<&BiomeAreas> {
        None
    }

    /// How much land drains through a world position: from 0 on a drainage divide to 1 on the largest rivers.
    fn flow_at(&self, _regions: Regions, _at: DVec2) -> f32 {
        0.0
    }

    /// The surface material that replaces each biome's own ground cover, if any.
    fn cover(&self) -> Option<Cover> {
        None
    }

    fn start_area(&self) -> StartArea;

    /// The width of the landform's tectonic plates, if it has plates.
    fn plate_m(&self) -> Option<f32> {
        None
    }

    /// Whether the LOD levels that read only proxy regions still show the landform's large rivers and lakes.
    fn proxy_has_water(&self) -> bool {
        true
    }

    /// The landform's division into regions. `None` if it can be sampled anywhere without solving a region first.
    fn regional(&self) -> Option<&dyn Regional> {
        None
    }
}

impl dyn Landform + '_ {
    /// Returns the regions that may overlap the box between two corners. `proxy` selects proxies instead of full
    /// regions.
    pub fn regions_in(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        self.regional().map_or_else(Vec::new, |regional| regional.touching(bounds, proxy))
    }
}

/// A landform's division into regions. The pipeline solves each region as a separate job, before the chunks that
/// overlap it.
pub trait Regional {
    /// Returns the regions that may overlap the box `bounds`, and the parent region of each.
    fn touching(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId>;

    /// Estimates the distance from `at` to a region, without solving the region. The result is negative inside it.
    fn distance_m(&self, id: RegionId, at: DVec2) -> f64;

    /// The region that must be solved before region `id`, if `id` is a part of a larger region.
    fn parent_region(&self, _id: RegionId) -> Option<RegionId> {
        None
    }

    /// Solves region `id`. `parent_region` holds the solved region that [`Regional::parent_region`] names, if any.
    fn solve(&self, id: RegionId, parent_region: Regions, simd: SimdLevel, fork: Fork) -> Arc<dyn Region>;

    /// Deserialises a region from the output of [`Region::to_bytes`]. Returns `None` if the bytes are inconsistent.
    fn read(&self, id: RegionId, bytes: &[u8]) -> Option<Arc<dyn Region>>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegionId {
    /// Whether this is the region's proxy: a low-resolution version with only the coast, the mountain ranges and the
    /// climate. Proxies serve far views, and are so cheap to solve that the disk cache does not store them.
    pub proxy: bool,
    pub tier: Tier,
    pub x: i32,
    pub z: i32,
}

/// The position of a region in the two-tier hierarchy of regions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tier {
    /// A part of a continent, which is solved after that continent and from its result.
    District,
    Continent,
}

impl RegionId {
    pub const fn continent(x: i32, z: i32) -> Self {
        Self { proxy: false, tier: Tier::Continent, x, z }
    }
}

/// A whole river that runs through many districts.
pub struct LongRiver {
    /// The river's points as `[x, height, z]`, from the source downstream.
    pub points: Vec<[f64; 3]>,
    /// Half of the river's width at its widest point.
    pub half_width_m: f32,
    pub kind: Kind,
}

/// A solved region. Anything beyond these methods is private to the landform that solved it, which downcasts to its own
/// type.
pub trait Region: Any + Send + Sync {
    fn features(&self) -> &Features;

    /// The region's size in memory.
    fn bytes(&self) -> usize;

    /// Serialises the region for the disk cache. The result is empty if the region is not worth caching.
    fn to_bytes(&self) -> Vec<u8>;

    /// Returns the whole of each long river that overlaps a circle. The districts' features hold these rivers only in
    /// pieces, as polylines of [`Kind::Reach`].
    fn long_rivers(self: Arc<Self>, _centre: DVec2, _radius_m: f64) -> Box<dyn Iterator<Item = LongRiver>> {
        Box::new(std::iter::empty())
    }

    /// The centre of the square in which to search for a spawn point, if this is the region of the [`StartArea`].
    fn start(&self, _simd: SimdLevel) -> DVec2 {
        DVec2::ZERO
    }
}

/// Describes the land around the origin, where a player starts.
#[derive(Debug, Clone, Copy)]
pub struct StartArea {
    /// The region that contains the start area, if the landform has regions.
    pub region: Option<RegionId>,
    /// The width of an overview image that is large enough to show what kind of land this is.
    pub overview_m: f32,
    /// Whether the overview image shows the proxy of the region, because the region itself takes long to solve.
    pub is_overview_of_proxy: bool,
    /// The centre of the overview image.
    pub centre: DVec2,
    /// The maximum width of the square in which to search for a spawn point.
    pub spawn_within_m: f32,
    /// The height above nearby low ground at which a spawn point scores best. 0 means that this height is ignored.
    pub overlook_m: f32,
    /// Whether to spawn at [`Region::start`] when the search finds no good spawn point, instead of failing.
    pub takes_any_start: bool,
}

impl StartArea {
    /// The start area of a landform that looks alike everywhere, so that any position is as good as another.
    pub(crate) fn anywhere(overview_m: f32) -> Self {
        Self {
            region: None,
            overview_m,
            is_overview_of_proxy: false,
            centre: DVec2::ZERO,
            spawn_within_m: f32::MAX,
            overlook_m: 0.0,
            takes_any_start: false,
        }
    }
}

/// The terrain's local effect on the climate at one point.
#[derive(Debug, Clone, Copy)]
pub struct Exposure {
    /// A factor on the sea-level rainfall: above 1 on windward slopes, and below 1 in the rain shadow of mountains.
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
