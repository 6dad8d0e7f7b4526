//! A landform of a user's own, through the documented interface alone.

use crate::{fill, settings};
use thalweg_engine::{Area, Error, HeightField, Recipe, Settings, Streamer, Viewer, World};

/// A cone 900 m high and 8 km wide, in the sea.
fn volcano(x: f64, z: f64) -> f32 {
    (900.0 - 0.225 * x.hypot(z)).max(-80.0) as f32
}

fn on(landform: impl HeightField, settings: &Settings) -> World {
    World::with_landform(landform, &Recipe::from_toml("bare", "base = 'none'").unwrap(), 1, settings)
}

fn gaps_m(world: &World, area: &Area, field: impl Fn(f64, f64) -> f32 + Send + Sync + 'static) -> Vec<f32> {
    world.read(area, move |spot| spot.height_m() - field(spot.position()[0], spot.position()[1]), |_| {}).unwrap()
}

fn root_mean_square(values: &[f32]) -> f32 {
    (values.iter().map(|value| value * value).sum::<f32>() / values.len() as f32).sqrt()
}

#[test]
fn it_keeps_its_shape_and_is_eroded_to_the_same_bits_on_any_workers() {
    let area = Area::new([-3000.0; 2], 16.0, 376, 376);
    let gaps = ["1", "3"]
        .map(|workers| gaps_m(&on(volcano, &settings("default", &[("jobs.workers", workers)])), &area, volcano));
    assert_eq!(gaps[0], gaps[1]);
    let gap_m = root_mean_square(&gaps[0]);
    assert!((1.0..25.0).contains(&gap_m), "{gap_m}");
}

/// Level ground with a ridge that lies between two of the root level's samples.
struct Dyke {
    finest_spacing_m: f64,
}

impl HeightField for Dyke {
    fn height_m(&self, x: f64, _: f64) -> f32 {
        50.0 + (8.0 - 0.5 * (x - 32.0).abs()).max(0.0) as f32
    }

    fn finest_spacing_m(&self) -> f64 {
        self.finest_spacing_m
    }
}

#[test]
fn shapes_are_kept_down_to_the_spacing_that_it_names() {
    let rise_m = |finest_spacing_m: f64| {
        let found =
            on(Dyke { finest_spacing_m }, &Settings::default()).samples(&[[32.0, 0.0], [0.0, 0.0]], 1.0).unwrap();
        found[0].height_m - found[1].height_m
    };
    assert!(rise_m(64.0).abs() < 1.5, "{}", rise_m(64.0));
    assert!((6.0..10.0).contains(&rise_m(2.0)), "{}", rise_m(2.0));
}

#[test]
fn it_has_a_spawn_point_and_streams_the_ground_that_queries_give() {
    let settings = settings("software", &[("view.distance_m", "500")]);
    let world = on(volcano, &settings);
    let [x, y, z] = world.spawn().unwrap().position;
    assert!(x.hypot(z) < 4000.0);
    let mut streamer = Streamer::new(&world, &settings).unwrap();
    fill(&mut streamer, &mut (), &Viewer::at([x, y, z]), |_, _| {});
    assert!((f64::from(streamer.ground_height(x, z).unwrap()) - y).abs() < 0.5);
}

#[test]
fn a_height_that_is_no_number_is_refused_with_its_place() {
    let world = on(|x: f64, _: f64| if x == 640.0 { f32::NAN } else { 10.0 }, &Settings::default());
    let Err(Error::Input(message)) = world.samples(&[[600.0, 0.0]], 64.0) else { panic!("NaN was taken") };
    assert!(message.contains("NaN at 640,") && message.contains("±100,000 m"), "{message}");
    assert!(world.samples(&[[90_000.0, 0.0]], 64.0).is_ok());
}
