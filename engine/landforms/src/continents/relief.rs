//! Solves a continent's heights by the stream power law, from coarse nodes to fine.

use super::rules::Rules;
use super::uplift::{Crust, Uplift};
use crate::layout::Frame;
use crate::nodes::Nodes;
use crate::sea::DEEP_SEA_M;
use crate::stream_power::{self, Link, Resolution, SlopeLaw, Summit};
use crate::waters::drainage::Drainage;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, lerp, smoothstep, tan_deg};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// From coarse to fine. An iteration costs four times as much at each, so each has fewer.
pub(super) const RESOLUTIONS: [Resolution; 4] = [
    Resolution { spacing_m: 1280.0, iterations: 14 },
    Resolution { spacing_m: 640.0, iterations: 8 },
    Resolution { spacing_m: 320.0, iterations: 5 },
    Resolution { spacing_m: 160.0, iterations: 2 },
];

/// A wavelength in metres, and a number of octaves.
type Noise = (f32, u32);
const COVES: Noise = (2600.0, 4);
const HARDNESS: Noise = (2400.0, 3);
const HILL_COUNTRY: Noise = (13_000.0, 2);

// The sea floor, by how far inland a node is.
/// Nodes farther out than this stay deep sea whatever the coves do, and are skipped.
const OPEN_SEA: f32 = -0.46;
const COVE_STRENGTH: f32 = 0.055;
/// Near the border of the share, land gives out over this distance, and from this far before it.
const BORDER_FADE_M: f32 = 3000.0;
const BORDER_MARGIN: f32 = 0.1;
const SHALLOWS_M: f32 = -1.5;
const SHELF_FALL_M: f32 = 220.0;
const SHELF_EDGE: Ramp = Ramp(-0.07, -0.4);
/// By the distance from the border, at which neighbours must agree on deep sea.
const INSHORE_M: Ramp = Ramp(300.0, 2500.0);

// The uplift.
/// At the coast it has this share of its strength. It gains the rest over a span that `island_softness` widens.
const COASTAL_STRENGTH: f32 = 0.1;
const NARROWEST_COAST: f32 = 0.01;
const SOFT_COAST: f32 = 0.3;
const HARDNESS_GAIN: f32 = 1.1;
const SOFTEST_ROCK: f32 = 0.2;
/// Plains keep this share of the hills' uplift.
const PLAINS: f32 = 0.15;
const HILLY: Ramp = Ramp(-0.25, 0.3);
const RIFT_FLATTENING: f32 = 0.8;
/// Land in a rift sinks by half of the rift's depth when it is this many times as high. Lower land sinks less.
const RIFT_SOFTNESS: f32 = 1.6;

// The first guess at the heights.
const GUESS_INLAND_M: f32 = 300.0;
const GUESS_UPLIFT_M: f32 = 500.0;
/// A little disorder, in spacings, lets streams find ways that the coarser nodes did not have.
const LEVEL_DISORDER: f32 = 0.002;
const STEEP_DISORDER: f32 = 0.1;
/// How high the first land node stands over the sea at least.
const SHORE_M: f32 = 1.5;

// The slopes.
const GENTLEST: f32 = 0.0007;
/// Large rivers run on their own gravel: gently, and with a flat floor on either side.
const GRAVEL_KM2: Ramp = Ramp(6.0, 40.0);
const GRAVEL_SLOPE: f32 = 0.4;
const FLOOR_SLOPE: f32 = 0.12;
const FLOOR_BELOW_KM2: f32 = 1.0;

// The gain, which stands for 1 / K and is steered until the highest node is at `peak_m`.
/// About the height that a gain of 1 gives.
const HEIGHT_PER_GAIN_M: f32 = 4000.0;
const MOST_HILL_GAIN: f32 = 0.6;
const GAIN_STEP: Range<f32> = 0.6..1.5;
/// `peak_m` over these bounds the gain, as small islands cannot reach the peak at any.
const LEAST_GAIN_M: f32 = 40_000.0;
const MOST_GAIN_M: f32 = 1500.0;

/// What drives each node.
struct Forces {
    /// Uplift over erodibility, before the gain that brings the ranges to their height.
    ranges: Vec<f32>,
    hills: Vec<f32>,
    talus: Vec<f32>,
    rifts_m: Vec<f32>,
}

/// The result at one resolution.
struct Solved {
    nodes: Nodes,
    drainage: Drainage,
    forces: Forces,
}

struct Solver<'a> {
    rules: &'a Rules,
    frame: &'a Frame,
    uplift: Uplift,
    /// The continent's.
    rng: Rng,
    simd: SimdLevel,
    gain: Gain,
}

/// The factors on the uplift, which stand for 1 / K.
struct Gain {
    ranges: f32,
    hills: f32,
}

struct Law<'a> {
    forces: &'a Forces,
    gain: &'a mut Gain,
    peak_m: f32,
}

/// The finest nodes with their heights, and the way water ran on them before rifts sank and the sea rose.
pub(super) fn raise(
    rules: &Rules,
    frame: &Frame,
    rng: Rng,
    resolutions: &[Resolution],
    simd: SimdLevel,
) -> (Nodes, Drainage) {
    let uplift = Uplift::new(rules, frame, simd);
    let range_gain = rules.shape.peak_m / HEIGHT_PER_GAIN_M;
    let gain = Gain { ranges: range_gain, hills: range_gain.min(MOST_HILL_GAIN) };
    let mut solver = Solver { rules, frame, uplift, rng, simd, gain };
    let mut solved = solver.solve(resolutions[0], None);
    for resolution in &resolutions[1..] {
        solved = solver.solve(*resolution, Some(&solved.nodes));
    }
    let Solved { mut nodes, drainage, forces } = solved;
    for (height, rift_m) in nodes.heights.iter_mut().zip(forces.rifts_m) {
        let sunk_m = if *height > 0.0 { *height * rift_m / (*height + RIFT_SOFTNESS * rift_m) } else { 0.0 };
        *height = (*height - sunk_m - rules.sea.risen_m).max(DEEP_SEA_M);
    }
    (nodes, drainage)
}

impl Solver<'_> {
    fn solve(&mut self, Resolution { spacing_m, iterations }: Resolution, coarser: Option<&Nodes>) -> Solved {
        let [width, depth] = (self.frame.extent_m / spacing_m).to_array().map(|steps| steps as usize + 4);
        let mut nodes = Nodes::new(self.rng.with(spacing_m as u64), width, depth, spacing_m);
        let forces = self.lay_out(&mut nodes, coarser);
        let mut law = Law { forces: &forces, gain: &mut self.gain, peak_m: self.rules.shape.peak_m };
        let drainage = stream_power::solve(&mut law, &mut nodes, iterations);
        Solved { nodes, drainage, forces }
    }

    /// Gives the nodes the sea floor and a first guess at the land, from `coarser` if there is one.
    fn lay_out(&self, nodes: &mut Nodes, coarser: Option<&Nodes>) -> Forces {
        let shape = &self.rules.shape;
        let rng = self.rules.rng.named("rock");
        let inner = (1..nodes.depth - 1).flat_map(|row| row * nodes.width + 1..(row + 1) * nodes.width - 1);
        let inshore: Vec<(usize, Crust)> = inner
            .map(|node| (node, self.uplift.at(nodes.position(node))))
            .filter(|(_, crust)| crust.inset_m > 0.0 && crust.inland > OPEN_SEA)
            .collect();
        let points = Points::new(self.frame.origin, inshore.iter().map(|(node, _)| nodes.position(*node)));
        let noise = |salt: u64, (wavelength_m, octaves): Noise| {
            Fractal::perlin(rng.with(salt), wavelength_m, octaves).at(self.simd, &points)
        };
        let coves = noise(0, COVES);
        let hardness = noise(1, HARDNESS);
        let country = noise(2, HILL_COUNTRY);

        let zeros = || vec![0.0; nodes.heights.len()];
        let mut forces = Forces { ranges: zeros(), hills: zeros(), talus: zeros(), rifts_m: zeros() };
        let talus = tan_deg(shape.talus_deg);
        for (index, &(node, Crust { inland, uplift, rift, inset_m })) in inshore.iter().enumerate() {
            let inland = (inland + COVE_STRENGTH * coves[index]).min(inset_m / BORDER_FADE_M - BORDER_MARGIN);
            if inland <= 0.0 {
                let shelf_m = SHALLOWS_M + inland * SHELF_FALL_M + DEEP_SEA_M * SHELF_EDGE.at(inland);
                nodes.heights[node] = lerp(DEEP_SEA_M, shelf_m.max(DEEP_SEA_M), INSHORE_M.at(inset_m));
                continue;
            }
            let from_coast = smoothstep(0.0, NARROWEST_COAST + SOFT_COAST * shape.island_softness, inland);
            let rock = (1.0 + HARDNESS_GAIN * hardness[index]).max(SOFTEST_ROCK);
            let strength = lerp(COASTAL_STRENGTH, 1.0, from_coast) * rock;
            let hilliness = lerp(PLAINS, 1.0, HILLY.at(country[index]));
            forces.ranges[node] = uplift * strength;
            forces.hills[node] = shape.hills * hilliness * strength * (1.0 - RIFT_FLATTENING * rift);
            forces.talus[node] = talus * (1.0 + hardness[index]);
            forces.rifts_m[node] = rift * shape.rift_m;

            let guess_m = match coarser {
                Some(coarser) => coarser.height_at(nodes.position(node)).max(0.0),
                None => GUESS_INLAND_M * inland + GUESS_UPLIFT_M * uplift,
            };
            let disorder = LEVEL_DISORDER + STEEP_DISORDER * (forces.hills[node] + forces.ranges[node]).min(1.0);
            let disorder_m = rng.with(node as u64).unit(0) * nodes.spacing_m * disorder;
            nodes.heights[node] = guess_m + disorder_m + SHORE_M;
        }
        forces
    }
}

impl SlopeLaw for Law<'_> {
    const LAST_SWEEPS: usize = 2;

    #[inline]
    fn height_m(&mut self, Link { node, receiver, receiver_m, length_m, area_km2 }: Link, drainage: &Drainage) -> f32 {
        let Self { forces, gain, .. } = self;
        let balanced = (forces.ranges[node] * gain.ranges + forces.hills[node] * gain.hills) / area_km2.sqrt();
        let on_gravel = if area_km2 < FLOOR_BELOW_KM2 { FLOOR_SLOPE } else { GRAVEL_SLOPE };
        let slope =
            balanced.min(forces.talus[node]) * lerp(1.0, on_gravel, GRAVEL_KM2.at(drainage.areas_km2[receiver]));
        receiver_m.unwrap_or(SHORE_M) + slope.max(GENTLEST) * length_m
    }

    fn adjust_gain(&mut self, summit: Summit, _: bool) {
        let step = (self.peak_m / summit.height_m.max(1.0)).clamp(GAIN_STEP.start, GAIN_STEP.end);
        self.gain.ranges = (self.gain.ranges * step).clamp(self.peak_m / LEAST_GAIN_M, self.peak_m / MOST_GAIN_M);
    }
}
