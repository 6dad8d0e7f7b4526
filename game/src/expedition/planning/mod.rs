//! Plans a journey: chooses a river, and lays its legs, obstacles, detours and commissions along it.
//!
//! A plan is a pure function of the world, the length, the origin of the search and the earlier journeys.

mod choice;
mod coasts;
mod commissions;
mod detours;
mod ground;
mod legs;
mod obstacles;
mod pace;
mod rewards;
mod valley;

use super::guide::STREAM_M;
use crate::geometry::lines::flat;
use crate::rivers::Network;
use glam::{DVec2, Vec3Swizzles};
use thalweg_cli::Rng;
use thalweg_engine::{Edits, Error, Result, World};
use thalweg_saves::expedition::{Journey, Length, Stage};
use valley::{Valley, waymarks};

/// The start is on open ground about this far from the stream.
const WALK_IN_M: f64 = 950.0;

/// Plans a journey on a river that reaches the sea downstream of `origin`, or near there. `earlier` has the spring and
/// the mouth of each journey that is not to be repeated. This call blocks for some seconds.
pub fn plan(world: &World, length: Length, origin: DVec2, earlier: &[[[f64; 3]; 2]]) -> Result<Journey> {
    let world = &world.with_edits(&Edits::new());
    let mut network = Network::default();
    let Some(route) = choice::choose(world, &mut network, length, origin, earlier)? else {
        let cure = if earlier.is_empty() {
            "choose the free mode, or a recipe such as `wilds`"
        } else {
            "every one has been travelled"
        };
        return Err(Error::Input(format!(
            "an expedition needs a river that reaches the sea, and none was found here; {cure}"
        )));
    };
    let spring = route.course.points[0];
    let rng = Rng(0).named(&world.seed().to_string()).at(spring.x as i64, spring.z as i64);
    let valley = Valley { world, rng, network, waymarks: waymarks(world, &route)?, route };
    let course = &valley.route.course;

    let stream = course.at(STREAM_M).xz();
    let start = ground::overlook(world, stream, spring.xz(), WALK_IN_M)?;
    let obstacles = obstacles::find(&valley)?;
    let mut commissions = commissions::plan(&valley, length)?;
    let mut sites = detours::plan(&valley, length, legs::fixed_min(&valley, &commissions))?;
    rewards::share_out(&mut sites, &mut commissions);
    let legs = legs::divide(&valley, start, &obstacles, &sites, &commissions);
    Ok(Journey {
        length,
        river: valley.route.pieces[0].name.clone().unwrap_or_default(),
        start: start.into(),
        course: course.points.iter().map(|point| ((point * 10.0).round() / 10.0).into()).collect(),
        legs,
        obstacles,
        sites,
        commissions,
        stage: Stage::ToStream,
        reached_m: 0.0,
        played_s: [0.0; 2],
    })
}

/// The direction from a journey's start to its stream.
pub fn first_heading_deg(journey: &Journey) -> f32 {
    let stream = crate::rivers::Course::new(journey.course.iter().copied()).at(STREAM_M);
    crate::geometry::compass::degrees_of(stream.xz() - flat(journey.start))
}
