//! Describes a solved region to the code that adds rock formations and caves to it.

use crate::features::{Features, Place, PlaceKind};
use crate::polylines::Point;
use crate::sites::numbered_names::{SQUARE_M, name_of_square};
use glam::{I64Vec2, Vec2};
use thalweg_config::Spec;
use thalweg_kernels::math::bearing;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Positions are in the frame of the region's features.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub spec: &'a Spec,
    /// The world's RNG.
    pub rng: Rng,
    pub simd: SimdLevel,
    /// The landform's height: from its nodes, which is cheap, and as exactly as it is known.
    pub rough_m: &'a dyn Fn(Vec2) -> f32,
    pub ground_m: &'a dyn Fn(Vec2) -> f32,
    /// Whether a position belongs to this region and to no other.
    pub is_own: &'a dyn Fn(Vec2) -> bool,
}

impl Site<'_> {
    /// Whether a circle lies in this region, and has no water but the sea, and no road, house or field.
    pub fn is_clear(&self, features: &Features, at: Vec2, radius_m: f32) -> bool {
        [0.0, 90.0, 180.0, 270.0].into_iter().all(|degrees| (self.is_own)(at + bearing(degrees) * radius_m))
            && features.polylines.nearest(at, radius_m, |_| true).is_none()
            && features.polylines.lake_at(at).is_none()
    }

    /// The square of the world that contains a position, if this region may name places in it. Each square has one name
    /// for each kind of place, and belongs to the region that owns its centre.
    pub fn square_at(&self, features: &Features, at: Vec2) -> Option<I64Vec2> {
        let square = (features.to_world(at) / SQUARE_M).floor();
        (self.is_own)(features.to_local((square + 0.5) * SQUARE_M)).then_some(square.as_i64vec2())
    }

    /// Returns a named place, unless its square has no name to give.
    pub fn place(&self, features: &Features, kind: PlaceKind, point: Point, radius_m: f32) -> Option<Place> {
        let name = name_of_square(self.rng, kind, self.square_at(features, point.at)?);
        features.places.iter().all(|place| place.name() != name).then(|| Place::new(kind, &name, point, radius_m))
    }
}
