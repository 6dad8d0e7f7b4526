//! Adds a district's lakes and rivers: first the continent's large lakes and trunks, and then the district's own lakes
//! and streams, which run into those.

use super::domain::{Domain, Role};
use super::valleys::Valleys;
use crate::features::Features;
use crate::mainlands::trunks::{Reach, half_width_m};
use crate::polylines::{Kind, Point};
use crate::waters::drainage::Drainage;
use crate::waters::lakes::{self, Lakes};
use crate::waters::reshaping;
use crate::waters::rivers::{self, TraceParams};
use thalweg_kernels::math::Ramp;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Polylines with this group number or a higher one belong to other regions. The district keeps them only while it is
/// being solved.
pub const FOREIGN_GROUP: u32 = 1 << 20;
/// The group numbers of oxbows start here, above those of the district's lakes and of the large lakes.
pub const FIRST_OXBOW_GROUP: u32 = 1 << 10;

/// No lake basin is dug within this distance of a trunk's valley floor, because the trunk would drain into it.
const TRUNK_CLEARANCE_M: f32 = 330.0;
/// Scales a basin's depth by each node's catchment, so that basins follow the streams.
const DUG_KM2: Ramp = Ramp(0.0, 0.3);
/// A node is lowered by at most this, plus `DEPTH_PER_UPLIFT_M` for each unit of uplift.
const BASE_DEPTH_M: f32 = 5.0;
const DEPTH_PER_UPLIFT_M: f32 = 220.0;
/// Full glaciation adds this many times the recipe's density of lakes. Dry land has less than that density.
const TARNS: f32 = 9.0;

/// A stream's water level lies this far below its valley floor.
const INCISION_M: f32 = 0.9;
const MIN_LEVEL_M: f32 = 0.05;
/// A stream's width at its spring, as a fraction of its full width.
const SPRING_WIDTH: f32 = 0.4;
/// The width of flat ground beside the water.
const BANK_M: f32 = 2.5;
/// A stream's path is extended past its last node by up to this many nodes down the valley, in search of the river that
/// it joins.
const OVERRUN_NODES: usize = 12;
/// The radius in which that river is searched for at the end of the extended path.
const LAST_REACH_M: f32 = 200.0;
/// Multiplies the meander strength of streams, which must stay on their narrow valley floors.
const MEANDER: f32 = 0.55;

/// What later steps need to know about a district's water.
pub struct Hydrology {
    /// The final drainage, whose catchment areas are weighted by runoff.
    pub drainage: Drainage,
    /// For each node, its unweighted catchment area.
    pub areas_km2: Vec<f32>,
    /// For each node, whether it lies under a lake.
    pub flooded: Vec<bool>,
    /// For each entry of [`Valleys::all`], its river if it has one, relative to the district's origin.
    pub reaches: Vec<Option<Reach>>,
}

/// Adds the lakes and rivers to `features`. `solver_drainage` is the drainage that the heights were last built on.
pub fn add(
    valleys: &Valleys,
    domain: &mut Domain,
    solver_drainage: &Drainage,
    rng: Rng,
    features: &mut Features,
    simd: SimdLevel,
) -> Hydrology {
    let params = &valleys.mainland.params;
    dig_basins(params.shape.lakes, domain, solver_drainage, rng);
    let reaches = reaches(valleys, simd);
    let group = |is_own: bool| if is_own { 0 } else { FOREIGN_GROUP };

    // The polyline index requires all shorelines to come before any other polyline.
    for (lake, ring) in &valleys.shores {
        features.polylines.add(Kind::Shore, FOREIGN_GROUP + lake, ring);
    }
    let all_reaches = || valleys.all.iter().zip(&reaches).filter_map(|(valley, reach)| Some((valley, reach.as_ref()?)));
    let oxbows = all_reaches().flat_map(|(valley, reach)| reach.oxbows.iter().map(move |ring| (valley.is_own, ring)));
    for (number, (is_own, ring)) in (FIRST_OXBOW_GROUP..).zip(oxbows) {
        features.polylines.add(Kind::Shore, group(is_own) + number, ring);
    }
    let mut drainage = Drainage::route_to_outlets(&domain.nodes, &domain.water_levels, &domain.outlets);
    let mut lakes = fill(domain, &mut drainage, features, params.rng, simd);
    for (valley, reach) in all_reaches() {
        features.polylines.add(Kind::Reach, group(valley.is_own), &reach.points);
    }

    let cell_km2 = domain.nodes.spacing_m * domain.nodes.spacing_m / 1e6;
    let runoff_km2 = drainage.accumulate(|node| cell_km2 * domain.infos[node].runoff);
    let areas_km2 = std::mem::replace(&mut drainage.areas_km2, runoff_km2);
    let follow = |path: &[usize]| follow(domain, &drainage, &lakes, params.shape.river_km2, path);
    let tracing = TraceParams {
        river_km2: params.shape.river_km2,
        meander: MEANDER * params.shape.meander,
        last_reach_m: LAST_REACH_M,
        follow: &follow,
        drawn: &[],
    };
    rivers::trace(&tracing, rng, &domain.nodes, &drainage, &lakes, &mut features.polylines);
    reshaping::reshape(&params.spec.rivers, params.rng, features, &|at| domain.nodes.height_at(at));
    reshaping::close_gorges(&domain.nodes, &features.polylines, &mut lakes.flooded);

    for (flooded, info) in lakes.flooded.iter_mut().zip(&domain.infos) {
        *flooded |= info.role == Role::Lake;
    }
    Hydrology { drainage, areas_km2, flooded: lakes.flooded, reaches }
}

fn reaches(valleys: &Valleys, simd: SimdLevel) -> Vec<Option<Reach>> {
    let in_frame = |mut reach: Reach| {
        let shift = (reach.origin - valleys.origin).as_vec2();
        reach.points.iter_mut().chain(reach.oxbows.iter_mut().flatten()).for_each(|point| point.at += shift);
        Reach { origin: valleys.origin, ..reach }
    };
    valleys.all.iter().map(|valley| Reach::of(valleys.mainland, valley.upper_end?, simd).map(in_frame)).collect()
}

fn dig_basins(per_1000_km2: f32, domain: &mut Domain, drainage: &Drainage, rng: Rng) {
    let cell_km2 = domain.nodes.spacing_m * domain.nodes.spacing_m / 1e6;
    let rate = |node: usize| per_1000_km2 * (domain.infos[node].runoff.min(1.0) + TARNS * domain.infos[node].ice);
    let expected = drainage.upstream_order().map(rate).sum::<f32>() * cell_km2 / 1000.0;
    let before = domain.nodes.heights.clone();
    lakes::dig_basins((expected + rng.named("lake count").unit(0)) as usize, rng, &mut domain.nodes, drainage);
    for (node, info) in domain.infos.iter().enumerate() {
        let dug_m = (before[node] - domain.nodes.heights[node])
            .min(BASE_DEPTH_M + DEPTH_PER_UPLIFT_M * info.slope_params.uplift);
        let fraction =
            if info.floor_distance_m < TRUNK_CLEARANCE_M { 0.0 } else { DUG_KM2.at(drainage.areas_km2[node]) };
        domain.nodes.heights[node] = before[node] - dug_m * fraction;
    }
}

/// Fills the basins with lakes. Outlets and foreign nodes count as infinitely high meanwhile, so that no lake covers
/// them.
fn fill(domain: &mut Domain, drainage: &mut Drainage, features: &mut Features, rng: Rng, simd: SimdLevel) -> Lakes {
    let heights = domain.nodes.heights.clone();
    let fixed = || (0..heights.len()).filter(|node| domain.infos[*node].role != Role::Free);
    fixed().for_each(|node| domain.nodes.heights[node] = f32::MAX);
    let lakes = lakes::fill(&mut domain.nodes, drainage, features, rng, simd);
    fixed().for_each(|node| domain.nodes.heights[node] = heights[node]);
    lakes
}

/// Returns a river point for each node of `path`, followed by points farther down the drainage, towards its outlet.
fn follow(domain: &Domain, drainage: &Drainage, lakes: &Lakes, river_km2: f32, path: &[usize]) -> Vec<Point> {
    let nodes = &domain.nodes;
    let last = path[path.len() - 1];
    let lowest_of_same_role = |node: usize| {
        let same_role = nodes
            .neighbours(node)
            .map(|(other, _)| other)
            .filter(|other| domain.infos[*other].role == domain.infos[node].role);
        same_role
            .filter(|other| nodes.heights[*other] < nodes.heights[node])
            .min_by(|a, b| nodes.heights[*a].total_cmp(&nodes.heights[*b]))
    };
    let next_node = |node: &usize| match domain.infos[*node].role {
        Role::Free => Some(drainage.receiver(*node)),
        Role::Axis => lowest_of_same_role(*node),
        // Take one more step, to end well clear of the shore, which the final surface rounds off.
        Role::Sea if drainage.areas_km2[*node] > 0.0 => lowest_of_same_role(*node),
        _ => None,
    };
    let max_km2 = drainage.areas_km2[last].max(river_km2);
    let point = |node: usize| {
        let is_still = lakes.flooded[node] || matches!(domain.infos[node].role, Role::Sea | Role::Lake);
        let level_m =
            if is_still { drainage.filled[node] } else { (drainage.filled[node] - INCISION_M).max(MIN_LEVEL_M) };
        let runoff_km2 = if domain.infos[node].role == Role::Free { drainage.areas_km2[node] } else { max_km2 };
        Point::new(nodes.position(node), level_m, half_width_m(runoff_km2.clamp(river_km2, max_km2)), BANK_M)
    };
    let beyond = std::iter::successors(next_node(&last), next_node).take(OVERRUN_NODES);
    let mut points: Vec<Point> = path.iter().copied().chain(beyond).map(point).collect();
    if !lakes.flooded[path[0]] {
        points[0].half_width_m *= SPRING_WIDTH;
    }
    points
}
