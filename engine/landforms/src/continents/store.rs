//! A continent as bytes, for the disk cache.

use super::continent::Continent;
use super::exposure::Survey;
use crate::nodes::Nodes;
use crate::stored::{put, put_features, take, take_features};
use glam::DVec2;

pub(super) fn write(Continent { centre, nodes, survey, features }: &Continent, out: &mut Vec<u8>) {
    put(out, &[[*centre, features.origin]]);
    put(out, &[nodes.width as f32, nodes.spacing_m]);
    put(out, &nodes.heights);
    put(out, nodes.jitters());
    put(out, &survey.exposure);
    put(out, &survey.flow);
    put_features(out, features);
}

/// `None` if the arrays do not fit together.
pub(super) fn read(mut bytes: &[u8]) -> Option<Continent> {
    let bytes = &mut bytes;
    let [centre, origin] = *take::<[DVec2; 2]>(bytes)?.first()?;
    let [width, spacing_m] = take::<f32>(bytes)?.try_into().ok()?;
    let width = width as usize;
    let heights = take(bytes)?;
    let jitters = take(bytes)?;
    let survey = Survey { exposure: take(bytes)?, flow: take(bytes)? };
    let count = heights.len();
    let is_grid = width >= 2 && count >= width && count.is_multiple_of(width);
    if !is_grid || [jitters.len(), survey.exposure.len(), survey.flow.len()] != [count; 3] {
        return None;
    }
    let nodes = Nodes::from_parts(width, spacing_m, heights, jitters);
    let features = take_features(bytes, origin, nodes.extent_m())?;
    Some(Continent { centre, nodes, survey, features })
}
