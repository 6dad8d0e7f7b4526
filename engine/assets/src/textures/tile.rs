//! Square grids of values that tile seamlessly, and the noise, scatter and masonry generators that fill them.

use glam::Vec2;
use thalweg_kernels::math::{lerp, smoothstep};
use thalweg_kernels::rng::Rng;

pub const SIDE: usize = 256;
pub const MASK: usize = SIDE - 1;

/// A value for each texel of a tile.
pub type Tile = Vec<f32>;

pub fn tile(value: impl Fn(usize, usize) -> f32) -> Tile {
    (0..SIDE * SIDE).map(|index| value(index % SIDE, index / SIDE)).collect()
}

/// Fractal value noise around 0.5. `cells` is the number of lattice cells along each axis in the first octave.
pub fn value_noise(seed: u64, cells: [usize; 2], octaves: u32, persistence: f32) -> Tile {
    let mut sum = vec![0.0; SIDE * SIDE];
    let mut amplitude = 1.0;
    let mut total = 0.0;
    for octave in 0..octaves {
        let [across, down] = cells.map(|count| (count << octave).min(SIDE));
        let rng = Rng(seed).with(octave.into());
        let knots: Vec<f32> = (0..across * down).map(|knot| rng.with(knot as u64).signed(0)).collect();
        // For each texel along an axis, finds the lattice knots on either side of it, and the weight of the second.
        let axis = |count: usize, shift: usize| -> Vec<(usize, usize, f32)> {
            let locate = |texel: usize| ((texel + shift) & MASK) * count;
            (0..SIDE)
                .map(locate)
                .map(|position| {
                    (
                        position / SIDE,
                        (position / SIDE + 1) % count,
                        smoothstep(0.0, SIDE as f32, (position % SIDE) as f32),
                    )
                })
                .collect()
        };
        let columns = axis(across, rng.0 as usize & MASK);
        let rows = axis(down, (rng.0 >> 8) as usize & MASK);
        let along = |knots: &[f32]| -> Vec<f32> {
            columns.iter().map(|&(west, east, weight_x)| lerp(knots[west], knots[east], weight_x)).collect()
        };
        let lines: Vec<Vec<f32>> = knots.chunks_exact(across).map(along).collect();
        for (sums, (north, south, weight_y)) in sum.chunks_exact_mut(SIDE).zip(rows) {
            for ((sum, north), south) in sums.iter_mut().zip(&lines[north]).zip(&lines[south]) {
                *sum += lerp(*north, *south, weight_y) * amplitude;
            }
        }
        total += amplitude * amplitude;
        amplitude *= persistence;
    }
    sum.into_iter().map(|sum| 0.5 + 0.38 * sum / total.sqrt()).collect()
}

/// Scatters `count` overlapping domes, whose half sizes are up to `half_size` texels. Returns each texel's height, and
/// for each texel the random number of the dome that is on top there.
pub fn scatter_domes(seed: u64, count: usize, half_size: Vec2, flatness: f32) -> [Tile; 2] {
    let mut heights = vec![0.0; SIDE * SIDE];
    let mut randoms = vec![0.5; SIDE * SIDE];
    let mut rng = Rng(seed);
    for _ in 0..count {
        let centre = [rng.below(SIDE), rng.below(SIDE)];
        let direction = Vec2::from_angle(rng.roll(0.0, 6.3));
        let size = rng.roll(0.55, 1.0).powi(2);
        let base = rng.roll(0.0, flatness);
        let random = rng.roll(0.0, 1.0);
        let reach = (half_size.x * size) as isize + 1;
        for (x, z) in (-reach..=reach).flat_map(|z| (-reach..=reach).map(move |x| (x, z))) {
            let inside = 1.0 - (direction.rotate(Vec2::new(x as f32, z as f32)) / (half_size * size)).length_squared();
            let index = (centre[1].wrapping_add_signed(z) & MASK) * SIDE + (centre[0].wrapping_add_signed(x) & MASK);
            let height = if inside > 0.0 { base + (1.0 - flatness) * size * inside.sqrt() } else { 0.0 };
            if height > heights[index] {
                heights[index] = height;
                randoms[index] = random;
            }
        }
    }
    [heights, randoms]
}

pub fn gradient(heights: &Tile, index: usize) -> Vec2 {
    let height_at = |x: usize, z: usize| heights[(z & MASK) * SIDE + (x & MASK)];
    let x = index % SIDE + SIDE;
    let z = index / SIDE + SIDE;
    Vec2::new(height_at(x + 1, z) - height_at(x - 1, z), height_at(x, z + 1) - height_at(x, z - 1))
}

pub fn mix(first: &Tile, second: &Tile, fraction: f32) -> Tile {
    first.iter().zip(second).map(|(first, second)| lerp(*first, *second, fraction)).collect()
}

pub fn mean(tile: &Tile) -> f32 {
    tile.iter().sum::<f32>() / tile.len() as f32
}

/// A layout of blocks in rows, for stone walls, roof tiles, planks and the cracks of bedded rock.
pub struct Masonry {
    pub rows: usize,
    pub blocks: usize,
    /// How much the blocks' sizes vary, from 0 to 1.
    pub unevenness: f32,
    /// How far noise displaces the blocks' edges, in texels.
    pub warp: f32,
}

/// Where a texel lies within its block of a [`Masonry`] layout.
pub struct BlockTexel {
    /// The position along the block and up it, each from 0 to 1.
    pub uv: Vec2,
    /// The distances in texels to the nearer end of the block, and to the nearer of its top and its bottom.
    pub edge_distance: Vec2,
    pub rng: Rng,
}

impl Masonry {
    /// Cuts a line of texels into `count` pieces of random lengths. Returns for each texel the index of its piece, the
    /// fraction of the way along that piece, and the piece's length.
    fn cut(&self, mut rng: Rng, count: usize) -> Vec<(usize, f32, f32)> {
        let lengths: Vec<f32> = (0..count).map(|_| 1.0 + rng.roll(-self.unevenness, self.unevenness)).collect();
        let scale = SIDE as f32 / lengths.iter().sum::<f32>();
        let mut piece = 0;
        let mut start = 0.0;
        let locate = |texel: usize| {
            let position = texel as f32 + 0.5;
            while position > start + lengths[piece] * scale && piece + 1 < count {
                start += lengths[piece] * scale;
                piece += 1;
            }
            (piece, (position - start) / (lengths[piece] * scale), lengths[piece] * scale)
        };
        (0..SIDE).map(locate).collect()
    }

    pub fn lay(&self, seed: u64) -> Vec<BlockTexel> {
        let rng = Rng(seed);
        let rows = self.cut(rng, self.rows);
        let blocks: Vec<_> = (0..self.rows).map(|row| self.cut(rng.with(row as u64), self.blocks)).collect();
        let [sideways, upwards] = [[3, 6], [3, 2]].map(|cells| value_noise(seed + cells[1] as u64, cells, 5, 0.5));
        let texel = |index: usize| {
            let warped =
                |position: usize, noise: &Tile| position.wrapping_add_signed((noise[index] * self.warp) as isize);
            let (row, up, height) = rows[warped(index / SIDE, &upwards) & MASK];
            // Each row is offset by half a block from the row below, and an uneven layout adds a random offset.
            let stagger = row * SIDE / (2 * self.blocks)
                + (rng.at(row as i64, 0).unit(0) * self.unevenness * SIDE as f32) as usize;
            let (block, along, length) = blocks[row][(warped(index % SIDE, &sideways) + stagger) & MASK];
            let uv = Vec2::new(along, up);
            BlockTexel {
                uv,
                edge_distance: uv.min(1.0 - uv) * Vec2::new(length, height),
                rng: rng.at(row as i64, block as i64 + 1),
            }
        };
        (0..SIDE * SIDE).map(texel).collect()
    }
}
