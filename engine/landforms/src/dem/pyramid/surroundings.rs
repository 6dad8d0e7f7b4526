//! Builds the surroundings: one grid of coarse nodes that covers the DEM and the generated land around it.

use super::detail::{self, MARGIN, MIN_SEA_DEPTH_M, is_sea_surface};
use super::layout::SurroundingsLayout;
use super::outer_terrain::{OuterTerrain, SEA_FLOOR_M, SEA_SLOPE};
use super::raster::{Raster, bilinear};
use super::source::Source;
use crate::nodes::Nodes;
use crate::waters::drainage::Drainage;
use glam::{DVec2, I64Vec2, Vec2};
use thalweg_kernels::infill::{distances, fill};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The true bed of a valley at the map's edge is searched for on a grid around the node, with this many samples per
/// side.
const BED_SAMPLES: usize = 24;

pub struct Surroundings {
    /// The world position of the north-west corner of the nodes' frame.
    pub origin: DVec2,
    pub nodes: Nodes,
    /// For each node, whether the DEM has data there.
    pub is_on_map: Vec<bool>,
    /// The drainage of the land beyond the map, whose water never runs onto the map. Gaps within the map are not
    /// drained.
    pub drainage: Drainage,
}

impl Surroundings {
    /// Generates the land around `map`, which is the DEM at the layout's mip. Also returns that mip with the
    /// surroundings filled in.
    pub fn generate(
        layout: &SurroundingsLayout,
        source: &Source,
        map: &Raster,
        rng: Rng,
        simd: SimdLevel,
    ) -> (Self, Raster) {
        let rng = rng.named("surroundings");
        let origin = layout.origin();
        let map = deepen_sea(map, layout.cell_m.min_element() as f32);
        let mut nodes = nodes_of(layout, &map, rng);
        let is_on_map: Vec<bool> = nodes.heights.iter().map(|height| !height.is_nan()).collect();
        let bed_m = |at: Vec2| lowest_m(source, origin + at.as_dvec2(), layout.node_m);
        let drainage = OuterTerrain::new(layout, &mut nodes, &is_on_map, &bed_m, rng, simd).solve(&mut nodes);

        let inner = [Vec2::splat(1.5 * nodes.spacing_m), nodes.extent_m() - 2.5 * nodes.spacing_m];
        let height = |coords: I64Vec2| {
            let at = (coords.as_dvec2() * layout.cell_m - origin).as_vec2().clamp(inner[0], inner[1]);
            nodes.height_at(at)
        };
        let rect = layout.rect.grown(MARGIN);
        let prediction = Raster { rect, values: rect.all_coords().map(height).collect() };
        let top = detail::add(prediction, &map.crop(rect, f32::NAN), 0.0, false);
        (Self { origin, nodes, is_on_map, drainage }, top)
    }

    /// Returns the node whose unjittered position is nearest to the world position `at`.
    pub fn node_at(&self, at: DVec2) -> usize {
        nearest(&self.nodes, at - self.origin)
    }
}

fn nearest(nodes: &Nodes, in_frame: DVec2) -> usize {
    let coords = (in_frame / f64::from(nodes.spacing_m)).round();
    coords.y as usize * nodes.width + coords.x as usize
}

/// Creates the nodes, with the heights of `map`. A node for which the DEM has no data gets NaN.
fn nodes_of(layout: &SurroundingsLayout, map: &Raster, rng: Rng) -> Nodes {
    let size = ((layout.rect.high - layout.rect.low).as_dvec2() * layout.cell_m / layout.node_m).ceil();
    let mut nodes = Nodes::new(rng, size.x as usize, size.y as usize, layout.node_m as f32);
    let mut filled = map.clone();
    fill(&mut filled.values, map.rect.width());
    nodes.heights.fill(f32::NAN);
    // Iterate over the cells and not the nodes, so that even a map of one cell gets a node.
    for coords in map.rect.all_coords().filter(|coords| !map.get_clamped(*coords).is_nan()) {
        let node = nearest(&nodes, coords.as_dvec2() * layout.cell_m - layout.origin());
        let at = (layout.origin() + nodes.position(node).as_dvec2()) / layout.cell_m;
        nodes.heights[node] = bilinear(at, |coords| filled.get_clamped(coords));
    }
    nodes
}

/// Returns the lowest DEM height that is found within `radius_m` of `at` along each axis.
fn lowest_m(source: &Source, at: DVec2, radius_m: f64) -> f32 {
    let offset = |index: usize| {
        DVec2::new((index % BED_SAMPLES) as f64, (index / BED_SAMPLES) as f64) / (BED_SAMPLES / 2) as f64 - 1.0
    };
    let heights = (0..BED_SAMPLES * BED_SAMPLES).filter_map(|index| source.height_at(at + offset(index) * radius_m));
    heights.fold(f32::MAX, f32::min)
}

/// Where the DEM has only the sea's surface, replaces it with a sea bed that descends from the shore.
fn deepen_sea(map: &Raster, cell_m: f32) -> Raster {
    let offshore = distances(map.values.iter().map(|height| *height > 0.0), map.rect.width());
    let bed_m = |(height_m, cells): (&f32, f32)| match *height_m {
        height_m if is_sea_surface(height_m) => (-MIN_SEA_DEPTH_M - SEA_SLOPE * cells * cell_m).max(SEA_FLOOR_M),
        height_m => height_m,
    };
    Raster { rect: map.rect, values: map.values.iter().zip(offshore).map(bed_m).collect() }
}
