//! Derives rivers and lakes from a DEM.

mod basins;
mod flats;
mod flow;
mod grid;
mod lakes;
mod off_map;
mod river_lines;
mod stations;
mod sunken;

use super::pyramid::DemPyramid;
use crate::features::Features;
use flow::Flow;
use grid::RoutingGrid;
pub use lakes::LakeBeds;
use lakes::Lakes;
use thalweg_config::recipe::Map;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A basin below sea level gets a lake if a river of at least this many nodes runs into it.
const MIN_SINK_RIVER_NODES: u8 = 20;

/// Adds the rivers and lakes to `features`, which must have the same origin as the surroundings. Returns the lake beds
/// that must be dug into the DEM.
pub fn add(pyramid: &DemPyramid, params: &Map, rng: Rng, simd: SimdLevel, features: &mut Features) -> LakeBeds {
    let mut grid = RoutingGrid::new(pyramid, rng);
    let sunken = if params.inland_seas { Vec::new() } else { sunken::find(&grid, &pyramid.surroundings) };
    grid.mark_sunken(sunken.iter().flat_map(|basin| &basin.nodes).copied());
    let sinks: Vec<usize> = sunken.iter().map(|basin| basin.sink).collect();
    let flow = Flow::new(&grid, &pyramid.surroundings, &sinks);
    let mut lakes = Lakes::new(&grid);
    flats::find(&grid, pyramid.source(), &mut lakes);
    let beds = lakes.beds(&grid);
    let is_closed = basins::find(&grid, &flow, pyramid.source(), params.flood_basins, &mut lakes);
    if !sunken.is_empty() {
        let lengths = stations::lengths(pyramid, &grid, &flow, &lakes, &is_closed, params.river_km2);
        for (group, basin) in (0..).zip(&sunken) {
            basin.outline(&grid, group, features);
            if lengths[basin.sink] >= MIN_SINK_RIVER_NODES {
                basin.add_sink_lake(&grid, &mut lakes);
            }
        }
    }
    lakes.outline(&grid, features);
    let stations = stations::find(pyramid, &grid, &flow, &lakes, &is_closed, params.river_km2);
    river_lines::add(&stations, pyramid.source(), rng, simd, features);
    beds
}
