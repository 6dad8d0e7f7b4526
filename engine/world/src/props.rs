//! Lists the props that stand on the ground in a rectangle: trees, bushes, boulders and buildings.

use crate::chunks::for_chunks;
use crate::position::check_position;
use crate::spot::CellPoint;
use crate::world::World;
use glam::{DVec2, Vec2};
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{ChunkKey, Pyramid};
use thalweg_landforms::Model;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::surface::paint::Paint;
use thalweg_stages::surface::scatter::{ScatterOptions, scatter};

/// Props are placed on the ground of this LOD level, whose cells are a metre wide.
const LEVEL: u8 = 2;
/// The max side of a query's rectangle. A forest this wide has some ten million trees.
const MAX_SIDE_M: f64 = 20_000.0;

/// A tree, bush, boulder or building in the world.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PlacedProp {
    /// The prop's model.
    pub model: Model,
    /// The x, height and z of the prop's base.
    pub position: [f64; 3],
    /// The direction of the prop's long axis, in degrees clockwise from north.
    pub yaw_deg: f32,
    /// The factor by which the model's size is multiplied.
    pub scale: f32,
}

impl PlacedProp {
    /// `axis` is the direction of the prop's long axis in x and z, and its length is the prop's scale.
    pub(crate) fn new(model: Model, at: DVec2, height_m: f32, axis: Vec2) -> Self {
        let yaw_deg = axis.x.atan2(-axis.y).to_degrees().rem_euclid(360.0);
        Self { model, position: [at.x, height_m.into(), at.y], yaw_deg, scale: axis.length() }
    }
}

impl World {
    /// Returns the trees, bushes, boulders and buildings in the rectangle between two corners. Each corner is an x and
    /// z, and the corners may be at most 20 km apart along each axis. A prop on the east or south border is left out,
    /// so that adjacent tiles share none. The order of the props is always the same.
    pub fn props(&self, north_west: [f64; 2], south_east: [f64; 2]) -> Result<Vec<PlacedProp>> {
        check_position(north_west)?;
        let low = DVec2::from(north_west);
        let high = DVec2::from(south_east);
        let [east_m, south_m] = (high - low).into();
        if ![east_m, south_m].iter().all(|side_m| (0.0..=MAX_SIDE_M).contains(side_m)) {
            let hint = format!("put the north-west corner first, and keep each side to {MAX_SIDE_M} m");
            return Err(Error::Input(format!("cannot list the props of {east_m} × {south_m} m; {hint}")));
        }
        let first = ChunkKey::containing(LEVEL, low);
        let last = ChunkKey::containing(LEVEL, high);
        let keys = (first.z..=last.z).flat_map(|z| (first.x..=last.x).map(move |x| ChunkKey::new(LEVEL, x, z)));
        let mut blocks = Vec::new();
        for_chunks(self, keys, move |chunk| props_of(chunk, low, high), |key, props| blocks.push((key, props)))?;
        blocks.sort_unstable_by_key(|(key, _)| *key);
        Ok(blocks.into_iter().flat_map(|(_, props)| props).collect())
    }
}

fn props_of(chunk: &Stitched, low: DVec2, high: DVec2) -> Vec<PlacedProp> {
    let surface = chunk.surface();
    let mut placed = Vec::new();
    for prop in scatter(chunk, &surface, &Paint::new(chunk, &surface), ScatterOptions::ALL_BUT_COVER) {
        let at = chunk.key.corner() + DVec2::new(prop.position[0].into(), prop.position[2].into());
        if at.cmplt(low).any() || at.cmpge(high).any() {
            continue;
        }
        let model = prop.model();
        let height_m = if model.is_building() && !model.is_fence() {
            prop.position[1]
        } else {
            CellPoint::new(chunk.key, at).height_m(&surface)
        };
        placed.push(PlacedProp::new(model, at, height_m, prop.axis.into()));
    }
    placed
}
