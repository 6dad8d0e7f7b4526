//! Chooses where on a continent a player starts: by a long river, among hills or below mountains, in a mild climate.
//!
//! Each [`Ramp`] below maps one property of a node to a score from 0 to 1.

use super::fields::STEP_M;
use super::mainland::Mainland;
use crate::climate;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

/// Scores the length of the node's river between lakes, measured in straight lines from node to node.
const LONG_M: Ramp = Ramp(190_000.0, 260_000.0);
/// On a continent with no long river, a river qualifies if it has this fraction of the longest river's length.
const NEARLY_LONGEST: f32 = 0.8;
/// The hilltops around a node are sampled at this distance, in `BEARINGS` directions.
const AROUND_M: f32 = 12_000.0;
const BEARINGS: u8 = 6;
/// Scores the height of the highest of those hilltops above the river.
const MOUNTAINS_M: Ramp = Ramp(100.0, 1500.0);
/// Scores the height of the hilltops at the node itself above the river. A gorge is a poor place to start.
const OPEN_M: Ramp = Ramp(1000.0, 450.0);
const MILD_C: Ramp = Ramp(4.0, 10.0);
const NOT_HOT_C: Ramp = Ramp(24.0, 17.0);
const GREEN_RUNOFF: Ramp = Ramp(0.2, 0.9);
/// Scores the river's runoff, because a wide river is a fine sight.
const WIDE_KM2: Ramp = Ramp(0.0, 2500.0);
/// Added to each factor of the score but the mountains, so that a node which lacks one quality still has some score.
const BASE_FACTOR: f32 = 0.15;
/// A node's score is halved at this distance from the continent's centre.
const HALF_SCORE_M: f32 = 500_000.0;

pub fn choose(mainland: &Mainland, simd: SimdLevel) -> DVec2 {
    let Mainland { fields, nodes, params, features, .. } = mainland;
    let lengths_m = river_lengths_m(mainland);
    let longest_m = lengths_m.iter().copied().fold(0.0, f32::max);
    let lattice = Lattice { origin: features.origin, step_m: STEP_M, width: fields.width, depth: fields.depth() };
    let airs = climate::air(params.rng, simd, &params.climate, lattice);
    let directions: Vec<Vec2> =
        (0..BEARINGS).map(|index| bearing(360.0 * f32::from(index) / f32::from(BEARINGS))).collect();
    let score = |node: usize| {
        let at = nodes.position(node);
        let level_m = nodes.heights[node];
        let here = fields.at(at);
        let around_m =
            directions.iter().map(|direction| fields.at(at + *direction * AROUND_M).hilltops_m).fold(0.0, f32::max);
        let air = airs[(at.y / STEP_M) as usize * fields.width + (at.x / STEP_M) as usize];
        let temperature_c = air.temperature_c - params.climate.lapse_c_per_km * level_m / 1000.0;
        let factors = [
            OPEN_M.at(here.hilltops_m - level_m),
            MILD_C.at(temperature_c) * NOT_HOT_C.at(temperature_c),
            GREEN_RUNOFF.at(here.runoff),
            WIDE_KM2.at(mainland.runoff_km2[node]),
            LONG_M.at(lengths_m[node]),
        ];
        let remoteness = mainland.world_position(node).distance(mainland.centre) as f32 / HALF_SCORE_M;
        let mountains = MOUNTAINS_M.at(around_m - level_m) + f32::EPSILON;
        mountains * factors.iter().map(|factor| BASE_FACTOR + factor).product::<f32>() / (1.0 + remoteness)
    };
    let on_long_rivers =
        (0..lengths_m.len()).filter(|node| lengths_m[*node] >= (NEARLY_LONGEST * longest_m).clamp(1.0, LONG_M.0));
    let best = on_long_rivers.map(|node| (score(node), node)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(mainland.centre, |(_, node)| mainland.world_position(node))
}

/// Returns, for each node, the length of the whole river that it lies on.
fn river_lengths_m(mainland: &Mainland) -> Vec<f32> {
    let flows = |node: usize| mainland.has_river(node) && !mainland.is_in_lake(node);
    let downstream = |node: usize| {
        let receiver = mainland.receiver(node);
        (flows(receiver) && !mainland.is_mouth(node) && mainland.main_donor(receiver) == Some(node)).then_some(receiver)
    };
    let is_source = |node: &usize| {
        flows(*node) && mainland.main_donor(*node).filter(|donor| flows(*donor)).and_then(downstream) != Some(*node)
    };
    let mut lengths_m = vec![0.0; mainland.receivers.len()];
    for source in (0..lengths_m.len()).filter(is_source) {
        let river = || std::iter::successors(Some(source), |node| downstream(*node));
        let steps = river().zip(river().skip(1));
        let length_m: f32 =
            steps.map(|(from, to)| mainland.nodes.position(from).distance(mainland.nodes.position(to))).sum();
        river().for_each(|node| lengths_m[node] = length_m);
    }
    lengths_m
}
