//! What is kept of a district, and its bytes for the disk cache.

use crate::features::Features;
use crate::mainlands::hillslopes::{FINEST_M, Hills};
use crate::stored::{put, put_features, take, take_features};
use glam::{I64Vec2, Vec2};

#[derive(Debug, Default, PartialEq)]
pub struct District {
    /// With no cells in the open sea.
    pub hills: Hills,
    pub features: Features,
}

impl District {
    /// Only a whole one is stored, and not a sketch.
    pub fn write(&self, out: &mut Vec<u8>) {
        let Hills { first, width, cells, vales, .. } = &self.hills;
        put(out, &[first.x, first.y, *width as i64]);
        put(out, cells);
        put(out, vales);
        put_features(out, &self.features);
    }

    /// `None` if the arrays do not fit together.
    pub fn read(mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let [x, z, width] = take::<i64>(bytes)?.try_into().ok()?;
        let width = usize::try_from(width).ok().filter(|width| *width > 0)?;
        let hills =
            Hills { first: I64Vec2::new(x, z), width, spacing_m: FINEST_M, cells: take(bytes)?, vales: take(bytes)? };
        let extent_m = Vec2::new(width as f32, hills.depth() as f32) * FINEST_M;
        let features = take_features(bytes, hills.origin(), extent_m)?;
        hills.cells.len().is_multiple_of(width).then_some(Self { hills, features })
    }
}
