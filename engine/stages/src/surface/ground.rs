//! Defines [`Surface`]: finished ground with its water and roads, which meshes and queries read.

use super::bed_section::BedSample;
use super::distance_field::{DistanceField, Purpose};
use super::distance_sample::DistanceSample;
use super::{beds, carve, gorges};
use crate::caves;
use crate::strokes::prerequisites::MARGIN;
use glam::Vec2;
use thalweg_kernels::grid::{Patch, Rect};
use thalweg_landforms::Land;

/// Inland, the water table lies at least this far under ground that has no water near it.
pub(super) const DRY_BASIN_M: f32 = 1.0;

/// The finished heights and erosion masks over a rectangle, with the distance fields of its water and roads.
pub struct Surface {
    pub patch: Patch,
    pub(crate) water: Option<DistanceField>,
    /// The bars and channels in shaped beds. Empty if there are none.
    pub(crate) beds: Vec<BedSample>,
    /// The water as it was generated, if a river or a lake nearby has since moved.
    pub(super) natural_water: Option<DistanceField>,
    pub(super) roads: Option<DistanceField>,
    /// Whether the sea is kept from each sample. Empty if the sea covers all ground that is below sea level.
    pub(super) is_inland: Vec<bool>,
    /// Each sample's change in vegetation, from −1 where everything is cleared to 1 in a planted forest. Empty if no
    /// stroke touches the surface.
    pub(crate) vegetation: Vec<f32>,
}

impl Surface {
    pub(crate) fn natural(land: Land, rect: Rect, pieces: &[&Patch]) -> Self {
        let mut patch = Patch::assemble(rect, pieces.iter().copied());
        let [mut water, roads] =
            [Purpose::Water, Purpose::Roads].map(|purpose| DistanceField::new(land, rect, purpose));
        gorges::cut(land, &mut patch);
        let mut beds = Vec::new();
        if let Some(water) = &mut water {
            carve::cut_water(water, &mut patch.heights);
            beds = beds::shape(land, water, &mut patch);
        }
        caves::ground::fit(land, &mut patch);
        if let Some(roads) = &roads {
            carve::cut_roads(roads, water.as_ref(), &mut patch.heights);
        }
        Self { patch, water, beds, natural_water: None, roads, is_inland: Vec::new(), vegetation: Vec::new() }
    }

    /// Returns the index of the sample at `column` and `row`, which are counted from the chunk's north-west corner.
    #[inline(always)]
    pub fn index(&self, column: usize, row: usize) -> usize {
        (row + MARGIN) * self.patch.rect.width + column + MARGIN
    }

    /// Returns the eastward and southward slope at a sample, as rise over run.
    #[inline(always)]
    pub fn gradient(&self, index: usize) -> Vec2 {
        let heights = &self.patch.heights;
        let width = self.patch.rect.width;
        let rise = Vec2::new(heights[index + 1] - heights[index - 1], heights[index + width] - heights[index - width]);
        rise * (0.5 / self.patch.rect.spacing_m())
    }

    /// Returns the water's distance field at a sample, if a river or lake is at or near the sample.
    #[inline(always)]
    pub fn fresh_water(&self, index: usize) -> Option<DistanceSample> {
        self.water.as_ref().map(|water| water.at(index)).filter(|near| near.edge_m < f32::MAX)
    }

    /// Returns the distance field of the nearest bed of a river or a lake, which may have fallen dry. A dry river bed
    /// has the flow of a torrent, because it shows the stones that the water hid.
    #[inline(always)]
    pub fn bed(&self, index: usize) -> Option<DistanceSample> {
        let mut live = self.fresh_water(index);
        if let Some((near, bed)) = live.as_mut().zip(self.beds.get(index)).filter(|(_, bed)| bed.strength > 0.5) {
            near.edge_m =
                if self.patch.heights[index] > near.level_m { near.edge_m.max(bed.wet_m) } else { near.edge_m };
        }
        let Some(was) = self.natural_water.as_ref().map(|water| water.at(index)) else { return live };
        let has_dried = was.edge_m < live.map_or(f32::MAX, |near| near.edge_m) && self.water_m(index).is_none();
        if has_dried { Some(DistanceSample { flow: was.flow.normalize_or_zero(), ..was }) } else { live }
    }

    /// The fraction of a sample that is the gravel of a bar or a beach.
    #[inline(always)]
    pub fn gravel(&self, index: usize) -> f32 {
        self.beds.get(index).map_or(0.0, |bed| bed.gravel * bed.strength)
    }

    /// Whether the sea would cover a sample that was below sea level.
    #[inline(always)]
    pub fn is_open_to_sea(&self, index: usize) -> bool {
        self.is_inland.get(index) != Some(&true)
    }

    /// Whether a sample is below sea level, and open to the sea.
    #[inline(always)]
    pub fn is_under_sea(&self, index: usize) -> bool {
        self.patch.heights[index] < 0.0 && self.is_open_to_sea(index)
    }

    #[inline(always)]
    pub fn road(&self, index: usize) -> Option<DistanceSample> {
        self.roads.as_ref().map(|roads| roads.at(index))
    }

    /// Each sample's distance to the edge of a river or a lake, if any is near the surface.
    pub fn water_edges_m(&self) -> Option<&[f32]> {
        self.water.as_ref().map(DistanceField::edges_m)
    }

    pub fn road_edges_m(&self) -> Option<&[f32]> {
        self.roads.as_ref().map(DistanceField::edges_m)
    }

    /// Returns the water level at a sample, if the sample is under water.
    #[inline(always)]
    pub fn water_m(&self, index: usize) -> Option<f32> {
        match self.fresh_water(index).filter(|near| near.edge_m < 0.0) {
            Some(near) => (self.patch.heights[index] < near.level_m).then_some(near.level_m),
            None => self.is_under_sea(index).then_some(0.0),
        }
    }

    /// Returns the level of the nearest river or lake, which extends a little under its banks. Where there is none, it
    /// returns sea level, or a level under the ground if that is a dry basin.
    #[inline(always)]
    pub fn water_table_m(&self, index: usize) -> f32 {
        match self.fresh_water(index) {
            Some(near) if near.edge_m < 0.0 || !self.is_under_sea(index) => near.level_m,
            None if !self.is_open_to_sea(index) => (self.patch.heights[index] - DRY_BASIN_M).min(0.0),
            _ => 0.0,
        }
    }
}
