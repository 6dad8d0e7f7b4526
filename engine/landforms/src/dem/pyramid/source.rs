//! The map in the world's terms.

use super::sheet::{Sheet, Span};
use glam::{DVec2, I64Vec2};
use thalweg_rasters::{HeightMap, copy_heights, extremes_m, step_m};

/// A picture of up to this many greys was rounded at each stroke and blur, so its errors are more than one step.
const PAINTED_GREYS: f32 = 256.0;
const PAINTED_STEPS: f32 = 2.0;

/// Sample (0, 0) lies at the origin, and heights count from the world's sea.
#[derive(Clone)]
pub struct Source {
    map: HeightMap,
    sea_level_m: f32,
    pub span: Span,
    pub cell_m: DVec2,
    /// To which its heights were rounded.
    pub step_m: f32,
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
            span: Span::new(I64Vec2::ZERO, map.size().map(|side| side as i64).into()),
            cell_m: map.spacing_m().into(),
            step_m: step_m(map) * if is_painted { PAINTED_STEPS } else { 1.0 },
            lowest_m,
            highest_m,
        }
    }

    /// The south-east sample.
    pub fn extent_m(&self) -> DVec2 {
        (self.span.high - 1).as_dvec2() * self.cell_m
    }

    /// The longer side of a cell.
    pub fn coarsest_m(&self) -> f32 {
        self.cell_m.max_element() as f32
    }

    pub fn over(&self, span: Span) -> Sheet {
        let mut sheet = Sheet::filled(span, f32::NAN);
        let shared = span.overlap(self.span);
        for row in (shared.low.y..shared.high.y).filter(|_| shared.width() > 0) {
            let heights = &mut sheet.values[span.index(shared.low.with_y(row))..][..shared.width()];
            copy_heights(&self.map, row as usize, shared.low.x as usize, heights);
            heights.iter_mut().for_each(|height_m| *height_m -= self.sea_level_m);
        }
        sheet
    }

    /// That of the nearest sample, if `at` is on the map and not in a gap.
    pub fn height_at(&self, at: DVec2) -> Option<f32> {
        let place = (at / self.cell_m).round().as_i64vec2();
        let height_m = self.over(Span::new(place, place + 1)).values[0];
        (!height_m.is_nan() && at.cmpge(DVec2::ZERO).all() && at.cmple(self.extent_m()).all()).then_some(height_m)
    }
}
