//! Derives from the nodes the shapes that make up the surface: a local plane of hillside around each node, and channels
//! and valley floors along the drainage.

use super::node_grid::{FloorSegment, NO_DIRECTION};
use super::window::{WALL_WIDTH_M, Window};
use crate::waters::wetness::catchment_km2;
use glam::{Vec2, Vec3, Vec3Swizzles};
use thalweg_kernels::math::{Ramp, from_byte, lerp};

/// This many nodes along each side of the window get no shapes, because they lack the neighbours that shapes depend on.
const BORDER: usize = 3;

/// Maps the slope to the rockiness: from 0 for hills that soil creep rounds, to 1 for ridges of bare rock.
const ROCKY_BY_SLOPE: Ramp = Ramp(0.36, 0.62);
/// Full glaciation makes a slope count as steeper by this fraction, so that it turns to rock sooner.
const ICE_ROCKINESS: f32 = 0.3;
/// The fraction of a node's gradient that its local plane takes. The full gradient would overshoot on crests, and none
/// would make steps.
const TILT: f32 = 0.7;

/// A channel begins where the catchment in km² times the slope passes a threshold (Montgomery and Dietrich, 1988). This
/// ramp is that threshold.
const CHANNEL: Ramp = Ramp(0.004, 0.024);
const ALWAYS_A_CHANNEL_KM2: Ramp = Ramp(0.08, 0.4);
/// The rounding of a channel's bottom above the channel head, where it is a wide, round hollow.
const HOLLOW_M: f32 = 75.0;
/// The rounding of the bottom of a fully developed channel.
const MIN_CHANNEL_ROUNDING_M: f32 = 1.2;

/// Over this range of catchments a stream gains a valley floor, which follows its nodes' heights exactly.
const FLOORED_KM2: Ramp = Ramp(0.04, 0.4);

/// A floor's half width is this times the square root of its catchment in km².
const FLOOR_M_PER_KM: f32 = 22.0;
/// Scales a floor's half width by the stream's slope, so that a steep stream has none.
const FLOOR_BY_SLOPE: Ramp = Ramp(0.28, 0.03);
const MAX_FLOOR_M: f32 = 70.0;
/// Added to a floor's half width by full glaciation.
const TROUGH_M: f32 = 35.0;

/// The resistance to the sea's erosion of a node on a beach, on a cliff, and in the sea itself.
const RESISTANCES: [f32; 3] = [3.0, 0.55, -1.0];

/// A tilted plane through one node. The hillside is a weighted mean of the planes around each sample.
#[derive(Clone, Copy)]
pub struct LocalPlane {
    pub at: Vec2,
    pub height_m: f32,
    pub tilt: Vec2,
    /// The typical slope around the node.
    pub steepness: f32,
    /// From 0 for the round crests of soil to 1 for the sharp crests of rock.
    pub rockiness: f32,
    /// The resistance to the sea's erosion. The sea has cut the ground away where the weighted mean of this is below 0.
    pub resistance: f32,
}

/// A straight segment of a flow path. The ground rises with the distance from all channels.
#[derive(Clone, Copy)]
pub struct Channel {
    pub ends: [Vec2; 2],
    /// The width of the channel's rounded bottom at each end.
    pub rounding_m: [f32; 2],
}

/// A stream's cross-section where it passes a node.
#[derive(Clone, Copy, Default)]
struct Section {
    at: Vec2,
    height_m: f32,

    half_width_m: f32,
    rounding_m: f32,
}

pub struct Shapes {
    pub planes: Vec<LocalPlane>,
    pub channels: Vec<Channel>,
    pub floor_segments: Vec<FloorSegment>,
}

impl Shapes {
    /// Builds the shapes row by row, so that any two windows list the shapes that they share in the same order.
    pub fn new(window: &Window) -> Self {
        let nodes = NodeView { window, positions: (0..window.cells.len()).map(|node| window.position(node)).collect() };
        let inner = |border: usize| {
            (border..window.depth() - border)
                .flat_map(move |row| row * window.width + border..(row + 1) * window.width - border)
        };
        let mut sections = vec![Section::default(); window.cells.len()];
        inner(BORDER - 1).for_each(|node| sections[node] = nodes.section(node));

        let trunks = window
            .floor_segments
            .iter()
            .map(|segment| Channel { ends: segment.ends, rounding_m: [MIN_CHANNEL_ROUNDING_M; 2] });
        let mut shapes =
            Self { planes: Vec::new(), channels: trunks.collect(), floor_segments: window.floor_segments.clone() };
        for node in inner(BORDER) {
            shapes.planes.push(nodes.plane(node));
            let Some(receiver) = window.neighbour(node, window.cells[node].receiver_direction) else { continue };
            let upper = sections[node];
            let has_outflow = window.neighbour(receiver, window.cells[receiver].receiver_direction).is_some();
            let is_main =
                has_outflow && window.neighbour(receiver, window.cells[receiver].donor_direction) == Some(node);
            // A side valley keeps its own cross-section down to its mouth.
            let Section { at, height_m, .. } = sections[receiver];
            let lower = if is_main { sections[receiver] } else { Section { at, height_m, ..upper } };
            let middle = Section {
                at: 0.5 * (nodes.positions[node] + nodes.positions[receiver]),
                height_m: 0.5 * (upper.height_m + lower.height_m),

                half_width_m: 0.5 * (upper.half_width_m + lower.half_width_m),
                rounding_m: 0.5 * (upper.rounding_m + lower.rounding_m),
            };
            if window.cells[node].donor_direction == NO_DIRECTION && lower.half_width_m <= -WALL_WIDTH_M {
                // The hollow at the head of a valley is too round to show a bend, so one segment is enough.
                shapes
                    .channels
                    .push(Channel { ends: [upper.at, lower.at], rounding_m: [upper.rounding_m, lower.rounding_m] });
                continue;
            }
            let hangs = window.cells[receiver].height_m < 0.0 && window.cells[node].cliff > 0;
            for ends in [[upper, middle], [middle, lower]] {
                shapes
                    .channels
                    .push(Channel { ends: ends.map(|end| end.at), rounding_m: ends.map(|end| end.rounding_m) });
                if lower.half_width_m > -WALL_WIDTH_M && !hangs {
                    shapes.floor_segments.push(FloorSegment {
                        ends: ends.map(|end| end.at),
                        floor_m: ends.map(|end| end.height_m),
                        half_width_m: ends.map(|end| end.half_width_m),
                    });
                }
            }
        }
        shapes
    }
}

/// A window with its nodes' jittered positions computed in advance.
struct NodeView<'a> {
    window: &'a Window,
    positions: Vec<Vec2>,
}

impl NodeView<'_> {
    /// Returns a node's height, or 0 in the sea, whose surface is flat whatever its floor does.
    fn height_m(&self, node: usize) -> f32 {
        self.window.cells[node].height_m.max(0.0)
    }

    fn sides(&self, node: usize) -> [usize; 4] {
        [node - 1, node + 1, node - self.window.width, node + self.window.width]
    }

    /// Returns the root mean square of the slopes to a node's four neighbours, scaled so that a plane gives its own
    /// slope.
    fn steepness(&self, node: usize) -> f32 {
        let rises = self.sides(node).map(|other| self.height_m(other) - self.height_m(node));
        let runs = self.sides(node).map(|other| self.positions[other].distance_squared(self.positions[node]));
        (2.0 * rises.iter().map(|rise| rise * rise).sum::<f32>() / runs.iter().sum::<f32>()).sqrt()
    }

    fn plane(&self, node: usize) -> LocalPlane {
        let cell = &self.window.cells[node];
        let [west, east, north, south] = self.sides(node);
        let across = self.positions[east] - self.positions[west];
        let down = self.positions[south] - self.positions[north];
        let rise = |from: usize, to: usize| self.window.cells[to].height_m - self.window.cells[from].height_m;
        let gradient = (across.perp() * rise(north, south) - down.perp() * rise(west, east)) / across.perp_dot(down);
        let is_sea = cell.height_m < 0.0;
        let steepness = if is_sea { 0.0 } else { self.steepness(node) };
        let rockiness = ROCKY_BY_SLOPE.at(steepness * (1.0 + ICE_ROCKINESS * from_byte(cell.ice)));
        // The highest node of a rock face continues that face up to the crest, instead of taking the mean gradient of
        // both sides.
        let face = match (
            self.window.neighbour(node, cell.donor_direction),
            self.window.neighbour(node, cell.receiver_direction),
        ) {
            (None, Some(receiver)) => {
                let up = self.positions[node] - self.positions[receiver];
                up * (rise(receiver, node) / up.length_squared())
            }
            _ => gradient * TILT,
        };
        LocalPlane {
            at: self.positions[node],
            height_m: cell.height_m,
            tilt: (gradient * TILT).lerp(face, rockiness),
            steepness,
            rockiness,
            resistance: if is_sea {
                RESISTANCES[2]
            } else {
                lerp(RESISTANCES[0], RESISTANCES[1], from_byte(cell.cliff))
            },
        }
    }

    /// Returns the cross-section at a node. It lies on the quadratic B-spline through the main stream's nodes, as
    /// rivers do.
    fn section(&self, node: usize) -> Section {
        let cell = &self.window.cells[node];
        let receiver = self.window.neighbour(node, cell.receiver_direction);
        let point = |node: usize| -> Vec3 { self.positions[node].extend(self.height_m(node)) };
        let spline = match (self.window.neighbour(node, cell.donor_direction), receiver) {
            (Some(donor), Some(receiver)) => 0.75 * point(node) + 0.125 * (point(donor) + point(receiver)),
            _ => point(node),
        };
        let slope_to =
            |other: usize| (point(node) - point(other)).z / self.positions[node].distance(self.positions[other]);
        let slope = receiver.map_or(0.0, slope_to).max(0.0);
        let area_km2 = catchment_km2(cell.flow);
        let strength = CHANNEL.at(area_km2 * slope).max(ALWAYS_A_CHANNEL_KM2.at(area_km2));
        let floored = FLOORED_KM2.at(area_km2);
        let floor_m = (FLOOR_M_PER_KM * area_km2.sqrt() + TROUGH_M * from_byte(cell.ice)).min(MAX_FLOOR_M);
        Section {
            at: spline.xy(),
            height_m: spline.z,

            half_width_m: floor_m * floored * FLOOR_BY_SLOPE.at(slope)
                - WALL_WIDTH_M * (1.0 - floored) * (1.0 - floored),
            rounding_m: lerp(HOLLOW_M, MIN_CHANNEL_ROUNDING_M, strength),
        }
    }
}
