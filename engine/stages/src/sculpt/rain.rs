//! Computes the stamp of a rain stroke on one LOD level: runs the erosion stage's droplets under the brush only, and
//! then filters the result.
//!
//! The constants were tuned by eye on raised hills, to give gullies that branch and fans that are smooth.

use super::rain_filter::filter_rain;
use crate::strokes::buffer::StrokeBuffer;
use crate::strokes::footprint::Footprint;
use crate::strokes::stamp::StampData;
use glam::{DVec2, Vec2};
use std::cell::RefCell;
use std::f32::consts::PI;
use thalweg_kernels::droplets::{self, ErosionGrid, LANES, Rain};
use thalweg_kernels::grid::{PADDED, Rect, spacing_m};
use thalweg_kernels::math::{Ramp, at_least};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::Land;

/// The density and the sediment capacity of the droplets, for a stroke whose amount is 1.
const DROPLETS_PER_CELL: f32 = 0.6;
const CAPACITY: f32 = 3.4;
/// Maps the stroke's radius in cells to the rain's strength. A droplet's brush is four cells wide, so under a small
/// stroke droplets would only blur the existing shapes.
const FULL_STRENGTH: Ramp = Ramp(-2.0, 30.0);
/// Beyond this radius in cells the strength falls again, so that rills do not outgrow the gullies that they feed.
const STRONGEST_RADIUS: f32 = 22.0;
const INERTIA: f32 = 0.25;
const DEPOSITION: f32 = 0.09;
/// The minimum and maximum steps of a droplet. Within these bounds, it runs as many steps as the radius has cells.
const STEPS: [u32; 2] = [4, 16];

/// Maps the number of droplets that crossed a cell, as a multiple of the mean, to the strength of the stream there.
const STREAM: Ramp = Ramp(1.2, 3.5);
/// Each level keeps this fraction of the strength of the next coarser level's streams.
const STREAMS_KEPT: f32 = 0.7;

thread_local! {
    static GRID: RefCell<Option<Box<ErosionGrid>>> = const { RefCell::new(None) };
}

/// Adds this level's erosion to `stamp_data`, which covers `rect` and already holds the erosion of the coarser levels.
/// `land.rng` must be the stroke's own RNG.
#[inline(always)]
pub fn erode(
    land: Land,
    buffer: &StrokeBuffer,
    footprint: &Footprint,
    rect: Rect,
    mut stamp_data: StampData,
) -> StampData {
    let window = buffer.rect;
    assert_eq!([window.width, window.depth], [PADDED; 2], "droplets run on a padded chunk");
    let amount = footprint.stroke.amount() as f32;
    let (rain, starts) = spawn_droplets(land, footprint, window);
    let cell_m = window.spacing_m();
    let over_rect =
        |heights: &[f32]| window.rows_of(rect).map(|samples| &heights[samples]).collect::<Vec<_>>().concat();

    let mut grid = GRID.take().unwrap_or_else(ErosionGrid::boxed);
    load_heights(&mut grid, buffer, rect.grown(rain.steps as usize).overlap(window));
    let weights = footprint.weights(rect);
    let inherited = stamp_data.heights.chunks_exact(rect.width).zip(weights.chunks_exact(rect.width));
    for (samples, (rises_m, weights)) in window.rows_of(rect).zip(inherited) {
        let row = grid.heights[samples].iter_mut().zip(rises_m).zip(weights);
        row.for_each(|((cells, rise_m), weight)| *cells += rise_m * weight * (1.0 / cell_m));
    }
    let before = over_rect(&grid.heights);

    droplets::erode_from(land.simd, &rain, &starts, &mut grid);
    let mut after = over_rect(&grid.heights);
    // Skip a sliver at the tile's border. It has no neighbours to filter with, and its cross-fade weight is zero.
    if rect.width.min(rect.depth) > 2 {
        filter_rain(&before, &mut after, rect.width, amount, FULL_STRENGTH.at(footprint.radius_cells()));
    }

    for (rise_m, (after, before)) in stamp_data.heights.iter_mut().zip(after.iter().zip(before)) {
        *rise_m += (after - before) * cell_m;
    }
    let per_visit = 1.0 / (rain.droplets_per_cell * rain.steps as f32);
    for (streams, samples) in stamp_data.streams.chunks_exact_mut(rect.width).zip(window.rows_of(rect)) {
        for (stream, visits) in streams.iter_mut().zip(&grid.visits[samples]) {
            *stream = at_least(*stream * STREAMS_KEPT, STREAM.at(f32::from(*visits) * per_visit));
        }
    }
    GRID.set(Some(grid));
    stamp_data
}

/// Returns the droplets' parameters, and the start column and row of each droplet that falls inside `window`.
fn spawn_droplets(land: Land, footprint: &Footprint, window: Rect) -> (Rain, Vec<[f32; 2]>) {
    let radius = footprint.radius_cells();
    let area = PI * radius * radius;
    let ideal_count = DROPLETS_PER_CELL * footprint.stroke.amount() as f32 * area;
    // Droplets run in whole batches, so the count is rounded up, and each droplet is made weaker to compensate.
    let count = (ideal_count.ceil() as usize).next_multiple_of(LANES).max(LANES);
    let strength = FULL_STRENGTH.at(radius) * (STRONGEST_RADIUS / radius).min(1.0) * ideal_count / count as f32;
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
    let in_square =
        (0..).map(move |number| rng.with(number)).map(|point_rng| Vec2::new(point_rng.signed(0), point_rng.signed(1)));
    in_square.filter(|offset| offset.length_squared() < 1.0)
}

/// Copies the heights that droplets can reach into `grid`, in units of cells. They are taken relative to the centre of
/// `reached`, because an f32 near zero has the precision that a droplet's tiny changes need.
#[inline(always)]
fn load_heights(grid: &mut ErosionGrid, buffer: &StrokeBuffer, reached: Rect) {
    let window = buffer.rect;
    let base_m =
        buffer.heights[window.index(reached.x + reached.width as i64 / 2, reached.z + reached.depth as i64 / 2)];
    let per_cell = 1.0 / window.spacing_m();
    for samples in window.rows_of(reached) {
        let heights = grid.heights[samples.clone()].iter_mut().zip(&buffer.heights[samples.clone()]);
        heights.for_each(|(cells, height_m)| *cells = (height_m - base_m) * per_cell);
        grid.visits[samples].fill(0);
    }
}
