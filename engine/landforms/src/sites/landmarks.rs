//! Finds and names peaks, lakes and falls.

use crate::features::{Features, Place, PlaceKind};
use crate::nodes::Nodes;
use crate::polylines::Point;

const MOST_OF_A_KIND: usize = 60;
/// A peak stands above this share of the highest ground, which counts as no less than [`LOWEST_SUMMIT_M`].
const FOOTHILLS: f32 = 0.3;
const LOWEST_SUMMIT_M: f32 = 100.0;
/// A fall drops this far at least, and at 45° or more.
const LEAST_FALL_M: f32 = 5.0;

struct Naming {
    kind: PlaceKind,
    /// The least distance between two of them.
    apart_m: f32,
    /// Coming this near counts as reaching one.
    radius_m: f32,
}

const PEAKS: Naming = Naming { kind: PlaceKind::Peak, apart_m: 4500.0, radius_m: 200.0 };
const LAKES: Naming = Naming { kind: PlaceKind::Lake, apart_m: 0.0, radius_m: 450.0 };
const FALLS: Naming = Naming { kind: PlaceKind::Fall, apart_m: 4000.0, radius_m: 90.0 };

/// The best-scoring items that keep `apart_m` from each other.
pub(super) fn spread_out<T>(
    mut scored: Vec<(f32, T)>,
    place: impl Fn(&T) -> glam::Vec2,
    apart_m: f32,
    most: usize,
) -> Vec<T> {
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut kept = Vec::new();
    for (_, item) in scored {
        if kept.len() < most && kept.iter().all(|other| place(other).distance(place(&item)) > apart_m) {
            kept.push(item);
        }
    }
    kept
}

/// What is worth a name.
pub struct Worth<'a> {
    /// It must not hold for a node on the rim.
    pub is_high: Box<dyn Fn(usize) -> bool + 'a>,
    /// Across the box around it.
    pub least_lake_m: f32,
    pub most_of_a_kind: usize,
}

impl<'a> Worth<'a> {
    pub(super) fn of_a_continent(nodes: &'a Nodes) -> Self {
        let foothills_m = nodes.heights.iter().copied().fold(LOWEST_SUMMIT_M, f32::max) * FOOTHILLS;
        let is_high = Box::new(move |node: usize| nodes.heights[node] > foothills_m);
        Self { is_high, least_lake_m: 0.0, most_of_a_kind: MOST_OF_A_KIND }
    }
}

pub fn name_all(nodes: &Nodes, worth: &Worth, features: &mut Features, name: &mut dyn FnMut(PlaceKind) -> String) {
    let Features { polylines, places, .. } = features;
    let is_summit = |node: &usize| {
        (worth.is_high)(*node) && nodes.neighbours(*node).all(|(other, _)| nodes.heights[other] < nodes.heights[*node])
    };
    let summit = |node: usize| Point { at: nodes.position(node), level_m: nodes.heights[node], ..Point::default() };
    let peaks = (0..nodes.heights.len()).filter(is_summit).map(summit).map(|top| (top.level_m, top)).collect();

    let lakes = polylines
        .lakes()
        .map(|rings| ((rings[0].high - rings[0].low).length(), polylines.points_of(&rings[0])[0]))
        .filter(|(across_m, _)| *across_m >= worth.least_lake_m)
        .collect();

    let stretches =
        polylines.lines().filter(|(line, _)| line.kind().is_river()).flat_map(|(_, points)| points.windows(2));
    let sheer = |pair: &&[Point]| pair[0].level_m - pair[1].level_m > LEAST_FALL_M.max(pair[0].at.distance(pair[1].at));
    let falls = stretches
        .filter(sheer)
        .map(|pair| ((pair[0].level_m - pair[1].level_m) * pair[0].half_width_m, pair[1]))
        .collect();

    for (Naming { kind, apart_m, radius_m }, scored) in [(PEAKS, peaks), (LAKES, lakes), (FALLS, falls)] {
        for spot in spread_out(scored, |spot: &Point| spot.at, apart_m, worth.most_of_a_kind) {
            places.push(Place::new(kind, &name(kind), spot, radius_m));
        }
    }
}
