//! The map's own rivers and lakes.

mod basins;
mod flats;
mod flow;
mod grid;
mod lakes;
mod onward;
mod river_lines;
mod stations;

use super::pyramid::Ground;
use crate::features::Features;
use flow::Flow;
use grid::Grid;
pub use lakes::Beds;
use lakes::Lakes;
use thalweg_config::recipe::Map;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Adds them to `features`, whose frame is that of the surroundings.
pub fn add(ground: &Ground, keys: &Map, rng: Rng, simd: SimdLevel, features: &mut Features) -> Beds {
    let grid = Grid::new(ground, rng);
    let flow = Flow::new(&grid, &ground.surroundings);
    let mut lakes = Lakes::new(&grid);
    flats::find(&grid, ground.source(), &mut lakes);
    let beds = lakes.beds(&grid);
    let is_closed = basins::find(&grid, &flow, ground.source(), keys.flood_basins, &mut lakes);
    lakes.outline(&grid, features);
    let stations = stations::find(ground, &grid, &flow, &lakes, &is_closed, keys.river_km2);
    river_lines::lay(&stations, ground.source(), rng, simd, features);
    beds
}
