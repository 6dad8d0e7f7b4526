//! Tests of the glider, the boat and the search for dry ground.

use super::*;
use crate::environment::terrain::Terrain;
use crate::geometry::compass::bearing;
use crate::testing::agent::{AHEAD, Agent, FALL, FRAME_S, VILLAGE};
use thalweg_engine::{Edits, Feature, Mouth, Stroke};

impl Agent {
    fn toggle_boat(&mut self) -> bool {
        let currents = Currents { wind_m_s: self.wind_m_s, rivers: &self.nearby.rivers, rocks: &self.nearby.rocks };
        self.player.toggle_boat(&CollisionScene::new(&self.streamer, self.player.feet), currents)
    }

    fn toggle_glider(&mut self) {
        self.player.toggle_glider(&CollisionScene::new(&self.streamer, self.player.feet));
    }
}

fn length_m(points: &[[f64; 3]]) -> f64 {
    points.array_windows().map(|[from, to]| DVec3::from(*from).distance((*to).into())).sum()
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn the_current_alone_carries_a_boat_from_a_spring_down_its_brook_and_the_river_into_the_sea() {
    for seed in 1..=std::env::var("THALWEG_VOYAGES").map_or(2, |count| count.parse().unwrap()) {
        let mut agent = Agent::new("earth", seed);
        let river = |feature| match feature {
            Feature::River { points, ends_in, .. } => Some((points, ends_in)),
            _ => None,
        };
        let rivers: Vec<_> = agent.world.features([0.0; 2], 35_000.0).unwrap().filter_map(river).collect();
        let journeys = rivers.iter().filter(|(_, ends_in)| *ends_in == Mouth::River).filter_map(|(brook, _)| {
            let end = DVec3::from(*brook.last()?);
            rivers.iter().filter(|(_, ends_in)| *ends_in == Mouth::Sea).find_map(|(river, _)| {
                let joins = river.iter().position(|point| end.distance((*point).into()) < 8.0)?;
                Some((DVec3::from(brook[0]), DVec3::from(*river.last()?), length_m(brook) + length_m(&river[joins..])))
            })
        });
        let (spring, mouth, journey_m) = journeys
            .filter(|(.., journey_m)| *journey_m > 2000.0)
            .min_by_key(|(.., journey_m)| *journey_m as u32)
            .unwrap();
        agent.go_to(spring.xz());
        assert!(agent.toggle_boat());
        let arrived = (0..(journey_m as f32 / 2.0 / FRAME_S) as u32).any(|_| {
            agent.step(Controls::default());
            assert_eq!(agent.player.gait, Gait::Boating);
            agent.player.feet.distance(mouth) < 25.0
        });
        assert!(arrived, "seed {seed}: from {spring}, stuck at {}", agent.player.feet);
        assert!(agent.player.feet.y < 0.5);
    }
}

#[test]
fn a_boat_is_rowed_from_a_mouth_that_once_ended_in_sand_out_to_sea() {
    for (seed, mouth) in [(1, [7380.0, 27_341.0]), (4242, [-7351.0, 8950.0]), (4242, [11_731.0, -29_000.0])] {
        let mut agent = Agent::new("earth", seed);
        let river = agent.world.features(mouth, 150.0).unwrap().find_map(|feature| match feature {
            Feature::River { points, ends_in: Mouth::Sea, .. } => Some(points),
            _ => None,
        });
        let upstream = river.unwrap().into_iter().rev().map(|point| DVec3::from(point).xz());
        agent.go_to(upstream.into_iter().find(|at| at.distance(mouth.into()) > 60.0).unwrap());
        assert!(agent.toggle_boat());
        let is_at_sea = (0..6000).any(|_| {
            agent.step(Controls::default());
            let at = agent.player.feet.xz();
            assert!(agent.streamer.water_m(at).is_some(), "seed {seed}: on dry ground at {at}");
            let ring = (0..16).map(|step| at + 25.0 * bearing(22.5 * step as f32).as_dvec2());
            ring.into_iter().all(|around| agent.streamer.water_m(around) == Some(0.0))
        });
        assert!(is_at_sea, "seed {seed}: stuck at {}", agent.player.feet);
    }
}

#[test]
fn a_boat_crosses_the_lake_behind_a_dam_and_runs_down_its_spillway() {
    let mut agent = Agent::new("earth", 1);
    let dam = DVec2::new(14_060.5, 15_897.0);
    let start = DVec2::new(14_120.0, 15_915.0);
    let level_m = agent.world.samples(&[dam.into()], 1.0).unwrap()[0].water_m.unwrap();
    let across = (dam - start).perp().normalize() * 150.0;
    let [from, to] = [dam - across, dam + across].map(|end| [end.x, f64::from(level_m) + 4.0, end.y]);
    let mut edits = Edits::new();
    edits.push(Stroke::ramp(from, to, 14.0).unwrap()).unwrap();
    agent.world = agent.world.with_edits(&edits);
    agent.streamer.set_edits(&edits);
    let spillway =
        agent.world.sculpted_water(dam.into(), 500.0).unwrap().into_iter().find_map(|feature| match feature {
            Feature::River { points, .. } if points[0][1] > f64::from(level_m) + 1.0 => Some(points),
            _ => None,
        });
    let spillway: Vec<DVec3> = spillway.unwrap().into_iter().map(DVec3::from).collect();
    agent.go_to(start);
    agent.await_water();
    assert!(agent.toggle_boat() && (agent.player.feet.y - spillway[0].y).abs() < 0.5);
    let end = spillway[spillway.len() - 1];
    let mut next = 0;
    for _ in 0..6000 {
        let feet = agent.player.feet;
        next += usize::from(feet.xz().distance(spillway[next].xz()) < 6.0 && next + 1 < spillway.len());
        if feet.xz().distance(end.xz()) < 8.0 {
            break;
        }
        agent.face(spillway[next].xz());
        agent.step(AHEAD);
        assert!(agent.streamer.water_m(agent.player.feet.xz()).is_some(), "aground at {feet}");
    }
    assert!(agent.player.feet.distance(end) < 9.0, "it stopped at {}, short of {end}", agent.player.feet);
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_traveller_to_a_river_or_a_lake_stands_on_its_bank() {
    let mut agent = Agent::new("earth", 1);
    let middles = agent.world.features(VILLAGE.into(), 4000.0).unwrap().filter_map(|feature| match feature {
        Feature::River { points, .. } => Some(DVec3::from(points[points.len() / 2]).xz()),
        _ => None,
    });
    let goals: Vec<DVec2> = middles.take(6).chain([FALL, DVec2::new(13_900.0, -3900.0)]).collect();
    assert_eq!(goals.len(), 8);
    for goal in goals {
        agent.go_to(crate::player::dry_ground::near(&agent.world, goal).unwrap());
        let feet = agent.player.feet;
        assert!(agent.player.gait == Gait::OnFoot && agent.streamer.water_m(feet.xz()).is_none(), "{goal}: {feet}");
    }
}

#[test]
fn a_boat_needs_water_stays_on_it_and_is_saved() {
    let mut agent = Agent::new("earth", 1);
    let spawn = DVec3::from(agent.world.spawn().unwrap().position).xz();
    agent.go_to(spawn);
    assert!(!agent.toggle_boat() && agent.player.gait == Gait::OnFoot);
    let lake = DVec2::new(13_900.0, -3900.0);
    agent.go_to(lake);
    assert!(agent.toggle_boat());
    assert!((agent.measure_speed(AHEAD) - 4.0).abs() < 0.05 && agent.measure_speed(Controls::default()) < 0.05);
    assert_eq!(Player::new(&agent.player.state()).gait, Gait::Boating);
    let was_stopped = (0..12_000).any(|_| {
        let before = agent.player.feet;
        agent.step(Controls { sprint: true, ..AHEAD });
        assert!(boat::floats_at(&agent.streamer, &agent.nearby.rivers, agent.player.feet.xz()), "ashore at {before}");
        agent.player.feet == before
    });
    assert!(was_stopped, "it never met the shore");
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_glider_sinks_in_still_air_climbs_a_windward_slope_and_lands() {
    let mut agent = Agent::new("earth", 1);
    let start = DVec3::from(agent.world.spawn().unwrap().position).xz();
    agent.go_to(start);
    agent.load_view(4000);
    let around =
        (0..1600).map(|index| start + DVec2::new(f64::from(index % 40 - 20), f64::from(index / 40 - 20)) * 120.0);
    let slopes = around.map(|at| (at, agent.streamer.slope(at, 200.0).unwrap()));
    let (hillside, slope) = slopes.max_by(|a, b| a.1.length().total_cmp(&b.1.length())).unwrap();
    agent.load_view(300);
    let mut gain_m = |wind_m_s: f32| {
        agent.wind_m_s = slope.normalize().as_vec2() * wind_m_s;
        agent.go_to(hillside);
        agent.player.feet.y += 120.0;
        agent.player.yaw_deg = degrees_of(slope) + 100.0;
        agent.toggle_glider();
        let from = agent.player.feet;
        (0..300).for_each(|_| agent.step(Controls::default()));
        assert!(agent.player.gait == Gait::Gliding && (from - agent.player.feet).xz().length() > 120.0);
        agent.player.feet.y - from.y
    };
    let [still_m, windward_m, lee_m] = [0.0, 7.0, -7.0].map(&mut gain_m);
    assert!((-12.0..-9.0).contains(&still_m) && windward_m > 3.0 && lee_m < still_m, "{still_m} {windward_m} {lee_m}");

    agent.wind_m_s = Vec2::ZERO;
    agent.go_to(hillside);
    agent.player.yaw_deg = degrees_of(-slope);
    agent.toggle_glider();
    (0..120).for_each(|_| agent.step(Controls::default()));
    assert!(agent.player.feet.y > agent.streamer.top_m(agent.player.feet.xz()).unwrap() + 15.0, "it was not launched");
    agent.player.yaw_deg = degrees_of(slope);
    assert!((0..3000).any(|_| {
        agent.step(Controls::default());
        agent.player.gait == Gait::OnFoot
    }));
    assert!(bearing(agent.player.facing_deg).as_dvec2().dot(slope) > 0.0, "it did not turn");
}
