//! Implements [`Landform`] for a DEM. The whole map is one region, which is the parent of one region for each tile of
//! villages and roads.

use super::pyramid::{DemPyramid, Source};
use super::settlements::{self, Tiling};
use super::whole_map::WholeMap;
use crate::drawn::biomes::BiomeAreas;
use crate::endless::OVERVIEW_M;
use crate::fork::Fork;
use crate::landform::{Exposure, Landform, Region, RegionId, Regional, Regions, StartArea, Tier};
use crate::resampling::{add_missed_detail, mask_between_nodes, mask_between_samples};
use glam::{DVec2, IVec2};
use std::any::Any;
use std::sync::{Arc, OnceLock};
use thalweg_config::Spec;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{Patch, ROOT_LEVEL, Rect, spacing_m};
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_rasters::HeightMap;
use thalweg_sketches::Sketch;

const WHOLE_MAP: RegionId = RegionId::continent(0, 0);
/// The DEM is sampled down to the first LOD level whose cells are at most this fraction of a DEM cell.
const FINEST_SAMPLING: f64 = 0.5;
/// Maps a wavelength in DEM cells to 1 if the DEM cannot resolve it, and to 0 if the DEM has the real shapes of that
/// size.
const UNRESOLVED: Ramp = Ramp(4.0, 1.5);
/// The width of the overview image, in map widths. The margin is needed because the image's chunks are not aligned with
/// the map.
const OVERVIEW: f32 = 4.0 / 3.0;

pub struct DemLandform {
    spec: Spec,
    source: Source,
    /// The sketch that is drawn over the map. It is empty if there is none.
    sketch: Sketch,
    biome_areas: Option<BiomeAreas>,
    rng: Rng,
    /// Built on first use. It takes about a third as much memory as the DEM, and like the DEM it is kept for the life
    /// of the world.
    pyramid: OnceLock<DemPyramid>,
}

impl DemLandform {
    pub fn new(spec: &Spec, map: &HeightMap, sketch: Option<&Sketch>, rng: Rng) -> Self {
        let source = Source::new(map, thalweg_recipes::sea_level_m(spec, map));
        let sketch = sketch.cloned().unwrap_or_default();
        let biome_areas = BiomeAreas::new(&sketch, spec, rng);
        Self { spec: spec.clone(), source, sketch, biome_areas, rng, pyramid: OnceLock::new() }
    }

    fn pyramid(&self) -> &DemPyramid {
        self.pyramid_with(&mut |_| {})
    }

    fn pyramid_with(&self, progress: &mut dyn FnMut(f32)) -> &DemPyramid {
        self.pyramid.get_or_init(|| {
            DemPyramid::new(&self.source.with_lakes(&self.sketch, self.rng), self.rng, SimdLevel::baseline(), progress)
        })
    }

    fn sample(&self, regions: Regions, lattice: Lattice) -> Vec<f32> {
        let mut heights = self.pyramid().heights(lattice);
        whole_map(regions).into_iter().for_each(|whole_map| whole_map.beds.dig(lattice, &mut heights));
        heights
    }
}

fn whole_map<'a>(regions: Regions<'a>) -> Option<&'a WholeMap> {
    regions.iter().find_map(|region| (&**region as &dyn Any).downcast_ref())
}

impl Landform for DemLandform {
    fn heights(&self, regions: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        Ok(self.sample(regions, lattice))
    }

    /// Adds the difference between the DEM as this LOD level samples it and the upsampled DEM of the parent level.
    fn refine(&self, regions: Regions, patch: &mut Patch, _: SimdLevel) -> Result<()> {
        let level = patch.rect.level;
        if level < ROOT_LEVEL && spacing_m(level + 1) > FINEST_SAMPLING * self.source.cell_m.min_element() {
            add_missed_detail(patch, |lattice| self.sample(regions, lattice));
        }
        Ok(())
    }

    fn detail_mask(&self, rect: Rect, wavelength_m: f32) -> Option<Vec<f32>> {
        let on_map =
            mask_between_samples(wavelength_m) * UNRESOLVED.at(wavelength_m / self.source.cell_m.min_element() as f32);
        let node_m = self.pyramid().surroundings.nodes.spacing_m;
        let off_map = mask_between_nodes(wavelength_m, node_m);
        if on_map == off_map {
            return (off_map != 1.0).then(|| vec![off_map; rect.area()]);
        }
        let coverage = self.pyramid().coverage(rect.into(), wavelength_m / 2.0);
        Some(coverage.into_iter().map(|fraction| lerp(off_map, on_map, fraction)).collect())
    }

    fn prepare(&self, progress: &mut dyn FnMut(f32)) {
        self.pyramid_with(progress);
    }

    fn may_start_at(&self, at: DVec2) -> bool {
        self.source.height_at(at).is_some()
    }

    fn is_surveyed(&self, regions: Regions, at: DVec2) -> bool {
        self.source.covers(at)
            && !self.pyramid().source().is_levelled(at)
            && whole_map(regions).is_none_or(|map| map.beds.depth_m(at) == 0.0)
    }

    fn exposure(&self, regions: Regions, lattice: Lattice) -> Vec<Option<Exposure>> {
        let nodes = &self.pyramid().surroundings.nodes;
        let whole_map = whole_map(regions);
        let at =
            |index: usize| whole_map?.climate.exposure_at(nodes, whole_map?.features.to_local(lattice.position(index)));
        (0..lattice.count()).map(at).collect()
    }

    fn biome_areas(&self) -> Option<&BiomeAreas> {
        self.biome_areas.as_ref()
    }

    fn flow_at(&self, regions: Regions, at: DVec2) -> f32 {
        let nodes = &self.pyramid().surroundings.nodes;
        whole_map(regions).map_or(0.0, |whole_map| whole_map.climate.flow_at(nodes, whole_map.features.to_local(at)))
    }

    fn start_area(&self) -> StartArea {
        let width_m = self.source.extent_m().max_element() as f32;
        StartArea {
            region: Some(WHOLE_MAP),
            centre: self.source.extent_m() / 2.0,
            spawn_within_m: width_m,
            takes_any_start: true,
            ..StartArea::anywhere(OVERVIEW * width_m)
        }
    }

    fn regional(&self) -> Option<&dyn Regional> {
        Some(self)
    }
}

impl Regional for DemLandform {
    /// The whole map has no proxy, so far views show the real rivers and lakes. They leave out only the villages and
    /// roads.
    fn touching(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        let tiles = Tiling::of(&self.source).touching(bounds).take_while(|_| !proxy);
        [WHOLE_MAP]
            .into_iter()
            .chain(tiles.map(|tile| RegionId { tier: Tier::District, ..RegionId::continent(tile.x, tile.y) }))
            .collect()
    }

    fn distance_m(&self, id: RegionId, at: DVec2) -> f64 {
        let [low, high] = Tiling::of(&self.source).bounds(IVec2::new(id.x, id.z));
        if id == WHOLE_MAP { 0.0 } else { at.distance(at.clamp(low, high)) }
    }

    fn parent_region(&self, id: RegionId) -> Option<RegionId> {
        (id != WHOLE_MAP).then_some(WHOLE_MAP)
    }

    fn solve(&self, id: RegionId, parent_region: Regions, simd: SimdLevel, _: Fork) -> Arc<dyn Region> {
        let tile = IVec2::new(id.x, id.z);
        match parent_region.first() {
            Some(whole_map) => Arc::new(settlements::solve(
                self.pyramid(),
                whole_map.features(),
                (&self.spec, &self.sketch),
                tile,
                self.rng,
                simd,
            )),
            None => Arc::new(WholeMap::solve(self.pyramid(), &self.spec, &self.sketch, self.rng, simd)),
        }
    }

    fn read(&self, id: RegionId, bytes: &[u8]) -> Option<Arc<dyn Region>> {
        Some(match id.tier {
            Tier::Continent => Arc::new(WholeMap::read(self.pyramid(), bytes)?),
            Tier::District => Arc::new(settlements::read(&self.source, IVec2::new(id.x, id.z), bytes)?),
        })
    }
}

/// The landform of a recipe that needs a DEM but has not been given one. Every request for heights returns this error.
pub struct MissingDem(pub Error);

impl Landform for MissingDem {
    fn heights(&self, _: Regions, _: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        Err(self.0.clone())
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}
