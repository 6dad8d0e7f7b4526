//! Hydraulic erosion: droplets run downhill, pick up sediment where the ground is steep and deposit it where it is not.
//!
//! This is the particle model of Beyer, "Implementation of a method for hydraulic erosion" (2015), without speed or
//! evaporation. The brush and the rates were tuned by eye on shaded maps.
//!
//! Sixteen droplets move in lock step on every instruction set. All sixteen read the heights, then each in turn changes
//! them, so the result does not depend on the width of the CPU's vectors.

use crate::grid::{PADDED, Rect};
use crate::rng::Rng;
use crate::simd::SimdLevel;
use crate::vectorised;
use fearless_simd::{f32x4, f32x16, i32x16, prelude::*, u32x16};
use std::hint::black_box;

pub const LANES: usize = 16;
/// The side of a tile, in cells. Each pass starts one droplet on each tile.
const TILE: usize = 8;
/// How many passes in a row run on one batch of tiles, while that batch's heights are in the L1 cache.
const PASSES_PER_BURST: u32 = 4;
const TILES: usize = PADDED / TILE;
/// The distance in tiles between the droplets of adjacent SIMD lanes. Droplets from adjacent tiles would meet in the
/// same gully, and each would wait for the other's writes, which costs a sixth of the speed.
const LANE_STRIDE: usize = 3;
const _: () = assert!(!TILES.is_multiple_of(LANE_STRIDE), "the stride must come to every tile");
/// A brush's index has 16 bits. Buffers that any such index fits into let the compiler drop the bounds checks.
const BUFFER_LEN: usize = u16::MAX as usize + 4 * PADDED;
const _: () = assert!(PADDED * PADDED <= u16::MAX as usize);
/// The minimum and maximum coordinate of a droplet. They keep its brush, which reaches one cell back and two ahead,
/// inside the grid.
pub const MARGIN: [f32; 2] = [1.0, PADDED as f32 - 2.001];
/// The erosion brush is the bilinear weights, blurred by giving this fraction of each weight to either neighbour.
pub const SPREAD: f32 = 0.15;
/// Slopes above this one do not make a droplet erode any faster.
pub const STEEPEST: f32 = 1.2;
/// The fraction of its spare capacity that a droplet fills at each step.
pub const PICKUP: f32 = 0.12;

/// How far the start cell within a tile advances from one pass to the next. The stride is odd, so 64 passes visit all
/// 64 cells, and the rain is even.
const PASS_STRIDE: u32 = 27;
/// Odd multipliers that turn a tile's hash and a pass number into a position within the start cell.
const JITTER_MIXERS: [u32; 2] = [0x9e37_79b9, 0x2c1b_3c6d];

/// Visits are counted on only one step in this many. Counting so shows the same streams for half the work.
pub const COUNT_EVERY: u32 = 2;

/// The parameters of a droplet simulation.
#[derive(Debug, Clone, Copy)]
pub struct Rain {
    pub rng: Rng,
    pub droplets_per_cell: f32,
    pub steps: u32,
    pub inertia: f32,
    /// The sediment load, in cubic cells, that a droplet can carry down a slope of 1.
    pub capacity: f32,
    pub deposition: f32,
}

impl Rain {
    fn passes(&self) -> u32 {
        (self.droplets_per_cell * (TILE * TILE) as f32).ceil() as u32
    }

    /// Calls `visit` with the start columns and rows of each batch of droplets on `rect`. The start positions depend on
    /// the world position, so overlapping chunks get the same droplets.
    pub fn starts(&self, rect: Rect, mut visit: impl FnMut([f32; LANES], [f32; LANES])) {
        let batches = batches(self, rect);
        for (pass, batch) in (0..self.passes()).flat_map(|pass| batches.iter().map(move |batch| (pass, batch))) {
            vectorised!(SimdLevel::baseline(), simd => {
                let (x, z) = start_positions(simd, batch, pass);
                visit(x.to_array(), z.to_array())
            });
        }
    }
}

/// The buffers that droplets work on: a padded chunk's heights, in units of cells, and how many droplets have crossed
/// each cell.
pub struct ErosionGrid {
    pub heights: [f32; BUFFER_LEN],
    pub visits: [u16; BUFFER_LEN],
}

impl ErosionGrid {
    pub fn boxed() -> Box<Self> {
        Box::new(Self { heights: [0.0; BUFFER_LEN], visits: [0; BUFFER_LEN] })
    }
}

/// The corners and hashes of sixteen tiles, one for each SIMD lane.
struct Batch {
    x: [f32; LANES],
    z: [f32; LANES],
    hashes: [u32; LANES],
}

fn batches(rain: &Rain, rect: Rect) -> Vec<Batch> {
    let hash = |tile: usize| {
        rain.rng.at(rect.x / TILE as i64 + (tile % TILES) as i64, rect.z / TILE as i64 + (tile / TILES) as i64)
    };
    let batch = |first: usize| {
        let tiles: [usize; LANES] = std::array::from_fn(|lane| (first + lane) * LANE_STRIDE % (TILES * TILES));
        Batch {
            x: tiles.map(|tile| (tile % TILES * TILE) as f32),
            z: tiles.map(|tile| (tile / TILES * TILE) as f32),
            hashes: tiles.map(|tile| hash(tile).0 as u32),
        }
    };
    (0..TILES * TILES).step_by(LANES).map(batch).collect()
}

#[inline(always)]
fn start_positions<S: Simd>(simd: S, batch: &Batch, pass: u32) -> (f32x16<S>, f32x16<S>) {
    let hashes = u32x16::from_slice(simd, &batch.hashes);
    let cell = hashes + pass.wrapping_mul(PASS_STRIDE);
    let jitter = (hashes ^ pass.wrapping_mul(JITTER_MIXERS[0])) * JITTER_MIXERS[1];
    // The offsets are in 256ths of a cell. On each axis, three bits of `cell` pick the cell, and eight bits of `jitter`
    // pick the position in it.
    let x = (((cell & 7) << 8u32) | (jitter >> 24u32)).cast_signed().to_float::<f32x16<S>>();
    let z = (((cell & 56) << 5u32) | ((jitter >> 16u32) & 255)).cast_signed().to_float::<f32x16<S>>();
    let x = x * (1.0 / 256.0) + f32x16::from_slice(simd, &batch.x);
    let z = z * (1.0 / 256.0) + f32x16::from_slice(simd, &batch.z);
    (x.max(MARGIN[0]).min(MARGIN[1]), z.max(MARGIN[0]).min(MARGIN[1]))
}

pub fn erode(simd: SimdLevel, rain: &Rain, rect: Rect, grid: &mut ErosionGrid) {
    let batches = batches(rain, rect);
    vectorised!(simd, simd => run_passes(simd, rain, &batches, grid));
}

/// Like [`erode`], but starts the droplets at the given columns and rows. Trailing droplets that do not fill a whole
/// batch of [`LANES`] are skipped.
pub fn erode_from(simd: SimdLevel, rain: &Rain, starts: &[[f32; 2]], grid: &mut ErosionGrid) {
    vectorised!(simd, simd => run_starts(simd, rain, starts, grid));
}

#[inline(always)]
fn run_starts<S: Simd>(simd: S, rain: &Rain, starts: &[[f32; 2]], grid: &mut ErosionGrid) {
    for batch in starts.as_chunks::<LANES>().0 {
        let x = f32x16::from_slice(simd, &batch.map(|start| start[0].clamp(MARGIN[0], MARGIN[1])));
        let z = f32x16::from_slice(simd, &batch.map(|start| start[1].clamp(MARGIN[0], MARGIN[1])));
        simulate(simd, rain, x, z, grid);
    }
}

/// Each batch reads the heights that the previous one wrote, and the released terrain depends on this order, so
/// batches that could meet cannot overlap. Interleaving two distant batches on one core is no faster.
#[inline(always)]
fn run_passes<S: Simd>(simd: S, rain: &Rain, batches: &[Batch], grid: &mut ErosionGrid) {
    for first in (0..rain.passes()).step_by(PASSES_PER_BURST as usize) {
        for batch in batches {
            for pass in first..(first + PASSES_PER_BURST).min(rain.passes()) {
                let (x, z) = start_positions(simd, batch, pass);
                simulate(simd, rain, x, z, grid);
            }
        }
    }
}

/// Runs sixteen droplets, which start at `x` and `z`, for all their steps.
#[inline(always)]
fn simulate<S: Simd>(simd: S, rain: &Rain, x: f32x16<S>, z: f32x16<S>, grid: &mut ErosionGrid) {
    let mut droplets = Droplets::new(simd, x, z);
    let mut brushes = Brushes::default();
    for step in 0..rain.steps {
        droplets.step(simd, rain, &grid.heights, &mut brushes);
        // The black box keeps the brushes in memory. Loading one lane from there is cheaper than the shuffles with which
        // the compiler would take it out of a register.
        let brushes = black_box(&brushes);
        brushes.apply(simd, &mut grid.heights);
        if step % COUNT_EVERY == COUNT_EVERY - 1 {
            for first in brushes.firsts {
                let visits = &mut grid.visits[index(first) + PADDED + 1];
                *visits = visits.wrapping_add(COUNT_EVERY as u16);
            }
        }
    }
}

#[inline(always)]
fn index(first: i32) -> usize {
    usize::from(first as u16)
}

/// The state of sixteen droplets.
#[repr(C, align(64))]
struct Droplets<S: Simd> {
    /// The index of the north-west cell of each droplet's brush. It is computed a step ahead, so that the next step's
    /// loads need not wait for it.
    firsts: [i32; LANES],
    x: f32x16<S>,
    z: f32x16<S>,
    direction_x: f32x16<S>,
    direction_z: f32x16<S>,
    load: f32x16<S>,
    lowest: f32x16<S>,
}

impl<S: Simd> Droplets<S> {
    #[inline(always)]
    fn new(simd: S, x: f32x16<S>, z: f32x16<S>) -> Self {
        let zero = f32x16::splat(simd, 0.0);
        let lowest = f32x16::splat(simd, f32::MAX);
        Self { firsts: brush_firsts(x, z), x, z, direction_x: zero, direction_z: zero, load: zero, lowest }
    }

    /// Moves each droplet by one cell, and writes to `brushes` how it changes the ground that it leaves.
    #[inline(always)]
    fn step(&mut self, simd: S, rain: &Rain, heights: &[f32; BUFFER_LEN], brushes: &mut Brushes) {
        let Self { x, z, .. } = *self;
        let in_x = x - x.floor();
        let in_z = z - z.floor();
        let firsts = black_box(&self.firsts);
        let (north_west, north_east) = load_pairs(simd, heights, firsts, PADDED + 1);
        let (south_west, south_east) = load_pairs(simd, heights, firsts, 2 * PADDED + 1);
        brushes.firsts = *firsts;
        let twist = (south_west - south_east) - (north_west - north_east);
        let down_x = (north_west - north_east) + twist * in_z;
        let down_z = (north_west - south_west) + twist * in_x;

        let direction_x = self.direction_x * rain.inertia + down_x;
        let direction_z = self.direction_z * rain.inertia + down_z;
        (self.direction_x, self.direction_z) = (direction_x, direction_z);
        let scale = f32x16::splat(simd, 1.0) / (direction_x * direction_x + direction_z * direction_z + 1e-12).sqrt();
        let step_x = direction_x * scale;
        let step_z = direction_z * scale;

        // A droplet may erode only when it gets lower than it has been before. Otherwise it would deepen the pit that
        // traps it.
        let height = north_west - (north_west - north_east) * in_x - down_z * in_z;
        let slope = (down_x * step_x + down_z * step_z).min(self.lowest - height).max(0.0).min(STEEPEST);
        self.lowest = self.lowest.min(height);
        let surplus = self.load - slope * rain.capacity;
        let rate = surplus.simd_gt(0.0).select(f32x16::splat(simd, rain.deposition), f32x16::splat(simd, PICKUP));
        let dropped = surplus * rate;
        self.load -= dropped;

        brushes.in_x = in_x.to_array();
        let [ahead, tilt] = [in_z * WEIGHT_SLOPES[3], in_z * WEIGHT_SLOPES[2]];
        let weights = [-ahead + WEIGHTS[0], -tilt + WEIGHTS[1], tilt + WEIGHTS[2], ahead];
        for (row, weight) in brushes.rows.iter_mut().zip(weights) {
            *row = (weight * dropped).to_array();
        }
        self.x = (x + step_x).max(MARGIN[0]).min(MARGIN[1]);
        self.z = (z + step_z).max(MARGIN[0]).min(MARGIN[1]);
        self.firsts = brush_firsts(self.x, self.z);
    }
}

#[inline(always)]
fn brush_firsts<S: Simd>(x: f32x16<S>, z: f32x16<S>) -> [i32; LANES] {
    (z.floor() * PADDED as f32 + (x.floor() - (PADDED + 1) as f32)).to_int::<i32x16<S>>().to_array()
}

/// Loads the west and east heights of each lane's cell on one row, with a single 8-byte load per lane.
#[inline(always)]
fn load_pairs<S: Simd>(
    simd: S,
    heights: &[f32; BUFFER_LEN],
    firsts: &[i32; LANES],
    offset: usize,
) -> (f32x16<S>, f32x16<S>) {
    let mut both = [0.0; 2 * LANES];
    for (pair, first) in both.chunks_exact_mut(2).zip(firsts) {
        pair.copy_from_slice(&heights[index(*first) + offset..][..2]);
    }
    f32x16::from_slice(simd, &both[..LANES]).deinterleave(f32x16::from_slice(simd, &both[LANES..]))
}

/// The brush's four weights along one axis are `WEIGHTS + t × WEIGHT_SLOPES`, for a droplet that has crossed the
/// fraction `t` of its cell.
const WEIGHTS: [f32; 4] = [SPREAD, 1.0 - 2.0 * SPREAD, SPREAD, 0.0];
const WEIGHT_SLOPES: [f32; 4] = [-SPREAD, -(1.0 - 3.0 * SPREAD), 1.0 - 3.0 * SPREAD, SPREAD];

/// The changes that one step of sixteen droplets makes, each to 4 × 4 heights.
#[derive(Default)]
#[repr(C, align(64))]
struct Brushes {
    firsts: [i32; LANES],
    in_x: [f32; LANES],
    /// The sediment that each droplet drops on each of its brush's rows. It is negative where the droplet erodes.
    rows: [[f32; LANES]; 4],
}

impl Brushes {
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, heights: &mut [f32; BUFFER_LEN]) {
        for lane in 0..LANES {
            let first = index(self.firsts[lane]);
            let across = f32x4::from_slice(simd, &WEIGHT_SLOPES) * self.in_x[lane] + f32x4::from_slice(simd, &WEIGHTS);
            for row in 0..4 {
                let cells = &mut heights[first + row * PADDED..][..4];
                (f32x4::from_slice(simd, cells) + across * self.rows[row][lane]).store_slice(cells);
            }
        }
    }
}
