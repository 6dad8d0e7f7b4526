//! Computes the low-resolution fields from which a continent's heights are solved: its coastline, uplift and rifts.

use super::params::Params;
use crate::fork::Fork;
use crate::layout::VoronoiCell;
use crate::plates;
use glam::{Vec2, Vec4};
use thalweg_kernels::math::{Ramp, lerp, quantile, smoothstep};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::simd::SimdLevel;

const STEP_M: f32 = 500.0;

// The coast noise and its domain warp. Lengths are in continent widths.
const WARP_WAVELENGTH: f32 = 0.3;
const WARP_AMPLITUDE: f32 = 0.14;
const WARP_OCTAVES: u32 = 3;
const COAST_WAVELENGTH: f32 = 0.5;
const COAST_OCTAVES: u32 = 5;
const COAST_PERSISTENCE: f32 = 0.55;
/// The wavelength of the island noise, in island widths. One wavelength covers an island and the water beside it.
const ISLAND_WAVELENGTH: f32 = 1.8;
const ISLAND_OCTAVES: u32 = 3;

// The terms of the `inland` field. They depend on a position's relative inset in the Voronoi cell, which runs from 0 at
// the border to about 1 at the centre.
const INLAND_BY_INSET: Ramp = Ramp(-0.1, 0.9);
const INSET_WEIGHT: f32 = 0.5;
const COAST_WEIGHT: f32 = 1.15;
const STRAIN_WEIGHT: f32 = 0.1;
const ISLAND_WEIGHT: f32 = 1.3;
/// `inland` is reduced between these relative insets, so that no coast runs along a cell's border. Islands may come
/// nearer to the border.
const BORDER_FALLOFF: Ramp = Ramp(0.3, -0.1);
const ISLAND_FALLOFF_SHIFT: f32 = 0.15;
const FALLOFF_WEIGHT: f32 = 0.75;
/// The fraction of its Voronoi cell that a continent covers at `land = 1`.
const MAX_LAND_FRACTION: f32 = 0.66;

/// Maps the plates' strain to the strength of a rift.
const RIFT: Ramp = Ramp(-0.25, -0.8);
/// The quantiles of the land's strain at which the foothills begin, and at which the crests are reached.
const FOOTHILL_QUANTILE: f32 = 0.5;
const CREST_QUANTILE: f32 = 0.97;
const MIN_STRAIN_SPAN: f32 = 0.01;
const MAX_RISE: f32 = 1.2;
/// Blends from an uplift that is quadratic in the strain at 0 to an uplift that is linear in the strain at 1.
const FOOTHILL_WIDTH: f32 = 0.35;

/// The values of the fields at one position.
#[derive(Debug, Clone, Copy)]
pub(super) struct UpliftSample {
    /// How far inland the position is, without a unit: 0 at the coast, and negative at sea.
    pub inland: f32,
    /// The uplift, which is about 1 on the crests of mountain ranges.
    pub uplift: f32,
    pub rift: f32,
    /// How far the position lies inside the area that may hold land.
    pub inset_m: f32,
}

/// The fields of one continent, on a coarse grid.
pub(super) struct UpliftGrid {
    width: usize,
    /// One [`UpliftSample`] per cell, packed into a vector so that all four values are interpolated at once.
    cells: Vec<Vec4>,
}

impl UpliftGrid {
    pub fn new(params: &Params, voronoi_cell: &VoronoiCell, simd: SimdLevel, fork: Fork) -> Self {
        let [width, depth] = (voronoi_cell.extent_m / STEP_M).to_array().map(|steps| steps as usize + 2);
        let mut cells = raw_samples(
            params,
            voronoi_cell,
            Lattice { origin: voronoi_cell.origin, step_m: STEP_M, width, depth },
            simd,
            fork,
        );

        // The coast and the ranges are set by quantiles, so that every continent gets the intended fraction of land and
        // of mountains.
        let inside = || cells.iter().filter(|cell| cell.inset_m > 0.0);
        let coast = quantile(
            inside().map(|cell| cell.inland),
            1.0 - MAX_LAND_FRACTION * params.shape.land * voronoi_cell.bounty,
        );
        let strains = || inside().filter(|cell| cell.inland > coast).map(|cell| cell.uplift);
        let foothills = quantile(strains(), FOOTHILL_QUANTILE);
        let crests = quantile(strains(), CREST_QUANTILE);
        for cell in &mut cells {
            cell.inland -= coast;
            let rise = ((cell.uplift - foothills) / (crests - foothills).max(MIN_STRAIN_SPAN)).clamp(0.0, MAX_RISE);
            cell.uplift = rise * lerp(rise.min(1.0), 1.0, FOOTHILL_WIDTH);
        }
        let packed = cells.iter().map(|cell| Vec4::new(cell.inland, cell.uplift, cell.rift, cell.inset_m));
        Self { width, cells: packed.collect() }
    }

    pub fn at(&self, at: Vec2) -> UpliftSample {
        // Clamp to just before the last cell, which has no neighbour to interpolate with.
        let last = Vec2::new(self.width as f32, (self.cells.len() / self.width) as f32) - 1.001;
        let at = (at / STEP_M).clamp(Vec2::ZERO, last);
        let cell = at.y as usize * self.width + at.x as usize;
        let across = at.x - (at.x as i32) as f32;
        let down = at.y - (at.y as i32) as f32;
        let row = |first: usize| self.cells[first] + (self.cells[first + 1] - self.cells[first]) * across;
        let [inland, uplift, rift, inset_m] = (row(cell) + (row(cell + self.width) - row(cell)) * down).into();
        UpliftSample { inland, uplift, rift, inset_m }
    }
}

/// Samples the fields before they are normalised by quantiles: `inland` is not yet 0 at the coast, and `uplift` is the
/// plates' raw strain.
fn raw_samples(
    params: &Params,
    voronoi_cell: &VoronoiCell,
    lattice: Lattice,
    simd: SimdLevel,
    fork: Fork,
) -> Vec<UpliftSample> {
    let shape = &params.shape;
    let rng = params.rng.named("coast");
    let size_m = params.sea.bound(shape.size_m);
    let mut warped = lattice.points();
    warped.warp(simd, Fractal::perlin(rng.with(1), size_m * WARP_WAVELENGTH, WARP_OCTAVES), size_m * WARP_AMPLITUDE);
    let coast = Fractal::perlin(rng, size_m * COAST_WAVELENGTH, COAST_OCTAVES);
    let coast = Fractal { persistence: COAST_PERSISTENCE, ..coast }.at(simd, &warped);
    let island_noise =
        Fractal::perlin(rng.with(2), shape.island_size_m * ISLAND_WAVELENGTH, ISLAND_OCTAVES).at(simd, &warped);
    let plates = plates::crust(params.rng, shape.plate_m, lattice, simd, fork);
    let cell = |index: usize| {
        let at = Vec2::new((index % lattice.width) as f32, (index / lattice.width) as f32) * STEP_M;
        let inset_m = voronoi_cell.inset_m(&params.layout(), at);
        let relative_inset = inset_m / (0.5 * size_m);
        let strain = plates[index].strain;
        let mainland =
            INSET_WEIGHT * INLAND_BY_INSET.at(relative_inset) + COAST_WEIGHT * coast[index] + STRAIN_WEIGHT * strain;
        let falloff =
            smoothstep(BORDER_FALLOFF.0 - ISLAND_FALLOFF_SHIFT * shape.islands, BORDER_FALLOFF.1, relative_inset);
        let inland =
            lerp(mainland, island_noise[index] * ISLAND_WEIGHT, shape.islands) - FALLOFF_WEIGHT * falloff * falloff;
        UpliftSample { inland, uplift: strain, rift: RIFT.at(strain), inset_m }
    };
    (0..lattice.count()).map(cell).collect()
}
