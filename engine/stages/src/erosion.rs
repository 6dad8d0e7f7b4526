//! The erosion stage: runs hydraulic erosion (droplets) and then thermal erosion (slumping) on a chunk and its apron.

use crate::noise::NoiseOutput;
use crate::surface::concavity::{HOLLOW_CELLS, refine_concavity};
use std::cell::RefCell;
use thalweg_config::recipe::Erosion;
use thalweg_kernels::droplets::{self, ErosionGrid, Rain};
use thalweg_kernels::grid::{APRON, CONCAVITY, ChunkKey, FADE, FLOW, PADDED, Patch, Pyramid, SEDIMENT};
use thalweg_kernels::math::{Ramp, byte, from_byte, lerp, tan_deg};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::{thermal, vectorised};

/// A droplet's sediment capacity, at an erosion strength of 1 and one droplet per cell.
const CAPACITY: f32 = 0.3;
/// For each LOD level below `CRAG_LEVEL`, the talus slope is steeper by the fraction `CRAG_STEEPENING`. That lets small
/// crags stand steeper than the mountainside that they are part of.
const CRAG_LEVEL: u8 = 6;
const CRAG_STEEPENING: f32 = 0.25;

// Each erosion mask keeps a fraction of the parent level's value, and adds this level's contribution.
const FLOW_KEPT: f32 = 0.72;
const FLOW_GAIN: f32 = 0.55;
/// Maps the number of droplets that crossed a cell, as a multiple of the mean, to the cell's flow.
const STREAM: Ramp = Ramp(1.4, 4.5);
const SEDIMENT_KEPT: f32 = 0.8;
/// The deposit that would fill the sediment mask, as a fraction of a droplet's capacity.
const FULL_DEPOSIT: f32 = 0.12;
/// The bounds on what one level adds to the sediment mask. Scouring counts as a negative deposit.
const MIN_DEPOSIT: f32 = -0.1;
const MAX_DEPOSIT: f32 = 0.45;

thread_local! {
    static GRID: RefCell<Box<ErosionGrid>> = RefCell::new(ErosionGrid::boxed());
}

pub struct Inputs<'a> {
    pub key: ChunkKey,
    pub uneroded: &'a NoiseOutput,
    pub erosion: &'a Erosion,
    /// The RNG of the world's seed.
    pub rng: Rng,
    pub simd: SimdLevel,
}

/// Returns the eroded chunk, with as much of its apron as the stitch stages need.
pub fn run(inputs: Inputs) -> Patch {
    let Inputs { key, uneroded, simd, .. } = inputs;
    assert_eq!(uneroded.patch.rect, key.padded(), "the noise is another chunk's");
    let mut out = Patch::assemble(key.rect(FADE), [&uneroded.patch]);
    if uneroded.erodibility.iter().any(|fraction| *fraction > 0.0) {
        GRID.with_borrow_mut(|grid| vectorised!(simd, erode(&inputs, grid, &mut out)));
    }
    out
}

fn rain(Inputs { key, erosion, rng, .. }: &Inputs) -> Rain {
    let strength = erosion.strength[usize::from(key.level).min(erosion.strength.len() - 1)];
    Rain {
        rng: rng.named("rain").with(key.level.into()),
        droplets_per_cell: erosion.droplets_per_cell,
        steps: erosion.steps,
        inertia: erosion.inertia,
        capacity: CAPACITY * strength,
        deposition: erosion.deposition,
    }
}

#[inline(always)]
fn erode(inputs: &Inputs, grid: &mut ErosionGrid, out: &mut Patch) {
    let Inputs { key, uneroded, erosion, simd, .. } = *inputs;
    let rain = rain(inputs);
    let spacing_m = key.spacing_m();
    // Heights are taken relative to the chunk's centre, because an f32 near zero has the precision that a droplet's
    // tiny changes need.
    let base_m = uneroded.patch.heights[PADDED * PADDED / 2 + PADDED / 2];
    let in_cells = |height_m: f32| (height_m - base_m) * (1.0 / spacing_m);
    for (cells, height_m) in grid.heights.iter_mut().zip(&uneroded.patch.heights) {
        *cells = in_cells(*height_m);
    }
    grid.visits[..PADDED * PADDED].fill(0);

    droplets::erode(simd, &rain, uneroded.patch.rect, grid);
    let crags = 1.0 + CRAG_STEEPENING * f32::from(CRAG_LEVEL.saturating_sub(key.level));
    thermal::slump(&mut grid.heights, tan_deg(erosion.talus_deg) * crags, erosion.thermal_passes);

    // Apply the height change to each sample, scaled by the sample's erodibility, and update its erosion masks.
    let per_visit = 1.0 / (rain.droplets_per_cell * rain.steps as f32).max(1.0);
    let per_deposit = 1.0 / (FULL_DEPOSIT * rain.capacity).max(1e-3);
    let width = out.rect.width;
    let rows = out.heights.chunks_exact_mut(width).zip(out.masks.chunks_exact_mut(width));
    for (row, (heights, masks)) in rows.enumerate() {
        let first = (row + APRON - FADE) * PADDED + APRON - FADE;
        let heights_at = |offset: isize| &grid.heights[first.wrapping_add_signed(offset)..][..width];
        let here = heights_at(0);
        let distance = HOLLOW_CELLS as isize;
        let west = heights_at(-distance);
        let east = heights_at(distance);
        let north = heights_at(-distance * PADDED as isize);
        let south = heights_at(distance * PADDED as isize);
        // A sample's flow comes from the visit counts of the four cells that meet at it.
        let visits_at = |offset: usize| &grid.visits[first - offset..][..width];
        let visits = [visits_at(0), visits_at(1), visits_at(PADDED), visits_at(PADDED + 1)];
        let erodibility = &uneroded.erodibility[first..][..width];
        for x in 0..width {
            let change = (here[x] - in_cells(heights[x])) * erodibility[x];
            heights[x] += change * spacing_m;

            let visits =
                f32::from(visits[0][x]) + f32::from(visits[1][x]) + f32::from(visits[2][x]) + f32::from(visits[3][x]);
            let flow = STREAM.at(visits * 0.25 * per_visit);
            let deposit = (change * per_deposit).clamp(MIN_DEPOSIT, MAX_DEPOSIT);
            let hollow = (west[x] + east[x] + north[x] + south[x]) * 0.25 - here[x];
            let blend_mask = |old: u8, new: f32| byte(lerp(from_byte(old), new, erodibility[x]));
            let old = masks[x];
            masks[x][FLOW] = blend_mask(old[FLOW], from_byte(old[FLOW]) * FLOW_KEPT + flow * FLOW_GAIN);
            masks[x][SEDIMENT] = blend_mask(old[SEDIMENT], from_byte(old[SEDIMENT]) * SEDIMENT_KEPT + deposit);
            masks[x][CONCAVITY] = blend_mask(old[CONCAVITY], refine_concavity(from_byte(old[CONCAVITY]), hollow));
        }
    }
    assert!(out.has_valid_heights(), "erosion has run away");
}
