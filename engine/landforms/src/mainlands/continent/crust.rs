//! Where a continent's land lies, and where its crust is pushed up into ranges, hills and plateaus.

use super::fields::{Country, Fields, STEP_M};
use crate::layout::Frame;
use crate::mainlands::rules::Rules;
use crate::plates::{self, Crust};
use glam::Vec2;
use thalweg_kernels::math::{Ramp, lerp, quantile};
use thalweg_kernels::noise::{Fold, Fractal, Lattice};
use thalweg_kernels::simd::SimdLevel;

// The coast's noise and the warp that bends it, in continent widths.
const WARP_WAVELENGTH: f32 = 0.28;
const WARP_REACH: f32 = 0.13;
const WARP_OCTAVES: u32 = 3;
const COAST_WAVELENGTH: f32 = 0.45;
const COAST_OCTAVES: u32 = 6;
const COAST_PERSISTENCE: f32 = 0.61;

// What makes a place inland. Its depth in the share runs from 0 at the border to about 1 at the centre.
const BY_DEPTH: Ramp = Ramp(-0.1, 0.9);
const DEPTH_WEIGHT: f32 = 0.36;
const COAST_WEIGHT: f32 = 1.55;
/// Ranges run out to sea as peninsulas, and rifts open into gulfs.
const STRAIN_WEIGHT: f32 = 0.11;
/// Land is pressed down between these depths, so that no coast runs along a border.
const RIM: Ramp = Ramp(0.16, -0.1);
const RIM_WEIGHT: f32 = 0.6;
/// A noise, in continent widths, presses farther in at some places, so that the rim is no straight line.
const RIM_WAVELENGTH: f32 = 0.17;
const RIM_OCTAVES: u32 = 5;
const RIM_SWING: f32 = 0.1;
const RIM_BAYS: Ramp = Ramp(0.7, -0.7);
/// Land is counted within this many continent widths of the centre along either axis. It takes no more of its share than this.
const COUNTED_WITHIN: f32 = 0.62;
const MOST_OF_SHARE: f32 = 0.82;
/// About the distance over which that sum changes by 1, in continent widths.
const INLAND_SCALE: f32 = 0.085;
/// However high the sum, there is sea this far inside the border of the share.
const BORDER_MARGIN_M: f32 = 12_000.0;

// Island arcs stand where plates close in at sea.
const ARC_STRAIN: Ramp = Ramp(0.25, 0.7);
/// The half width of an arc, in metres.
const ARC_M: f32 = 6_000.0;
const ISLANDS: Noise = (48_000.0, 3);
const ISLAND_SWING_M: f32 = 48_000.0;
/// An arc lies this much farther out to sea where the plates do not close in.
const SUNKEN_ARC_M: f32 = 70_000.0;
const ARC_UPLIFT: f32 = 0.45;

/// By the distance from a border, in plate widths: the belt that is squeezed into a range.
const BELT: Ramp = Ramp(0.27, -0.03);
/// The shares of the land whose strain is less than that of the foothills, and of the crests.
const FOOTHILLS: f32 = 0.7;
const CRESTS: f32 = 0.975;
const LEAST_STRAIN_SPAN: f32 = 0.01;
const MOST_RISE: f32 = 1.15;
/// From uplift that grows with the square of the strain at 0, to uplift in line with it at 1.
const FOOTHILL_WIDTH: f32 = 0.3;
/// A range is a bundle of chains along its border, this far apart, with this share of their uplift between them.
const CHAIN_M: f32 = 62_000.0;
const BETWEEN_CHAINS: f32 = 0.4;
const MASSIFS: Noise = (90_000.0, 2);
const MASSIF_SWING: f32 = 0.7;

/// A wavelength in metres, and a number of octaves.
type Noise = (f32, u32);
const HILL_COUNTRY: Noise = (170_000.0, 4);
const HILLY: Ramp = Ramp(-0.12, 0.34);
const PLAINS_UPLIFT: f32 = 0.012;
const HILLS_UPLIFT: f32 = 0.11;
/// Old, worn ranges wind through the hill country.
const UPLANDS: Noise = (330_000.0, 2);
const UPLAND: Ramp = Ramp(0.55, 0.95);
const UPLANDS_UPLIFT: f32 = 0.08;
const PLATEAUS: Noise = (380_000.0, 3);
const PLATEAU: Ramp = Ramp(0.1, 0.34);
/// By the distance inland.
const PLATEAUS_FROM_M: Ramp = Ramp(0.0, 25_000.0);

/// Without ice and rain, which depend on the levels.
pub fn fields(rules: &Rules, frame: &Frame, simd: SimdLevel) -> Fields {
    let [width, depth] = (frame.extent_m / STEP_M).to_array().map(|steps| steps as usize + 2);
    let lattice = Lattice { origin: frame.origin, step_m: STEP_M, width, depth };
    let plates = plates::crust(rules.rng, rules.shape.plate_m, lattice, simd);
    let insets_m = insets_m(rules, frame, lattice, simd);
    let inland_m = mainland(rules, frame, lattice, &plates, &insets_m, simd);

    // The ranges are set by rank, so that every continent has its share of them.
    let squeeze = |crust: &Crust| crust.strain.max(0.0).sqrt() * BELT.at(crust.border);
    let strains =
        || plates.iter().zip(&inland_m).filter(|(_, inland_m)| **inland_m > 0.0).map(|(crust, _)| squeeze(crust));
    let foothills = quantile(strains(), FOOTHILLS);
    let crests = quantile(strains(), CRESTS);

    let fractal =
        |name: &str, (wavelength_m, octaves): Noise| Fractal::perlin(rules.rng.named(name), wavelength_m, octaves);
    let islands = fractal("arcs", ISLANDS).on(simd, lattice);
    let massifs = fractal("massifs", MASSIFS).on(simd, lattice);
    let hill_country = fractal("hill country", HILL_COUNTRY).on(simd, lattice);
    let uplands = Fractal { fold: Fold::Ridged, ..fractal("uplands", UPLANDS) }.on(simd, lattice);
    let plateaus = fractal("plateaus", PLATEAUS).on(simd, lattice);
    let country = |cell: usize| {
        let Crust { strain, border, .. } = plates[cell];
        let border_m = border * rules.shape.plate_m;
        let rise =
            ((squeeze(&plates[cell]) - foothills) / (crests - foothills).max(LEAST_STRAIN_SPAN)).clamp(0.0, MOST_RISE);
        let chain = ((border_m / CHAIN_M + massifs[cell]).rem_euclid(1.0) - 0.5).abs();
        let bundle = lerp(BETWEEN_CHAINS, 1.0, Ramp(0.0, 0.5).at(chain)) * (1.0 + MASSIF_SWING * massifs[cell]);
        let ranges = rise * lerp(rise.min(1.0), 1.0, FOOTHILL_WIDTH) * bundle;

        let arc_m = ARC_M - border_m + ISLAND_SWING_M * islands[cell] - SUNKEN_ARC_M * (1.0 - ARC_STRAIN.at(strain));
        let is_arc = arc_m > inland_m[cell];
        let hilly = HILLY.at(hill_country[cell]);
        let hills =
            lerp(PLAINS_UPLIFT, HILLS_UPLIFT, hilly * hilly) + UPLANDS_UPLIFT * UPLAND.at(uplands[cell]) * hilly;
        Country {
            inland_m: inland_m[cell].max(arc_m).min(insets_m[cell] - BORDER_MARGIN_M),
            ranges: if is_arc { ranges.clamp(0.5 * ARC_UPLIFT, ARC_UPLIFT) } else { ranges },
            hills: hills * rules.shape.hills,
            plateau_m: rules.shape.plateau_m * PLATEAU.at(plateaus[cell]) * PLATEAUS_FROM_M.at(inland_m[cell]),
            ..Country::default()
        }
    };
    Fields { width, cells: (0..lattice.count()).map(country).collect() }
}

/// How far each cell lies inside the area that may hold land.
fn insets_m(rules: &Rules, frame: &Frame, lattice: Lattice, simd: SimdLevel) -> Vec<f32> {
    let size_m = rules.layout.sea.bound(rules.shape.size_m);
    let bays = Fractal::perlin(rules.rng.named("rim"), size_m * RIM_WAVELENGTH, RIM_OCTAVES).on(simd, lattice);
    let inset_m = |(cell, bay): (usize, f32)| {
        let at = Vec2::new((cell % lattice.width) as f32, (cell / lattice.width) as f32) * STEP_M;
        frame.inset_m(&rules.layout, at) - size_m * RIM_SWING * RIM_BAYS.at(bay)
    };
    bays.into_iter().enumerate().map(inset_m).collect()
}

/// How far inland each cell lies, without the arcs. The coast is set by rank, so that the share of land is as asked.
fn mainland(
    rules: &Rules,
    frame: &Frame,
    lattice: Lattice,
    plates: &[Crust],
    insets_m: &[f32],
    simd: SimdLevel,
) -> Vec<f32> {
    let rng = rules.rng.named("coast");
    let size_m = rules.layout.sea.bound(rules.shape.size_m);
    let mut bent = lattice.points();
    bent.warp(simd, Fractal::perlin(rng.with(1), size_m * WARP_WAVELENGTH, WARP_OCTAVES), size_m * WARP_REACH);
    let coast = Fractal::perlin(rng, size_m * COAST_WAVELENGTH, COAST_OCTAVES);
    let mut sums = Fractal { persistence: COAST_PERSISTENCE, ..coast }.at(simd, &bent);
    for ((sum, crust), inset_m) in sums.iter_mut().zip(plates).zip(insets_m) {
        let depth = inset_m / (0.5 * size_m);
        let rim = RIM.at(depth);
        *sum = DEPTH_WEIGHT * BY_DEPTH.at(depth) + COAST_WEIGHT * *sum + STRAIN_WEIGHT * crust.strain;
        *sum -= RIM_WEIGHT * rim * rim;
    }
    let is_counted = |cell: &usize| {
        insets_m[*cell] > 0.0
            && (lattice.position(*cell) - frame.centre).abs().max_element() < f64::from(COUNTED_WITHIN * size_m)
    };
    let counted: Vec<f32> = (0..sums.len()).filter(is_counted).map(|cell| sums[cell]).collect();
    let wanted = rules.shape.land * frame.bounty * (size_m / STEP_M) * (size_m / STEP_M);
    let share = (wanted / counted.len().max(1) as f32).min(MOST_OF_SHARE);
    let shore = quantile(counted.into_iter(), 1.0 - share);
    sums.iter().map(|sum| (sum - shore) * INLAND_SCALE * size_m).collect()
}
