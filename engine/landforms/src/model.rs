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
        Crag = "crag", Stone = "stone", Snag = "snag", Cabin = "cabin",
        Adobe = "adobe", Longhouse = "longhouse", Inn = "inn", Mill = "mill", Quay = "quay", Stall = "stall",
        Wall = "wall", Hedge = "hedge",
    }
}

pub const BRIDGE_SPAN_M: f32 = 4.0;

/// The inn's back wall, its end walls, its front on either side of the doorway, its counter and its two tables.
const INN_WALLS_M: [[f32; 5]; 8] = [
    [0.0, -3.85, 6.0, 0.15, 5.2],
    [-5.85, 0.0, 0.15, 4.0, 5.2],
    [5.85, 0.0, 0.15, 4.0, 5.2],
    [-3.4, 3.85, 2.6, 0.15, 5.2],
    [3.4, 3.85, 2.6, 0.15, 5.2],
    [-2.6, -1.9, 2.2, 0.3, 1.15],
    [3.2, 1.7, 1.1, 0.45, 0.9],
    [-3.4, 1.9, 1.1, 0.45, 0.9],
];

impl Model {
    /// Whether the model is a built structure: a house, a tower, a well, a bridge, a quay, a stall or a fence.
    #[inline]
    pub fn is_building(self) -> bool {
        (Self::Cottage..=Self::Bridge).contains(&self) || self >= Self::Cabin
    }

    /// Whether the model is a piece of a wall or a hedge, which follows the ground.
    #[inline]
    pub fn is_fence(self) -> bool {
        matches!(self, Self::Wall | Self::Hedge)
    }

    /// The solid boxes of a building that can be entered, in place of its footprint. Each has its centre along and
    /// across the building, its half length, its half width and its height. Other models have none.
    pub fn walls_m(self) -> &'static [[f32; 5]] {
        if self == Self::Inn { &INN_WALLS_M } else { &[] }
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
            Self::Cottage | Self::Cabin | Self::Adobe | Self::Longhouse => [3.8, 2.7],
            Self::Inn => [6.0, 4.0],
            Self::Mill => [3.8, 3.1],
            Self::Quay => [3.0, 1.6],
            Self::Stall => [1.3, 0.6],
            Self::Wall => [1.5, 0.25],
            Self::Hedge => [3.0, 0.5],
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
            Self::Cottage | Self::Cabin | Self::Adobe | Self::Longhouse | Self::Inn | Self::Mill => 0.0,
            Self::Farmhouse => -1.3,
            _ => return None,
        };
        Some([along_m, self.footprint_m()[1]])
    }

    /// The top of a house's chimney, relative to the prop's position: the offsets along its length, upward, and towards
    /// the side with the door. `None` for a model that has no chimney.
    pub fn chimney_m(self) -> Option<[f32; 3]> {
        let is_heated = !matches!(self, Self::Adobe | Self::Longhouse);
        self.door_m().filter(|_| is_heated).map(|_| [0.5 * self.footprint_m()[0], self.height_m() + 0.7, -0.72])
    }

    /// The model's height at scale 1. For a bridge or a quay, this is the height of the deck above the prop's position.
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
            Self::Bridge | Self::Quay => 0.06,
            Self::Cabin | Self::Longhouse => 6.3,
            Self::Adobe => 3.5,
            Self::Inn => 9.0,
            Self::Mill => 8.6,
            Self::Stall => 2.5,
            Self::Wall => 1.0,
            Self::Hedge => 1.4,
        }
    }
}
