//! Keeps the changes that strokes make to the water solved, without blocking, for the land around the viewers.

use crate::water_easing::Easing;
use glam::DVec2;
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use thalweg_edits::Edits;
use thalweg_error::{Error, Result};
use thalweg_stages::water_changes::WaterChanges;
use thalweg_stages::water_changes::cells::grown;
use thalweg_world::World;

/// The water is solved this far beyond a view, so that a viewer can move before it has to be solved again.
const MARGIN_M: f64 = 4000.0;

type Area = [DVec2; 2];
/// Receives the result of a solve. Dropping it cancels the solve.
pub type Pending = Arc<OnceLock<Result<WaterChanges>>>;
/// Starts to solve a world's water in some boxes. A simulation replaces it.
pub type StartSolve = Box<dyn Fn(&World, Vec<Area>) -> Pending + Send + Sync>;

fn solve_on_thread(world: &World, areas: Vec<Area>) -> Pending {
    let pending = Pending::default();
    let [receiver, watched] = [(); 2].map(|()| Arc::downgrade(&pending));
    let world = world.with_interrupt(move || watched.strong_count() == 0);
    let solve = move || {
        let result = thalweg_jobs::catch(|| thalweg_world::water_changes(&world, &areas));
        let result = result.unwrap_or_else(|panic| Err(Error::Failed(format!("solving the water failed: {panic}"))));
        receiver.upgrade().map(|receiver| receiver.set(result));
    };
    if let Err(cause) = thalweg_jobs::spawn_helper("hydrology", solve) {
        pending.get_or_init(|| Err(Error::Failed(format!("cannot start a thread: {cause}"))));
    }
    pending
}

pub struct Water {
    pub start_solve: StartSolve,
    /// The strokes and the boxes of the newest solve. There are no boxes before the first.
    edits: Edits,
    areas: Vec<Area>,
    /// The solve that is running, and whether it is for other strokes than the one before.
    pending: Option<(Pending, bool)>,
    /// Whether the strokes or the views have changed since the newest solve began.
    is_outdated: bool,
    solved: WaterChanges,
    easing: Option<Easing>,
    /// Whether the water of the strokes that the streamer began with has been drawn. Until then a viewer could stand
    /// on ground that is about to be a lake's bed.
    pub has_been_drawn: bool,
}

impl Water {
    pub fn new(edits: &Edits) -> Self {
        Self {
            start_solve: Box::new(solve_on_thread),
            edits: edits.clone(),
            areas: Vec::new(),
            pending: None,
            is_outdated: !edits.is_empty(),
            solved: WaterChanges::default(),
            easing: None,
            has_been_drawn: edits.is_empty(),
        }
    }

    /// Collects a finished solve, and starts the next one if it is needed. `views` gives the centre and the radius of
    /// each view. `shown` is the water that new water is eased from, over the time `easing`.
    pub fn update(
        &mut self,
        world: &World,
        views: impl Iterator<Item = (DVec2, f64)> + Clone,
        shown: &WaterChanges,
        easing: Duration,
        now: Duration,
    ) -> Result<()> {
        let mut result = Ok(());
        if let Some((pending, has_new_strokes)) = self.pending.take_if(|(pending, _)| pending.get().is_some()) {
            match pending.wait() {
                Ok(solved) if *solved == self.solved => {}
                Ok(solved) => {
                    let is_watched = has_new_strokes && self.has_been_drawn && !easing.is_zero();
                    self.easing = is_watched.then(|| Easing::new(shown, solved, now, easing));
                    self.solved = solved.clone();
                }
                Err(error) => result = Err(error.clone()),
            }
        }
        let has_new_strokes = *world.edits() != self.edits;
        let is_covered = |(centre, radius_m): (DVec2, f64)| {
            let covers = |[low, high]: &Area| low.cmple(centre - radius_m).all() && high.cmpge(centre + radius_m).all();
            self.areas.iter().any(covers)
        };
        self.is_outdated = has_new_strokes || !(self.edits.is_empty() || views.clone().all(is_covered));
        if self.is_outdated && self.pending.is_none() {
            self.edits = world.edits().clone();
            self.areas = views.map(|(centre, radius_m)| grown([centre; 2], radius_m + MARGIN_M)).collect();
            self.pending = Some(((self.start_solve)(world, self.areas.clone()), has_new_strokes));
            self.is_outdated = false;
        }
        result
    }

    /// Returns the water that should be drawn now.
    pub fn shown(&mut self, now: Duration) -> WaterChanges {
        self.easing.take_if(|easing| easing.has_ended(now));
        self.easing.as_ref().map_or_else(|| self.solved.clone(), |easing| easing.at(now))
    }

    /// Whether `drawn` is the solved water of the newest strokes.
    pub fn is_at_rest(&self, drawn: &WaterChanges) -> bool {
        !self.is_outdated && self.pending.is_none() && *drawn == self.solved
    }
}
