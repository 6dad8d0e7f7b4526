//! Provides a fake water solver, which answers late. Each raising stroke makes a lake, well outside the stroke itself.

use crate::water::{Pending, StartSolve};
use glam::DVec2;
use std::sync::{Arc, Mutex};
use thalweg_edits::{Brush, Edits, Stroke};
use thalweg_kernels::rng::Rng;
use thalweg_stages::water_changes::cells::{nearest_cell, overlaps, position};
use thalweg_stages::water_changes::{Change, Lake, Outline, WaterChange, WaterChanges};

/// A solve ends in one frame of this many.
const MEAN_FRAMES: usize = 4;

fn lake_of(stroke: Stroke) -> Arc<WaterChange> {
    let cell = nearest_cell(DVec2::from(stroke.at()) + 100.0 + 3.0 * stroke.radius_m());
    let outline = Arc::new(Outline::around(&[cell]));
    let level_m = FakeSolver::LEVEL_M;
    let lake = Lake { level_m, deepest: position(cell), bottom_m: 0.0, outline, shores: Arc::default(), limit: None };
    Arc::new(WaterChange::new(Change::Lake(lake)))
}

pub fn lakes_of(edits: &Edits) -> WaterChanges {
    edits.iter().filter(|stroke| stroke.brush() == Brush::Raise).map(lake_of).collect()
}

pub struct FakeSolver {
    rng: Rng,
    running: Arc<Mutex<Vec<(Pending, WaterChanges)>>>,
}

impl FakeSolver {
    pub const LEVEL_M: f32 = 10.0;

    pub fn new(rng: Rng) -> Self {
        Self { rng, running: Arc::default() }
    }

    /// A solve gives only the lakes in the boxes that it was asked for.
    pub fn starter(&self) -> StartSolve {
        let running = self.running.clone();
        Box::new(move |world, areas| {
            let all = lakes_of(world.edits());
            let asked_for = all.iter().filter(|lake| areas.iter().any(|area| overlaps(lake.bounds, *area)));
            let pending = Pending::default();
            running.lock().unwrap().push((pending.clone(), asked_for.cloned().collect()));
            pending
        })
    }

    pub fn advance(&mut self) {
        let mut running = self.running.lock().unwrap();
        assert!(running.len() <= 1, "several solves run at once");
        if let Some((pending, lakes)) = running.pop_if(|_| self.rng.below(MEAN_FRAMES) == 0) {
            pending.get_or_init(|| Ok(lakes));
        }
    }
}
