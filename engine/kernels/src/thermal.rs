//! Thermal erosion: ground that is steeper than its angle of repose slides to its lower neighbours (Musgrave, Kolb and
//! Mace, "The synthesis and rendering of eroded fractal terrains", 1989).

use crate::grid::PADDED;

/// The fraction of the excess height that moves to one neighbour in a pass. With eight neighbours, a higher rate is
/// unstable.
const RATE: f32 = 0.06;

/// Runs `passes` of thermal erosion on a padded chunk. `heights` are in units of cells, and `talus` is the angle of
/// repose as rise over run. Material is conserved: what one cell loses, another gains.
#[inline(always)]
pub fn slump(heights: &mut [f32], talus: f32, passes: u32) {
    let diagonal_talus = talus * std::f32::consts::SQRT_2;
    let mut before = [[0.0; PADDED]; 3];
    for _ in 0..passes {
        before[1].copy_from_slice(&heights[..PADDED]);
        before[2].copy_from_slice(&heights[PADDED..2 * PADDED]);
        for row in 1..PADDED - 1 {
            before.copy_within(1.., 0);
            before[2].copy_from_slice(&heights[(row + 1) * PADDED..][..PADDED]);
            let [north, middle, south] = &before;
            let out = &mut heights[row * PADDED..][..PADDED];
            for x in 1..PADDED - 1 {
                let excess = |other: f32, limit: f32| {
                    let rise = other - middle[x];
                    let capped = if rise > limit { limit } else { rise };
                    rise - if capped < -limit { -limit } else { capped }
                };
                let orthogonal_sum = (excess(north[x], talus) + excess(south[x], talus))
                    + (excess(middle[x - 1], talus) + excess(middle[x + 1], talus));
                let diagonal_sum = (excess(north[x - 1], diagonal_talus) + excess(south[x + 1], diagonal_talus))
                    + (excess(north[x + 1], diagonal_talus) + excess(south[x - 1], diagonal_talus));
                out[x] = middle[x] + (orthogonal_sum + diagonal_sum * 0.5) * RATE;
            }
        }
    }
}
