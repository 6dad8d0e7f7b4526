//! What mainlands read of a recipe and a seed, and the grid of districts.

use crate::layout::Layout;
use crate::sea::Sea;
use glam::{DVec2, IVec2};
use thalweg_config::recipe::{Climate, Mainlands, Sites, Spec};
use thalweg_kernels::rng::Rng;

/// Wide enough that no district has land of two continents.
const STRAIT_M: f32 = 30_000.0;
/// A district has the blocks of hills whose middles lie in one square tile. It is a whole number of nodes on every scale.
pub const TILE_M: f64 = 20_480.0;
/// No block is wider than this along either axis, from one of its corners to another.
pub const WIDEST_BLOCK_M: f32 = 13_000.0;
/// How far a district may reach beyond its tile: half a block, and the bends of a valley and of its river.
pub const OVERHANG_M: f64 = WIDEST_BLOCK_M as f64 / 2.0 + 2600.0;

#[derive(Clone)]
pub struct Rules {
    pub shape: Mainlands,
    pub climate: Climate,
    pub sites: Sites,
    pub layout: Layout,
    /// The world's.
    pub rng: Rng,
}

impl Rules {
    pub fn new(spec: &Spec, rng: Rng) -> Self {
        let layout = Layout { pitch_m: spec.mainlands.size_m, strait_m: STRAIT_M, sea: Sea::new(spec), rng };
        Self { shape: spec.mainlands.clone(), climate: spec.climate.clone(), sites: spec.sites.clone(), layout, rng }
    }
}

pub fn tile_at(at: DVec2) -> IVec2 {
    (at / TILE_M).floor().as_ivec2()
}

pub fn tile_centre(tile: IVec2) -> DVec2 {
    (tile.as_dvec2() + 0.5) * TILE_M
}
