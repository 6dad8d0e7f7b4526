//! The pool's sleep, wake and shutdown protocol under loom, which tries every interleaving and reports
//! any that deadlocks. It is the pool's own source file, over loom's locks in parking_lot's shape.

#[path = "../src/sleep.rs"]
mod sleep;

use loom::sync::Arc;
use loom::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use sleep::Sleep;

#[derive(Default)]
struct Mutex<T>(loom::sync::Mutex<T>);
struct Guard<'a, T>(Option<loom::sync::MutexGuard<'a, T>>);
#[derive(Default)]
struct Condvar(loom::sync::Condvar);

impl<T> Mutex<T> {
    fn lock(&self) -> Guard<'_, T> {
        Guard(Some(self.0.lock().unwrap()))
    }
}

impl<T> std::ops::Deref for Guard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.0.as_ref().unwrap()
    }
}

impl<T> std::ops::DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().unwrap()
    }
}

impl Condvar {
    fn wait<T>(&self, guard: &mut Guard<T>) {
        guard.0 = Some(self.0.wait(guard.0.take().unwrap()).unwrap());
    }

    fn notify_one(&self) {
        self.0.notify_one();
    }

    fn notify_all(&self) {
        self.0.notify_all();
    }
}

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
