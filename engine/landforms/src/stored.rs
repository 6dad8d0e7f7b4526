//! Serialises regions and meshes for the disk cache, as a sequence of arrays that are each prefixed with their length.
//!
//! The format does not use serde, because the arrays are plain data that bytemuck copies whole.

use crate::caves::passage::Passages;
use crate::features::Features;
use crate::geology::layout::RockLayout;
use crate::polylines::PolylineIndex;
use bytemuck::Pod;
use glam::{DVec2, Vec2};

pub fn put<T: Pod>(out: &mut Vec<u8>, items: &[T]) {
    out.extend((items.len() as u32).to_ne_bytes());
    out.extend_from_slice(bytemuck::cast_slice(items));
}

pub fn take<T: Pod>(bytes: &mut &[u8]) -> Option<Vec<T>> {
    let count = u32::from_ne_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize;
    let items = bytes.split_off(..count.checked_mul(size_of::<T>())?)?;
    let mut out = vec![T::zeroed(); count];
    bytemuck::cast_slice_mut(&mut out).copy_from_slice(items);
    Some(out)
}

pub(crate) fn put_polylines(out: &mut Vec<u8>, polylines: &PolylineIndex) {
    put(out, &polylines.points);
    put(out, &polylines.lines);
}

pub(crate) fn take_polylines(bytes: &mut &[u8]) -> Option<PolylineIndex> {
    PolylineIndex::from_parts(&take(bytes)?, &take(bytes)?)
}

/// Appends `features` to `out`, except for their origin and extent, which the caller passes to [`take_features`], and
/// their basins, which only a height map has.
pub(crate) fn put_features(out: &mut Vec<u8>, features: &Features) {
    put_polylines(out, &features.polylines);
    put(out, &features.places);
    put(out, &features.buildings);
    put(out, &features.river_names);
    put(out, &features.rocks.countries);
    put(out, &features.rocks.cells);
    put(out, &features.rocks.formations);
    put(out, &features.passages.headers);
    put(out, &features.passages.sections);
}

pub(crate) fn take_features(bytes: &mut &[u8], origin: DVec2, extent_m: Vec2) -> Option<Features> {
    let polylines = take_polylines(bytes)?;
    let features = Features {
        origin,
        extent_m,
        polylines,
        places: take(bytes)?,
        buildings: take(bytes)?,
        river_names: take(bytes)?,
        rocks: RockLayout { countries: take(bytes)?, cells: take(bytes)?, formations: take(bytes)? },
        passages: Passages { headers: take(bytes)?, sections: take(bytes)? },
        ..Features::default()
    };
    (features.rocks.is_consistent() && features.passages.is_consistent()).then_some(features)
}
