//! A scalar version of the engine's droplet erosion, which moves one droplet at a time.
//!
//! It is both the baseline for the benchmark and a check on the SIMD kernel.

use thalweg_kernels::droplets::{COUNT_EVERY, ErosionGrid, MARGIN, PICKUP, Rain, SPREAD, STEEPEST};
use thalweg_kernels::grid::{PADDED, Rect};

/// The start position of each droplet in a chunk.
pub fn starts(rain: &Rain, rect: Rect) -> Vec<(f32, f32)> {
    let mut starts = Vec::new();
    rain.starts(rect, |xs, zs| starts.extend(xs.into_iter().zip(zs)));
    starts
}

fn weights(t: f32) -> [f32; 4] {
    [SPREAD * (1.0 - t), 1.0 - 2.0 * SPREAD - t * (1.0 - 3.0 * SPREAD), SPREAD + t * (1.0 - 3.0 * SPREAD), SPREAD * t]
}

pub fn erode(rain: &Rain, starts: &[(f32, f32)], ground: &mut ErosionGrid) {
    for &(mut x, mut z) in starts {
        let mut direction_x = 0.0f32;
        let mut direction_z = 0.0f32;
        let mut load = 0.0f32;
        let mut lowest = f32::MAX;
        for step in 0..rain.steps {
            let column = x as usize;
            let row = z as usize;
            let cell = row * PADDED + column;
            let in_x = x - column as f32;
            let in_z = z - row as f32;
            let [north_west, north_east, south_west, south_east] =
                [0, 1, PADDED, PADDED + 1].map(|corner| ground.heights[cell + corner]);
            let twist = (south_west - south_east) - (north_west - north_east);
            let down_x = north_west - north_east + twist * in_z;
            let down_z = north_west - south_west + twist * in_x;
            direction_x = direction_x * rain.inertia + down_x;
            direction_z = direction_z * rain.inertia + down_z;
            let length = (direction_x * direction_x + direction_z * direction_z + 1e-12).sqrt();
            let step_x = direction_x / length;
            let step_z = direction_z / length;
            x = (x + step_x).clamp(MARGIN[0], MARGIN[1]);
            z = (z + step_z).clamp(MARGIN[0], MARGIN[1]);
            let height = north_west - (north_west - north_east) * in_x - down_z * in_z;
            let slope = (down_x * step_x + down_z * step_z).min(lowest - height).clamp(0.0, STEEPEST);
            lowest = lowest.min(height);
            let surplus = load - slope * rain.capacity;
            let dropped = surplus * if surplus > 0.0 { rain.deposition } else { PICKUP };
            load -= dropped;
            for (down, row_weight) in weights(in_z).into_iter().enumerate() {
                for (across, weight) in weights(in_x).into_iter().enumerate() {
                    ground.heights[cell - PADDED - 1 + down * PADDED + across] += dropped * row_weight * weight;
                }
            }
            if step % COUNT_EVERY == COUNT_EVERY - 1 {
                ground.visits[cell] = ground.visits[cell].wrapping_add(COUNT_EVERY as u16);
            }
        }
    }
}
