//! One level's part of a stroke of rain: the erosion stage's droplets, falling only under the brush, and then settling.
//!
//! The numbers were tuned by eye on raised hills, for gullies that branch and fans that are smooth.

use super::settling::settle;
use crate::strokes::canvas::Canvas;
use crate::strokes::footprint::Footprint;
use crate::strokes::stamp::Print;
use glam::{DVec2, Vec2};
use std::cell::RefCell;
use std::f32::consts::PI;
use thalweg_kernels::droplets::{self, Ground, LANES, Rain};
use thalweg_kernels::grid::{PADDED, Rect, spacing_m};
use thalweg_kernels::math::{Ramp, at_least};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::Land;

/// At an amount of 1.
const DROPLETS_PER_CELL: f32 = 0.6;
const CAPACITY: f32 = 3.4;
/// By the radius in cells. Droplets are four cells wide, so under a small brush they would only melt what is there.
const FULL_STRENGTH: Ramp = Ramp(-2.0, 30.0);
/// Beyond this radius in cells the strength falls again, so that rills do not outgrow the gullies that they feed.
const STRONGEST_RADIUS: f32 = 22.0;
const INERTIA: f32 = 0.25;
const DEPOSITION: f32 = 0.09;
/// A droplet runs as far as the radius, within these bounds.
const STEPS: [u32; 2] = [4, 16];

/// By the droplets that crossed a cell, against the mean.
const STREAM: Ramp = Ramp(1.2, 3.5);
/// Each level keeps this share of the streams of the one above.
const STREAMS_KEPT: f32 = 0.7;

thread_local! {
    static GROUND: RefCell<Option<Box<Ground>>> = const { RefCell::new(None) };
}

/// Adds this level's rain to `print`, which lies over `rect` and has that of the coarser levels. The land's dice are
/// the stroke's own.
#[inline(always)]
pub fn fall(land: Land, canvas: &Canvas, footprint: &Footprint, rect: Rect, mut print: Print) -> Print {
    let window = canvas.rect;
    assert_eq!([window.width, window.depth], [PADDED; 2], "droplets run on a padded chunk");
    let amount = footprint.stroke.amount() as f32;
    let (rain, starts) = shower(land, footprint, window);
    let cell_m = window.spacing_m();
    let over_rect =
        |heights: &[f32]| window.rows_of(rect).map(|samples| &heights[samples]).collect::<Vec<_>>().concat();

    let mut ground = GROUND.take().unwrap_or_else(Ground::boxed);
    lay_out(&mut ground, canvas, rect.grown(rain.steps as usize).overlap(window));
    let weights = footprint.weights(rect);
    let inherited = print.heights.chunks_exact(rect.width).zip(weights.chunks_exact(rect.width));
    for (samples, (rises_m, weights)) in window.rows_of(rect).zip(inherited) {
        let row = ground.heights[samples].iter_mut().zip(rises_m).zip(weights);
        row.for_each(|((cells, rise_m), weight)| *cells += rise_m * weight * (1.0 / cell_m));
    }
    let before = over_rect(&ground.heights);

    droplets::shower(land.simd, &rain, &starts, &mut ground);
    let mut after = over_rect(&ground.heights);
    // A sliver at the tile's rim has no neighbours to settle with, and no say.
    if rect.width.min(rect.depth) > 2 {
        settle(&before, &mut after, rect.width, amount, FULL_STRENGTH.at(footprint.radius_cells()));
    }

    for (rise_m, (after, before)) in print.heights.iter_mut().zip(after.iter().zip(before)) {
        *rise_m += (after - before) * cell_m;
    }
    let per_visit = 1.0 / (rain.droplets_per_cell * rain.steps as f32);
    for (streams, samples) in print.streams.chunks_exact_mut(rect.width).zip(window.rows_of(rect)) {
        for (stream, visits) in streams.iter_mut().zip(&ground.visits[samples]) {
            *stream = at_least(*stream * STREAMS_KEPT, STREAM.at(f32::from(*visits) * per_visit));
        }
    }
    GROUND.set(Some(ground));
    print
}

/// The droplets' ways, and the column and row of each that falls on the window.
fn shower(land: Land, footprint: &Footprint, window: Rect) -> (Rain, Vec<[f32; 2]>) {
    let radius = footprint.radius_cells();
    let area = PI * radius * radius;
    let wanted = DROPLETS_PER_CELL * footprint.stroke.amount() as f32 * area;
    // They run in whole batches, so a light rain has more of them, and weaker.
    let count = (wanted.ceil() as usize).next_multiple_of(LANES).max(LANES);
    let strength = FULL_STRENGTH.at(radius) * (STRONGEST_RADIUS / radius).min(1.0) * wanted / count as f32;
    let rain = Rain {
        rng: land.rng.with(window.level.into()),
        droplets_per_cell: count as f32 / area,
        steps: (radius as u32).clamp(STEPS[0], STEPS[1]),
        inertia: INERTIA,
        capacity: CAPACITY * strength,
        deposition: DEPOSITION,
    };
    let centre = DVec2::from(footprint.stroke.at()) / spacing_m(window.level);
    let centre = (centre - DVec2::new(window.x as f64, window.z as f64)).as_vec2();
    let is_on_window =
        |at: &[f32; 2]| at.iter().all(|along| (droplets::MARGIN[0]..droplets::MARGIN[1]).contains(along));
    let starts = in_circle(rain.rng).take(count).map(|offset| (centre + offset * radius).to_array());
    (rain, starts.filter(is_on_window).collect())
}

fn in_circle(rng: Rng) -> impl Iterator<Item = Vec2> {
    let in_square = (0..).map(move |number| rng.with(number)).map(|luck| Vec2::new(luck.signed(0), luck.signed(1)));
    in_square.filter(|offset| offset.length_squared() < 1.0)
}

/// Copies all that a droplet can come to, in cells. Heights near zero keep the precision that its tiny changes need.
#[inline(always)]
fn lay_out(ground: &mut Ground, canvas: &Canvas, reached: Rect) {
    let window = canvas.rect;
    let base_m =
        canvas.heights[window.index(reached.x + reached.width as i64 / 2, reached.z + reached.depth as i64 / 2)];
    let per_cell = 1.0 / window.spacing_m();
    for samples in window.rows_of(reached) {
        let heights = ground.heights[samples.clone()].iter_mut().zip(&canvas.heights[samples.clone()]);
        heights.for_each(|(cells, height_m)| *cells = (height_m - base_m) * per_cell);
        ground.visits[samples].fill(0);
    }
}
