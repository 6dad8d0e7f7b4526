//! Thermal erosion: ground steeper than its angle of rest slides to its lower neighbours
//! (Musgrave, Kolb and Mace, "The synthesis and rendering of eroded fractal terrains", 1989).

use crate::grid::PADDED;

/// Share of the excess that crosses to one neighbour in a pass. Eight neighbours make more unstable.
const RATE: f32 = 0.06;

/// `heights` are a padded chunk's, in cells, and `talus` is rise over run. What one cell loses another gains.
#[inline(always)]
pub fn slump(heights: &mut [f32], talus: f32, passes: u32) {
    let diagonal = talus * std::f32::consts::SQRT_2;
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
                let straight = (excess(north[x], talus) + excess(south[x], talus))
                    + (excess(middle[x - 1], talus) + excess(middle[x + 1], talus));
                let slanted = (excess(north[x - 1], diagonal) + excess(south[x + 1], diagonal))
                    + (excess(north[x + 1], diagonal) + excess(south[x - 1], diagonal));
                out[x] = middle[x] + (straight + slanted * 0.5) * RATE;
            }
        }
    }
}
