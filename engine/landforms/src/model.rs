//! Lists the kinds of prop that stand on the ground, and the dimensions to which their 3D models are built.

use thalweg_config::named;

named! {
    /// The kind of a prop: a plant, a rock, a building or another object that stands on the ground.
    #[non_exhaustive]
    Model {
        Oak = "oak", Birch = "birch", Spruce = "spruce", Pine = "pine", Palm = "palm", Cactus = "cactus",
        Bush = "bush", Boulder = "boulder", Reed = "reed", Grass = "grass", Flower = "flower",
        Cottage = "cottage", Farmhouse = "farmhouse", Tower = "tower", Well = "well", Bridge = "bridge",
        Fern = "fern", Pebbles = "pebbles", Deadwood = "deadwood", Spray = "spray",
        Crag = "crag", Stone = "stone", Snag = "snag",
    }
}

pub const BRIDGE_SPAN_M: f32 = 4.0;

impl Model {
    /// Whether the model is a built structure: a house, a tower, a well or a bridge.
    #[inline]
    pub fn is_building(self) -> bool {
        (Self::Cottage..=Self::Bridge).contains(&self)
    }

    /// Whether the model is small ground cover, such as grass or pebbles, which only the finest chunks contain.
    #[inline]
    pub fn is_ground_cover(self) -> bool {
        matches!(self, Self::Reed | Self::Grass | Self::Flower | Self::Fern | Self::Pebbles | Self::Deadwood)
    }

    /// Whether the model is a plant with a trunk. A cactus counts as a tree.
    pub fn is_tree(self) -> bool {
        self <= Self::Cactus
    }

    /// Whether the model is an obstacle to movement, which is so if it has a footprint.
    pub fn is_solid(self) -> bool {
        self.footprint_m() != [0.0; 2]
    }

    /// Half the length and half the width of the model's collision footprint, at scale 1. Both are zero for a model
    /// that is not solid.
    pub fn footprint_m(self) -> [f32; 2] {
        match self {
            Self::Oak => [0.36; 2],
            Self::Birch | Self::Spruce | Self::Pine | Self::Palm | Self::Cactus => [0.24; 2],
            Self::Boulder => [0.85; 2],
            Self::Cottage => [3.8, 2.7],
            Self::Farmhouse => [5.2, 3.1],
            Self::Tower => [2.9; 2],
            Self::Well => [1.0; 2],
            Self::Bridge => [BRIDGE_SPAN_M / 2.0, 2.5],
            Self::Bush
            | Self::Reed
            | Self::Grass
            | Self::Flower
            | Self::Fern
            | Self::Pebbles
            | Self::Deadwood
            | Self::Spray
            | Self::Crag
            | Self::Stone
            | Self::Snag => [0.0; 2],
        }
    }

    /// The centre of a house's door, relative to the house's centre: the offset along its length, and the offset across
    /// it. `None` for a model that is not a house.
    pub fn door_m(self) -> Option<[f32; 2]> {
        let along_m = match self {
            Self::Cottage => 0.0,
            Self::Farmhouse => -1.3,
            _ => return None,
        };
        Some([along_m, self.footprint_m()[1]])
    }

    /// The top of a house's chimney, relative to the prop's position: the offsets along its length, upward, and towards
    /// the side with the door. `None` for a model that is not a house.
    pub fn chimney_m(self) -> Option<[f32; 3]> {
        self.door_m().map(|_| [0.5 * self.footprint_m()[0], self.height_m() + 0.7, -0.72])
    }

    /// The model's height at scale 1. For a bridge, this is the height of the deck above the prop's position.
    #[inline]
    pub fn height_m(self) -> f32 {
        match self {
            Self::Oak | Self::Birch => 11.0,
            Self::Spruce | Self::Pine => 15.0,
            Self::Palm => 9.0,
            Self::Cactus => 4.0,
            Self::Bush => 1.4,
            Self::Boulder | Self::Crag | Self::Stone => 1.0,
            Self::Snag => 7.0,
            Self::Reed => 1.7,
            Self::Grass => 0.42,
            Self::Flower | Self::Fern => 0.5,
            Self::Pebbles => 0.1,
            Self::Deadwood => 0.3,
            Self::Spray => 5.0,
            Self::Cottage => 5.8,
            Self::Farmhouse => 8.2,
            Self::Tower => 17.0,
            Self::Well => 2.9,
            Self::Bridge => 0.06,
        }
    }
}
