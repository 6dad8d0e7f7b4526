//! Holds the state of the water during one solve, and says what covers each cell.

use crate::natural::{Natural, Station};
use crate::network::{Body, Network, SegmentId};
use crate::source::Source;
use crate::terrain::Terrain;
use crate::tile::Tile;
use glam::IVec2;
use hashbrown::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;
use thalweg_error::Result;
use thalweg_stages::water_changes::cells::{CellMap, TILE, index_in_tile, position, tile_of};

/// Ground that comes this near to the water level parts the water.
const DRY_BED_M: f32 = 0.03;
/// Water whose level is no higher than this is level with the sea.
pub const SEA_M: f32 = 0.05;
/// A breached river whose bed has been dug by more than this is no longer taken to be at its own level.
const DUG_BED_M: f32 = 0.3;
/// A stream fills a dry bed again if it has at least this fraction of the bed's width.
pub const FILLS_BED: f32 = 0.5;
/// The tiles in use are released between two routes once there are more than this.
const MAX_LOADED_TILES: usize = 1500;

/// The facts about a cell that do not change during a solve.
#[derive(Clone, Copy)]
pub struct Cell {
    pub height_m: f32,
    pub natural_m: f32,
    /// The natural water over the natural ground, with its level.
    pub water: Option<(Body, f32)>,
    pub is_in_basin: bool,
    pub house_limit_m: Option<f32>,
}

impl Cell {
    /// The natural water, unless the ground has been raised out of it.
    pub fn open_water(&self) -> Option<(Body, f32)> {
        self.water.filter(|(_, level_m)| self.height_m < level_m - DRY_BED_M)
    }

    pub fn was_sea(&self) -> bool {
        self.natural_m < 0.0 && !self.is_in_basin && self.water.is_none_or(|(_, level_m)| level_m.abs() <= SEA_M)
    }

    pub fn is_lowered(&self) -> bool {
        self.height_m < self.natural_m
    }
}

/// The top of a cell, as water that arrives there finds it.
#[derive(Clone, Copy)]
pub struct Top {
    /// The level of the cell's water, or else the height of its ground.
    pub height_m: f32,
    pub water: Option<Body>,
    pub house_limit_m: Option<f32>,
}

/// New water over a cell. A course has the nearest point of its centre line, and a lake only its level.
#[derive(Clone, Copy)]
pub struct Added {
    pub body: Body,
    pub level_m: f32,
    pub centre: Option<Station>,
}

struct LoadedTile {
    key: IVec2,
    tile: Arc<Tile>,
    /// The body of each of the tile's owners.
    bodies: Vec<Body>,
}

pub struct Waters<'a> {
    pub network: Network<'a>,
    pub terrain: &'a mut Terrain,
    loaded: HashMap<IVec2, Rc<LoadedTile>>,
    last: Option<Rc<LoadedTile>>,
    /// Every tile that the solve has read.
    pub read: HashSet<IVec2>,
    /// The segments in which ground has been raised out of the water, and those whose banks have been dug through.
    pub obstructed: HashSet<SegmentId>,
    pub breached: HashSet<SegmentId>,
    /// The natural bodies that have lost their water.
    pub dry: HashSet<Body>,
    /// What each route flows into, and each body whose water now takes a route. `None` stands for the ground.
    pub redirected: HashMap<Body, Option<Body>>,
    pub flooded_basins: Vec<[glam::DVec2; 2]>,
    /// For each cell, one more than the index of its water in `added`, or 0.
    added_at: CellMap<u32>,
    added: Vec<Added>,
}

impl<'a> Waters<'a> {
    pub fn new(source: &'a dyn Source, terrain: &'a mut Terrain) -> Self {
        Self {
            network: Network::new(Natural::new(source)),
            terrain,
            loaded: HashMap::new(),
            last: None,
            read: HashSet::new(),
            obstructed: HashSet::new(),
            breached: HashSet::new(),
            dry: HashSet::new(),
            redirected: HashMap::new(),
            flooded_basins: Vec::new(),
            added_at: CellMap::default(),
            added: Vec::new(),
        }
    }

    pub fn source(&self) -> &'a dyn Source {
        self.network.natural.source
    }

    /// Frees memory, if much is in use.
    pub fn trim(&mut self) {
        if self.loaded.len() > MAX_LOADED_TILES {
            self.loaded.clear();
            self.terrain.trim();
        }
    }

    #[cold]
    fn load(&mut self, key: IVec2) -> Result<Rc<LoadedTile>> {
        let tile = self.terrain.tile(&mut self.network.natural, key)?;
        let bodies = tile.owners.iter().map(|owner| self.network.body(*owner, position(key * TILE))).collect();
        self.read.insert(key);
        Ok(self.loaded.entry(key).or_insert(Rc::new(LoadedTile { key, tile, bodies })).clone())
    }

    #[inline]
    pub fn cell(&mut self, cell: IVec2) -> Result<Cell> {
        let key = tile_of(cell);
        let loaded = match self.last.take() {
            Some(last) if last.key == key => last,
            _ => self.loaded.get(&key).cloned().map_or_else(|| self.load(key), Ok)?,
        };
        let LoadedTile { tile, bodies, .. } = &**self.last.insert(loaded);
        let index = index_in_tile(cell);
        Ok(Cell {
            height_m: tile.heights_m[index],
            natural_m: tile.natural_m(index),
            water: tile.wet(index).map(|wet| (bodies[wet.owner as usize], wet.level_m)),
            is_in_basin: tile.is_in_basin(index),
            house_limit_m: tile.house_limit_m(index),
        })
    }

    /// Returns the top of a cell for a stream of the given half width.
    #[inline]
    pub fn top(&mut self, at: IVec2, half_width_m: f32) -> Result<Top> {
        let cell = self.cell(at)?;
        let mut top = Top { height_m: cell.height_m, water: None, house_limit_m: cell.house_limit_m };
        let mut cover = |body: Body, level_m: f32| {
            if level_m >= top.height_m {
                top = Top { height_m: level_m, water: Some(body), house_limit_m: None };
            }
        };
        if cell.was_sea() && cell.water.is_none() || cell.is_in_basin && self.is_in_flooded_basin(at) {
            cover(Body::Sea, 0.0);
        }
        if let Some((body, level_m)) =
            cell.open_water().filter(|(body, _)| self.takes_water(*body, &cell, half_width_m))
        {
            cover(body, level_m);
        }
        if let Some(added) = self.added(at) {
            cover(added.body, added.level_m);
        }
        Ok(top)
    }

    fn is_in_flooded_basin(&mut self, cell: IVec2) -> bool {
        !self.flooded_basins.is_empty()
            && self.network.natural.basin_at(position(cell)).is_some_and(|basin| self.flooded_basins.contains(&basin))
    }

    /// Whether a stream that reaches a cell of a natural body joins that body at its natural level.
    fn takes_water(&self, body: Body, cell: &Cell, half_width_m: f32) -> bool {
        let Body::Segment(id) = body else { return !self.dry.contains(&body) };
        if self.dry.contains(&body) {
            return half_width_m >= FILLS_BED * self.network.segments[id].half_width_m()
                && !self.is_disturbed(id)
                && !self.redirected.contains_key(&body);
        }
        !(cell.height_m < cell.natural_m - DUG_BED_M && self.breached.contains(&id))
    }

    pub fn is_disturbed(&self, id: SegmentId) -> bool {
        self.obstructed.contains(&id) || self.breached.contains(&id)
    }

    /// Returns what a body now flows into.
    pub fn downstream(&mut self, body: Body) -> Option<Body> {
        self.redirected.get(&body).copied().unwrap_or_else(|| self.network.next(body))
    }

    #[inline]
    pub fn added(&self, cell: IVec2) -> Option<Added> {
        self.added_at.get(cell).checked_sub(1).map(|index| self.added[index as usize])
    }

    /// Covers cells with new water, except those that higher water covers already.
    pub fn add(&mut self, water: Added, cells: impl IntoIterator<Item = IVec2>) {
        self.added.push(water);
        for cell in cells {
            let entry = self.added_at.entry(cell);
            let is_lake_over_course = |old: &Added| water.centre.is_none() && old.level_m == water.level_m;
            let old = entry.checked_sub(1).map(|index| &self.added[index as usize]);
            if old.is_none_or(|old| old.level_m < water.level_m || is_lake_over_course(old)) {
                *entry = self.added.len() as u32;
            }
        }
    }
}
