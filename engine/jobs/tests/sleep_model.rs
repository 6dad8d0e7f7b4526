//! Model-checks the pool's sleep, wake and shutdown protocol with loom, which tries every interleaving and reports any
//! that deadlocks. The code under test is the pool's own source file, compiled with loom's locks.

#[path = "../src/sleep.rs"]
mod sleep;

use loom::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use loom::sync::{Arc, Condvar, Mutex, MutexGuard};
use sleep::Sleep;

fn model(scenario: impl Fn(Arc<Sleep>) + Send + Sync + 'static) {
    loom::model(move || scenario(Arc::new(Sleep::default())));
}

#[test]
fn every_posted_job_wakes_a_worker_who_can_see_it() {
    model(|sleep| {
        let queued = Arc::new(AtomicUsize::new(0));
        let workers = [(); 2].map(|()| {
            let sleep = sleep.clone();
            let queued = queued.clone();
            loom::thread::spawn(move || assert!(sleep.claim() && queued.fetch_sub(1, Relaxed) > 0))
        });
        for _ in 0..2 {
            queued.fetch_add(1, Relaxed);
            sleep.post();
        }
        workers.into_iter().for_each(|worker| worker.join().unwrap());
    });
}

#[test]
fn closing_ends_every_worker_and_no_job_is_claimed_twice() {
    model(|sleep| {
        let workers = [(); 2]
            .map(|()| sleep.clone())
            .map(|sleep| loom::thread::spawn(move || (0..).take_while(|_| sleep.claim()).count()));
        sleep.post();
        sleep.close();
        assert!(workers.into_iter().map(|worker| worker.join().unwrap()).sum::<usize>() <= 1);
    });
}
