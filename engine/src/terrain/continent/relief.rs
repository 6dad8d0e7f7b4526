//! Raises a continent: a coast, uplift from the plates, and valleys cut by stream power.
//!
//! Where uplift and erosion balance, a stream's slope is `uplift / (K·√area)`. So each round routes the
//! water and rebuilds the heights upstream from the coast with that slope. Coarse rounds settle the
//! large basins cheaply, and finer ones add their branches.

use super::drainage::Drainage;
use super::layout::Frame;
use super::nodes::Nodes;
use super::{DEEP_SEA_M, plates};
use crate::terrain::hash::Dice;
use crate::terrain::land::Land;
use crate::terrain::math::{lerp, smoothstep, tan_deg};
use crate::terrain::noise::{Fractal, Lattice, Points};
use glam::{Vec2, Vec4};

/// Node spacing and number of rounds, from coarse to fine.
pub(super) const SCALES: [(f32, usize); 4] = [(1280.0, 14), (640.0, 8), (320.0, 5), (160.0, 2)];
const PLAN_STEP_M: f32 = 500.0;
const GENTLEST: f32 = 0.0007;
/// How high the first land node stands over the sea at least.
const SHORE_M: f32 = 1.5;

/// The wide fields that the heights grow from, on a coarse grid.
struct Plan {
    width: usize,
    /// Inlandness (0 at the coast), mountain uplift, rift, and distance inside the frame's share.
    cells: Vec<Vec4>,
}

impl Plan {
    fn new(land: &Land, frame: &Frame) -> Self {
        let spec = &land.spec().continents;
        let dice = land.dice.named("coast");
        let [width, depth] = (frame.extent_m / PLAN_STEP_M).to_array().map(|steps| steps as usize + 2);
        let lattice = Lattice { origin: frame.origin, step_m: PLAN_STEP_M, width, depth };
        let size_m = if land.spec().size_m > 0.0 { spec.size_m.min(land.spec().size_m) } else { spec.size_m };
        let mut bent = lattice.points();
        bent.warp(land.simd, Fractal::perlin(dice.with(1), size_m * 0.3, 3), size_m * 0.14);
        let coast = Fractal { persistence: 0.55, ..Fractal::perlin(dice, size_m * 0.5, 5) }.at(land.simd, &bent);
        let isles = Fractal::perlin(dice.with(2), spec.island_size_m * 1.8, 3).at(land.simd, &bent);
        let crust = plates::crust(land, lattice);
        let cell = |index: usize| {
            let inset_m = frame.inset_m(land, Vec2::new((index % width) as f32, (index / width) as f32) * PLAN_STEP_M);
            let inward = inset_m / (0.5 * size_m);
            let strain = crust[index].strain;
            let mainland = 0.5 * smoothstep(-0.1, 0.9, inward) + 1.15 * coast[index] + 0.1 * strain;
            let rim = smoothstep(0.3 - 0.15 * spec.islands, -0.1, inward);
            let inland = lerp(mainland, isles[index] * 1.3, spec.islands) - 0.75 * rim * rim;
            Vec4::new(inland, strain, smoothstep(-0.25, -0.8, strain), inset_m)
        };
        let mut cells: Vec<Vec4> = (0..width * depth).map(cell).collect();
        // The coast and the ranges are set by rank, so that every continent has its share of both.
        let coast = quantile(
            cells.iter().filter(|cell| cell.w > 0.0).map(|cell| cell.x),
            1.0 - 0.66 * spec.land * frame.bounty,
        );
        let on_land = || cells.iter().filter(|cell| cell.x > coast && cell.w > 0.0).map(|cell| cell.y);
        let foothills = quantile(on_land(), 0.5);
        let crest = quantile(on_land(), 0.97);
        for cell in &mut cells {
            cell.x -= coast;
            let rise = ((cell.y - foothills) / (crest - foothills).max(0.01)).clamp(0.0, 1.2);
            cell.y = rise * lerp(rise.min(1.0), 1.0, 0.35);
        }
        Self { width, cells }
    }

    fn at(&self, at: Vec2) -> Vec4 {
        let last = Vec2::new(self.width as f32, (self.cells.len() / self.width) as f32) - 1.001;
        let at = (at / PLAN_STEP_M).clamp(Vec2::ZERO, last);
        let cell = at.y as usize * self.width + at.x as usize;
        let x = at.x - (at.x as i32) as f32;
        let z = at.y - (at.y as i32) as f32;
        let row = |first: usize| self.cells[first] + (self.cells[first + 1] - self.cells[first]) * x;
        row(cell) + (row(cell + self.width) - row(cell)) * z
    }
}

fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let rank = (values.len().saturating_sub(1) as f32 * share) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f32::total_cmp).1 }
}

/// What drives each node.
struct Forces {
    /// Uplift over erodibility, before the gain that brings the ranges to their height.
    ranges: Vec<f32>,
    hills: Vec<f32>,
    talus: Vec<f32>,
    rifts: Vec<f32>,
}

/// Lays out nodes with the sea floor and a first guess at the land, from `coarser` if there is one.
fn lay_out(land: &Land, frame: &Frame, plan: &Plan, nodes: &mut Nodes, coarser: Option<&Nodes>) -> Forces {
    let spec = &land.spec().continents;
    let dice = land.dice.named("rock");
    let count = nodes.heights.len();
    let mut used = Vec::new();
    let mut points = Points::new(frame.origin, std::iter::empty());
    for node in (1..nodes.depth - 1).flat_map(|row| row * nodes.width + 1..(row + 1) * nodes.width - 1) {
        let at = nodes.position(node);
        let planned = plan.at(nodes.position(node));
        // The rest stays deep sea.
        if planned.w > 0.0 && planned.x > -0.46 {
            used.push((node, planned));
            points.xs.push(at.x);
            points.zs.push(at.y);
        }
    }
    let noise = |salt: u64, wavelength_m: f32, octaves: u32| {
        Fractal::perlin(dice.with(salt), wavelength_m, octaves).at(land.simd, &points)
    };
    let coves = noise(0, 2600.0, 4);
    let hardness = noise(1, 2400.0, 3);
    let country = noise(2, 13_000.0, 2);
    let zeros = || vec![0.0; count];
    let mut forces = Forces { ranges: zeros(), hills: zeros(), talus: zeros(), rifts: zeros() };
    let talus = tan_deg(spec.talus_deg);
    for (index, &(node, planned)) in used.iter().enumerate() {
        let at = Vec2::new(points.xs[index], points.zs[index]);
        let [inland, range, rift, inset_m] = planned.into();
        let inland = (inland + 0.055 * coves[index]).min(inset_m / 3000.0 - 0.1);
        if inland <= 0.0 {
            let shelf = -1.5 + inland * 220.0 + DEEP_SEA_M * smoothstep(-0.07, -0.4, inland);
            nodes.heights[node] = lerp(DEEP_SEA_M, shelf.max(DEEP_SEA_M), smoothstep(300.0, 2500.0, inset_m));
            continue;
        }
        let strength = lerp(0.1, 1.0, smoothstep(0.0, 0.01 + 0.3 * spec.island_softness, inland))
            * (1.0 + 1.1 * hardness[index]).max(0.2);
        forces.ranges[node] = range * strength;
        forces.hills[node] =
            spec.hills * lerp(0.15, 1.0, smoothstep(-0.25, 0.3, country[index])) * strength * (1.0 - 0.8 * rift);
        forces.talus[node] = talus * (1.0 + 1.0 * hardness[index]);
        forces.rifts[node] = rift * spec.rift_m;
        let guess = coarser.map_or(300.0 * inland + 500.0 * range, |coarser| coarser.height_at(at).max(0.0));
        // A little disorder lets streams find ways that the coarser nodes did not have.
        let disorder = dice.with(node as u64).unit(0)
            * nodes.spacing_m
            * (0.002 + 0.1 * (forces.hills[node] + forces.ranges[node]).min(1.0));
        nodes.heights[node] = guess + disorder + SHORE_M;
    }
    forces
}

/// Rebuilds the heights along `drainage`, and returns the highest.
fn rebuild(forces: &Forces, drainage: &Drainage, gain: f32, lowland_gain: f32, rebuilt: &mut [f32]) -> f32 {
    let mut highest = 0.0f32;
    for node in drainage.upward() {
        let below = drainage.receiver(node);
        let area = drainage.areas_km2[node];
        let power = (forces.ranges[node] * gain + forces.hills[node] * lowland_gain) / area.sqrt();
        // Large rivers run on their own gravel: gently, and with a flat floor on either side.
        let floor = smoothstep(6.0, 40.0, drainage.areas_km2[below]);
        let slope = power.min(forces.talus[node]) * lerp(1.0, if area < 1.0 { 0.12 } else { 0.4 }, floor);
        let base_m = if drainage.receiver(below) == below { SHORE_M } else { rebuilt[below] };
        rebuilt[node] = base_m + slope.max(GENTLEST) * drainage.lengths_m[node];
        highest = highest.max(rebuilt[node]);
    }
    highest
}

/// The finest nodes with their heights, and the way water ran on them before rifts sank and the sea rose.
pub(super) fn raise(land: &Land, frame: &Frame, dice: Dice, scales: &[(f32, usize)]) -> (Nodes, Drainage) {
    let plan = Plan::new(land, frame);
    let spec = land.spec();
    let peak_m = spec.continents.peak_m;
    let mut gain = peak_m / 4000.0;
    let lowland_gain = (peak_m / 4000.0).min(0.6);
    let mut solve = |coarser: Option<&Nodes>, (spacing_m, rounds): (f32, usize)| {
        let [width, depth] = (frame.extent_m / spacing_m).to_array().map(|steps| steps as usize + 4);
        let mut nodes = Nodes::new(dice.with(spacing_m as u64), width, depth, spacing_m);
        let forces = lay_out(land, frame, &plan, &mut nodes, coarser);
        let mut rebuilt = vec![0.0; nodes.heights.len()];
        let mut round = |last: bool| {
            let drainage = Drainage::route(&nodes);
            for _ in 0..if last { 2 } else { 1 } {
                let highest = rebuild(&forces, &drainage, gain, lowland_gain, &mut rebuilt);
                // Bounded, as small islands cannot reach the peak at any gain.
                gain = (gain * (peak_m / highest.max(1.0)).clamp(0.6, 1.5)).clamp(peak_m / 40_000.0, peak_m / 1500.0);
            }
            for node in drainage.upward() {
                nodes.heights[node] = lerp(nodes.heights[node], rebuilt[node], if last { 1.0 } else { 0.5 });
            }
            drainage
        };
        (1..rounds).for_each(|_| drop(round(false)));
        let drainage = round(true);
        (nodes, drainage, forces)
    };
    let first = solve(None, scales[0]);
    let (mut nodes, drainage, forces) =
        scales[1..].iter().fold(first, |(coarser, ..), scale| solve(Some(&coarser), *scale));
    for (height, rift_m) in nodes.heights.iter_mut().zip(forces.rifts) {
        let sunk_m = if *height > 0.0 { *height * rift_m / (*height + 1.6 * rift_m) } else { 0.0 };
        *height = (*height - sunk_m - spec.water_level_m).max(DEEP_SEA_M);
    }
    (nodes, drainage)
}
