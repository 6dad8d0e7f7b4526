//! Tells a player in a boat how far the sea is, by following the water on a background thread.

use super::course::Course;
use super::network::Network;
use crate::platform::background::Background;
use glam::DVec2;
use thalweg_engine::World;

/// Farther than this from the last course, the water is followed again.
const OFF_COURSE_M: f64 = 150.0;
/// The distance is measured again after a move of this much.
const STEP_M: f64 = 25.0;

#[derive(Default)]
pub struct SeaDistance {
    /// `None` while it is unknown, on a lake off the course, and on water that does not reach the sea.
    pub metres: Option<f64>,
    course: Option<Course>,
    measured_at: Option<DVec2>,
    traced_at: Option<DVec2>,
    tracing: Option<Background<Option<Course>>>,
}

impl SeaDistance {
    pub fn update(&mut self, world: &World, at: DVec2) {
        if let Some(Ok(course)) = Background::poll(&mut self.tracing) {
            (self.course, self.measured_at) = (course, None);
        }
        if self.measured_at.is_some_and(|last| last.distance(at) < STEP_M) {
            return;
        }
        self.measured_at = Some(at);
        self.metres = self.course.as_ref().and_then(|course| {
            let (along_m, off_m) = course.locate(at);
            (off_m < OFF_COURSE_M).then(|| course.length_m() - along_m)
        });
        let has_moved = self.traced_at.is_none_or(|last| last.distance(at) > OFF_COURSE_M);
        if self.metres.is_none() && self.tracing.is_none() && has_moved {
            self.traced_at = Some(at);
            let world = world.clone();
            self.tracing = Some(Background::start(move || {
                let mut network = Network::default();
                network.load(&world, at, OFF_COURSE_M)?;
                let Some(from) = network.nearest(at, |_, _| true) else { return Ok(None) };
                Ok(network.route(Some(&world), from)?.map(|route| route.course))
            }));
        }
    }
}
