//! Tests towns, talk and the boat's distance to the sea in a free world.

use crate::geometry::compass::bearing;
use crate::geometry::lines::flat;
use crate::player::Controls;
use crate::rivers::Course;
use crate::testing::rambler::Rambler;
use glam::Vec3Swizzles;
use std::collections::HashSet;
use thalweg_engine::render::Gait;
use thalweg_engine::{Feature, Model, Mouth};

const TOWNS: &str = "--world earth --seed 1 --set world.sites.towns=true --at 0,0";

#[test]
fn the_inn_is_entered_by_its_door_only_and_its_keeper_has_a_name_and_several_things_to_say() {
    let folder = tempfile::tempdir().unwrap();
    let mut rambler = Rambler::open(folder.path(), TOWNS);
    let inn = rambler
        .session
        .world()
        .buildings([0.0; 2], 20_000.0)
        .unwrap()
        .into_iter()
        .find(|it| it.model == Model::Inn)
        .unwrap();
    let local =
        |along_m: f32, out_m: f32| flat(inn.position) + bearing(inn.yaw_deg).rotate([along_m, out_m].into()).as_dvec2();
    for (out_m, has_door) in [(-5.0, false), (6.0, true)] {
        rambler.session.player.teleport(local(0.0, out_m), 0.0);
        rambler.stand(10);
        (0..15).for_each(|_| rambler.push_towards(local(0.0, 0.0), 1.0, false));
        assert_eq!(rambler.session.is_in_inn(rambler.session.player.feet), has_door);
    }
    rambler.session.state.hour = 23.0;
    rambler.walk_to(local(-2.6, -0.8), 0.5);
    let prompt = rambler.session.prompt().unwrap();
    assert!(prompt.starts_with("talk to ") && prompt.ends_with(" the innkeeper"), "{prompt}");
    let say = |_| {
        rambler.session.interact();
        rambler.session.speech.take().unwrap()
    };
    let said: HashSet<String> = (0..5).map(say).collect();
    assert!(said.len() == 5 && said.iter().all(|line| line.starts_with(&prompt["talk to ".len()..])), "{said:?}");
}

#[test]
fn a_boat_knows_how_far_the_sea_is_and_a_tree_stops_the_glider() {
    let folder = tempfile::tempdir().unwrap();
    let mut rambler = Rambler::open(folder.path(), "--world earth --seed 1 --at 0,0");
    let world = rambler.session.world().clone();
    let to_sea = |feature| match feature {
        Feature::River { points, ends_in: Mouth::Sea, .. } if points.len() > 300 => Some(Course::new(points)),
        _ => None,
    };
    let river = world.features([0.0; 2], 30_000.0).unwrap().find_map(to_sea).unwrap();
    let at = river.at(river.length_m() - 3000.0).xz();
    rambler.session.player.teleport(at, 0.0);
    rambler.stand(10);
    rambler.session.toggle_boat();
    while rambler.session.metres_to_sea().is_none() {
        rambler.stand(1);
        assert_eq!(rambler.session.player.gait, Gait::Boating);
    }
    let expected_m = river.length_m() - river.locate(rambler.at()).0;
    assert!((rambler.session.metres_to_sea().unwrap() - expected_m).abs() < 40.0);

    let props = world.props((at - 300.0).into(), (at + 300.0).into()).unwrap();
    let tree = props.iter().filter(|prop| prop.model.is_tree()).max_by_key(|prop| (100.0 * prop.scale) as u32).unwrap();
    rambler.session.player.teleport(flat(tree.position) + glam::DVec2::new(1.0, 8.0), 0.0);
    rambler.stand(10);
    let player = &mut rambler.session.player;
    player.feet.y = tree.position[1] + 0.8 * f64::from(tree.model.height_m() * tree.scale);
    (player.yaw_deg, player.gait) = (0.0, Gait::Gliding);
    player.face_forward();
    (0..15).for_each(|_| rambler.step(Controls::default()));
    assert!(rambler.heard.iter().any(|notice| notice == "A tree has caught the glider"), "{:?}", rambler.heard);
}
