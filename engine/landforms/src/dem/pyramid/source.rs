//! Reads a user's height map in world coordinates.

use super::drawn_lakes::DrawnLake;
use super::raster::{Raster, SampleRect};
use glam::{DVec2, I64Vec2};
use std::sync::Arc;
use thalweg_kernels::math::lerp;
use thalweg_kernels::rng::Rng;
use thalweg_rasters::{HeightMap, copy_heights, extremes_m, has_height_at, step_m};
use thalweg_sketches::{ShapeKind, Sketch, shapes_of};

/// A height map with no georeference and fewer grey levels than this is taken to be hand-painted. It was rounded after
/// each brush stroke and blur, so its error counts as `PAINTED_STEPS` quantisation steps.
const PAINTED_GREYS: f32 = 256.0;
const PAINTED_STEPS: f32 = 2.0;

/// A DEM whose sample (0, 0) lies at the world's origin, and whose heights are relative to the world's sea level.
#[derive(Clone)]
pub struct Source {
    map: HeightMap,
    sea_level_m: f32,
    lakes: Arc<[DrawnLake]>,
    pub rect: SampleRect,
    pub cell_m: DVec2,
    /// The step to which the DEM's heights were rounded, or a multiple of it for a hand-painted map.
    pub quantisation_m: f32,
    pub lowest_m: f32,
    pub highest_m: f32,
}

impl Source {
    pub fn new(map: &HeightMap, sea_level_m: f32) -> Self {
        let [lowest_m, highest_m] = extremes_m(map).map(|height_m| height_m - sea_level_m);
        let is_painted = map.georeference().is_none() && highest_m - lowest_m < PAINTED_GREYS * step_m(map);
        Self {
            map: map.clone(),
            sea_level_m,
            lakes: Arc::new([]),
            rect: SampleRect::new(I64Vec2::ZERO, map.size().map(|side| side as i64).into()),
            cell_m: map.spacing_m().into(),
            quantisation_m: step_m(map) * if is_painted { PAINTED_STEPS } else { 1.0 },
            lowest_m,
            highest_m,
        }
    }

    /// Returns the DEM with the sketch's lakes levelled into it.
    pub fn with_lakes(&self, sketch: &Sketch, rng: Rng) -> Self {
        let lake = |shape| {
            DrawnLake::new(shape, self.cell_m, [self.sea_level_m, self.quantisation_m], rng, |at| self.height_at(at))
        };
        Self { lakes: shapes_of(sketch, ShapeKind::Lake).map(lake).collect(), ..self.clone() }
    }

    /// Whether a drawn lake has changed the height of the sample that is nearest to `at`.
    pub fn is_levelled(&self, at: DVec2) -> bool {
        let coords = (at / self.cell_m).round().as_i64vec2();
        let rect = SampleRect::new(coords, coords + 1);
        !self.lakes.is_empty() && self.crop(rect).values != self.crop_surveyed(rect).values
    }

    /// Returns the world position of the south-east sample.
    pub fn extent_m(&self) -> DVec2 {
        (self.rect.high - 1).as_dvec2() * self.cell_m
    }

    /// Returns the longer side of a cell.
    pub fn max_cell_m(&self) -> f32 {
        self.cell_m.max_element() as f32
    }

    /// Returns the heights in `rect`, with NaN outside the DEM and in its gaps.
    pub fn crop(&self, rect: SampleRect) -> Raster {
        let mut raster = self.crop_surveyed(rect);
        self.lakes.iter().for_each(|lake| lake.level(&mut raster, self.cell_m));
        raster
    }

    fn crop_surveyed(&self, rect: SampleRect) -> Raster {
        let mut raster = Raster::filled(rect, f32::NAN);
        let shared = rect.intersection(self.rect);
        for row in (shared.low.y..shared.high.y).filter(|_| shared.width() > 0) {
            let heights = &mut raster.values[rect.index(shared.low.with_y(row))..][..shared.width()];
            copy_heights(&self.map, row as usize, shared.low.x as usize, heights);
            heights.iter_mut().for_each(|height_m| *height_m -= self.sea_level_m);
        }
        raster
    }

    /// Interpolates the DEM bilinearly at `at`. Returns NaN outside the DEM and next to a gap.
    pub fn interpolated_height_at(&self, at: DVec2) -> f32 {
        let cell = (at / self.cell_m).floor();
        let fraction = (at / self.cell_m - cell).as_vec2();
        let corners = self.crop(SampleRect::new(cell.as_i64vec2(), cell.as_i64vec2() + 2)).values;
        lerp(lerp(corners[0], corners[1], fraction.x), lerp(corners[2], corners[3], fraction.x), fraction.y)
    }

    /// Whether `at` lies in a cell of the DEM that has a height. A cell extends half a spacing around its sample.
    pub fn covers(&self, at: DVec2) -> bool {
        has_height_at(&self.map, at.into())
    }

    /// Returns the height of the sample nearest to `at`, or `None` if `at` is outside the DEM or in a gap.
    pub fn height_at(&self, at: DVec2) -> Option<f32> {
        let coords = (at / self.cell_m).round().as_i64vec2();
        let height_m = self.crop(SampleRect::new(coords, coords + 1)).values[0];
        (!height_m.is_nan() && at.cmpge(DVec2::ZERO).all() && at.cmple(self.extent_m()).all()).then_some(height_m)
    }
}
