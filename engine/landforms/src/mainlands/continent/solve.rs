//! Runs the steps that solve a continent: crust, water levels, deltas, climate, drainage, lakes and district tiles.

use super::fields::Fields;
use super::mainland::{ENDS_AT_SEA, IN_LAKE, Mainland};
use super::{blocks, coast, crust, deltas, great_lakes, levels, rain};
use crate::features::{Features, PlaceKind};
use crate::fork::Fork;
use crate::layout::{ContinentId, VoronoiCell};
use crate::mainlands::params::Params;
use crate::nodes::Nodes;
use crate::sites::landmarks::{self, LandmarkCriteria};
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames, PARTS};
use crate::waters::drainage::Drainage;
use glam::DVec2;
use thalweg_kernels::noise::Points;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The fractions of an edge's length at which it is tested for crossing a bay.
const BAY_PROBES: [f32; 4] = [0.2, 0.4, 0.6, 0.8];

pub(super) fn rng_of(params: &Params, id: ContinentId) -> Rng {
    params.rng.named("mainland").at(id.x.into(), id.z.into())
}

pub fn solve(params: &Params, id: ContinentId, simd: SimdLevel, fork: Fork) -> Mainland {
    let voronoi_cell = VoronoiCell::new(&params.layout, id);
    let origin = voronoi_cell.origin;
    let rng = rng_of(params, id);
    let mut fields = crust::fields(params, &voronoi_cell, simd, fork);
    let mut nodes = levels::solve(params, &voronoi_cell, &mut fields, rng, simd);
    deltas::build_lobes(params, origin, &mut nodes, &mut fields, rng.named("deltas"), simd);
    rain::compute_climate(params, origin, &nodes, &mut fields, simd);

    // Fill the depressions, but do not solve the water levels again after this routing. That way no trunk has a much
    // lower trunk beside it.
    let drainage = Drainage::route(&nodes);
    drainage.upstream_order().for_each(|node| nodes.heights[node] = drainage.filled[node]);
    let (tiles, (mut flags, runoff_km2, donors)) = fork.join(
        || blocks::assign_tiles(&nodes, &drainage, &fields, origin),
        || {
            let flags = bay_mouths(params, &nodes, &drainage, &fields, origin, simd);
            let (runoff_km2, donors) = accumulate_runoff(&nodes, &drainage, &fields, &flags);
            (flags, runoff_km2, donors)
        },
    );

    let mut features = Features { origin, extent_m: nodes.extent_m(), ..Features::default() };
    let lakes = params.shape.great_lakes;
    let in_lake = great_lakes::add(lakes, rng.named("lakes"), &mut nodes, &drainage, &runoff_km2, &mut features, simd);
    flags.iter_mut().zip(in_lake).filter(|(_, is_in_lake)| *is_in_lake).for_each(|(flag, _)| *flag |= IN_LAKE);

    name_lakes(rng, &nodes, &mut features);

    let Drainage { receivers, order, .. } = drainage;
    let centre = voronoi_cell.centre;
    let params = params.clone();
    let mut mainland =
        Mainland { params, rng, centre, fields, nodes, receivers, donors, runoff_km2, flags, tiles, features };
    deltas::fork(&mut mainland, &order);

    mainland
}

/// Returns each node's runoff, and its main donor.
fn accumulate_runoff(nodes: &Nodes, drainage: &Drainage, fields: &Fields, flags: &[u8]) -> (Vec<f32>, Vec<u32>) {
    let cell_km2 = nodes.spacing_m * nodes.spacing_m / 1e6;
    let mut runoff_km2 = vec![0.0; nodes.heights.len()];
    let mut donors: Vec<u32> = (0..nodes.heights.len() as u32).collect();
    for node in drainage.upstream_order().rev() {
        runoff_km2[node] += cell_km2 * fields.at(nodes.position(node)).runoff;
        let receiver = drainage.receiver(node);
        if flags[node] != ENDS_AT_SEA && nodes.heights[receiver] >= 0.0 {
            runoff_km2[receiver] += runoff_km2[node];
            let main_donor = donors[receiver] as usize;
            if main_donor == receiver || runoff_km2[node] > runoff_km2[main_donor] {
                donors[receiver] = node as u32;
            }
        }
    }
    (runoff_km2, donors)
}

/// Names the large lakes. They use the last of the continent's name ranges, which belong to tiles far out at sea.
fn name_lakes(rng: Rng, nodes: &Nodes, features: &mut Features) {
    const NAME_RANGES: usize = 8;
    let name_ranges = (PARTS - NAME_RANGES..PARTS).map(|range_index| NumberedNames::new(rng, range_index));
    let mut names =
        name_ranges.flat_map(|mut name_range| (0..MOST_OF_A_KIND).map(move |_| name_range.next(PlaceKind::Lake)));
    let criteria = LandmarkCriteria {
        is_high: Box::new(|_| false),
        least_lake_m: 0.0,
        most_of_a_kind: NAME_RANGES * MOST_OF_A_KIND,
    };
    landmarks::name_all(nodes, &criteria, features, &mut |_| names.next().unwrap_or_default());
}

/// Returns the initial flags of each node: [`ENDS_AT_SEA`] where the edge to the node's receiver crosses a bay.
fn bay_mouths(
    params: &Params,
    nodes: &Nodes,
    drainage: &Drainage,
    fields: &Fields,
    origin: DVec2,
    simd: SimdLevel,
) -> Vec<u8> {
    let is_coastal = |node: &usize| coast::is_coastal(&fields.at(nodes.position(*node)));
    let coastal: Vec<usize> = drainage.upstream_order().filter(is_coastal).collect();
    let probes = |node: usize| {
        let from = nodes.position(node);
        BAY_PROBES.map(|fraction| from + (nodes.position(drainage.receiver(node)) - from) * fraction)
    };
    let coves = coast::coves(params, &Points::new(origin, coastal.iter().flat_map(|node| probes(*node))), simd);
    let mut flags = vec![0; nodes.heights.len()];
    for (node, coves) in coastal.into_iter().zip(coves.chunks_exact(BAY_PROBES.len())) {
        if probes(node).into_iter().zip(coves).any(|(at, cove)| coast::inland_m(&fields.at(at), *cove) <= 0.0) {
            flags[node] = ENDS_AT_SEA;
        }
    }
    flags
}
