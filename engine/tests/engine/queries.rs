//! The questions that a world answers, through the documented interface alone. The tools' tests cover their values.

use crate::world;
use thalweg_engine::{Area, Error, Feature, Material, Result};

fn assert_refused<T>(outcome: Result<T>, phrase: &str) {
    let Err(Error::Input(message)) = outcome else { panic!("nothing was refused for `{phrase}`") };
    assert!(message.contains(phrase), "{message}");
}

#[test]
fn a_spot_agrees_with_the_sample_at_its_place() {
    let world = world("earth", 1);
    let [x, _, z] = world.spawn().unwrap().position;
    let area = Area::new([x, z], 37.5, 40, 30);
    let mut done = 0;
    let read = |spot: &thalweg_engine::Spot| {
        let total: f32 = Material::ALL.iter().map(|material| spot.material(*material)).sum();
        (spot.position(), spot.height_m(), spot.water_m(), spot.biome(), total)
    };
    let spots = world.read(&area, read, |count| done += count).unwrap();
    assert_eq!(done, 1200);
    assert_eq!(spots[41].0, [x + 37.5, z + 37.5]);
    let samples = world.samples(&spots.iter().map(|spot| spot.0).collect::<Vec<_>>(), 37.5).unwrap();
    for ((_, height_m, water_m, biome, total), sample) in spots.into_iter().zip(samples) {
        assert_eq!((height_m, water_m), (sample.height_m, sample.water_m));
        assert_eq!(world.recipe().biome_names().nth(biome), Some(&*sample.biome));
        assert!((total - 1.0).abs() < 1e-3, "{total}");
    }
}

#[test]
fn height_bounds_hold_an_area_that_is_not_square() {
    let world = world("jagged", 3);
    for [columns, rows] in [[300, 20], [40, 1500]] {
        let area = Area::new([-4000.0, -9000.0], 8.0, columns, rows);
        let [low_m, high_m] = world.height_bounds(&area).unwrap();
        let heights: Vec<f64> = world.heights(&area).unwrap().into_iter().map(f64::from).collect();
        let below_m = heights.iter().map(|height| height - low_m).fold(f64::MAX, f64::min);
        let above_m = heights.iter().map(|height| high_m - height).fold(f64::MAX, f64::min);
        assert!([below_m, above_m].iter().all(|margin_m| (0.0..200.0).contains(margin_m)), "{below_m}, {above_m}");
    }
}

#[test]
fn places_are_among_the_features_and_halves_share_no_prop() {
    let world = world("earth", 1);
    let place = |feature| if let Feature::Place(place) = feature { Some(place) } else { None };
    let places = world.places([0.0; 2], 15_000.0).unwrap();
    assert_eq!(world.features([0.0; 2], 15_000.0).unwrap().filter_map(place).collect::<Vec<_>>(), places);

    let [x, _, z] = places.iter().find(|place| place.kind.is_settled()).unwrap().position;
    let between = |west: f64, east: f64| world.props([x + west, z - 150.0], [x + east, z + 150.0]).unwrap();
    let whole = between(-150.0, 150.0);
    assert!(whole.iter().filter(|prop| prop.model.is_building()).count() > 5);
    assert_eq!(between(-150.0, 0.0).len() + between(0.0, 150.0).len(), whole.len());
}

#[test]
fn bad_questions_are_refused_before_any_work() {
    let world = world("blocks", 1);
    assert_refused(world.places([0.0; 2], f64::NAN), "radius");
    assert_refused(world.features([2e9, 0.0], 1.0), "±1,000,000,000");
    assert_refused(world.props([5.0, 0.0], [0.0, 5.0]), "north-west corner first");
    assert_refused(world.props([0.0; 2], [1e6, f64::NAN]), "20000 m");
    assert_refused(world.height_bounds(&Area::new([0.0; 2], 1.0, 0, 4)), "size of 0");
    let erode =
        |heights: &mut [f32], columns, spacing_m, strength| world.erode(heights, columns, spacing_m, strength, |_| {});
    assert_refused(erode(&mut [], 0, 1.0, 1.0), "0 heights");
    assert_refused(erode(&mut [0.0; 5], 0, 1.0, 1.0), "no whole rows of 0");
    assert_refused(erode(&mut [0.0; 5], 2, 1.0, 1.0), "no whole rows of 2");
    assert_refused(erode(&mut [0.0, 0.0, f32::NAN, 0.0], 2, 1.0, 1.0), "column 0, row 1");
    assert_refused(erode(&mut [0.0; 4], 2, 0.0, 1.0), "spacing");
    assert_refused(erode(&mut [0.0; 4], 2, 1.0, -1.0), "strength");
    assert_refused(erode(&mut [0.0, 3e38, -3e38, 0.0], 2, 1.0, 1.0), "too large");
}
