//! Defines the vector features of a region: water, roads, buildings and named places.

use crate::caves::passage::Passages;
use crate::geology::layout::RockLayout;
use crate::model::Model;
use crate::polylines::{Point, PolylineIndex};
use bytemuck::{Pod, Zeroable};
use glam::{DVec2, Vec2};
use thalweg_config::named;
use thalweg_kernels::grid::Rect;
use thalweg_sketches::MAX_NAME_BYTES;

/// Returns the x of each column of `rect` and the z of each row, relative to `origin`. Each is rounded to f32 by
/// itself, so that a sample has the same position in every chunk that contains it.
#[inline]
pub fn local_coordinates(origin: DVec2, rect: Rect) -> [Vec<f32>; 2] {
    [
        (0..rect.width).map(|column| (rect.position(column, 0).x - origin.x) as f32).collect(),
        (0..rect.depth).map(|row| (rect.position(0, row).y - origin.y) as f32).collect(),
    ]
}

/// The vector features of one region. Their positions are local, which means relative to `origin`, so that an f32 holds
/// them precisely.
#[derive(Debug, Default, PartialEq)]
pub struct Features {
    /// The world position of the north-west corner of the region's bounding box.
    pub origin: DVec2,
    pub extent_m: Vec2,
    pub polylines: PolylineIndex,
    /// The outlines of the land that lies below sea level and is not joined to the sea, stored as the shores of lakes.
    pub basins: PolylineIndex,
    pub places: Vec<Place>,
    /// The names that a sketch has given to rivers. Other rivers get a generated name when they are listed.
    pub river_names: Vec<RiverName>,
    /// The buildings, sorted from west to east.
    pub buildings: Vec<Building>,
    pub rocks: RockLayout,
    pub passages: Passages,
}

impl Features {
    #[inline]
    pub fn to_world(&self, at: Vec2) -> DVec2 {
        self.origin + at.as_dvec2()
    }

    #[inline]
    pub fn to_local(&self, at: DVec2) -> Vec2 {
        (at - self.origin).as_vec2()
    }

    pub fn bytes(&self) -> usize {
        self.polylines.bytes()
            + self.basins.bytes()
            + self.rocks.bytes()
            + self.passages.bytes()
            + size_of_val(&self.places[..])
            + size_of_val(&self.buildings[..])
    }
}

named! {
    /// The kind of a named place.
    #[non_exhaustive]
    PlaceKind {
        Village = "village", Town = "town", Peak = "peak", Lake = "lake", Fall = "fall", Cave = "cave", Arch = "arch",
        Canyon = "canyon", Volcano = "volcano", Karst = "karst", Glacier = "glacier", Fjord = "fjord", Dunes = "dunes",
        Stack = "stack",
    }
}

impl PlaceKind {
    /// Whether this kind of place is a settlement: a village or a town.
    pub fn is_settled(self) -> bool {
        matches!(self, Self::Village | Self::Town)
    }
}

/// A named place, in its region's local coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Place {
    pub at: Vec2,
    pub height_m: f32,
    /// A player within this distance has reached the place.
    pub radius_m: f32,
    /// The height of a fall, a formation or an opening from its foot to its top, or else 0.
    pub size_m: f32,
    kind: u32,
    /// 1 if the place is a landmark that a sketch has named, and otherwise 0.
    is_drawn: u32,
    name: Name,
}

/// UTF-8 text that is padded with zeros.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
struct Name([u8; MAX_NAME_BYTES]);

impl Name {
    fn new(text: &str) -> Self {
        Self(std::array::from_fn(|index| text.as_bytes().get(index).copied().unwrap_or(0)))
    }

    fn text(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }
}

/// The name of the river whose polyline has the index `line`.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct RiverName {
    pub line: u32,
    name: Name,
}

impl RiverName {
    pub(crate) fn new(line: usize, name: &str) -> Self {
        Self { line: line as u32, name: Name::new(name) }
    }

    pub fn name(&self) -> &str {
        self.name.text()
    }
}

impl Place {
    pub(crate) fn new(kind: PlaceKind, name: &str, point: Point, radius_m: f32) -> Self {
        Self {
            at: point.at,
            height_m: point.level_m,
            radius_m,
            size_m: 0.0,
            kind: kind as u32,
            is_drawn: 0,
            name: Name::new(name),
        }
    }

    pub(crate) fn with_size(self, size_m: f32) -> Self {
        Self { size_m, ..self }
    }

    pub(crate) fn drawn(self) -> Self {
        Self { is_drawn: 1, ..self }
    }

    pub(crate) fn is_drawn(&self) -> bool {
        self.is_drawn != 0
    }

    pub(crate) fn rename(&mut self, name: &str) {
        self.name = Name::new(name);
    }

    pub fn kind(&self) -> PlaceKind {
        PlaceKind::ALL[self.kind as usize % PlaceKind::ALL.len()]
    }

    pub fn name(&self) -> &str {
        self.name.text()
    }
}

/// A house, a well, a piece of a fence, or one span of a bridge or a quay.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Building {
    pub at: Vec2,
    pub floor_m: f32,
    /// The unit vector along the building's long axis.
    pub direction: Vec2,
    /// The slope along the building's long axis, as rise over run.
    pub rise: f32,
    model: u32,
}

impl Building {
    pub(crate) fn new(model: Model, point: Point, direction: Vec2) -> Self {
        Self { at: point.at, floor_m: point.level_m, direction, rise: 0.0, model: model as u32 }
    }

    pub(crate) fn with_model(self, model: Model) -> Self {
        Self { model: model as u32, ..self }
    }

    pub fn model(&self) -> Model {
        Model::ALL[self.model as usize % Model::ALL.len()]
    }
}
