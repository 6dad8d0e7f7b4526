//! Trees, shrubs and ground cover: how densely each may stand, and what each keeps clear of.

use thalweg_config::recipe::{Biome, Plant, Species};
use thalweg_kernels::math::Ramp;

/// By the noise of stands: a narrow ramp, so that woods have edges.
pub(super) const IN_STAND: Ramp = Ramp(-0.05, 0.04);
/// By the slope.
pub(super) const TREES_ROOT: Ramp = Ramp(0.95, 0.7);

/// The share of the squares that have a tree in a planted wood.
pub(super) const PLANTED: f32 = 0.4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tier {
    Tree,
    Shrub,
    Cover,
}

pub(super) struct Needs {
    /// The side of the squares that hold one plant each. It divides every chunk.
    pub square_m: f64,
    /// From a road's edge. Half of it is kept from water.
    pub clearance_m: f32,
    /// Above the sea.
    pub lowest_m: f32,
}

impl Tier {
    pub fn of(species: Species) -> Self {
        match species {
            Species::Bush | Species::Boulder => Self::Shrub,
            Species::Reed | Species::Grass | Species::Flower => Self::Cover,
            _ => Self::Tree,
        }
    }

    pub fn needs(self) -> Needs {
        match self {
            Self::Tree => Needs { square_m: 4.0, clearance_m: 3.5, lowest_m: 1.2 },
            Self::Shrub => Needs { square_m: 4.0, clearance_m: 1.5, lowest_m: 0.4 },
            Self::Cover => Needs { square_m: 0.5, clearance_m: 0.0, lowest_m: 0.4 },
        }
    }
}

pub fn trees(biome: &Biome) -> impl Iterator<Item = &Plant> {
    biome.plants.iter().filter(|plant| Tier::of(plant.kind) == Tier::Tree)
}

/// The tree that is planted in a biome: one of its own by `draw`, from 0 to 1, or else the first of the recipe.
pub(super) fn sapling(biome: &Biome, all: &[Biome], draw: f32) -> Plant {
    let mut left = draw * trees(biome).map(|tree| tree.density).sum::<f32>();
    let own = trees(biome).find(|tree| {
        left -= tree.density;
        left < 0.0
    });
    own.or_else(|| all.iter().flat_map(trees).next()).cloned().unwrap_or_default()
}
