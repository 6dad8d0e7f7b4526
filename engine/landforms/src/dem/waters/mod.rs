//! Derives rivers and lakes from a DEM.

mod basins;
mod flats;
mod flow;
mod grid;
mod lakes;
mod off_map;
mod river_lines;
mod stations;

use super::pyramid::DemPyramid;
use crate::features::Features;
use flow::Flow;
use grid::RoutingGrid;
pub use lakes::LakeBeds;
use lakes::Lakes;
use thalweg_config::recipe::Map;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Adds the rivers and lakes to `features`, which must have the same origin as the surroundings. Returns the lake beds
/// that must be dug into the DEM.
pub fn add(pyramid: &DemPyramid, params: &Map, rng: Rng, simd: SimdLevel, features: &mut Features) -> LakeBeds {
    let grid = RoutingGrid::new(pyramid, rng);
    let flow = Flow::new(&grid, &pyramid.surroundings);
    let mut lakes = Lakes::new(&grid);
    flats::find(&grid, pyramid.source(), &mut lakes);
    let beds = lakes.beds(&grid);
    let is_closed = basins::find(&grid, &flow, pyramid.source(), params.flood_basins, &mut lakes);
    lakes.outline(&grid, features);
    let stations = stations::find(pyramid, &grid, &flow, &lakes, &is_closed, params.river_km2);
    river_lines::add(&stations, pyramid.source(), rng, simd, features);
    beds
}
