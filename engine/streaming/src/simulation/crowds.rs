//! Tests streaming for many viewers at once, on the modelled machine.

use super::machine::{Game, Machine, settings};
use crate::lod::Viewer;
use crate::purpose::Purpose;
use std::cell::Cell;
use std::time::Duration;
use thalweg_pipeline::Stage;

/// A machine whose jobs take as long as real ones do on average, and leave as much in memory.
const TWO_CORES: Machine =
    Machine { cores: 2, job: Duration::from_millis(2), product_bytes: 40 << 10, ..Machine::FAST };
const CROWD: u64 = 32;
const FRAMES_A_SECOND: usize = 60;
const RUNNING_M_S: f32 = 5.0;
/// A speed at which every frame needs new chunks on the finest levels.
const TOO_FAST_M_S: f32 = 5000.0;

/// Returns a viewer that is far from the viewers with other ids.
fn distant_viewer(id: u64, speed_m_s: f32) -> Viewer {
    let position = [777.0 * id as f64, 2.0, 50_021.0 * id as f64];
    Viewer { id, velocity: [speed_m_s, 0.0, 0.0], ..Viewer::at(position) }
}

fn run_until(game: &mut Game, seconds: usize, is_done: impl Fn(&mut Game) -> bool) {
    let is_in_time = (0..seconds * FRAMES_A_SECOND).any(|_| is_done(game));
    assert!(is_in_time, "it took over {seconds} s");
}

fn jobs(game: &Game) -> u64 {
    Stage::ALL.iter().map(|stage| game.streamer.stage_stats(*stage).done).sum()
}

#[test]
fn a_crowd_in_one_place_costs_about_as_much_as_one_viewer() {
    let cost = |viewers: u64| {
        let now = Cell::default();
        let mut game = Game::new(TWO_CORES, &settings("jobs.workers=2"), &now);
        let [x, y, z] = game.viewer.position;
        let beside = |id: u64| {
            let (sine, cosine) = (id as f32).sin_cos();
            Viewer { id, forward: [sine, 0.0, cosine], ..Viewer::at([x + f64::from(sine), y, z + f64::from(cosine)]) }
        };
        game.others = (1..viewers).map(beside).collect();
        run_until(&mut game, 60, |game| game.frame().complete);
        [jobs(&game) as f64, game.streamer.stats().memory_bytes as f64, game.streamer.view().detail.into()]
    };
    let [jobs, bytes, detail] = cost(1);
    let [crowd_jobs, crowd_bytes, crowd_detail] = cost(CROWD);
    assert!(crowd_jobs <= 1.2 * jobs && crowd_bytes <= 1.2 * bytes, "{crowd_jobs}/{jobs}, {crowd_bytes}/{bytes}");
    assert_eq!(crowd_detail, detail);
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn runners_keep_the_finest_ground_beside_viewers_too_fast_to_serve_and_newcomers() {
    for purpose in [Purpose::Drawing, Purpose::Collision { reach_m: 50.0 }] {
        let now = Cell::default();
        let mut game = Game::for_purpose(TWO_CORES, &settings("jobs.workers=2"), purpose, &now);
        game.viewer = distant_viewer(0, TOO_FAST_M_S);
        game.others = (1..CROWD).map(|id| distant_viewer(id, RUNNING_M_S)).collect();
        let all_stand = |game: &Game| {
            let ground_of = |viewer: &Viewer| game.streamer.ground_at([viewer.position[0], viewer.position[2]]);
            let runners = &game.others[..CROWD as usize - 1];
            runners.iter().all(|viewer| ground_of(viewer).is_some_and(|ground| ground.key().level == 0))
        };
        run_until(&mut game, 60, |game| game.frame().failure.is_none() && all_stand(game));
        (0..10 * FRAMES_A_SECOND).for_each(|_| drop(game.frame()));

        game.others.extend((100..104).map(|id| distant_viewer(id, TOO_FAST_M_S)));
        game.others.extend((200..208).map(|id| distant_viewer(id, 0.0)));
        let mut max_bytes = 0;
        for frame in 0..40 * FRAMES_A_SECOND {
            assert_eq!(game.frame().failure, None);
            assert!(all_stand(&game), "a runner lost its ground in frame {frame}");
            max_bytes = max_bytes.max(game.streamer.stats().memory_bytes);
        }
        let fraction_of_limit = max_bytes as f64 / game.streamer.settings().memory.limit_mib.bytes() as f64;
        assert!((0.9..=1.0).contains(&fraction_of_limit), "the crowd took {fraction_of_limit} of the memory limit");
        assert!((200..208).all(|id| game.streamer.has_ground(id)), "a newcomer got no ground");
    }
}

#[test]
fn a_view_fills_beside_a_viewer_too_fast_to_serve() {
    let now = Cell::default();
    let mut game = Game::new(TWO_CORES, &settings("jobs.workers=2"), &now);
    game.others = vec![distant_viewer(1, TOO_FAST_M_S)];
    run_until(&mut game, 30, |game| {
        game.frame();
        game.streamer.wanted().all(|chunk| chunk.is_split || chunk.state == crate::ChunkState::Resident)
    });
}

#[test]
fn detail_comes_back_when_a_crowd_has_gone() {
    let now = Cell::default();
    let mut game = Game::new(Machine::FAST, &settings("jobs.workers=7"), &now);
    let view_when_full = |game: &mut Game| {
        run_until(game, 60, |game| game.frame().complete);
        game.streamer.view()
    };
    let alone = view_when_full(&mut game);
    game.others = (1..CROWD).map(|id| distant_viewer(id, 0.0)).collect();
    assert!(view_when_full(&mut game).distance_m < alone.distance_m / 10.0);
    game.others.clear();
    assert_eq!(view_when_full(&mut game), alone);
}

#[test]
fn the_newest_viewers_wait_where_even_the_minimum_ground_does_not_fit() {
    let now = Cell::default();
    let mut game = Game::new(Machine::FAST, &settings("jobs.workers=7 memory.limit_mib=64"), &now);
    game.others = (1..CROWD).map(|id| distant_viewer(id, 0.0)).collect();
    (0..5 * FRAMES_A_SECOND).for_each(|_| drop(game.frame()));
    assert!(game.frame().failure.unwrap().to_string().contains("raise `memory.limit_mib`"));
    assert!(game.streamer.has_ground(1) && !game.streamer.has_ground(CROWD - 1));
    assert!(game.streamer.stats().memory_bytes <= 64 << 20);

    game.others.drain(..CROWD as usize - 2);
    run_until(&mut game, 10, |game| game.frame().complete && game.streamer.has_ground(CROWD - 1));
}

#[test]
fn an_invalid_viewer_is_named_and_holds_up_no_other() {
    let now = Cell::default();
    let mut game = Game::new(Machine::FAST, &settings("jobs.workers=7"), &now);
    let lost = Viewer { id: 7, ..Viewer::at([f64::NAN; 3]) };
    for (other, words) in [(lost, "viewer 7: the position NaN"), (distant_viewer(0, 0.0), "two viewers have the id 0")]
    {
        game.others = vec![other];
        run_until(&mut game, 10, |game| game.frame().complete);
        assert!(game.frame().failure.unwrap().to_string().contains(words));
        assert!(game.streamer.has_ground(0));
    }
    assert!(game.streamer.look_through(7).unwrap_err().to_string().contains("no viewer 7"));
}

/// A game gets such a velocity if it divides by the length of a first frame that took no time.
#[test]
fn a_viewer_whose_motion_or_height_is_no_number_is_served() {
    for odd in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let now = Cell::default();
        let mut game = Game::new(Machine::FAST, &settings("jobs.workers=7"), &now);
        let mut viewer = distant_viewer(1, 0.0);
        viewer.position[1] = odd.into();
        viewer.forward = [odd; 3];
        viewer.velocity = [0.0, odd, odd];
        game.others = vec![viewer];
        run_until(&mut game, 10, |game| game.frame().complete && game.streamer.has_ground(1));
        assert_eq!(game.frame().failure, None);
    }
}
