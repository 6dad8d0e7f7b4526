//! Evaluates the surface on a lattice of any spacing, as one function of position. The surface is a smooth hillside
//! through the nodes, which rises with the distance from the channels, and has the floors of the larger valleys cut
//! into it.
//!
//! If the nodes were sampled once and then upsampled, each finer LOD level would blur them. With this function a
//! thalweg, the foot of a valley wall and a rocky ridge stay sharp at any distance, while slopes of soil stay round.

use super::footprints::{Footprints, RowExtent};
use super::node_grid::FloorSegment;
use super::sample_block::{CHANNEL_RADIUS_M, LANES, Lanes, MAX_EDGE_OFFSET_M, PLANE_RADIUS_M, SampleBlock};
use super::shapes::Shapes;
use super::window::{WALL_WIDTH_M, Window};
use glam::Vec2;
use thalweg_kernels::math::{at_least, at_most};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::vectorised;

/// A wavelength in metres, and a number of octaves.
type Noise = (f32, u32);
/// The noise of a domain warp that moves every sample by up to `WARP_M`, so that no channel is straight.
const WARP: Noise = (190.0, 4);
const WARP_M: f32 = 22.0;
const FLOOR_EDGES: Noise = (190.0, 3);
const GULLYING: Noise = (700.0, 3);
const CLIFF_NOTCHES: Noise = (90.0, 4);

/// The number of samples along each side of a square [`SampleBlock`].
const SIDE: usize = LANES.isqrt();

pub struct SurfaceSamples {
    pub heights: Vec<f32>,
    /// For each sample, from 0 on a hillside to 1 on a valley floor.
    pub floor_mask: Vec<f32>,
}

/// One row of blocks, which stays in the CPU's L1 cache while every shape is added to it.
struct BlockRow {
    /// The position of the row's first sample, relative to the window's origin.
    corner: Vec2,
    step_m: f32,
    blocks: Vec<SampleBlock>,
    /// Scratch space for [`Footprints::near`].
    near: Vec<[u32; 3]>,
}

pub fn evaluate(window: &Window, lattice: Lattice, simd: SimdLevel) -> SurfaceSamples {
    let shapes = Shapes::new(window);
    vectorised!(simd, evaluate_inlined(window, &shapes, lattice, simd))
}

#[inline(always)]
fn evaluate_inlined(window: &Window, shapes: &Shapes, lattice: Lattice, simd: SimdLevel) -> SurfaceSamples {
    let width = lattice.width.next_multiple_of(SIDE);
    let padded = Lattice { width, depth: lattice.depth.next_multiple_of(SIDE), ..lattice };
    let noise = |salt: u64, (wavelength_m, octaves): Noise| {
        Fractal::perlin(window.rng.named("valleys").with(salt), wavelength_m, octaves).on(simd, padded)
    };
    let has_shore = shapes.planes.iter().any(|plane| plane.resistance < 0.0);
    let east = noise(0, WARP);
    let south = noise(1, WARP);
    let edge_noise = noise(2, FLOOR_EDGES);
    let notches = if has_shore { noise(3, CLIFF_NOTCHES) } else { vec![0.0; padded.count()] };
    let gullying = noise(4, GULLYING);

    let floor_reach_m = |half_width_m: f32| half_width_m + half_width_m.clamp(0.0, MAX_EDGE_OFFSET_M) + WALL_WIDTH_M;
    let floor = |floor: &FloorSegment| (floor.ends, floor_reach_m(floor.half_width_m[0].max(floor.half_width_m[1])));
    let footprints = [
        Footprints::new(shapes.planes.iter().map(|plane| ([plane.at; 2], PLANE_RADIUS_M))),
        Footprints::new(shapes.channels.iter().map(|channel| (channel.ends, CHANNEL_RADIUS_M))),
        Footprints::new(shapes.floor_segments.iter().map(floor)),
    ];

    let corner = (lattice.origin - window.origin()).as_vec2();
    let mut block_row = BlockRow { corner, step_m: lattice.step_m, blocks: Vec::new(), near: Vec::new() };
    let mut out = SurfaceSamples { heights: vec![0.0; padded.count()], floor_mask: vec![0.0; padded.count()] };
    for row in (0..padded.depth).step_by(SIDE) {
        let firsts = (row * width..(row + 1) * width).step_by(SIDE);
        block_row.corner.y = corner.y + row as f32 * lattice.step_m;
        block_row.blocks.clear();
        for first in firsts.clone() {
            block_row.push(
                read_block(&east[first..], width),
                read_block(&south[first..], width),
                read_block(&edge_noise[first..], width),
            );
        }
        block_row.add_shapes(shapes, &footprints);
        for (block, first) in block_row.blocks.iter().zip(firsts) {
            let (heights, floor_mask) =
                block.finish(&read_block(&notches[first..], width), &read_block(&gullying[first..], width));
            write_block(&heights, &mut out.heights[first..], width);
            write_block(&floor_mask, &mut out.floor_mask[first..], width);
        }
    }
    for values in [&mut out.heights, &mut out.floor_mask] {
        (1..lattice.depth)
            .for_each(|row| values.copy_within(row * width..row * width + lattice.width, row * lattice.width));
        values.truncate(lattice.count());
    }
    out
}

/// Copies the square block at the start of `values`, whose rows are `width` long, into lanes.
#[inline(always)]
fn read_block(values: &[f32], width: usize) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (row, part) in lanes.chunks_exact_mut(SIDE).enumerate() {
        part.copy_from_slice(&values[row * width..][..SIDE]);
    }
    lanes
}

#[inline(always)]
fn write_block(lanes: &Lanes, values: &mut [f32], width: usize) {
    for (row, part) in lanes.chunks_exact(SIDE).enumerate() {
        values[row * width..][..SIDE].copy_from_slice(part);
    }
}

impl BlockRow {
    /// Appends the next block. `xs` and `zs` are the warp noise that moves its samples east and south.
    #[inline(always)]
    fn push(&mut self, mut xs: Lanes, mut zs: Lanes, edge_noise: Lanes) {
        let column = (self.blocks.len() * SIDE) as f32;
        for lane in 0..LANES {
            xs[lane] = self.corner.x + (column + (lane % SIDE) as f32) * self.step_m + WARP_M * xs[lane];
            zs[lane] = self.corner.y + (lane / SIDE) as f32 * self.step_m + WARP_M * zs[lane];
        }
        self.blocks.push(SampleBlock::new(xs, zs, edge_noise));
    }

    #[inline(always)]
    fn add_shapes(&mut self, shapes: &Shapes, footprints: &[Footprints; 3]) {
        let [planes, channels, floor_segments] = footprints;
        let mut near = std::mem::take(&mut self.near);
        let extent = self.extent();
        for (plane, blocks) in planes.near(&extent, &mut near) {
            let plane = shapes.planes[plane];
            for block in &mut self.blocks[blocks] {
                block.add_plane(&plane);
            }
        }
        for block in &mut self.blocks {
            block.average();
        }
        for (channel, blocks) in channels.near(&extent, &mut near) {
            let channel = shapes.channels[channel];
            for block in &mut self.blocks[blocks] {
                block.add_channel(&channel);
            }
        }
        for (segment, blocks) in floor_segments.near(&extent, &mut near) {
            let segment = shapes.floor_segments[segment];
            for block in &mut self.blocks[blocks] {
                block.add_floor(&segment);
            }
        }
        self.near = near;
    }

    /// Measures where the warp has really moved the row's samples, which is much less far than it could.
    #[inline(always)]
    fn extent(&self) -> RowExtent {
        let block_m = self.step_m * SIDE as f32;
        let [mut west, mut north] = [[f32::MAX; LANES]; 2];
        let [mut east, mut south] = [[f32::MIN; LANES]; 2];
        for (index, block) in self.blocks.iter().enumerate() {
            let (xs, zs) = block.positions();
            for lane in 0..LANES {
                let x = xs[lane] - index as i32 as f32 * block_m;
                [west[lane], east[lane]] = [at_most(west[lane], x), at_least(east[lane], x)];
                [north[lane], south[lane]] = [at_most(north[lane], zs[lane]), at_least(south[lane], zs[lane])];
            }
        }
        let [west, north] = [west, north].map(|lanes| lanes.into_iter().fold(f32::MAX, at_most));
        let [east, south] = [east, south].map(|lanes| lanes.into_iter().fold(f32::MIN, at_least));
        RowExtent { first: [Vec2::new(west, north), Vec2::new(east, south)], block_m, blocks: self.blocks.len() }
    }
}
