//! Builds deltas: a large river deposits a lobe of flat land in the sea, and splits into distributaries across it.

use super::coast;
use super::fields::{Fields, STEP_M};
use super::mainland::{FORKS, IN_DELTA, Mainland};
use crate::mainlands::params::Params;
use crate::nodes::Nodes;
use crate::waters::drainage::Drainage;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{Ramp, lerp, smoothstep};
use thalweg_kernels::noise::Points;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The probability that a river builds a delta, if its catchment exceeds `MIN_CATCHMENT_KM2` and its coast is low. The
/// other rivers end in estuaries.
const CHANCE: f32 = 0.7;
const MIN_CATCHMENT_KM2: f32 = 9000.0;
/// A coast is low if its uplift is less than this, and any plateau is lower than `MAX_PLATEAU_M`.
const MAX_COAST_UPLIFT: f32 = 0.07;
const MAX_PLATEAU_M: f32 = 20.0;
/// The sea just beyond a lobe's tip must be at least this far from any land.
const OPEN_WATER_M: f32 = 4000.0;
/// The min and max radius of a lobe. `LARGE_KM2` interpolates between them by the river's catchment.
const RADII_M: [f32; 2] = [11_000.0, 20_000.0];
const LARGE_KM2: Ramp = Ramp(0.0, 120_000.0);
/// How strongly a lobe flattens a cell, by how far inland the cell was before. The rivers farther inland keep their
/// water levels, and so must keep their hills.
const FLATTENED_M: Ramp = Ramp(8000.0, 2500.0);
/// The lowland uplift on a lobe. It is less than that of any other land, so an uplift below `MAX_LOBE_UPLIFT`
/// identifies a delta.
const LOBE_UPLIFT: f32 = 0.001;
const MAX_LOBE_UPLIFT: f32 = 0.003;

/// The slope at which a lobe's new land rises from the coast.
const LOBE_SLOPE: f32 = 0.000_1;
/// The river is rerouted across its lobe from this many nodes upstream, counting its old mouth.
const APEX_NODES: usize = 3;
/// The height of the levees above the rerouted river.
const LEVEE_M: f32 = 0.25;

/// A river with more runoff than this forks at up to `FORKING_NODES` of its last nodes.
const FORKING_KM2: f32 = 900.0;
const FORKING_NODES: usize = 6;
/// The runoff that each branch receives, as a fraction of its river's runoff.
const BRANCH_FRACTION: f32 = 0.3;
/// The max length of a branch, in nodes.
const MAX_BRANCH_NODES: usize = 8;
/// Each node of a branch has at most this fraction of the previous node's water level, so the branch cuts through the
/// levee.
const BRANCH_FALL: f32 = 0.8;

struct Lobe {
    /// The river's last land node before the lobe is built.
    mouth: usize,
    centre: Vec2,
    radius_m: f32,
    seaward: Vec2,
}

/// Adds the lobes to `fields` and `nodes`, and sets the heights that route each river across its lobe.
pub fn build_lobes(params: &Params, origin: DVec2, nodes: &mut Nodes, fields: &mut Fields, rng: Rng, simd: SimdLevel) {
    let drainage = Drainage::route(nodes);
    let is_great_mouth = |node: &usize| {
        drainage.areas_km2[*node] > MIN_CATCHMENT_KM2
            && nodes.heights[drainage.receiver(*node)] < 0.0
            && rng.with(*node as u64).unit(0) < CHANCE
    };
    let lobe = |mouth: usize| {
        let centre = nodes.position(mouth);
        let radius_m = lerp(RADII_M[0], RADII_M[1], LARGE_KM2.at(drainage.areas_km2[mouth]));
        let rise = |direction: Vec2| {
            fields.at(centre + direction * radius_m).inland_m - fields.at(centre - direction * radius_m).inland_m
        };
        let seaward = -Vec2::new(rise(Vec2::X), rise(Vec2::Y)).normalize_or(Vec2::X);
        let sample = fields.at(centre);
        let is_low = sample.hill_uplift + sample.range_uplift < MAX_COAST_UPLIFT && sample.plateau_m < MAX_PLATEAU_M;
        let has_room = fields.at(centre + seaward * (radius_m + STEP_M)).inland_m < -OPEN_WATER_M;
        (is_low && has_room).then_some(Lobe { mouth, centre, radius_m, seaward })
    };
    let lobes: Vec<Lobe> = drainage.upstream_order().filter(is_great_mouth).filter_map(lobe).collect();
    let donors = drainage.main_donors();
    for lobe in &lobes {
        lobe.add_to_fields(fields);
        lobe.add_to_nodes(params, origin, nodes, fields, simd);
        let upstream = std::iter::successors(Some(lobe.mouth), |node| Some(donors[*node] as usize));
        lobe.route_river(upstream.take(APEX_NODES).last().unwrap_or(lobe.mouth), nodes);
    }
}

impl Lobe {
    fn reach_m(&self) -> f32 {
        self.radius_m + 2.0 * STEP_M
    }

    /// Returns the indices of the points of a grid that lie near the lobe, leaving out those at the grid's border.
    fn around(&self, step_m: f32, width: usize, depth: usize) -> impl Iterator<Item = usize> + use<> {
        let low = ((self.centre - self.reach_m() - STEP_M) / step_m).max(Vec2::splat(2.0)).as_usizevec2();
        let high = ((self.centre + self.reach_m() + STEP_M) / step_m + 1.0).as_usizevec2();
        (low.y..high.y.min(depth - 2)).flat_map(move |row| row * width + low.x..row * width + high.x.min(width - 2))
    }

    /// Moves the coast in `fields` out to the lobe's edge, and flattens the land on the lobe.
    fn add_to_fields(&self, fields: &mut Fields) {
        for cell in self.around(STEP_M, fields.width, fields.depth()) {
            let distance_m = fields.position(cell).distance(self.centre);
            let flatness = smoothstep(self.reach_m(), self.radius_m + 0.5 * STEP_M, distance_m);
            let sample = &mut fields.cells[cell];
            let old_m = sample.inland_m;
            sample.inland_m = lerp(old_m, old_m.max(self.radius_m - distance_m), flatness);
            let flatness = flatness * FLATTENED_M.at(old_m);
            sample.hill_uplift = lerp(sample.hill_uplift, LOBE_UPLIFT, flatness);
            sample.range_uplift *= 1.0 - flatness;
            sample.plateau_m *= 1.0 - flatness;
        }
    }

    /// Updates the nodes' heights to match the new coast.
    fn add_to_nodes(&self, params: &Params, origin: DVec2, nodes: &mut Nodes, fields: &Fields, simd: SimdLevel) {
        let around: Vec<usize> = self.around(nodes.spacing_m, nodes.width, nodes.depth).collect();
        let coves = coast::coves(params, &Points::new(origin, around.iter().map(|node| nodes.position(*node))), simd);
        for (node, cove) in around.into_iter().zip(coves) {
            let inland_m = coast::inland_m(&fields.at(nodes.position(node)), cove);
            if inland_m <= 0.0 {
                nodes.heights[node] = coast::sea_floor_m(inland_m);
            } else if nodes.heights[node] < 0.0 {
                nodes.heights[node] = LEVEE_M + LOBE_SLOPE * inland_m;
            }
        }
    }

    /// Routes the river from `apex` to the lobe's tip, between levees. Otherwise it would take the shortest path to the
    /// sea, which runs beside the lobe.
    fn route_river(&self, apex: usize, nodes: &mut Nodes) {
        let tip = self.centre + self.seaward * (self.radius_m + STEP_M);
        let gap_m = |node: usize| nodes.position(node).distance(tip);
        let next_node = |node: &usize| {
            let nearest =
                nodes.neighbours(*node).map(|(other, _)| other).min_by(|a, b| gap_m(*a).total_cmp(&gap_m(*b)));
            nearest.filter(|next| gap_m(*next) < gap_m(*node) && nodes.heights[*next] >= 0.0)
        };
        let path: Vec<usize> =
            std::iter::successors(Some(apex).filter(|apex| nodes.heights[*apex] >= 0.0), next_node).collect();
        let apex_m = nodes.heights[apex];
        for (step, node) in path.iter().enumerate() {
            nodes.heights[*node] = apex_m * (1.0 - step as f32 / path.len() as f32);
            let banks: Vec<usize> = nodes.neighbours(*node).map(|(other, _)| other).collect();
            for bank in banks.into_iter().filter(|bank| !path.contains(bank)) {
                if nodes.heights[bank] >= 0.0 {
                    nodes.heights[bank] = nodes.heights[bank].max(nodes.heights[*node] + LEVEE_M);
                }
            }
        }
    }
}

/// Adds distributaries: each river on a lobe branches into the small valleys beside it that have their own paths to the
/// sea. `land` lists the land nodes.
pub fn fork(mainland: &mut Mainland, land: &[u32]) {
    let mouths = land.iter().map(|node| *node as usize).filter(|node| mainland.runoff_km2[*node] > FORKING_KM2);
    let mouths: Vec<usize> = mouths.filter(|node| mainland.is_mouth(*node) && is_on_lobe(mainland, *node)).collect();
    for mouth in mouths {
        let stem = std::iter::successors(Some(mouth), |node| mainland.main_donor(*node));
        let mut forking: Vec<usize> = stem.take(FORKING_NODES).take_while(|node| !mainland.is_in_lake(*node)).collect();
        forking.iter().for_each(|node| mainland.flags[*node] |= IN_DELTA);
        while let Some(node) = forking.pop() {
            let Some(branch) = branch(mainland, node) else { continue };
            let runoff_km2 = BRANCH_FRACTION * mainland.runoff_km2[node];
            mainland.flags[branch[0]] |= FORKS;
            for (above, below) in std::iter::once(&node).chain(&branch).zip(&branch) {
                mainland.donors[*below] = *above as u32;
                mainland.nodes.heights[*below] = mainland.level_m(*below).min(BRANCH_FALL * mainland.level_m(*above));
                mainland.runoff_km2[*below] += runoff_km2;
                mainland.flags[*below] |= IN_DELTA;
            }
            if runoff_km2 > FORKING_KM2 {
                forking.extend(branch.iter().take(2));
            }
        }
    }
}

fn is_on_lobe(mainland: &Mainland, node: usize) -> bool {
    mainland.fields.at(mainland.nodes.position(node)).hill_uplift < MAX_LOBE_UPLIFT
}

/// Returns the longest path to the sea that starts at a neighbour of `node` and that no river of the delta uses yet.
fn branch(mainland: &Mainland, node: usize) -> Option<Vec<usize>> {
    let is_on_lobe = |other: &usize| mainland.is_land(*other) && is_on_lobe(mainland, *other);
    let path = |first: usize| -> Vec<usize> {
        let next_node = |node: &usize| (!mainland.is_mouth(*node)).then(|| mainland.receiver(*node));
        std::iter::successors(Some(first), next_node).take(MAX_BRANCH_NODES + 1).collect()
    };
    let is_free = |path: &Vec<usize>| {
        path.len() <= MAX_BRANCH_NODES
            && path.iter().all(|node| mainland.flags[*node] & IN_DELTA == 0 && !mainland.is_in_lake(*node))
    };
    mainland
        .nodes
        .neighbours(node)
        .map(|(other, _)| other)
        .filter(is_on_lobe)
        .map(path)
        .filter(is_free)
        .max_by_key(Vec::len)
}
