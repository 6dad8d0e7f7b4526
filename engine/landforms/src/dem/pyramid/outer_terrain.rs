//! Generates the terrain beyond the DEM's edge: valleys that lead from the map down to a distant sea, between hills
//! that are as steep as the map's own.

use super::detail::MIN_SEA_DEPTH_M;
use super::layout::{OFFSHORE_FRACTION, SurroundingsLayout, VALLEY_RUN};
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
/// Where the map's edge is lower than this, the sea begins right at the edge.
const BEACH_M: f32 = 2.0;
/// Bays bring the coast nearer to the map by up to this fraction of its distance. The wavelength of their noise is the
/// max distance to the coast.
const BAYS: f32 = 0.55;
const BAY: Ramp = Ramp(-0.7, 0.7);

/// The talus (the max slope) is the slope that only this fraction of the map's land exceeds, clamped to `TALUS`.
const STEEPER_FRACTION: f32 = 0.3;
const TALUS: Range<f32> = 0.04..0.65;
/// Valley floors start no higher than a cone over any node on the map's edge. The cone's slope is this fraction of the
/// talus.
const VALLEY_SLOPE: f32 = 0.2;
/// Blends from the extrapolated DEM to the generated hills, by the distance from the map in nodes.
const GENERATED_BLEND: Ramp = Ramp(0.5, 3.5);
/// The slopes at the map's edge are extrapolated for this many nodes.
const EXTRAPOLATED_NODES: usize = 2;
/// The max slope at which valley floors descend to the coast, as a fraction of the talus.
const MAX_FLOOR_SLOPE: f32 = 0.7;
/// Noise bumps give the solver's first iteration its valleys. This is their wavelength, in nodes.
const BUMP_NODES: f32 = 30.0;
/// The bumps' amplitude, as a multiple of the node spacing times the talus.
const BUMP_HEIGHT: f32 = 9.0;
/// The wavelength, in nodes, of the noise that makes ranges and lowlands. `RANGES` maps that noise onto `UPLIFT`.
const RANGE_NODES: f32 = 110.0;
const RANGES: Ramp = Ramp(-0.35, 0.3);
const UPLIFT: Range<f32> = 0.5..2.6;
/// The uplift next to the map.
const NEAR_UPLIFT: f32 = 2.0;
/// Blends from `NEAR_UPLIFT` to the noise's uplift, by the distance from the map in nodes.
const RANGES_BLEND: Ramp = Ramp(10.0, 50.0);
/// Fades the uplift out towards the sea, by the fraction of the distance from the map to the coast.
const INLAND: Ramp = Ramp(1.15, 0.45);
const ITERATIONS: usize = 3;
/// A stream that leaves the map with a catchment of at least this many nodes may be a river, so it must not be dammed.
const STREAM_NODES: f32 = 4.0;

/// The solver's inputs for the nodes that are not on the map. Each slice and vector but `exits` has an entry for every
/// node.
pub struct OuterTerrain<'a> {
    is_on_map: &'a [bool],
    talus: f32,
    /// The distance from the map, in nodes.
    distances: Vec<f32>,
    /// The DEM's heights, extrapolated from its edge.
    extrapolated_m: Vec<f32>,
    /// The height of the valley floors, or of the sea bed.
    floors_m: Vec<f32>,
    /// The ground must lie between these two heights, or its slope to the map's edge would be steeper than the talus.
    min_heights_m: Vec<f32>,
    max_heights_m: Vec<f32>,
    bumps_m: Vec<f32>,
    /// The slope of a node that has no donors, as a multiple of the talus.
    uplift: Vec<f32>,
    exits: Vec<Exit>,
}

/// A point where a stream leaves the map.
struct Exit {
    /// The stream's first node beyond the map.
    node: usize,
    bed_m: f32,
    catchment_km2: f32,
}

impl<'a> OuterTerrain<'a> {
    /// `bed_m` returns the DEM's lowest height around a node's position. The heights of the nodes that are not on the
    /// map are overwritten.
    pub fn new(
        layout: &SurroundingsLayout,
        nodes: &mut Nodes,
        is_on_map: &'a [bool],
        bed_m: &dyn Fn(Vec2) -> f32,
        rng: Rng,
        simd: SimdLevel,
    ) -> Self {
        let exits = exits(nodes, is_on_map, bed_m);
        let Nodes { width, depth, spacing_m, .. } = *nodes;
        let all = || 0..is_on_map.len();
        let edge: Vec<usize> = all()
            .filter(|node| is_on_map[*node] && nodes.neighbours(*node).any(|(other, _)| !is_on_map[other]))
            .collect();
        let on_edge = |fill_value: f32, value: &dyn Fn(usize) -> f32| {
            let mut values = vec![fill_value; is_on_map.len()];
            edge.iter().for_each(|node| values[*node] = value(*node));
            values
        };
        let cones = |sign: f32, slope: f32| {
            let mut heights = on_edge(f32::MAX, &|node| sign * nodes.heights[node]);
            lower_to_cones(&mut heights, width, slope * spacing_m);
            heights.iter().map(|height| sign * height).collect::<Vec<f32>>()
        };
        let extrapolate = |heights: &[f32]| {
            let mut heights = on_edge(f32::NAN, &|node| heights[node]);
            fill(&mut heights, width);
            heights
        };
        let lattice = Lattice { origin: layout.origin(), step_m: spacing_m, width, depth };
        let noise = |salt: u64, wavelength_m: f32, octaves| {
            Fractal::perlin(rng.with(salt), wavelength_m, octaves).on(simd, lattice)
        };
        let talus = talus(nodes, is_on_map, layout.max_coast_m);
        let mut terrain = Self {
            is_on_map,
            talus,
            distances: distances(is_on_map.iter().copied(), width),
            extrapolated_m: extrapolated_heights(nodes, is_on_map),
            floors_m: extrapolate(&cones(1.0, VALLEY_SLOPE * talus)),
            min_heights_m: cones(-1.0, talus),
            max_heights_m: cones(1.0, talus),
            bumps_m: noise(1, BUMP_NODES * spacing_m, 4),
            uplift: noise(2, RANGE_NODES * spacing_m, 3),
            exits,
        };
        for (node, bay) in noise(3, layout.max_coast_m, 6).into_iter().enumerate() {
            terrain.slope_to_coast(node, bay, spacing_m, layout.max_coast_m);
        }
        terrain
    }

    /// Lowers a node's floor by its distance towards the coast, and turns its raw noise values into its bump and its
    /// uplift.
    fn slope_to_coast(&mut self, node: usize, bay: f32, spacing_m: f32, max_coast_m: f32) {
        let start_m = self.floors_m[node];
        let distance_m = self.distances[node] * spacing_m;
        let above_m = (start_m - BEACH_M).max(0.0);
        let run_m = (VALLEY_RUN * above_m).max(above_m / (MAX_FLOOR_SLOPE * self.talus * (1.0 - BAYS)));
        let coast_m = run_m.min(max_coast_m) * (1.0 - BAYS * BAY.at(bay));
        let coast_fraction = distance_m / coast_m.max(f32::EPSILON);
        self.floors_m[node] = if coast_fraction < 1.0 {
            start_m * (1.0 - coast_fraction)
        } else {
            let bed_m = start_m.min(0.0) - MIN_SEA_DEPTH_M - SEA_SLOPE * (distance_m - coast_m);
            let offshore = Ramp(0.5 * max_coast_m, (1.0 + OFFSHORE_FRACTION) * max_coast_m).at(distance_m);
            lerp(bed_m.max(SEA_FLOOR_M.min(start_m)), SEA_FLOOR_M, offshore)
        };
        let noise_uplift = lerp(UPLIFT.start, UPLIFT.end, RANGES.at(self.uplift[node]));
        self.uplift[node] =
            lerp(NEAR_UPLIFT, noise_uplift, RANGES_BLEND.at(self.distances[node])) * INLAND.at(coast_fraction);
        self.bumps_m[node] *= BUMP_HEIGHT * self.talus * spacing_m * f32::from(coast_fraction < 1.0);
        if distance_m > max_coast_m + spacing_m {
            self.min_heights_m[node] = f32::MIN;
            self.extrapolated_m[node] = self.floors_m[node];
        }
    }

    /// Solves the heights of the nodes that are not on the map. Returns the drainage that they were last built on.
    pub fn solve(&self, nodes: &mut Nodes) -> Drainage {
        let generated = || (0..self.is_on_map.len()).filter(|node| !self.is_on_map[*node]);
        for node in generated() {
            let floor_m = self.floors_m[node];
            nodes.heights[node] = self.constrained_m(node, (floor_m + self.bumps_m[node]).max(floor_m.min(0.0)));
        }
        let mut law = Law { terrain: self, node_km2: node_km2(nodes), ceilings_m: Vec::new() };
        let first = stream_power::solve(&mut law, nodes, 1);
        for gap in generated().filter(|node| first.filled[*node] == UNREACHED) {
            nodes.heights[gap] = self.extrapolated_m[gap];
        }
        stream_power::solve(&mut law, nodes, ITERATIONS - 1)
    }

    /// Returns the height nearest to `height_m` that still joins the map's edge smoothly.
    fn constrained_m(&self, node: usize, height_m: f32) -> f32 {
        let height_m = height_m.max(self.min_heights_m[node]).min(self.max_heights_m[node]);
        lerp(self.extrapolated_m[node], height_m, GENERATED_BLEND.at(self.distances[node]))
    }

    fn route(&self, nodes: &Nodes) -> Drainage {
        let level = |(height, is_on_map): (&f32, &bool)| match *height < 0.0 {
            true => 0.0,
            false if *is_on_map => WALL,
            false => UNREACHED,
        };
        let levels: Vec<f32> = nodes.heights.iter().zip(self.is_on_map).map(level).collect();
        let mut outlets: Vec<u32> = Vec::new();
        for node in (0..levels.len()).filter(|node| levels[*node] == UNREACHED) {
            outlets.extend(nodes.neighbours_with(node, &levels, |level| level == 0.0).map(|(sea, _)| sea as u32));
        }
        let mut drainage = Drainage::route_to_outlets(nodes, &levels, &outlets);
        let mut local_km2 = vec![node_km2(nodes); levels.len()];
        self.exits.iter().for_each(|exit| local_km2[exit.node] += exit.catchment_km2);
        drainage.areas_km2 = drainage.accumulate(|node| local_km2[node]);
        drainage
    }

    /// Returns, for each node, the max height at which it dams none of the streams that leave the map.
    fn ceilings_m(&self, drainage: &Drainage) -> Vec<f32> {
        let mut ceilings_m = vec![f32::MAX; self.is_on_map.len()];
        self.exits.iter().for_each(|exit| ceilings_m[exit.node] = ceilings_m[exit.node].min(exit.bed_m));
        for node in drainage.upstream_order().rev() {
            // A river descends in proportion to its valley floor, however far below that floor it runs.
            let receiver = drainage.receiver(node);
            let kept = (self.floors_m[receiver].max(0.0) / self.floors_m[node].max(f32::EPSILON)).min(1.0);
            if ceilings_m[node] < f32::MAX {
                ceilings_m[receiver] = ceilings_m[receiver].min(ceilings_m[node] * kept);
            }
        }
        ceilings_m
    }
}

struct Law<'a> {
    terrain: &'a OuterTerrain<'a>,
    node_km2: f32,
    /// The result of [`OuterTerrain::ceilings_m`] for the current drainage.
    ceilings_m: Vec<f32>,
}

impl SlopeLaw for Law<'_> {
    fn route(&mut self, nodes: &Nodes) -> Drainage {
        let drainage = self.terrain.route(nodes);
        self.ceilings_m = self.terrain.ceilings_m(&drainage);
        drainage
    }

    #[inline]
    fn height_m(&mut self, Link { node, receiver_m, length_m, area_km2, .. }: Link, _: &Drainage) -> f32 {
        let terrain = self.terrain;
        let base_m = receiver_m.unwrap_or(0.0);
        let steepest_m = terrain.talus * length_m;
        let eroded_m = base_m + steepest_m * terrain.uplift[node] * (self.node_km2 / area_km2).sqrt();
        let height_m = terrain.constrained_m(node, eroded_m.max(terrain.floors_m[node]).min(base_m + steepest_m));
        height_m.min(self.ceilings_m[node]).max(0.0)
    }

    /// Takes the steady-state height without damping, because damping could leave a valley above its ceiling.
    fn relax(_: f32, steady_m: f32, _: bool) -> f32 {
        steady_m
    }
}

/// Returns the DEM's heights, extrapolated to every node.
fn extrapolated_heights(nodes: &Nodes, is_on_map: &[bool]) -> Vec<f32> {
    let known = |(height, is_on_map): (&f32, &bool)| if *is_on_map { *height } else { f32::NAN };
    let mut heights: Vec<f32> = nodes.heights.iter().zip(is_on_map).map(known).collect();
    (0..EXTRAPOLATED_NODES).for_each(|_| widen(&mut heights, nodes.width));
    fill(&mut heights, nodes.width);
    heights
}

fn node_km2(nodes: &Nodes) -> f32 {
    nodes.spacing_m * nodes.spacing_m / 1e6
}

/// Finds where streams leave the map, by routing the map as an island. To do so it sets all other nodes to the sea
/// floor.
fn exits(nodes: &mut Nodes, is_on_map: &[bool], bed_m: &dyn Fn(Vec2) -> f32) -> Vec<Exit> {
    (0..is_on_map.len()).filter(|node| !is_on_map[*node]).for_each(|node| nodes.heights[node] = SEA_FLOOR_M);
    let drainage = Drainage::route(nodes);
    let is_exit = |node: &usize| {
        !is_on_map[drainage.receiver(*node)] && drainage.areas_km2[*node] >= STREAM_NODES * node_km2(nodes)
    };
    let exit = |node: usize| Exit {
        node: drainage.receiver(node),
        bed_m: bed_m(nodes.position(node)).min(nodes.heights[node]),
        catchment_km2: drainage.areas_km2[node],
    };
    drainage.upstream_order().filter(is_exit).map(exit).collect()
}

/// Returns the max slope of the generated hills. It follows the map's own slopes, but is at least steep enough to bring
/// the highest ground down to the sea within half of `max_coast_m`.
fn talus(nodes: &Nodes, is_on_map: &[bool], max_coast_m: f32) -> f32 {
    let land = || (0..is_on_map.len()).filter(|node| is_on_map[*node] && nodes.heights[*node] > 0.0);
    let usual = quantile(land().map(|node| nodes.slope(node)), 1.0 - STEEPER_FRACTION).clamp(TALUS.start, TALUS.end);
    usual.max(2.0 * land().map(|node| nodes.heights[node]).fold(0.0, f32::max) / max_coast_m)
}
