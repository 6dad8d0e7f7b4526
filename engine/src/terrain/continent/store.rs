//! A continent as bytes, for the disk cache: its arrays in order, each after its length.

use super::{Continent, Header, nodes::Nodes};
use crate::terrain::courses::Courses;
use crate::terrain::sites::Sites;
use bytemuck::Pod;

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

impl Continent {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(self.bytes());
        put(&mut out, &[self.header]);
        put(&mut out, &[self.nodes.width as f32, self.nodes.spacing_m]);
        put(&mut out, &self.nodes.heights);
        put(&mut out, self.nodes.strays());
        put(&mut out, &self.exposure);
        put(&mut out, &self.flow);
        put(&mut out, &self.courses.points);
        put(&mut out, &self.courses.lines);
        put(&mut out, &self.sites.places);
        put(&mut out, &self.sites.buildings);
        out
    }

    /// `None` if the arrays do not fit together.
    pub fn from_bytes(mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let header = *take::<Header>(bytes)?.first()?;
        let [width, spacing_m] = take::<f32>(bytes)?.try_into().ok()?;
        let heights = take(bytes)?;
        let strays = take(bytes)?;
        let exposure = take(bytes)?;
        let flow = take(bytes)?;
        let width = width as usize;
        let count = heights.len();
        if width < 2 || count < width || count % width != 0 || [strays.len(), exposure.len(), flow.len()] != [count; 3]
        {
            return None;
        }
        let courses = Courses::from_parts(&take(bytes)?, &take(bytes)?)?;
        let sites = Sites { places: take(bytes)?, buildings: take(bytes)? };
        Some(Self {
            header,
            nodes: Nodes::from_parts(width, spacing_m, heights, strays),
            exposure,
            flow,
            courses,
            sites,
        })
    }
}
