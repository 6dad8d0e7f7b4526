//! Builds one tile of the solver's cells: the sculpted ground, with the natural water and the houses on it.

use crate::natural::{Natural, NaturalLake, Segment};
use glam::{DVec2, IVec2};
use thalweg_kernels::grid::Patch;
use thalweg_landforms::polylines::Kind;
use thalweg_stages::survey::NaturalGround;
use thalweg_stages::water_changes::cells::{
    TILE, TILE_AREA, grown, index_in_tile, nearest_cell, position, span, tile_rect,
};

/// A cell belongs to a river if it is within `WET_EDGE_M` of the water or `WET_CENTRE_M` of the centre line, so that
/// the cells of the narrowest stream still touch each other. Such a cell lies at least `BED_M` under the water.
const WET_EDGE_M: f32 = 0.5;
const WET_CENTRE_M: f64 = 1.05;
const BED_M: f32 = 0.3;
/// Bays widen a river by less than this.
pub const BAY_M: f64 = 2.5;
/// Water may come no nearer to a house plot than `YARD_M`. Within `GARDEN_M` it must stay `DRY_FLOOR_M` below the
/// floor.
const YARD_M: f64 = 3.0;
const GARDEN_M: f64 = 12.0;
const DRY_FLOOR_M: f32 = 0.35;

/// The generated water that covers a cell.
#[derive(Clone, Copy)]
pub enum Owner {
    River(Segment),
    Lake(NaturalLake),
}

#[derive(Clone, Copy)]
pub struct Wet {
    pub level_m: f32,
    /// An index into the tile's `owners`.
    pub owner: u32,
}

pub struct Tile {
    pub heights_m: Vec<f32>,
    /// The heights without strokes. Like the next three lists, it is empty if it has nothing to say.
    natural_m: Vec<f32>,
    is_in_basin: Vec<bool>,
    water: Vec<Option<Wet>>,
    /// For each cell that water may not enter because of a house, the highest that water may stand beside the cell.
    house_limits_m: Vec<Option<f32>>,
    pub owners: Vec<Owner>,
}

/// Yields the cells of a tile that lie in a box, each as its index and its position.
fn cells_in(tile: IVec2, [low, high]: [DVec2; 2]) -> impl Iterator<Item = (usize, DVec2)> {
    let corners = [nearest_cell(low).max(tile * TILE), nearest_cell(high).min((tile + 1) * TILE - 1)];
    span(corners).map(|cell| (index_in_tile(cell), position(cell)))
}

impl Tile {
    /// `uncut` and `stamped` are what the functions of [`thalweg_stages::survey`] give for a chunk over the tile.
    pub fn new(natural: &mut Natural, key: IVec2, uncut: &Patch, stamped: Option<&Patch>) -> Self {
        let rect = tile_rect(key);
        let source = natural.source;
        let regions = natural.regions(rect.position(0, 0));
        let land = source.land(&regions);
        let mut ground = NaturalGround::new(land, rect, uncut);
        let (water, owners) = find_water(natural, key, &ground);
        for (height_m, wet) in ground.heights_mut().iter_mut().zip(&water) {
            *height_m = wet.map_or(*height_m, |wet| height_m.min(wet.level_m - BED_M));
        }
        let heights_m = ground.sculpted(land, source.edits(), stamped);
        let natural_m = if heights_m == ground.heights() { Vec::new() } else { ground.heights().to_vec() };
        let is_in_basin = ground.is_in_basin;
        let mut tile = Self { heights_m, natural_m, is_in_basin, water, house_limits_m: Vec::new(), owners };
        tile.add_houses(natural, key);
        tile
    }

    fn add_houses(&mut self, natural: &mut Natural, key: IVec2) {
        for plot in natural.segments(grown(tile_rect(key).bounds(), GARDEN_M), |kind| kind == Kind::Plot) {
            let limit_m = plot.from.level_m - DRY_FLOOR_M;
            self.house_limits_m.resize(TILE_AREA, None);
            for (index, at) in cells_in(key, plot.bounds(GARDEN_M)) {
                let edge_m = plot.distance_m(at) - f64::from(plot.half_width_m());
                let is_kept_dry = edge_m < YARD_M || (edge_m < GARDEN_M && self.heights_m[index] >= limit_m);
                if is_kept_dry && self.wet(index).is_none() {
                    self.house_limits_m[index] = Some(self.house_limits_m[index].map_or(limit_m, |m| m.min(limit_m)));
                }
            }
        }
    }

    #[inline]
    pub fn natural_m(&self, index: usize) -> f32 {
        self.natural_m.get(index).copied().unwrap_or(self.heights_m[index])
    }

    #[inline]
    pub fn is_in_basin(&self, index: usize) -> bool {
        self.is_in_basin.get(index) == Some(&true)
    }

    #[inline]
    pub fn wet(&self, index: usize) -> Option<Wet> {
        self.water.get(index).copied().flatten()
    }

    #[inline]
    pub fn house_limit_m(&self, index: usize) -> Option<f32> {
        self.house_limits_m.get(index).copied().flatten()
    }

    pub fn bytes(&self) -> usize {
        size_of::<f32>() * (self.heights_m.len() + self.natural_m.len())
            + size_of_val(&self.water[..])
            + size_of_val(&self.house_limits_m[..])
    }
}

/// Gives each wet cell to the lake that it lies in, or else to the river whose edge it is farthest inside.
fn find_water(natural: &mut Natural, key: IVec2, ground: &NaturalGround) -> (Vec<Option<Wet>>, Vec<Owner>) {
    let area = grown(tile_rect(key).bounds(), BAY_M);
    let mut owners: Vec<Owner> = natural.segments(area, Kind::is_river).into_iter().map(Owner::River).collect();
    owners.extend(natural.lakes(area).into_iter().map(Owner::Lake));
    if owners.is_empty() {
        return Default::default();
    }
    let mut water = vec![None; TILE_AREA];
    let mut edges_m = vec![BAY_M; TILE_AREA];
    for (owner, body) in (0..).zip(&owners) {
        let bounds = match body {
            Owner::River(segment) => segment.bounds(BAY_M),
            Owner::Lake(lake) => lake.bounds,
        };
        for (index, at) in cells_in(key, bounds) {
            let Some(near) = ground.fresh_water(index) else { continue };
            let is_owned = match body {
                Owner::River(segment) => {
                    let centre = segment.nearest(at);
                    let edge_m = centre.at.distance(at) - f64::from(centre.half_width_m);
                    let is_wet = near.edge_m < WET_EDGE_M || centre.at.distance(at) < WET_CENTRE_M;
                    let is_nearest = is_wet && edge_m < edges_m[index];
                    edges_m[index] = if is_nearest { edge_m } else { edges_m[index] };
                    is_nearest
                }
                Owner::Lake(lake) => near.edge_m < 0.0 && near.level_m == lake.level_m && near.trace == 0.0,
            };
            if is_owned {
                water[index] = Some(Wet { level_m: near.level_m, owner });
            }
        }
    }
    (if water.iter().any(Option::is_some) { water } else { Vec::new() }, owners)
}
