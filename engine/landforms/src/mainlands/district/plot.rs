//! A district's nodes on one scale, before they are solved: which are its own, and which drain it.

use super::valleys::{FLOOR_M, Valleys};
use crate::mainlands::continent::coast;
use crate::mainlands::hillslopes::jitter;
use crate::mainlands::slopes::Forces;
use crate::nodes::Nodes;
use crate::polylines::Point;
use crate::waters::drainage::{UNREACHED, WALL};
use glam::{I64Vec2, Vec2};
use thalweg_kernels::math::{Ramp, along_segment, tan_deg};
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_kernels::simd::SimdLevel;

/// A node this near to an axis, in spacings, is an outlet. A little over half leaves few gaps in their chain.
const ON_AXIS: f32 = 0.62;
/// Nodes this far beyond a floor, in spacings, know its level.
const KNOWN_BEYOND: f32 = 2.0;
/// Coarser nodes cannot tell every bend of an axis.
const EVERY_POINT_BELOW_M: f32 = 300.0;
/// The catchment by which an outlet that lies beside a floor rises from it.
const BESIDE_KM2: f32 = 0.15;

/// A river above the sea has land this far beyond its floor, and its mouth has sea this far around it.
const BANKS_M: f32 = 200.0;
const ABOVE_SEA_M: f32 = 0.3;
const COVE_M: f32 = 210.0;
/// The first land stands this high over the sea, and over a lake. A large lake is this deep.
const SHORE_M: f32 = 1.4;
const LAKE_DEPTH_M: f32 = 14.0;

/// A wavelength in metres, and a number of octaves.
type Noise = (f32, u32);
const HARDNESS: Noise = (3100.0, 3);
const HARDNESS_GAIN: f32 = 1.2;
const SOFTEST_ROCK: f32 = 0.25;
const TALUS_GAIN: f32 = 0.75;
/// A plateau swells over hard rock. Down a plane all streams would run side by side.
const PLATEAU_SWELL_M: f32 = 75.0;
/// Cliffs come and go with the hardness, and need hills behind them.
const CLIFFS_BY_HARDNESS: Ramp = Ramp(-0.12, 0.15);
const CLIFFS_BY_UPLIFT: Ramp = Ramp(0.008, 0.06);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Foreign,
    Sea,
    Lake,
    Axis,
    Free,
}

/// What lies at a node.
#[derive(Clone, Copy)]
pub struct Site {
    pub role: Role,
    pub forces: Forces,
    /// How far it lies beyond the nearest floor; negative on it.
    pub beyond_m: f32,
    /// That floor's height, if it is near.
    pub floor_m: f32,
    /// About the height of the hilltops.
    pub tops_m: f32,
    pub ice: f32,
    pub runoff: f32,
    /// From 0 for a beach to 1 for the highest cliff, were the sea to reach it.
    pub cliff: f32,
}

const UNKNOWN: Site = Site {
    role: Role::Foreign,
    forces: Forces { uplift: 0.0, talus: 0.0, plateau_m: 0.0 },
    beyond_m: f32::MAX,
    floor_m: 0.0,
    tops_m: 0.0,
    ice: 0.0,
    runoff: 0.0,
    cliff: 0.0,
};

pub struct Plot {
    /// The first node's place on the world's lattice.
    pub first: I64Vec2,
    /// Only the outlets have their heights yet, and foreign nodes near the border a rough one.
    pub nodes: Nodes,
    pub sites: Vec<Site>,
    /// As [`Drainage::towards`](crate::waters::drainage::Drainage::towards) takes them.
    pub levels: Vec<f32>,
    pub outlets: Vec<u32>,
}

impl Site {
    /// The height from which the land above this outlet rises, if its water stands at `level_m`.
    pub fn base_m(&self, level_m: f32) -> f32 {
        level_m + if self.role == Role::Axis { 0.0 } else { SHORE_M }
    }
}

impl Plot {
    pub fn new(valleys: &Valleys, spacing_m: f32, simd: SimdLevel) -> Self {
        let rng = valleys.mainland.rules.rng;
        let first = (valleys.origin / f64::from(spacing_m)).round().as_i64vec2();
        let size = (valleys.extent_m / spacing_m).round().as_i64vec2();
        let jitters: Vec<[i8; 2]> =
            (0..size.y).flat_map(|z| (0..size.x).map(move |x| jitter(rng, first + I64Vec2::new(x, z)))).collect();
        let count = jitters.len();
        let nodes = Nodes::from_parts(size.x as usize, spacing_m, vec![0.0; count], jitters);
        let mut plot =
            Self { first, nodes, sites: vec![UNKNOWN; count], levels: vec![WALL; count], outlets: Vec::new() };

        let border = valleys.all.iter().filter(|valley| valley.is_border);
        for node in plot.inside(border.map(|valley| &valley.points[..])) {
            plot.sites[node].role = Role::Free;
        }
        plot.trace_valleys(valleys);
        plot.survey(valleys, simd);
        for lake in valleys.shores.chunk_by(|one, other| one.0 == other.0) {
            let level_m = lake[0].1[0].level_m;
            for node in plot.inside(lake.iter().map(|(_, ring)| &ring[..])) {
                plot.nodes.heights[node] = (level_m - LAKE_DEPTH_M).max(0.0);
                if plot.sites[node].role != Role::Foreign {
                    plot.sites[node].role = Role::Lake;
                    plot.levels[node] = level_m;
                }
            }
        }
        let is_outlet = |node: &u32| !matches!(plot.sites[*node as usize].role, Role::Foreign | Role::Free);
        plot.outlets = (0..count as u32).filter(is_outlet).collect();
        plot
    }

    /// The nodes whose grid places lie inside closed lines, by the even-odd rule. An axis has exact points, and
    /// this is in f64, so the districts on its two sides agree about every node.
    fn inside<'a>(&self, lines: impl Iterator<Item = &'a [Point]>) -> Vec<usize> {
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
        let mut inside = Vec::new();
        for (row, crossings) in rows.iter_mut().enumerate() {
            crossings.sort_unstable_by(f64::total_cmp);
            for pair in crossings.chunks_exact(2) {
                let [west, east] = [pair[0], pair[1]].map(|x| ((x / spacing_m).ceil() as usize).min(width));
                inside.extend(row * width + west..row * width + east);
            }
        }
        inside
    }

    fn trace_valleys(&mut self, valleys: &Valleys) {
        let Nodes { width, depth, spacing_m, .. } = self.nodes;
        let positions: Vec<Vec2> = (0..width * depth).map(|node| self.nodes.position(node)).collect();

        let stride = (spacing_m / EVERY_POINT_BELOW_M) as usize + 1;
        for valley in &valleys.all {
            let points = || valley.points.iter().step_by(stride);
            for (from, to) in points().zip(points().skip(1)) {
                let reach_m = from.plain_m.max(to.plain_m) + KNOWN_BEYOND * spacing_m;
                let low = ((from.at.min(to.at) - reach_m) / spacing_m).ceil().as_usizevec2();
                let high = ((from.at.max(to.at) + reach_m) / spacing_m + 1.0).as_usizevec2();
                for node in
                    (low.y..high.y.min(depth)).flat_map(|row| row * width + low.x..row * width + high.x.min(width))
                {
                    let nearest = from.mix(*to, along_segment(positions[node], from.at, to.at));
                    let distance_m = nearest.at.distance(positions[node]);
                    let site = &mut self.sites[node];
                    if distance_m < ON_AXIS * spacing_m && site.role == Role::Free {
                        site.role = Role::Axis;
                    }
                    // Among floors that overlap, the nearest axis counts.
                    let beyond_m = (distance_m - nearest.plain_m).max(-1.0 / (1.0 + distance_m));
                    if beyond_m < site.beyond_m && distance_m < reach_m {
                        site.beyond_m = beyond_m;
                        site.floor_m = nearest.level_m + FLOOR_M;
                    }
                }
            }
        }
    }

    /// Finds the forces and the coast, and with them the outlets' heights.
    fn survey(&mut self, valleys: &Valleys, simd: SimdLevel) {
        let mainland = valleys.mainland;
        let rng = mainland.rules.rng;
        let is_known = |node: &usize| self.sites[*node].role != Role::Foreign || self.sites[*node].beyond_m < f32::MAX;
        let known: Vec<usize> = (0..self.sites.len()).filter(is_known).collect();
        let points = Points::new(valleys.origin, known.iter().map(|node| self.nodes.position(*node)));
        let places = || points.xs.iter().zip(&points.zs).map(|(x, z)| Vec2::new(*x, *z));
        let countries: Vec<_> = places().map(|at| mainland.fields.at(valleys.to_mainland(at))).collect();
        let hardness = Fractal::perlin(rng.named("rock"), HARDNESS.0, HARDNESS.1).at(simd, &points);
        let is_coastal = countries.iter().any(coast::is_coastal);
        let coves = if is_coastal { coast::coves(rng, &points, simd) } else { vec![0.0; known.len()] };
        let mouths: Vec<Vec2> = valleys
            .all
            .iter()
            .filter_map(|valley| Some(valley.points[(valley.mouth? + 1).min(valley.points.len() - 1)].at))
            .collect();
        let talus = tan_deg(mainland.rules.shape.talus_deg);

        for (index, at) in places().enumerate() {
            let node = known[index];
            let country = &countries[index];
            let site = &mut self.sites[node];
            let uplift = country.ranges + country.hills;
            site.forces = Forces {
                uplift: uplift * (1.0 + HARDNESS_GAIN * hardness[index]).max(SOFTEST_ROCK),
                talus: talus * (1.0 + TALUS_GAIN * hardness[index]),
                plateau_m: country.plateau_m + PLATEAU_SWELL_M.min(country.plateau_m) * hardness[index],
            };
            site.tops_m = country.tops_m;
            site.ice = country.ice;
            site.runoff = country.runoff;
            site.cliff = CLIFFS_BY_HARDNESS.at(hardness[index]) * CLIFFS_BY_UPLIFT.at(uplift);

            let mut inland_m = coast::inland_m(country, coves[index]);
            if site.floor_m > FLOOR_M + ABOVE_SEA_M && country.inland_m > -coast::COVES_WITHIN_M {
                inland_m = inland_m.max(BANKS_M - site.beyond_m.max(0.0));
            }
            if inland_m < BANKS_M + COVE_M {
                inland_m = mouths.iter().fold(inland_m, |inland_m, mouth| inland_m.min(mouth.distance(at) - COVE_M));
            }
            let beside_m = || site.forces.rise(site.floor_m, site.beyond_m.max(0.0), BESIDE_KM2, 1.0);
            let (height_m, level_m) = match site.role {
                Role::Foreign if inland_m <= 0.0 => (coast::sea_floor_m(inland_m), WALL),
                Role::Foreign => (beside_m(), WALL),
                _ if inland_m <= 0.0 => {
                    site.role = Role::Sea;
                    (coast::sea_floor_m(inland_m), 0.0)
                }
                Role::Axis => (beside_m(), beside_m()),
                _ => (0.0, UNREACHED),
            };
            self.nodes.heights[node] = height_m;
            self.levels[node] = level_m;
        }
    }
}
