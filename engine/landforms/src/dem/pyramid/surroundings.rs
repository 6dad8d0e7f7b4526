//! The map and the land around it, on coarse nodes.

use super::detail::{self, MARGIN, SHALLOWEST_SEA_M, is_sea_surface};
use super::hills::{Hills, SEA_FLOOR_M, SEA_SLOPE};
use super::plan::Plan;
use super::sheet::{Sheet, bilinear};
use super::source::Source;
use crate::nodes::Nodes;
use crate::waters::drainage::Drainage;
use glam::{DVec2, I64Vec2, Vec2};
use thalweg_kernels::infill::{distances, fill};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The true bed of a valley at the edge is looked for among this many samples along a node's side.
const BED_SAMPLES: usize = 24;

pub struct Surroundings {
    /// The north-west corner of the nodes' frame.
    pub origin: DVec2,
    pub nodes: Nodes,
    /// Whether each node is on the map.
    pub is_known: Vec<bool>,
    /// That of the land beyond the map, whose water never runs onto the map. Gaps within the map have none.
    pub drainage: Drainage,
}

impl Surroundings {
    /// `map` is the copy that the plan names. Also returns that copy with the surroundings filled in.
    pub fn raise(plan: &Plan, source: &Source, map: &Sheet, rng: Rng, simd: SimdLevel) -> (Self, Sheet) {
        let rng = rng.named("surroundings");
        let origin = plan.origin();
        let map = deepen_sea(map, plan.cell_m.min_element() as f32);
        let mut nodes = nodes_of(plan, &map, rng);
        let is_known: Vec<bool> = nodes.heights.iter().map(|height| !height.is_nan()).collect();
        let bed_m = |at: Vec2| lowest_m(source, origin + at.as_dvec2(), plan.node_m);
        let drainage = Hills::new(plan, &mut nodes, &is_known, &bed_m, rng, simd).raise(&mut nodes);

        let inner = [Vec2::splat(1.5 * nodes.spacing_m), nodes.extent_m() - 2.5 * nodes.spacing_m];
        let height = |place: I64Vec2| {
            let at = (place.as_dvec2() * plan.cell_m - origin).as_vec2().clamp(inner[0], inner[1]);
            nodes.height_at(at)
        };
        let span = plan.span.grown(MARGIN);
        let guess = Sheet { span, values: span.places().map(height).collect() };
        let top = detail::add(guess, &map.over(span, f32::NAN), 0.0, false);
        (Self { origin, nodes, is_known, drainage }, top)
    }

    /// The node whose place on the grid is nearest.
    pub fn node_at(&self, at: DVec2) -> usize {
        nearest(&self.nodes, at - self.origin)
    }
}

fn nearest(nodes: &Nodes, in_frame: DVec2) -> usize {
    let place = (in_frame / f64::from(nodes.spacing_m)).round();
    place.y as usize * nodes.width + place.x as usize
}

/// With NaN for the heights that are not known.
fn nodes_of(plan: &Plan, map: &Sheet, rng: Rng) -> Nodes {
    let size = ((plan.span.high - plan.span.low).as_dvec2() * plan.cell_m / plan.node_m).ceil();
    let mut nodes = Nodes::new(rng, size.x as usize, size.y as usize, plan.node_m as f32);
    let mut filled = map.clone();
    fill(&mut filled.values, map.span.width());
    nodes.heights.fill(f32::NAN);
    // By way of the cells, so that even a map of one cell has a node.
    for place in map.span.places().filter(|place| !map.nearest(*place).is_nan()) {
        let node = nearest(&nodes, place.as_dvec2() * plan.cell_m - plan.origin());
        let at = (plan.origin() + nodes.position(node).as_dvec2()) / plan.cell_m;
        nodes.heights[node] = bilinear(at, |place| filled.nearest(place));
    }
    nodes
}

/// On the map, within `reach_m` along each axis.
fn lowest_m(source: &Source, at: DVec2, reach_m: f64) -> f32 {
    let offset = |index: usize| {
        DVec2::new((index % BED_SAMPLES) as f64, (index / BED_SAMPLES) as f64) / (BED_SAMPLES / 2) as f64 - 1.0
    };
    let heights = (0..BED_SAMPLES * BED_SAMPLES).filter_map(|index| source.height_at(at + offset(index) * reach_m));
    heights.fold(f32::MAX, f32::min)
}

/// Gives a sea whose surface is all that the map has a bed, which falls away from the shore.
fn deepen_sea(map: &Sheet, cell_m: f32) -> Sheet {
    let offshore = distances(map.values.iter().map(|height| *height > 0.0), map.span.width());
    let bed_m = |(height_m, cells): (&f32, f32)| match *height_m {
        height_m if is_sea_surface(height_m) => (-SHALLOWEST_SEA_M - SEA_SLOPE * cells * cell_m).max(SEA_FLOOR_M),
        height_m => height_m,
    };
    Sheet { span: map.span, values: map.values.iter().zip(offshore).map(bed_m).collect() }
}
