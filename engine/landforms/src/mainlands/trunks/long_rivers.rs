//! Joins reaches into whole trunk rivers, from source to mouth, for feature queries.

use super::reach::Reach;
use crate::landform::LongRiver;
use crate::mainlands::continent::Mainland;
use crate::polylines::Kind;
use glam::DVec2;
use std::collections::BTreeSet;
use std::sync::Arc;
use thalweg_kernels::math::along_segment;
use thalweg_kernels::simd::SimdLevel;

/// The max distance of any point of a reach from the reach's upstream node, in node spacings.
const REACH_SPACINGS: f64 = 3.0;

/// Returns the trunk rivers that touch a circle. Each river is built only when the iterator comes to it.
pub fn long_rivers(mainland: Arc<Mainland>, centre: DVec2, radius_m: f64) -> impl Iterator<Item = LongRiver> {
    let simd = SimdLevel::new();
    let margin_m = REACH_SPACINGS * f64::from(mainland.nodes.spacing_m);
    let is_touched = |node: &usize| match mainland.world_position(*node).distance(centre) - radius_m {
        beyond_m if beyond_m > margin_m => false,
        beyond_m if beyond_m < -margin_m && !mainland.is_in_lake(*node) => mainland.has_river(*node),
        _ => Reach::of(&mainland, *node, simd).is_some_and(|reach| touches(&reach, centre, radius_m)),
    };
    let around = mainland.nodes_in([centre - radius_m - margin_m, centre + radius_m + margin_m]);
    let sources: BTreeSet<usize> = around.filter(is_touched).map(|node| source(&mainland, node)).collect();
    sources.into_iter().filter_map(move |source| whole_river(&mainland, source, simd))
}

fn touches(reach: &Reach, centre: DVec2, radius_m: f64) -> bool {
    let centre = (centre - reach.origin).as_vec2();
    reach.points.windows(2).any(|pair| {
        let nearest = pair[0].mix(pair[1], along_segment(centre, pair[0].at, pair[1].at));
        f64::from(nearest.at.distance(centre)) <= radius_m
    })
}

/// Returns the first node of the river that flows through `node`: a spring, the start of a distributary, or the last
/// node in a lake.
fn source(mainland: &Mainland, mut node: usize) -> usize {
    while !mainland.is_flooded(node)
        && mainland.forks_from(node).is_none()
        && let Some(donor) = mainland.main_donor(node).filter(|donor| mainland.has_river(*donor))
    {
        node = donor;
    }
    node
}

fn whole_river(mainland: &Mainland, mut node: usize, simd: SimdLevel) -> Option<LongRiver> {
    let mut river = LongRiver { points: Vec::new(), half_width_m: 0.0, kind: Kind::Reach };
    while river.kind == Kind::Reach {
        let reach = Reach::of(mainland, node, simd)?;
        // Each reach begins with the last point of the previous reach, so drop the duplicate.
        river.points.pop();
        for point in &reach.points {
            let at = reach.origin + point.at.as_dvec2();
            river.points.push([at.x, point.level_m.into(), at.y]);
            river.half_width_m = river.half_width_m.max(point.half_width_m);
        }
        river.kind = reach.kind;
        node = mainland.receiver(node);
    }
    Some(river)
}
