//! A map behind the seam. The whole of it is one region, and its settlements are parts of that.

use super::country::Country;
use super::pyramid::{Ground, Source};
use super::settlements::{Parts, Settlements};
use crate::endless::OVERVIEW_M;
use crate::landform::{Exposure, Landform, Region, RegionId, Regional, Regions, StartArea, Tier};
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
use thalweg_kernels::upsample;
use thalweg_rasters::HeightMap;

const WHOLE: RegionId = RegionId::continent(0, 0);
/// The map is sampled down to the first level whose cells are this share of its own, or less.
const FINEST_SAMPLING: f64 = 0.5;
/// By a shape's wavelength in the map's cells. The map has the true shapes that are longer.
const UNRESOLVED: Ramp = Ramp(4.0, 1.5);
/// By the wavelength in metres. Made-up land and a coarse map have no shapes between their samples, so those of this size must all be added.
const BETWEEN_NODES_M: Ramp = Ramp(15.0, 130.0);
/// By the wavelength in the nodes of made-up land: the share of longer shapes that is added to its own.
const ABOVE_NODES: Ramp = Ramp(1.0, 4.0);
const ADDED_ABOVE_NODES: f32 = 0.25;
/// The chunks of a picture do not lie where the map does, so it is this much wider.
const OVERVIEW: f32 = 4.0 / 3.0;

pub struct DemLandform {
    spec: Spec,
    source: Source,
    rng: Rng,
    /// It is about a third as large as the map, and like the map is held for as long as the world is.
    ground: OnceLock<Ground>,
}

impl DemLandform {
    pub fn new(spec: &Spec, map: &HeightMap, rng: Rng) -> Self {
        let source = Source::new(map, thalweg_recipes::sea_level_m(spec, map));
        Self { spec: spec.clone(), source, rng, ground: OnceLock::new() }
    }

    fn ground(&self) -> &Ground {
        self.ground_with(&mut |_| {})
    }

    fn ground_with(&self, progress: &mut dyn FnMut(f32)) -> &Ground {
        self.ground.get_or_init(|| Ground::new(&self.source, self.rng, SimdLevel::baseline(), progress))
    }

    fn sample(&self, regions: Regions, lattice: Lattice) -> Vec<f32> {
        let mut heights = self.ground().heights(lattice);
        country(regions).into_iter().for_each(|country| country.beds.dig(lattice, &mut heights));
        heights
    }
}

fn country<'a>(regions: Regions<'a>) -> Option<&'a Country> {
    regions.iter().find_map(|region| (&**region as &dyn Any).downcast_ref())
}

impl Landform for DemLandform {
    fn heights(&self, regions: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        Ok(self.sample(regions, lattice))
    }

    /// Adds what this level sees of the map and its parent could not.
    fn refine(&self, regions: Regions, patch: &mut Patch, _: SimdLevel) -> Result<()> {
        let level = patch.rect.level;
        if level < ROOT_LEVEL && spacing_m(level + 1) > FINEST_SAMPLING * self.source.cell_m.min_element() {
            let own = self.sample(regions, patch.rect.into());
            let known = upsample::heights(&self.sample(regions, upsample::window(patch.rect).into()));
            for ((height, own), known) in patch.heights.iter_mut().zip(own).zip(known) {
                *height += own - known;
            }
        }
        Ok(())
    }

    fn detail_mask(&self, rect: Rect, wavelength_m: f32) -> Option<Vec<f32>> {
        let whole = 1.0 + BETWEEN_NODES_M.at(wavelength_m);
        let on_map = whole * UNRESOLVED.at(wavelength_m / self.source.cell_m.min_element() as f32);
        let node_m = self.ground().surroundings.nodes.spacing_m;
        let beyond = lerp(whole, ADDED_ABOVE_NODES, ABOVE_NODES.at(wavelength_m / node_m));
        if on_map == beyond {
            return (beyond != 1.0).then(|| vec![beyond; rect.area()]);
        }
        let shares = self.ground().coverage(rect.into(), wavelength_m / 2.0);
        Some(shares.into_iter().map(|share| lerp(beyond, on_map, share)).collect())
    }

    fn prepare(&self, progress: &mut dyn FnMut(f32)) {
        self.ground_with(progress);
    }

    fn may_start_at(&self, at: DVec2) -> bool {
        self.source.height_at(at).is_some()
    }

    fn exposure(&self, regions: Regions, lattice: Lattice) -> Vec<Option<Exposure>> {
        let nodes = &self.ground().surroundings.nodes;
        let country = country(regions);
        let at = |index: usize| country?.survey.exposure_at(nodes, country?.features.to_frame(lattice.position(index)));
        (0..lattice.count()).map(at).collect()
    }

    fn flow_at(&self, regions: Regions, at: DVec2) -> f32 {
        let nodes = &self.ground().surroundings.nodes;
        country(regions).map_or(0.0, |country| country.survey.flow_at(nodes, country.features.to_frame(at)))
    }

    fn start_area(&self) -> StartArea {
        let width_m = self.source.extent_m().max_element() as f32;
        StartArea {
            region: Some(WHOLE),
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
    /// Far views have the real water too, and leave out only the villages.
    fn touching(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        let parts = Parts::of(&self.source).touching(bounds).take_while(|_| !proxy);
        [WHOLE]
            .into_iter()
            .chain(parts.map(|part| RegionId { tier: Tier::District, ..RegionId::continent(part.x, part.y) }))
            .collect()
    }

    fn distance_m(&self, id: RegionId, at: DVec2) -> f64 {
        let [low, high] = Parts::of(&self.source).bounds(IVec2::new(id.x, id.z));
        if id == WHOLE { 0.0 } else { at.distance(at.clamp(low, high)) }
    }

    fn parent_region(&self, id: RegionId) -> Option<RegionId> {
        (id != WHOLE).then_some(WHOLE)
    }

    fn solve(&self, id: RegionId, parent_region: Regions, simd: SimdLevel) -> Arc<dyn Region> {
        let part = IVec2::new(id.x, id.z);
        match parent_region.first() {
            Some(country) => {
                Arc::new(Settlements::solve(self.ground(), country.features(), &self.spec.sites, part, self.rng))
            }
            None => Arc::new(Country::solve(self.ground(), &self.spec, self.rng, simd)),
        }
    }

    fn read(&self, id: RegionId, bytes: &[u8]) -> Option<Arc<dyn Region>> {
        Some(match id.tier {
            Tier::Continent => Arc::new(Country::read(self.ground(), bytes)?),
            Tier::District => Arc::new(Settlements::read(&self.source, IVec2::new(id.x, id.z), bytes)?),
        })
    }
}

/// Stands in for a map that a recipe has not been given. Every question gets this error.
pub struct Missing(pub Error);

impl Landform for Missing {
    fn heights(&self, _: Regions, _: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        Err(self.0.clone())
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}
