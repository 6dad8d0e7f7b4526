//! Holds the recipe's parameters and the RNG that mainlands use, and defines the grid of district tiles.

use crate::layout::Layout;
use crate::sea::Sea;
use glam::{DVec2, IVec2};
use std::sync::Arc;
use thalweg_config::recipe::{Climate, Mainlands, Sites, Spec};
use thalweg_kernels::rng::Rng;

/// The width of open sea on each side of the border between two continents. It is wide enough that no district contains
/// land of two continents.
const STRAIT_M: f32 = 30_000.0;
/// The side of a district's square tile. A district owns the blocks of hills whose centres lie in its tile. The side is
/// a whole number of node spacings at every resolution.
pub const TILE_M: f64 = 20_480.0;
/// The max width of a block of hills along either axis, measured between the vertices of its triangles.
pub const MAX_BLOCK_M: f32 = 13_000.0;
/// How far a district may extend beyond its tile: half a block, plus room for the bends of a valley and of its river.
pub const OVERHANG_M: f64 = MAX_BLOCK_M as f64 / 2.0 + 2600.0;

#[derive(Clone)]
pub struct Params {
    pub shape: Mainlands,
    pub climate: Climate,
    pub sites: Sites,
    /// The whole recipe, for the steps that all landforms share.
    pub spec: Arc<Spec>,
    pub layout: Layout,
    /// The world's RNG, which all continents share.
    pub rng: Rng,
}

impl Params {
    pub fn new(spec: &Spec, rng: Rng) -> Self {
        let layout = Layout { pitch_m: spec.mainlands.size_m, strait_m: STRAIT_M, sea: Sea::new(spec), rng };
        Self {
            shape: spec.mainlands.clone(),
            climate: spec.climate.clone(),
            sites: spec.sites.clone(),
            spec: Arc::new(spec.clone()),
            layout,
            rng,
        }
    }
}

pub fn tile_at(at: DVec2) -> IVec2 {
    (at / TILE_M).floor().as_ivec2()
}

pub fn tile_centre(tile: IVec2) -> DVec2 {
    (tile.as_dvec2() + 0.5) * TILE_M
}
