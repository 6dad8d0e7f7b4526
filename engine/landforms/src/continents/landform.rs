//! Implements [`Landform`] and its region traits for continents. Each continent is one region.

use super::continent::Continent;
use super::params::Params;
use super::store;
use crate::features::Features;
use crate::fork::Fork;
use crate::landform::{Exposure, Landform, Region, RegionId, Regional, Regions, StartArea};
use crate::layout::{self, ContinentId, HOME};
use crate::sea::DEEP_SEA_M;
use glam::{DVec2, Vec2};
use std::any::Any;
use std::sync::Arc;
use thalweg_config::Spec;
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The width of the overview image, in continent widths. It covers the home continent's land with a margin.
const OVERVIEW_WIDTH: f32 = 0.8;
/// The width of the spawn search, in continent widths. It covers the home continent's land without a margin.
const SPAWN_SEARCH_WIDTH: f32 = 0.75;
/// The memory of one node: its height, jitter, links, exposure and flow.
const BYTES_PER_NODE: usize = 12;

pub struct Continents(Params);

impl Continents {
    pub fn new(spec: &Spec, rng: Rng) -> Self {
        Self(Params::new(spec, rng))
    }
}

fn continents<'a>(regions: Regions<'a>) -> impl Iterator<Item = &'a Continent> {
    regions.iter().filter_map(|region| (&**region as &dyn Any).downcast_ref())
}

/// Returns the continent whose Voronoi cell contains `at`, and `at` in that continent's local coordinates.
fn owner<'a>(continents: impl Iterator<Item = &'a Continent>, at: DVec2) -> Option<(&'a Continent, Vec2)> {
    let nearest = continents.min_by(|a, b| a.centre.distance_squared(at).total_cmp(&b.centre.distance_squared(at)))?;
    Some((nearest, nearest.features.to_local(at)))
}

/// Runs `query` for each point of `lattice` on the continent that owns the point. Yields `None` if `regions` holds no
/// continent.
fn query_owners<T>(
    regions: Regions,
    lattice: Lattice,
    query: impl Fn(&Continent, Vec2) -> T,
) -> impl Iterator<Item = Option<T>> {
    let all: Vec<&Continent> = continents(regions).collect();
    (0..lattice.count()).map(move |index| {
        owner(all.iter().copied(), lattice.position(index)).map(|(continent, at)| query(continent, at))
    })
}

impl Landform for Continents {
    fn heights(&self, regions: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        let heights = query_owners(regions, lattice, |continent, at| continent.nodes.height_at(at));
        Ok(heights.map(|height| height.unwrap_or(DEEP_SEA_M)).collect())
    }

    fn exposure(&self, regions: Regions, lattice: Lattice) -> Vec<Option<Exposure>> {
        let exposures =
            query_owners(regions, lattice, |continent, at| continent.exposure_map.exposure_at(&continent.nodes, at));
        exposures.map(Option::flatten).collect()
    }

    fn flow_at(&self, regions: Regions, at: DVec2) -> f32 {
        owner(continents(regions), at)
            .map_or(0.0, |(continent, at)| continent.exposure_map.flow_at(&continent.nodes, at))
    }

    fn start_area(&self) -> StartArea {
        let size_m = self.0.shape.size_m;
        let region = RegionId::continent(HOME.x, HOME.z);
        StartArea {
            region: Some(region),
            spawn_within_m: size_m * SPAWN_SEARCH_WIDTH,
            ..StartArea::anywhere(OVERVIEW_WIDTH * size_m)
        }
    }

    fn proxy_has_water(&self) -> bool {
        false
    }

    fn regional(&self) -> Option<&dyn Regional> {
        Some(self)
    }
}

impl Regional for Continents {
    fn touching(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        layout::touching(&self.0.layout(), bounds)
            .into_iter()
            .map(|ContinentId { x, z }| RegionId { proxy, ..RegionId::continent(x, z) })
            .collect()
    }

    fn distance_m(&self, id: RegionId, at: DVec2) -> f64 {
        let pitch_m = f64::from(self.0.shape.size_m);
        (DVec2::new(id.x.into(), id.z.into()) * pitch_m).distance(at) - pitch_m
    }

    fn solve(
        &self,
        RegionId { proxy, x, z, .. }: RegionId,
        _: Regions,
        simd: SimdLevel,
        fork: Fork,
    ) -> Arc<dyn Region> {
        let solve = if proxy { Continent::proxy } else { Continent::solve };
        Arc::new(solve(&self.0, ContinentId { x, z }, simd, fork))
    }

    fn read(&self, _: RegionId, bytes: &[u8]) -> Option<Arc<dyn Region>> {
        Some(Arc::new(store::read(bytes)?))
    }
}

impl Region for Continent {
    fn features(&self) -> &Features {
        &self.features
    }

    fn bytes(&self) -> usize {
        self.nodes.heights.len() * BYTES_PER_NODE + self.features.bytes()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.bytes());
        store::write(self, &mut bytes);
        bytes
    }

    fn start(&self, _: SimdLevel) -> DVec2 {
        self.centre
    }
}
