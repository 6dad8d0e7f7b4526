//! Lays out the continents on the plane, as the Voronoi cells of a jittered grid.
//!
//! The continents' centres are jittered around rows, of which every other one is shifted by half a continent. A
//! continent owns every point that is nearer to its centre than to any other, and its land stays well inside that cell.

use crate::sea::Sea;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::bounding_box;
use thalweg_kernels::rng::Rng;

/// The maximum offset of a centre from its grid position along each axis, in continent widths.
const JITTER: f64 = 0.36;
/// The smaller jitter of the centres around the home continent, which ensures that the home continent has room.
const HOME_JITTER: f64 = 0.2;
/// No point is farther than this from its continent's centre, in continent widths.
const MAX_CELL_RADIUS: f64 = (0.5 + JITTER) * std::f64::consts::SQRT_2;
/// The width of the open sea inside a bounded world's edge, as a multiple of `strait_m`.
const EDGE_MARGIN: f32 = 0.3;
/// The maximum random shift of a whole row, on top of its regular half-width shift, in continent widths.
const ROW_JITTER: f64 = 0.15;
/// A continent's land factor is this minimum plus a random amount up to the spread, and is capped at 1.
const MIN_LAND_FACTOR: f32 = 0.12;
const LAND_FACTOR_SPREAD: f32 = 1.15;
/// The salts are "rows" and "site" in ASCII. They keep the random numbers of rows and of centres independent.
const ROW_SALT: i64 = 0x726f_7773;
const SITE_SALT: u64 = 0x7369_7465;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContinentId {
    pub x: i32,
    pub z: i32,
}

/// The continent centred on the origin.
pub const HOME: ContinentId = ContinentId { x: 0, z: 0 };

#[derive(Clone, Copy)]
pub struct Layout {
    /// The distance between neighbouring centres, before jitter.
    pub pitch_m: f32,
    /// The width of the open sea on each side of the border between two Voronoi cells.
    pub strait_m: f32,
    pub sea: Sea,
    /// The world's RNG.
    pub rng: Rng,
}

fn pitch_m(layout: &Layout) -> f64 {
    layout.pitch_m.into()
}

fn row_shift(layout: &Layout, z: i32) -> f64 {
    if z == 0 {
        0.0
    } else {
        f64::from(z & 1) * 0.5 + f64::from(layout.rng.at(ROW_SALT, z.into()).signed(0)) * ROW_JITTER
    }
}

fn centre(layout: &Layout, id: ContinentId) -> DVec2 {
    let rng = layout.rng.with(SITE_SALT).at(id.x.into(), id.z.into());
    let jitter = if id.x.abs() <= 2 && id.z.abs() <= 1 { HOME_JITTER } else { JITTER };
    let jitter = if id == HOME { DVec2::ZERO } else { DVec2::new(rng.signed(0).into(), rng.signed(1).into()) * jitter };
    (DVec2::new(f64::from(id.x) + row_shift(layout, id.z), id.z.into()) + jitter) * pitch_m(layout)
}

/// Returns the ID and centre of every continent that could own a point of the box, and of a few more.
fn candidates(layout: &Layout, [low, high]: [DVec2; 2]) -> Vec<(ContinentId, DVec2)> {
    let low = low / pitch_m(layout) - (MAX_CELL_RADIUS + JITTER);
    let high = high / pitch_m(layout) + (MAX_CELL_RADIUS + JITTER);
    let row = |z: i32| {
        let shift = row_shift(layout, z);
        ((low.x - shift).ceil() as i32..=(high.x - shift).floor() as i32).map(move |x| ContinentId { x, z })
    };
    (low.y.ceil() as i32..=high.y.floor() as i32).flat_map(row).map(|id| (id, centre(layout, id))).collect()
}

/// Returns the continents whose Voronoi cell may overlap the box.
pub fn touching(layout: &Layout, [low, high]: [DVec2; 2]) -> Vec<ContinentId> {
    if layout.sea.inside_rim_m(DVec2::ZERO.clamp(low, high)) <= 0.0 {
        return Vec::new();
    }
    let all = candidates(layout, [low, high]);
    let corners = [low, high, DVec2::new(low.x, high.y), DVec2::new(high.x, low.y)];
    let is_dominated = |own: DVec2, neighbour: DVec2| {
        corners.iter().all(|at| at.distance_squared(neighbour) < at.distance_squared(own))
    };
    all.iter()
        .filter(|(_, own)| !all.iter().any(|(_, neighbour)| is_dominated(*own, *neighbour)))
        .map(|(id, _)| *id)
        .collect()
}

/// One continent's Voronoi cell, with its bounding box. `origin` is the box's north-west corner, and the origin of the
/// continent's local coordinates.
pub(crate) struct VoronoiCell {
    pub centre: DVec2,
    pub origin: DVec2,
    pub extent_m: Vec2,
    /// The fraction of the recipe's land area that this continent gets. Continents of unequal size hide the rows of the
    /// layout.
    pub bounty: f32,
    /// For each neighbouring continent, the direction to its centre and the distance to the shared border.
    borders: Vec<(Vec2, f32)>,
}

impl VoronoiCell {
    pub fn new(layout: &Layout, id: ContinentId) -> Self {
        /// The bounding box is found by testing a grid of points, with this many points per continent width.
        const PROBES_PER_WIDTH: i32 = 48;
        let centre = centre(layout, id);
        let pitch_m = pitch_m(layout);
        let neighbours = candidates(layout, [centre - MAX_CELL_RADIUS * pitch_m, centre + MAX_CELL_RADIUS * pitch_m])
            .into_iter()
            .filter(|(other, _)| *other != id);
        let borders = neighbours
            .map(|(_, other)| (other - centre).as_vec2())
            .map(|to| (to.normalize(), to.length() / 2.0))
            .collect();
        let random = layout.rng.named("bounty").at(id.x.into(), id.z.into()).unit(0);
        let bounty = if id == HOME { 1.0 } else { (MIN_LAND_FACTOR + LAND_FACTOR_SPREAD * random).min(1.0) };
        let mut cell = Self { centre, origin: centre, extent_m: Vec2::ZERO, bounty, borders };
        let step_m = pitch_m as f32 / PROBES_PER_WIDTH as f32;
        let steps = (f64::from(PROBES_PER_WIDTH) * MAX_CELL_RADIUS).ceil() as i32;
        let probes =
            (-steps..=steps).flat_map(|z| (-steps..=steps).map(move |x| Vec2::new(x as f32, z as f32) * step_m));
        let inside = probes.filter(|at| cell.inset_m(layout, *at) > -step_m);
        let [low, high] = bounding_box(inside);
        let [low, high] = if low.x <= high.x { [low - step_m, high + step_m] } else { [Vec2::ZERO; 2] };
        cell.origin = (centre + low.as_dvec2()).floor();
        cell.extent_m = high - low;
        // Distant continents cannot share a border with this cell.
        cell.borders.retain(|(_, distance_m)| f64::from(*distance_m) < MAX_CELL_RADIUS * pitch_m);
        cell
    }

    /// Returns how far the local position `at` lies inside the area that may hold land. The result is negative outside.
    pub fn inset_m(&self, layout: &Layout, at: Vec2) -> f32 {
        let world = self.origin + at.as_dvec2();
        let offset = (world - self.centre).as_vec2();
        let to_border = self
            .borders
            .iter()
            .map(|(direction, distance_m)| distance_m - offset.dot(*direction))
            .fold(f32::MAX, f32::min);
        (to_border - layout.strait_m).min(layout.sea.inside_rim_m(world) - EDGE_MARGIN * layout.strait_m)
    }
}
