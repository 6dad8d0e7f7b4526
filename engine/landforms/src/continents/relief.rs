//! Solves a continent's heights by the stream power law, from coarse nodes to fine.

use super::params::Params;
use super::uplift::{UpliftGrid, UpliftSample};
use crate::fork::Fork;
use crate::layout::VoronoiCell;
use crate::nodes::Nodes;
use crate::sea::DEEP_SEA_M;
use crate::stream_power::{self, Link, Resolution, SlopeLaw, Summit};
use crate::waters::drainage::Drainage;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, lerp, smoothstep, tan_deg};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The resolutions of the solve, from coarse to fine. An iteration costs four times as much at each finer resolution,
/// so finer resolutions get fewer iterations.
pub(super) const RESOLUTIONS: [Resolution; 4] = [
    Resolution { spacing_m: 1280.0, iterations: 14 },
    Resolution { spacing_m: 640.0, iterations: 8 },
    Resolution { spacing_m: 320.0, iterations: 5 },
    Resolution { spacing_m: 160.0, iterations: 2 },
];

/// The parameters of a fractal noise: its wavelength in metres, and its number of octaves.
type Noise = (f32, u32);
const COVES: Noise = (2600.0, 4);
const HARDNESS: Noise = (2400.0, 3);
const HILL_COUNTRY: Noise = (13_000.0, 2);

// The sea floor, as a function of a node's `inland` value, which is negative at sea.
/// A node whose `inland` value is below this stays deep sea whatever the cove noise adds, so it is skipped.
const OPEN_SEA: f32 = -0.46;
const COVE_STRENGTH: f32 = 0.055;
/// Near the border of the Voronoi cell, `inland` is capped at the distance from the border divided by this length,
/// minus [`BORDER_MARGIN`]. So the land ends before the border.
const BORDER_FADE_M: f32 = 3000.0;
const BORDER_MARGIN: f32 = 0.1;
const SHALLOWS_M: f32 = -1.5;
const SHELF_FALL_M: f32 = 220.0;
const SHELF_EDGE: Ramp = Ramp(-0.07, -0.4);
/// Blends from deep sea to the shelf with the distance from the cell's border, where neighbouring continents must both
/// have deep sea.
const INSHORE_M: Ramp = Ramp(300.0, 2500.0);

// The uplift.
/// At the coast the uplift has this fraction of its strength. It reaches full strength over a span of `inland` that
/// `island_softness` widens.
const COASTAL_STRENGTH: f32 = 0.1;
const MIN_COAST_WIDTH: f32 = 0.01;
const SOFT_COAST_WIDTH: f32 = 0.3;
const HARDNESS_GAIN: f32 = 1.1;
const MIN_HARDNESS: f32 = 0.2;
/// Plains get this fraction of the uplift of hill country.
const PLAINS_UPLIFT: f32 = 0.15;
const HILLY: Ramp = Ramp(-0.25, 0.3);
const RIFT_FLATTENING: f32 = 0.8;
/// Land in a rift sinks by half of the rift's depth if its height is this multiple of that depth. Lower land sinks
/// less.
const RIFT_SOFTNESS: f32 = 1.6;

// The first guess at the heights.
const GUESS_INLAND_M: f32 = 300.0;
const GUESS_UPLIFT_M: f32 = 500.0;
/// Random height jitter, in node spacings, on flat land and in addition on uplifted land. It lets streams find routes
/// that the coarser resolution did not have.
const FLAT_JITTER: f32 = 0.002;
const STEEP_JITTER: f32 = 0.1;
/// The minimum height of the land nodes next to the sea.
pub(super) const SHORE_M: f32 = 1.5;

// The slopes.
pub(super) const MIN_SLOPE: f32 = 0.0007;
/// Large rivers flow on their own gravel, so they have a gentle slope and a flat valley floor on each side. This ramp
/// blends the effect in by the receiver's catchment area.
const GRAVEL_KM2: Ramp = Ramp(6.0, 40.0);
const GRAVEL_SLOPE: f32 = 0.4;
const FLOOR_SLOPE: f32 = 0.12;
const FLOOR_BELOW_KM2: f32 = 1.0;

// The gain stands for 1 / K in the stream power law. It is adjusted until the highest node is at `peak_m`.
/// The approximate peak height that a gain of 1 gives.
const HEIGHT_PER_GAIN_M: f32 = 4000.0;
const MAX_HILL_GAIN: f32 = 0.6;
const GAIN_STEP: Range<f32> = 0.6..1.5;
/// The gain is clamped between `peak_m` divided by each of these two values, because a small island cannot reach
/// `peak_m` at any gain.
const MIN_GAIN_DIVISOR_M: f32 = 40_000.0;
const MAX_GAIN_DIVISOR_M: f32 = 1500.0;

/// The inputs of the slope law at one node.
#[derive(Clone, Copy, Default)]
struct NodeInput {
    /// The uplift of the mountain ranges divided by the erodibility, before the gain that brings the ranges to their
    /// height.
    ranges: f32,
    hills: f32,
    talus: f32,
    rift_m: f32,
}

/// The result at one resolution.
struct Solution {
    nodes: Nodes,
    drainage: Drainage,
    inputs: Vec<NodeInput>,
}

struct Solver<'a> {
    params: &'a Params,
    voronoi_cell: &'a VoronoiCell,
    uplift: UpliftGrid,
    /// The continent's RNG.
    rng: Rng,
    simd: SimdLevel,
    fork: Fork,
    gain: Gain,
}

/// The factors on the uplift, which stand for 1 / K.
struct Gain {
    ranges: f32,
    hills: f32,
}

struct Law<'a> {
    inputs: &'a [NodeInput],
    gain: &'a mut Gain,
    peak_m: f32,
}

/// Solves the heights at each resolution in turn. Returns the finest nodes, and their drainage from before the rifts
/// and the recipe's water level lowered the land.
pub(super) fn solve_heights(
    params: &Params,
    voronoi_cell: &VoronoiCell,
    rng: Rng,
    resolutions: &[Resolution],
    simd: SimdLevel,
    fork: Fork,
) -> (Nodes, Drainage) {
    let uplift = UpliftGrid::new(params, voronoi_cell, simd, fork);
    let range_gain = params.shape.peak_m / HEIGHT_PER_GAIN_M;
    let gain = Gain { ranges: range_gain, hills: range_gain.min(MAX_HILL_GAIN) };
    let mut solver = Solver { params, voronoi_cell, uplift, rng, simd, fork, gain };
    let mut solution = solver.solve(resolutions[0], None);
    for resolution in &resolutions[1..] {
        solution = solver.solve(*resolution, Some(&solution.nodes));
    }
    let Solution { mut nodes, drainage, inputs } = solution;
    for (height, NodeInput { rift_m, .. }) in nodes.heights.iter_mut().zip(inputs) {
        let sunk_m = if *height > 0.0 { *height * rift_m / (*height + RIFT_SOFTNESS * rift_m) } else { 0.0 };
        *height = (*height - sunk_m - params.sea.water_level_m).max(DEEP_SEA_M);
    }
    (nodes, drainage)
}

impl Solver<'_> {
    fn solve(&mut self, Resolution { spacing_m, iterations }: Resolution, coarser: Option<&Nodes>) -> Solution {
        let [width, depth] = (self.voronoi_cell.extent_m / spacing_m).to_array().map(|steps| steps as usize + 4);
        let mut nodes = Nodes::new(self.rng.with(spacing_m as u64), width, depth, spacing_m);
        let inputs = self.initialise(&mut nodes, coarser);
        let mut law = Law { inputs: &inputs, gain: &mut self.gain, peak_m: self.params.shape.peak_m };
        let drainage = stream_power::solve(&mut law, &mut nodes, iterations);
        Solution { nodes, drainage, inputs }
    }

    /// Sets the heights of the sea floor and a first guess at the heights of the land, which comes from `coarser` if
    /// that is given. Returns the inputs of the slope law.
    fn initialise(&self, nodes: &mut Nodes, coarser: Option<&Nodes>) -> Vec<NodeInput> {
        let mut inputs = vec![NodeInput::default(); nodes.heights.len()];
        let bands = self.fork.in_bands(1..nodes.depth - 1, |rows| self.inshore_nodes(nodes, coarser, rows));
        for (node, height_m, input) in bands.into_iter().flatten() {
            (nodes.heights[node as usize], inputs[node as usize]) = (height_m, input);
        }
        inputs
    }

    /// Returns each node of some rows that is not in the open sea, with its first height and its input.
    fn inshore_nodes(&self, nodes: &Nodes, coarser: Option<&Nodes>, rows: Range<usize>) -> Vec<(u32, f32, NodeInput)> {
        let shape = &self.params.shape;
        let rng = self.params.rng.named("rock");
        let inner = rows.flat_map(|row| row * nodes.width + 1..(row + 1) * nodes.width - 1);
        let inshore: Vec<(usize, UpliftSample)> = inner
            .map(|node| (node, self.uplift.at(nodes.position(node))))
            .filter(|(_, sample)| sample.inset_m > 0.0 && sample.inland > OPEN_SEA)
            .collect();
        let points = Points::new(self.voronoi_cell.origin, inshore.iter().map(|(node, _)| nodes.position(*node)));
        let noise = |salt: u64, (wavelength_m, octaves): Noise| {
            Fractal::perlin(rng.with(salt), wavelength_m, octaves).at(self.simd, &points)
        };
        let coves = noise(0, COVES);
        let hardness = noise(1, HARDNESS);
        let hill_noise = noise(2, HILL_COUNTRY);

        let mut found = Vec::with_capacity(inshore.len());
        let talus = tan_deg(shape.talus_deg);
        for (index, &(node, UpliftSample { inland, uplift, rift, inset_m })) in inshore.iter().enumerate() {
            let inland = (inland + COVE_STRENGTH * coves[index]).min(inset_m / BORDER_FADE_M - BORDER_MARGIN);
            if inland <= 0.0 {
                let shelf_m = SHALLOWS_M + inland * SHELF_FALL_M + DEEP_SEA_M * SHELF_EDGE.at(inland);
                let floor_m = lerp(DEEP_SEA_M, shelf_m.max(DEEP_SEA_M), INSHORE_M.at(inset_m));
                found.push((node as u32, floor_m, NodeInput::default()));
                continue;
            }
            let from_coast = smoothstep(0.0, MIN_COAST_WIDTH + SOFT_COAST_WIDTH * shape.island_softness, inland);
            let rock = (1.0 + HARDNESS_GAIN * hardness[index]).max(MIN_HARDNESS);
            let strength = lerp(COASTAL_STRENGTH, 1.0, from_coast) * rock;
            let hilliness = lerp(PLAINS_UPLIFT, 1.0, HILLY.at(hill_noise[index]));
            let input = NodeInput {
                ranges: uplift * strength,
                hills: shape.hills * hilliness * strength * (1.0 - RIFT_FLATTENING * rift),
                talus: talus * (1.0 + hardness[index]),
                rift_m: rift * shape.rift_m,
            };

            let guess_m = match coarser {
                Some(coarser) => coarser.height_at(nodes.position(node)).max(0.0),
                None => GUESS_INLAND_M * inland + GUESS_UPLIFT_M * uplift,
            };
            let jitter = FLAT_JITTER + STEEP_JITTER * (input.hills + input.ranges).min(1.0);
            let jitter_m = rng.with(node as u64).unit(0) * nodes.spacing_m * jitter;
            found.push((node as u32, guess_m + jitter_m + SHORE_M, input));
        }
        found
    }
}

/// The factor on the slope of a node with the catchment `area_km2`, by the gravel of the river that it drains to.
#[inline]
pub(super) fn gravel_factor(area_km2: f32, receiver_km2: f32) -> f32 {
    let on_gravel = if area_km2 < FLOOR_BELOW_KM2 { FLOOR_SLOPE } else { GRAVEL_SLOPE };
    lerp(1.0, on_gravel, GRAVEL_KM2.at(receiver_km2))
}

impl SlopeLaw for Law<'_> {
    const LAST_SWEEPS: usize = 2;

    #[inline]
    fn height_m(&mut self, Link { node, receiver, receiver_m, length_m, area_km2 }: Link, drainage: &Drainage) -> f32 {
        let Self { inputs, gain, .. } = self;
        let steady_slope = (inputs[node].ranges * gain.ranges + inputs[node].hills * gain.hills) / area_km2.sqrt();
        let slope = steady_slope.min(inputs[node].talus) * gravel_factor(area_km2, drainage.areas_km2[receiver]);
        receiver_m.unwrap_or(SHORE_M) + slope.max(MIN_SLOPE) * length_m
    }

    fn adjust_gain(&mut self, summit: Summit, _: bool) {
        let step = (self.peak_m / summit.height_m.max(1.0)).clamp(GAIN_STEP.start, GAIN_STEP.end);
        self.gain.ranges =
            (self.gain.ranges * step).clamp(self.peak_m / MIN_GAIN_DIVISOR_M, self.peak_m / MAX_GAIN_DIVISOR_M);
    }
}
