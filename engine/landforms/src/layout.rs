//! Where continents lie. Each has a centre, scattered about shifted rows, and owns whatever is nearer to
//! that centre than to any other. Its land stays well inside that share.

use crate::sea::Sea;
use glam::{DVec2, Vec2};
use thalweg_kernels::math::bounding_box;
use thalweg_kernels::rng::Rng;

/// How far a centre strays from its place in the row, in continent widths.
const JITTER: f64 = 0.36;
/// Less around the home continent, which must have room.
const HOME_JITTER: f64 = 0.2;
/// No point is farther than this from its continent's centre, in continent widths.
const REACH: f64 = (0.5 + JITTER) * std::f64::consts::SQRT_2;
/// Open sea inside a bounded world's rim, in straits.
const OFFING: f32 = 0.3;
/// How far a whole row strays from its half-width shift, in continent widths.
const ROW_JITTER: f64 = 0.15;
/// A continent's share of the usual land is this much, and up to this much more by luck, but never over all of it.
const LEAST_BOUNTY: f32 = 0.12;
const LUCKY_BOUNTY: f32 = 1.15;
/// "rows" and "site" in ASCII, to keep the two kinds of dice apart.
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
    /// From one centre to the next.
    pub pitch_m: f32,
    /// Open sea on either side of the border between two shares.
    pub strait_m: f32,
    pub sea: Sea,
    /// The world's.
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

/// Every continent that could own a point of the box, and a few more.
fn candidates(layout: &Layout, [low, high]: [DVec2; 2]) -> Vec<(ContinentId, DVec2)> {
    let low = low / pitch_m(layout) - (REACH + JITTER);
    let high = high / pitch_m(layout) + (REACH + JITTER);
    let row = |z: i32| {
        let shift = row_shift(layout, z);
        ((low.x - shift).ceil() as i32..=(high.x - shift).floor() as i32).map(move |x| ContinentId { x, z })
    };
    (low.y.ceil() as i32..=high.y.floor() as i32).flat_map(row).map(|id| (id, centre(layout, id))).collect()
}

/// The continents whose share may reach into the box.
pub fn touching(layout: &Layout, [low, high]: [DVec2; 2]) -> Vec<ContinentId> {
    if layout.sea.inside_rim_m(DVec2::ZERO.clamp(low, high)) <= 0.0 {
        return Vec::new();
    }
    let all = candidates(layout, [low, high]);
    let corners = [low, high, DVec2::new(low.x, high.y), DVec2::new(high.x, low.y)];
    let beaten =
        |own: DVec2, rival: DVec2| corners.iter().all(|at| at.distance_squared(rival) < at.distance_squared(own));
    all.iter().filter(|(_, own)| !all.iter().any(|(_, rival)| beaten(*own, *rival))).map(|(id, _)| *id).collect()
}

/// The box around one continent's share.
pub(crate) struct Frame {
    pub centre: DVec2,
    pub origin: DVec2,
    pub extent_m: Vec2,
    /// How much of the usual land it gets. Unequal continents hide the rows that they stand in.
    pub bounty: f32,
    /// For each neighbour, the direction to it and the distance to the border with it.
    borders: Vec<(Vec2, f32)>,
}

impl Frame {
    pub fn new(layout: &Layout, id: ContinentId) -> Self {
        /// Probes to a continent's width, by which the box is found.
        const STEPS: i32 = 48;
        let centre = centre(layout, id);
        let pitch_m = pitch_m(layout);
        let rivals = candidates(layout, [centre - REACH * pitch_m, centre + REACH * pitch_m])
            .into_iter()
            .filter(|(other, _)| *other != id);
        let borders =
            rivals.map(|(_, other)| (other - centre).as_vec2()).map(|to| (to.normalize(), to.length() / 2.0)).collect();
        let luck = layout.rng.named("bounty").at(id.x.into(), id.z.into()).unit(0);
        let bounty = if id == HOME { 1.0 } else { (LEAST_BOUNTY + LUCKY_BOUNTY * luck).min(1.0) };
        let mut frame = Self { centre, origin: centre, extent_m: Vec2::ZERO, bounty, borders };
        let step_m = pitch_m as f32 / STEPS as f32;
        let steps = (f64::from(STEPS) * REACH).ceil() as i32;
        let probes =
            (-steps..=steps).flat_map(|z| (-steps..=steps).map(move |x| Vec2::new(x as f32, z as f32) * step_m));
        let inside = probes.filter(|at| frame.inset_m(layout, *at) > -step_m);
        let [low, high] = bounding_box(inside);
        let [low, high] = if low.x <= high.x { [low - step_m, high + step_m] } else { [Vec2::ZERO; 2] };
        frame.origin = (centre + low.as_dvec2()).floor();
        frame.extent_m = high - low;
        // Of rivals far off, none has a border with it.
        frame.borders.retain(|(_, distance_m)| f64::from(*distance_m) < REACH * pitch_m);
        frame
    }

    /// How far a point of the frame lies inside the area that may hold land.
    pub fn inset_m(&self, layout: &Layout, at: Vec2) -> f32 {
        let world = self.origin + at.as_dvec2();
        let offset = (world - self.centre).as_vec2();
        let to_border =
            self.borders.iter().map(|(way, distance_m)| distance_m - offset.dot(*way)).fold(f32::MAX, f32::min);
        (to_border - layout.strait_m).min(layout.sea.inside_rim_m(world) - OFFING * layout.strait_m)
    }
}
