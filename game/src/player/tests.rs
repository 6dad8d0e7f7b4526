//! Tests of the player's movement and collision on terrain from a real streamer, with no GL.

use super::*;
use crate::testing::agent::{AHEAD, Agent, VILLAGE};
use std::collections::HashSet;
use thalweg_cli::Rng;
use thalweg_engine::{Brush, Edits, Feature, Model, Recipe, Stroke, World};

/// A radius around the origin that reaches no continent but the home one.
const HOME_M: f64 = 20_000.0;
const CELL_M: f64 = 4.0;

impl Agent {
    fn follow(&mut self, road: &[DVec3]) {
        self.go_to(road[0].xz());
        for point in road {
            let arrived = (0..200).any(|_| {
                self.step(Controls { sprint: true, ..AHEAD });
                assert_ne!(self.player.gait, Gait::Swimming, "fell off a bridge at {}", self.player.feet);
                self.face(point.xz()) < 1.2
            });
            assert!(arrived, "seed {}: stuck at {}", self.world.seed(), self.player.feet);
            assert!(
                (self.player.feet.y - point.y).abs() < 1.0,
                "seed {}: off the road at {}, {point:?}",
                self.world.seed(),
                self.player.feet
            );
        }
    }
}

/// The polylines of the roads within `radius_m` of `centre`.
fn roads(world: &World, centre: [f64; 2], radius_m: f64) -> Vec<Vec<DVec3>> {
    let road = |feature| match feature {
        Feature::Road { points, .. } => Some(points.into_iter().map(DVec3::from).collect()),
        _ => None,
    };
    world.features(centre, radius_m).unwrap().filter_map(road).collect()
}

/// The grid cells that the centre lines of rivers pass through.
fn midstream(world: &World) -> HashSet<glam::IVec2> {
    let mut cells = HashSet::new();
    for feature in world.features([0.0; 2], HOME_M).unwrap() {
        let Feature::River { points, .. } = feature else { continue };
        for pair in points.windows(2) {
            cells.extend(cells_along(pair[0].into(), pair[1].into()));
        }
    }
    cells
}

fn cells_along(from: DVec3, to: DVec3) -> impl Iterator<Item = glam::IVec2> {
    let steps = from.distance(to).ceil();
    (0..=steps as u32).map(move |step| (from.lerp(to, f64::from(step) / steps).xz() / CELL_M).floor().as_ivec2())
}

#[test]
fn an_agent_walks_by_road_from_village_to_village_over_bridges() {
    let usual_walks = if std::env::var_os("THALWEG_THOROUGH").is_some() { 3 } else { 1 };
    for seed in 1..=std::env::var("THALWEG_WALKS").map_or(usual_walks, |count| count.parse().unwrap()) {
        let mut agent = Agent::new("earth", seed);
        let roads = roads(&agent.world, [0.0; 2], HOME_M);
        let places = agent.world.places([0.0; 2], HOME_M).unwrap();
        let is_village = |point: &DVec3| {
            let mut settled = places.iter().filter(|place| place.kind.is_settled());
            settled.any(|place| point.distance(place.position.into()) < place.radius_m.into())
        };
        let rivers = midstream(&agent.world);
        let is_bridged = |pair: &[DVec3]| cells_along(pair[0], pair[1]).any(|cell| rivers.contains(&cell));
        let joining = roads.iter().filter(|road| {
            is_village(&road[0]) && is_village(&road[road.len() - 1]) && road.windows(2).any(is_bridged)
        });
        agent.follow(joining.min_by_key(|road| road.len()).unwrap());
        // Also follow the section of road that covers the least horizontal distance for its change in height.
        let winding = |section: &&[DVec3]| {
            let offset = section[59] - section[0];
            (offset.xz().length() / offset.y.abs().max(1.0) * 100.0) as u32
        };
        agent.follow(roads.iter().flat_map(|road| road.windows(60)).min_by_key(winding).unwrap());
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn teleporting_never_drops_the_player_through_the_ground() {
    let mut agent = Agent::new("endless", 3);
    let mut rng = Rng(1);
    for _ in 0..8 {
        let to = DVec2::new(rng.roll(-9e8, 9e8).into(), rng.roll(-9e8, 9e8).into());
        agent.player.teleport(to, 0.0);
        while agent.player.waiting {
            assert_eq!(agent.player.feet.xz(), to);
            agent.step_without_streaming(AHEAD);
            agent.stream();
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        let top_m = agent.streamer.ground_at(to).unwrap().top_m(to);
        assert!(agent.player.feet.y >= f64::from(top_m));
        (0..30).for_each(|_| agent.step(AHEAD));
    }
    // With streaming stopped, the edge of the loaded terrain must block the player like a wall.
    agent.player.toggle_flying();
    agent.player.pitch_deg = -20.0;
    (0..6000).for_each(|_| agent.step_without_streaming(Controls { sprint: true, ..AHEAD }));
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn walking_sprinting_jumping_and_flying_are_the_same_far_from_the_origin() {
    for far_m in [0.0, 5e8] {
        let mut agent = Agent::new("plains", 1);
        let road = roads(&agent.world, [far_m; 2], 2.0 * HOME_M).remove(0);
        agent.go_to(road[0].xz());
        agent.face(road[2].xz());
        assert!(
            (agent.measure_speed(AHEAD) - 4.5).abs() < 1e-3
                && (agent.measure_speed(Controls { sprint: true, ..AHEAD }) - 9.5).abs() < 1e-3
        );
        assert!(agent.measure_speed(Controls::default()) < 1e-3);
        let ground_m = agent.player.feet.y;
        let heights = [true].into_iter().chain([false; 30]).map(|rise| {
            agent.step(Controls { rise, ..Controls::default() });
            agent.player.feet.y - ground_m
        });
        assert!((1.1..1.3).contains(&heights.fold(0.0, f64::max)) && agent.player.gait == Gait::OnFoot);
        agent.player.toggle_flying();
        agent.player.pitch_deg = 30.0;
        assert!(agent.measure_speed(AHEAD) > 25.0 && agent.player.feet.y > ground_m + 15.0);
    }
}

#[test]
fn walls_trunks_and_boulders_block_and_the_camera_keeps_out_of_the_ground() {
    let mut agent = Agent::new("earth", 1);
    let village = DVec3::from(agent.world.places([0.0; 2], HOME_M).unwrap()[0].position);
    let mut blocked = |model: Model, near: DVec2| {
        agent.go_to(near);
        while agent.streamer.stats().missing > 0 {
            agent.stream();
        }
        let grounds = agent.streamer.visible().map(|(key, _)| agent.streamer.ground_at(key.origin_m()).unwrap());
        let solids = grounds.flat_map(|ground| ground.solids().iter().map(|prop| (ground.key(), *prop)));
        let (key, prop) = solids
            .filter(|(_, prop)| prop.model() == model)
            .max_by_key(|(_, prop)| (Vec2::from(prop.axis).length() * 100.0) as u32)
            .unwrap();
        let centre = DVec2::from(key.origin_m()) + Vec3::from(prop.position).xz().as_dvec2();
        let half_m = f64::from(model.footprint_m()[1] * Vec2::from(prop.axis).length());
        agent.go_to(centre + Vec2::from(prop.axis).normalize().perp().as_dvec2() * (half_m + 2.0));
        let gaps = (0..40).map(|_| {
            agent.step(AHEAD);
            agent.face(centre)
        });
        assert!((half_m + 0.25..half_m + 0.5).contains(&gaps.fold(f64::MAX, f64::min)), "{model:?}");
    };
    let spawn = DVec3::from(World::open(&Recipe::load("earth").unwrap(), 1).spawn().unwrap().position).xz();
    blocked(Model::Cottage, village.xz());
    blocked(Model::Spruce, spawn);
    blocked(Model::Boulder, spawn);

    agent.player.third_person = true;
    agent.go_to(spawn);
    assert!(agent.player.eye_position().distance(agent.player.camera(&agent.collision()).position.into()) > 1.0);
    for turn in 0..90 {
        agent.player.yaw_deg = turn as f32 * 37.0;
        agent.player.pitch_deg = turn as f32 * 2.0 - 89.0;
        let camera = DVec3::from(agent.player.camera(&agent.collision()).position);
        assert!(camera.y > agent.collision().ground_m(camera.xz()).unwrap() + 0.2);
    }
}

#[test]
fn the_player_floats_swims_dives_and_climbs_blocks() {
    let mut agent = Agent::new("earth", 1);
    agent.go_to(DVec2::new(0.0, 38_000.0));
    (0..120).for_each(|_| agent.step(Controls::default()));
    assert!(agent.player.gait == Gait::Swimming && (0.1..0.6).contains(&agent.player.eye().position[1]));
    assert!((agent.measure_speed(AHEAD) - 2.6).abs() < 0.05);
    agent.measure_speed(Controls { descend: true, ..Controls::default() });
    assert!(agent.player.eye().position[1] < -1.5);

    let mut agent = Agent::new("blocks", 1);
    agent.go_to(DVec3::from(agent.world.spawn().unwrap().position).xz());
    let mut floors = std::collections::BTreeSet::new();
    for step in 0..600 {
        agent.player.yaw_deg = step as f32 * 0.3;
        agent.step(AHEAD);
        if agent.player.gait == Gait::OnFoot && agent.player.feet.y.fract() == 0.0 {
            floors.insert(agent.player.feet.y as i32);
        }
    }
    assert!(floors.len() >= 3, "{floors:?}");
}

#[test]
fn rising_ground_lifts_the_player_who_can_climb_out_of_any_pit() {
    let mut agent = Agent::new("plains", 1);
    let [x, height_m, z] = agent.world.spawn().unwrap().position;
    agent.go_to(DVec2::new(x, z));
    let level_to = |agent: &mut Agent, level_m: f64| {
        let mut edits = Edits::new();
        edits.push(Stroke::new(Brush::Level, [x, z], 4.0, level_m).unwrap()).unwrap();
        agent.streamer.set_edits(&edits);
        while *agent.streamer.drawn_edits() != edits {
            agent.step(Controls::default());
        }
        (0..150).for_each(|_| agent.step(Controls::default()));
        assert!((agent.player.feet.y - level_m).abs() < 0.05, "{} is not on {level_m}", agent.player.feet);
    };
    level_to(&mut agent, height_m + 12.0);
    level_to(&mut agent, height_m - 20.0);
    (0..90).for_each(|_| agent.step(AHEAD));
    assert!(agent.player.feet.y < height_m - 15.0, "it walked up a cliff");
    (0..400).for_each(|_| agent.step(Controls { rise: true, ..AHEAD }));
    assert!(agent.player.feet.xz().distance(DVec2::new(x, z)) > 6.0, "trapped at {}", agent.player.feet);
}

#[test]
fn a_bridges_rails_hold_the_player() {
    let mut agent = Agent::new("earth", 1);
    let spans = agent.world.buildings(VILLAGE.into(), 3000.0).unwrap();
    let mut tried = 0;
    for span in spans.iter().filter(|span| span.model == Model::Bridge).take(24) {
        let middle = DVec3::from(span.position);
        agent.go_to(middle.xz());
        if agent.collision().water_m(middle.xz()).is_none() {
            continue;
        }
        for aside_deg in [90.0, -90.0] {
            agent.player.feet = middle + DVec3::Y * 0.1;
            agent.player.yaw_deg = span.yaw_deg + aside_deg;
            (0..45).for_each(|_| agent.step(Controls { sprint: true, ..AHEAD }));
            assert!(agent.collision().is_on_deck(agent.player.feet), "through the rail at {middle}");
            assert!(agent.player.feet.distance(middle) > 1.5);
            tried += 1;
        }
    }
    assert!(tried >= 4, "{tried}");
}
