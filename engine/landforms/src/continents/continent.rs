//! Runs the steps that solve one continent, and holds the result.

use super::exposure::ExposureMap;
use super::params::Params;
use super::{relief, streams};
use crate::features::Features;
use crate::fork::Fork;
use crate::geology::planning::Site;
use crate::layout::{ContinentId, VoronoiCell};
use crate::nodes::Nodes;
use crate::waters::drainage::Drainage;
use crate::waters::{lakes, outfalls, reshaping, rivers};
use crate::{rock_features, sites};
use glam::DVec2;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A proxy is solved at only the first two resolutions, so its nodes are 640 m apart.
const PROXY_RESOLUTIONS: usize = 2;

/// A solved continent, which does not change afterwards.
#[derive(Debug, PartialEq)]
pub struct Continent {
    pub(super) centre: DVec2,
    pub nodes: Nodes,
    pub(super) exposure_map: ExposureMap,
    pub features: Features,
}

fn rng_of(params: &Params, id: ContinentId) -> Rng {
    params.rng.named("continent").at(id.x.into(), id.z.into())
}

impl Continent {
    /// Solves the continent. Routing the water and finding the roads cannot be forked, because each of their steps
    /// depends on the previous one.
    pub(super) fn solve(params: &Params, id: ContinentId, simd: SimdLevel, fork: Fork) -> Self {
        let voronoi_cell = VoronoiCell::new(&params.layout(), id);
        let rng = rng_of(params, id);
        let (mut nodes, rough_drainage) =
            relief::solve_heights(params, &voronoi_cell, rng, &relief::RESOLUTIONS, simd, fork);
        let land_km2 = rough_drainage.order.len() as f32 * nodes.spacing_m * nodes.spacing_m / 1e6;
        lakes::dig_basins((params.shape.lakes * land_km2 / 1000.0).ceil() as usize, rng, &mut nodes, &rough_drainage);

        let mut drainage = Drainage::route(&nodes);
        let mut features = Features { origin: voronoi_cell.origin, extent_m: nodes.extent_m(), ..Features::default() };
        let mut lakes = lakes::fill(&mut nodes, &mut drainage, &mut features, params.rng, simd);
        let follow = |path: &[usize]| streams::follow(&nodes, &drainage, path);
        let trace_params = rivers::TraceParams {
            river_km2: params.shape.river_km2,
            meander: params.shape.meander,
            last_reach_m: streams::FALLBACK_JOIN_M,
            follow: &follow,
            drawn: &[],
        };
        rivers::trace(&trace_params, rng, &nodes, &drainage, &lakes, &mut features.polylines);
        let ground_m = &|at| nodes.height_at(at);
        reshaping::reshape(&params.spec.rivers, params.rng, &mut features, ground_m);
        reshaping::close_gorges(&nodes, &features.polylines, &mut lakes.flooded);

        let ((), exposure_map) = fork.join(
            || sites::plan(&params.sites, rng, &nodes, &lakes.flooded, &mut features),
            || ExposureMap::new(&params.climate, &nodes, &drainage),
        );
        sites::detours::skirt_lakes(&mut features, ground_m);
        outfalls::add(&mut features.polylines, &[], ground_m);
        let is_own = &|at| voronoi_cell.inset_m(&params.layout(), at) > -0.5 * params.layout().strait_m;
        let site = Site { spec: &params.spec, rng: params.rng, simd, rough_m: ground_m, ground_m, is_own };
        rock_features::add(&site, &mut features);
        Self { centre: voronoi_cell.centre, nodes, exposure_map, features }
    }

    /// Solves only the coast, the mountain ranges and the climate, in a small fraction of the time and memory of a full
    /// solve. This matters because a far view can overlap a hundred continents.
    pub(super) fn proxy(params: &Params, id: ContinentId, simd: SimdLevel, fork: Fork) -> Self {
        let voronoi_cell = VoronoiCell::new(&params.layout(), id);
        let (nodes, _) = relief::solve_heights(
            params,
            &voronoi_cell,
            rng_of(params, id),
            &relief::RESOLUTIONS[..PROXY_RESOLUTIONS],
            simd,
            fork,
        );
        let exposure_map = ExposureMap::new(&params.climate, &nodes, &Drainage::route(&nodes));
        let features = Features { origin: voronoi_cell.origin, extent_m: nodes.extent_m(), ..Features::default() };
        Self { centre: voronoi_cell.centre, nodes, exposure_map, features }
    }
}
