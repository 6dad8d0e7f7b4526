//! Solves the levels of a continent's trunk rivers, from coarse nodes to fine.

use super::coast;
use super::fields::{Country, Fields};
use crate::layout::Frame;
use crate::mainlands::rules::Rules;
use crate::mainlands::slopes::Forces;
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

/// The first guess rises inland at this slope, and by this much on the crests.
const GUESS_SLOPE: f32 = 0.004;
const GUESS_RANGES_M: f32 = 1200.0;
/// A little disorder, as a slope, lets rivers find ways that the coarser nodes did not have.
const LEVEL_DISORDER: f32 = 0.0016;
const STEEP_DISORDER: f32 = 0.03;
/// Each node's own factor on its slope, which keeps rivers on a plain from running straight.
const EASING: Range<f32> = 0.35..1.65;
/// As a share of the talus. A steeper trunk would end up perched on the slope above its neighbour, with no ridge between.
const STEEPEST_TRUNK: f32 = 0.2;
/// The first node of a river stands at least this high.
const SHORE_M: f32 = 0.4;

/// The ranges' gain is steered until their highest hilltop is at `peak_m`. It starts at `peak_m` over this.
const HEIGHT_PER_GAIN_M: f32 = 8000.0;
const GAIN_STEP: Range<f32> = 0.7..1.3;
/// A small continent cannot reach the peak at any gain.
const MOST_GAIN_M: f32 = 5000.0;

/// The finest nodes, with each river's level. It scales the ranges' uplift in `fields` to what that took.
pub fn solve(rules: &Rules, frame: &Frame, fields: &mut Fields, rng: Rng, simd: SimdLevel) -> Nodes {
    let gain = rules.shape.peak_m / HEIGHT_PER_GAIN_M;
    let mut solver = Solver { rules, frame, fields, rng, simd, gain };
    let mut nodes = solver.solve(RESOLUTIONS[0], None);
    for resolution in &RESOLUTIONS[1..] {
        nodes = solver.solve(*resolution, Some(&nodes));
    }
    let gain = solver.gain;
    fields.cells.iter_mut().for_each(|country| country.ranges *= gain);
    nodes
}

struct Solver<'a> {
    rules: &'a Rules,
    frame: &'a Frame,
    fields: &'a Fields,
    /// The continent's.
    rng: Rng,
    simd: SimdLevel,
    gain: f32,
}

struct Law<'a> {
    drives: &'a [Drive],
    gain: &'a mut f32,
    talus: f32,
    peak_m: f32,
    is_finest: bool,
}

/// What drives a land node.
#[derive(Clone, Copy, Default)]
struct Drive {
    ranges: f32,
    hills: f32,
    plateau_m: f32,
    easing: f32,
}

impl Solver<'_> {
    fn solve(&mut self, Resolution { spacing_m, iterations }: Resolution, coarser: Option<&Nodes>) -> Nodes {
        let [width, depth] = (self.frame.extent_m / spacing_m).to_array().map(|steps| steps as usize + 4);
        let mut nodes = Nodes::new(self.rng.with(spacing_m as u64), width, depth, spacing_m);
        let drives = self.lay_out(&mut nodes, coarser);
        let mut law = Law {
            drives: &drives,
            gain: &mut self.gain,
            talus: tan_deg(self.rules.shape.talus_deg),
            peak_m: self.rules.shape.peak_m,
            is_finest: spacing_m == FINEST_M,
        };
        stream_power::solve(&mut law, &mut nodes, iterations);
        nodes
    }

    /// Gives the nodes the sea floor and a first guess at the land, from `coarser` if there is one.
    fn lay_out(&self, nodes: &mut Nodes, coarser: Option<&Nodes>) -> Vec<Drive> {
        let inner = (2..nodes.depth - 2).flat_map(|row| row * nodes.width + 2..(row + 1) * nodes.width - 2);
        let mut inshore: Vec<(usize, Country)> = inner
            .map(|node| (node, self.fields.at(nodes.position(node))))
            .filter(|(_, country)| country.inland_m > -coast::COVES_WITHIN_M)
            .collect();
        let coastal = inshore.iter().filter(|(_, country)| coast::is_coastal(country));
        let points = Points::new(self.frame.origin, coastal.map(|(node, _)| nodes.position(*node)));
        let coves = coast::coves(self.rules.rng, &points, self.simd);
        for ((_, country), cove) in inshore.iter_mut().filter(|(_, country)| coast::is_coastal(country)).zip(coves) {
            country.inland_m = coast::inland_m(country, cove);
        }

        let mut drives = vec![Drive::default(); nodes.heights.len()];
        for (node, Country { inland_m, ranges, hills, plateau_m, .. }) in inshore {
            if inland_m <= 0.0 {
                nodes.heights[node] = coast::sea_floor_m(inland_m);
                continue;
            }
            let luck = self.rng.named("levels").with(node as u64);
            let easing = lerp(EASING.start, EASING.end, luck.unit(0));
            drives[node] = Drive { ranges, hills, plateau_m, easing };
            let guess_m = match coarser {
                Some(coarser) => coarser.height_at(nodes.position(node)).max(0.0),
                None => GUESS_SLOPE * inland_m + GUESS_RANGES_M * ranges + plateau_m,
            };
            let disorder = LEVEL_DISORDER + STEEP_DISORDER * (hills + ranges).min(1.0);
            nodes.heights[node] = guess_m + luck.unit(1) * nodes.spacing_m * disorder + SHORE_M;
        }
        drives
    }
}

impl Law<'_> {
    fn forces(&self, node: usize) -> Forces {
        let Drive { ranges, hills, plateau_m, .. } = self.drives[node];
        Forces { uplift: ranges * *self.gain + hills, talus: self.talus, plateau_m }
    }
}

impl SlopeLaw for Law<'_> {
    #[inline]
    fn height_m(&mut self, Link { node, receiver_m, length_m, area_km2, .. }: Link, _: &Drainage) -> f32 {
        // The coast lies about half way to the node at sea.
        let length_m = if receiver_m.is_none() { 0.5 * length_m } else { length_m };
        let base_m = receiver_m.unwrap_or(SHORE_M);
        let balanced_m = self.forces(node).rise(base_m, length_m, area_km2, self.drives[node].easing);
        balanced_m.min(base_m + STEEPEST_TRUNK * self.talus * length_m)
    }

    fn adjust_gain(&mut self, summit: Summit, is_last_iteration: bool) {
        // The districts must get the very gain that the final levels were solved with.
        if self.is_finest && is_last_iteration {
            return;
        }
        let hilltop_m = summit.height_m + self.forces(summit.node).relief_m(summit.height_m);
        let step = (self.peak_m / hilltop_m.max(1.0)).clamp(GAIN_STEP.start, GAIN_STEP.end);
        *self.gain = (*self.gain * step).min(self.peak_m / MOST_GAIN_M);
    }
}
