use std::sync::mpsc::{Sender, channel};

use thalweg_engine::{Area, JobPool, Priority};

/// Keeps one worker busy until the sender is dropped.
fn occupy(pool: &JobPool) -> Sender<()> {
    let (release, released) = channel();
    let (start, started) = channel();
    pool.spawn(Priority::Urgent, move || {
        start.send(()).unwrap();
        released.recv().unwrap_or_default()
    });
    started.recv().unwrap();
    release
}

#[test]
fn jobs_run_by_priority_and_cancelled_ones_never() {
    let pool = JobPool::new(1).unwrap();
    let (sender, ran) = channel();
    let busy = occupy(&pool);
    let jobs =
        [Priority::Low, Priority::Normal, Priority::Urgent, Priority::High, Priority::Urgent].into_iter().zip(0..);
    let handles: Vec<_> = jobs
        .map(|(priority, id)| (priority, id, sender.clone()))
        .map(|(priority, id, sender)| pool.spawn(priority, move || sender.send(id).unwrap()))
        .collect();
    assert!(handles[3].cancel());
    drop((busy, sender));
    assert_eq!(ran.iter().collect::<Vec<_>>(), [2, 4, 1, 0]);
    assert!(!handles[0].cancel());
}

#[test]
fn jobs_behind_a_busy_worker_are_stolen() {
    let pool = JobPool::new(2).unwrap();
    let (sender, ran) = channel();
    let (release, released) = channel::<()>();
    let first = occupy(&pool);
    let second = occupy(&pool);
    pool.spawn(Priority::Normal, move || released.recv().unwrap_or_default());
    for sender in std::iter::repeat_n(sender, 100) {
        pool.spawn(Priority::Normal, move || sender.send(()).unwrap());
    }
    drop((first, second));
    assert_eq!(ran.iter().count(), 100);
    drop(release);
}

#[test]
fn a_panic_is_reported_and_the_worker_goes_on() {
    let pool = JobPool::new(1).unwrap();
    pool.spawn(Priority::Urgent, || panic!("the hill is upside down"));
    drop(occupy(&pool));
    assert_eq!(pool.take_panics(), ["the hill is upside down"]);
}

#[test]
fn dropping_the_pool_discards_waiting_jobs() {
    let pool = JobPool::new(1).unwrap();
    let (give, take) = channel::<JobPool>();
    let (sender, ran) = channel();
    // The only worker drops the pool itself, so the other job is certainly still waiting then.
    pool.spawn(Priority::Urgent, move || drop(take.recv()));
    pool.spawn(Priority::Low, move || sender.send(()).unwrap());
    give.send(pool).unwrap();
    assert_eq!(ran.iter().count(), 0);
}

#[cfg(target_os = "linux")]
#[test]
fn workers_run_below_the_caller_and_park_when_idle() {
    let field = |path: &std::path::Path, index: usize| {
        std::fs::read_to_string(path).unwrap().rsplit(") ").next().unwrap().split(' ').nth(index).unwrap().to_owned()
    };
    let pool = JobPool::new(1).unwrap();
    let (sender, answer) = channel();
    pool.spawn(Priority::Normal, move || {
        sender.send(std::fs::canonicalize("/proc/thread-self/stat").unwrap()).unwrap()
    });
    let stat = answer.recv().unwrap();
    assert_eq!(field(&stat, 16), "10");
    assert!((0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        field(&stat, 0) == "S"
    }));
}

#[test]
fn a_stage_that_panics_fails_the_call_and_hangs_nothing() {
    let world = crate::world("blocks", 1);
    let area = Area::new([0.0; 2], 64.0, 1, 1);
    let error = world.read::<u8>(&area, |_| panic!("no mesh today"), |_| {}).unwrap_err();
    assert_eq!(error.to_string(), "the Mesh stage of level 8 (0, 0) failed: no mesh today");
    assert!(world.samples(&[[0.0, 0.0]], 64.0).is_ok());
}
