//! Defines [`District`], the data of a solved district, and serialises it for the disk cache.

use crate::features::Features;
use crate::mainlands::hillslopes::{FINEST_M, NodeGrid};
use crate::stored::{put, put_features, take, take_features};
use glam::{I64Vec2, Vec2};

#[derive(Debug, Default, PartialEq)]
pub struct District {
    /// The solved nodes. A district in the open sea has none.
    pub grid: NodeGrid,
    pub features: Features,
}

impl District {
    /// Serialises the district, which must have the full resolution. Proxies are never stored.
    pub fn write(&self, out: &mut Vec<u8>) {
        let NodeGrid { first, width, cells, floor_segments, .. } = &self.grid;
        put(out, &[first.x, first.y, *width as i64]);
        put(out, cells);
        put(out, floor_segments);
        put_features(out, &self.features);
    }

    /// Reads what [`Self::write`] wrote. Returns `None` if the bytes are truncated or the arrays are inconsistent.
    pub fn read(mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let [x, z, width] = take::<i64>(bytes)?.try_into().ok()?;
        let width = usize::try_from(width).ok().filter(|width| *width > 0)?;
        let grid = NodeGrid {
            first: I64Vec2::new(x, z),
            width,
            spacing_m: FINEST_M,
            cells: take(bytes)?,
            floor_segments: take(bytes)?,
        };
        let extent_m = Vec2::new(width as f32, grid.depth() as f32) * FINEST_M;
        let features = take_features(bytes, grid.origin(), extent_m)?;
        grid.cells.len().is_multiple_of(width).then_some(Self { grid, features })
    }
}
