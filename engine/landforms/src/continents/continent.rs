//! One continent: the steps that solve it, and what is kept of it.

use super::exposure::Survey;
use super::rules::Rules;
use super::{relief, streams};
use crate::features::Features;
use crate::layout::{ContinentId, Frame};
use crate::nodes::Nodes;
use crate::sites;
use crate::waters::drainage::Drainage;
use crate::waters::{lakes, outfalls, rivers};
use glam::DVec2;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A sketch stops at the second of the scales, with nodes 640 m apart.
const PROXY_RESOLUTIONS: usize = 2;

/// Solved once, and then only read.
#[derive(Debug, PartialEq)]
pub struct Continent {
    pub(super) centre: DVec2,
    pub nodes: Nodes,
    pub(super) survey: Survey,
    pub features: Features,
}

fn rng_of(rules: &Rules, id: ContinentId) -> Rng {
    rules.rng.named("continent").at(id.x.into(), id.z.into())
}

impl Continent {
    pub(super) fn solve(rules: &Rules, id: ContinentId, simd: SimdLevel) -> Self {
        let frame = Frame::new(&rules.layout(), id);
        let rng = rng_of(rules, id);
        let (mut nodes, rough_drainage) = relief::raise(rules, &frame, rng, &relief::RESOLUTIONS, simd);
        let land_km2 = rough_drainage.order.len() as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
        lakes::dig_basins((rules.shape.lakes * land_km2 / 1000.0).ceil() as usize, rng, &mut nodes, &rough_drainage);

        let mut drainage = Drainage::route(&nodes);
        let mut features = Features { origin: frame.origin, extent_m: nodes.extent_m(), ..Features::default() };
        let lakes = lakes::fill(&mut nodes, &mut drainage, &mut features, rules.rng, simd);
        let follow = |path: &[usize]| streams::follow(&nodes, &drainage, path);
        let tracing = rivers::Tracing {
            river_km2: rules.shape.river_km2,
            meander: rules.shape.meander,
            last_reach_m: streams::LAST_REACH_M,
            follow: &follow,
        };
        rivers::trace(&tracing, rng, &nodes, &drainage, &lakes, &mut features.polylines);

        let survey = Survey::new(&rules.climate, &nodes, &drainage);
        sites::plan(&rules.sites, rng, &nodes, &lakes.flooded, &mut features);
        sites::detours::skirt_lakes(&mut features, &|at| nodes.height_at(at));
        outfalls::add(&mut features.polylines, &[], &|at| nodes.height_at(at));
        Self { centre: frame.centre, nodes, survey, features }
    }

    /// The coast, the ranges and the climate, for a small share of the time and memory. A far view can touch a
    /// hundred continents.
    pub(super) fn proxy(rules: &Rules, id: ContinentId, simd: SimdLevel) -> Self {
        let frame = Frame::new(&rules.layout(), id);
        let (nodes, _) =
            relief::raise(rules, &frame, rng_of(rules, id), &relief::RESOLUTIONS[..PROXY_RESOLUTIONS], simd);
        let survey = Survey::new(&rules.climate, &nodes, &Drainage::route(&nodes));
        let features = Features { origin: frame.origin, extent_m: nodes.extent_m(), ..Features::default() };
        Self { centre: frame.centre, nodes, survey, features }
    }
}
