//! Where on a continent a player should start: by a long river, among hills or under mountains, in a mild land.

use super::fields::STEP_M;
use super::mainland::Mainland;
use crate::climate;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{Ramp, bearing};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;

/// By the length of the river between its lakes, in straight lines from node to node.
const LONG_M: Ramp = Ramp(190_000.0, 260_000.0);
/// On a small continent, a river of this share of the longest will do.
const NEARLY_LONGEST: f32 = 0.8;
/// By the highest hilltops this far around, over the river.
const AROUND_M: f32 = 12_000.0;
const WAYS: u8 = 6;
const MOUNTAINS_M: Ramp = Ramp(100.0, 1500.0);
/// By the hilltops right here, over the river. A gorge is no place to start.
const OPEN_M: Ramp = Ramp(1000.0, 450.0);
const MILD_C: Ramp = Ramp(4.0, 10.0);
const NOT_HOT_C: Ramp = Ramp(24.0, 17.0);
const GREEN_RUNOFF: Ramp = Ramp(0.2, 0.9);
/// By the runoff, so that the river is a fine sight.
const WIDE_KM2: Ramp = Ramp(0.0, 2500.0);
/// What a place is still worth that lacks one of those.
const LACKING: f32 = 0.15;
/// A place counts half at this distance from the continent's centre.
const HALF_WORTH_M: f32 = 500_000.0;

pub fn choose(mainland: &Mainland, simd: SimdLevel) -> DVec2 {
    let Mainland { fields, nodes, rules, features, .. } = mainland;
    let lengths_m = river_lengths_m(mainland);
    let longest_m = lengths_m.iter().copied().fold(0.0, f32::max);
    let lattice = Lattice { origin: features.origin, step_m: STEP_M, width: fields.width, depth: fields.depth() };
    let airs = climate::air(rules.rng, simd, &rules.climate, lattice);
    let ways: Vec<Vec2> = (0..WAYS).map(|way| bearing(360.0 * f32::from(way) / f32::from(WAYS))).collect();
    let worth = |node: usize| {
        let at = nodes.position(node);
        let level_m = nodes.heights[node];
        let here = fields.at(at);
        let around_m = ways.iter().map(|way| fields.at(at + *way * AROUND_M).tops_m).fold(0.0, f32::max);
        let air = airs[(at.y / STEP_M) as usize * fields.width + (at.x / STEP_M) as usize];
        let temperature_c = air.temperature_c - rules.climate.lapse_c_per_km * level_m / 1000.0;
        let assets = [
            OPEN_M.at(here.tops_m - level_m),
            MILD_C.at(temperature_c) * NOT_HOT_C.at(temperature_c),
            GREEN_RUNOFF.at(here.runoff),
            WIDE_KM2.at(mainland.runoff_km2[node]),
            LONG_M.at(lengths_m[node]),
        ];
        let remoteness = mainland.place(node).distance(mainland.centre) as f32 / HALF_WORTH_M;
        let mountains = MOUNTAINS_M.at(around_m - level_m) + f32::EPSILON;
        mountains * assets.iter().map(|asset| LACKING + asset).product::<f32>() / (1.0 + remoteness)
    };
    let on_long_rivers =
        (0..lengths_m.len()).filter(|node| lengths_m[*node] >= (NEARLY_LONGEST * longest_m).clamp(1.0, LONG_M.0));
    let best = on_long_rivers.map(|node| (worth(node), node)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(mainland.centre, |(_, node)| mainland.place(node))
}

/// For each node, the length of the whole river that it lies on.
fn river_lengths_m(mainland: &Mainland) -> Vec<f32> {
    let flows = |node: usize| mainland.is_wet(node) && !mainland.is_in_lake(node);
    let goes_on = |node: usize| {
        let below = mainland.receiver(node);
        (flows(below) && !mainland.is_mouth(node) && mainland.main_donor(below) == Some(node)).then_some(below)
    };
    let is_source = |node: &usize| {
        flows(*node) && mainland.main_donor(*node).filter(|donor| flows(*donor)).and_then(goes_on) != Some(*node)
    };
    let mut lengths_m = vec![0.0; mainland.receivers.len()];
    for source in (0..lengths_m.len()).filter(is_source) {
        let river = || std::iter::successors(Some(source), |node| goes_on(*node));
        let steps = river().zip(river().skip(1));
        let length_m: f32 =
            steps.map(|(from, to)| mainland.nodes.position(from).distance(mainland.nodes.position(to))).sum();
        river().for_each(|node| lengths_m[node] = length_m);
    }
    lengths_m
}
