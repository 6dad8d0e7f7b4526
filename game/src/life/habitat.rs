//! The per-frame inputs of the life simulation, and the grid in which herds, schools and flocks are spawned.

use crate::environment::nearby::NearbyFeatures;
use crate::environment::terrain::Terrain;
use glam::{DVec2, DVec3, I64Vec2, Vec3Swizzles};
use std::collections::BTreeMap;
use std::sync::Arc;
use thalweg_cli::Rng;
use thalweg_engine::render::Weather;

/// The hours during which villagers and birds are active.
const DAYLIGHT_H: std::ops::Range<f32> = 5.5..18.3;
const MAX_LAG_M: f64 = 300.0;

#[derive(Clone, Copy)]
pub struct Habitat<'a> {
    pub terrain: &'a dyn Terrain,
    pub nearby: &'a Arc<NearbyFeatures>,
    pub weather: &'a Weather,
    pub hour: f32,
    /// The position of the player's feet.
    pub player_feet: DVec3,
}

impl Habitat<'_> {
    /// Just after a teleport, the nearby features still describe the old position, and nothing may be spawned from them.
    pub fn is_current(&self) -> bool {
        self.nearby.centre.xz().distance(self.player_feet.xz()) < MAX_LAG_M
    }

    pub(super) fn is_day(&self) -> bool {
        DAYLIGHT_H.contains(&self.hour)
    }
}

/// The error for a cell whose terrain has not yet loaded in enough detail to decide what spawns there.
pub struct NotLoaded;

/// A grid of square cells around the player, each of which holds at most one group of type `T`.
pub struct SpawnGrid<T> {
    rng: Rng,
    cell_m: f64,
    /// Groups spawn within this many cells of the player's cell, and are dropped when more than one cell beyond that.
    radius_cells: i64,
    groups: BTreeMap<[i64; 2], Option<T>>,
    next: i64,
}

impl<T> SpawnGrid<T> {
    pub fn new(rng: Rng, cell_m: f64, radius_cells: i64) -> Self {
        Self { rng, cell_m, radius_cells, groups: BTreeMap::new(), next: 0 }
    }

    pub fn count(&self) -> i64 {
        (2 * self.radius_cells + 1).pow(2)
    }

    /// Visits the next cell in round-robin order. If the cell has not been decided yet, calls `spawn` with the cell's
    /// RNG and a random position inside it. After [`NotLoaded`], the cell is tried again on the next pass.
    pub fn spawn_next(&mut self, around: DVec2, spawn: impl FnOnce(Rng, DVec2) -> Result<Option<T>, NotLoaded>) {
        let middle = (around / self.cell_m).floor().as_i64vec2();
        let side = 2 * self.radius_cells + 1;
        self.next = (self.next + 1) % self.count();
        if self.next == 0 {
            self.groups.retain(|cell, _| (I64Vec2::from(*cell) - middle).abs().max_element() <= self.radius_cells + 1);
        }
        let cell = middle + I64Vec2::new(self.next % side, self.next / side) - self.radius_cells;
        if self.groups.contains_key(&cell.to_array()) {
            return;
        }
        let rng = self.rng.at(cell.x, cell.y);
        let position = (cell.as_dvec2() + DVec2::new(rng.unit(0).into(), rng.unit(1).into())) * self.cell_m;
        if let Ok(group) = spawn(rng.with(1), position) {
            self.groups.insert(cell.into(), group);
        }
    }

    /// Forgets the cells that have no group or one that `is_misplaced`, so that they are decided again.
    pub fn respawn(&mut self, is_misplaced: impl Fn(&T) -> bool) {
        self.groups.retain(|_, group| group.as_ref().is_some_and(|group| !is_misplaced(group)));
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.groups.values().flatten()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.groups.values_mut().flatten()
    }
}
