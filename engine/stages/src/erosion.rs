//! The erosion stage: droplets, then slumping, over a chunk and its apron.

use crate::noise::NoiseOutput;
use crate::surface::shelter::{HOLLOW_CELLS, sheltered};
use std::cell::RefCell;
use thalweg_config::recipe::Erosion;
use thalweg_kernels::droplets::{self, Ground, Rain};
use thalweg_kernels::grid::{APRON, ChunkKey, FADE, FLOW, PADDED, Patch, Pyramid, SEDIMENT, SHELTER};
use thalweg_kernels::math::{Ramp, byte, lerp, share, tan_deg};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::{thermal, vectorised};

/// A droplet's capacity at strength 1 and one droplet a cell.
const CAPACITY: f32 = 0.3;
/// Each level below this one may stand steeper by this share than the mountainside that it is part of: the crags.
const CRAG_LEVEL: u8 = 6;
const CRAG_STEEPENING: f32 = 0.25;

// Each mark keeps a share of the parent's, and takes on this level's.
const FLOW_KEPT: f32 = 0.72;
const FLOW_GAIN: f32 = 0.55;
/// By the droplets that crossed a cell, against the mean.
const STREAM: Ramp = Ramp(1.4, 4.5);
const SEDIMENT_KEPT: f32 = 0.8;
/// The deposit that would fill the mark, in droplets' capacities.
const FULL_DEPOSIT: f32 = 0.12;
const MOST_SCOURED: f32 = -0.1;
const MOST_DEPOSITED: f32 = 0.45;

thread_local! {
    static GROUND: RefCell<Box<Ground>> = RefCell::new(Ground::boxed());
}

pub struct Inputs<'a> {
    pub key: ChunkKey,
    pub rough: &'a NoiseOutput,
    pub erosion: &'a Erosion,
    /// The world's seed.
    pub rng: Rng,
    pub simd: SimdLevel,
}

/// The eroded chunk, with as much of its apron as the stitches need.
pub fn run(inputs: Inputs) -> Patch {
    let Inputs { key, rough, simd, .. } = inputs;
    assert_eq!(rough.patch.rect, key.padded(), "the noise is another chunk's");
    let mut out = Patch::assemble(key.rect(FADE), [&rough.patch]);
    if rough.erodibility.iter().any(|share| *share > 0.0) {
        GROUND.with_borrow_mut(|ground| vectorised!(simd, weather(&inputs, ground, &mut out)));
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
fn weather(inputs: &Inputs, ground: &mut Ground, out: &mut Patch) {
    let Inputs { key, rough, erosion, simd, .. } = *inputs;
    let rain = rain(inputs);
    let spacing_m = key.spacing_m();
    // Heights near zero keep the precision that a droplet's tiny changes need.
    let base_m = rough.patch.heights[PADDED * PADDED / 2 + PADDED / 2];
    let in_cells = |height_m: f32| (height_m - base_m) * (1.0 / spacing_m);
    for (cells, height_m) in ground.heights.iter_mut().zip(&rough.patch.heights) {
        *cells = in_cells(*height_m);
    }
    ground.visits.fill(0);

    droplets::erode(simd, &rain, rough.patch.rect, ground);
    let crags = 1.0 + CRAG_STEEPENING * f32::from(CRAG_LEVEL.saturating_sub(key.level));
    thermal::slump(&mut ground.heights, tan_deg(erosion.talus_deg) * crags, erosion.thermal_passes);

    // Each sample takes its share of the change, and is marked by it.
    let per_visit = 1.0 / (rain.droplets_per_cell * rain.steps as f32).max(1.0);
    let per_deposit = 1.0 / (FULL_DEPOSIT * rain.capacity).max(1e-3);
    let width = out.rect.width;
    let rows = out.heights.chunks_exact_mut(width).zip(out.masks.chunks_exact_mut(width));
    for (row, (heights, masks)) in rows.enumerate() {
        let first = (row + APRON - FADE) * PADDED + APRON - FADE;
        let near = |offset: isize| &ground.heights[first.wrapping_add_signed(offset)..][..width];
        let here = near(0);
        let away = HOLLOW_CELLS as isize;
        let west = near(-away);
        let east = near(away);
        let north = near(-away * PADDED as isize);
        let south = near(away * PADDED as isize);
        // Of the four cells that meet at the sample.
        let crossed = |offset: usize| &ground.visits[first - offset..][..width];
        let visits = [crossed(0), crossed(1), crossed(PADDED), crossed(PADDED + 1)];
        let erodibility = &rough.erodibility[first..][..width];
        for x in 0..width {
            let change = (here[x] - in_cells(heights[x])) * erodibility[x];
            heights[x] += change * spacing_m;

            let visits =
                f32::from(visits[0][x]) + f32::from(visits[1][x]) + f32::from(visits[2][x]) + f32::from(visits[3][x]);
            let flow = STREAM.at(visits * 0.25 * per_visit);
            let deposit = (change * per_deposit).clamp(MOST_SCOURED, MOST_DEPOSITED);
            let hollow = (west[x] + east[x] + north[x] + south[x]) * 0.25 - here[x];
            let mark = |old: u8, new: f32| byte(lerp(share(old), new, erodibility[x]));
            let old = masks[x];
            masks[x][FLOW] = mark(old[FLOW], share(old[FLOW]) * FLOW_KEPT + flow * FLOW_GAIN);
            masks[x][SEDIMENT] = mark(old[SEDIMENT], share(old[SEDIMENT]) * SEDIMENT_KEPT + deposit);
            masks[x][SHELTER] = mark(old[SHELTER], sheltered(share(old[SHELTER]), hollow));
        }
    }
    assert!(out.is_sound(), "erosion has run away");
}
