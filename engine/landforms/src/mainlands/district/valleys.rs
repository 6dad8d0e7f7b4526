//! Collects a district's boundary conditions from its continent: its bounding frame, its border, and the trunk valleys
//! and large lakes that it drains to.

use crate::mainlands::continent::{Edge, Mainland, edges, vertices};
use crate::mainlands::hillslopes::FloorSegment;
use crate::mainlands::params::{OVERHANG_M, TILE_M, tile_centre};
use crate::polylines::Point;

use crate::mainlands::trunks::Axis;
use glam::{DVec2, IVec2, Vec2};
use hashbrown::HashSet;
use thalweg_kernels::math::bounding_box;
use thalweg_kernels::simd::SimdLevel;

/// The node spacing of the coarsest resolution. A district's frame is a whole number of these spacings.
pub const COARSEST_M: f32 = 640.0;
/// The margin between a district's border and the edge of its frame, in the coarsest spacings.
const SPARE_NODES: f64 = 2.0;
/// The height of a valley floor above its river's water level.
pub const FLOOR_ABOVE_RIVER_M: f32 = 1.3;

/// A trunk valley or a pass in or beside the district.
pub struct Valley {
    pub edge: Edge,
    /// The continent's node at the valley's upstream end, or `None` for a pass.
    pub upper_end: Option<usize>,
    /// The points of the valley's axis, relative to the district's origin.
    pub points: Vec<Point>,
    /// The index of the first point that lies in the sea, if the river ends in this valley.
    pub mouth: Option<usize>,
    pub is_border: bool,
    /// Whether this district stores the valley and its river. Exactly one district stores each valley.
    pub is_own: bool,
}

pub struct Valleys<'a> {
    pub mainland: &'a Mainland,
    pub tile: IVec2,
    pub origin: DVec2,
    pub extent_m: Vec2,
    pub all: Vec<Valley>,
    /// The shoreline rings of the large lakes, clamped to the district's frame. Each has the number of its lake.
    pub shores: Vec<(u32, Vec<Point>)>,
}

impl<'a> Valleys<'a> {
    /// Returns `None` if no block of hills belongs to `tile`.
    pub fn new(mainland: &'a Mainland, tile: IVec2, simd: SimdLevel) -> Option<Self> {
        let centre = tile_centre(tile);
        let reach_m = TILE_M / 2.0 + OVERHANG_M;
        let around = || mainland.nodes_in([centre - reach_m, centre + reach_m]);
        let is_own = |triangle: usize| mainland.tile_of(triangle) == Some(tile);
        let triangles = around().flat_map(|node| [2 * node, 2 * node + 1]).filter(|triangle| is_own(*triangle));
        let own_vertices: HashSet<usize> = triangles.flat_map(|triangle| vertices(&mainland.nodes, triangle)).collect();
        if own_vertices.is_empty() {
            return None;
        }

        let mut axes = Vec::new();
        let margin_m = reach_m + f64::from(mainland.nodes.spacing_m);
        for edge in
            mainland.nodes_in([centre - margin_m, centre + margin_m]).flat_map(|node| edges(&mainland.nodes, node))
        {
            let is_border = is_own(edge.sides[0]) != is_own(edge.sides[1]);
            // A valley that touches the district at only one vertex may still extend its floor into the district.
            let is_near = mainland.upper_end(edge).is_some() && edge.ends.iter().any(|end| own_vertices.contains(end));
            if is_border || is_near {
                axes.push((edge, is_border, Axis::of(mainland, edge, simd)));
            }
        }

        let border = axes.iter().filter(|(_, is_border, _)| *is_border);
        let from_centre =
            |axis: &'_ Axis| bounding_box(axis.points.iter().map(|point| (axis.origin - centre).as_vec2() + point.at));
        let [low, high] = bounding_box(border.flat_map(|(.., axis)| from_centre(axis)));
        let coarsest_m = f64::from(COARSEST_M);
        let origin = (((centre + low.as_dvec2()) / coarsest_m).floor() - SPARE_NODES) * coarsest_m;
        let end = (((centre + high.as_dvec2()) / coarsest_m).ceil() + SPARE_NODES + 1.0) * coarsest_m;
        let extent_m = (end - origin).as_vec2();

        let valley = |(edge, is_border, axis): (Edge, bool, Axis)| {
            let shift = (axis.origin - origin).as_vec2();
            Valley {
                edge,
                upper_end: mainland.upper_end(edge),
                points: axis.points.iter().map(|point| Point { at: point.at + shift, ..*point }).collect(),
                mouth: axis.mouth,
                is_border,
                is_own: edge.sides.iter().find_map(|side| mainland.tile_of(*side)) == Some(tile),
            }
        };
        let shores = shores(mainland, origin, extent_m);
        Some(Self { mainland, tile, origin, extent_m, all: axes.into_iter().map(valley).collect(), shores })
    }

    /// Converts a position from the district's frame to the continent's.
    pub fn to_mainland(&self, at: Vec2) -> Vec2 {
        self.mainland.features.to_local(self.origin + at.as_dvec2())
    }

    /// Returns the floor segments of the valleys that `is_wanted` accepts, except for those under the sea or a lake. A
    /// pass has no floor.
    pub fn floor_segments(&self, is_wanted: impl Fn(&Valley) -> bool) -> Vec<FloorSegment> {
        let segment = |pair: &[Point]| {
            let ends = [pair[0], pair[1]];
            FloorSegment {
                ends: ends.map(|end| end.at),
                floor_m: ends.map(|end| end.level_m + FLOOR_ABOVE_RIVER_M),
                half_width_m: ends.map(|end| end.plain_m),
            }
        };
        let mut floor_segments = Vec::new();
        for valley in self.all.iter().filter(|valley| valley.upper_end.is_some() && is_wanted(valley)) {
            let is_by_lake = valley.edge.ends.iter().any(|end| self.mainland.is_in_lake(*end));
            let is_flooded = |point: &Point| {
                is_by_lake && self.mainland.features.polylines.lake_at(self.to_mainland(point.at)).is_some()
            };
            let is_dry = |pair: &&[Point]| pair.iter().any(|end| end.level_m > 0.0) && !pair.iter().any(is_flooded);
            floor_segments.extend(valley.points.windows(2).filter(is_dry).map(segment));
        }
        floor_segments
    }
}

fn shores(mainland: &Mainland, origin: DVec2, extent_m: Vec2) -> Vec<(u32, Vec<Point>)> {
    let polylines = &mainland.features.polylines;
    let low = mainland.features.to_local(origin);
    let overlapping =
        polylines.lines().filter(|(line, _)| line.high.cmpgt(low).all() && line.low.cmplt(low + extent_m).all());
    let clamped = |points: &[Point]| {
        let mut ring: Vec<Point> = Vec::new();
        for point in points.iter().map(|point| Point { at: (point.at - low).clamp(Vec2::ZERO, extent_m), ..*point }) {
            // A run of points along one side of the frame needs only its first and its last point.
            if let [.., before, last] = &mut ring[..] {
                let is_on = |axis: usize| before.at[axis] == point.at[axis] && last.at[axis] == point.at[axis];
                if is_on(0) || is_on(1) {
                    *last = point;
                    continue;
                }
            }
            ring.push(point);
        }
        ring
    };
    overlapping.map(|(line, points)| (line.group, clamped(points))).collect()
}
