//! Plans caves that the sea has cut into a cliff. Each ends at a beach of shingle.

use super::draft::{Draft, Ground};
use crate::caves::passage::{CaveKind, Passage, Section};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::{bearing, smoothstep};
use thalweg_kernels::rng::Rng;

const STEP_M: f32 = 9.0;
const STEPS: Range<f32> = 6.0..12.0;
/// The portal lies where the land first stands this high, which must be within `MAX_APPROACH_M` of water.
const CLIFF_M: f32 = 9.0;
const MAX_APPROACH_M: f32 = 45.0;
/// The shore is looked for within this distance, in steps of `SEARCH_STEP_M`.
const SEARCH_M: f32 = 220.0;
const SEARCH_STEP_M: f32 = 6.0;
/// The open channel begins this far out from the last water.
const OFFSHORE_M: f32 = 35.0;
const FLOOR_M: f32 = -0.9;
const CHANNEL_M: f32 = 1.8;
const BEACH_M: f32 = 0.9;

/// Finds a cliff near `shore`. Returns the last position in the sea, the first on the cliff, and the direction inland.
pub(super) fn find_cliff(ground: &Ground, shore: Vec2) -> Option<[Vec2; 3]> {
    let rough_m = ground.site.rough_m;
    let rise_m = |way: Vec2| rough_m(shore + way * 120.0) - rough_m(shore - way * 120.0);
    let inland = Vec2::new(rise_m(Vec2::X), rise_m(Vec2::Y))
        .try_normalize()
        .filter(|way| rough_m(shore + *way * SEARCH_M) > CLIFF_M)?;
    let line = (0..(SEARCH_M / SEARCH_STEP_M) as u32).map(|step| shore + inland * (step as f32 * SEARCH_STEP_M - 40.0));
    let heights: Vec<(Vec2, f32)> = line.map(|at| (at, ground.height_m(at))).collect();
    let cliff = heights.iter().position(|(_, height_m)| *height_m > CLIFF_M)?;
    let (sea, _) = heights[..cliff].iter().rfind(|(_, height_m)| *height_m < -0.5)?;
    (sea.distance(heights[cliff].0) < MAX_APPROACH_M).then_some([*sea, heights[cliff].0, inland])
}

pub(super) fn cave(ground: &Ground, shore: Vec2, mut rng: Rng) -> Option<Draft> {
    let [sea, cliff, mut direction] = find_cliff(ground, shore)?;
    let [half_width_m, height_m] = [rng.roll(4.5, 8.0), rng.roll(7.0, 11.0)];
    let portal = Section { at: cliff, floor_m: FLOOR_M, half_width_m, height_m, channel_m: CHANNEL_M, along_m: 0.0 };
    let mut sections =
        vec![Section { at: sea - direction * OFFSHORE_M, half_width_m: 1.8 * half_width_m, ..portal }, portal];
    let steps = rng.within(STEPS) as usize;
    for step in 1..=steps {
        direction = bearing(90.0 + rng.roll(-14.0, 14.0)).rotate(direction);
        let at = sections[step].at + direction * STEP_M;
        let from_end = (steps - step) as f32;
        let beach = smoothstep(2.5, 0.5, from_end);
        let size = rng.roll(0.75, 1.05) + 0.6 * smoothstep(2.0, 0.0, (from_end - 2.0).abs());
        if ground.height_m(at) < 0.5 * CLIFF_M {
            return None;
        }
        sections.push(Section {
            at,
            floor_m: FLOOR_M + (BEACH_M - FLOOR_M) * beach,
            half_width_m: half_width_m * size,
            height_m: height_m * size.min(1.2) * (1.0 - 0.35 * beach),
            channel_m: CHANNEL_M * (1.0 - beach),
            along_m: 0.0,
        });
    }
    Some(Draft::new(Passage::new(CaveKind::SeaCave, [3.5, 0.9]).with_water(0.0), sections, (1, None)))
}
