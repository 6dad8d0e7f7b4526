//! Deltas: a great river builds a lobe of flat land out to sea, and forks on its way across.

use super::coast;
use super::fields::{Fields, STEP_M};
use super::mainland::{FORKS, IN_DELTA, Mainland};
use crate::mainlands::rules::Rules;
use crate::nodes::Nodes;
use crate::waters::drainage::Drainage;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{Ramp, lerp, smoothstep};
use thalweg_kernels::noise::Points;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// This share of the rivers with this catchment builds one, where the coast is low. The others end in estuaries.
const CHANCE: f32 = 0.7;
const LEAST_CATCHMENT_KM2: f32 = 9000.0;
const MOST_UPLIFT: f32 = 0.07;
const HIGHEST_PLATEAU_M: f32 = 20.0;
/// Beyond its tip the sea must lie this far from any land.
const OPEN_WATER_M: f32 = 4000.0;
/// A lobe's radius, by the catchment.
const RADII_M: [f32; 2] = [11_000.0, 20_000.0];
const LARGE_KM2: Ramp = Ramp(0.0, 120_000.0);
/// By how far inland it lay before. The rivers behind keep their levels, and so need their hills.
const FLATTENED_M: Ramp = Ramp(8000.0, 2500.0);
/// Less than any other land has, which tells a delta.
const UPLIFT: f32 = 0.001;
const MOST_LOBE_UPLIFT: f32 = 0.003;

/// It is this steep, and its river is led across from this many nodes up, between levees this high.
const LOBE_SLOPE: f32 = 0.000_1;
const APEX_NODES: usize = 3;
const LEVEE_M: f32 = 0.25;

/// A river with this much runoff forks at up to this many of its last nodes, and gives this share of it to each branch.
const FORKING_KM2: f32 = 900.0;
const FORKING_NODES: usize = 6;
const BRANCH_SHARE: f32 = 0.3;
/// A branch is no longer than this, in nodes.
const LONGEST_BRANCH: usize = 8;
/// It cuts through the levee, and keeps at most this share of its level from one node to the next.
const BRANCH_FALL: f32 = 0.8;

struct Lobe {
    /// The river's last node on the old coast.
    mouth: usize,
    centre: Vec2,
    radius_m: f32,
    seaward: Vec2,
}

/// Adds the lobes to the fields and the nodes, and lays the levels that lead each river across its own.
pub fn build_lobes(rules: &Rules, origin: DVec2, nodes: &mut Nodes, fields: &mut Fields, rng: Rng, simd: SimdLevel) {
    let drainage = Drainage::route(nodes);
    let is_great_mouth = |node: &usize| {
        drainage.areas_km2[*node] > LEAST_CATCHMENT_KM2
            && nodes.heights[drainage.receiver(*node)] < 0.0
            && rng.with(*node as u64).unit(0) < CHANCE
    };
    let lobe = |mouth: usize| {
        let centre = nodes.position(mouth);
        let radius_m = lerp(RADII_M[0], RADII_M[1], LARGE_KM2.at(drainage.areas_km2[mouth]));
        let rise =
            |way: Vec2| fields.at(centre + way * radius_m).inland_m - fields.at(centre - way * radius_m).inland_m;
        let seaward = -Vec2::new(rise(Vec2::X), rise(Vec2::Y)).normalize_or(Vec2::X);
        let country = fields.at(centre);
        let is_low = country.hills + country.ranges < MOST_UPLIFT && country.plateau_m < HIGHEST_PLATEAU_M;
        let has_room = fields.at(centre + seaward * (radius_m + STEP_M)).inland_m < -OPEN_WATER_M;
        (is_low && has_room).then_some(Lobe { mouth, centre, radius_m, seaward })
    };
    let lobes: Vec<Lobe> = drainage.upward().filter(is_great_mouth).filter_map(lobe).collect();
    let donors = drainage.main_donors();
    for lobe in &lobes {
        lobe.spread(fields);
        lobe.silt_up(rules, origin, nodes, fields, simd);
        let upstream = std::iter::successors(Some(lobe.mouth), |node| Some(donors[*node] as usize));
        lobe.lead_across(upstream.take(APEX_NODES).last().unwrap_or(lobe.mouth), nodes);
    }
}

impl Lobe {
    fn reach_m(&self) -> f32 {
        self.radius_m + 2.0 * STEP_M
    }

    /// The places of a grid that lie around it, but not on the rim.
    fn around(&self, step_m: f32, width: usize, depth: usize) -> impl Iterator<Item = usize> + use<> {
        let low = ((self.centre - self.reach_m() - STEP_M) / step_m).max(Vec2::splat(2.0)).as_usizevec2();
        let high = ((self.centre + self.reach_m() + STEP_M) / step_m + 1.0).as_usizevec2();
        (low.y..high.y.min(depth - 2)).flat_map(move |row| row * width + low.x..row * width + high.x.min(width - 2))
    }

    fn spread(&self, fields: &mut Fields) {
        for cell in self.around(STEP_M, fields.width, fields.depth()) {
            let distance_m = fields.position(cell).distance(self.centre);
            let flatness = smoothstep(self.reach_m(), self.radius_m + 0.5 * STEP_M, distance_m);
            let country = &mut fields.cells[cell];
            let old_m = country.inland_m;
            country.inland_m = lerp(old_m, old_m.max(self.radius_m - distance_m), flatness);
            let flatness = flatness * FLATTENED_M.at(old_m);
            country.hills = lerp(country.hills, UPLIFT, flatness);
            country.ranges *= 1.0 - flatness;
            country.plateau_m *= 1.0 - flatness;
        }
    }

    /// Gives the nodes the new coast.
    fn silt_up(&self, rules: &Rules, origin: DVec2, nodes: &mut Nodes, fields: &Fields, simd: SimdLevel) {
        let around: Vec<usize> = self.around(nodes.spacing_m, nodes.width, nodes.depth).collect();
        let coves =
            coast::coves(rules.rng, &Points::new(origin, around.iter().map(|node| nodes.position(*node))), simd);
        for (node, cove) in around.into_iter().zip(coves) {
            let inland_m = coast::inland_m(&fields.at(nodes.position(node)), cove);
            if inland_m <= 0.0 {
                nodes.heights[node] = coast::sea_floor_m(inland_m);
            } else if nodes.heights[node] < 0.0 {
                nodes.heights[node] = LEVEE_M + LOBE_SLOPE * inland_m;
            }
        }
    }

    /// Leads the river out to the tip between levees. Left alone it would take the shortest way, beside the lobe.
    fn lead_across(&self, apex: usize, nodes: &mut Nodes) {
        let tip = self.centre + self.seaward * (self.radius_m + STEP_M);
        let gap_m = |node: usize| nodes.position(node).distance(tip);
        let onward = |node: &usize| {
            let nearest =
                nodes.neighbours(*node).map(|(other, _)| other).min_by(|a, b| gap_m(*a).total_cmp(&gap_m(*b)));
            nearest.filter(|next| gap_m(*next) < gap_m(*node) && nodes.heights[*next] >= 0.0)
        };
        let course: Vec<usize> =
            std::iter::successors(Some(apex).filter(|apex| nodes.heights[*apex] >= 0.0), onward).collect();
        let apex_m = nodes.heights[apex];
        for (step, node) in course.iter().enumerate() {
            nodes.heights[*node] = apex_m * (1.0 - step as f32 / course.len() as f32);
            let banks: Vec<usize> = nodes.neighbours(*node).map(|(other, _)| other).collect();
            for bank in banks.into_iter().filter(|bank| !course.contains(bank)) {
                if nodes.heights[bank] >= 0.0 {
                    nodes.heights[bank] = nodes.heights[bank].max(nodes.heights[*node] + LEVEE_M);
                }
            }
        }
    }
}

/// Lets the rivers on the lobes spill into the small valleys beside them that have their own ways to the sea.
pub fn fork(mainland: &mut Mainland, land: &[u32]) {
    let mouths = land.iter().map(|node| *node as usize).filter(|node| mainland.runoff_km2[*node] > FORKING_KM2);
    let mouths: Vec<usize> = mouths.filter(|node| mainland.is_mouth(*node) && is_on_lobe(mainland, *node)).collect();
    for mouth in mouths {
        let stem = std::iter::successors(Some(mouth), |node| mainland.main_donor(*node));
        let mut forking: Vec<usize> = stem.take(FORKING_NODES).take_while(|node| !mainland.is_in_lake(*node)).collect();
        forking.iter().for_each(|node| mainland.waters[*node] |= IN_DELTA);
        while let Some(node) = forking.pop() {
            let Some(branch) = branch(mainland, node) else { continue };
            let runoff_km2 = BRANCH_SHARE * mainland.runoff_km2[node];
            mainland.waters[branch[0]] |= FORKS;
            for (above, below) in std::iter::once(&node).chain(&branch).zip(&branch) {
                mainland.donors[*below] = *above as u32;
                mainland.nodes.heights[*below] = mainland.level_m(*below).min(BRANCH_FALL * mainland.level_m(*above));
                mainland.runoff_km2[*below] += runoff_km2;
                mainland.waters[*below] |= IN_DELTA;
            }
            if runoff_km2 > FORKING_KM2 {
                forking.extend(branch.iter().take(2));
            }
        }
    }
}

fn is_on_lobe(mainland: &Mainland, node: usize) -> bool {
    mainland.fields.at(mainland.nodes.position(node)).hills < MOST_LOBE_UPLIFT
}

/// The longest way down to the sea from beside `node` that no river of the delta takes yet.
fn branch(mainland: &Mainland, node: usize) -> Option<Vec<usize>> {
    let is_on_lobe = |other: &usize| mainland.is_land(*other) && is_on_lobe(mainland, *other);
    let way = |first: usize| -> Vec<usize> {
        let onward = |node: &usize| (!mainland.is_mouth(*node)).then(|| mainland.receiver(*node));
        std::iter::successors(Some(first), onward).take(LONGEST_BRANCH + 1).collect()
    };
    let is_free = |way: &Vec<usize>| {
        way.len() <= LONGEST_BRANCH
            && way.iter().all(|node| mainland.waters[*node] & IN_DELTA == 0 && !mainland.is_in_lake(*node))
    };
    mainland
        .nodes
        .neighbours(node)
        .map(|(other, _)| other)
        .filter(is_on_lobe)
        .map(way)
        .filter(is_free)
        .max_by_key(Vec::len)
}
