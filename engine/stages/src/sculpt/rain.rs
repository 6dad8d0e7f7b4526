//! One level's part of a stroke of rain: the erosion stage's droplets, falling only under the brush.

use crate::edited::canvas::Canvas;
use crate::edited::footprint::Footprint;
use crate::edited::stamp::Print;
use glam::{DVec2, Vec2};
use std::cell::RefCell;
use thalweg_edits::dice_of;
use thalweg_kernels::droplets::{self, Ground, LANES, Rain};
use thalweg_kernels::grid::{PADDED, Rect, spacing_m};
use thalweg_kernels::hash::Dice;
use thalweg_kernels::math::Ramp;
use thalweg_landforms::Land;

fn tune(name: &str, default: f32) -> f32 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

/// At an amount of 1.
const DROPLETS_PER_CELL: f32 = 1.0;
const CAPACITY: f32 = 0.5;
/// By the radius in cells. Droplets are four cells wide, so under a small brush they would only melt what is there.
const FULL_STRENGTH: Ramp = Ramp(-2.0, 24.0);
const INERTIA: f32 = 0.2;
const DEPOSITION: f32 = 0.2;
/// A droplet runs as far as the radius, within these bounds.
const STEPS: [u32; 2] = [4, 16];
/// By the droplets that crossed a cell, against the mean.
const STREAM: Ramp = Ramp(1.2, 3.5);
/// Each level keeps this share of the streams of the one above.
const STREAMS_KEPT: f32 = 0.7;

thread_local! {
    static GROUND: RefCell<Option<Box<Ground>>> = const { RefCell::new(None) };
}

/// Adds this level's rain to `print`, which lies over `rect` and has that of the coarser levels.
#[inline(always)]
pub fn fall(land: Land, canvas: &Canvas, footprint: &Footprint, rect: Rect, mut print: Print) -> Print {
    let window = canvas.rect;
    assert_eq!([window.width, window.depth], [PADDED; 2], "droplets run on a padded chunk");
    let radius = footprint.radius_cells();
    let wanted =
        tune("DROPS", DROPLETS_PER_CELL) * footprint.stroke.amount() as f32 * std::f32::consts::PI * radius * radius;
    let count = (wanted.ceil() as usize).next_multiple_of(LANES).max(LANES);
    let rain = Rain {
        dice: dice_of(footprint.stroke, land.dice).with(window.level.into()),
        droplets_per_cell: count as f32 / (std::f32::consts::PI * radius * radius),
        steps: (radius as u32).clamp(STEPS[0], tune("STEPS", STEPS[1] as f32) as u32),
        inertia: tune("INERTIA", INERTIA),
        capacity: tune("CAP", CAPACITY) * FULL_STRENGTH.at(radius) * wanted / count as f32,
        deposition: tune("DEP", DEPOSITION),
    };
    let centre = DVec2::from(footprint.stroke.at()) / spacing_m(window.level);
    let centre = (centre - DVec2::new(window.x as f64, window.z as f64)).as_vec2();
    let starts = starts(rain.dice, centre, radius, count);

    // Heights near zero keep the precision that a droplet's tiny changes need.
    let base_m = canvas.heights[window.index(rect.x + rect.width as i64 / 2, rect.z + rect.depth as i64 / 2)];
    let cell_m = window.spacing_m();
    let in_cells = |height_m: f32| (height_m - base_m) * (1.0 / cell_m);
    let mut ground = GROUND.take().unwrap_or_else(Ground::boxed);
    // All that a droplet can come to.
    for samples in window.rows_of(rect.grown(rain.steps as usize).overlap(window)) {
        let heights = ground.heights[samples.clone()].iter_mut().zip(&canvas.heights[samples.clone()]);
        heights.for_each(|(cells, height_m)| *cells = in_cells(*height_m));
        ground.visits[samples].fill(0);
    }
    let weights = footprint.weights(rect);
    let mut before = Vec::with_capacity(rect.area());
    let inherited = print.heights.chunks_exact(rect.width).zip(weights.chunks_exact(rect.width));
    for (samples, (rises, weights)) in window.rows_of(rect).zip(inherited) {
        let row = &mut ground.heights[samples];
        row.iter_mut().zip(rises).zip(weights).for_each(|((cells, rise_m), weight)| *cells += rise_m * weight / cell_m);
        before.extend_from_slice(row);
    }

    droplets::shower(land.simd, &rain, &starts, &mut ground);

    let per_visit = 1.0 / (rain.droplets_per_cell * rain.steps as f32);
    for (row, samples) in window.rows_of(rect).enumerate() {
        let own = row * rect.width..(row + 1) * rect.width;
        let changes = ground.heights[samples.clone()].iter().zip(&before[own.clone()]);
        for (rise_m, (after, before)) in print.heights[own.clone()].iter_mut().zip(changes) {
            *rise_m += (after - before) * cell_m;
        }
        for (stream, visits) in print.streams[own].iter_mut().zip(&ground.visits[samples]) {
            *stream = (*stream * STREAMS_KEPT).max(STREAM.at(f32::from(*visits) * per_visit));
        }
    }
    GROUND.set(Some(ground));
    print
}

/// Those of `count` droplets in a circle that fall on the tile.
fn starts(dice: Dice, centre: Vec2, radius: f32, count: usize) -> Vec<[f32; 2]> {
    let in_square = (0..).map(|number| dice.with(number)).map(|luck| Vec2::new(luck.signed(0), luck.signed(1)));
    let in_circle = in_square.filter(|offset| offset.length_squared() < 1.0).take(count);
    let on_tile = |at: &[f32; 2]| at.iter().all(|along| (droplets::MARGIN[0]..droplets::MARGIN[1]).contains(along));
    in_circle.map(|offset| (centre + offset * radius).to_array()).filter(on_tile).collect()
}
