//! The erosion stage: droplets, then slumping, over a chunk and its apron.

use super::droplets::{self, Ground, Rain};
use super::grid::{APRON, ChunkKey, FADE, FLOW, PADDED, Patch, SEDIMENT, SHELTER};
use super::land::Land;
use super::math::{byte, lerp, share, smoothstep, tan_deg};
use super::rough::Rough;
use super::simd::vectorised;
use super::thermal;
use std::cell::RefCell;

/// A droplet's capacity at strength 1 and one droplet a cell.
const CAPACITY: f32 = 0.3;

thread_local! {
    static GROUND: RefCell<Box<Ground>> = RefCell::new(Ground::boxed());
}

pub fn rain(land: &Land, level: u8) -> Rain {
    let erosion = &land.spec().erosion;
    let strength = erosion.strength[usize::from(level).min(erosion.strength.len() - 1)];
    Rain {
        dice: land.dice.named("rain").with(level.into()),
        droplets_per_cell: erosion.droplets_per_cell,
        steps: erosion.steps,
        inertia: erosion.inertia,
        capacity: CAPACITY * strength,
        deposition: erosion.deposition,
    }
}

/// The eroded chunk, with as much of its apron as the stitches need.
pub fn erode(land: &Land, key: ChunkKey, rough: &Rough) -> Patch {
    let mut out = Patch::assemble(key.rect(FADE), [&rough.patch]);
    if rough.erodibility.iter().any(|share| *share > 0.0) {
        GROUND.with_borrow_mut(|ground| vectorised!(land.simd, weather(land, rough, ground, &mut out)));
    }
    out
}

#[inline(always)]
fn weather(land: &Land, rough: &Rough, ground: &mut Ground, out: &mut Patch) {
    let rect = rough.patch.rect;
    let erosion = &land.spec().erosion;
    let rain = rain(land, rect.level);
    let spacing_m = rect.spacing_m();
    // Heights near zero keep the precision that a droplet's tiny changes need.
    let base_m = rough.patch.heights[PADDED * PADDED / 2 + PADDED / 2];
    let in_cells = |height_m: f32| (height_m - base_m) * (1.0 / spacing_m);
    for (cells, height_m) in ground.heights.iter_mut().zip(&rough.patch.heights) {
        *cells = in_cells(*height_m);
    }
    ground.visits.fill(0);
    droplets::erode(land.simd, &rain, rect, ground);
    // Fine levels may stand steeper than the mountainside that they are part of: those are the crags.
    let crags = 1.0 + 0.25 * f32::from(6u8.saturating_sub(rect.level));
    thermal::slump(&mut ground.heights, tan_deg(erosion.talus_deg) * crags, erosion.thermal_passes);

    let per_visit = 1.0 / (rain.droplets_per_cell * rain.steps as f32).max(1.0);
    let per_deposit = 1.0 / (0.12 * rain.capacity).max(1e-3);
    let width = out.rect.width;
    for (row, (heights, marks)) in
        out.heights.chunks_exact_mut(width).zip(out.marks.chunks_exact_mut(width)).enumerate()
    {
        let first = (row + APRON - FADE) * PADDED + APRON - FADE;
        let near = |offset: isize| &ground.heights[first.wrapping_add_signed(offset)..][..width];
        let here = near(0);
        let reach = 2 * PADDED as isize;
        let west = near(-2);
        let east = near(2);
        let north = near(-reach);
        let south = near(reach);
        let crossed = |offset: usize| &ground.visits[first - offset..][..width];
        let visits = [crossed(0), crossed(1), crossed(PADDED), crossed(PADDED + 1)];
        let erodibility = &rough.erodibility[first..][..width];
        for x in 0..width {
            let change = (here[x] - in_cells(heights[x])) * erodibility[x];
            heights[x] += change * spacing_m;
            let visits =
                f32::from(visits[0][x]) + f32::from(visits[1][x]) + f32::from(visits[2][x]) + f32::from(visits[3][x]);
            let flow = smoothstep(1.4, 4.5, visits * 0.25 * per_visit);
            let hollow = (west[x] + east[x] + north[x] + south[x]) * 0.25 - here[x];
            let mark = |old: u8, new: f32| byte(lerp(share(old), new, erodibility[x]));
            let old = marks[x];
            marks[x][FLOW] = mark(old[FLOW], share(old[FLOW]) * 0.72 + flow * 0.55);
            marks[x][SEDIMENT] =
                mark(old[SEDIMENT], share(old[SEDIMENT]) * 0.8 + (change * per_deposit).clamp(-0.1, 0.45));
            marks[x][SHELTER] = mark(old[SHELTER], 0.5 + (share(old[SHELTER]) - 0.5) * 0.8 + hollow * 0.33);
        }
    }
}
