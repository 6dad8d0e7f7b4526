//! Hydraulic erosion: raindrops run downhill, pick up ground where it is steep and drop it where it is not.
//!
//! It is the particle model of Beyer, "Implementation of a method for hydraulic erosion" (2015), without speed or
//! evaporation. The brush and the rates were tuned by eye on shaded maps.
//!
//! Sixteen droplets move in lock step on every instruction set. All sixteen read the ground, then each
//! in turn changes it, so the result does not depend on the width of the machine's vectors.

use crate::grid::{PADDED, Rect};
use crate::rng::Rng;
use crate::simd::SimdLevel;
use fearless_simd::{dispatch, f32x4, f32x16, i32x16, prelude::*, u32x16};

pub const LANES: usize = 16;
/// Each pass rains one droplet on each tile of this many cells square.
const TILE: usize = 8;
/// Passes that a batch of tiles gets in one go, while its ground is in the first-level cache.
const BURST: u32 = 4;
const TILES: usize = PADDED / TILE;
/// Tiles from one lane to the next. Droplets from adjacent tiles would meet in the same gully, and each would
/// wait for the other's writes, which costs a sixth of the speed.
const LANE_STRIDE: usize = 3;
const _: () = assert!(!TILES.is_multiple_of(LANE_STRIDE), "the stride must come to every tile");
/// Masking an index with this lets the compiler drop the bounds checks; it changes no index in use.
const INDEX_MASK: usize = (PADDED * PADDED).next_power_of_two() - 1;
const ROOM: usize = INDEX_MASK + 4 * PADDED;
/// Droplets stay where their brush, one cell back and two ahead, is on the map.
pub const MARGIN: [f32; 2] = [1.0, PADDED as f32 - 2.001];
/// The brush is the bilinear weights, blurred by giving this share to either neighbour.
pub const SPREAD: f32 = 0.15;
/// The steepest slope that still makes a droplet dig harder.
pub const STEEPEST: f32 = 1.2;
/// Share of its spare capacity that a droplet fills at each step.
pub const PICKUP: f32 = 0.12;

/// Cells of a tile from one pass's droplet to the next. It is odd, so 64 passes visit all 64 cells, and rain is even.
const PASS_STRIDE: u32 = 27;
/// Odd multipliers that turn a tile's hash and a pass into a place within the cell.
const JITTER_MIXERS: [u32; 2] = [0x9e37_79b9, 0x2c1b_3c6d];

/// Visits are counted on one step in this many, which shows the same streams for half the work.
pub const COUNT_EVERY: u32 = 2;

#[derive(Debug, Clone, Copy)]
pub struct Rain {
    pub rng: Rng,
    pub droplets_per_cell: f32,
    pub steps: u32,
    pub inertia: f32,
    /// The load, in cubic cells, that a droplet can carry down a slope of 1.
    pub capacity: f32,
    pub deposition: f32,
}

impl Rain {
    fn passes(&self) -> u32 {
        (self.droplets_per_cell * (TILE * TILE) as f32).ceil() as u32
    }

    /// Where each droplet falls on `rect`. Overlapping chunks get the same rain.
    pub fn starts(&self, rect: Rect, mut each: impl FnMut([f32; LANES], [f32; LANES])) {
        let batches = batches(self, rect);
        for (pass, batch) in (0..self.passes()).flat_map(|pass| batches.iter().map(move |batch| (pass, batch))) {
            dispatch!(SimdLevel::baseline(), simd => {
                let (x, z) = fall(simd, batch, pass);
                each(x.to_array(), z.to_array())
            });
        }
    }
}

/// A padded chunk's heights, in cells, and how many droplets have crossed each cell.
pub struct Ground {
    pub heights: [f32; ROOM],
    pub visits: [u16; ROOM],
}

impl Ground {
    pub fn boxed() -> Box<Self> {
        Box::new(Self { heights: [0.0; ROOM], visits: [0; ROOM] })
    }
}

/// Sixteen tiles.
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
fn fall<S: Simd>(simd: S, batch: &Batch, pass: u32) -> (f32x16<S>, f32x16<S>) {
    let hashes = u32x16::from_slice(simd, &batch.hashes);
    let cell = hashes + pass.wrapping_mul(PASS_STRIDE);
    let jitter = (hashes ^ pass.wrapping_mul(JITTER_MIXERS[0])) * JITTER_MIXERS[1];
    // In 256ths of a cell: three bits of `cell` pick the cell on each axis, and eight of `jitter` the place in it.
    let x = (((cell & 7) << 8u32) | (jitter >> 24u32)).cast_signed().to_float::<f32x16<S>>();
    let z = (((cell & 56) << 5u32) | ((jitter >> 16u32) & 255)).cast_signed().to_float::<f32x16<S>>();
    let x = x * (1.0 / 256.0) + f32x16::from_slice(simd, &batch.x);
    let z = z * (1.0 / 256.0) + f32x16::from_slice(simd, &batch.z);
    (x.max(MARGIN[0]).min(MARGIN[1]), z.max(MARGIN[0]).min(MARGIN[1]))
}

pub fn erode(simd: SimdLevel, rain: &Rain, rect: Rect, ground: &mut Ground) {
    let batches = batches(rain, rect);
    dispatch!(simd, simd => all_passes(simd, rain, &batches, ground));
}

/// Runs droplets from given columns and rows, and not from the rain's own. Those that fill no whole batch are left out.
pub fn shower(simd: SimdLevel, rain: &Rain, starts: &[[f32; 2]], ground: &mut Ground) {
    dispatch!(simd, simd => all_starts(simd, rain, starts, ground));
}

#[inline(always)]
fn all_starts<S: Simd>(simd: S, rain: &Rain, starts: &[[f32; 2]], ground: &mut Ground) {
    for batch in starts.as_chunks::<LANES>().0 {
        let x = f32x16::from_slice(simd, &batch.map(|start| start[0].clamp(MARGIN[0], MARGIN[1])));
        let z = f32x16::from_slice(simd, &batch.map(|start| start[1].clamp(MARGIN[0], MARGIN[1])));
        run(simd, rain, x, z, ground);
    }
}

#[inline(always)]
fn all_passes<S: Simd>(simd: S, rain: &Rain, batches: &[Batch], ground: &mut Ground) {
    for first in (0..rain.passes()).step_by(BURST as usize) {
        for batch in batches {
            for pass in first..(first + BURST).min(rain.passes()) {
                let (x, z) = fall(simd, batch, pass);
                run(simd, rain, x, z, ground);
            }
        }
    }
}

/// The west and east heights of each lane's cell on one row: a single 8-byte load per lane.
#[inline(always)]
fn pairs<S: Simd>(simd: S, heights: &[f32; ROOM], brushes: &[i32; LANES], offset: usize) -> (f32x16<S>, f32x16<S>) {
    let mut both = [0.0; 2 * LANES];
    for (pair, brush) in both.chunks_exact_mut(2).zip(brushes) {
        pair.copy_from_slice(&heights[(*brush as usize & INDEX_MASK) + offset..][..2]);
    }
    f32x16::from_slice(simd, &both[..LANES]).deinterleave(f32x16::from_slice(simd, &both[LANES..]))
}

/// The brush's four weights along one axis, for a droplet that is `t` of the way across its cell.
#[inline(always)]
fn weights<S: Simd>(t: f32x16<S>) -> [f32x16<S>; 4] {
    let ahead = t * SPREAD;
    let tilt = t * (1.0 - 3.0 * SPREAD);
    [-ahead + SPREAD, -tilt + (1.0 - 2.0 * SPREAD), tilt + SPREAD, ahead]
}

#[inline(always)]
fn run<S: Simd>(simd: S, rain: &Rain, mut x: f32x16<S>, mut z: f32x16<S>, ground: &mut Ground) {
    let zero = f32x16::splat(simd, 0.0);
    let mut way_x = zero;
    let mut way_z = zero;
    let mut load = zero;
    let mut lowest = f32x16::splat(simd, f32::MAX);
    let pickup = f32x16::splat(simd, PICKUP);
    let deposition = f32x16::splat(simd, rain.deposition);
    for step in 0..rain.steps {
        let cell_x = x.floor();
        let cell_z = z.floor();
        let in_x = x - cell_x;
        let in_z = z - cell_z;
        let brushes = (cell_z * PADDED as f32 + cell_x - (PADDED + 1) as f32).to_int::<i32x16<S>>().to_array();
        let (north_west, north_east) = pairs(simd, &ground.heights, &brushes, PADDED + 1);
        let (south_west, south_east) = pairs(simd, &ground.heights, &brushes, 2 * PADDED + 1);
        let twist = (south_west - south_east) - (north_west - north_east);
        let down_x = (north_west - north_east) + twist * in_z;
        let down_z = (north_west - south_west) + twist * in_x;

        way_x = way_x * rain.inertia + down_x;
        way_z = way_z * rain.inertia + down_z;
        let scale = f32x16::splat(simd, 1.0) / (way_x * way_x + way_z * way_z + 1e-12).sqrt();
        let step_x = way_x * scale;
        let step_z = way_z * scale;
        x = (x + step_x).max(MARGIN[0]).min(MARGIN[1]);
        z = (z + step_z).max(MARGIN[0]).min(MARGIN[1]);

        // Only a droplet that gets lower than it has been may dig; else it would deepen the pit that traps it.
        let height = north_west - (north_west - north_east) * in_x - down_z * in_z;
        let slope = (down_x * step_x + down_z * step_z).min(lowest - height).max(0.0).min(STEEPEST);
        lowest = lowest.min(height);
        let surplus = load - slope * rain.capacity;
        let dropped = surplus * surplus.simd_gt(0.0).select(deposition, pickup);
        load -= dropped;

        let across = weights(in_x);
        let down = weights(in_z);
        let down = [down[0] * dropped, down[1] * dropped, down[2] * dropped, down[3] * dropped];
        let across = by_lane(across);
        let down = by_lane(down);
        for lane in 0..LANES {
            let first = brushes[lane] as usize & INDEX_MASK;
            let across = f32x4::from_slice(simd, &across[4 * lane..][..4]);
            for row in 0..4 {
                let cells = &mut ground.heights[first + row * PADDED..][..4];
                (f32x4::from_slice(simd, cells) + across * down[4 * lane + row]).store_slice(cells);
            }
        }
        if step % COUNT_EVERY == COUNT_EVERY - 1 {
            for brush in brushes {
                let visits = &mut ground.visits[(brush as usize & INDEX_MASK) + PADDED + 1];
                *visits = visits.wrapping_add(COUNT_EVERY as u16);
            }
        }
    }
}

/// Regroups four vectors so that each lane's four numbers lie together.
#[inline(always)]
fn by_lane<S: Simd>([a, b, c, d]: [f32x16<S>; 4]) -> [f32; 4 * LANES] {
    let (ac_low, ac_high) = a.interleave(c);
    let (bd_low, bd_high) = b.interleave(d);
    let (first, second) = ac_low.interleave(bd_low);
    let (third, fourth) = ac_high.interleave(bd_high);
    bytemuck::cast([first.to_array(), second.to_array(), third.to_array(), fourth.to_array()])
}
