//! Villages and roads, on the map alone. A large map is settled in parts, each when someone comes near it.

use super::pyramid::{Ground, Source, bilinear};
use crate::features::Features;
use crate::landform::Region;
use crate::nodes::Nodes;
use crate::polylines::{Kind, Line, PolylineIndex};
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames};
use crate::sites::{self, Plot, detours};
use crate::stored::{put_features, take_features};
use glam::{DVec2, IVec2, Vec2};
use thalweg_config::recipe::Sites;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;

/// No road crosses from one part to the next, so they are as large as can be settled in under a second.
const WIDEST_PART_M: f64 = 82_000.0;
/// Lanes and fields reach this far out of a part.
const OVERHANG_M: f64 = 600.0;
/// Villages and roads are tuned for this.
const NODE_M: f32 = 160.0;
/// Nodes take their heights from samples this many times closer than they are.
const SAMPLES_PER_NODE: usize = 3;
/// Roads and plots level what is narrower than this anyway.
const BLUR_M: f32 = 6.0;
/// Each part has this many runs of names, which is enough for the most villages that a recipe can ask for.
const RUNS_OF_NAMES: usize = 16;
/// The height of a node that takes no part. It is too low to build on, and is no sea.
const BARRED_M: f32 = 0.0;

/// How the map is cut.
#[derive(Clone, Copy)]
pub struct Parts {
    counts: IVec2,
    size_m: DVec2,
}

impl Parts {
    pub fn of(source: &Source) -> Self {
        let counts = (source.extent_m() / WIDEST_PART_M).ceil();
        Self { counts: counts.as_ivec2(), size_m: source.extent_m() / counts }
    }

    pub fn touching(self, [low, high]: [DVec2; 2]) -> impl Iterator<Item = IVec2> {
        let first = ((low - OVERHANG_M) / self.size_m).floor().as_ivec2().max(IVec2::ZERO);
        let last = ((high + OVERHANG_M) / self.size_m).floor().as_ivec2().min(self.counts - 1);
        let is_near = low.cmple(self.size_m * self.counts.as_dvec2() + OVERHANG_M).all();
        let first = if is_near { first.min(self.counts - 1) } else { self.counts };
        (first.y..=last.y).flat_map(move |z| (first.x..=last.x).map(move |x| IVec2::new(x, z)))
    }

    pub fn bounds(self, part: IVec2) -> [DVec2; 2] {
        [part, part + 1].map(|corner| corner.as_dvec2() * self.size_m)
    }

    /// A node's width outside the part, as the nodes' rim takes no part.
    fn frame(self, part: IVec2) -> Features {
        let origin = self.bounds(part)[0] - f64::from(NODE_M) - OVERHANG_M;
        Features {
            origin,
            extent_m: (self.size_m + 2.0 * (f64::from(NODE_M) + OVERHANG_M)).as_vec2(),
            ..Features::default()
        }
    }
}

pub struct Settlements(Features);

impl Settlements {
    /// `country` has the water.
    pub fn solve(ground: &Ground, country: &Features, keys: &Sites, part: IVec2, rng: Rng) -> Self {
        let parts = Parts::of(ground.source());
        let own_rng = rng.named("settlements").at(part.x.into(), part.y.into());
        let mut features = parts.frame(part);
        let nodes = nodes(ground, &features, parts.bounds(part), own_rng);
        let land_km2 = nodes.heights.iter().filter(|height| **height > BARRED_M).count() as f32 * NODE_M * NODE_M / 1e6;
        if (keys.villages * land_km2 / 1000.0).round() == 0.0 {
            return Self(features);
        }
        copy_water(country, &mut features);
        let flooded = flooded(&nodes, &features.polylines);
        let origin = features.origin;
        let plot = Plot {
            nodes: &nodes,
            flooded: &flooded,
            height_at: &|at| ground.height_at(origin + at.as_dvec2(), BLUR_M),
        };
        let first_run = (part.y * parts.counts.x + part.x) as usize * RUNS_OF_NAMES;
        let mut runs: Vec<NumberedNames> =
            (0..RUNS_OF_NAMES).map(|run| NumberedNames::new(rng, first_run + run)).collect();
        let mut named = 0;
        sites::settle(keys, own_rng, plot, &mut features, &mut |kind| {
            named += 1;
            runs[named / MOST_OF_A_KIND].next(kind)
        });
        detours::skirt_lakes(&mut features, plot.height_at);

        let mut own = PolylineIndex::default();
        for (line, points) in features.polylines.lines().filter(|(line, _)| !line.kind().is_water()) {
            own.add(line.kind(), line.group, points);
        }
        Self(Features { polylines: own, ..features })
    }

    pub fn read(source: &Source, part: IVec2, mut bytes: &[u8]) -> Option<Self> {
        let frame = Parts::of(source).frame(part);
        take_features(&mut bytes, frame.origin, frame.extent_m).map(Self)
    }
}

impl Region for Settlements {
    fn features(&self) -> &Features {
        &self.0
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        put_features(&mut bytes, &self.0);
        bytes
    }
}

fn nodes(ground: &Ground, frame: &Features, [low, high]: [DVec2; 2], rng: Rng) -> Nodes {
    let [width, depth] = (frame.extent_m / NODE_M).to_array().map(|nodes| nodes as usize);
    let mut nodes = Nodes::new(rng, width, depth, NODE_M);
    let step_m = NODE_M / SAMPLES_PER_NODE as f32;
    let lattice =
        Lattice { origin: frame.origin, step_m, width: width * SAMPLES_PER_NODE, depth: depth * SAMPLES_PER_NODE };
    let samples = ground.heights(lattice);
    for node in 0..nodes.heights.len() {
        let at = frame.to_world(nodes.position(node));
        let is_own = at.cmpge(low).all() && at.cmplt(high).all() && ground.source().height_at(at).is_some();
        let sampled_m = || {
            bilinear((nodes.position(node) / step_m).as_dvec2(), |place| {
                samples[place.y as usize * lattice.width + place.x as usize]
            })
        };
        nodes.heights[node] = if is_own { sampled_m() } else { BARRED_M };
    }
    nodes
}

/// Each lake and river that comes into the frame of `features`.
fn copy_water(country: &Features, features: &mut Features) {
    let shift = (country.origin - features.origin).as_vec2();
    let touches =
        |line: &Line| (line.high + shift).min_element() >= 0.0 && (line.low + shift).cmple(features.extent_m).all();
    let shores = country.polylines.lakes().filter(|rings| touches(&rings[0])).flatten();
    let is_river = |kind: Kind| kind.is_river() && !kind.is_cut_only();
    let rivers = country.polylines.lines().map(|(line, _)| line).filter(|line| is_river(line.kind()) && touches(line));
    for line in shores.chain(rivers) {
        let mut points = country.polylines.points_of(line).to_vec();
        points.iter_mut().for_each(|point| point.at += shift);
        features.polylines.add(line.kind(), line.group, &points);
    }
}

fn flooded(nodes: &Nodes, polylines: &PolylineIndex) -> Vec<bool> {
    let mut flooded = vec![false; nodes.heights.len()];
    let inner = Vec2::new(nodes.width as f32, nodes.depth as f32) - 2.0;
    for rings in polylines.lakes() {
        let [first, last] =
            [rings[0].low, rings[0].high].map(|at| (at / NODE_M).round().clamp(Vec2::ONE, inner).as_uvec2());
        for node in (first.y..=last.y)
            .flat_map(|row| (first.x..=last.x).map(move |column| row as usize * nodes.width + column as usize))
        {
            flooded[node] = polylines.lake_at(nodes.position(node)).is_some();
        }
    }
    flooded
}
