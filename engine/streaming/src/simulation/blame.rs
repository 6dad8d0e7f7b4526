//! Tests that a stall is blamed on its true cause. A cold start always stalls, so each test waits for the full view,
//! discards the stalls so far, and only then makes one thing scarce.

use super::machine::{Game, Machine, settings};
use std::cell::Cell;
use std::time::Duration;
use thalweg_profiling::stall::Cause;

const FLIGHT: Duration = Duration::from_secs(10);
const AMPLE: &str = "jobs.workers=7 upload.bytes_per_frame=8MiB stalls.late_ms=200";

/// Flies at 100 m/s from a full view, on `machine` and with `changes` to the settings, after a jump of `jump_m`.
/// Returns the causes of the stalls, the longest first.
fn causes(machine: Machine, changes: &str, jump_m: f64) -> Vec<Cause> {
    let now = Cell::default();
    let mut game = Game::new(Machine::FAST, &settings(AMPLE), &now);
    while !game.frame().complete {}
    game.streamer.take_stalls();

    game.machine = machine;
    game.streamer.set_settings(&settings(&format!("{AMPLE} {changes}")));
    game.viewer.position[2] += jump_m;
    game.viewer.velocity[0] = 100.0;
    let end = now.get() + FLIGHT;
    while now.get() < end {
        game.frame();
    }
    let mut stalls = game.streamer.take_stalls();
    stalls.sort_by(|a, b| b.duration_ms.total_cmp(&a.duration_ms));
    stalls.iter().map(|stall| stall.cause).collect()
}

#[test]
fn a_flight_with_enough_of_everything_never_stalls() {
    assert_eq!(causes(Machine::FAST, "", 0.0), []);
}

#[test]
fn the_longest_stall_is_blamed_on_what_was_made_scarce() {
    let slow_jobs = |millis| Machine { job: Duration::from_millis(millis), ..Machine::FAST };
    let slow_gpu = Machine { gpu_time: Duration::from_millis(40), ..Machine::FAST };
    let cases = [
        (Cause::UploadBudget, Machine::FAST, "upload.bytes_per_frame=16KiB"),
        (Cause::WorkersBusy, slow_jobs(10), "jobs.workers=1"),
        (Cause::Memory, Machine::FAST, "memory.limit_mib=40"),
        (Cause::SlowFrame, slow_gpu, ""),
    ];
    for (cause, machine, changes) in cases {
        let found = causes(machine, changes, 0.0);
        assert_eq!(found.first(), Some(&cause), "{found:?}");
    }
}

#[test]
fn a_wait_for_a_region_is_blamed_on_the_coarser_levels() {
    let blames_parent = |solve: Duration| {
        // The jobs are long enough for the coordinator to publish a status while each of them runs.
        let machine = Machine { solve, cores: 64, job: Duration::from_millis(13), ..Machine::FAST };
        causes(machine, "jobs.workers=64 stalls.late_ms=2000", 1_370_000.0).contains(&Cause::Parent)
    };
    assert!(blames_parent(Duration::from_millis(2500)));
    assert!(!blames_parent(Duration::ZERO));
}

#[test]
fn slow_erosion_on_enough_workers_is_blamed_on_neighbours() {
    let many_slow_cores = Machine { cores: 64, job: Duration::from_millis(60), ..Machine::FAST };
    let found = causes(many_slow_cores, "jobs.workers=64 stalls.late_ms=60", 0.0);
    assert!(found.contains(&Cause::Neighbour) && !found.contains(&Cause::UploadBudget), "{found:?}");
}
