//! Runs the steps that solve a district: valleys, relief, lakes and rivers, villages and roads, and names.

use super::domain::{Domain, Role};
use super::height_cache::HeightCache;
use super::relief::{self, RESOLUTIONS, Relief};
use super::store::District;
use super::valleys::Valleys;
use super::waters::{self, FOREIGN_GROUP, Hydrology};
use super::{cells, crossings, tie_channels};
use crate::features::Features;
use crate::geology::planning::Site;
use crate::mainlands::continent::Mainland;
use crate::mainlands::hillslopes::NodeGrid;
use crate::mainlands::params::{Params, tile_at};
use crate::polylines::{Kind, Point, PolylineIndex};
use crate::rock_features;
use crate::sites::detours;
use crate::sites::landmarks::{self, LandmarkCriteria};
use crate::sites::network::{self, DistrictInputs};
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames, PARTS};
use crate::waters::outfalls;
use glam::{IVec2, Vec2};
use thalweg_kernels::simd::SimdLevel;

/// A peak gets a name if it stands this far above the trunks around it.
const MIN_PEAK_M: f32 = 380.0;
/// A lake gets a name if it is this wide.
const MIN_LAKE_M: f32 = 1100.0;
/// A proxy shows only the trunk rivers that have more runoff than this.
const PROXY_RIVER_KM2: f32 = 150.0;
/// A proxy's rivers keep one in this many points of their valleys' axes.
const PROXY_STRIDE: usize = 4;

/// Solves the district of `tile`. A proxy has only the coarsest nodes and the larger trunk rivers.
pub fn solve(mainland: &Mainland, tile: IVec2, is_proxy: bool, simd: SimdLevel) -> District {
    let Some(valleys) = Valleys::new(mainland, tile, simd) else { return District::default() };
    let rng = mainland.rng.named("district").at(tile.x.into(), tile.y.into());
    let Relief { mut domain, drainage } =
        relief::solve(&valleys, if is_proxy { &RESOLUTIONS[..1] } else { &RESOLUTIONS }, rng, simd);
    let mut features = Features { origin: valleys.origin, extent_m: valleys.extent_m, ..Features::default() };
    let grid = |domain: &Domain, cells, floor_segments| NodeGrid {
        first: domain.first,
        width: domain.nodes.width,
        spacing_m: domain.nodes.spacing_m,
        cells,
        floor_segments,
    };
    if is_proxy {
        proxy_trunks(&valleys, &mut features.polylines);
        return District {
            grid: grid(&domain, cells::pack(&domain, &drainage, &drainage.areas_km2), Vec::new()),
            features,
        };
    }

    let hydrology = waters::add(&valleys, &mut domain, &drainage, rng, &mut features, simd);
    let mut grid = grid(
        &domain,
        cells::pack(&domain, &hydrology.drainage, &hydrology.areas_km2),
        valleys.floor_segments(|_| true),
    );

    // Each tile in a square around the continent's centre has its own name range. The square is 2,600 km wide, which
    // is more than any continent's land.
    let side = IVec2::splat(PARTS.isqrt() as i32);
    let name_tile = (tile - tile_at(mainland.centre) + side / 2).rem_euclid(side).as_usizevec2();
    let mut names = NumberedNames::new(mainland.rng, name_tile.y * PARTS.isqrt() + name_tile.x);
    add_settlements(&valleys, &domain, &hydrology, &grid, &mut features, &mut names, simd);

    let mut own = PolylineIndex::default();
    for (line, points) in features.polylines.lines().filter(|(line, _)| line.group < FOREIGN_GROUP) {
        own.add(line.kind(), line.group, points);
    }
    features.polylines = own;
    grid.floor_segments = valleys.floor_segments(|valley| valley.is_own);

    let nodes = &domain.nodes;
    let trunks_m = |node: usize| mainland.nodes.height_at(valleys.to_mainland(nodes.position(node))).max(0.0);
    let is_high = |node: usize| {
        let height_m = nodes.heights[node];
        domain.infos[node].role == Role::Free && height_m > MIN_PEAK_M && height_m > trunks_m(node) + MIN_PEAK_M
    };
    let criteria =
        LandmarkCriteria { is_high: Box::new(is_high), least_lake_m: MIN_LAKE_M, most_of_a_kind: MOST_OF_A_KIND };
    landmarks::name_all(nodes, &criteria, &mut features, &mut |kind| names.next(kind));
    District { grid, features }
}

fn proxy_trunks(valleys: &Valleys, polylines: &mut PolylineIndex) {
    let mainland = valleys.mainland;
    let is_shown = |node: usize| {
        mainland.runoff_km2[node] > PROXY_RIVER_KM2 && mainland.has_river(node) && !mainland.is_in_lake(node)
    };
    for valley in valleys.all.iter().filter(|valley| valley.is_own && valley.upper_end.is_some_and(is_shown)) {
        let points: Vec<Point> =
            valley.points.iter().step_by(PROXY_STRIDE).map(|point| Point { plain_m: 0.0, ..*point }).collect();
        polylines.add(Kind::Reach, 0, &points);
    }
}

fn add_settlements(
    valleys: &Valleys,
    domain: &Domain,
    hydrology: &Hydrology,
    grid: &NodeGrid,
    features: &mut Features,
    names: &mut NumberedNames,
    simd: SimdLevel,
) {
    let mainland = valleys.mainland;
    let height_cache = HeightCache::new(mainland, grid, simd);
    let own: Vec<bool> = domain.infos.iter().map(|info| info.role != Role::Foreign).collect();
    let part = DistrictInputs {
        sites: &mainland.params.sites,
        rng: mainland.rng.at(valleys.tile.x.into(), valleys.tile.y.into()),
        simd,
        nodes: &domain.nodes,
        own: &own,
        flooded: &hydrology.flooded,
        height_at: &|at| height_cache.height_at(at),
        crossings: &crossings::bridges(valleys, &hydrology.reaches),
        meetings: &crossings::junctions(valleys, &hydrology.reaches),
    };
    network::plan(&part, features, names);

    // These steps come last, so that they cannot move any other feature.
    detours::skirt_lakes(features, part.height_at);
    tie_channels::add(&mut features.polylines);
    let own_reaches = valleys.all.iter().zip(&hydrology.reaches).filter(|(valley, _)| valley.is_own);
    let last_reaches =
        own_reaches.filter_map(|(_, reach)| reach.as_ref().filter(|reach| reach.kind == Kind::RiverToSea));
    let trunks: Vec<&[Point]> = last_reaches.map(|reach| &reach.points[..]).collect();
    outfalls::add(&mut features.polylines, &trunks, part.height_at);

    let nodes = &domain.nodes;
    let is_own = |at: Vec2| {
        let coords = (at / nodes.spacing_m).round().as_ivec2();
        (0..nodes.width as i32).contains(&coords.x)
            && coords.y >= 0
            && own.get(coords.y as usize * nodes.width + coords.x as usize) == Some(&true)
    };
    let Params { spec, rng, .. } = &mainland.params;
    let site =
        Site { spec, rng: *rng, simd, rough_m: &|at| nodes.height_at(at), ground_m: part.height_at, is_own: &is_own };
    rock_features::add(&site, features);
}
