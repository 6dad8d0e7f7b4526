//! What the continent fixes of a district: its frame, its border, and the valleys and lakes that it drains to.

use crate::mainlands::continent::{Edge, Mainland, corners, edges};
use crate::mainlands::hillslopes::Vale;
use crate::mainlands::rules::{OVERHANG_M, TILE_M, tile_centre};
use crate::polylines::Point;

use crate::mainlands::trunks::Axis;
use glam::{DVec2, IVec2, Vec2};
use hashbrown::HashSet;
use thalweg_kernels::math::bounding_box;
use thalweg_kernels::simd::SimdLevel;

/// The frame is a whole number of the coarsest nodes, with this many to spare around the border.
pub const COARSEST_M: f32 = 640.0;
const SPARE_NODES: f64 = 2.0;
/// A valley's floor lies this far over its river.
pub const FLOOR_M: f32 = 1.3;

pub struct Valley {
    pub edge: Edge,
    /// The node that it drains, unless it is a pass.
    pub upper_end: Option<usize>,
    /// Those of its axis, in the district's frame.
    pub points: Vec<Point>,
    pub mouth: Option<usize>,
    pub is_border: bool,
    /// Each valley, with its river, is kept by just one district.
    pub is_own: bool,
}

pub struct Valleys<'a> {
    pub mainland: &'a Mainland,
    pub tile: IVec2,
    pub origin: DVec2,
    pub extent_m: Vec2,
    pub all: Vec<Valley>,
    /// The large lakes' rings, pressed into the frame. Those of one lake have one number.
    pub shores: Vec<(u32, Vec<Point>)>,
}

impl<'a> Valleys<'a> {
    /// `None` if the tile has no blocks.
    pub fn new(mainland: &'a Mainland, tile: IVec2, simd: SimdLevel) -> Option<Self> {
        let centre = tile_centre(tile);
        let reach_m = TILE_M / 2.0 + OVERHANG_M;
        let around = || mainland.nodes_in([centre - reach_m, centre + reach_m]);
        let is_own = |triangle: usize| mainland.tile_of(triangle) == Some(tile);
        let triangles = around().flat_map(|node| [2 * node, 2 * node + 1]).filter(|triangle| is_own(*triangle));
        let own_corners: HashSet<usize> = triangles.flat_map(|triangle| corners(&mainland.nodes, triangle)).collect();
        if own_corners.is_empty() {
            return None;
        }

        let mut axes = Vec::new();
        let margin_m = reach_m + f64::from(mainland.nodes.spacing_m);
        for edge in
            mainland.nodes_in([centre - margin_m, centre + margin_m]).flat_map(|node| edges(&mainland.nodes, node))
        {
            let is_border = is_own(edge.sides[0]) != is_own(edge.sides[1]);
            // A valley that only touches a corner may still spread its floor into the district.
            let is_near = mainland.upper_end(edge).is_some() && edge.ends.iter().any(|end| own_corners.contains(end));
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

    /// From the district's frame to the continent's.
    pub fn to_mainland(&self, at: Vec2) -> Vec2 {
        self.mainland.features.to_frame(self.origin + at.as_dvec2())
    }

    /// The pieces of those that are wanted, but for any under the sea or a lake. A pass has no floor.
    pub fn vales(&self, is_wanted: impl Fn(&Valley) -> bool) -> Vec<Vale> {
        let vale = |pair: &[Point]| {
            let ends = [pair[0], pair[1]];
            Vale {
                ends: ends.map(|end| end.at),
                floor_m: ends.map(|end| end.level_m + FLOOR_M),
                half_width_m: ends.map(|end| end.plain_m),
            }
        };
        let mut vales = Vec::new();
        for valley in self.all.iter().filter(|valley| valley.upper_end.is_some() && is_wanted(valley)) {
            let is_by_lake = valley.edge.ends.iter().any(|end| self.mainland.is_in_lake(*end));
            let is_flooded = |point: &Point| {
                is_by_lake && self.mainland.features.polylines.lake_at(self.to_mainland(point.at)).is_some()
            };
            let is_dry = |pair: &&[Point]| pair.iter().any(|end| end.level_m > 0.0) && !pair.iter().any(is_flooded);
            vales.extend(valley.points.windows(2).filter(is_dry).map(vale));
        }
        vales
    }
}

fn shores(mainland: &Mainland, origin: DVec2, extent_m: Vec2) -> Vec<(u32, Vec<Point>)> {
    let polylines = &mainland.features.polylines;
    let low = mainland.features.to_frame(origin);
    let overlapping =
        polylines.lines().filter(|(line, _)| line.high.cmpgt(low).all() && line.low.cmplt(low + extent_m).all());
    let pressed = |points: &[Point]| {
        let mut ring: Vec<Point> = Vec::new();
        for point in points.iter().map(|point| Point { at: (point.at - low).clamp(Vec2::ZERO, extent_m), ..*point }) {
            // Of points that follow each other along one side of the frame, the first and the last will do.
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
    overlapping.map(|(line, points)| (line.group, pressed(points))).collect()
}
