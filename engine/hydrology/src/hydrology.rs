//! Defines [`Hydrology`], which solves the groups of strokes that a query needs, and caches the solutions.

use crate::disturbances::touch_water;
use crate::groups::Group;
use crate::natural::Natural;
use crate::reach::tiles_under;
use crate::sea::coastal_tiles;
use crate::solver::{Solution, solve};
use crate::source::Source;
use crate::terrain::Terrain;
use glam::DVec2;
use parking_lot::Mutex;
use std::sync::Arc;
use std::time::Duration;
use thalweg_edits::{Brush, Edits, differences};
use thalweg_error::Result;
use thalweg_profiling::Zone;
use thalweg_stages::water_changes::WaterChanges;
use thalweg_stages::water_changes::cells::span;

/// How many lists of strokes have their solutions kept: the one that is drawn, a newer one, and some previews.
const MAX_VERSIONS: usize = 4;
/// An older solution is examined for reuse only if no more strokes than this differ.
const MAX_DIFFERENCES: usize = 256;
/// A thread that waits for another's solve checks this often whether it has been interrupted.
const INTERRUPT_INTERVAL: Duration = Duration::from_millis(50);

/// One list of strokes, with each of its groups and that group's solution once it is known.
struct Version {
    edits: Edits,
    groups: Vec<(Group, Mutex<Option<Arc<Solution>>>)>,
}

/// The water changes of one world, for any lists of strokes. The caches never affect a result.
#[derive(Default)]
pub struct Hydrology {
    /// The most recently used version is last.
    versions: Mutex<Vec<Arc<Version>>>,
    /// Whoever holds this lock is solving. Queries about solved groups do not need it.
    terrain: Mutex<Terrain>,
}

impl Hydrology {
    /// Returns every change that may affect any of the boxes `areas`, and possibly others.
    pub fn changes(&self, source: &dyn Source, areas: &[[DVec2; 2]]) -> Result<WaterChanges> {
        if source.edits().is_empty() {
            return Ok(WaterChanges::default());
        }
        let version = self.version(source.edits());
        let mut changes = Vec::new();
        for (group, slot) in version.groups.iter().filter(|(group, _)| areas.iter().any(|area| group.may_affect(*area)))
        {
            let known = slot.lock().clone();
            let solution = known.map_or_else(|| self.solve_once(source, group, slot), Ok)?;
            changes.extend(solution.changes.iter().cloned());
        }
        Ok(changes.into_iter().collect())
    }

    /// Frees the ground that solving has cached.
    pub fn rest(&self) {
        if let Some(mut terrain) = self.terrain.try_lock() {
            *terrain = Terrain::default();
        }
    }

    fn version(&self, edits: &Edits) -> Arc<Version> {
        let mut versions = self.versions.lock();
        let known = versions.iter().position(|version| version.edits == *edits).map(|index| versions.remove(index));
        let version = known.unwrap_or_else(|| {
            let groups = Group::all(edits).into_iter().map(|group| (group, Mutex::default())).collect();
            Arc::new(Version { edits: edits.clone(), groups })
        });
        versions.push(version.clone());
        if versions.len() > MAX_VERSIONS {
            versions.remove(0);
        }
        version
    }

    fn solve_once(
        &self,
        source: &dyn Source,
        group: &Group,
        slot: &Mutex<Option<Arc<Solution>>>,
    ) -> Result<Arc<Solution>> {
        let mut terrain = loop {
            source.check_interrupt()?;
            if let Some(terrain) = self.terrain.try_lock_for(INTERRUPT_INTERVAL) {
                break terrain;
            }
        };
        if let Some(solution) = slot.lock().clone() {
            return Ok(solution);
        }
        let _zone = thalweg_profiling::zone(Zone::Hydrology);
        let solution = match self.reusable(source, &mut terrain, group)? {
            Some(solution) => solution,
            None => {
                terrain.set_edits(source.edits());
                Arc::new(solve(source, &mut terrain, &group.strokes(source.edits()))?)
            }
        };
        terrain.trim();
        Ok(slot.lock().insert(solution).clone())
    }

    /// Returns the group's solution from another version, if the strokes that differ cannot change it.
    fn reusable(&self, source: &dyn Source, terrain: &mut Terrain, group: &Group) -> Result<Option<Arc<Solution>>> {
        let edits = source.edits();
        let versions = self.versions.lock().clone();
        for version in versions.iter().rev() {
            let same_group = version.groups.iter().find(|(other, _)| other == group);
            let Some(solution) = same_group.and_then(|(_, slot)| slot.lock().clone()) else { continue };
            if version.edits.len() + edits.len() - 2 * version.edits.shared_with(edits) > MAX_DIFFERENCES {
                continue;
            }
            let mut strokes = differences(&version.edits, edits);
            strokes.retain(|stroke| group.contains(stroke));
            let mut near = tiles_under(&strokes).into_iter().flat_map(|tile| span([tile - 1, tile + 1]));
            let is_same = !strokes.iter().any(|stroke| stroke.brush() == Brush::Spring)
                && !near.any(|tile| solution.read.contains(&tile))
                && !touch_water(&mut Natural::new(source), &strokes)
                && coastal_tiles(source, terrain, &strokes)?.is_empty();
            if is_same {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }
}
