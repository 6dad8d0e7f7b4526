//! What living things go by, and the squares of the land in which they are found.

use crate::environment::terrain::Terrain;
use crate::environment::vicinity::Survey;
use glam::{DVec2, DVec3, I64Vec2};
use std::collections::BTreeMap;
use std::sync::Arc;
use thalweg_cli::Rng;
use thalweg_engine::render::Weather;

/// When people and birds are out.
const DAYLIGHT_H: std::ops::Range<f32> = 5.5..18.3;

#[derive(Clone, Copy)]
pub struct Habitat<'a> {
    pub terrain: &'a dyn Terrain,
    pub survey: &'a Arc<Survey>,
    pub weather: &'a Weather,
    pub hour: f32,
    /// The player's feet.
    pub visitor: DVec3,
}

impl Habitat<'_> {
    pub(super) fn is_day(&self) -> bool {
        DAYLIGHT_H.contains(&self.hour)
    }
}

/// A square's ground has not loaded finely enough to say what lives there.
pub(super) struct Unknown;

/// The groups of one sort around the player, at most one to a square.
pub(super) struct Squares<T> {
    rng: Rng,
    side_m: f64,
    /// How many squares out from the player's they are sought. They are dropped one further out.
    reach: i64,
    groups: BTreeMap<[i64; 2], Option<T>>,
    next: i64,
}

impl<T> Squares<T> {
    pub fn new(rng: Rng, side_m: f64, reach: i64) -> Self {
        Self { rng, side_m, reach, groups: BTreeMap::new(), next: 0 }
    }

    pub fn count(&self) -> i64 {
        (2 * self.reach + 1).pow(2)
    }

    /// Looks into one more square. `found` is given the square's dice, and a place in it.
    pub fn scout(&mut self, around: DVec2, found: impl FnOnce(Rng, DVec2) -> Result<Option<T>, Unknown>) {
        let middle = (around / self.side_m).floor().as_i64vec2();
        let side = 2 * self.reach + 1;
        self.next = (self.next + 1) % self.count();
        if self.next == 0 {
            self.groups.retain(|square, _| (I64Vec2::from(*square) - middle).abs().max_element() <= self.reach + 1);
        }
        let square = middle + I64Vec2::new(self.next % side, self.next / side) - self.reach;
        if self.groups.contains_key(&square.to_array()) {
            return;
        }
        let rng = self.rng.at(square.x, square.y);
        let place = (square.as_dvec2() + DVec2::new(rng.unit(0).into(), rng.unit(1).into())) * self.side_m;
        if let Ok(group) = found(rng.with(1), place) {
            self.groups.insert(square.into(), group);
        }
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.groups.values_mut().flatten()
    }
}
