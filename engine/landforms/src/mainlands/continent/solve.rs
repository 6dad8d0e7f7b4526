//! The steps that solve a continent.

use super::fields::Fields;
use super::mainland::{ENDS_AT_SEA, IN_LAKE, Mainland};
use super::{blocks, coast, crust, deltas, great_lakes, levels, rain};
use crate::features::{Features, PlaceKind};
use crate::layout::{ContinentId, Frame};
use crate::mainlands::rules::Rules;
use crate::nodes::Nodes;
use crate::sites::landmarks::{self, Worth};
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames, PARTS};
use crate::waters::drainage::Drainage;
use glam::DVec2;
use thalweg_kernels::noise::Points;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The places along an edge at which it is checked for a bay.
const SOUNDINGS: [f32; 4] = [0.2, 0.4, 0.6, 0.8];

pub(super) fn rng_of(rules: &Rules, id: ContinentId) -> Rng {
    rules.rng.named("mainland").at(id.x.into(), id.z.into())
}

pub fn solve(rules: &Rules, id: ContinentId, simd: SimdLevel) -> Mainland {
    let frame = Frame::new(&rules.layout, id);
    let origin = frame.origin;
    let rng = rng_of(rules, id);
    let mut fields = crust::fields(rules, &frame, simd);
    let mut nodes = levels::solve(rules, &frame, &mut fields, rng, simd);
    deltas::build_lobes(rules, origin, &mut nodes, &mut fields, rng.named("deltas"), simd);
    rain::fall(rules, origin, &nodes, &mut fields, simd);

    // The levels stay as they are after this routing, so no trunk has a much lower one beside it.
    let drainage = Drainage::route(&nodes);
    drainage.upward().for_each(|node| nodes.heights[node] = drainage.filled[node]);
    let mut waters = bay_mouths(rules, &nodes, &drainage, &fields, origin, simd);

    let cell_km2 = nodes.spacing_m * nodes.spacing_m / 1e6;
    let mut runoff_km2 = vec![0.0; nodes.heights.len()];
    let mut donors: Vec<u32> = (0..nodes.heights.len() as u32).collect();
    for node in drainage.upward().rev() {
        runoff_km2[node] += cell_km2 * fields.at(nodes.position(node)).runoff;
        let below = drainage.receiver(node);
        if waters[node] != ENDS_AT_SEA && nodes.heights[below] >= 0.0 {
            runoff_km2[below] += runoff_km2[node];
            let rival = donors[below] as usize;
            if rival == below || runoff_km2[node] > runoff_km2[rival] {
                donors[below] = node as u32;
            }
        }
    }

    let mut features = Features { origin, extent_m: nodes.extent_m(), ..Features::default() };
    let lakes = rules.shape.great_lakes;
    let sunk = great_lakes::sink(lakes, rng.named("lakes"), &mut nodes, &drainage, &runoff_km2, &mut features, simd);
    waters.iter_mut().zip(sunk).filter(|(_, is_sunk)| *is_sunk).for_each(|(water, _)| *water |= IN_LAKE);

    name_lakes(rng, &nodes, &mut features);

    let tiles = blocks::share_out(&nodes, &drainage, &fields, origin);
    let Drainage { receivers, order, .. } = drainage;
    let centre = frame.centre;
    let rules = rules.clone();
    let mut mainland =
        Mainland { rules, rng, centre, fields, nodes, receivers, donors, runoff_km2, waters, tiles, features };
    deltas::fork(&mut mainland, &order);

    mainland
}

/// They take the runs of names at the end, whose tiles lie far out at sea.
fn name_lakes(rng: Rng, nodes: &Nodes, features: &mut Features) {
    const RUNS: usize = 8;
    let runs = (PARTS - RUNS..PARTS).map(|part| NumberedNames::new(rng, part));
    let mut names = runs.flat_map(|mut run| (0..MOST_OF_A_KIND).map(move |_| run.next(PlaceKind::Lake)));
    let worth = Worth { is_high: Box::new(|_| false), least_lake_m: 0.0, most_of_a_kind: RUNS * MOST_OF_A_KIND };
    landmarks::name_all(nodes, &worth, features, &mut |_| names.next().unwrap_or_default());
}

/// Marks the nodes whose way to the next land node crosses a bay.
fn bay_mouths(
    rules: &Rules,
    nodes: &Nodes,
    drainage: &Drainage,
    fields: &Fields,
    origin: DVec2,
    simd: SimdLevel,
) -> Vec<u8> {
    let is_coastal = |node: &usize| coast::is_coastal(&fields.at(nodes.position(*node)));
    let coastal: Vec<usize> = drainage.upward().filter(is_coastal).collect();
    let soundings = |node: usize| {
        let from = nodes.position(node);
        SOUNDINGS.map(|share| from + (nodes.position(drainage.receiver(node)) - from) * share)
    };
    let coves = coast::coves(rules.rng, &Points::new(origin, coastal.iter().flat_map(|node| soundings(*node))), simd);
    let mut waters = vec![0; nodes.heights.len()];
    for (node, coves) in coastal.into_iter().zip(coves.chunks_exact(SOUNDINGS.len())) {
        if soundings(node).into_iter().zip(coves).any(|(at, cove)| coast::inland_m(&fields.at(at), *cove) <= 0.0) {
            waters[node] = ENDS_AT_SEA;
        }
    }
    waters
}
