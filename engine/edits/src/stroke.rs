//! One touch of a brush.

use glam::DVec2;
use std::ops::RangeInclusive;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::FARTHEST_M;
use thalweg_kernels::rng::Rng;

const HEIGHTS_M: RangeInclusive<f64> = -10_000.0..=10_000.0;
const SHARES: RangeInclusive<f64> = 0.0..=1.0;
const POSITIONS_M: RangeInclusive<f64> = -FARTHEST_M..=FARTHEST_M;
const LONGEST_RAMP_M: f64 = 20_000.0;

/// What a [`Stroke`] does, and what its amount means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Brush {
    /// Raises the ground by so many metres at the centre. A negative amount lowers it.
    Raise,
    /// Brings the ground to that height.
    Level,
    /// Evens out what is smaller than the brush, by 0 to 1.
    Smooth,
    /// Erodes with droplets, by 0 to 1.
    Rain,
    /// Lays an even slope between two points. The amount is the height of the first.
    Ramp,
    /// Adds trees, by 0 to 1.
    Plant,
    /// Takes away trees, bushes and boulders, by 0 to 1.
    Clear,
}

impl Brush {
    /// Every brush.
    pub const ALL: &[Self] =
        &[Self::Raise, Self::Level, Self::Smooth, Self::Rain, Self::Ramp, Self::Plant, Self::Clear];

    /// Its word in an edits file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Raise => "raise",
            Self::Level => "level",
            Self::Smooth => "smooth",
            Self::Rain => "rain",
            Self::Ramp => "ramp",
            Self::Plant => "plant",
            Self::Clear => "clear",
        }
    }

    fn amounts(self) -> RangeInclusive<f64> {
        if matches!(self, Self::Raise | Self::Level | Self::Ramp) { HEIGHTS_M } else { SHARES }
    }
}

/// One touch of a brush. Every one that exists is valid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    brush: Brush,
    at: [f64; 2],
    radius_m: f64,
    amount: f64,
    end: Option<[f64; 3]>,
}

/// Also turns −0 into 0, so that equal strokes have equal bits.
fn within(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64> {
    if range.contains(&value) {
        return Ok(value + 0.0);
    }
    Err(Error::Input(format!(
        "`{field}` is {value:?}, which is out of range; use {} to {}",
        range.start(),
        range.end()
    )))
}

impl Stroke {
    /// The radii that a stroke may have.
    pub const RADII_M: RangeInclusive<f64> = 1.0..=2000.0;

    /// A stroke around an x and z, of any brush but [`Brush::Ramp`].
    pub fn new(brush: Brush, at: impl Into<[f64; 2]>, radius_m: f64, amount: f64) -> Result<Self> {
        if brush == Brush::Ramp {
            return Err(Error::Input("a ramp has two ends; make it with `Stroke::ramp`".into()));
        }
        Self::checked(brush, at.into(), radius_m, amount)
    }

    /// A ramp between two points, each an x, a height and a z, and at most 20 km apart. The radius is half its width.
    pub fn ramp(from: impl Into<[f64; 3]>, to: impl Into<[f64; 3]>, radius_m: f64) -> Result<Self> {
        let [x, height_m, z] = from.into();
        let [to_x, to_height_m, to_z] = to.into();
        let start = Self::checked(Brush::Ramp, [x, z], radius_m, height_m)?;
        let end = [
            within("to_x", to_x, POSITIONS_M)?,
            within("to_height_m", to_height_m, HEIGHTS_M)?,
            within("to_z", to_z, POSITIONS_M)?,
        ];
        let length_m = DVec2::new(to_x - x, to_z - z).length();
        if length_m > LONGEST_RAMP_M {
            return Err(Error::Input(format!(
                "a ramp of {length_m:.0} m is too long; keep its ends within {LONGEST_RAMP_M} m of each other"
            )));
        }
        Ok(Self { end: Some(end), ..start })
    }

    fn checked(brush: Brush, [x, z]: [f64; 2], radius_m: f64, amount: f64) -> Result<Self> {
        Ok(Self {
            brush,
            at: [within("x", x, POSITIONS_M)?, within("z", z, POSITIONS_M)?],
            radius_m: within("radius_m", radius_m, Self::RADII_M)?,
            amount: within("amount", amount, brush.amounts())?,
            end: None,
        })
    }

    /// What it does.
    #[inline]
    pub fn brush(&self) -> Brush {
        self.brush
    }

    /// The x and z of its centre, or of a ramp's start.
    #[inline]
    pub fn at(&self) -> [f64; 2] {
        self.at
    }

    /// Its effect fades out at this distance. That of rain goes a third farther, where its fans lie.
    #[inline]
    pub fn radius_m(&self) -> f64 {
        self.radius_m
    }

    /// As its [`Brush`] says.
    #[inline]
    pub fn amount(&self) -> f64 {
        self.amount
    }

    /// The x, height and z of a ramp's far end.
    #[inline]
    pub fn end(&self) -> Option<[f64; 3]> {
        self.end
    }
}

/// The north-west and south-east corners of all that lies within `reach_m` of a stroke's centre or line.
#[inline]
pub fn bounds(stroke: &Stroke, reach_m: f64) -> [DVec2; 2] {
    let from = DVec2::from(stroke.at);
    let to = stroke.end.map_or(from, |[x, _, z]| DVec2::new(x, z));
    [from.min(to) - reach_m, from.max(to) + reach_m]
}

/// A hash of the stroke itself. Its place in the list has no part in it, or it would depend on strokes far away.
pub fn rng_of(stroke: &Stroke, rng: Rng) -> Rng {
    let numbers = stroke.at.into_iter().chain([stroke.radius_m, stroke.amount]).chain(stroke.end.into_iter().flatten());
    numbers.fold(rng.named(stroke.brush.name()), |rng, number| rng.with(number.to_bits()))
}
