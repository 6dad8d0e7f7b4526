//! The three classes of plant (trees, shrubs and ground cover), with the spacing and clearances of each.

use thalweg_config::recipe::{Biome, Plant, Species};
use thalweg_kernels::math::Ramp;

/// Maps the stand noise to how far a sample is inside a stand of plants. The ramp is narrow, so that forests have
/// distinct edges.
pub(super) const IN_STAND: Ramp = Ramp(-0.05, 0.04);
/// Maps the slope to how well the ground suits trees.
pub(super) const TREES_BY_SLOPE: Ramp = Ramp(0.95, 0.7);

/// The fraction of the squares that have a tree in a planted forest.
pub(super) const PLANTED_DENSITY: f32 = 0.4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum PlantClass {
    Tree,
    Shrub,
    Cover,
}

pub(super) struct PlacementRules {
    /// The side of the squares that hold at most one plant each. It divides the width of every chunk.
    pub square_m: f64,
    /// The minimum distance from a road's edge. Half of it is kept from water.
    pub clearance_m: f32,
    /// The minimum height above sea level.
    pub min_height_m: f32,
}

impl PlantClass {
    pub fn of(species: Species) -> Self {
        match species {
            Species::Bush | Species::Boulder => Self::Shrub,
            Species::Reed | Species::Grass | Species::Flower => Self::Cover,
            _ => Self::Tree,
        }
    }

    pub fn rules(self) -> PlacementRules {
        match self {
            Self::Tree => PlacementRules { square_m: 4.0, clearance_m: 3.5, min_height_m: 1.2 },
            Self::Shrub => PlacementRules { square_m: 4.0, clearance_m: 1.5, min_height_m: 0.4 },
            Self::Cover => PlacementRules { square_m: 0.5, clearance_m: 0.0, min_height_m: 0.4 },
        }
    }
}

pub fn trees(biome: &Biome) -> impl Iterator<Item = &Plant> {
    biome.plants.iter().filter(|plant| PlantClass::of(plant.kind) == PlantClass::Tree)
}

/// Returns the tree that planting strokes add in a biome. `random`, from 0 to 1, picks one of the biome's own trees in
/// proportion to their densities. A biome without trees gets the first tree of the recipe.
pub(super) fn planted_tree(biome: &Biome, all: &[Biome], random: f32) -> Plant {
    let mut left = random * trees(biome).map(|tree| tree.density).sum::<f32>();
    let own = trees(biome).find(|tree| {
        left -= tree.density;
        left < 0.0
    });
    own.or_else(|| all.iter().flat_map(trees).next()).cloned().unwrap_or_default()
}
