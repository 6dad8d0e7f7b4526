//! The steps that solve a district.

use super::building_ground::Ground;
use super::plot::{Plot, Role};
use super::relief::{self, RESOLUTIONS, Raised};
use super::store::District;
use super::valleys::Valleys;
use super::waters::{self, FOREIGN, Watered};
use super::{cells, crossings, tie_channels};
use crate::features::Features;
use crate::mainlands::continent::Mainland;
use crate::mainlands::hillslopes::Hills;
use crate::mainlands::rules::tile_at;
use crate::polylines::{Kind, Point, PolylineIndex};
use crate::sites::detours;
use crate::sites::landmarks::{self, Worth};
use crate::sites::network::{self, Part};
use crate::sites::numbered_names::{MOST_OF_A_KIND, NumberedNames, PARTS};
use crate::waters::outfalls;
use glam::IVec2;
use thalweg_kernels::simd::SimdLevel;

/// A peak is named if it stands this far over the trunks around it, and a lake if it is this wide.
const LEAST_PEAK_M: f32 = 380.0;
const LEAST_LAKE_M: f32 = 1100.0;
/// A sketch shows the rivers that have this much runoff, through every so many points of their axes.
const SKETCHED_KM2: f32 = 150.0;
const PROXY_STRIDE: usize = 4;

/// A sketch has coarse nodes and the larger trunks alone.
pub fn solve(mainland: &Mainland, tile: IVec2, is_proxy: bool, simd: SimdLevel) -> District {
    let Some(valleys) = Valleys::new(mainland, tile, simd) else { return District::default() };
    let rng = mainland.rng.named("district").at(tile.x.into(), tile.y.into());
    let Raised { mut plot, drainage } =
        relief::raise(&valleys, if is_proxy { &RESOLUTIONS[..1] } else { &RESOLUTIONS }, rng, simd);
    let mut features = Features { origin: valleys.origin, extent_m: valleys.extent_m, ..Features::default() };
    let hills = |plot: &Plot, cells, vales| Hills {
        first: plot.first,
        width: plot.nodes.width,
        spacing_m: plot.nodes.spacing_m,
        cells,
        vales,
    };
    if is_proxy {
        proxy_trunks(&valleys, &mut features.polylines);
        return District {
            hills: hills(&plot, cells::pack(&plot, &drainage, &drainage.areas_km2), Vec::new()),
            features,
        };
    }

    let watered = waters::add(&valleys, &mut plot, &drainage, rng, &mut features, simd);
    let mut hills = hills(&plot, cells::pack(&plot, &watered.drainage, &watered.areas_km2), valleys.vales(|_| true));

    // The square of tiles around its centre is 2,600 km wide, which is more than any continent's land.
    let side = IVec2::splat(PARTS.isqrt() as i32);
    let part = (tile - tile_at(mainland.centre) + side / 2).rem_euclid(side).as_usizevec2();
    let mut names = NumberedNames::new(mainland.rng, part.y * PARTS.isqrt() + part.x);
    settle(&valleys, &plot, &watered, &hills, &mut features, &mut names, simd);

    let mut own = PolylineIndex::default();
    for (line, points) in features.polylines.lines().filter(|(line, _)| line.group < FOREIGN) {
        own.add(line.kind(), line.group, points);
    }
    features.polylines = own;
    hills.vales = valleys.vales(|valley| valley.is_own);

    let nodes = &plot.nodes;
    let trunks_m = |node: usize| mainland.nodes.height_at(valleys.to_mainland(nodes.position(node))).max(0.0);
    let is_high = |node: usize| {
        let height_m = nodes.heights[node];
        plot.sites[node].role == Role::Free && height_m > LEAST_PEAK_M && height_m > trunks_m(node) + LEAST_PEAK_M
    };
    let worth = Worth { is_high: Box::new(is_high), least_lake_m: LEAST_LAKE_M, most_of_a_kind: MOST_OF_A_KIND };
    landmarks::name_all(nodes, &worth, &mut features, &mut |kind| names.next(kind));
    District { hills, features }
}

fn proxy_trunks(valleys: &Valleys, polylines: &mut PolylineIndex) {
    let mainland = valleys.mainland;
    let is_shown =
        |node: usize| mainland.runoff_km2[node] > SKETCHED_KM2 && mainland.is_wet(node) && !mainland.is_in_lake(node);
    for valley in valleys.all.iter().filter(|valley| valley.is_own && valley.upper_end.is_some_and(is_shown)) {
        let points: Vec<Point> =
            valley.points.iter().step_by(PROXY_STRIDE).map(|point| Point { plain_m: 0.0, ..*point }).collect();
        polylines.add(Kind::Reach, 0, &points);
    }
}

fn settle(
    valleys: &Valleys,
    plot: &Plot,
    watered: &Watered,
    hills: &Hills,
    features: &mut Features,
    names: &mut NumberedNames,
    simd: SimdLevel,
) {
    let mainland = valleys.mainland;
    let ground = Ground::new(mainland, hills, simd);
    let own: Vec<bool> = plot.sites.iter().map(|site| site.role != Role::Foreign).collect();
    let part = Part {
        sites: &mainland.rules.sites,
        rng: mainland.rng.at(valleys.tile.x.into(), valleys.tile.y.into()),
        simd,
        nodes: &plot.nodes,
        own: &own,
        flooded: &watered.flooded,
        height_at: &|at| ground.height_at(at),
        crossings: &crossings::bridges(valleys, &watered.reaches),
        meetings: &crossings::meetings(valleys, &watered.reaches),
    };
    network::plan(&part, features, names);

    // These come last, so that they move nothing else.
    detours::skirt_lakes(features, part.height_at);
    tie_channels::add(&mut features.polylines);
    let own_reaches = valleys.all.iter().zip(&watered.reaches).filter(|(valley, _)| valley.is_own);
    let last_reaches =
        own_reaches.filter_map(|(_, reach)| reach.as_ref().filter(|reach| reach.kind == Kind::RiverToSea));
    let trunks: Vec<&[Point]> = last_reaches.map(|reach| &reach.points[..]).collect();
    outfalls::add(&mut features.polylines, &trunks, part.height_at);
}
