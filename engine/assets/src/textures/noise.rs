//! The noises behind clouds and ripples.

use super::tile::{SIDE, clouds, slope};
use glam::{IVec3, Vec3};
use thalweg_kernels::math::byte;
use thalweg_kernels::rng::Rng;

pub const PUFFS_SIDE: usize = 32;
/// For each size of ball: its radius in texels, how many there are, and its weight.
const PUFFS: [(f32, usize, f32); 2] = [(7.5, 70, 0.65), (3.6, 650, 0.35)];

/// Clouds, a second noise, and the slope of ripples.
pub fn flat() -> Vec<[u8; 4]> {
    let billows = clouds(30, [5, 5], 6, 0.56);
    let other = clouds(31, [8, 8], 5, 0.6);
    let waves = clouds(32, [9, 14], 4, 0.5);
    (0..SIDE * SIDE)
        .map(|index| {
            [billows[index], other[index], 0.5 + 2.6 * slope(&waves, index).x, 0.5 + 2.6 * slope(&waves, index).y]
                .map(byte)
        })
        .collect()
}

/// A cube of overlapping balls, which are 1 in their middles.
pub fn puffs() -> Vec<[u8; 4]> {
    let mut rng = Rng(33);
    let mut sums = vec![0.0; PUFFS_SIDE.pow(3)];
    for (radius, count, weight) in PUFFS {
        let mut balls = vec![0.0_f32; sums.len()];
        let reach = radius as i32 + 1;
        let side = 2 * reach + 1;
        for _ in 0..count {
            let centre = Vec3::from([(); 3].map(|()| rng.roll(0.0, PUFFS_SIDE as f32)));
            for index in 0..side.pow(3) {
                let at = centre.as_ivec3() + IVec3::new(index % side, index / side % side, index / side / side) - reach;
                let [x, y, z] = (at & (PUFFS_SIDE as i32 - 1)).to_array().map(|part| part as usize);
                let ball = &mut balls[(z * PUFFS_SIDE + y) * PUFFS_SIDE + x];
                *ball = ball.max(1.0 - at.as_vec3().distance_squared(centre) / (radius * radius));
            }
        }
        sums.iter_mut().zip(balls).for_each(|(sum, ball)| *sum += weight * ball);
    }
    sums.into_iter().map(|sum| [byte(sum); 4]).collect()
}
