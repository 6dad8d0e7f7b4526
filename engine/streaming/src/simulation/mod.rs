//! A seeded simulation of streaming: the shipped [`Streamer`](crate::Streamer) and coordinator, with only the clock,
//! the threads, the GPU and the stages' work replaced.
//!
//! One seed picks the viewer's path, other viewers who come and go, the settings and their changes, strokes and their
//! undoing, and the order, delay and failure of jobs.
//! `THALWEG_SIMULATIONS=100000` runs that many seeds.

mod advice;
mod budget;
mod checks;
mod company;
mod crowds;
mod gpu;
mod machine;
mod run;
mod work;
mod workers;

use machine::{Game, Machine, settings};
use run::{Reached, Simulation};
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
    let reached: Vec<Reached> = std::thread::scope(|scope| {
        let share = |first: u64| scope.spawn(move || (first..seeds).step_by(threads).map(run).collect::<Vec<_>>());
        let running: Vec<_> = (0..threads as u64).map(share).collect();
        running.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    // The hard cases must really come up.
    let is_common =
        |case: fn(&Reached) -> bool| reached.iter().filter(|reached| case(reached)).count() * 20 > reached.len();
    assert!(is_common(|reached| reached.finest_level));
    assert!(is_common(|reached| reached.sketches));
    assert!(is_common(|reached| reached.memory_limit));
    assert!(is_common(|reached| reached.byte_cap));
    assert!(is_common(|reached| reached.resumed_tile));
    assert!(is_common(|reached| reached.sculpting_in_step));
    assert!(is_common(|reached| reached.thinned_crowd));
    assert!(reached.iter().any(|reached| reached.turned_away));
}

/// Under this seed a crowd leaves in mid-round, and its fine chunks stay in the picture until coarser ones come.
#[test]
fn a_round_of_edits_waits_for_drawn_chunks_that_are_no_longer_wanted() {
    assert!(Simulation::new(19_316, |_, _| {}).run().thinned_crowd);
}

#[test]
fn a_viewer_who_hovers_where_two_levels_meet_keeps_one() {
    let now = std::cell::Cell::default();
    let mut game = Game::new(Machine::FAST, &settings("jobs.workers=7 view.detail=0.5"), &now);
    // Level 6 splits below 1,024 m, and its error is 32 m.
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
