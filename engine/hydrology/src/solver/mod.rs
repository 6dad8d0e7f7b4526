//! Solves one group of strokes: handles each place where water leaves its old way, from the highest down.

mod beds;
mod breaches;
mod events;
mod obstructions;
mod routes;
mod state;

use crate::course::half_width_m;
use crate::natural::Station;
use crate::source::Source;
use crate::terrain::Terrain;
use crate::waters::Waters;
use crate::{disturbances, sea};
use events::Event;
use glam::{DVec2, IVec2};
use hashbrown::HashSet;
use state::Solver;
use std::sync::Arc;
use thalweg_edits::{Brush, Stroke};
use thalweg_error::Result;
use thalweg_stages::water_changes::WaterChange;
use thalweg_stages::water_changes::cells::{nearest_cell, tile_of};

/// A spring's water starts this far below the ground.
const SPRING_DEPTH_M: f32 = 0.1;

pub struct Solution {
    pub changes: Vec<Arc<WaterChange>>,
    /// The tiles whose ground the solution depends on.
    pub read: HashSet<IVec2>,
}

pub fn solve(source: &dyn Source, terrain: &mut Terrain, strokes: &[Stroke]) -> Result<Solution> {
    let mut waters = Waters::new(source, terrain);
    let inlets = sea::flood(&mut waters, strokes)?;
    let found = disturbances::find(&mut waters, strokes)?;
    let mut solver = Solver::new(waters);
    for id in found.obstructed {
        solver.watch(Event::Obstruction(id));
    }
    solver.watch_breaches(found.breaches);

    let springs = springs(strokes);
    let tiles: Vec<IVec2> = springs.iter().map(|spring| tile_of(nearest_cell(spring.at().into()))).collect();
    solver.waters.terrain.prefetch(source, &tiles)?;
    for spring in springs {
        let at = DVec2::from(spring.at());
        let level_m = solver.waters.cell(nearest_cell(at))?.height_m - SPRING_DEPTH_M;
        let start = Station { at, level_m, half_width_m: half_width_m(spring.amount()) };
        solver.watch(Event::Release { start, from: None, into: None, anchor: at });
    }

    while let Some(event) = solver.events.pop() {
        match event {
            Event::Obstruction(id) => solver.pass_obstruction(id)?,
            Event::Breach(breach) => solver.leak(breach)?,
            Event::Release { start, from, into, anchor } => solver.release(start, from, into, anchor)?,
        }
        solver.waters.trim();
    }
    solver.fill_pockets()?;
    let changes = inlets.into_iter().chain(solver.changes()).map(|change| Arc::new(WaterChange::new(change))).collect();
    Ok(Solution { changes, read: solver.waters.read })
}

/// Returns the springs that no later one has replaced.
fn springs(strokes: &[Stroke]) -> Vec<Stroke> {
    let mut springs: Vec<Stroke> = Vec::new();
    for stroke in strokes.iter().filter(|stroke| stroke.brush() == Brush::Spring) {
        springs.retain(|earlier| DVec2::from(earlier.at()).distance(stroke.at().into()) > stroke.radius_m());
        springs.extend((stroke.amount() > 0.0).then_some(stroke));
    }
    springs
}
