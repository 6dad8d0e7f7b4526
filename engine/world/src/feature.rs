//! Defines what the queries about vector features return: whole features, places, and single segments.

use thalweg_config::named;
use thalweg_landforms::caves::passage::CaveKind;
use thalweg_landforms::features::{self, Features, PlaceKind};
use thalweg_stages::water_changes::WaterLimit;

/// A feature that a map would show. Each point is an x, a height and a z.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Feature {
    /// A river. Its water level never rises downstream.
    #[non_exhaustive]
    River {
        /// The river's name, such as `River Telvow` or `Fanna Beck`.
        name: String,
        /// The centre line of the water's surface, from the source downstream.
        points: Vec<[f64; 3]>,
        /// The width at the river's widest point.
        width_m: f32,
        /// What the river flows into.
        ends_in: Mouth,
        /// Whether strokes have made this river: by a spring, or by turning other water out of its bed.
        is_sculpted: bool,
    },
    /// A lake, whose surface is horizontal.
    #[non_exhaustive]
    Lake {
        /// The lake's name. Only the larger lakes have one.
        name: Option<String>,
        /// The lake's water level.
        level_m: f32,
        /// The shores, as closed rings. The first is the outline, clockwise on a map with north up. The others are
        /// islands, anticlockwise.
        shores: Vec<Vec<[f64; 3]>>,
        /// Whether strokes have made this lake, or changed its level.
        is_sculpted: bool,
        /// Why a sculpted lake stands below its rim, if it does.
        limit: Option<WaterLimit>,
    },
    /// A road from a village to another village, or to another road.
    #[non_exhaustive]
    Road {
        /// The centre line of the road's surface.
        points: Vec<[f64; 3]>,
        /// The width at the road's widest point.
        width_m: f32,
    },
    /// A street of a village or a town.
    #[non_exhaustive]
    Street {
        /// The centre line of the street's surface.
        points: Vec<[f64; 3]>,
        /// The street's width.
        width_m: f32,
    },
    /// A field beside a village.
    #[non_exhaustive]
    Field {
        /// The x and z of the field's corners, anticlockwise on a map with north up.
        corners: [[f64; 2]; 4],
    },
    /// The way through a cave or an arch. Its entrance is also a [`Place`] with the same name.
    #[non_exhaustive]
    Passage {
        /// The name of the cave or the arch.
        name: String,
        /// What has made it.
        kind: CaveKind,
        /// The centre line of the floor, from the entrance to the far end.
        points: Vec<[f64; 3]>,
        /// The width at its widest point.
        width_m: f32,
        /// The level of any water in it.
        water_m: Option<f32>,
    },
    /// A settlement or a landmark.
    Place(Place),
}

named! {
    /// What a river runs into. Only a sculpted river can end in the ground, where it has reached a limit.
    #[non_exhaustive]
    Mouth { Sea = "sea", Lake = "lake", River = "river", Ground = "ground", }
}

/// A named place. No other place on the same continent has its name.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// The place's name, such as `Mount Selun`.
    pub name: String,
    /// The kind of settlement or landmark.
    pub kind: PlaceKind,
    /// The place's x, height and z. For a lake, this is a point on the shore, for a fall its foot, and for a cave its
    /// entrance.
    pub position: [f64; 3],
    /// A position within this distance counts as being at the place.
    pub radius_m: f32,
    /// The height of a fall, a volcano, a karst tower, a stack or the opening of a cave or an arch, from its foot to its top.
    pub height_m: Option<f32>,
}

impl Place {
    /// Converts one of a region's places to the world's coordinates.
    pub(crate) fn of(region: &Features, place: &features::Place) -> Self {
        let at = region.to_world(place.at);
        Self {
            name: place.name().into(),
            kind: place.kind(),
            position: [at.x, place.height_m.into(), at.y],
            radius_m: place.radius_m,
            height_m: Some(place.size_m).filter(|size_m| *size_m > 0.0),
        }
    }
}

/// Ground that strokes do not move: a segment of a road, a bridge or a cave, or the plot of a house.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Protected {
    /// The x, height and z of the two ends of the centre line.
    pub ends: [[f64; 3]; 2],
    /// How far the protected ground extends from the centre line.
    pub half_width_m: f32,
}

named! {
    /// What a [`Stretch`] is a piece of.
    #[non_exhaustive]
    StretchKind { River = "river", Shore = "shore", Road = "road", Lane = "lane", Field = "field", }
}

/// A straight segment of a river, a lake's shore, a road or a lane, or else a whole field.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// The kind of feature that the segment belongs to.
    pub kind: StretchKind,
    /// The x, height and z of the two ends of the centre line. A river flows from the first end to the second. A field
    /// starts at its road, and its heights are 0.
    pub ends: [[f64; 3]; 2],
    /// How far the feature extends from the centre line.
    pub half_width_m: f32,
}
