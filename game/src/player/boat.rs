//! A small boat, and the current that carries it. It goes wherever a river does, however shallow.

use crate::compass::bearing;
use crate::lines::{nearest, share_along};
use crate::terrain::Terrain;
use crate::vicinity::ends_of;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::Stretch;

pub const ROW_M_S: f32 = 4.0;
pub const ROW_HARD_M_S: f32 = 8.5;
/// On the level, what each unit of slope and each metre of width add, and at most. All are far faster than true, so that
/// a river is an evening's journey.
const LEVEL_CURRENT_M_S: f64 = 3.2;
const SLOPE_CURRENT_M_S: f64 = 45.0;
const WIDTH_CURRENT_M_S: f64 = 0.07;
const FASTEST_CURRENT_M_S: f64 = 8.0;
/// The current reaches this far beyond a river's edge, and at that edge draws towards its middle by this share.
const MARGIN_M: f64 = 1.5;
const CENTRING: f64 = 1.2;
const DRAUGHT_M: f64 = 0.25;
/// Ground that stands this far over a river has buried it.
const BURIED_M: f64 = 1.5;
/// It is put on the nearest water within this distance, which is sought in rings of so many places.
const LAUNCH_REACH_M: u32 = 14;
const LAUNCH_BEARINGS: u32 = 16;

/// The river that a place is in.
struct Channel {
    middle: DVec3,
    /// From 0 in the middle to 1 at the margin.
    off_middle: f64,
    ends: [DVec3; 2],
    width_m: f64,
}

fn channel(rivers: &[Stretch], at: DVec2) -> Option<Channel> {
    let channels = rivers.iter().filter_map(|stretch| {
        let ends = ends_of(stretch);
        let middle = nearest(ends, at);
        let width_m = 2.0 * f64::from(stretch.half_width_m);
        let off_middle = middle.xz().distance(at) / (width_m / 2.0 + MARGIN_M);
        // A stretch that has been passed hands over to the next, or to the river that it joins.
        (off_middle < 1.0 && share_along(ends, at) < 1.0).then_some(Channel { middle, off_middle, ends, width_m })
    });
    channels.min_by(|a, b| a.off_middle.total_cmp(&b.off_middle))
}

pub fn current_m_s(rivers: &[Stretch], at: DVec2) -> DVec2 {
    let Some(Channel { middle, off_middle, ends: [from, to], width_m }) = channel(rivers, at) else {
        return DVec2::ZERO;
    };
    let (downstream, length_m) = (to - from).xz().normalize_and_length();
    let speed_m_s = (LEVEL_CURRENT_M_S + WIDTH_CURRENT_M_S * width_m + SLOPE_CURRENT_M_S * (from.y - to.y) / length_m)
        .min(FASTEST_CURRENT_M_S);
    let inward = (middle.xz() - at).normalize_or_zero() * off_middle * CENTRING;
    (downstream + inward).normalize_or_zero() * speed_m_s
}

pub fn floats_at(terrain: &dyn Terrain, rivers: &[Stretch], at: DVec2) -> bool {
    let Some(ground_m) = terrain.ground_m(at) else { return false };
    // A fall's bed stands as high as its lip.
    terrain.depth_m(at) > DRAUGHT_M
        || channel(rivers, at).is_some_and(|channel| ground_m < channel.ends[0].y + BURIED_M)
}

pub fn launching_place(terrain: &dyn Terrain, rivers: &[Stretch], near: DVec2) -> Option<DVec2> {
    let ring = |radius_m: u32| {
        let way = |index: u32| bearing(360.0 * index as f32 / LAUNCH_BEARINGS as f32).as_dvec2();
        (0..LAUNCH_BEARINGS).map(move |index| near + way(index) * f64::from(radius_m))
    };
    let middle = rivers.iter().map(|stretch| nearest(ends_of(stretch), near).xz());
    let midstream = middle.filter(|at| at.distance(near) < LAUNCH_REACH_M.into());
    let nearest_midstream = midstream.min_by(|a, b| a.distance(near).total_cmp(&b.distance(near)));
    let open_water = (0..=LAUNCH_REACH_M).flat_map(ring).find(|at| terrain.depth_m(*at) > 2.0 * DRAUGHT_M);
    open_water.or(nearest_midstream.filter(|at| floats_at(terrain, rivers, *at)))
}
