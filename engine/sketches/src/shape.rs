//! Defines [`Shape`], one drawn feature of a sketch.

use glam::DVec2;
use thalweg_config::named;

/// The longest name that a place can store, in bytes of UTF-8.
pub const MAX_NAME_BYTES: usize = 128;

/// The x and z of each point of a line, or of a polygon's ring without a repeated last point.
pub type Path = [[f64; 2]];

named! {
    /// What a [`Shape`] stands for.
    #[non_exhaustive]
    ShapeKind {
        Land = "land", Ridge = "ridge", Peak = "peak", Volcano = "volcano", Plateau = "plateau", River = "river",
        Lake = "lake", Town = "town", Village = "village", Road = "road", Biome = "biome",
    }
}

impl ShapeKind {
    /// Whether a shape of this kind is a polygon.
    pub fn is_area(self) -> bool {
        matches!(self, Self::Land | Self::Plateau | Self::Lake | Self::Biome)
    }

    /// Whether a shape of this kind is a single point. A kind that is neither this nor an area is a line.
    pub fn is_point(self) -> bool {
        matches!(self, Self::Peak | Self::Volcano | Self::Town | Self::Village)
    }

    pub(crate) fn geometry_type(self) -> &'static str {
        match (self.is_area(), self.is_point()) {
            (true, _) => "Polygon",
            (_, true) => "Point",
            _ => "LineString",
        }
    }

    /// The property that holds the height of a shape of this kind.
    pub(crate) fn height_key(self) -> &'static str {
        if self == Self::Lake { "level_m" } else { "height_m" }
    }

    /// The height of a shape that gives none, or `None` if shapes of this kind do not raise the land.
    pub(crate) fn default_height_m(self) -> Option<f32> {
        match self {
            Self::Plateau => Some(300.0),
            Self::Ridge => Some(600.0),
            Self::Peak | Self::Volcano => Some(800.0),
            _ => None,
        }
    }
}

/// One feature of a [`Sketch`](crate::Sketch).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Shape {
    /// What the shape stands for.
    pub kind: ShapeKind,
    /// The name of the place, or of the biome. It may be empty, except for a biome.
    pub name: String,
    /// The x and z of the point, of the line's points, or of the polygon's outline without a repeated last point.
    pub points: Vec<[f64; 2]>,
    /// The outlines of a polygon's holes.
    pub holes: Vec<Vec<[f64; 2]>>,
    /// The height of a summit or a plateau, or the level of a lake.
    pub height_m: Option<f32>,
    /// How far the slopes of a peak, a volcano or a ridge reach.
    pub radius_m: Option<f32>,
    /// The number of the shape's feature in its file, from 1. The parts of a multi-geometry share it.
    pub(crate) number: usize,
}

impl Shape {
    /// Creates a shape with no name, holes or height.
    pub fn new(kind: ShapeKind, points: Vec<[f64; 2]>) -> Self {
        Self { kind, name: String::new(), points, holes: Vec::new(), height_m: None, radius_m: None, number: 0 }
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.points).chain(&self.holes).map(Vec::as_slice)
    }

    pub(crate) fn all_points_mut(&mut self) -> impl Iterator<Item = &mut [f64; 2]> {
        self.points.iter_mut().chain(self.holes.iter_mut().flatten())
    }

    pub(crate) fn first(&self) -> DVec2 {
        self.points[0].into()
    }

    /// Names the shape in a message, such as `feature 3 (river "Aln")`.
    pub(crate) fn label(&self) -> String {
        let name: String = self.name.replace(char::is_control, "?").chars().take(60).collect();
        let name = if name.is_empty() { name } else { format!(" \"{name}\"") };
        format!("feature {} ({}{name})", self.number, self.kind.name())
    }
}

/// The height of a summit or a plateau, with its default. It is 0 for any other shape.
pub fn height_m(shape: &Shape) -> f32 {
    shape.kind.default_height_m().map_or(0.0, |default_m| shape.height_m.unwrap_or(default_m))
}

/// The reach of a summit's slopes, with its default, which gives a mean slope of about 16°.
pub fn radius_m(shape: &Shape) -> f32 {
    const RADIUS_PER_HEIGHT: f32 = 3.5;
    shape.radius_m.unwrap_or(RADIUS_PER_HEIGHT * height_m(shape))
}
