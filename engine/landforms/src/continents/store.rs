//! Serialises and deserialises a continent for the disk cache.

use super::continent::Continent;
use super::exposure::ExposureMap;
use crate::nodes::Nodes;
use crate::stored::{put, put_features, take, take_features};
use glam::DVec2;

pub(super) fn write(Continent { centre, nodes, exposure_map, features }: &Continent, out: &mut Vec<u8>) {
    put(out, &[[*centre, features.origin]]);
    put(out, &[nodes.width as f32, nodes.spacing_m]);
    put(out, &nodes.heights);
    put(out, nodes.jitters());
    put(out, &exposure_map.exposure);
    put(out, &exposure_map.flow);
    put_features(out, features);
}

/// Reads a continent that [`write()`] stored. Returns `None` if the arrays are truncated or inconsistent.
pub(super) fn read(mut bytes: &[u8]) -> Option<Continent> {
    let bytes = &mut bytes;
    let [centre, origin] = *take::<[DVec2; 2]>(bytes)?.first()?;
    let [width, spacing_m] = take::<f32>(bytes)?.try_into().ok()?;
    let width = width as usize;
    let heights = take(bytes)?;
    let jitters = take(bytes)?;
    let exposure_map = ExposureMap { exposure: take(bytes)?, flow: take(bytes)? };
    let count = heights.len();
    let is_grid = width >= 2 && count >= width && count.is_multiple_of(width);
    if !is_grid || [jitters.len(), exposure_map.exposure.len(), exposure_map.flow.len()] != [count; 3] {
        return None;
    }
    let nodes = Nodes::from_parts(width, spacing_m, heights, jitters);
    let features = take_features(bytes, origin, nodes.extent_m())?;
    Some(Continent { centre, nodes, exposure_map, features })
}
