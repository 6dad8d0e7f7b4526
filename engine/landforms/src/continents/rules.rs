//! What continents read of a recipe and a seed.

use crate::sea::Sea;
use thalweg_config::recipe::{Climate, Continents, Sites, Spec};
use thalweg_kernels::hash::Dice;

pub(super) struct Rules {
    pub shape: Continents,
    pub climate: Climate,
    pub sites: Sites,
    pub sea: Sea,
    /// The world's, which is the same for every continent.
    pub dice: Dice,
}

impl Rules {
    pub fn new(spec: &Spec, dice: Dice) -> Self {
        Self {
            shape: spec.continents.clone(),
            climate: spec.climate.clone(),
            sites: spec.sites.clone(),
            sea: Sea::new(spec),
            dice,
        }
    }
}
