//! Tests the stall advice. For each cause, a test provokes a stall, applies its advice, and checks that the stall
//! shrinks.

use super::machine::{Game, Machine, settings};
use crate::advice::Advisor;
use crate::upload_budget::Limit;
use std::cell::Cell;
use std::time::Duration;
use thalweg_profiling::stall::{Cause, Stall};

const FLIGHT: Duration = Duration::from_secs(20);
const SPEED_M_S: f32 = 20.0;
/// The centres of two regions. On a machine where solving a region takes time, the viewer jumps back and forth between
/// them.
const REGION_CENTRES: [[f64; 3]; 2] = [[65_000.0, 2.0, 65_000.0], [65_000.0, 2.0, 1_376_000.0]];
const SLOW_WORKERS: Machine = Machine { job: Duration::from_millis(4), ..Machine::FAST };

/// Simulates a cold start and a flight, and returns the stalls with the given cause, the longest first.
fn stalls(machine: Machine, changes: &str, cause: Cause) -> Vec<Stall> {
    let now = Cell::default();
    let mut game = Game::new(machine, &settings(&format!("jobs.workers=7 {changes}")), &now);
    let jumps = !machine.solve.is_zero();
    while now.get() < FLIGHT {
        if jumps {
            game.viewer.position = REGION_CENTRES[(now.get().as_secs() / 5 % 2) as usize];
        }
        if game.frame().has_ground {
            game.viewer.velocity[0] = SPEED_M_S;
        }
    }
    let mut stalls = game.streamer.take_stalls();
    stalls.retain(|stall| stall.cause == cause);
    stalls.sort_by(|a, b| b.duration_ms.total_cmp(&a.duration_ms));
    stalls
}

/// Asserts that the advice on the longest stall begins with `expected`, and that applying it shortens the stalls.
#[track_caller]
fn assert_cured(machine: Machine, changes: &str, cause: Cause, expected: &str) {
    let total_ms = |stalls: &[Stall]| stalls.iter().map(|stall| stall.duration_ms).sum::<f64>();
    let before = stalls(machine, changes, cause);
    let worst = before.first().expect("the stall was not provoked");
    assert!(worst.advice.starts_with(expected), "{worst:?}");
    let after = stalls(machine, &format!("{changes} {}", worst.set.as_ref().unwrap()), cause);
    assert!(total_ms(&after) < 0.8 * total_ms(&before), "{before:#?} became {after:#?}");
}

#[test]
fn advice_names_the_upload_cap_that_was_met() {
    let cause = Cause::UploadBudget;
    assert_cured(Machine::FAST, "upload.bytes_per_frame=64KiB", cause, "upload.bytes_per_frame is 64 KiB; try 1 MiB");
    let slow_bus = Machine { upload_per_mib: Duration::from_millis(4), ..Machine::FAST };
    assert_cured(slow_bus, "upload.ms_per_frame=0.5", cause, "upload.ms_per_frame is 0.5; try 2");
    let no_time = Machine { draw_per_chunk: Duration::from_micros(400), gpu_time: Duration::ZERO, ..Machine::FAST };
    assert_cured(no_time, "upload.bytes_per_frame=1MiB", cause, "upload.adaptive is true; try false");
}

#[test]
fn more_workers_are_advised_only_where_cores_are_idle() {
    let few = "jobs.workers=2 stalls.late_ms=60";
    for cause in [Cause::WorkersBusy, Cause::Neighbour] {
        assert_cured(SLOW_WORKERS, few, cause, "jobs.workers is 2; try 7");
    }
    // With more workers, the wait for coarser levels takes the blame for what is left of the other two causes.
    let total_ms = |changes: &str| -> f64 {
        let causes = [Cause::WorkersBusy, Cause::Neighbour, Cause::Parent];
        causes.into_iter().flat_map(|cause| stalls(SLOW_WORKERS, changes, cause)).map(|stall| stall.duration_ms).sum()
    };
    assert_eq!(stalls(SLOW_WORKERS, few, Cause::Parent)[0].set.as_deref(), Some("jobs.workers=7"));
    assert!(total_ms(&format!("{few} jobs.workers=7")) < 0.5 * total_ms(few));
}

#[test]
fn less_detail_is_advised_if_the_workers_never_catch_up_but_not_for_a_cold_start() {
    let overwhelmed = Machine { cores: 2, job: Duration::from_millis(12), ..Machine::FAST };
    assert_cured(overwhelmed, "jobs.workers=2", Cause::WorkersBusy, "view.detail is 1; try 0.7");
    let found = stalls(
        Machine { cores: 2, job: Duration::from_millis(2), ..Machine::FAST },
        "jobs.workers=2",
        Cause::WorkersBusy,
    );
    assert!(!found.is_empty() && found.iter().all(|stall| stall.cold_start && stall.set.is_none()), "{found:?}");
}

#[test]
fn with_every_core_busy_nothing_is_advised_that_would_not_help() {
    let machine = Machine { cores: 2, ..SLOW_WORKERS };
    for (cause, detail) in [(Cause::WorkersBusy, 0.5), (Cause::Neighbour, 1.0), (Cause::Parent, 1.0)] {
        let found = stalls(machine, &format!("jobs.workers=2 stalls.late_ms=60 view.detail={detail}"), cause);
        assert!(!found.is_empty() && found.iter().all(|stall| stall.set.is_none()), "{found:?}");
        assert!(found[0].advice.starts_with("no setting would help: every core is busy"), "{found:?}");
    }
}

#[test]
fn a_cache_is_advised_for_land_that_is_solved_again_and_again() {
    // The jobs are long enough for the coordinator to publish a status while each of them runs.
    let machine = Machine { solve: Duration::from_millis(2500), job: Duration::from_millis(13), ..Machine::FAST };
    assert_cured(machine, "cache.limit_mib=0", Cause::Parent, "cache.limit_mib is 0; try 256");
}

#[test]
fn the_memory_that_is_advised_is_enough() {
    assert_cured(Machine::FAST, "memory.limit_mib=40", Cause::Memory, "memory.limit_mib is 40; try ");
}

#[test]
fn advice_on_a_hopeless_gpu_goes_through_the_effects_before_the_detail_and_then_stops() {
    let mut settings = settings("");
    let mut keys = Vec::new();
    loop {
        let (upload_limit, upload_time, second) = (Limit::Bytes, Duration::ZERO, Duration::from_secs(1));
        let advisor = Advisor { settings: &settings, cores: 2, workers: 2, upload_limit, upload_time, wanted_bytes: 0 };
        let Some(set) = advisor.for_frame(second, ("present", second)).set else { break };
        let (key, value) = set.split_once('=').unwrap();
        settings.set(key, value).unwrap();
        keys.push(key.split_once('.').unwrap().1.to_string());
        assert!(keys.len() < 20, "{keys:?}");
    }
    let expected =
        "deep_clouds reflections shadows render_scale shadows antialiasing materials render_scale detail detail";
    assert_eq!(keys.join(" "), expected);
}

#[test]
fn a_run_that_ends_while_its_first_view_fills_has_only_a_cold_start() {
    let now = Cell::default();
    let machine = Machine { cores: 2, job: Duration::from_millis(12), ..Machine::FAST };
    let mut game = Game::new(machine, &settings("jobs.workers=2"), &now);
    while !game.frame().has_ground {}
    assert!((0..90).all(|_| !game.frame().complete));
    let found = game.streamer.take_stalls();
    assert!(!found.is_empty() && found.iter().all(|stall| stall.cold_start && stall.set.is_none()), "{found:?}");
}

#[test]
fn advice_on_a_slow_frame_fits_its_longest_phase() {
    let cause = Cause::SlowFrame;
    let slow_gpu = Machine { gpu_time: Duration::from_millis(40), ..Machine::FAST };
    let plain = "graphics.deep_clouds=false graphics.reflections=false graphics.shadows=mountains";
    assert_cured(slow_gpu, plain, cause, "graphics.render_scale is 1; try 0.6");
    let slow_driver = Machine { draw_per_chunk: Duration::from_micros(120), ..Machine::FAST };
    assert_cured(slow_driver, "", cause, "view.detail is 1; try 0.7");
    let slow_bus = Machine { upload_per_mib: Duration::from_millis(20), ..Machine::FAST };
    assert_cured(slow_bus, "upload.ms_per_frame=40 upload.adaptive=false", cause, "upload.ms_per_frame is 40; try 10");
}
