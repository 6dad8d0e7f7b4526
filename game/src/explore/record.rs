//! Adds each move to the record of distance, height and route.

use glam::{DVec2, DVec3, IVec2, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_saves::Record;

/// The route gets a point each time the player has gone this far. When it has the most, every other one goes.
const ROUTE_STEP_M: f64 = 40.0;
pub const MOST_ROUTE_POINTS: usize = 3000;
/// A climb or a descent counts once it is this high, so that jumps and pebbles do not.
const LEAST_CLIMB_M: f64 = 2.0;

#[derive(Default)]
pub struct Odometer {
    /// `None` after a jump across the map.
    last: Option<DVec3>,
    /// At which the last climb or descent that counted ended.
    level_m: Option<f64>,
}

impl Odometer {
    pub fn lift(&mut self) {
        *self = Self::default();
    }

    pub fn note(&mut self, record: &mut Record, feet: DVec3, gait: Gait) {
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
            Gait::OnFoot => self.note_height(record, feet.y),
            Gait::InAir => {}
            _ => self.level_m = None,
        }
        extend_route(&mut record.route, feet.xz(), last.is_none());
    }

    fn note_height(&mut self, record: &mut Record, height_m: f64) {
        record.highest_m = Some(record.highest_m.unwrap_or(height_m).max(height_m));
        let rise_m = height_m - *self.level_m.get_or_insert(height_m);
        if rise_m.abs() >= LEAST_CLIMB_M {
            record.climbed_m += rise_m.max(0.0);
            self.level_m = Some(height_m);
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
    if route.iter().map(Vec::len).sum::<usize>() > MOST_ROUTE_POINTS {
        for line in route.iter_mut() {
            let last = line.len().saturating_sub(1);
            *line = (0..line.len()).filter(|index| index % 2 == 0 || *index == last).map(|index| line[index]).collect();
        }
        // Lines that cannot be thinned go, the oldest first.
        route.drain(..route.len().saturating_sub(MOST_ROUTE_POINTS / 4));
    }
}
