//! Serialises a solved continent for the disk cache, and reads it back.

use super::fields::Fields;
use super::mainland::Mainland;
use super::solve::rng_of;
use crate::layout::ContinentId;
use crate::mainlands::params::Params;
use crate::nodes::Nodes;
use crate::stored::{put, put_features, take, take_features};
use glam::DVec2;

pub fn write(mainland: &Mainland, out: &mut Vec<u8>) {
    let Mainland { fields, nodes, features, .. } = mainland;
    put(out, &[mainland.centre, features.origin]);
    put(out, &[fields.width as f32, nodes.width as f32, nodes.spacing_m]);
    put(out, &fields.cells);
    put(out, &nodes.heights);
    put(out, nodes.jitters());
    put(out, &mainland.receivers);
    put(out, &mainland.donors);
    put(out, &mainland.runoff_km2);
    put(out, &mainland.flags);
    put(out, &mainland.tiles);
    put_features(out, features);
}

/// Reads what [`write()`] wrote. Returns `None` if the bytes are truncated or the arrays are inconsistent.
pub fn read(params: &Params, id: ContinentId, mut bytes: &[u8]) -> Option<Mainland> {
    let bytes = &mut bytes;
    let [centre, origin] = take::<DVec2>(bytes)?.try_into().ok()?;
    let [fields_width, width, spacing_m] = take::<f32>(bytes)?.try_into().ok()?;
    let fields = Fields { width: fields_width as usize, cells: take(bytes)? };
    let heights: Vec<f32> = take(bytes)?;
    let jitters: Vec<[i8; 2]> = take(bytes)?;
    let receivers: Vec<u32> = take(bytes)?;
    let donors: Vec<u32> = take(bytes)?;
    let runoff_km2: Vec<f32> = take(bytes)?;
    let flags: Vec<u8> = take(bytes)?;
    let tiles: Vec<[[u8; 2]; 2]> = take(bytes)?;

    let count = heights.len();
    let is_grid = |count: usize, width: usize| width >= 2 && count >= 2 * width && count.is_multiple_of(width);
    let lengths = [jitters.len(), receivers.len(), donors.len(), runoff_km2.len(), flags.len(), tiles.len()];
    let are_links_sound = receivers.iter().chain(&donors).all(|node| (*node as usize) < count);
    if !is_grid(count, width as usize)
        || !is_grid(fields.cells.len(), fields.width)
        || lengths != [count; 6]
        || !are_links_sound
    {
        return None;
    }
    let nodes = Nodes::from_parts(width as usize, spacing_m, heights, jitters);
    let features = take_features(bytes, origin, nodes.extent_m())?;
    let rng = rng_of(params, id);
    let params = params.clone();
    Some(Mainland { params, rng, centre, fields, nodes, receivers, donors, runoff_km2, flags, tiles, features })
}
