//! The boat's geometry and the river current that carries it. The boat floats in any river, however shallow.

use crate::environment::nearby::ends_of;
use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use crate::geometry::lines::{fraction_along, nearest};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::Stretch;

pub const ROW_M_S: f32 = 4.0;
pub const ROW_HARD_M_S: f32 = 8.5;
/// These four give the current's speed: its base value on a level river, what each unit of slope adds, what each metre
/// of width adds, and the maximum. All are far faster than in reality, so that a whole river can be travelled in an
/// evening.
const LEVEL_CURRENT_M_S: f64 = 3.2;
const SLOPE_CURRENT_M_S: f64 = 45.0;
const WIDTH_CURRENT_M_S: f64 = 0.07;
const MAX_CURRENT_M_S: f64 = 8.0;
/// The current extends this far beyond a river's edge.
const MARGIN_M: f64 = 1.5;
/// At the outer limit of the current, its component towards the centre line is this multiple of its downstream one.
const CENTRING: f64 = 1.2;
const DRAUGHT_M: f64 = 0.25;
/// The distance from the boat's centre to its bow.
const BOW_M: f64 = 1.5;
/// Dry ground blocks the bow if it is more than this far above the water level.
const BOW_CLEARANCE_M: f64 = 0.35;
/// If the ground rises under the boat, the boat slides into any water within this distance.
pub const REFLOAT_REACH_M: u32 = 2;
/// The boat is launched on the nearest water within this distance.
pub const LAUNCH_REACH_M: u32 = 14;
/// The search for water tests concentric rings, each with this many samples.
const LAUNCH_BEARINGS: u32 = 16;

/// The river segment that contains a position.
struct Channel {
    middle: DVec3,
    /// The distance from the centre line, as a fraction: 0 on the centre line, and 1 at the outer limit of the current.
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
        // Ignore a segment once `at` is past its downstream end, so that the next segment or the joined river takes
        // over.
        (off_middle < 1.0 && fraction_along(ends, at) < 1.0).then_some(Channel { middle, off_middle, ends, width_m })
    });
    channels.min_by(|a, b| a.off_middle.total_cmp(&b.off_middle))
}

pub fn current_speed_m_s(width_m: f64, slope: f64) -> f64 {
    (LEVEL_CURRENT_M_S + WIDTH_CURRENT_M_S * width_m + SLOPE_CURRENT_M_S * slope).min(MAX_CURRENT_M_S)
}

pub fn current_m_s(rivers: &[Stretch], at: DVec2) -> DVec2 {
    let Some(Channel { middle, off_middle, ends: [from, to], width_m }) = channel(rivers, at) else {
        return DVec2::ZERO;
    };
    let (downstream, length_m) = (to - from).xz().normalize_and_length();
    let speed_m_s = current_speed_m_s(width_m, (from.y - to.y) / length_m);
    let inward = (middle.xz() - at).normalize_or_zero() * off_middle * CENTRING;
    (downstream + inward).normalize_or_zero() * speed_m_s
}

pub fn floats_at(terrain: &dyn Terrain, rivers: &[Stretch], at: DVec2) -> bool {
    terrain.depth_m(at) > DRAUGHT_M || (terrain.water_m(at).is_some() && channel(rivers, at).is_some())
}

/// Whether a boat at `at`, on water at `level_m`, would push its bow into dry ground by moving in `direction`.
pub fn is_bow_blocked(terrain: &dyn Terrain, rivers: &[Stretch], at: DVec2, level_m: f64, direction: DVec2) -> bool {
    let bow = at + direction.normalize_or_zero() * BOW_M;
    // A brook may be narrower than the boat is long, so in a river only ground on the centre line blocks the bow.
    let bow =
        if channel(rivers, at).is_some() { channel(rivers, bow).map(|ahead| ahead.middle.xz()) } else { Some(bow) };
    bow.is_some_and(|bow| {
        terrain.water_m(bow).is_none()
            && terrain.ground_m(bow).is_some_and(|ground_m| ground_m > level_m + BOW_CLEARANCE_M)
    })
}

pub fn launch_position(terrain: &dyn Terrain, rivers: &[Stretch], near: DVec2, reach_m: u32) -> Option<DVec2> {
    let ring = |radius_m: u32| {
        let direction = |index: u32| bearing(360.0 * index as f32 / LAUNCH_BEARINGS as f32).as_dvec2();
        (0..LAUNCH_BEARINGS).map(move |index| near + direction(index) * f64::from(radius_m))
    };
    let middle = rivers.iter().map(|stretch| nearest(ends_of(stretch), near).xz());
    let midstream = middle.filter(|at| at.distance(near) < reach_m.into());
    let nearest_midstream = midstream.min_by(|a, b| a.distance(near).total_cmp(&b.distance(near)));
    let open_water = (0..=reach_m).flat_map(ring).find(|at| terrain.depth_m(*at) > 2.0 * DRAUGHT_M);
    open_water.or(nearest_midstream.filter(|at| floats_at(terrain, rivers, *at)))
}

/// What has happened to the boat lately.
#[derive(Default)]
pub struct Hull {
    /// How long a rock has been holding it.
    pub held_s: f32,
    /// The water that it has shipped, in knocks.
    pub shipped: f32,
    /// How far it has dropped since it was last afloat.
    pub dropped_m: f64,
    /// The roll from the last knock, which dies away.
    pub heel_deg: f32,
}
