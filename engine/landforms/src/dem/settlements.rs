//! Places villages and roads on the DEM, but not on the generated land around it. A large DEM is split into tiles, and
//! each tile is a region that is solved when it is first needed.

use super::pyramid::{DemPyramid, Source, bilinear};
use crate::features::{Features, PlaceKind};
use crate::geology::planning::Site;
use crate::nodes::Nodes;
use crate::polylines::{Kind, Polyline, PolylineIndex};
use crate::rock_features;
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames};
use crate::sites::{self, NODE_M, SiteTerrain, detours, directed};
use crate::stored::take_features;
use glam::{DVec2, IVec2, Vec2};
use thalweg_config::Spec;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_sketches::Sketch;

/// The max side of a tile. No road crosses from one tile to the next, so tiles are as large as can be solved in under a
/// second.
const MAX_TILE_M: f64 = 82_000.0;
/// Lanes and fields may extend this far beyond a tile.
const OVERHANG_M: f64 = 600.0;
/// The nodes' heights are interpolated from a grid with this many samples per node spacing.
const SAMPLES_PER_NODE: usize = 3;
/// Height queries ignore shapes narrower than this, which roads and building plots flatten anyway.
const BLUR_M: f32 = 6.0;
/// The number of name ranges for each tile, which is enough for the most villages that a recipe can ask for.
const NAME_RANGES: usize = 16;
/// The height given to a node outside the tile or the DEM. It is too low to build on, but does not count as sea.
const EXCLUDED_M: f32 = 0.0;

/// The division of the DEM into tiles of equal size.
#[derive(Clone, Copy)]
pub struct Tiling {
    counts: IVec2,
    size_m: DVec2,
}

impl Tiling {
    pub fn of(source: &Source) -> Self {
        let counts = (source.extent_m() / MAX_TILE_M).ceil();
        Self { counts: counts.as_ivec2(), size_m: source.extent_m() / counts }
    }

    pub fn touching(self, [low, high]: [DVec2; 2]) -> impl Iterator<Item = IVec2> {
        let first = ((low - OVERHANG_M) / self.size_m).floor().as_ivec2().max(IVec2::ZERO);
        let last = ((high + OVERHANG_M) / self.size_m).floor().as_ivec2().min(self.counts - 1);
        let is_near = low.cmple(self.size_m * self.counts.as_dvec2() + OVERHANG_M).all();
        let first = if is_near { first.min(self.counts - 1) } else { self.counts };
        (first.y..=last.y).flat_map(move |z| (first.x..=last.x).map(move |x| IVec2::new(x, z)))
    }

    pub fn bounds(self, tile: IVec2) -> [DVec2; 2] {
        [tile, tile + 1].map(|corner| corner.as_dvec2() * self.size_m)
    }

    /// Returns empty features whose frame covers the tile and its overhang, plus one node spacing, because the nodes on
    /// a grid's border are not used.
    fn frame(self, tile: IVec2) -> Features {
        let origin = self.bounds(tile)[0] - f64::from(NODE_M) - OVERHANG_M;
        Features {
            origin,
            extent_m: (self.size_m + 2.0 * (f64::from(NODE_M) + OVERHANG_M)).as_vec2(),
            ..Features::default()
        }
    }
}

/// Places the villages, roads, rock formations and caves of one tile. `map_features` holds the rivers and lakes of the
/// whole map.
pub fn solve(
    pyramid: &DemPyramid,
    map_features: &Features,
    (spec, sketch): (&Spec, &Sketch),
    tile: IVec2,
    rng: Rng,
    simd: SimdLevel,
) -> Features {
    let tiling = Tiling::of(pyramid.source());
    let own_rng = rng.named("settlements").at(tile.x.into(), tile.y.into());
    let mut features = tiling.frame(tile);
    let nodes = nodes(pyramid, &features, tiling.bounds(tile), own_rng);
    let land_km2 = nodes.heights.iter().filter(|height| **height > EXCLUDED_M).count() as f32 * NODE_M * NODE_M / 1e6;
    let [low, high] = tiling.bounds(tile);
    let is_in_tile = |at: DVec2| at.cmpge(low).all() && at.cmplt(high).all();
    let directions = directed::Directions::of(sketch, &features, is_in_tile);
    let is_settled = (spec.sites.villages * land_km2 / 1000.0).round() > 0.0 || !directions.is_empty();
    if !is_settled && !spec.has_rock_features() {
        return features;
    }
    copy_water(map_features, &mut features);
    let origin = features.origin;
    let ground_m = &|at: Vec2| pyramid.height_at(origin + at.as_dvec2(), BLUR_M);
    if is_settled {
        let flooded = sites::flooded(&nodes, &features.polylines);
        let terrain = SiteTerrain { nodes: &nodes, flooded: &flooded, height_at: ground_m };
        let mut name = namer(rng, (tile.y * tiling.counts.x + tile.x) as usize * NAME_RANGES);
        if directions.is_empty() {
            sites::place_settlements(&spec.sites, own_rng, terrain, &mut features, &mut name);
        } else {
            directed::place(&spec.sites, rng, terrain, &directions, &mut features, &mut |kind, _| name(kind));
        }
        detours::skirt_lakes(&mut features, ground_m);
    }
    let is_own =
        &|at: Vec2| is_in_tile(origin + at.as_dvec2()) && pyramid.source().height_at(origin + at.as_dvec2()).is_some();
    rock_features::add(&Site { spec, rng, simd, rough_m: ground_m, ground_m, is_own }, &mut features);

    let mut own = PolylineIndex::default();
    for (line, points) in features.polylines.lines().filter(|(line, _)| !line.kind().is_water()) {
        own.add(line.kind(), line.group, points);
    }
    Features { polylines: own, ..features }
}

/// Returns a source of names from a tile's ranges.
fn namer(rng: Rng, first_range: usize) -> impl FnMut(PlaceKind) -> String {
    let mut name_ranges: Vec<NumberedNames> =
        (0..NAME_RANGES).map(|name_range| NumberedNames::new(rng, first_range + name_range)).collect();
    let mut named = 0;
    move |kind| {
        named += 1;
        // Only the unnamed settlements of a sketch can use up the tile's names, which then repeat.
        let range = named / MOST_OF_A_KIND % NAME_RANGES;
        if named % MOST_OF_A_KIND == 0 {
            name_ranges[range] = NumberedNames::new(rng, first_range + range);
        }
        name_ranges[range].next(kind)
    }
}

pub fn read(source: &Source, tile: IVec2, mut bytes: &[u8]) -> Option<Features> {
    let frame = Tiling::of(source).frame(tile);
    take_features(&mut bytes, frame.origin, frame.extent_m)
}

fn nodes(pyramid: &DemPyramid, frame: &Features, [low, high]: [DVec2; 2], rng: Rng) -> Nodes {
    let [width, depth] = (frame.extent_m / NODE_M).to_array().map(|nodes| nodes as usize);
    let mut nodes = Nodes::new(rng, width, depth, NODE_M);
    let step_m = NODE_M / SAMPLES_PER_NODE as f32;
    let lattice =
        Lattice { origin: frame.origin, step_m, width: width * SAMPLES_PER_NODE, depth: depth * SAMPLES_PER_NODE };
    let samples = pyramid.heights(lattice);
    for node in 0..nodes.heights.len() {
        let at = frame.to_world(nodes.position(node));
        let is_own = at.cmpge(low).all() && at.cmplt(high).all() && pyramid.source().height_at(at).is_some();
        let sampled_m = || {
            bilinear((nodes.position(node) / step_m).as_dvec2(), |coords| {
                samples[coords.y as usize * lattice.width + coords.x as usize]
            })
        };
        nodes.heights[node] = if is_own { sampled_m() } else { EXCLUDED_M };
    }
    nodes
}

/// Copies into `features` each lake and river of the whole map whose bounding box touches the frame of `features`.
fn copy_water(map_features: &Features, features: &mut Features) {
    let shift = (map_features.origin - features.origin).as_vec2();
    let touches =
        |line: &Polyline| (line.high + shift).min_element() >= 0.0 && (line.low + shift).cmple(features.extent_m).all();
    let shores = map_features.polylines.lakes().filter(|rings| touches(&rings[0])).flatten();
    let is_river = |kind: Kind| kind.is_river() && !kind.is_cut_only();
    let rivers =
        map_features.polylines.lines().map(|(line, _)| line).filter(|line| is_river(line.kind()) && touches(line));
    for line in shores.chain(rivers) {
        let mut points = map_features.polylines.points_of(line).to_vec();
        points.iter_mut().for_each(|point| point.at += shift);
        features.polylines.add(line.kind(), line.group, &points);
    }
}
