//! Implements [`Landform`] for mainlands. Each continent is a region, and so is each of its districts.

use super::continent::{self, Mainland};
use super::district::{self, District};
use super::hillslopes::{Cell, FINEST_M, NodeGrid, SurfaceSamples, Window, evaluate};
use super::params::{OVERHANG_M, Params, TILE_M, tile_at, tile_centre};
use super::trunks;
use crate::features::Features;
use crate::fork::Fork;
use crate::landform::{Exposure, Landform, LongRiver, Region, RegionId, Regional, Regions, StartArea, Tier};
use crate::layout::{self, ContinentId, HOME};
use crate::sea::DEEP_SEA_M;
use glam::{DVec2, IVec2};
use std::any::Any;
use std::ops::Range;
use std::sync::Arc;
use thalweg_config::Spec;
use thalweg_error::Result;
use thalweg_kernels::grid::{ALLUVIUM, Patch, ROOT_LEVEL, spacing_m};
use thalweg_kernels::math::{byte, from_byte};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::upsample;

/// The LOD levels that restore the sharp shapes which their parent level was too coarse to sample. Cells under 2 m
/// would gain nothing more.
const SHARPENING_LEVELS: Range<u8> = 3..ROOT_LEVEL;
/// The width of the overview image, in continent widths. It covers the home continent's land with a margin.
const OVERVIEW: f32 = 1.1;
const SPAWN_WITHIN_M: f32 = 15_000.0;
/// The preferred height of a spawn point above the low ground near it. Mainland valleys have wide, flat floors, on
/// which trees would hide the view.
const OVERLOOK_M: f32 = 130.0;
/// Multiplies the fraction of sea around a point to give its salinity, which reaches 1 where a third is sea.
const SALT_GAIN: f32 = 3.0;
/// The wetness and the soil where no district provides them: at sea, and on land whose district is not among the given
/// regions.
const DEFAULT_WETNESS_AND_SOIL: [f32; 2] = [0.3, 0.6];

pub struct Mainlands(Params);

impl Mainlands {
    pub fn new(spec: &Spec, rng: Rng) -> Self {
        Self(Params::new(spec, rng))
    }

    /// Gathers the districts' nodes under `lattice`. Returns `None` if `regions` has no district with nodes, as in the
    /// open sea.
    fn window(&self, regions: Regions, lattice: Lattice) -> Option<Window> {
        let districts: Vec<&NodeGrid> =
            of_kind::<District>(regions).map(|district| &district.grid).filter(|grid| !grid.cells.is_empty()).collect();
        let mainlands: Vec<&Mainland> = of_kind(regions).collect();
        (!districts.is_empty())
            .then(|| Window::new(&districts, self.0.rng, lattice, |at, _| rough_height_m(&mainlands, at)))
    }

    /// Evaluates the continuous surface on `lattice`. Returns `None` if there are no districts, or only proxies.
    fn sample_surface(&self, regions: Regions, lattice: Lattice, simd: SimdLevel) -> Option<SurfaceSamples> {
        let window = self.window(regions, lattice).filter(|window| window.spacing_m == FINEST_M)?;
        Some(evaluate(&window, lattice, simd))
    }

    fn continent_of(&self, tile: IVec2) -> Option<ContinentId> {
        layout::touching(&self.0.layout, [tile_centre(tile); 2]).first().copied()
    }
}

fn of_kind<'a, T: Any>(regions: Regions<'a>) -> impl Iterator<Item = &'a T> {
    regions.iter().filter_map(|region| (&**region as &dyn Any).downcast_ref())
}

/// Returns the continent whose centre is nearest to `at`.
fn owner<'a>(mainlands: &[&'a Mainland], at: DVec2) -> Option<&'a Mainland> {
    mainlands.iter().copied().min_by(|a, b| a.centre.distance_squared(at).total_cmp(&b.centre.distance_squared(at)))
}

fn rough_height_m(mainlands: &[&Mainland], at: DVec2) -> f32 {
    owner(mainlands, at).map_or(DEEP_SEA_M, |mainland| mainland.rough_height_m(at))
}

impl Landform for Mainlands {
    fn heights(&self, regions: Regions, lattice: Lattice, simd: SimdLevel) -> Result<Vec<f32>> {
        Ok(match self.window(regions, lattice) {
            Some(window) if f64::from(lattice.step_m) <= spacing_m(ROOT_LEVEL + 1) && window.spacing_m == FINEST_M => {
                evaluate(&window, lattice, simd).heights
            }
            Some(window) => window.triangulated_heights(lattice),
            None => {
                let mainlands: Vec<&Mainland> = of_kind(regions).collect();
                (0..lattice.count()).map(|index| rough_height_m(&mainlands, lattice.position(index))).collect()
            }
        })
    }

    /// Adds the difference between the surface at this LOD level and the upsampled surface of the parent level. Adding
    /// only the difference preserves the erosion that the patch has inherited.
    fn refine(&self, regions: Regions, patch: &mut Patch, simd: SimdLevel) -> Result<()> {
        if !SHARPENING_LEVELS.contains(&patch.rect.level) {
            return Ok(());
        }
        let Some(fine) = self.sample_surface(regions, patch.rect.into(), simd) else { return Ok(()) };
        let Some(coarse) = self.sample_surface(regions, upsample::window(patch.rect).into(), simd) else {
            return Ok(());
        };
        for ((height, fine), upsampled) in
            patch.heights.iter_mut().zip(fine.heights).zip(upsample::heights(&coarse.heights))
        {
            *height += fine - upsampled;
        }
        patch.masks.iter_mut().zip(fine.floor_mask).for_each(|(masks, floor)| masks[ALLUVIUM] = byte(floor));
        Ok(())
    }

    fn exposure(&self, regions: Regions, lattice: Lattice) -> Vec<Option<Exposure>> {
        let window = self.window(regions, lattice);
        let mainlands: Vec<&Mainland> = of_kind(regions).collect();
        let exposure = |index: usize| {
            let at = lattice.position(index);
            let mainland = owner(&mainlands, at)?;
            let sample = mainland.fields.at(mainland.features.to_local(at));
            let Some(cells) = window.as_ref().map(|window| window.bilinear_cells(at)) else {
                let salinity = f32::from(sample.inland_m <= 0.0);
                return Some(Exposure {
                    rain: sample.rain,
                    wetness: DEFAULT_WETNESS_AND_SOIL[0],
                    soil: DEFAULT_WETNESS_AND_SOIL[1],
                    salinity,
                });
            };
            let blend =
                |value: &dyn Fn(&Cell) -> f32| cells.iter().map(|(cell, weight)| value(cell) * weight).sum::<f32>();
            Some(Exposure {
                rain: sample.rain,
                wetness: blend(&|cell| {
                    if cell.height_m < 0.0 { DEFAULT_WETNESS_AND_SOIL[0] } else { from_byte(cell.wetness) }
                }),
                soil: blend(&|cell| {
                    if cell.height_m < 0.0 { DEFAULT_WETNESS_AND_SOIL[1] } else { from_byte(cell.soil) }
                }),
                salinity: (SALT_GAIN * blend(&|cell| f32::from(cell.height_m < 0.0))).min(1.0),
            })
        };
        (0..lattice.count()).map(exposure).collect()
    }

    fn flow_at(&self, regions: Regions, at: DVec2) -> f32 {
        let own =
            of_kind::<District>(regions).find_map(|district| district.grid.nearest(at).filter(|cell| cell.is_own != 0));
        own.filter(|cell| cell.height_m >= 0.0).map_or(0.0, |cell| from_byte(cell.flow))
    }

    fn start_area(&self) -> StartArea {
        let region = Some(RegionId::continent(HOME.x, HOME.z));
        StartArea {
            region,
            spawn_within_m: SPAWN_WITHIN_M,
            overlook_m: OVERLOOK_M,
            ..StartArea::anywhere(OVERVIEW * self.0.shape.size_m)
        }
    }

    fn plate_m(&self) -> Option<f32> {
        Some(self.0.shape.plate_m)
    }

    fn regional(&self) -> Option<&dyn Regional> {
        Some(self)
    }
}

impl Regional for Mainlands {
    /// A continent has no proxy, because even the proxies of its districts need the fully solved continent.
    fn touching(&self, [low, high]: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        let first = tile_at(low - OVERHANG_M);
        let last = tile_at(high + OVERHANG_M);
        let centres = [tile_centre(first).min(low), tile_centre(last).max(high)];
        let continents =
            layout::touching(&self.0.layout, centres).into_iter().map(|id| RegionId::continent(id.x, id.z));
        let districts = (first.y..=last.y)
            .flat_map(|z| (first.x..=last.x).map(move |x| RegionId { proxy, tier: Tier::District, x, z }));
        let is_in_world = |id: &RegionId| self.0.layout.sea.inside_rim_m(tile_centre(IVec2::new(id.x, id.z))) > 0.0;
        continents.chain(districts.filter(is_in_world)).collect()
    }

    fn distance_m(&self, id: RegionId, at: DVec2) -> f64 {
        let coords = IVec2::new(id.x, id.z);
        let pitch_m = f64::from(self.0.shape.size_m);
        match id.tier {
            Tier::District => tile_centre(coords).distance(at) - TILE_M - OVERHANG_M,
            Tier::Continent => (coords.as_dvec2() * pitch_m).distance(at) - pitch_m,
        }
    }

    fn parent_region(&self, id: RegionId) -> Option<RegionId> {
        let continent = (id.tier == Tier::District).then(|| self.continent_of(IVec2::new(id.x, id.z)))??;
        Some(RegionId::continent(continent.x, continent.z))
    }

    fn solve(
        &self,
        RegionId { proxy, tier, x, z }: RegionId,
        parent_region: Regions,
        simd: SimdLevel,
        fork: Fork,
    ) -> Arc<dyn Region> {
        match (tier, of_kind::<Mainland>(parent_region).next()) {
            (Tier::Continent, _) => Arc::new(continent::solve(&self.0, ContinentId { x, z }, simd, fork)),
            (Tier::District, Some(mainland)) => Arc::new(district::solve(mainland, IVec2::new(x, z), proxy, simd)),
            (Tier::District, None) => unreachable!("a district within the world has a continent"),
        }
    }

    fn read(&self, RegionId { tier, x, z, .. }: RegionId, bytes: &[u8]) -> Option<Arc<dyn Region>> {
        Some(match tier {
            Tier::Continent => Arc::new(continent::store::read(&self.0, ContinentId { x, z }, bytes)?),
            Tier::District => Arc::new(District::read(bytes)?),
        })
    }
}

impl Region for Mainland {
    fn features(&self) -> &Features {
        &self.features
    }

    fn bytes(&self) -> usize {
        self.bytes()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.bytes());
        continent::store::write(self, &mut bytes);
        bytes
    }

    fn long_rivers(self: Arc<Self>, centre: DVec2, radius_m: f64) -> Box<dyn Iterator<Item = LongRiver>> {
        Box::new(trunks::long_rivers(self, centre, radius_m))
    }

    fn start(&self, simd: SimdLevel) -> DVec2 {
        continent::start::choose(self, simd)
    }
}

impl Region for District {
    fn features(&self) -> &Features {
        &self.features
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + self.grid.bytes() + self.features.bytes()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        if !self.grid.cells.is_empty() {
            self.write(&mut bytes);
        }
        bytes
    }
}
