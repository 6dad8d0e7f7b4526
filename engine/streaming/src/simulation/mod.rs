//! Tests streaming by a seeded, deterministic simulation. It runs the shipped [`Streamer`](crate::Streamer) and
//! coordinator, and replaces only the clock, the threads, the GPU and the stages' work.
//!
//! One seed picks the viewer's path, other viewers who come and go, the settings and their changes, strokes and their
//! undoing, the lakes that they make, and the order, delay and failure of jobs.
//! `THALWEG_SIMULATIONS=100000` runs that many seeds.

mod advice;
mod blame;
mod budget;
mod checks;
mod crowds;
mod gpu;
mod machine;
mod other_viewers;
mod run;
mod water;
mod work;
mod workers;

use machine::{Game, Machine, settings};
use run::{CasesReached, Simulation};
use thalweg_kernels::grid::Pyramid;
use thalweg_pipeline::{Step, Task};

#[test]
fn gates_caps_and_cover_hold_under_every_schedule() {
    let seeds: u64 = std::env::var("THALWEG_SIMULATIONS").map_or(300, |count| count.parse().unwrap());
    let threads = std::thread::available_parallelism().unwrap().get();
    let run = |seed: u64| {
        std::panic::catch_unwind(|| Simulation::new(seed, |_, _| {}).run())
            .unwrap_or_else(|_| panic!("seed {seed} failed"))
    };
    let reached: Vec<CasesReached> = std::thread::scope(|scope| {
        let spawn_runner =
            |first: u64| scope.spawn(move || (first..seeds).step_by(threads).map(run).collect::<Vec<_>>());
        let running: Vec<_> = (0..threads as u64).map(spawn_runner).collect();
        running.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    // Check that the seeds do reach the hard cases.
    let is_common =
        |case: fn(&CasesReached) -> bool| reached.iter().filter(|reached| case(reached)).count() * 20 > reached.len();
    assert!(is_common(|reached| reached.finest_level));
    assert!(is_common(|reached| reached.proxies));
    assert!(is_common(|reached| reached.memory_limit));
    assert!(is_common(|reached| reached.byte_cap));
    assert!(is_common(|reached| reached.resumed_tile));
    assert!(is_common(|reached| reached.sculpting_in_step));
    assert!(is_common(|reached| reached.rising_lake));
    assert!(is_common(|reached| reached.lowered_for_crowd));
    assert!(reached.iter().any(|reached| reached.suspended_viewer));
}

/// With this seed, a crowd leaves in the middle of an edit batch, and its fine chunks stay drawn until coarser ones
/// arrive.
#[test]
fn an_edit_batch_waits_for_drawn_chunks_that_are_no_longer_wanted() {
    assert!(Simulation::new(19_316, |_, _| {}).run().lowered_for_crowd);
}

#[test]
fn a_viewer_who_hovers_where_two_levels_meet_keeps_one() {
    let now = std::cell::Cell::default();
    let mut game = Game::new(Machine::FAST, &settings("jobs.workers=7 view.detail=0.5"), &now);
    // Level 6 splits below an altitude of 1,024 m, and its height error is taken to be 32 m.
    game.viewer.position[1] = 1050.0;
    (0..300).for_each(|_| drop(game.frame()));
    let mut drawn = || {
        game.frame();
        game.streamer.visible().map(|(key, _)| key).collect::<Vec<_>>()
    };
    assert_eq!(drawn(), drawn());
}

#[test]
#[should_panic(expected = "ran before its gate")]
fn a_mesh_that_does_not_wait_for_a_corner_is_caught() {
    let sabotage = |task: Task, inputs: &mut Vec<Task>| {
        let corner = task.subject.chunk().map(|key| Task::chunk(Step::Corner, key.step(-1, 1)));
        inputs.retain(|input| Some(*input) != corner);
    };
    Simulation::new(1, sabotage).run();
}
