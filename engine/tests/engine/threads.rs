//! Questions from several threads at once. Time limits only guard against a hang.

use crate::{sculpted, settings, stroke};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use thalweg_engine::{Area, Brush, Error, Recipe, Spot, World};

const PATIENCE: Duration = Duration::from_secs(300);

fn endless() -> World {
    World::open_with(&Recipe::load("endless").unwrap(), 3, &settings("default", &[("jobs.workers", "2")]), None)
}

fn with_hill(world: &World, height_m: f64) -> World {
    sculpted(world, &[stroke(Brush::Raise, [400.0; 2], 300.0, height_m), stroke(Brush::Rain, [400.0; 2], 300.0, 1.0)])
}

#[test]
fn a_short_call_ends_while_a_long_one_is_under_way() {
    let world = endless();
    let small = Area::new([9000.0; 2], 8.0, 50, 50);
    for other in [world.clone(), with_hill(&world, 20.0)] {
        let (begun, has_begun) = mpsc::channel();
        let is_answered = Arc::new(AtomicBool::new(false));
        let until_answered = is_answered.clone();
        let long = world.with_interrupt(move || until_answered.load(Ordering::Relaxed));
        std::thread::scope(|scope| {
            // It would take a minute.
            let area = Area::new([0.0; 2], 1.0, 16_000, 16_000);
            let long = scope.spawn(move || long.read(&area, |_| (), |_| begun.send(()).unwrap()));
            has_begun.recv_timeout(PATIENCE).unwrap();
            assert_eq!(other.heights(&small), endless().heights(&small));
            is_answered.store(true, Ordering::Relaxed);
            assert_eq!(long.join().unwrap().err(), Some(Error::Failed("the call was interrupted".into())));
        });
    }
}

#[test]
fn calls_on_the_same_chunks_get_their_own_answers_and_their_own_strokes() {
    let area = |index: usize| Area::new([100.0 * index as f64, 0.0], 4.0, 300, 300);
    let ask = |world: &World, index: usize| {
        let world = if index.is_multiple_of(3) { world.clone() } else { with_hill(world, 20.0 * (index % 3) as f64) };
        world.read(&area(index), move |spot| (spot.height_m() + index as f32).to_bits(), |_| {}).unwrap()
    };
    let world = endless();
    let together: Vec<_> = std::thread::scope(|scope| {
        let world = &world;
        let threads: Vec<_> = (0..9).map(|index| scope.spawn(move || ask(world, index))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    let alone = endless();
    for (index, found) in together.into_iter().enumerate() {
        assert!(found == ask(&alone, index), "call {index}");
    }
}

#[test]
fn a_call_that_fails_fails_alone_and_leaves_the_world_whole() {
    let world = endless();
    let area = Area::new([0.0; 2], 16.0, 400, 400);
    let expected = endless().heights(&area);
    let failures = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for _ in 0..3 {
                let failed = world.read(&area, |_: &Spot| -> u8 { panic!("the caller's fault") }, |_| {});
                failures.fetch_add(usize::from(failed.unwrap_err().to_string().contains("fault")), Ordering::Relaxed);
            }
        });
        (0..3).for_each(|_| assert!(world.heights(&area) == expected));
    });
    assert_eq!(failures.into_inner(), 3);
    assert!(world.heights(&area) == expected);
}

#[test]
fn an_interrupted_call_leaves_the_chunks_so_far() {
    let samples = Arc::new(AtomicUsize::new(0));
    let counted = samples.clone();
    let plain = move |_: f64, _: f64| 50.0 + 0.0 * counted.fetch_add(1, Ordering::Relaxed) as f32;
    let world = World::with_landform(plain, &Recipe::load("endless").unwrap(), 1, &settings("default", &[]));
    let near = Area::new([4000.0; 2], 4.0, 10, 10);
    world.heights(&near).unwrap();
    let sampled = samples.load(Ordering::Relaxed);

    let asked = AtomicUsize::new(0);
    let impatient = world.with_interrupt(move || asked.fetch_add(1, Ordering::Relaxed) > 0);
    assert!(impatient.heights(&Area::new([4000.0; 2], 1.0, 500, 500)).is_err());
    world.heights(&near).unwrap();
    assert_eq!(samples.load(Ordering::Relaxed), sampled);
}

#[test]
fn progress_may_ask_the_world_about_the_very_chunks() {
    let world = endless();
    let area = Area::new([0.0; 2], 64.0, 200, 200);
    let mut corners = Vec::new();
    let ask_corner = |_| corners.push(world.samples(&[area.position(199, 199)], 64.0).unwrap()[0].height_m);
    let heights = world.read(&area, |spot| spot.height_m(), ask_corner).unwrap();
    assert_eq!(corners, [heights[200 * 200 - 1]; 4]);
}
