//! The set of all changes to the water in some part of a world.

use super::cells::grown;
use super::change::{Change, Course, Lake, WaterChange};
use glam::{DVec2, Vec2};
use std::sync::Arc;
use thalweg_kernels::grid::{CELLS, ChunkKey, Pyramid, Rect, spacing_m};
use thalweg_landforms::features::{Building, Features};
use thalweg_landforms::polylines::{Kind, Segment};

/// A change affects a surface up to this many cells beyond its bounds.
const REACH_CELLS: f64 = 2.0;
/// A mesh reads samples of its own level and its parent's up to this many of its own cells beyond its chunk. The figure
/// includes `REACH_CELLS`.
const MESH_REACH_CELLS: f64 = 8.0;
/// Water that is no more than this below a lake's level counts as level with it.
const SAME_LEVEL_M: f32 = 0.01;

/// The changes are sorted by their digests, so the same set always has the same effect. Clones share the changes.
#[derive(Clone, Default)]
pub struct WaterChanges(Vec<Arc<WaterChange>>);

impl WaterChanges {
    pub const NONE: &Self = &Self(Vec::new());
    /// The height of a causeway above the lake that it crosses.
    pub const CAUSEWAY_M: f32 = 0.3;

    pub fn iter(&self) -> impl Iterator<Item = &Arc<WaterChange>> + Clone {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, change: &WaterChange) -> bool {
        self.0.binary_search_by_key(&change.digest, |own| own.digest).is_ok()
    }

    /// Returns the changes that are in only one of two sets.
    pub fn differences(&self, other: &Self) -> Self {
        let own = self.iter().filter(|change| !other.contains(change));
        own.chain(other.iter().filter(|change| !self.contains(change))).cloned().collect()
    }

    /// Returns the changes that may affect the ground inside a box.
    pub fn within(&self, area: [DVec2; 2]) -> Self {
        Self(self.iter().filter(|change| change.touches(area)).cloned().collect())
    }

    /// Returns the changes that may affect the samples of `rect`.
    pub fn near(&self, rect: Rect) -> Self {
        self.within(grown(rect.bounds(), REACH_CELLS * spacing_m(rect.level)))
    }

    /// Returns the box within which changes affect a chunk's mesh.
    pub fn mesh_bounds(key: ChunkKey) -> [DVec2; 2] {
        let cell_m = spacing_m(key.level);
        grown([key.corner(), key.corner() + CELLS as f64 * cell_m], MESH_REACH_CELLS * cell_m)
    }

    pub fn touches_mesh(&self, key: ChunkKey) -> bool {
        self.iter().any(|change| change.touches(Self::mesh_bounds(key)))
    }

    pub fn lakes(&self) -> impl Iterator<Item = &Lake> {
        self.iter().filter_map(|change| if let Change::Lake(lake) = &change.change { Some(lake) } else { None })
    }

    pub fn courses(&self) -> impl Iterator<Item = &Course> {
        self.iter().filter_map(|change| if let Change::Course(course) = &change.change { Some(course) } else { None })
    }

    /// Whether a natural segment of a river or a shore has lost its water.
    pub fn has_dried(&self, features: &Features, segment: &Segment) -> bool {
        let ends = [segment.from.at, segment.to.at].map(|at| features.to_world(at));
        match segment.kind {
            Kind::Shore => self.has_drained(ends[0], segment.from.level_m),
            kind => kind.is_river() && self.has_dried_between(ends),
        }
    }

    pub fn has_dried_between(&self, ends: [DVec2; 2]) -> bool {
        self.iter().any(|change| change.dries(ends))
    }

    /// Whether the natural lake that has this point on its shore has been drained.
    pub fn has_drained(&self, shore: DVec2, level_m: f32) -> bool {
        self.iter().any(|change| change.drains(shore, level_m))
    }

    /// Whether the sea has flooded the basin whose outline has this bounding box in the frame of `features`.
    pub fn has_flooded(&self, features: &Features, basin: [Vec2; 2]) -> bool {
        self.iter().any(|change| change.floods(features.origin, basin))
    }

    /// The level of the highest new lake whose outline contains `at`.
    pub fn lake_level_m(&self, at: DVec2) -> Option<f32> {
        self.lakes().filter(|lake| lake.outline.contains(at)).map(|lake| lake.level_m).reduce(f32::max)
    }

    /// Whether a new lake, or the sea in a flooded basin, has risen over other water.
    pub fn has_drowned(&self, at: DVec2, level_m: f32) -> bool {
        let floods =
            |change: &Arc<WaterChange>| matches!(change.change, Change::FloodedBasin(_)) && change.touches([at; 2]);
        self.lake_level_m(at).is_some_and(|lake_m| lake_m > level_m + SAME_LEVEL_M)
            || (level_m < 0.0 && self.iter().any(floods))
    }

    /// The height of a road at `at`, which is that of a causeway where a new lake has risen over the road.
    pub fn road_height_m(&self, at: DVec2, natural_m: f32) -> f32 {
        self.lake_level_m(at).map_or(natural_m, |lake_m| natural_m.max(lake_m + Self::CAUSEWAY_M))
    }

    /// Whether a building is a span of a bridge that a causeway has replaced.
    pub fn has_buried(&self, features: &Features, building: &Building) -> bool {
        building.model() == thalweg_landforms::Model::Bridge
            && self.road_height_m(features.to_world(building.at), building.floor_m) > building.floor_m
    }
}

impl PartialEq for WaterChanges {
    fn eq(&self, other: &Self) -> bool {
        self.iter().map(|change| change.digest).eq(other.iter().map(|change| change.digest))
    }
}

impl FromIterator<Arc<WaterChange>> for WaterChanges {
    fn from_iter<I: IntoIterator<Item = Arc<WaterChange>>>(changes: I) -> Self {
        let mut changes = Vec::from_iter(changes);
        changes.sort_by_key(|change| change.digest);
        changes.dedup_by_key(|change| change.digest);
        Self(changes)
    }
}
