//! Finds and names peaks, lakes and waterfalls.

use crate::features::{Features, Place, PlaceKind};
use crate::nodes::Nodes;
use crate::polylines::Point;

const MOST_OF_A_KIND: usize = 60;
/// A peak must be higher than this fraction of the highest node, whose height counts as at least [`MIN_SUMMIT_M`].
const FOOTHILL_FRACTION: f32 = 0.3;
const MIN_SUMMIT_M: f32 = 100.0;
/// A named waterfall drops at least this far, at 45° or more.
const MIN_FALL_M: f32 = 5.0;

struct LandmarkType {
    kind: PlaceKind,
    /// The minimum distance between two landmarks of this kind.
    min_spacing_m: f32,
    /// A player within this distance has reached the landmark.
    radius_m: f32,
}

const PEAKS: LandmarkType = LandmarkType { kind: PlaceKind::Peak, min_spacing_m: 4500.0, radius_m: 200.0 };
const LAKES: LandmarkType = LandmarkType { kind: PlaceKind::Lake, min_spacing_m: 0.0, radius_m: 450.0 };
const FALLS: LandmarkType = LandmarkType { kind: PlaceKind::Fall, min_spacing_m: 4000.0, radius_m: 90.0 };

/// Greedily picks up to `max_count` items in descending order of score, skipping any item within `min_spacing_m` of one
/// that is already picked.
pub(super) fn pick_spaced<T>(
    mut scored: Vec<(f32, T)>,
    position_of: impl Fn(&T) -> glam::Vec2,
    min_spacing_m: f32,
    max_count: usize,
) -> Vec<T> {
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut kept = Vec::new();
    for (_, item) in scored {
        if kept.len() < max_count
            && kept.iter().all(|other| position_of(other).distance(position_of(&item)) > min_spacing_m)
        {
            kept.push(item);
        }
    }
    kept
}

/// The criteria that decide which landmarks get a name.
pub struct LandmarkCriteria<'a> {
    /// Whether a node is high enough to be a named peak. It must be false for every node on the grid's boundary.
    pub is_high: Box<dyn Fn(usize) -> bool + 'a>,
    /// The minimum size of a named lake, measured along the diagonal of its bounding box.
    pub least_lake_m: f32,
    pub most_of_a_kind: usize,
}

impl<'a> LandmarkCriteria<'a> {
    pub fn for_continent(nodes: &'a Nodes) -> Self {
        let foothills_m = nodes.heights.iter().copied().fold(MIN_SUMMIT_M, f32::max) * FOOTHILL_FRACTION;
        let is_high = Box::new(move |node: usize| nodes.heights[node] > foothills_m);
        Self { is_high, least_lake_m: 0.0, most_of_a_kind: MOST_OF_A_KIND }
    }
}

pub fn name_all(
    nodes: &Nodes,
    criteria: &LandmarkCriteria,
    features: &mut Features,
    name: &mut dyn FnMut(PlaceKind) -> String,
) {
    let Features { polylines, places, .. } = features;
    let is_summit = |node: &usize| {
        (criteria.is_high)(*node)
            && nodes.neighbours(*node).all(|(other, _)| nodes.heights[other] < nodes.heights[*node])
    };
    let summit = |node: usize| Point { at: nodes.position(node), level_m: nodes.heights[node], ..Point::default() };
    let peaks = (0..nodes.heights.len()).filter(is_summit).map(summit).map(|top| (top.level_m, top)).collect();

    let lakes = polylines
        .lakes()
        .map(|rings| ((rings[0].high - rings[0].low).length(), polylines.points_of(&rings[0])[0]))
        .filter(|(across_m, _)| *across_m >= criteria.least_lake_m)
        .collect();

    let segments =
        polylines.lines().filter(|(line, _)| line.kind().is_river()).flat_map(|(_, points)| points.windows(2));
    let drop_m = |pair: &[Point]| pair[0].level_m - pair[1].level_m;
    let is_waterfall = |pair: &&[Point]| drop_m(pair) > MIN_FALL_M.max(pair[0].at.distance(pair[1].at));
    let mut waterfalls: Vec<&[Point]> = segments.filter(is_waterfall).collect();
    // Where some falls have a gorge, the mere steps between them get no name.
    if waterfalls.iter().any(|pair| pair[1].bed.incision_m() > 0.0) {
        waterfalls.retain(|pair| pair[1].bed.incision_m() > 0.0);
    }
    let falls = waterfalls.iter().map(|pair| (drop_m(pair) * pair[0].half_width_m, pair[1])).collect();

    for (LandmarkType { kind, min_spacing_m, radius_m }, scored) in [(PEAKS, peaks), (LAKES, lakes), (FALLS, falls)] {
        for point in pick_spaced(scored, |point: &Point| point.at, min_spacing_m, criteria.most_of_a_kind) {
            let fall = waterfalls.iter().find(|pair| kind == PlaceKind::Fall && pair[1] == point);
            places
                .push(Place::new(kind, &name(kind), point, radius_m).with_size(fall.map_or(0.0, |pair| drop_m(pair))));
        }
    }
}
