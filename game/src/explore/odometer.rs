//! Accumulates the player's movement into the journal's record of distance travelled, height climbed and route.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_saves::Record;

/// The route gains a point each time the player has moved this far.
const ROUTE_STEP_M: f64 = 40.0;
/// When the route has more points than this, every other point is dropped.
pub const MAX_ROUTE_POINTS: usize = 3000;
/// A climb or a descent counts only once it reaches this height, so that jumps and pebbles are ignored.
const MIN_CLIMB_M: f64 = 2.0;

#[derive(Default)]
pub struct Odometer {
    /// The previous position, or `None` after a teleport.
    last: Option<DVec3>,
    /// The height at which the last counted climb or descent ended.
    last_height_m: Option<f64>,
}

impl Odometer {
    pub fn reset_position(&mut self) {
        *self = Self::default();
    }

    pub fn add_move(&mut self, record: &mut Record, feet: DVec3, gait: Gait) {
        let last = self.last.replace(feet);
        let moved_m = last.map_or(0.0, |last| last.xz().distance(feet.xz()));
        *match gait {
            Gait::Swimming => &mut record.swum_m,
            Gait::Boating => &mut record.boated_m,
            Gait::Gliding => &mut record.glided_m,
            Gait::Flying => &mut record.flown_m,
            _ => &mut record.walked_m,
        } += moved_m;
        match gait {
            Gait::OnFoot => self.add_height(record, feet.y),
            Gait::InAir => {}
            _ => self.last_height_m = None,
        }
        extend_route(&mut record.route, feet.xz(), last.is_none());
    }

    fn add_height(&mut self, record: &mut Record, height_m: f64) {
        record.highest_m = Some(record.highest_m.unwrap_or(height_m).max(height_m));
        let rise_m = height_m - *self.last_height_m.get_or_insert(height_m);
        if rise_m.abs() >= MIN_CLIMB_M {
            record.climbed_m += rise_m.max(0.0);
            self.last_height_m = Some(height_m);
        }
    }
}

fn extend_route(route: &mut Vec<Vec<[i32; 2]>>, at: DVec2, has_jumped: bool) {
    let end = route.last().and_then(|line| line.last());
    if end.is_some_and(|end| IVec2::from(*end).as_dvec2().distance(at) < ROUTE_STEP_M) {
        return;
    }
    let point = at.round().as_ivec2().into();
    match route.last_mut().filter(|_| !has_jumped) {
        Some(line) => line.push(point),
        None => route.push(vec![point]),
    }
    if route.iter().map(Vec::len).sum::<usize>() > MAX_ROUTE_POINTS {
        for line in route.iter_mut() {
            let last = line.len().saturating_sub(1);
            *line = (0..line.len()).filter(|index| index % 2 == 0 || *index == last).map(|index| line[index]).collect();
        }
        // Very short polylines cannot be thinned, so also limit the number of polylines, dropping the oldest.
        route.drain(..route.len().saturating_sub(MAX_ROUTE_POINTS / 4));
    }
}
