//! Tests the rules of an expedition one at a time, in a session that draws nothing.

use super::charting::{Charting, SWEEP_RAYS};
use super::{journey_map, pack, planning};
use crate::environment::terrain::Terrain;
use crate::geometry::lines::{flat, lifted};
use crate::photo::album;
use crate::photo::viewfinder::{LEASH_M, Setup};
use crate::picture::Picture;
use crate::rivers::Course;
use crate::sculpt::Button;
use crate::testing::rambler::Rambler;
use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};
use thalweg_engine::render::Gait;
use thalweg_engine::{Recipe, World};
use thalweg_saves::expedition::{CommissionState, Condition, Item, Length};
use thalweg_saves::{Chart, Save};

const SHORT: &str = "--world earth --seed 1 --mode expedition --length short";

fn start(more: &str) -> (tempfile::TempDir, Rambler) {
    let folder = tempfile::tempdir().unwrap();
    let rambler = Rambler::open(folder.path(), &format!("{SHORT} {more}"));
    (folder, rambler)
}

fn jump_to(rambler: &mut Rambler, at: DVec2) {
    rambler.session.player.teleport(at, 0.0);
    rambler.stand(10);
}

fn give(rambler: &mut Rambler, item: Item) {
    rambler.session.state.expedition.as_mut().unwrap().pack.insert(item, 1);
}

#[test]
fn a_plan_runs_downhill_to_the_sea_in_legs_of_ten_to_twenty_minutes_and_the_next_is_another_river() {
    let world = World::open(&Recipe::load("earth").unwrap(), 2);
    let journey = planning::plan(&world, Length::Short, DVec2::ZERO, &[]).unwrap();
    let mouth = journey.course[journey.course.len() - 1];
    assert!(journey.course.array_windows().all(|[from, to]| to[1] <= from[1] + 0.6) && mouth[1] < 0.5);
    assert!(journey.legs.iter().all(|leg| (9.5..=20.0).contains(&leg.minutes)), "{:?}", journey.legs);
    assert!((45.0..80.0).contains(&journey.legs.iter().map(|leg| leg.minutes).sum::<f32>()));
    assert_eq!(journey, planning::plan(&World::open(world.recipe(), 2), Length::Short, DVec2::ZERO, &[]).unwrap());
    let next = planning::plan(&world, Length::Short, flat(mouth), &[[journey.course[0], mouth]]).unwrap();
    assert_ne!(next.course[0], journey.course[0]);

    let riverless = World::open(&Recipe::load("blocks").unwrap(), 1);
    assert!(planning::plan(&riverless, Length::Long, DVec2::ZERO, &[]).unwrap_err().to_string().contains("free mode"));
}

#[test]
fn reach_is_earned_and_a_spade_moves_only_a_little_earth() {
    let (_folder, mut rambler) = start("");
    let session = &mut rambler.session;
    session.toggle_flying();
    session.toggle_glider();
    session.toggle_boat();
    session.make(Item::Boat);
    assert_eq!((session.player.gait, session.notices.len(), session.max_focal_mm()), (Gait::OnFoot, 3, 85.0));
    assert!(rambler.expedition().pack.is_empty());

    give(&mut rambler, Item::Glider);
    let takes_off = |rambler: &mut Rambler, yaw_deg: f32| {
        rambler.session.player.yaw_deg = yaw_deg;
        rambler.session.toggle_glider();
        std::mem::replace(&mut rambler.session.player.gait, Gait::OnFoot) == Gait::Gliding
    };
    let cairn =
        rambler.expedition().journey.sites.iter().map(|site| site.position).max_by_key(|at| at[1] as i64).unwrap();
    let slopes = (0..40).map(|step| flat(cairn) + DVec2::from_angle(step.into()) * 60.0 * f64::from(step));
    let downhill = slopes.into_iter().find_map(|at| {
        jump_to(&mut rambler, at);
        rambler.session.streamer.slope(at, 40.0).filter(|slope| slope.length() > 0.4)
    });
    let yaw_deg = crate::geometry::compass::degrees_of(-downhill.unwrap());
    assert_eq!([yaw_deg, yaw_deg + 180.0].map(|yaw_deg| takes_off(&mut rambler, yaw_deg)), [true, false]);

    let session = &mut rambler.session;
    session.player.pitch_deg = -30.0;
    session.sculptor.toggle();
    session.sculptor.resize(40.0);
    session.sculptor.press(Button::Main);
    while !rambler.heard.iter().any(|notice| notice.contains("a spade moves the ground by no more than")) {
        rambler.stand(1);
        assert!(rambler.session.state.edits.len() < 100);
    }
    let edits = &rambler.session.state.edits;
    assert!(edits.len() > 5 && edits.iter().all(|stroke| stroke.radius_m() <= 3.0));
    assert_eq!(rambler.session.sculptor.tools().count(), 3);
}

#[test]
fn what_is_gathered_is_gone_for_a_day_and_a_camp_passes_the_time_and_is_travelled_back_to() {
    let (_folder, mut rambler) = start("");
    let bank = flat(rambler.expedition().journey.sites[1].position);
    jump_to(&mut rambler, bank + 8.0);
    rambler.stand(60);
    let find = |rambler: &Rambler| {
        rambler
            .session
            .guide
            .as_ref()
            .unwrap()
            .nearest_find(rambler.expedition(), rambler.session.player.feet, |_| true)
    };
    let (item, figure) = find(&rambler).unwrap();
    rambler.walk_to(flat(figure.position), 2.0);
    rambler.session.interact();
    assert_eq!(pack::count(&rambler.expedition().pack, item), 2);
    assert_ne!(find(&rambler).map(|(_, next)| next), Some(figure));

    for (condition, hour) in [(Condition::Dusk, 16.75), (Condition::Dawn, 5.0), (Condition::Noon, 11.0)] {
        rambler.session.wait_for(condition);
        assert!((hour..hour + 0.3).contains(&rambler.session.state.hour), "{condition:?}");
    }
    rambler.stand(1);
    assert_eq!((find(&rambler), rambler.expedition().camps.len()), (Some((item, figure)), 1));

    let (camp, hut) = (flat(rambler.expedition().camps[0]), flat(rambler.expedition().journey.sites[3].position));
    jump_to(&mut rambler, hut + 8.0);
    rambler.session.travel_to_camp(camp + 50.0);
    assert!(!rambler.session.player.waiting, "it travels to what is no camp");
    rambler.session.travel_to_camp(camp);
    while rambler.session.player.waiting {
        rambler.stand(1);
    }
    assert!(rambler.at().distance(camp) < 10.0 && flat(rambler.expedition().camps[1]).distance(hut) < 30.0);
}

#[test]
fn the_map_shows_what_is_in_sight_and_a_summit_shows_far_more_than_a_valley() {
    let (_folder, mut rambler) = start("");
    let valley = flat(rambler.expedition().journey.course[40]);
    let places = rambler.session.world().places(valley.into(), 20_000.0).unwrap();
    let summit = places.iter().max_by_key(|place| place.position[1] as i64).unwrap();
    let [low_km2, high_km2] = [valley, flat(summit.position)].map(|at| {
        jump_to(&mut rambler, at);
        rambler.with_view(5000.0, |rambler| {
            let (terrain, eye) = (&rambler.session.streamer, DVec3::from(rambler.session.player.eye().position));
            let (mut chart, mut charting) = (Chart::default(), Charting::default());
            (0..SWEEP_RAYS).for_each(|_| charting.cast_ray(&mut chart, terrain, eye, 5000.0));
            let ring = (0..200).map(|step| at + DVec2::from_angle(step.into()) * 2500.0);
            let wrong = ring.filter(|at| {
                chart.is_seen((*at).into()) != terrain.is_in_sight(eye, lifted(*at, terrain.top_m(*at).unwrap() + 20.0))
            });
            assert!(wrong.count() < 50 && chart.is_seen(at.into()) && !chart.is_seen((at + 4200.0).into()));
            chart.area_km2()
        })
    });
    assert!(high_km2 > 2.0 * low_km2, "{low_km2} and {high_km2}");
}

#[test]
fn a_picture_is_told_what_it_lacks_and_one_that_is_filed_counts_even_if_the_game_dies_before_it_saves() {
    let (folder, mut rambler) = start("--save Trip");
    let journey = &mut rambler.session.state.expedition.as_mut().unwrap().journey;
    let commission = &mut journey.commissions[0];
    (commission.subject, commission.size_m) = (commission.village.clone(), [100.0, 10.0]);
    (commission.condition, commission.state) = (Some(Condition::Dusk), CommissionState::Open);
    let village = flat(commission.village.position);
    jump_to(&mut rambler, village + DVec2::X * 130.0);
    let setup = Setup { focus_m: Some(130.0), ..Setup::default() };
    let faults = |rambler: &mut Rambler, setup: Setup, turn_deg: f32| {
        rambler.session.set_photo(Some(setup), Vec3::Y, 10.0);
        rambler.aim_camera(village, 5.0);
        rambler.session.photo.as_mut().unwrap().0.turn(Vec2::X * turn_deg);
        rambler.session.review([3, 2]).remove(0).1.join(". ")
    };
    rambler.with_view(500.0, |rambler| {
        assert!(faults(rambler, setup, 0.0).starts_with("It must be taken at dusk"));
        rambler.session.state.hour = 17.5;
        assert!(faults(rambler, setup, 90.0).ends_with("is not in the frame: look west"));
        assert!(faults(rambler, Setup { exposure_ev: 3.0, ..setup }, 0.0).ends_with("overexposed"));
        assert!(
            faults(rambler, Setup { focal_mm: 85.0, f_number: 1.0, focus_m: Some(0.5), ..setup }, 0.0)
                .ends_with("out of focus")
        );
        assert_eq!(faults(rambler, setup, 0.0), "");
    });
    let camera = DVec3::from(rambler.session.photo.as_ref().unwrap().0.camera.position);
    assert!((camera.distance(rambler.session.player.eye().position.into()) - LEASH_M).abs() < 0.5);
    let exposure = rambler.session.exposure([3, 2]).unwrap();
    let seen_from = |position: DVec3, size_m: [f32; 2]| {
        let mut exposure = exposure;
        exposure.camera.position = position.into();
        exposure.sighting(&rambler.session.streamer, lifted(village, 0.0), size_m)
    };
    use crate::photo::judge::Sighting;
    assert_eq!(seen_from(camera, [5.0, 20.0]), Sighting::TooSmall);
    assert_eq!(seen_from(camera - DVec3::Y * 45.0, [100.0, 10.0]), Sighting::BehindLand);

    let photo = Picture { size: [1500, 1000], pixels: vec![99; 4_500_000] };
    let (card, path) = rambler.session.file_photo(photo, folder.path().join("screenshots")).unwrap().wait().unwrap();
    assert!(
        path.file_name().unwrap().to_str().unwrap().starts_with(&format!("{} 20", card.caption))
            && card.caption.ends_with("at dusk")
    );
    assert_eq!((card.picture().unwrap().size, card.picture().unwrap().pixels[7]), ([500, 334], 99));
    drop(rambler);

    std::fs::write(card.path.with_file_name("photo-0.png"), "not a picture").unwrap();
    assert_eq!(album::list(card.path.parent().unwrap()), std::slice::from_ref(&card));
    let mut rambler = Rambler::open(folder.path(), "--save Trip");
    while rambler.session.album.is_empty() {
        rambler.stand(1);
    }
    assert_eq!(rambler.expedition().journey.commissions[0].state, CommissionState::Taken);
}

#[test]
fn an_expedition_is_saved_whole_and_its_map_takes_any_name_as_text() {
    let (_folder, mut rambler) = start("");
    rambler.session.look_around();
    rambler.session.state.expedition.as_mut().unwrap().journey.reached_m = 7000.0;
    rambler.session.state.name = "R&D <b>\"山\" &amp; ]]>\u{7}".into();
    let save = &rambler.session.state;
    assert!(rambler.expedition().chart.area_km2() > 0.0);
    assert_eq!(Save::parse(&save.to_json().unwrap()).as_ref(), Ok(save));
    assert_eq!((save.mode(), crate::testing::sample_save().mode()), ("expedition", "free"));
    let mut cut = save.clone();
    cut.expedition.as_mut().unwrap().journey.course.clear();
    assert!(cut.to_json().unwrap_err().contains("no course"));

    let page = journey_map::draw(rambler.session.world(), save, rambler.expedition(), &[]).unwrap();
    let count = |colour: [u8; 3], rows: std::ops::Range<usize>| {
        page.pixels[7200 * rows.start..7200 * rows.end].as_chunks().0.iter().filter(|it| **it == colour).count()
    };
    assert!(count([0x2a, 0x64, 0x96], 210..1310) > 3000, "there is no river");
    assert!(count([0x3a, 0x2c, 0x1c], 60..140) > 4000, "there is no title");
}

#[test]
fn rocks_turn_a_boat_aside_and_a_fall_swamps_it_unless_there_is_a_rope() {
    let folder = tempfile::tempdir().unwrap();
    let mut rambler = Rambler::open(folder.path(), "--world earth --seed 3 --mode expedition --length short");
    give(&mut rambler, Item::Boat);
    let journey = rambler.expedition().journey.clone();
    let course = Course::new(journey.course);
    let drop_m = |it: &&thalweg_saves::expedition::Obstacle| {
        ((course.at(it.along_m[0]).y - course.at(it.along_m[1]).y) / (it.along_m[1] - it.along_m[0]) * 100.0) as u32
    };
    let fall = journey.obstacles.iter().max_by_key(drop_m).unwrap();
    for has_rope in [false, true] {
        has_rope.then(|| give(&mut rambler, Item::Rope));
        jump_to(&mut rambler, course.at(fall.along_m[0] - 5.0).xz());
        rambler.session.player.bailing_s = 0.0;
        rambler.heard.clear();
        rambler.session.toggle_boat();
        rambler.stand(70);
        assert_eq!(
            rambler.heard.iter().any(|notice| notice == "The fall has swamped the boat"),
            !has_rope,
            "{:?}",
            rambler.heard
        );
        assert!(rambler.session.player.feet.y < course.at(fall.along_m[0]).y - 5.0);
    }

    let rocks = rambler.session.surroundings.nearby_loader.nearby.rocks.clone();
    let rock = rocks.iter().max_by_key(|rock| (100.0 * rock.radius_m) as u32).unwrap();
    jump_to(&mut rambler, rock.at - rock.downstream * 5.0);
    rambler.session.toggle_boat();
    let mut nearest_m = f64::MAX;
    for _ in 0..12 {
        rambler.push_towards(rock.at + rock.downstream * 0.5, 0.6, false);
        nearest_m = nearest_m.min(rambler.at().distance(rock.at));
    }
    assert!((f64::from(rock.radius_m)..2.5).contains(&nearest_m), "{nearest_m}");
    assert!(rambler.session.figures.iter().any(|figure| figure.kind.name() == "ripple"));
    assert!(rambler.session.metres_to_sea().is_some_and(|metres| metres < course.length_m()));
}

#[test]
fn the_album_of_a_released_save_opens() {
    let saves = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../tools/promises/0.3.0/saves");
    let cards = album::list(&saves.join("descent_75ad14f216cd3097"));
    assert_eq!(Vec::from_iter(cards.iter().map(|card| card.caption.as_str())), ["River Deding"]);
    assert_eq!(cards[0].picture().unwrap().size, [480, 270]);
}
