//! Tests of walking, swimming and rowing in caves.

use super::*;
use crate::testing::agent::{AHEAD, Agent, FRAME_S};
use thalweg_engine::{CaveKind, Feature};

struct Route {
    points: Vec<DVec3>,
    kind: CaveKind,
    has_water: bool,
}

fn routes(agent: &Agent, centre: Option<[f64; 2]>, radius_m: f64) -> Vec<Route> {
    let spawn = || DVec3::from(agent.world.spawn().unwrap().position).xz().into();
    let route = |feature| match feature {
        Feature::Passage { points, kind, water_m, .. } => {
            Some(Route { points: points.into_iter().map(DVec3::from).collect(), kind, has_water: water_m.is_some() })
        }
        _ => None,
    };
    agent.world.features(centre.unwrap_or_else(spawn), radius_m).unwrap().filter_map(route).collect()
}

impl Agent {
    /// Heads for each point in turn, without jumping. Returns the least daylight on the way, or where the agent got stuck.
    fn head_along(&mut self, points: &[DVec3]) -> Result<f32, DVec3> {
        let mut darkest: f32 = 1.0;
        for point in points {
            let max_steps = ((4.0 + self.face(point.xz())) as f32 / FRAME_S) as u32;
            let arrives = (0..max_steps).any(|_| {
                self.step(AHEAD);
                darkest = darkest.min(self.collision().terrain.daylight(self.player.feet.xz()));
                self.face(point.xz()) < 1.5
            });
            let is_on_roof =
                self.collision().ground_m(point.xz()).unwrap() > point.y + 3.0 && self.player.feet.y > point.y + 5.0;
            if !arrives || is_on_roof {
                return Err(self.player.feet);
            }
        }
        Ok(darkest)
    }

    fn walk_through(&mut self, route: &Route) -> Result<f32, DVec3> {
        self.go_to(route.points[0].xz());
        self.head_along(&route.points[1..])
    }
}

#[test]
fn one_walks_and_swims_from_a_spring_through_the_dark_to_its_sink_and_back() {
    let mut agent = Agent::new("wilds", 1);
    let all = routes(&agent, None, 25_000.0);
    let route =
        all.iter().filter(|it| it.kind == CaveKind::Passage && it.has_water).min_by_key(|it| it.points.len()).unwrap();
    assert!(agent.walk_through(route).unwrap() < 0.01);
    assert_eq!(agent.collision().terrain.ceiling_m(agent.player.feet.xz()), None);
    let back: Vec<DVec3> = route.points.iter().rev().copied().collect();
    agent.head_along(&back[..back.len() - 5]).unwrap();
    assert_eq!(agent.player.gait, Gait::Swimming);

    // Neither flying nor turning leads into the rock.
    agent.player.gait = Gait::Flying;
    for turn in 0..240 {
        agent.player.yaw_deg += f32::from(turn % 40 == 0) * 100.0;
        agent.step(Controls { rise: true, ..AHEAD });
        let (collision, feet) = (agent.collision(), agent.player.feet);
        let is_at_mouth = feet.distance(route.points[0]) < 12.0;
        assert!(
            is_at_mouth || collision.terrain.ceiling_m(feet.xz()).is_some_and(|ceiling_m| feet.y + EYE_M < ceiling_m),
            "{feet}"
        );
        if is_at_mouth {
            break;
        }
    }
}

/// A cliff coast of seed 1.
const COAST: [f64; 2] = [-133_000.0, 755_000.0];

#[test]
fn a_boat_is_rowed_into_a_sea_cave() {
    let mut agent = Agent::new("wilds", 1);
    let all = routes(&agent, Some(COAST), 15_000.0);
    let route = all.iter().find(|route| route.kind == CaveKind::SeaCave).unwrap();
    agent.go_to(route.points[0].xz());
    let currents = Currents { wind_m_s: agent.wind_m_s, rivers: &agent.nearby.rivers, rocks: &[] };
    assert!(agent.player.toggle_boat(&CollisionScene::new(&agent.streamer, agent.player.feet), currents));
    assert!(agent.head_along(&route.points[1..5]).unwrap() < 0.2);
    assert!(agent.player.gait == Gait::Boating && agent.player.feet.y.abs() < 0.5);
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn the_agent_gets_from_the_entrance_to_the_end_of_95_caves_in_100() {
    let mut stuck = Vec::new();
    for (seed, centre) in [(101, None), (102, None), (103, None), (1, Some(COAST))] {
        let mut agent = Agent::new("wilds", seed);
        let caves = routes(&agent, centre, 40_000.0).into_iter().filter(|route| route.kind != CaveKind::Arch);
        let caves: Vec<Route> = caves.take(25).collect();
        assert_eq!(caves.len(), 25);
        stuck.extend(
            caves
                .iter()
                .filter_map(|route| Some((seed, route.kind, route.points[0], agent.walk_through(route).err()?))),
        );
    }
    assert!(stuck.len() <= 5, "{stuck:.1?}");
}
