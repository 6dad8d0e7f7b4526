//! Decides where a continent has land, and computes the uplift of its mountain ranges, hills and plateaus.
//!
//! A continent's territory is the part of the plane that is nearer to its centre than to any other continent's.

use super::fields::{FieldSample, Fields, STEP_M};
use crate::fork::Fork;
use crate::layout::VoronoiCell;
use crate::mainlands::params::Params;
use crate::plates::{self, Crust};
use glam::Vec2;
use thalweg_kernels::math::{Ramp, lerp, quantile};
use thalweg_kernels::noise::{Fold, Fractal, Lattice};
use thalweg_kernels::simd::SimdLevel;

// The noise that shapes the coast, and the domain warp that distorts it. Lengths are in continent widths.
const WARP_WAVELENGTH: f32 = 0.28;
const WARP_REACH: f32 = 0.13;
const WARP_OCTAVES: u32 = 3;
const COAST_WAVELENGTH: f32 = 0.45;
const COAST_OCTAVES: u32 = 6;
const COAST_PERSISTENCE: f32 = 0.61;

// The terms of a cell's land score, which is highest far inland. A cell's depth is its distance inside the territory,
// from 0 at the border to about 1 at the centre.
const BY_DEPTH: Ramp = Ramp(-0.1, 0.9);
const DEPTH_WEIGHT: f32 = 0.36;
const COAST_WEIGHT: f32 = 1.55;
/// The weight of the plates' strain, which makes ranges run out to sea as peninsulas, and rifts open into gulfs.
const STRAIN_WEIGHT: f32 = 0.11;
/// The land score is lowered over this range of depths, so that no coast follows the territory's border.
const RIM: Ramp = Ramp(0.16, -0.1);
const RIM_WEIGHT: f32 = 0.6;
/// The wavelength, in continent widths, of a noise that moves the territory's border inward, so that it is not
/// straight.
const RIM_WAVELENGTH: f32 = 0.17;
const RIM_OCTAVES: u32 = 5;
const RIM_AMPLITUDE: f32 = 0.1;
const RIM_BAYS: Ramp = Ramp(0.7, -0.7);
/// Only cells within this many continent widths of the centre, along both axes, count towards the land area.
const COUNTED_WITHIN: f32 = 0.62;
/// The max fraction of the counted cells that is land.
const MAX_LAND_FRACTION: f32 = 0.82;
/// The approximate distance over which the land score changes by 1, in continent widths.
const INLAND_SCALE: f32 = 0.085;
/// However high the land score is, there is sea for this distance inside the territory's border.
const BORDER_MARGIN_M: f32 = 12_000.0;

// Island arcs form where plates converge at sea.
const ARC_STRAIN: Ramp = Ramp(0.25, 0.7);
/// The half width of an arc, in metres.
const ARC_M: f32 = 6_000.0;
const ISLANDS: Noise = (48_000.0, 3);
const ISLAND_AMPLITUDE_M: f32 = 48_000.0;
/// Subtracted from an arc's distance inland where the plates do not converge, which submerges the arc there.
const SUNKEN_ARC_M: f32 = 70_000.0;
const ARC_UPLIFT: f32 = 0.45;

/// Maps the distance from a plate boundary, in plate widths, to 1 inside the belt that is compressed into a range.
const BELT: Ramp = Ramp(0.27, -0.03);
/// The quantiles of the compression on land at which the foothills begin, and at which the crests are reached.
const FOOTHILL_QUANTILE: f32 = 0.7;
const CREST_QUANTILE: f32 = 0.975;
const MIN_STRAIN_RANGE: f32 = 0.01;
const MAX_RISE: f32 = 1.15;
/// Shapes the ranges' profile: at 0 the uplift grows with the square of the compression, and at 1 it grows linearly.
const FOOTHILL_WIDTH: f32 = 0.3;
/// A range consists of parallel chains along its plate boundary, this far apart.
const CHAIN_M: f32 = 62_000.0;
/// The uplift half way between two chains, as a fraction of the uplift on a chain.
const BETWEEN_CHAINS: f32 = 0.4;
const MASSIFS: Noise = (90_000.0, 2);
const MASSIF_AMPLITUDE: f32 = 0.7;

/// A wavelength in metres, and a number of octaves.
type Noise = (f32, u32);
const HILLINESS: Noise = (170_000.0, 4);
const HILLY: Ramp = Ramp(-0.12, 0.34);
const PLAINS_UPLIFT: f32 = 0.012;
const HILLS_UPLIFT: f32 = 0.11;
/// A ridged noise for the old, worn ranges that wind through hilly land.
const UPLANDS: Noise = (330_000.0, 2);
const UPLAND: Ramp = Ramp(0.55, 0.95);
const UPLANDS_UPLIFT: f32 = 0.08;
const PLATEAUS: Noise = (380_000.0, 3);
const PLATEAU: Ramp = Ramp(0.1, 0.34);
/// Fades plateaus in, by the distance inland.
const PLATEAUS_FROM_M: Ramp = Ramp(0.0, 25_000.0);

/// Computes the coast, the uplift and the plateaus. The hilltop height, rain, runoff and ice are left at 0, because
/// they depend on the water levels, which are solved later.
pub fn fields(params: &Params, voronoi_cell: &VoronoiCell, simd: SimdLevel, fork: Fork) -> Fields {
    let [width, depth] = (voronoi_cell.extent_m / STEP_M).to_array().map(|steps| steps as usize + 2);
    let lattice = Lattice { origin: voronoi_cell.origin, step_m: STEP_M, width, depth };
    let plates = plates::crust(params.rng, params.shape.plate_m, lattice, simd, fork);
    let insets_m = insets_m(params, voronoi_cell, lattice, simd);
    let inland_m = inland_distances_m(params, voronoi_cell, lattice, &plates, &insets_m, simd);

    // The ranges are defined by quantiles, so that they cover the same fraction of every continent.
    let compression = |crust: &Crust| crust.strain.max(0.0).sqrt() * BELT.at(crust.border);
    let strains =
        || plates.iter().zip(&inland_m).filter(|(_, inland_m)| **inland_m > 0.0).map(|(crust, _)| compression(crust));
    let foothills = quantile(strains(), FOOTHILL_QUANTILE);
    let crests = quantile(strains(), CREST_QUANTILE);

    let fractal =
        |name: &str, (wavelength_m, octaves): Noise| Fractal::perlin(params.rng.named(name), wavelength_m, octaves);
    let islands = fractal("arcs", ISLANDS).on(simd, lattice);
    let massifs = fractal("massifs", MASSIFS).on(simd, lattice);
    let hilliness = fractal("hill country", HILLINESS).on(simd, lattice);
    let uplands = Fractal { fold: Fold::Ridged, ..fractal("uplands", UPLANDS) }.on(simd, lattice);
    let plateaus = fractal("plateaus", PLATEAUS).on(simd, lattice);
    let sample = |cell: usize| {
        let Crust { strain, border, .. } = plates[cell];
        let border_m = border * params.shape.plate_m;
        let rise = ((compression(&plates[cell]) - foothills) / (crests - foothills).max(MIN_STRAIN_RANGE))
            .clamp(0.0, MAX_RISE);
        let chain = ((border_m / CHAIN_M + massifs[cell]).rem_euclid(1.0) - 0.5).abs();
        let chain_factor =
            lerp(BETWEEN_CHAINS, 1.0, Ramp(0.0, 0.5).at(chain)) * (1.0 + MASSIF_AMPLITUDE * massifs[cell]);
        let range_uplift = rise * lerp(rise.min(1.0), 1.0, FOOTHILL_WIDTH) * chain_factor;

        let arc_m =
            ARC_M - border_m + ISLAND_AMPLITUDE_M * islands[cell] - SUNKEN_ARC_M * (1.0 - ARC_STRAIN.at(strain));
        let is_arc = arc_m > inland_m[cell];
        let hilly = HILLY.at(hilliness[cell]);
        let hill_uplift =
            lerp(PLAINS_UPLIFT, HILLS_UPLIFT, hilly * hilly) + UPLANDS_UPLIFT * UPLAND.at(uplands[cell]) * hilly;
        FieldSample {
            inland_m: inland_m[cell].max(arc_m).min(insets_m[cell] - BORDER_MARGIN_M),
            range_uplift: if is_arc { range_uplift.clamp(0.5 * ARC_UPLIFT, ARC_UPLIFT) } else { range_uplift },
            hill_uplift: hill_uplift * params.shape.hills,
            plateau_m: params.shape.plateau_m * PLATEAU.at(plateaus[cell]) * PLATEAUS_FROM_M.at(inland_m[cell]),
            ..FieldSample::default()
        }
    };
    Fields { width, cells: (0..lattice.count()).map(sample).collect() }
}

/// Returns how far each cell lies inside the area that may hold land.
fn insets_m(params: &Params, voronoi_cell: &VoronoiCell, lattice: Lattice, simd: SimdLevel) -> Vec<f32> {
    let size_m = params.layout.sea.bound(params.shape.size_m);
    let bays = Fractal::perlin(params.rng.named("rim"), size_m * RIM_WAVELENGTH, RIM_OCTAVES).on(simd, lattice);
    let inset_m = |(cell, bay): (usize, f32)| {
        let at = Vec2::new((cell % lattice.width) as f32, (cell / lattice.width) as f32) * STEP_M;
        voronoi_cell.inset_m(&params.layout, at) - size_m * RIM_AMPLITUDE * RIM_BAYS.at(bay)
    };
    bays.into_iter().enumerate().map(inset_m).collect()
}

/// Returns roughly how far inland each cell lies, ignoring island arcs. The coast is put at a quantile of the land
/// score, so that the land has the area that the recipe asks for.
fn inland_distances_m(
    params: &Params,
    voronoi_cell: &VoronoiCell,
    lattice: Lattice,
    plates: &[Crust],
    insets_m: &[f32],
    simd: SimdLevel,
) -> Vec<f32> {
    let rng = params.rng.named("coast");
    let size_m = params.layout.sea.bound(params.shape.size_m);
    let mut warped = lattice.points();
    warped.warp(simd, Fractal::perlin(rng.with(1), size_m * WARP_WAVELENGTH, WARP_OCTAVES), size_m * WARP_REACH);
    let coast = Fractal::perlin(rng, size_m * COAST_WAVELENGTH, COAST_OCTAVES);
    let mut scores = Fractal { persistence: COAST_PERSISTENCE, ..coast }.at(simd, &warped);
    for ((score, crust), inset_m) in scores.iter_mut().zip(plates).zip(insets_m) {
        let depth = inset_m / (0.5 * size_m);
        let rim = RIM.at(depth);
        *score = DEPTH_WEIGHT * BY_DEPTH.at(depth) + COAST_WEIGHT * *score + STRAIN_WEIGHT * crust.strain;
        *score -= RIM_WEIGHT * rim * rim;
    }
    let is_counted = |cell: &usize| {
        insets_m[*cell] > 0.0
            && (lattice.position(*cell) - voronoi_cell.centre).abs().max_element() < f64::from(COUNTED_WITHIN * size_m)
    };
    let counted: Vec<f32> = (0..scores.len()).filter(is_counted).map(|cell| scores[cell]).collect();
    let land_cells = params.shape.land * voronoi_cell.bounty * (size_m / STEP_M) * (size_m / STEP_M);
    let land_fraction = (land_cells / counted.len().max(1) as f32).min(MAX_LAND_FRACTION);
    let coast_score = quantile(counted.into_iter(), 1.0 - land_fraction);
    scores.iter().map(|score| (score - coast_score) * INLAND_SCALE * size_m).collect()
}
