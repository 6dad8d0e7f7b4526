//! Makes up the land beyond the map's edge: valleys that lead from the map down to a distant sea, between hills as steep
//! as the map's own.

use super::detail::SHALLOWEST_SEA_M;
use super::plan::{OFFSHORE, Plan, RUN};
use crate::nodes::Nodes;
use crate::stream_power::{self, Link, SlopeLaw};
use crate::waters::drainage::{Drainage, UNREACHED, WALL};
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::infill::{distances, fill, lower_to_cones, widen};
use thalweg_kernels::math::{Ramp, lerp, quantile};
use thalweg_kernels::noise::{Fractal, Lattice};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

pub const SEA_FLOOR_M: f32 = -60.0;
pub const SEA_SLOPE: f32 = 0.025;
/// Where the map's edge is lower than this, the sea begins at it.
const BEACH_M: f32 = 2.0;
/// Bays come in by up to this share of the reach, by a noise that is as wide as that is long.
const BAYS: f32 = 0.55;
const BAY: Ramp = Ramp(-0.7, 0.7);

/// Hills are as steep as all but this share of the map's land, within limits.
const STEEPER_SHARE: f32 = 0.3;
const TALUS: Range<f32> = 0.04..0.65;
/// The valleys beyond an edge are no higher than those on it, plus this share of the talus.
const VALLEY_SLOPE: f32 = 0.2;
/// By the nodes from the map: first its edge carries on, and then the hills take over.
const OWN_SHAPES: Ramp = Ramp(0.5, 3.5);
/// Its slopes carry on for this many.
const SLOPING_NODES: usize = 2;
/// The way down to the coast is at most this share of the talus.
const STEEPEST_FLOOR: f32 = 0.7;
/// The bumps that give the first round its valleys: their width in nodes, and their height in nodes times the talus.
const BUMP_NODES: f32 = 30.0;
const BUMP_HEIGHT: f32 = 9.0;
/// Ranges and lowlands are about this many nodes wide. They go by that noise, and give the uplift.
const RANGE_NODES: f32 = 110.0;
const RANGES: Ramp = Ramp(-0.35, 0.3);
const UPLIFT: Range<f32> = 0.5..2.6;
/// Beside the map it is this, and by the nodes from there it comes to vary.
const NEAR_UPLIFT: f32 = 2.0;
const OWN_RANGES: Ramp = Ramp(10.0, 50.0);
/// By the share of the way to the coast.
const INLAND: Ramp = Ramp(1.15, 0.45);
const ITERATIONS: usize = 3;
/// Water that leaves the map from this many nodes may be a river, and is not dammed.
const STREAM_NODES: f32 = 4.0;

/// What the heights of the unknown nodes are built from, for each node.
pub struct Hills<'a> {
    is_known: &'a [bool],
    talus: f32,
    /// In nodes.
    distances: Vec<f32>,
    /// The map's edge, carried on.
    edge_m: Vec<f32>,
    /// The level of the valleys, or of the sea's bed.
    floors_m: Vec<f32>,
    /// The ground must lie between these, or it would stand steeper than the talus against the map.
    lowest_m: Vec<f32>,
    highest_m: Vec<f32>,
    bumps_m: Vec<f32>,
    /// The slope of a node that nothing drains into, over the talus.
    uplift: Vec<f32>,
    exits: Vec<Exit>,
}

/// Where a stream leaves the map.
struct Exit {
    /// The first node beyond it.
    node: usize,
    bed_m: f32,
    catchment_km2: f32,
}

impl<'a> Hills<'a> {
    /// `bed_m` gives the map's lowest ground around a node's place. The unknown heights are overwritten.
    pub fn new(
        plan: &Plan,
        nodes: &mut Nodes,
        is_known: &'a [bool],
        bed_m: &dyn Fn(Vec2) -> f32,
        rng: Rng,
        simd: SimdLevel,
    ) -> Self {
        let exits = exits(nodes, is_known, bed_m);
        let Nodes { width, depth, spacing_m, .. } = *nodes;
        let all = || 0..is_known.len();
        let edge: Vec<usize> = all()
            .filter(|node| is_known[*node] && nodes.neighbours(*node).any(|(other, _)| !is_known[other]))
            .collect();
        let on_edge = |elsewhere: f32, value: &dyn Fn(usize) -> f32| {
            let mut values = vec![elsewhere; is_known.len()];
            edge.iter().for_each(|node| values[*node] = value(*node));
            values
        };
        let cones = |sign: f32, slope: f32| {
            let mut heights = on_edge(f32::MAX, &|node| sign * nodes.heights[node]);
            lower_to_cones(&mut heights, width, slope * spacing_m);
            heights.iter().map(|height| sign * height).collect::<Vec<f32>>()
        };
        let carried_on = |heights: &[f32]| {
            let mut heights = on_edge(f32::NAN, &|node| heights[node]);
            fill(&mut heights, width);
            heights
        };
        let lattice = Lattice { origin: plan.origin(), step_m: spacing_m, width, depth };
        let noise = |salt: u64, wavelength_m: f32, octaves| {
            Fractal::perlin(rng.with(salt), wavelength_m, octaves).on(simd, lattice)
        };
        let talus = talus(nodes, is_known, plan.reach_m);
        let mut hills = Self {
            is_known,
            talus,
            distances: distances(is_known.iter().copied(), width),
            edge_m: sloping_on(nodes, is_known),
            floors_m: carried_on(&cones(1.0, VALLEY_SLOPE * talus)),
            lowest_m: cones(-1.0, talus),
            highest_m: cones(1.0, talus),
            bumps_m: noise(1, BUMP_NODES * spacing_m, 4),
            uplift: noise(2, RANGE_NODES * spacing_m, 3),
            exits,
        };
        for (node, bay) in noise(3, plan.reach_m, 6).into_iter().enumerate() {
            hills.lead_to_coast(node, bay, spacing_m, plan.reach_m);
        }
        hills
    }

    /// Turns a node's noises into its floor, its bump and its uplift.
    fn lead_to_coast(&mut self, node: usize, bay: f32, spacing_m: f32, reach_m: f32) {
        let start_m = self.floors_m[node];
        let distance_m = self.distances[node] * spacing_m;
        let above_m = (start_m - BEACH_M).max(0.0);
        let run_m = (RUN * above_m).max(above_m / (STEEPEST_FLOOR * self.talus * (1.0 - BAYS)));
        let coast_m = run_m.min(reach_m) * (1.0 - BAYS * BAY.at(bay));
        let way = distance_m / coast_m.max(f32::EPSILON);
        self.floors_m[node] = if way < 1.0 {
            start_m * (1.0 - way)
        } else {
            let bed_m = start_m.min(0.0) - SHALLOWEST_SEA_M - SEA_SLOPE * (distance_m - coast_m);
            let offshore = Ramp(0.5 * reach_m, (1.0 + OFFSHORE) * reach_m).at(distance_m);
            lerp(bed_m.max(SEA_FLOOR_M.min(start_m)), SEA_FLOOR_M, offshore)
        };
        let own = lerp(UPLIFT.start, UPLIFT.end, RANGES.at(self.uplift[node]));
        self.uplift[node] = lerp(NEAR_UPLIFT, own, OWN_RANGES.at(self.distances[node])) * INLAND.at(way);
        self.bumps_m[node] *= BUMP_HEIGHT * self.talus * spacing_m * f32::from(way < 1.0);
        if distance_m > reach_m + spacing_m {
            self.lowest_m[node] = f32::MIN;
            self.edge_m[node] = self.floors_m[node];
        }
    }

    /// Returns the drainage that the heights were last built on.
    pub fn raise(&self, nodes: &mut Nodes) -> Drainage {
        let unknown = || (0..self.is_known.len()).filter(|node| !self.is_known[*node]);
        for node in unknown() {
            let floor_m = self.floors_m[node];
            nodes.heights[node] = self.held_m(node, (floor_m + self.bumps_m[node]).max(floor_m.min(0.0)));
        }
        let mut law = Law { hills: self, node_km2: node_km2(nodes), ceilings_m: Vec::new() };
        let first = stream_power::solve(&mut law, nodes, 1);
        for gap in unknown().filter(|node| first.filled[*node] == UNREACHED) {
            nodes.heights[gap] = self.edge_m[gap];
        }
        stream_power::solve(&mut law, nodes, ITERATIONS - 1)
    }

    /// As near to `height_m` as the map allows.
    fn held_m(&self, node: usize, height_m: f32) -> f32 {
        let height_m = height_m.max(self.lowest_m[node]).min(self.highest_m[node]);
        lerp(self.edge_m[node], height_m, OWN_SHAPES.at(self.distances[node]))
    }

    fn route(&self, nodes: &Nodes) -> Drainage {
        let level = |(height, is_known): (&f32, &bool)| match *height < 0.0 {
            true => 0.0,
            false if *is_known => WALL,
            false => UNREACHED,
        };
        let levels: Vec<f32> = nodes.heights.iter().zip(self.is_known).map(level).collect();
        let mut outlets: Vec<u32> = Vec::new();
        for node in (0..levels.len()).filter(|node| levels[*node] == UNREACHED) {
            outlets.extend(nodes.neighbours_with(node, &levels, |level| level == 0.0).map(|(sea, _)| sea as u32));
        }
        let mut drainage = Drainage::towards(nodes, &levels, &outlets);
        let mut own_km2 = vec![node_km2(nodes); levels.len()];
        self.exits.iter().for_each(|exit| own_km2[exit.node] += exit.catchment_km2);
        drainage.areas_km2 = drainage.gather(|node| own_km2[node]);
        drainage
    }

    /// For each node, the greatest height at which it dams none of the streams that leave the map.
    fn ceilings_m(&self, drainage: &Drainage) -> Vec<f32> {
        let mut ceilings_m = vec![f32::MAX; self.is_known.len()];
        self.exits.iter().for_each(|exit| ceilings_m[exit.node] = ceilings_m[exit.node].min(exit.bed_m));
        for node in drainage.upward().rev() {
            // A river falls as its valley's floor does, however far under that it runs.
            let below = drainage.receiver(node);
            let kept = (self.floors_m[below].max(0.0) / self.floors_m[node].max(f32::EPSILON)).min(1.0);
            if ceilings_m[node] < f32::MAX {
                ceilings_m[below] = ceilings_m[below].min(ceilings_m[node] * kept);
            }
        }
        ceilings_m
    }
}

struct Law<'a> {
    hills: &'a Hills<'a>,
    node_km2: f32,
    /// For the current drainage.
    ceilings_m: Vec<f32>,
}

impl SlopeLaw for Law<'_> {
    fn route(&mut self, nodes: &Nodes) -> Drainage {
        let drainage = self.hills.route(nodes);
        self.ceilings_m = self.hills.ceilings_m(&drainage);
        drainage
    }

    #[inline]
    fn height_m(&mut self, Link { node, receiver_m, length_m, area_km2, .. }: Link, _: &Drainage) -> f32 {
        let hills = self.hills;
        let base_m = receiver_m.unwrap_or(0.0);
        let steepest_m = hills.talus * length_m;
        let eroded_m = base_m + steepest_m * hills.uplift[node] * (self.node_km2 / area_km2).sqrt();
        let height_m = hills.held_m(node, eroded_m.max(hills.floors_m[node]).min(base_m + steepest_m));
        height_m.min(self.ceilings_m[node]).max(0.0)
    }

    /// Without damping, which could lift a valley over its ceiling.
    fn relax(_: f32, steady_m: f32, _: bool) -> f32 {
        steady_m
    }
}

/// The map's heights, carried on to every node.
fn sloping_on(nodes: &Nodes, is_known: &[bool]) -> Vec<f32> {
    let known = |(height, is_known): (&f32, &bool)| if *is_known { *height } else { f32::NAN };
    let mut heights: Vec<f32> = nodes.heights.iter().zip(is_known).map(known).collect();
    (0..SLOPING_NODES).for_each(|_| widen(&mut heights, nodes.width));
    fill(&mut heights, nodes.width);
    heights
}

fn node_km2(nodes: &Nodes) -> f32 {
    nodes.spacing_m * nodes.spacing_m / 1e6
}

/// Routes the map as an island, for which the unknown heights become sea.
fn exits(nodes: &mut Nodes, is_known: &[bool], bed_m: &dyn Fn(Vec2) -> f32) -> Vec<Exit> {
    (0..is_known.len()).filter(|node| !is_known[*node]).for_each(|node| nodes.heights[node] = SEA_FLOOR_M);
    let drainage = Drainage::route(nodes);
    let is_exit = |node: &usize| {
        !is_known[drainage.receiver(*node)] && drainage.areas_km2[*node] >= STREAM_NODES * node_km2(nodes)
    };
    let exit = |node: usize| Exit {
        node: drainage.receiver(node),
        bed_m: bed_m(nodes.position(node)).min(nodes.heights[node]),
        catchment_km2: drainage.areas_km2[node],
    };
    drainage.upward().filter(is_exit).map(exit).collect()
}

/// Also steep enough to bring the highest ground down to the sea within half the reach.
fn talus(nodes: &Nodes, is_known: &[bool], reach_m: f32) -> f32 {
    let land = || (0..is_known.len()).filter(|node| is_known[*node] && nodes.heights[*node] > 0.0);
    let usual = quantile(land().map(|node| nodes.slope(node)), 1.0 - STEEPER_SHARE).clamp(TALUS.start, TALUS.end);
    usual.max(2.0 * land().map(|node| nodes.heights[node]).fold(0.0, f32::max) / reach_m)
}
