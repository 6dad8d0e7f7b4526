//! Squares of values that repeat without a seam, and ways to fill them.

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

/// Smooth noise around 0.5, with `cells` features along each axis in its first octave.
pub fn clouds(salt: u64, cells: [usize; 2], octaves: u32, persistence: f32) -> Tile {
    let mut sum = vec![0.0; SIDE * SIDE];
    let mut amplitude = 1.0;
    let mut total = 0.0;
    for octave in 0..octaves {
        let [across, down] = cells.map(|count| (count << octave).min(SIDE));
        let rng = Rng(salt).with(octave.into());
        let knots: Vec<f32> = (0..across * down).map(|knot| rng.with(knot as u64).signed(0)).collect();
        // For each texel along an axis: the knots on either side, and the second one's weight.
        let axis = |count: usize, shift: usize| -> Vec<(usize, usize, f32)> {
            let place = |texel: usize| ((texel + shift) & MASK) * count;
            (0..SIDE)
                .map(place)
                .map(|at| (at / SIDE, (at / SIDE + 1) % count, smoothstep(0.0, SIDE as f32, (at % SIDE) as f32)))
                .collect()
        };
        let columns = axis(across, rng.0 as usize & MASK);
        let rows = axis(down, (rng.0 >> 8) as usize & MASK);
        let along = |knots: &[f32]| -> Vec<f32> {
            columns.iter().map(|&(west, east, further)| lerp(knots[west], knots[east], further)).collect()
        };
        let lines: Vec<Vec<f32>> = knots.chunks_exact(across).map(along).collect();
        for (sums, (north, south, lower)) in sum.chunks_exact_mut(SIDE).zip(rows) {
            for ((sum, north), south) in sums.iter_mut().zip(&lines[north]).zip(&lines[south]) {
                *sum += lerp(*north, *south, lower) * amplitude;
            }
        }
        total += amplitude * amplitude;
        amplitude *= persistence;
    }
    sum.into_iter().map(|sum| 0.5 + 0.38 * sum / total.sqrt()).collect()
}

/// Strews `count` overlapping domes with half sizes up to `half` texels. Returns each texel's height, and
/// a random number for the dome that is on top there.
pub fn strew(salt: u64, count: usize, half: Vec2, flatness: f32) -> [Tile; 2] {
    let mut heights = vec![0.0; SIDE * SIDE];
    let mut lots = vec![0.5; SIDE * SIDE];
    let mut rng = Rng(salt);
    for _ in 0..count {
        let centre = [rng.below(SIDE), rng.below(SIDE)];
        let way = Vec2::from_angle(rng.roll(0.0, 6.3));
        let size = rng.roll(0.55, 1.0).powi(2);
        let base = rng.roll(0.0, flatness);
        let lot = rng.roll(0.0, 1.0);
        let reach = (half.x * size) as isize + 1;
        for (x, z) in (-reach..=reach).flat_map(|z| (-reach..=reach).map(move |x| (x, z))) {
            let inside = 1.0 - (way.rotate(Vec2::new(x as f32, z as f32)) / (half * size)).length_squared();
            let index = (centre[1].wrapping_add_signed(z) & MASK) * SIDE + (centre[0].wrapping_add_signed(x) & MASK);
            let height = if inside > 0.0 { base + (1.0 - flatness) * size * inside.sqrt() } else { 0.0 };
            if height > heights[index] {
                heights[index] = height;
                lots[index] = lot;
            }
        }
    }
    [heights, lots]
}

pub fn slope(heights: &Tile, index: usize) -> Vec2 {
    let at = |x: usize, z: usize| heights[(z & MASK) * SIDE + (x & MASK)];
    let x = index % SIDE + SIDE;
    let z = index / SIDE + SIDE;
    Vec2::new(at(x + 1, z) - at(x - 1, z), at(x, z + 1) - at(x, z - 1))
}

pub fn mix(first: &Tile, second: &Tile, share: f32) -> Tile {
    first.iter().zip(second).map(|(first, second)| lerp(*first, *second, share)).collect()
}

pub fn mean(tile: &Tile) -> f32 {
    tile.iter().sum::<f32>() / tile.len() as f32
}

/// Blocks that are laid in rows, as stones, tiles and boards are, and as bedded rock breaks.
pub struct Masonry {
    pub rows: usize,
    pub blocks: usize,
    /// How far their sizes differ, from 0 to 1.
    pub unevenness: f32,
    /// How far their edges wander, in texels.
    pub wander: f32,
}

/// A texel of a block.
pub struct InBlock {
    /// From 0 to 1 along it, and up it.
    pub place: Vec2,
    /// In texels: from the nearer of its ends, and from the nearer of its top and its bottom.
    pub inside: Vec2,
    pub rng: Rng,
}

impl Masonry {
    /// For each texel of a line cut into `count` pieces: its piece, its share of that, and the piece's length.
    fn cut(&self, mut rng: Rng, count: usize) -> Vec<(usize, f32, f32)> {
        let lengths: Vec<f32> = (0..count).map(|_| 1.0 + rng.roll(-self.unevenness, self.unevenness)).collect();
        let scale = SIDE as f32 / lengths.iter().sum::<f32>();
        let mut piece = 0;
        let mut start = 0.0;
        let place = |texel: usize| {
            let at = texel as f32 + 0.5;
            while at > start + lengths[piece] * scale && piece + 1 < count {
                start += lengths[piece] * scale;
                piece += 1;
            }
            (piece, (at - start) / (lengths[piece] * scale), lengths[piece] * scale)
        };
        (0..SIDE).map(place).collect()
    }

    pub fn lay(&self, salt: u64) -> Vec<InBlock> {
        let rng = Rng(salt);
        let rows = self.cut(rng, self.rows);
        let blocks: Vec<_> = (0..self.rows).map(|row| self.cut(rng.with(row as u64), self.blocks)).collect();
        let [sideways, upwards] = [[3, 6], [3, 2]].map(|cells| clouds(salt + cells[1] as u64, cells, 5, 0.5));
        let texel = |index: usize| {
            let wandered = |at: usize, noise: &Tile| at.wrapping_add_signed((noise[index] * self.wander) as isize);
            let (row, up, height) = rows[wandered(index / SIDE, &upwards) & MASK];
            // Even blocks are laid half over those below.
            let stagger = row * SIDE / (2 * self.blocks)
                + (rng.at(row as i64, 0).unit(0) * self.unevenness * SIDE as f32) as usize;
            let (block, along, length) = blocks[row][(wandered(index % SIDE, &sideways) + stagger) & MASK];
            let place = Vec2::new(along, up);
            InBlock {
                place,
                inside: place.min(1.0 - place) * Vec2::new(length, height),
                rng: rng.at(row as i64, block as i64 + 1),
            }
        };
        (0..SIDE * SIDE).map(texel).collect()
    }
}
