//! Tests the chunk table's scheduling, failure handling and invalidation, with no threads and no real stages.

use super::*;
use crate::inputs::WorldInputs;
use std::sync::Arc;
use thalweg_edits::Edits;
use thalweg_kernels::grid::{ChunkKey, Pyramid};
use thalweg_landforms::CustomLandform;

fn mesh(level: u8, x: i32, priority: Priority) -> Request {
    Request::mesh(ChunkKey::new(level, x, 0), RequestId::unique(), priority)
}

fn flat_world() -> WorldInputs {
    WorldInputs {
        landform: Arc::new(CustomLandform::new(|_, _| 0.0, &Default::default())),
        has_caves: false,
        edits: Edits::new(),
    }
}

fn planned(requests: Vec<Request>) -> Table<(), WorldInputs> {
    let mut table = Table::new(flat_world());
    table.plan(requests, flat_world());
    table
}

/// Runs jobs until `stop` returns true for one, which is left running. Returns all jobs that were started.
fn run_until(table: &mut Table<(), impl Inputs>, stop: impl Fn(Task) -> bool) -> Vec<Job<()>> {
    let mut started = Vec::new();
    while let Some(job) = table.next_job() {
        let id = job.id;
        started.push(job);
        match id.task.step {
            _ if stop(id.task) => break,
            Step::Mesh => table.deliver(id),
            _ => table.finish(id, (), 1),
        }
    }
    started
}

#[test]
fn a_mesh_needs_nine_eroded_chunks_on_each_level_and_no_second_ring() {
    let jobs = run_until(&mut planned(vec![mesh(0, 77, Priority::Urgent)]), |_| false);
    let eroded = |level: u8| {
        jobs.iter()
            .filter(|job| job.id.task.step == Step::Erosion && job.id.task.subject.chunk().unwrap().level == level)
            .count()
    };
    assert_eq!((0..=9).map(eroded).collect::<Vec<_>>(), [9, 9, 9, 9, 9, 9, 9, 9, 9, 0]);
}

#[test]
fn prerequisites_inherit_the_priority_of_what_waits_and_follow_a_new_plan() {
    let near = mesh(0, 0, Priority::Urgent);
    let far = mesh(8, 50, Priority::Low);
    let mut table = planned(vec![near, far]);
    let first = run_until(&mut table, |task| task.subject.chunk().unwrap().level == 3);
    assert!(first.iter().all(|job| job.priority == Priority::Urgent && job.id.task.subject.chunk().unwrap().x < 40));
    table.plan(vec![Request { priority: Priority::High, ..far }], flat_world());
    let rest = run_until(&mut table, |_| false);
    assert_eq!(rest.last().unwrap().id.task, far.task);
    assert!(
        rest.iter().all(|job| job.priority == Priority::High && job.id.task.subject.chunk().unwrap().x > 40),
        "stale work still ran"
    );
}

#[test]
fn a_wait_is_blamed_on_the_gate_that_leads_to_the_running_job() {
    let own = mesh(7, 0, Priority::Urgent);
    let other = mesh(8, 50, Priority::Low);
    let causes = |stop: &dyn Fn(Task) -> bool| {
        let mut table = planned(vec![own, other]);
        run_until(&mut table, stop);
        table.waits().iter().map(|wait| wait.cause).collect::<Vec<_>>()
    };
    assert_eq!(causes(&|task| task.subject.chunk().unwrap().level == 8), [Cause::Parent, Cause::WorkersBusy]);
    assert_eq!(
        causes(&|task| task.subject.chunk().unwrap() == own.task.subject.chunk().unwrap().step(1, 0)),
        [Cause::Neighbour, Cause::WorkersBusy]
    );
}

#[test]
fn a_job_that_keeps_failing_is_given_up_and_blocks_only_what_needs_it() {
    let mut table = planned(vec![mesh(8, 0, Priority::Urgent), mesh(8, 50, Priority::Low)]);
    let given_up =
        [(); MAX_ATTEMPTS as usize].map(|()| table.next_job().is_some_and(|job| !table.fail(job.id).is_empty()));
    assert_eq!(given_up, [false, false, true]);
    let meshed = run_until(&mut table, |_| false).into_iter().filter(|job| job.id.task.step == Step::Mesh);
    assert_eq!(meshed.map(|job| job.id.task.subject.chunk().unwrap().x).collect::<Vec<_>>(), [50]);
}

/// Test inputs, of which each new version changes the erosion of one chunk, and all stitching.
#[derive(Clone, PartialEq)]
struct Versioned(u32);

impl Inputs for Versioned {
    fn prerequisites(&self, task: Task) -> Vec<Task> {
        flat_world().prerequisites(task)
    }

    fn changed_since(&self, _: &Self) -> impl Fn(Task) -> bool {
        |task| task == changed_erosion() || !matches!(task.step, Step::Noise | Step::Erosion)
    }
}

fn changed_erosion() -> Task {
    Task::chunk(Step::Erosion, ChunkKey::new(8, 0, 0))
}

#[test]
fn new_inputs_remake_only_what_they_change_be_it_done_or_running() {
    let mut table = Table::new(Versioned(0));
    let plan = |table: &mut Table<(), _>, version| table.plan(vec![mesh(8, 0, Priority::Urgent)], Versioned(version));
    plan(&mut table, 0);
    assert!(run_until(&mut table, |_| false).iter().all(|job| job.previous.is_none()));
    let bytes = table.bytes();

    plan(&mut table, 1);
    let running = run_until(&mut table, |task| task.step == Step::Erosion).pop().unwrap();
    assert_eq!((running.id.task, running.previous), (changed_erosion(), Some(())));

    plan(&mut table, 2);
    table.finish(running.id, (), 1);
    let again = run_until(&mut table, |_| false);
    let count = |step: Step| again.iter().filter(|job| job.id.task.step == step).count();
    assert_eq!([Step::Noise, Step::Erosion, Step::Corner, Step::Mesh].map(count), [0, 1, 4, 1]);
    assert_eq!(table.bytes(), bytes);
}
