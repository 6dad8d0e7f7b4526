//! The tools of the sculpting palette.

use thalweg_engine::Brush;

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Brush(Brush),
    /// Builds an embankment between two points.
    Dam,
    /// Digs a trench between two points.
    Channel,
}

impl Tool {
    /// Every tool, in the palette's order.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Brush::ALL.iter().copied().map(Self::Brush).chain([Self::Dam, Self::Channel])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Brush(brush) => brush.name(),
            Self::Dam => "dam",
            Self::Channel => "channel",
        }
    }

    /// Whether the tool takes a click at each of two points.
    pub fn has_two_ends(self) -> bool {
        matches!(self, Self::Brush(Brush::Ramp) | Self::Dam | Self::Channel)
    }
}

/// Rounds to a tenth of a millimetre, which keeps stroke files short.
pub fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}
