//! Solves the water levels of a continent's trunk rivers by the stream power law, from coarse nodes to fine ones.

use super::coast;
use super::fields::{FieldSample, Fields};
use crate::layout::VoronoiCell;
use crate::mainlands::params::Params;
use crate::mainlands::slopes::SlopeParams;
use crate::nodes::Nodes;
use crate::stream_power::{self, Link, Resolution, SlopeLaw, Summit};
use crate::waters::drainage::Drainage;
use std::ops::Range;
use thalweg_kernels::math::{lerp, tan_deg};
use thalweg_kernels::noise::Points;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

const FINEST_M: f32 = 4000.0;
const RESOLUTIONS: [Resolution; 4] = [
    Resolution { spacing_m: 32_000.0, iterations: 12 },
    Resolution { spacing_m: 16_000.0, iterations: 8 },
    Resolution { spacing_m: 8000.0, iterations: 4 },
    Resolution { spacing_m: FINEST_M, iterations: 2 },
];

/// The initial guess of the heights rises inland at this slope, and by `GUESS_RANGES_M` more on the crests.
const GUESS_SLOPE: f32 = 0.004;
const GUESS_RANGES_M: f32 = 1200.0;
/// The initial heights get a random perturbation, which lets rivers find paths that the coarser nodes did not have. Its
/// max is this many node spacings, plus `UPLIFT_PERTURBATION` spacings for each unit of uplift.
const BASE_PERTURBATION: f32 = 0.0016;
const UPLIFT_PERTURBATION: f32 = 0.03;
/// The range of each node's random factor on its slope, which keeps rivers on a plain from running straight.
const SLOPE_FACTOR: Range<f32> = 0.35..1.65;
/// The max slope of a trunk, as a fraction of the talus. A steeper trunk would end up perched on the slope above its
/// neighbour, with no ridge between them.
const MAX_TRUNK_SLOPE: f32 = 0.2;
/// The min height of the land node at a river's mouth.
const SHORE_M: f32 = 0.4;

/// The gain that multiplies the ranges' uplift starts at `peak_m` divided by this. The solver then adjusts the gain
/// until the highest hilltop is at `peak_m`.
const HEIGHT_PER_GAIN_M: f32 = 8000.0;
/// The range of the factor by which one adjustment may change the gain.
const GAIN_STEP: Range<f32> = 0.7..1.3;
/// The gain is at most `peak_m` divided by this, because a small continent cannot reach `peak_m` at any gain.
const MIN_HEIGHT_PER_GAIN_M: f32 = 5000.0;

/// Returns the nodes of the finest resolution, whose heights are the rivers' water levels. Also multiplies the ranges'
/// uplift in `fields` by the final gain.
pub fn solve(params: &Params, voronoi_cell: &VoronoiCell, fields: &mut Fields, rng: Rng, simd: SimdLevel) -> Nodes {
    let gain = params.shape.peak_m / HEIGHT_PER_GAIN_M;
    let mut solver = Solver { params, voronoi_cell, fields, rng, simd, gain };
    let mut nodes = solver.solve(RESOLUTIONS[0], None);
    for resolution in &RESOLUTIONS[1..] {
        nodes = solver.solve(*resolution, Some(&nodes));
    }
    let gain = solver.gain;
    fields.cells.iter_mut().for_each(|sample| sample.range_uplift *= gain);
    nodes
}

struct Solver<'a> {
    params: &'a Params,
    voronoi_cell: &'a VoronoiCell,
    fields: &'a Fields,
    /// The continent's RNG.
    rng: Rng,
    simd: SimdLevel,
    gain: f32,
}

struct Law<'a> {
    forcings: &'a [NodeForcing],
    gain: &'a mut f32,
    talus: f32,
    peak_m: f32,
    is_finest: bool,
}

/// The inputs of the slope law at a land node, before the gain is applied.
#[derive(Clone, Copy, Default)]
struct NodeForcing {
    range_uplift: f32,
    hill_uplift: f32,
    plateau_m: f32,
    slope_factor: f32,
}

impl Solver<'_> {
    fn solve(&mut self, Resolution { spacing_m, iterations }: Resolution, coarser: Option<&Nodes>) -> Nodes {
        let [width, depth] = (self.voronoi_cell.extent_m / spacing_m).to_array().map(|steps| steps as usize + 4);
        let mut nodes = Nodes::new(self.rng.with(spacing_m as u64), width, depth, spacing_m);
        let forcings = self.initialise(&mut nodes, coarser);
        let mut law = Law {
            forcings: &forcings,
            gain: &mut self.gain,
            talus: tan_deg(self.params.shape.talus_deg),
            peak_m: self.params.shape.peak_m,
            is_finest: spacing_m == FINEST_M,
        };
        stream_power::solve(&mut law, &mut nodes, iterations);
        nodes
    }

    /// Sets the heights of the sea floor and an initial guess at those of the land, which is interpolated from
    /// `coarser` if that is given. Returns the forcing of each node.
    fn initialise(&self, nodes: &mut Nodes, coarser: Option<&Nodes>) -> Vec<NodeForcing> {
        let inner = (2..nodes.depth - 2).flat_map(|row| row * nodes.width + 2..(row + 1) * nodes.width - 2);
        let mut inshore: Vec<(usize, FieldSample)> = inner
            .map(|node| (node, self.fields.at(nodes.position(node))))
            .filter(|(_, sample)| sample.inland_m > -coast::COVES_WITHIN_M)
            .collect();
        let coastal = inshore.iter().filter(|(_, sample)| coast::is_coastal(sample));
        let points = Points::new(self.voronoi_cell.origin, coastal.map(|(node, _)| nodes.position(*node)));
        let coves = coast::coves(self.params, &points, self.simd);
        for ((_, sample), cove) in inshore.iter_mut().filter(|(_, sample)| coast::is_coastal(sample)).zip(coves) {
            sample.inland_m = coast::inland_m(sample, cove);
        }

        let mut forcings = vec![NodeForcing::default(); nodes.heights.len()];
        for (node, FieldSample { inland_m, range_uplift, hill_uplift, plateau_m, .. }) in inshore {
            if inland_m <= 0.0 {
                nodes.heights[node] = coast::sea_floor_m(inland_m);
                continue;
            }
            let node_rng = self.rng.named("levels").with(node as u64);
            let slope_factor = lerp(SLOPE_FACTOR.start, SLOPE_FACTOR.end, node_rng.unit(0));
            forcings[node] = NodeForcing { range_uplift, hill_uplift, plateau_m, slope_factor };
            let guess_m = match coarser {
                Some(coarser) => coarser.height_at(nodes.position(node)).max(0.0),
                None => GUESS_SLOPE * inland_m + GUESS_RANGES_M * range_uplift + plateau_m,
            };
            let perturbation = BASE_PERTURBATION + UPLIFT_PERTURBATION * (hill_uplift + range_uplift).min(1.0);
            nodes.heights[node] = guess_m + node_rng.unit(1) * nodes.spacing_m * perturbation + SHORE_M;
        }
        forcings
    }
}

impl Law<'_> {
    fn slope_params(&self, node: usize) -> SlopeParams {
        let NodeForcing { range_uplift, hill_uplift, plateau_m, .. } = self.forcings[node];
        SlopeParams { uplift: range_uplift * *self.gain + hill_uplift, talus: self.talus, plateau_m }
    }
}

impl SlopeLaw for Law<'_> {
    #[inline]
    fn height_m(&mut self, Link { node, receiver_m, length_m, area_km2, .. }: Link, _: &Drainage) -> f32 {
        // The coast lies about half way between the last land node and its receiver in the sea.
        let length_m = if receiver_m.is_none() { 0.5 * length_m } else { length_m };
        let base_m = receiver_m.unwrap_or(SHORE_M);
        let balanced_m = self.slope_params(node).rise(base_m, length_m, area_km2, self.forcings[node].slope_factor);
        balanced_m.min(base_m + MAX_TRUNK_SLOPE * self.talus * length_m)
    }

    fn adjust_gain(&mut self, summit: Summit, is_last_iteration: bool) {
        // The districts must use exactly the gain that the final water levels were solved with.
        if self.is_finest && is_last_iteration {
            return;
        }
        let hilltop_m = summit.height_m + self.slope_params(summit.node).relief_m(summit.height_m);
        let step = (self.peak_m / hilltop_m.max(1.0)).clamp(GAIN_STEP.start, GAIN_STEP.end);
        *self.gain = (*self.gain * step).min(self.peak_m / MIN_HEIGHT_PER_GAIN_M);
    }
}
