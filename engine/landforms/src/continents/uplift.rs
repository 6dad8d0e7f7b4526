//! Where a continent's coast runs, and how hard its crust is pushed up: the wide fields that its heights grow from.

use super::rules::Rules;
use crate::layout::Frame;
use crate::plates;
use glam::{Vec2, Vec4};
use thalweg_kernels::math::{Ramp, lerp, quantile, smoothstep};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::simd::SimdLevel;

const STEP_M: f32 = 500.0;

// The coast's noise and the warp that bends it, in continent widths.
const WARP_WAVELENGTH: f32 = 0.3;
const WARP_REACH: f32 = 0.14;
const WARP_OCTAVES: u32 = 3;
const COAST_WAVELENGTH: f32 = 0.5;
const COAST_OCTAVES: u32 = 5;
const COAST_PERSISTENCE: f32 = 0.55;
/// In island widths: an island and its sound.
const ISLAND_WAVELENGTH: f32 = 1.8;
const ISLAND_OCTAVES: u32 = 3;

// What makes a place inland. Its depth in the share runs from 0 at the border to about 1 at the centre.
const BY_DEPTH: Ramp = Ramp(-0.1, 0.9);
const DEPTH_WEIGHT: f32 = 0.5;
const COAST_WEIGHT: f32 = 1.15;
const STRAIN_WEIGHT: f32 = 0.1;
const ISLAND_WEIGHT: f32 = 1.3;
/// Land is pressed down between these depths, so that no coast runs along a border. Islands may come nearer.
const RIM: Ramp = Ramp(0.3, -0.1);
const ISLANDS_RIM_RELIEF: f32 = 0.15;
const RIM_WEIGHT: f32 = 0.75;
/// The part of its share that a continent covers at `land = 1`.
const MOST_LAND: f32 = 0.66;

/// By the strain.
const RIFT: Ramp = Ramp(-0.25, -0.8);
/// The shares of the land whose strain is less than that of the foothills, and of the crests.
const FOOTHILLS: f32 = 0.5;
const CRESTS: f32 = 0.97;
const LEAST_STRAIN_SPAN: f32 = 0.01;
const MOST_RISE: f32 = 1.2;
/// From uplift that grows with the square of the strain at 0, to uplift in line with it at 1.
const FOOTHILL_WIDTH: f32 = 0.35;

/// The fields at one place.
#[derive(Debug, Clone, Copy)]
pub(super) struct Crust {
    /// 0 at the coast, and negative at sea.
    pub inland: f32,
    /// About 1 on the crests.
    pub uplift: f32,
    pub rift: f32,
    /// How far it lies inside the area that may hold land.
    pub inset_m: f32,
}

/// On a coarse grid.
pub(super) struct Uplift {
    width: usize,
    /// A [`Crust`] each, as a vector that blends in one step.
    cells: Vec<Vec4>,
}

impl Uplift {
    pub fn new(rules: &Rules, frame: &Frame, simd: SimdLevel) -> Self {
        let [width, depth] = (frame.extent_m / STEP_M).to_array().map(|steps| steps as usize + 2);
        let mut cells = unranked(rules, frame, Lattice { origin: frame.origin, step_m: STEP_M, width, depth }, simd);

        // The coast and the ranges are set by rank, so that every continent has its share of both.
        let inside = || cells.iter().filter(|cell| cell.inset_m > 0.0);
        let coast = quantile(inside().map(|cell| cell.inland), 1.0 - MOST_LAND * rules.shape.land * frame.bounty);
        let strains = || inside().filter(|cell| cell.inland > coast).map(|cell| cell.uplift);
        let foothills = quantile(strains(), FOOTHILLS);
        let crests = quantile(strains(), CRESTS);
        for cell in &mut cells {
            cell.inland -= coast;
            let rise = ((cell.uplift - foothills) / (crests - foothills).max(LEAST_STRAIN_SPAN)).clamp(0.0, MOST_RISE);
            cell.uplift = rise * lerp(rise.min(1.0), 1.0, FOOTHILL_WIDTH);
        }
        let packed = cells.iter().map(|cell| Vec4::new(cell.inland, cell.uplift, cell.rift, cell.inset_m));
        Self { width, cells: packed.collect() }
    }

    pub fn at(&self, at: Vec2) -> Crust {
        // Just short of the last cell, which has no neighbour to blend with.
        let last = Vec2::new(self.width as f32, (self.cells.len() / self.width) as f32) - 1.001;
        let at = (at / STEP_M).clamp(Vec2::ZERO, last);
        let cell = at.y as usize * self.width + at.x as usize;
        let across = at.x - (at.x as i32) as f32;
        let down = at.y - (at.y as i32) as f32;
        let row = |first: usize| self.cells[first] + (self.cells[first + 1] - self.cells[first]) * across;
        let [inland, uplift, rift, inset_m] = (row(cell) + (row(cell + self.width) - row(cell)) * down).into();
        Crust { inland, uplift, rift, inset_m }
    }
}

/// `inland` has no zero yet, and `uplift` is the plates' bare strain.
fn unranked(rules: &Rules, frame: &Frame, lattice: Lattice, simd: SimdLevel) -> Vec<Crust> {
    let shape = &rules.shape;
    let rng = rules.rng.named("coast");
    let size_m = rules.sea.bound(shape.size_m);
    let mut bent = lattice.points();
    bent.warp(simd, Fractal::perlin(rng.with(1), size_m * WARP_WAVELENGTH, WARP_OCTAVES), size_m * WARP_REACH);
    let coast = Fractal::perlin(rng, size_m * COAST_WAVELENGTH, COAST_OCTAVES);
    let coast = Fractal { persistence: COAST_PERSISTENCE, ..coast }.at(simd, &bent);
    let isles = Fractal::perlin(rng.with(2), shape.island_size_m * ISLAND_WAVELENGTH, ISLAND_OCTAVES).at(simd, &bent);
    let plates = plates::crust(rules.rng, shape.plate_m, lattice, simd);
    let cell = |index: usize| {
        let at = Vec2::new((index % lattice.width) as f32, (index / lattice.width) as f32) * STEP_M;
        let inset_m = frame.inset_m(&rules.layout(), at);
        let depth = inset_m / (0.5 * size_m);
        let strain = plates[index].strain;
        let mainland = DEPTH_WEIGHT * BY_DEPTH.at(depth) + COAST_WEIGHT * coast[index] + STRAIN_WEIGHT * strain;
        let rim = smoothstep(RIM.0 - ISLANDS_RIM_RELIEF * shape.islands, RIM.1, depth);
        let inland = lerp(mainland, isles[index] * ISLAND_WEIGHT, shape.islands) - RIM_WEIGHT * rim * rim;
        Crust { inland, uplift: strain, rift: RIFT.at(strain), inset_m }
    };
    (0..lattice.count()).map(cell).collect()
}
