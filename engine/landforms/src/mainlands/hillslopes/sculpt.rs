//! The ground at any spacing, as one function of position: a smooth hillside through the nodes, which rises with the
//! distance from the channels, and has the floors of the larger valleys cut into it.
//!
//! Samples of nodes would be blurred by each finer level. Here a thalweg, the foot of a wall and a ridge of rock stay
//! sharp however near one looks, while slopes of soil stay round.

use super::block::{Block, CHANNEL_REACH_M, LANES, Lanes, SWELL_REACH_M, WIDEST_SWING_M};
use super::shapes::Shapes;
use super::window::{WALL_REACH_M, Window};
use glam::Vec2;
use thalweg_kernels::math::at_least;
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::vectorised;

/// A wavelength in metres, and a number of octaves.
type Noise = (f32, u32);
/// Every shape is bent by up to this much, so that no channel is straight.
const BENDS: Noise = (190.0, 4);
const BEND_M: f32 = 22.0;
const FLOOR_EDGES: Noise = (190.0, 3);
const GULLYING: Noise = (700.0, 3);
const CLIFF_NOTCHES: Noise = (90.0, 4);

/// A block is a square of samples this many across.
const SIDE: usize = LANES.isqrt();

pub struct Sculpted {
    pub heights: Vec<f32>,
    /// From 0 on a hillside to 1 on a valley's floor.
    pub floors: Vec<f32>,
}

/// One row of blocks, which stays in the first-level cache while every shape is added to it.
struct Band {
    /// The first sample's place in the window.
    corner: Vec2,
    step_m: f32,
    blocks: Vec<Block>,
}

pub fn sculpt(window: &Window, lattice: Lattice, simd: SimdLevel) -> Sculpted {
    let shapes = Shapes::new(window);
    vectorised!(simd, sculpt_inlined(window, &shapes, lattice, simd))
}

#[inline(always)]
fn sculpt_inlined(window: &Window, shapes: &Shapes, lattice: Lattice, simd: SimdLevel) -> Sculpted {
    let width = lattice.width.next_multiple_of(SIDE);
    let padded = Lattice { width, depth: lattice.depth.next_multiple_of(SIDE), ..lattice };
    let noise = |salt: u64, (wavelength_m, octaves): Noise| {
        Fractal::perlin(window.rng.named("valleys").with(salt), wavelength_m, octaves).on(simd, padded)
    };
    let has_shore = shapes.swells.iter().any(|swell| swell.hold < 0.0);
    let east = noise(0, BENDS);
    let south = noise(1, BENDS);
    let swing = noise(2, FLOOR_EDGES);
    let notches = if has_shore { noise(3, CLIFF_NOTCHES) } else { vec![0.0; padded.count()] };
    let gullying = noise(4, GULLYING);

    let corner = (lattice.origin - window.origin()).as_vec2();
    let mut band = Band { corner, step_m: lattice.step_m, blocks: Vec::new() };
    let mut out = Sculpted { heights: vec![0.0; padded.count()], floors: vec![0.0; padded.count()] };
    for row in (0..padded.depth).step_by(SIDE) {
        let firsts = (row * width..(row + 1) * width).step_by(SIDE);
        band.corner.y = corner.y + row as f32 * lattice.step_m;
        band.blocks.clear();
        for first in firsts.clone() {
            band.push(lanes(&east[first..], width), lanes(&south[first..], width), lanes(&swing[first..], width));
        }
        band.add(shapes);
        for (block, first) in band.blocks.iter().zip(firsts) {
            let (heights, floors) = block.finish(&lanes(&notches[first..], width), &lanes(&gullying[first..], width));
            put(&heights, &mut out.heights[first..], width);
            put(&floors, &mut out.floors[first..], width);
        }
    }
    for values in [&mut out.heights, &mut out.floors] {
        (1..lattice.depth)
            .for_each(|row| values.copy_within(row * width..row * width + lattice.width, row * lattice.width));
        values.truncate(lattice.count());
    }
    out
}

/// The block at the start of rows that are `width` long.
#[inline(always)]
fn lanes(values: &[f32], width: usize) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (row, part) in lanes.chunks_exact_mut(SIDE).enumerate() {
        part.copy_from_slice(&values[row * width..][..SIDE]);
    }
    lanes
}

#[inline(always)]
fn put(lanes: &Lanes, values: &mut [f32], width: usize) {
    for (row, part) in lanes.chunks_exact(SIDE).enumerate() {
        values[row * width..][..SIDE].copy_from_slice(part);
    }
}

impl Band {
    /// The next block, from the noises that bend it east and south.
    #[inline(always)]
    fn push(&mut self, mut xs: Lanes, mut zs: Lanes, swing: Lanes) {
        let column = (self.blocks.len() * SIDE) as f32;
        for lane in 0..LANES {
            xs[lane] = self.corner.x + (column + (lane % SIDE) as f32) * self.step_m + BEND_M * xs[lane];
            zs[lane] = self.corner.y + (lane / SIDE) as f32 * self.step_m + BEND_M * zs[lane];
        }
        self.blocks.push(Block::new(xs, zs, swing));
    }

    #[inline(always)]
    fn add(&mut self, shapes: &Shapes) {
        for swell in &shapes.swells {
            for block in self.within([swell.at; 2], SWELL_REACH_M) {
                block.add(swell);
            }
        }
        for block in &mut self.blocks {
            block.average();
        }
        for channel in &shapes.channels {
            for block in self.within(channel.ends, CHANNEL_REACH_M) {
                block.drain(channel);
            }
        }
        for vale in &shapes.vales {
            let half_width_m = vale.half_width_m[0].max(vale.half_width_m[1]);
            for block in self.within(vale.ends, half_width_m + half_width_m.clamp(0.0, WIDEST_SWING_M) + WALL_REACH_M) {
                block.carve(vale);
            }
        }
    }

    /// At least the blocks with a sample that is bent to within `reach_m` of a segment.
    #[inline(always)]
    fn within(&mut self, [from, to]: [Vec2; 2], reach_m: f32) -> &mut [Block] {
        let block_m = self.step_m * SIDE as f32;
        let low = from.min(to) - self.corner - BEND_M;
        let high = from.max(to) - self.corner + BEND_M;
        let gap_m = at_least(at_least(low.y - block_m + self.step_m, -high.y), 0.0);
        if gap_m >= reach_m {
            return &mut [];
        }
        let aside_m = (reach_m * reach_m - gap_m * gap_m).sqrt();
        let end = (((high.x + aside_m) / block_m + 1.0) as usize).min(self.blocks.len());
        &mut self.blocks[(((low.x - aside_m) / block_m) as usize).min(end)..end]
    }
}
