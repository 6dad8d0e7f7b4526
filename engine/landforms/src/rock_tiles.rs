//! Gives rock formations and caves to a landform that has no regions, by dividing it into square tiles.

use crate::drawn::canvas::Canvas;
use crate::features::Features;
use crate::fork::Fork;
use crate::geology::planning::Site;
use crate::landform::{Cover, Landform, Region, RegionId, Regional, Regions, StartArea, Tier};
use crate::rock_features;
use crate::stored::{put_features, take_features};
use glam::{DVec2, Vec2};
use std::sync::Arc;
use thalweg_config::Spec;
use thalweg_config::recipe::Layer;
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

const TILE_M: f64 = 32_000.0;
const CELL_M: f32 = 64.0;

pub struct RockTiles<L> {
    pub landform: L,
    pub spec: Spec,
    pub rng: Rng,
}

impl<L: Landform> Landform for RockTiles<L> {
    fn heights(&self, regions: Regions, lattice: Lattice, simd: SimdLevel) -> Result<Vec<f32>> {
        self.landform.heights(regions, lattice, simd)
    }

    fn relief(&self) -> Option<&Layer> {
        self.landform.relief()
    }

    fn cover(&self) -> Option<Cover> {
        self.landform.cover()
    }

    fn start_area(&self) -> StartArea {
        self.landform.start_area()
    }

    fn regional(&self) -> Option<&dyn Regional> {
        self.spec.has_rock_features().then_some(self)
    }
}

fn corner_of(id: RegionId) -> DVec2 {
    DVec2::new(id.x.into(), id.z.into()) * TILE_M
}

impl<L: Landform> Regional for RockTiles<L> {
    /// Far views leave the formations out.
    fn touching(&self, bounds: [DVec2; 2], proxy: bool) -> Vec<RegionId> {
        let [first, last] = bounds.map(|at| (at / TILE_M).floor().as_ivec2());
        let row = |z: i32| (first.x..=last.x).map(move |x| RegionId { proxy, tier: Tier::District, x, z });
        (first.y..=last.y).take_while(|_| !proxy).flat_map(row).collect()
    }

    fn distance_m(&self, id: RegionId, at: DVec2) -> f64 {
        at.distance(at.clamp(corner_of(id), corner_of(id) + TILE_M))
    }

    fn solve(&self, id: RegionId, _: Regions, simd: SimdLevel, _: Fork) -> Arc<dyn Region> {
        let extent_m = Vec2::splat(TILE_M as f32);
        let mut features = Features { origin: corner_of(id), extent_m, ..Features::default() };
        let canvas = Canvas::covering([Vec2::ZERO, extent_m], CELL_M);
        let lattice = Lattice { origin: features.origin, step_m: CELL_M, width: canvas.width(), depth: canvas.width() };
        // Heights that cannot be sampled fail again in the chunks, which report it.
        if let Ok(heights) = self.landform.heights(&[], lattice, simd) {
            let ground_m = &|at| canvas.sample(&heights, at);
            let is_own = &|at: Vec2| at.min_element() >= 0.0 && at.cmplt(extent_m).all();
            let site = Site { spec: &self.spec, rng: self.rng, simd, rough_m: ground_m, ground_m, is_own };
            rock_features::add(&site, &mut features);
        }
        Arc::new(features)
    }

    fn read(&self, id: RegionId, mut bytes: &[u8]) -> Option<Arc<dyn Region>> {
        Some(Arc::new(take_features(&mut bytes, corner_of(id), Vec2::splat(TILE_M as f32))?))
    }
}

/// A region that has nothing but features.
impl Region for Features {
    fn features(&self) -> &Features {
        self
    }

    fn bytes(&self) -> usize {
        self.bytes()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        put_features(&mut bytes, self);
        bytes
    }
}
