//! Implements [`Landform`] for the continent of a sketch, which is the world's only region.

use super::frame::{Frame, land_bounds};
use super::solve::solve;
use crate::continents::continent::Continent;
use crate::continents::store;
use crate::drawn::biomes::BiomeAreas;
use crate::fork::Fork;
use crate::landform::{Exposure, Landform, Region, RegionId, Regional, Regions, StartArea};
use crate::resampling::{add_missed_detail, mask_between_nodes};
use crate::sea::DEEP_SEA_M;
use glam::DVec2;
use std::any::Any;
use std::sync::Arc;
use thalweg_config::Spec;
use thalweg_error::Result;
use thalweg_kernels::grid::{Patch, ROOT_LEVEL, Rect, spacing_m};
use thalweg_kernels::math::Ramp;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_sketches::Sketch;

const WHOLE: RegionId = RegionId::continent(0, 0);
/// The width of the overview image, in widths of the land. The image's chunks are not aligned with the land.
const OVERVIEW: f32 = 4.0 / 3.0;
/// The solver leaves slopes smooth at this scale even where its nodes are finer, so the stages add their furrows as if the
/// nodes were at least this far apart.
const ROUGHENED_M: f32 = 70.0;
/// By the wavelength, how far those furrows also cut through soil. Shorter ones are weakened by it, as on `terra`.
const THROUGH_SOIL_M: Ramp = Ramp(40.0, 110.0);

pub struct SketchedContinent {
    sketch: Sketch,
    spec: Spec,
    frame: Frame,
    biome_areas: Option<BiomeAreas>,
}

impl SketchedContinent {
    pub fn new(sketch: &Sketch, spec: &Spec, rng: Rng) -> Self {
        let frame = Frame::new(sketch, false, rng, SimdLevel::baseline());
        Self { sketch: sketch.clone(), spec: spec.clone(), frame, biome_areas: BiomeAreas::new(sketch, spec, rng) }
    }
}

fn continent<'a>(regions: Regions<'a>) -> Option<&'a Continent> {
    regions.iter().find_map(|region| (&**region as &dyn Any).downcast_ref())
}

fn sample(regions: Regions, lattice: Lattice) -> Vec<f32> {
    let Some(Continent { nodes, features, .. }) = continent(regions) else { return vec![DEEP_SEA_M; lattice.count()] };
    (0..lattice.count()).map(|index| nodes.height_at(features.to_local(lattice.position(index)))).collect()
}

impl Landform for SketchedContinent {
    fn heights(&self, regions: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        Ok(sample(regions, lattice))
    }

    /// The nodes of a small sketch are finer than the root level. They are sampled down to the first level that is finer
    /// than they are, and no farther, or their triangles would show.
    fn refine(&self, regions: Regions, patch: &mut Patch, _: SimdLevel) -> Result<()> {
        if patch.rect.level < ROOT_LEVEL && spacing_m(patch.rect.level + 1) > self.frame.spacing_m.into() {
            add_missed_detail(patch, |lattice| sample(regions, lattice));
        }
        Ok(())
    }

    fn detail_mask(&self, rect: Rect, wavelength_m: f32) -> Option<Vec<f32>> {
        let mask = mask_between_nodes(wavelength_m, self.frame.spacing_m.max(ROUGHENED_M));
        Some(vec![mask.min(1.0 + THROUGH_SOIL_M.at(wavelength_m)); rect.area()])
    }

    fn exposure(&self, regions: Regions, lattice: Lattice) -> Vec<Option<Exposure>> {
        let at = |index: usize| {
            let Continent { nodes, features, exposure_map, .. } = continent(regions)?;
            exposure_map.exposure_at(nodes, features.to_local(lattice.position(index)))
        };
        (0..lattice.count()).map(at).collect()
    }

    fn biome_areas(&self) -> Option<&BiomeAreas> {
        self.biome_areas.as_ref()
    }

    fn flow_at(&self, regions: Regions, at: DVec2) -> f32 {
        continent(regions).map_or(0.0, |it| it.exposure_map.flow_at(&it.nodes, it.features.to_local(at)))
    }

    fn start_area(&self) -> StartArea {
        let [low, high] = land_bounds(&self.sketch);
        let width_m = (high - low).max_element() as f32;
        StartArea {
            region: Some(WHOLE),
            is_overview_of_proxy: Frame::new(&self.sketch, true, self.frame.rng, self.frame.simd).spacing_m
                > self.frame.spacing_m,
            centre: (low + high) / 2.0,
            spawn_within_m: width_m,
            takes_any_start: true,
            ..StartArea::anywhere(OVERVIEW * width_m)
        }
    }

    fn regional(&self) -> Option<&dyn Regional> {
        Some(self)
    }
}

impl Regional for SketchedContinent {
    /// Far views use the full region too, since it is solved anyway. Only the overview uses the proxy.
    fn touching(&self, [low, high]: [DVec2; 2], _: bool) -> Vec<RegionId> {
        let Frame { origin, extent_m, .. } = self.frame;
        Vec::from_iter((high.cmpge(origin).all() && low.cmple(origin + extent_m.as_dvec2()).all()).then_some(WHOLE))
    }

    fn distance_m(&self, _: RegionId, _: DVec2) -> f64 {
        0.0
    }

    fn solve(&self, id: RegionId, _: Regions, simd: SimdLevel, _: Fork) -> Arc<dyn Region> {
        Arc::new(solve(&self.sketch, &self.spec, &Frame::new(&self.sketch, id.proxy, self.frame.rng, simd)))
    }

    fn read(&self, _: RegionId, bytes: &[u8]) -> Option<Arc<dyn Region>> {
        Some(Arc::new(store::read(bytes)?))
    }
}
