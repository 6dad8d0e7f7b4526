//! Collects the parameters that continents take from a recipe and a seed.

use crate::layout::Layout;
use crate::sea::Sea;
use thalweg_config::recipe::{Climate, Continents, Sites, Spec};
use thalweg_kernels::rng::Rng;

const STRAIT_M: f32 = 1500.0;

pub(super) struct Params {
    pub shape: Continents,
    pub climate: Climate,
    pub sites: Sites,
    /// The whole recipe, for the steps that all landforms share.
    pub spec: Spec,
    pub sea: Sea,
    /// The world's RNG, which is the same for every continent.
    pub rng: Rng,
}

impl Params {
    pub fn layout(&self) -> Layout {
        Layout { pitch_m: self.shape.size_m, strait_m: STRAIT_M, sea: self.sea, rng: self.rng }
    }

    pub fn new(spec: &Spec, rng: Rng) -> Self {
        Self {
            shape: spec.continents.clone(),
            climate: spec.climate.clone(),
            sites: spec.sites.clone(),
            spec: spec.clone(),
            sea: Sea::new(spec),
            rng,
        }
    }
}
