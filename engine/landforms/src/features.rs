//! What a region has besides heights: water, roads, buildings and names.

use crate::model::Model;
use crate::polylines::{Point, PolylineIndex};
use bytemuck::{Pod, Zeroable};
use glam::{DVec2, Vec2};
use thalweg_config::named;

/// Positions in it count from `origin`, which keeps them exact in an f32.
#[derive(Debug, Default, PartialEq)]
pub struct Features {
    /// The north-west corner of the region's frame.
    pub origin: DVec2,
    pub extent_m: Vec2,
    pub polylines: PolylineIndex,
    pub places: Vec<Place>,
    /// From west to east.
    pub buildings: Vec<Building>,
}

impl Features {
    #[inline]
    pub fn to_world(&self, at: Vec2) -> DVec2 {
        self.origin + at.as_dvec2()
    }

    #[inline]
    pub fn to_frame(&self, at: DVec2) -> Vec2 {
        (at - self.origin).as_vec2()
    }

    pub fn bytes(&self) -> usize {
        self.polylines.bytes() + size_of_val(&self.places[..]) + size_of_val(&self.buildings[..])
    }
}

named! {
    /// What a named place is.
    #[non_exhaustive]
    PlaceKind { Village = "village", Town = "town", Peak = "peak", Lake = "lake", Fall = "fall", }
}

impl PlaceKind {
    /// Whether people live there.
    pub fn is_settled(self) -> bool {
        matches!(self, Self::Village | Self::Town)
    }
}

/// A named place, in its region's frame.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Place {
    pub at: Vec2,
    pub height_m: f32,
    /// Coming this near counts as reaching it.
    pub radius_m: f32,
    kind: u32,
    name: [u8; 32],
}

impl Place {
    pub(crate) fn new(kind: PlaceKind, name: &str, spot: Point, radius_m: f32) -> Self {
        let name = std::array::from_fn(|index| name.as_bytes().get(index).copied().unwrap_or(0));
        Self { at: spot.at, height_m: spot.level_m, radius_m, kind: kind as u32, name }
    }

    pub fn kind(&self) -> PlaceKind {
        PlaceKind::ALL[self.kind as usize % PlaceKind::ALL.len()]
    }

    pub fn name(&self) -> &str {
        std::str::from_utf8(&self.name).unwrap_or_default().trim_end_matches('\0')
    }
}

/// A house, a well or one span of a bridge.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Building {
    pub at: Vec2,
    pub floor_m: f32,
    /// The way its length runs.
    pub way: Vec2,
    /// Rise over run along its length.
    pub rise: f32,
    model: u32,
}

impl Building {
    pub(crate) fn new(model: Model, spot: Point, way: Vec2) -> Self {
        Self { at: spot.at, floor_m: spot.level_m, way, rise: 0.0, model: model as u32 }
    }

    pub fn model(&self) -> Model {
        Model::ALL[self.model as usize % Model::ALL.len()]
    }
}
