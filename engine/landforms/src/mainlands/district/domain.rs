//! Sets up the solver's domain for a district at one resolution: which nodes it owns, which of them are outlets, and
//! the inputs of the slope law at each.

use super::valleys::{FLOOR_ABOVE_RIVER_M, Valleys};
use crate::mainlands::continent::coast;
use crate::mainlands::hillslopes::jitter;
use crate::mainlands::slopes::SlopeParams;
use crate::nodes::Nodes;
use crate::polylines::Point;
use crate::waters::drainage::{UNREACHED, WALL};
use glam::{I64Vec2, Vec2};
use thalweg_kernels::math::{Ramp, along_segment, tan_deg};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::simd::SimdLevel;

/// A node within this many spacings of a valley's axis is an outlet. A little over half a spacing leaves few gaps in
/// the chain of outlets.
const ON_AXIS: f32 = 0.62;
/// Nodes up to this many spacings beyond the edge of a valley floor record that floor's height and distance.
const FLOOR_MARGIN: f32 = 2.0;
/// At a smaller node spacing than this, every point of an axis is used. Coarser nodes cannot resolve every bend, so
/// they skip points.
const EVERY_POINT_BELOW_M: f32 = 300.0;
/// The catchment that the slope law assumes for the rise from a valley floor to an outlet or foreign node beside it.
const BESIDE_KM2: f32 = 0.15;

/// Where a river is more than `ABOVE_SEA_M` above sea level, there is land for this distance beyond its valley floor.
const BANKS_M: f32 = 200.0;
const ABOVE_SEA_M: f32 = 0.3;
/// There is sea within this radius of a river's mouth.
const COVE_M: f32 = 210.0;
/// The height of the first land above the sea or a lake.
const SHORE_M: f32 = 1.4;
/// The depth of a large lake.
const LAKE_DEPTH_M: f32 = 14.0;

/// A wavelength in metres, and a number of octaves.
type Noise = (f32, u32);
const HARDNESS: Noise = (3100.0, 3);
const HARDNESS_GAIN: f32 = 1.2;
const MIN_HARDNESS_FACTOR: f32 = 0.25;
const TALUS_GAIN: f32 = 0.75;
/// A plateau's surface rises by this much for each unit of the hardness noise. On a perfect plane, all streams would
/// run parallel.
const PLATEAU_VARIATION_M: f32 = 75.0;
/// Sea cliffs form only where the rock is hard, and where the uplift makes hills behind them.
const CLIFFS_BY_HARDNESS: Ramp = Ramp(-0.12, 0.15);
const CLIFFS_BY_UPLIFT: Ramp = Ramp(0.008, 0.06);

/// What a node is to the solver.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// The node lies outside the district, and is not solved.
    Foreign,
    /// An outlet in the sea.
    Sea,
    /// An outlet in one of the continent's large lakes.
    Lake,
    /// An outlet on the axis of a trunk valley or a pass.
    Axis,
    /// A node whose height the solver computes.
    Free,
}

/// The solver's inputs at one node.
#[derive(Clone, Copy)]
pub struct NodeInfo {
    pub role: Role,
    pub slope_params: SlopeParams,
    /// The distance from the edge of the nearest trunk valley's floor. It is negative on the floor.
    pub floor_distance_m: f32,
    /// The height of that floor, or 0 if no floor is near.
    pub floor_m: f32,
    /// The approximate height of the hilltops.
    pub hilltops_m: f32,
    pub ice: f32,
    pub runoff: f32,
    /// The kind of coast that the node would have if the sea reached it: from 0 for a beach to 1 for the highest cliff.
    pub cliff: f32,
}

const UNKNOWN: NodeInfo = NodeInfo {
    role: Role::Foreign,
    slope_params: SlopeParams { uplift: 0.0, talus: 0.0, plateau_m: 0.0 },
    floor_distance_m: f32::MAX,
    floor_m: 0.0,
    hilltops_m: 0.0,
    ice: 0.0,
    runoff: 0.0,
    cliff: 0.0,
};

pub struct Domain {
    /// The coordinates of the first node on the world-wide node lattice.
    pub first: I64Vec2,
    /// Before the solve, only the outlets have their heights. Foreign nodes near the border have approximate ones.
    pub nodes: Nodes,
    pub infos: Vec<NodeInfo>,
    /// For each node, an outlet's water level, [`UNREACHED`] or [`WALL`], which is the form that
    /// [`Drainage::towards`](crate::waters::drainage::Drainage::towards) takes.
    pub water_levels: Vec<f32>,
    pub outlets: Vec<u32>,
}

impl NodeInfo {
    /// Returns the height from which the land above this outlet rises, if the outlet's water level is `level_m`.
    pub fn base_m(&self, level_m: f32) -> f32 {
        level_m + if self.role == Role::Axis { 0.0 } else { SHORE_M }
    }
}

impl Domain {
    pub fn new(valleys: &Valleys, spacing_m: f32, simd: SimdLevel) -> Self {
        let rng = valleys.mainland.params.rng;
        let first = (valleys.origin / f64::from(spacing_m)).round().as_i64vec2();
        let size = (valleys.extent_m / spacing_m).round().as_i64vec2();
        let jitters: Vec<[i8; 2]> =
            (0..size.y).flat_map(|z| (0..size.x).map(move |x| jitter(rng, first + I64Vec2::new(x, z)))).collect();
        let count = jitters.len();
        let nodes = Nodes::from_parts(size.x as usize, spacing_m, vec![0.0; count], jitters);
        let mut domain =
            Self { first, nodes, infos: vec![UNKNOWN; count], water_levels: vec![WALL; count], outlets: Vec::new() };

        let border = valleys.all.iter().filter(|valley| valley.is_border);
        for node in domain.nodes_inside(border.map(|valley| &valley.points[..])) {
            domain.infos[node].role = Role::Free;
        }
        domain.trace_valleys(valleys);
        domain.sample_fields(valleys, simd);
        for lake in valleys.shores.chunk_by(|one, other| one.0 == other.0) {
            let level_m = lake[0].1[0].level_m;
            for node in domain.nodes_inside(lake.iter().map(|(_, ring)| &ring[..])) {
                domain.nodes.heights[node] = (level_m - LAKE_DEPTH_M).max(0.0);
                if domain.infos[node].role != Role::Foreign {
                    domain.infos[node].role = Role::Lake;
                    domain.water_levels[node] = level_m;
                }
            }
        }
        let is_outlet = |node: &u32| !matches!(domain.infos[*node as usize].role, Role::Foreign | Role::Free);
        domain.outlets = (0..count as u32).filter(is_outlet).collect();
        domain
    }

    /// Returns the nodes whose unjittered positions lie inside the polygons that `lines` form, by the even-odd rule.
    ///
    /// The points of an axis are exact and the arithmetic is in f64, so the districts on the two sides of an axis agree
    /// about every node.
    fn nodes_inside<'a>(&self, lines: impl Iterator<Item = &'a [Point]>) -> Vec<usize> {
        let Nodes { width, depth, spacing_m, .. } = self.nodes;
        let spacing_m = f64::from(spacing_m);
        let mut rows: Vec<Vec<f64>> = vec![Vec::new(); depth];
        for pair in lines.flat_map(|line| line.windows(2)) {
            let [from, to] = [pair[0].at, pair[1].at].map(|at| at.as_dvec2());
            let [first, end] = [from.y.min(to.y), from.y.max(to.y)].map(|z| (z / spacing_m).ceil() as usize);
            for (row, crossings) in rows.iter_mut().enumerate().take(end).skip(first) {
                crossings.push(from.x + (to.x - from.x) * (row as f64 * spacing_m - from.y) / (to.y - from.y));
            }
        }
        let mut nodes_inside = Vec::new();
        for (row, crossings) in rows.iter_mut().enumerate() {
            crossings.sort_unstable_by(f64::total_cmp);
            for pair in crossings.chunks_exact(2) {
                let [west, east] = [pair[0], pair[1]].map(|x| ((x / spacing_m).ceil() as usize).min(width));
                nodes_inside.extend(row * width + west..row * width + east);
            }
        }
        nodes_inside
    }

    /// Marks the nodes on each valley's axis as outlets, and records the nearest valley floor at the nodes around it.
    fn trace_valleys(&mut self, valleys: &Valleys) {
        let Nodes { width, depth, spacing_m, .. } = self.nodes;
        let positions: Vec<Vec2> = (0..width * depth).map(|node| self.nodes.position(node)).collect();

        let stride = (spacing_m / EVERY_POINT_BELOW_M) as usize + 1;
        for valley in &valleys.all {
            let points = || valley.points.iter().step_by(stride);
            for (from, to) in points().zip(points().skip(1)) {
                let reach_m = from.plain_m.max(to.plain_m) + FLOOR_MARGIN * spacing_m;
                let low = ((from.at.min(to.at) - reach_m) / spacing_m).ceil().as_usizevec2();
                let high = ((from.at.max(to.at) + reach_m) / spacing_m + 1.0).as_usizevec2();
                for node in
                    (low.y..high.y.min(depth)).flat_map(|row| row * width + low.x..row * width + high.x.min(width))
                {
                    let nearest = from.mix(*to, along_segment(positions[node], from.at, to.at));
                    let distance_m = nearest.at.distance(positions[node]);
                    let info = &mut self.infos[node];
                    if distance_m < ON_AXIS * spacing_m && info.role == Role::Free {
                        info.role = Role::Axis;
                    }
                    // Where floors overlap, the one with the nearest axis wins.
                    let floor_distance_m = (distance_m - nearest.plain_m).max(-1.0 / (1.0 + distance_m));
                    if floor_distance_m < info.floor_distance_m && distance_m < reach_m {
                        info.floor_distance_m = floor_distance_m;
                        info.floor_m = nearest.level_m + FLOOR_ABOVE_RIVER_M;
                    }
                }
            }
        }
    }

    /// Samples the continent's fields and coast at the nodes. From them it sets the slope law's inputs, marks the sea
    /// nodes, and computes the outlets' heights.
    fn sample_fields(&mut self, valleys: &Valleys, simd: SimdLevel) {
        let mainland = valleys.mainland;
        let rng = mainland.params.rng;
        let is_known =
            |node: &usize| self.infos[*node].role != Role::Foreign || self.infos[*node].floor_distance_m < f32::MAX;
        let known: Vec<usize> = (0..self.infos.len()).filter(is_known).collect();
        let points = Points::new(valleys.origin, known.iter().map(|node| self.nodes.position(*node)));
        let positions = || points.xs.iter().zip(&points.zs).map(|(x, z)| Vec2::new(*x, *z));
        let samples: Vec<_> = positions().map(|at| mainland.fields.at(valleys.to_mainland(at))).collect();
        let hardness = Fractal::perlin(rng.named("rock"), HARDNESS.0, HARDNESS.1).at(simd, &points);
        let is_coastal = samples.iter().any(coast::is_coastal);
        let coves = if is_coastal { coast::coves(&mainland.params, &points, simd) } else { vec![0.0; known.len()] };
        let mouths: Vec<Vec2> = valleys
            .all
            .iter()
            .filter_map(|valley| Some(valley.points[(valley.mouth? + 1).min(valley.points.len() - 1)].at))
            .collect();
        let talus = tan_deg(mainland.params.shape.talus_deg);

        for (index, at) in positions().enumerate() {
            let node = known[index];
            let sample = &samples[index];
            let info = &mut self.infos[node];
            let uplift = sample.range_uplift + sample.hill_uplift;
            info.slope_params = SlopeParams {
                uplift: uplift * (1.0 + HARDNESS_GAIN * hardness[index]).max(MIN_HARDNESS_FACTOR),
                talus: talus * (1.0 + TALUS_GAIN * hardness[index]),
                plateau_m: sample.plateau_m + PLATEAU_VARIATION_M.min(sample.plateau_m) * hardness[index],
            };
            info.hilltops_m = sample.hilltops_m;
            info.ice = sample.ice;
            info.runoff = sample.runoff;
            info.cliff = CLIFFS_BY_HARDNESS.at(hardness[index]) * CLIFFS_BY_UPLIFT.at(uplift);

            let mut inland_m = coast::inland_m(sample, coves[index]);
            if info.floor_m > FLOOR_ABOVE_RIVER_M + ABOVE_SEA_M && sample.inland_m > -coast::COVES_WITHIN_M {
                inland_m = inland_m.max(BANKS_M - info.floor_distance_m.max(0.0));
            }
            if inland_m < BANKS_M + COVE_M {
                inland_m = mouths.iter().fold(inland_m, |inland_m, mouth| inland_m.min(mouth.distance(at) - COVE_M));
            }
            let beside_m = || info.slope_params.rise(info.floor_m, info.floor_distance_m.max(0.0), BESIDE_KM2, 1.0);
            let (height_m, level_m) = match info.role {
                Role::Foreign if inland_m <= 0.0 => (coast::sea_floor_m(inland_m), WALL),
                Role::Foreign => (beside_m(), WALL),
                _ if inland_m <= 0.0 => {
                    info.role = Role::Sea;
                    (coast::sea_floor_m(inland_m), 0.0)
                }
                Role::Axis => (beside_m(), beside_m()),
                _ => (0.0, UNREACHED),
            };
            self.nodes.heights[node] = height_m;
            self.water_levels[node] = level_m;
        }
    }
}
