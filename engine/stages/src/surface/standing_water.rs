//! Rasterises the new lakes and the sea's inlets over a rectangle of samples.

use crate::water_changes::{Change, Outline, WaterChanges};
use thalweg_kernels::grid::Rect;

/// The height of a lake's rim above the water.
const FREEBOARD_M: f32 = 0.03;
/// The width of the rim's crest on the finest levels.
const CREST_M: f32 = 0.5;
/// The slopes at which the rim starts to fall on its wet side and on its dry side. Both steepen with the distance.
const INNER_SLOPE: f32 = 0.3;
const OUTER_SLOPE: f32 = 0.5;
/// The rim has no effect this far from the outline.
const RIM_REACH_M: f32 = 6.0;
/// On levels that are coarser than its outline, a lake that covers fewer cells than this is left out.
const MIN_CELLS: f64 = 2.0;

/// The standing water at one sample. A level is `f32::MIN` where there is no such water.
#[derive(Clone, Copy)]
pub(super) struct StandingWater {
    /// The level of the highest lake whose outline contains the sample.
    pub level_m: f32,
    /// The lowest that the ground may be if the lakes nearby are not to run out, and the level of the lake that needs
    /// it. The solver sees no detail finer than 8 m, so the true ground can be a little lower than the rim that it
    /// found.
    pub rim_m: f32,
    pub rim_level_m: f32,
    /// The signed distance to the nearest lake's outline, and that lake's level.
    pub outline_m: f32,
    pub nearest_level_m: f32,
    pub is_in_inlet: bool,
    /// Like `rim_m`, for the inlets.
    pub sea_rim_m: f32,
}

impl StandingWater {
    pub const NONE: Self = Self {
        level_m: f32::MIN,
        rim_m: f32::MIN,
        rim_level_m: f32::MIN,
        outline_m: f32::MAX,
        nearest_level_m: f32::MIN,
        is_in_inlet: false,
        sea_rim_m: f32::MIN,
    };

    /// Returns a value for each sample of `rect`, or none at all if there is no standing water in `changes`.
    pub fn over(changes: &WaterChanges, rect: Rect) -> Vec<Self> {
        let mut samples = Vec::new();
        let cell_m = f64::from(rect.spacing_m());
        let is_visible = |outline: &Outline| cell_m <= 2.0 || outline.area_m2 >= MIN_CELLS * cell_m * cell_m;
        for change in changes.iter() {
            match &change.change {
                Change::Lake(lake) if is_visible(&lake.outline) => {
                    samples.resize(rect.area(), Self::NONE);
                    for_each_near(&lake.outline, rect, |index, distance_m, rim_m| {
                        samples[index].add_lake(lake.level_m, distance_m, rim_m);
                    });
                }
                Change::Inlet(outline) => {
                    samples.resize(rect.area(), Self::NONE);
                    for_each_near(outline, rect, |index, distance_m, rim_m| {
                        samples[index].is_in_inlet |= distance_m < 0.0;
                        samples[index].sea_rim_m = samples[index].sea_rim_m.max(rim_m);
                    });
                }
                _ => {}
            }
        }
        samples
    }

    fn add_lake(&mut self, level_m: f32, distance_m: f32, rim_m: f32) {
        if distance_m < 0.0 {
            self.level_m = self.level_m.max(level_m);
        }
        if level_m + rim_m > self.rim_m {
            self.rim_m = level_m + rim_m;
            self.rim_level_m = level_m;
        }
        if distance_m < self.outline_m {
            self.outline_m = distance_m;
            self.nearest_level_m = level_m;
        }
    }
}

/// Calls `visit` for each sample that lies inside `outline` or near it, with the sample's index, its signed distance
/// to the outline, and the height of the rim there above the water.
fn for_each_near(outline: &Outline, rect: Rect, mut visit: impl FnMut(usize, f32, f32)) {
    let cell_m = f64::from(rect.spacing_m());
    let first = (outline.bounds[0] / cell_m).floor().as_i64vec2();
    let count = ((outline.bounds[1] / cell_m).ceil().as_i64vec2() - first + 1).as_usizevec2();
    let part = Rect { x: first.x, z: first.y, width: count.x, depth: count.y, ..rect }.overlap(rect);
    let wider = part.grown(1);
    let distance_m = |index: usize| outline.distance_m(wider.position(index % wider.width, index / wider.width));
    let distances_m: Vec<f32> = (0..wider.area()).map(distance_m).collect();
    for (index, own) in rect.rows_of(part).flatten().zip(wider.rows_of(part).flatten()) {
        let distance_m = distances_m[own];
        let mut around = [own - wider.width, own, own + wider.width].into_iter().flat_map(|at| at - 1..=at + 1);
        // However wide the cells are, the samples next to those inside the outline belong to the rim's crest.
        let is_crest = distance_m >= 0.0 && around.any(|other| distances_m[other] < 0.0);
        let fall_m = |slope: f32, run_m: f32| slope * run_m * (1.0 + run_m * run_m);
        let rim_m = match distance_m {
            _ if is_crest => FREEBOARD_M,
            RIM_REACH_M.. => continue,
            0.0.. => FREEBOARD_M - fall_m(OUTER_SLOPE, (distance_m - CREST_M).max(0.0)),
            _ if distance_m > -RIM_REACH_M => FREEBOARD_M - fall_m(INNER_SLOPE, -distance_m),
            _ => f32::NEG_INFINITY,
        };
        visit(index, distance_m, rim_m);
    }
}
