//! Generates the noise textures for clouds and ripples.

use super::tile::{SIDE, gradient, value_noise};
use glam::{IVec3, Vec3};
use thalweg_kernels::math::byte;
use thalweg_kernels::rng::Rng;

pub const CLOUD_NOISE_SIDE: usize = 32;
/// The octaves of the 3D noise. Each has the radius of its spheres in texels, their number, and its weight.
const SPHERE_OCTAVES: [(f32, usize, f32); 2] = [(7.5, 70, 0.65), (3.6, 650, 0.35)];

/// Generates the 2D noise texture. Red is the noise of clouds, green is a second noise, and blue and alpha are the
/// gradient of ripples.
pub fn noise_2d() -> Vec<[u8; 4]> {
    let billows = value_noise(30, [5, 5], 6, 0.56);
    let other = value_noise(31, [8, 8], 5, 0.6);
    let waves = value_noise(32, [9, 14], 4, 0.5);
    (0..SIDE * SIDE)
        .map(|index| {
            [billows[index], other[index], 0.5 + 2.6 * gradient(&waves, index).x, 0.5 + 2.6 * gradient(&waves, index).y]
                .map(byte)
        })
        .collect()
}

/// Generates the 3D noise texture: a tiling cube of overlapping spheres, each of which has the value 1 at its centre.
pub fn cloud_noise() -> Vec<[u8; 4]> {
    let mut rng = Rng(33);
    let mut sums = vec![0.0; CLOUD_NOISE_SIDE.pow(3)];
    for (radius, count, weight) in SPHERE_OCTAVES {
        let mut spheres = vec![0.0_f32; sums.len()];
        let reach = radius as i32 + 1;
        let side = 2 * reach + 1;
        for _ in 0..count {
            let centre = Vec3::from([(); 3].map(|()| rng.roll(0.0, CLOUD_NOISE_SIDE as f32)));
            for index in 0..side.pow(3) {
                let position =
                    centre.as_ivec3() + IVec3::new(index % side, index / side % side, index / side / side) - reach;
                let [x, y, z] = (position & (CLOUD_NOISE_SIDE as i32 - 1)).to_array().map(|part| part as usize);
                let sphere = &mut spheres[(z * CLOUD_NOISE_SIDE + y) * CLOUD_NOISE_SIDE + x];
                *sphere = sphere.max(1.0 - position.as_vec3().distance_squared(centre) / (radius * radius));
            }
        }
        sums.iter_mut().zip(spheres).for_each(|(sum, sphere)| *sum += weight * sphere);
    }
    sums.into_iter().map(|sum| [byte(sum); 4]).collect()
}
