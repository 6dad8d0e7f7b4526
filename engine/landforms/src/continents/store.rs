//! A continent as bytes, for the disk cache: its arrays in order, each after its length.
//!
//! Not a serde format: the arrays are plain data, which bytemuck copies whole, and players' caches stay valid.

use super::continent::Continent;
use super::exposure::Survey;
use super::nodes::Nodes;
use crate::courses::Courses;
use crate::features::Features;
use bytemuck::Pod;
use glam::DVec2;

fn put<T: Pod>(out: &mut Vec<u8>, items: &[T]) {
    out.extend((items.len() as u32).to_ne_bytes());
    out.extend_from_slice(bytemuck::cast_slice(items));
}

fn take<T: Pod>(bytes: &mut &[u8]) -> Option<Vec<T>> {
    let count = u32::from_ne_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize;
    let items = bytes.split_off(..count.checked_mul(size_of::<T>())?)?;
    let mut out = vec![T::zeroed(); count];
    bytemuck::cast_slice_mut(&mut out).copy_from_slice(items);
    Some(out)
}

pub(super) fn write(Continent { centre, nodes, survey, features }: &Continent, out: &mut Vec<u8>) {
    put(out, &[[*centre, features.origin]]);
    put(out, &[nodes.width as f32, nodes.spacing_m]);
    put(out, &nodes.heights);
    put(out, nodes.strays());
    put(out, &survey.exposure);
    put(out, &survey.flow);
    put(out, &features.courses.points);
    put(out, &features.courses.lines);
    put(out, &features.places);
    put(out, &features.buildings);
}

/// `None` if the arrays do not fit together.
pub(super) fn read(mut bytes: &[u8]) -> Option<Continent> {
    let bytes = &mut bytes;
    let [centre, origin] = *take::<[DVec2; 2]>(bytes)?.first()?;
    let [width, spacing_m] = take::<f32>(bytes)?.try_into().ok()?;
    let width = width as usize;
    let heights = take(bytes)?;
    let strays = take(bytes)?;
    let survey = Survey { exposure: take(bytes)?, flow: take(bytes)? };
    let count = heights.len();
    let is_grid = width >= 2 && count >= width && count.is_multiple_of(width);
    if !is_grid || [strays.len(), survey.exposure.len(), survey.flow.len()] != [count; 3] {
        return None;
    }
    let nodes = Nodes::from_parts(width, spacing_m, heights, strays);
    let courses = Courses::from_parts(&take(bytes)?, &take(bytes)?)?;
    let features =
        Features { origin, extent_m: nodes.extent_m(), courses, places: take(bytes)?, buildings: take(bytes)? };
    Some(Continent { centre, nodes, survey, features })
}
