//! Benchmarks the job pool's throughput against rayon's, and measures how quickly an urgent job starts.

use crate::table::{Table, Target, time_interleaved};
use anyhow::Result;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use thalweg_engine::{JobPool, Priority};

const JOBS: usize = 100_000;
const WORKERS: usize = 2;

fn spin() {
    let started = Instant::now();
    while started.elapsed() < Duration::from_micros(10) {}
}

/// Submits `JOBS` jobs through `spawn`, and waits until all of them have finished.
fn batch(spawn: impl Fn(Box<dyn FnOnce() + Send>)) {
    let (sender, finished) = mpsc::channel();
    let left = Arc::new((AtomicUsize::new(JOBS), sender));
    for _ in 0..JOBS {
        let left = left.clone();
        spawn(Box::new(move || {
            spin();
            if left.0.fetch_sub(1, SeqCst) == 1 {
                let _ = left.1.send(());
            }
        }));
    }
    let _ = finished.recv();
}

pub fn jobs(table: &mut Table) -> Result<()> {
    let ours = JobPool::new(WORKERS)?;
    let rayon = rayon::ThreadPoolBuilder::new().num_threads(WORKERS).build()?;
    let [our_s, rayon_s] = time_interleaved(
        7,
        [&mut || batch(|job| drop(ours.spawn(Priority::Normal, job))), &mut || batch(|job| rayon.spawn(job))],
    );
    table.row(
        "100,000 jobs of 10 µs",
        &format!("{our_s:.3} s; rayon {rayon_s:.3} s"),
        rayon_s / our_s,
        "×",
        Target::AtLeast(0.9),
    );

    let started = Arc::new(AtomicUsize::new(0));
    let (sender, answers) = mpsc::channel();
    let mut overtaken = Vec::new();
    for started in std::iter::repeat_n(started.clone(), JOBS) {
        ours.spawn(Priority::Normal, move || {
            started.fetch_add(1, SeqCst);
            spin();
        });
    }
    for _ in 0..101 {
        let counter = started.clone();
        let sender = sender.clone();
        ours.spawn(Priority::Urgent, move || sender.send(counter.load(SeqCst)).unwrap_or_default());
        let before = started.load(SeqCst);
        overtaken.push(answers.recv()?.saturating_sub(before) as f64);
    }
    let max = overtaken.into_iter().fold(0.0, f64::max);
    table.row(
        "Jobs that start ahead of an urgent one",
        "most in 101 tries, behind a full queue",
        max,
        "",
        Target::AtMost(WORKERS as f64),
    );
    Ok(())
}
