//! A stroke, which is one application of a sculpting brush, and the checks on its values.

use glam::DVec2;
use std::ops::RangeInclusive;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::FARTHEST_M;
use thalweg_kernels::rng::Rng;

const HEIGHTS_M: RangeInclusive<f64> = -10_000.0..=10_000.0;
const FRACTIONS: RangeInclusive<f64> = 0.0..=1.0;
const FLOWS_M3_S: RangeInclusive<f64> = 0.0..=400.0;
const POSITIONS_M: RangeInclusive<f64> = -FARTHEST_M..=FARTHEST_M;
const MAX_RAMP_M: f64 = 20_000.0;

/// What a [`Stroke`] does, and what its amount means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Brush {
    /// Raises the ground by the amount, in metres, at the stroke's centre. A negative amount lowers the ground.
    Raise,
    /// Flattens the ground to the height that the amount gives, in metres.
    Level,
    /// Smooths away shapes that are smaller than the brush. The amount is a strength from 0 to 1.
    Smooth,
    /// Erodes the ground with droplets. The amount is a strength from 0 to 1.
    Rain,
    /// Makes an even slope between two points. The amount is the height of the first point.
    Ramp,
    /// Adds trees. The amount is a strength from 0 to 1.
    Plant,
    /// Removes trees, bushes and boulders. The amount is a strength from 0 to 1.
    Clear,
    /// Starts a stream at the stroke's centre, in place of any earlier spring within the radius. The amount is the flow
    /// in cubic metres a second, up to 400. An amount of 0 only removes those springs.
    Spring,
}

impl Brush {
    /// Every brush.
    pub const ALL: &[Self] =
        &[Self::Raise, Self::Level, Self::Smooth, Self::Rain, Self::Ramp, Self::Plant, Self::Clear, Self::Spring];

    /// The brush's name in an edits file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Raise => "raise",
            Self::Level => "level",
            Self::Smooth => "smooth",
            Self::Rain => "rain",
            Self::Ramp => "ramp",
            Self::Plant => "plant",
            Self::Clear => "clear",
            Self::Spring => "spring",
        }
    }

    fn amounts(self) -> RangeInclusive<f64> {
        match self {
            Self::Raise | Self::Level | Self::Ramp => HEIGHTS_M,
            Self::Spring => FLOWS_M3_S,
            _ => FRACTIONS,
        }
    }
}

/// One application of a brush. The constructors check their arguments, so every `Stroke` is valid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    brush: Brush,
    at: [f64; 2],
    radius_m: f64,
    amount: f64,
    end: Option<[f64; 3]>,
}

/// Returns `value` if it is in `range`, and otherwise an error that names `field`. It also turns −0 into 0, so that
/// equal strokes have equal bits.
fn check_range(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64> {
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

    /// Creates a stroke centred on `at`, an x and z. The brush may be any but [`Brush::Ramp`].
    pub fn new(brush: Brush, at: impl Into<[f64; 2]>, radius_m: f64, amount: f64) -> Result<Self> {
        if brush == Brush::Ramp {
            return Err(Error::Input("a ramp has two ends; make it with `Stroke::ramp`".into()));
        }
        Self::checked(brush, at.into(), radius_m, amount)
    }

    /// Creates a ramp between two points, each given as an x, a height and a z. The points may be at most 20 km apart.
    /// The radius is half the ramp's width.
    pub fn ramp(from: impl Into<[f64; 3]>, to: impl Into<[f64; 3]>, radius_m: f64) -> Result<Self> {
        let [x, height_m, z] = from.into();
        let [to_x, to_height_m, to_z] = to.into();
        let start = Self::checked(Brush::Ramp, [x, z], radius_m, height_m)?;
        let end = [
            check_range("to_x", to_x, POSITIONS_M)?,
            check_range("to_height_m", to_height_m, HEIGHTS_M)?,
            check_range("to_z", to_z, POSITIONS_M)?,
        ];
        let length_m = DVec2::new(to_x - x, to_z - z).length();
        if length_m > MAX_RAMP_M {
            return Err(Error::Input(format!(
                "a ramp of {length_m:.0} m is too long; keep its ends within {MAX_RAMP_M} m of each other"
            )));
        }
        Ok(Self { end: Some(end), ..start })
    }

    fn checked(brush: Brush, [x, z]: [f64; 2], radius_m: f64, amount: f64) -> Result<Self> {
        Ok(Self {
            brush,
            at: [check_range("x", x, POSITIONS_M)?, check_range("z", z, POSITIONS_M)?],
            radius_m: check_range("radius_m", radius_m, Self::RADII_M)?,
            amount: check_range("amount", amount, brush.amounts())?,
            end: None,
        })
    }

    /// The stroke's brush.
    #[inline]
    pub fn brush(&self) -> Brush {
        self.brush
    }

    /// The x and z of the stroke's centre, or of a ramp's start.
    #[inline]
    pub fn at(&self) -> [f64; 2] {
        self.at
    }

    /// The distance at which the stroke's effect has faded to nothing. Rain reaches a third farther, where it deposits
    /// its fans of sediment.
    #[inline]
    pub fn radius_m(&self) -> f64 {
        self.radius_m
    }

    /// The stroke's amount, whose meaning depends on its [`Brush`].
    #[inline]
    pub fn amount(&self) -> f64 {
        self.amount
    }

    /// The x, height and z of a ramp's far end, or `None` for any other brush.
    #[inline]
    pub fn end(&self) -> Option<[f64; 3]> {
        self.end
    }
}

/// Returns the north-west and south-east corners of the box around everything within `reach_m` of a stroke's centre, or
/// of a ramp's centre line.
#[inline]
pub fn bounds(stroke: &Stroke, reach_m: f64) -> [DVec2; 2] {
    let from = DVec2::from(stroke.at);
    let to = stroke.end.map_or(from, |[x, _, z]| DVec2::new(x, z));
    [from.min(to) - reach_m, from.max(to) + reach_m]
}

/// Hashes the stroke's values into `rng`. The stroke's index in the list is left out, or its random numbers would
/// depend on unrelated strokes far away.
pub fn rng_of(stroke: &Stroke, rng: Rng) -> Rng {
    let numbers = stroke.at.into_iter().chain([stroke.radius_m, stroke.amount]).chain(stroke.end.into_iter().flatten());
    numbers.fold(rng.named(stroke.brush.name()), |rng, number| rng.with(number.to_bits()))
}
