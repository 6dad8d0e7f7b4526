//! Tests of discoveries, goals, villagers' directions and the travel record, on generated worlds.

use super::gazetteer::Gazetteer;
use super::odometer::{MAX_ROUTE_POINTS, Odometer};
use super::*;
use crate::environment::terrain::Terrain;
use crate::geometry::compass::direction;
use crate::testing::agent::{Agent, FALL, VILLAGE};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_engine::{Feature, PlaceKind, Recipe, World};
use thalweg_saves::{Aim, Record, Save};

const LAKE_THORNA: DVec2 = DVec2::new(13_900.0, -3900.0);

/// Moves the agent to `at` and turns it through every heading. Returns the explorer and the notices that it gave.
fn visit(agent: &mut Agent, state: &mut Save, at: DVec2, sight_m: u32) -> (Explorer, Vec<String>) {
    agent.go_to(at);
    agent.load_view(sight_m);
    let feet = agent.player.feet;
    let mut explorer = Explorer::default();
    while !explorer.is_up_to_date() {
        explorer.refresh_gazetteer(&agent.world, feet, 12_000.0, 0.0);
        std::thread::yield_now();
    }
    let observer = |frame: u16| Observer {
        feet,
        eye: feet + DVec3::Y * 1.7,
        yaw_deg: frame.into(),
        gait: Gait::OnFoot,
        sight_m: 12_000.0,
    };
    let notices = (0..2000).flat_map(|frame| explorer.update(state, &agent.streamer, observer(frame), 0.016)).collect();
    (explorer, notices)
}

#[test]
fn a_lake_a_village_a_fall_and_their_rivers_are_discovered_by_being_there_and_only_once() {
    let mut agent = Agent::new("earth", 1);
    let mut state = Save::default();
    let (explorer, notices) = visit(&mut agent, &mut state, LAKE_THORNA, 100);
    assert!(
        notices.contains(&"Discovered Lake Thorna (lake)".into()) && explorer.here == ["Lake Thorna"],
        "{notices:?}"
    );
    assert!(explorer.outlet.is_some());
    visit(&mut agent, &mut state, LAKE_THORNA + 30.0, 100);
    visit(&mut agent, &mut state, VILLAGE, 100);
    visit(&mut agent, &mut state, FALL, 100);
    visit(&mut agent, &mut state, FALL, 100);
    let count = |kind: &str| state.discoveries.iter().filter(|place| place.kind == kind).count();
    assert_eq!([count("lake"), count("village") + count("town"), count("fall")], [1; 3]);
    assert!((1..=3).contains(&count("river")), "{:?}", state.discoveries);
}

#[test]
fn all_that_is_learnt_at_the_worlds_edge_can_be_saved() {
    let mut rng = thalweg_cli::Rng(4);
    let mut state = crate::testing::sample_save();
    let mut agent = Agent::new("earth", 1);
    let mut max_distance_m: f64 = 0.0;
    // Try random points on the world's eastern edge, until the journal has a place that lies beyond the edge.
    for _ in 0..40 {
        let edge = DVec2::new(1e9, rng.below(2_000_000_000) as f64 - 1e9);
        let places = agent.world.places(edge.into(), 8000.0).unwrap();
        if places.iter().any(|place| place.position[0] > 1e9) {
            state.journal = Default::default();
            visit(&mut agent, &mut state, edge - DVec2::X, 100);
            state.player = agent.player.state();
            assert_eq!(Save::parse(&state.to_json().unwrap()).as_ref(), Ok(&state));
            max_distance_m = state.journal.positions().map(|position| position[0]).fold(max_distance_m, f64::max);
        }
        if max_distance_m > 1e9 {
            return;
        }
    }
    panic!("no place beyond the edge was heard of");
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn every_named_lake_is_reached_from_all_of_its_shore_and_not_from_afar() {
    for (recipe, radius_m) in [("earth", 15_000.0), ("terra", 30_000.0)] {
        let world = World::open(&Recipe::load(recipe).unwrap(), 2);
        let start = DVec3::from(world.spawn().unwrap().position).xz();
        let mut lakes = 0;
        for feature in world.features(start.into(), radius_m).unwrap() {
            let Feature::Lake { name: Some(name), shores, .. } = feature else { continue };
            let is_reached =
                |at: DVec2| Gazetteer::of(&world, at, 0.0).unwrap().reached(at).iter().any(|place| place.name == name);
            let shore = || shores[0].iter().map(|point| DVec3::from(*point).xz());
            assert!(shore().step_by(shores[0].len() / 3).all(is_reached), "{name}");
            assert!(!is_reached(shore().max_by(|a, b| a.x.total_cmp(&b.x)).unwrap() + DVec2::X * 60.0), "{name}");
            lakes += 1;
        }
        assert!(lakes > 0, "{recipe}");
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn goals_come_from_the_land_and_are_done_by_going_there() {
    let mut agent = Agent::new("earth", 1);
    let mut state = Save::default();
    let spawn = DVec3::from(agent.world.spawn().unwrap().position).xz();
    let (_, notices) = visit(&mut agent, &mut state, spawn, 12_000);
    let goals = state.journal.goals.clone();
    let places = agent.world.places(spawn.into(), 24_000.0).unwrap();
    let eye = agent.player.feet + DVec3::Y * 1.7;
    let in_sight = places.iter().filter(|place| {
        place.kind == PlaceKind::Peak
            && DVec3::from(place.position).xz().distance(spawn) < 12_000.0
            && agent.streamer.is_in_sight(eye, DVec3::from(place.position) + DVec3::Y * 40.0)
    });
    let highest = in_sight.max_by(|a, b| a.position[1].total_cmp(&b.position[1])).unwrap();
    assert!(
        goals.len() == 4 && goals.iter().any(|goal| goal.aim == Aim::Peak && goal.name == highest.name),
        "{highest:?}, {goals:?}"
    );
    assert!(state.journal.rumours.iter().all(|rumour| places.iter().any(|place| place.name == rumour.name)));
    assert!(notices.iter().any(|notices| notices.starts_with("In sight: ")), "{notices:?}");
    let town = |state: &Save| state.journal.goals.iter().find(|goal| goal.aim == Aim::Town).unwrap().name.clone();
    let mut moved_on = state.clone();
    visit(&mut agent, &mut moved_on, VILLAGE + 500.0, 100);
    assert_eq!(town(&moved_on), town(&state), "the first waypoint leads to it");
    moved_on.journal.waypoint = None;
    visit(&mut agent, &mut moved_on, VILLAGE + 500.0, 100);
    assert_eq!(town(&moved_on), "Lorigate");
    for (index, goal) in goals.iter().enumerate() {
        let mut state = state.clone();
        state.journal.waypoint = Some(waypoint_of(goal));
        visit(&mut agent, &mut state, DVec3::from(goal.position).xz(), 100);
        assert!(state.journal.goals[index].is_done && state.journal.waypoint.is_none(), "{goal:?}");
        assert!(state.journal.rumours.iter().all(|rumour| rumour.position != goal.position));
    }
}

#[test]
fn land_without_names_still_has_a_goal() {
    let mut agent = Agent::new("endless", 1);
    let mut state = Save::default();
    let spawn = DVec3::from(agent.world.spawn().unwrap().position).xz();
    visit(&mut agent, &mut state, spawn, 6000);
    assert!(matches!(&state.journal.goals[..], [goal] if goal.position[1] > agent.player.feet.y + 20.0));
}

#[test]
fn a_villager_names_a_real_place_and_the_true_way_to_it() {
    let mut agent = Agent::new("earth", 1);
    let mut state = Save::default();
    let (explorer, _) = visit(&mut agent, &mut state, VILLAGE, 100);
    let home = agent.nearby.settlements[0].clone();
    let places = agent.world.places(VILLAGE.into(), 12_000.0).unwrap();
    let mut answers = std::collections::BTreeSet::new();
    for villager_seed in 0..30 {
        state.journal.waypoint = None;
        let answer = explorer.ask(&mut state, &home, villager_seed);
        let waypoint = state.journal.waypoint.clone().unwrap();
        let place = places.iter().find(|place| place.name == waypoint.name && place.name != home.name).unwrap();
        let offset = (DVec3::from(place.position) - DVec3::from(home.position)).xz();
        assert!(
            answer.contains(&place.name) && answer.contains(&format!(" {} of here", direction(offset))),
            "{answer}"
        );
        assert!(state.journal.rumours.contains(&waypoint));
        answers.insert(answer);
    }
    assert!(answers.len() > 2 && answers.iter().any(|answer| answer.contains("Take the road")), "{answers:?}");
    assert_eq!([DVec2::NEG_Y, DVec2::X, DVec2::new(-1.0, 1.0)].map(direction), ["north", "east", "south-west"]);
}

#[test]
fn the_record_counts_moves_and_climbs_but_no_jump_across_the_map_and_stays_bounded() {
    let mut record = Record::default();
    let mut odometer = Odometer::default();
    for step in 0..=1000 {
        let bump_m = f64::from(step % 2);
        odometer.add_move(&mut record, DVec3::new(step.into(), 0.1 * f64::from(step) + bump_m, 0.0), Gait::OnFoot);
    }
    odometer.reset_position();
    (0..=300).for_each(|step| odometer.add_move(&mut record, DVec3::new(9e8, 5000.0, step.into()), Gait::Gliding));
    assert_eq!((record.walked_m, record.glided_m, record.route.len()), (1000.0, 300.0, 2));
    assert!((98.0..102.0).contains(&record.climbed_m) && record.highest_m.unwrap() < 102.0, "{record:?}");
    for step in 0..100_000 {
        odometer.add_move(&mut record, DVec3::new(50.0 * f64::from(step), 0.0, 0.0), Gait::Flying);
        if step > 50_000 {
            odometer.reset_position();
        }
    }
    assert!(record.route.iter().map(Vec::len).sum::<usize>() <= MAX_ROUTE_POINTS);
}
