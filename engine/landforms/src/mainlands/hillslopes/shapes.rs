//! What each node adds to the ground: a swell of hillside around it, and a channel if enough water gathers there.

use super::hills::{NO_WAY, Vale};
use super::window::{WALL_REACH_M, Window};
use crate::waters::bottoms::catchment_km2;
use glam::{Vec2, Vec3, Vec3Swizzles};
use thalweg_kernels::math::{Ramp, lerp, share};

/// Nodes this near to the window's rim lack the neighbours that their shapes depend on.
const RIM: usize = 3;

/// By the slope: from hills whose soil creeps and rounds them, to ridges of rock. Ice sharpens them sooner.
const CRAGGY: Ramp = Ramp(0.36, 0.62);
const ICE_CRAGS: f32 = 0.3;
/// How much of a node's own tilt it carries out. All of it would overshoot on crests, and none would make steps.
const TILT: f32 = 0.7;

/// A channel begins where catchment in km² times slope passes a threshold (Montgomery and Dietrich, 1988).
const CHANNEL: Ramp = Ramp(0.004, 0.024);
const ALWAYS_A_CHANNEL_KM2: Ramp = Ramp(0.08, 0.4);
/// Above its head lies a round hollow of up to this width. No channel is sharper than the least.
const HOLLOW_M: f32 = 75.0;
const SHARPEST_M: f32 = 1.2;

/// From this catchment a stream keeps exactly to its nodes' levels, and has a floor.
const FLOORED_KM2: Ramp = Ramp(0.04, 0.4);

/// The floor's half width for the root of each km², by its slope, and what a glacier adds.
const FLOOR_M_PER_KM: f32 = 22.0;
const FLOOR_BY_SLOPE: Ramp = Ramp(0.28, 0.03);
const WIDEST_FLOOR_M: f32 = 70.0;
const TROUGH_M: f32 = 35.0;

/// What holds the shore against the sea: on a beach, on a cliff, and in the sea itself.
const HOLDS: [f32; 3] = [3.0, 0.55, -1.0];

#[derive(Clone, Copy)]
pub struct Swell {
    pub at: Vec2,
    pub height_m: f32,
    pub tilt: Vec2,
    /// The typical slope around it.
    pub steepness: f32,
    /// From 0 for round crests to 1 for sharp ones.
    pub crag: f32,
    /// The sea has cut away the ground where the blend of this is below 0.
    pub hold: f32,
}

/// A straight piece of the way that water takes. The ground rises with the distance from all of them.
pub struct Channel {
    pub ends: [Vec2; 2],
    /// The width of its round bottom.
    pub rounding_m: [f32; 2],
}

/// Where the stream passes a node.
#[derive(Clone, Copy, Default)]
struct Section {
    at: Vec2,
    height_m: f32,

    half_width_m: f32,
    rounding_m: f32,
}

pub struct Shapes {
    pub swells: Vec<Swell>,
    pub channels: Vec<Channel>,
    pub vales: Vec<Vale>,
}

impl Shapes {
    /// Row by row, so that any two windows have their common shapes in the same order.
    pub fn new(window: &Window) -> Self {
        let nodes = Surveyed { window, positions: (0..window.cells.len()).map(|node| window.position(node)).collect() };
        let inner = |rim: usize| {
            (rim..window.depth() - rim).flat_map(move |row| row * window.width + rim..(row + 1) * window.width - rim)
        };
        let mut sections = vec![Section::default(); window.cells.len()];
        inner(RIM - 1).for_each(|node| sections[node] = nodes.section(node));

        let trunks = window.vales.iter().map(|vale| Channel { ends: vale.ends, rounding_m: [SHARPEST_M; 2] });
        let mut shapes = Self { swells: Vec::new(), channels: trunks.collect(), vales: window.vales.clone() };
        for node in inner(RIM) {
            shapes.swells.push(nodes.swell(node));
            let Some(below) = window.step(node, window.cells[node].below) else { continue };
            let upper = sections[node];
            let goes_on = window.step(below, window.cells[below].below).is_some();
            let is_main = goes_on && window.step(below, window.cells[below].above) == Some(node);
            // A side valley keeps its own shape down to its mouth.
            let Section { at, height_m, .. } = sections[below];
            let lower = if is_main { sections[below] } else { Section { at, height_m, ..upper } };
            let middle = Section {
                at: 0.5 * (nodes.positions[node] + nodes.positions[below]),
                height_m: 0.5 * (upper.height_m + lower.height_m),

                half_width_m: 0.5 * (upper.half_width_m + lower.half_width_m),
                rounding_m: 0.5 * (upper.rounding_m + lower.rounding_m),
            };
            if window.cells[node].above == NO_WAY && lower.half_width_m <= -WALL_REACH_M {
                // The hollow at the head of a valley is too round to show a bend.
                shapes
                    .channels
                    .push(Channel { ends: [upper.at, lower.at], rounding_m: [upper.rounding_m, lower.rounding_m] });
                continue;
            }
            let hangs = window.cells[below].height_m < 0.0 && window.cells[node].cliff > 0;
            for ends in [[upper, middle], [middle, lower]] {
                shapes
                    .channels
                    .push(Channel { ends: ends.map(|end| end.at), rounding_m: ends.map(|end| end.rounding_m) });
                if lower.half_width_m > -WALL_REACH_M && !hangs {
                    shapes.vales.push(Vale {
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

struct Surveyed<'a> {
    window: &'a Window,
    positions: Vec<Vec2>,
}

impl Surveyed<'_> {
    /// The sea is level, whatever its floor does.
    fn height_m(&self, node: usize) -> f32 {
        self.window.cells[node].height_m.max(0.0)
    }

    fn sides(&self, node: usize) -> [usize; 4] {
        [node - 1, node + 1, node - self.window.width, node + self.window.width]
    }

    /// The root mean square of the slopes to its neighbours, scaled to that of a plane.
    fn steepness(&self, node: usize) -> f32 {
        let rises = self.sides(node).map(|other| self.height_m(other) - self.height_m(node));
        let runs = self.sides(node).map(|other| self.positions[other].distance_squared(self.positions[node]));
        (2.0 * rises.iter().map(|rise| rise * rise).sum::<f32>() / runs.iter().sum::<f32>()).sqrt()
    }

    fn swell(&self, node: usize) -> Swell {
        let cell = &self.window.cells[node];
        let [west, east, north, south] = self.sides(node);
        let across = self.positions[east] - self.positions[west];
        let down = self.positions[south] - self.positions[north];
        let rise = |from: usize, to: usize| self.window.cells[to].height_m - self.window.cells[from].height_m;
        let gradient = (across.perp() * rise(north, south) - down.perp() * rise(west, east)) / across.perp_dot(down);
        let is_sea = cell.height_m < 0.0;
        let steepness = if is_sea { 0.0 } else { self.steepness(node) };
        let crag = CRAGGY.at(steepness * (1.0 + ICE_CRAGS * share(cell.ice)));
        // The highest node of a rock face carries that face on up to the crest, and not the mean of both sides.
        let face = match (self.window.step(node, cell.above), self.window.step(node, cell.below)) {
            (None, Some(below)) => {
                let up = self.positions[node] - self.positions[below];
                up * (rise(below, node) / up.length_squared())
            }
            _ => gradient * TILT,
        };
        Swell {
            at: self.positions[node],
            height_m: cell.height_m,
            tilt: (gradient * TILT).lerp(face, crag),
            steepness,
            crag,
            hold: if is_sea { HOLDS[2] } else { lerp(HOLDS[0], HOLDS[1], share(cell.cliff)) },
        }
    }

    /// It lies on the quadratic B-spline through the main stream's nodes, as rivers do.
    fn section(&self, node: usize) -> Section {
        let cell = &self.window.cells[node];
        let below = self.window.step(node, cell.below);
        let point = |node: usize| -> Vec3 { self.positions[node].extend(self.height_m(node)) };
        let spline = match (self.window.step(node, cell.above), below) {
            (Some(above), Some(below)) => 0.75 * point(node) + 0.125 * (point(above) + point(below)),
            _ => point(node),
        };
        let slope_to =
            |other: usize| (point(node) - point(other)).z / self.positions[node].distance(self.positions[other]);
        let slope = below.map_or(0.0, slope_to).max(0.0);
        let area_km2 = catchment_km2(cell.flow);
        let strength = CHANNEL.at(area_km2 * slope).max(ALWAYS_A_CHANNEL_KM2.at(area_km2));
        let floored = FLOORED_KM2.at(area_km2);
        let floor_m = (FLOOR_M_PER_KM * area_km2.sqrt() + TROUGH_M * share(cell.ice)).min(WIDEST_FLOOR_M);
        Section {
            at: spline.xy(),
            height_m: spline.z,

            half_width_m: floor_m * floored * FLOOR_BY_SLOPE.at(slope)
                - WALL_REACH_M * (1.0 - floored) * (1.0 - floored),
            rounding_m: lerp(HOLLOW_M, SHARPEST_M, strength),
        }
    }
}
