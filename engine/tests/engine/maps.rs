//! Worlds that are made from a height map.

use crate::determinism::seam_deviation;
use crate::settings;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::sync::LazyLock;
use thalweg_engine::{Area, Feature, HeightMap, Mouth, Recipe, World};

const CELL_M: f64 = 30.0;
const SIZE: [usize; 2] = [300, 200];
const EXTENT_M: DVec2 = DVec2::new(299.0 * CELL_M, 199.0 * CELL_M);
/// The target of 8 m for cells of 90 m.
const RMS_PER_CELL: f64 = 8.0 / 90.0;

/// A slope that is steeper than the rock on the hills.
const WALL: f64 = 1.6;

const LAKE_X: f64 = 5000.0;
const LAKE_M: f64 = 152.0;
const DAM_X: f64 = 2400.0;
const VOID: DVec2 = DVec2::new(3500.0, 900.0);
const VOID_RADIUS_M: f64 = 400.0;

fn thalweg_z(x: f64) -> f64 {
    3000.0 + 350.0 * (x / 520.0).sin()
}

/// A winding valley that falls east into a sea, with a lake in it, a bridge taken for a dam, and a false pit.
fn valley_m(at: DVec2) -> f64 {
    let across_m = (at.y - thalweg_z(at.x)).abs();
    let spurs = 1.0 + 0.2 * (at.x / 210.0 + at.y / 900.0).sin();
    let bell = |x: f64, width_m: f64| (-((at.x - x) / width_m).powi(2) - (across_m / width_m).powi(2)).exp();
    let floor_m = 400.0 - 0.05 * at.x + 9.0 * bell(DAM_X, 50.0) - 8.0 * bell(1500.0, 40.0);
    let ground_m = floor_m + 600.0 * (across_m / 2000.0).tanh() * spurs - 150.0 * bell(LAKE_X - 300.0, 330.0);
    let is_lake = at.x < LAKE_X && ground_m < LAKE_M;
    if is_lake { LAKE_M } else { ground_m.max(0.0) }
}

pub fn map_of([columns, rows]: [usize; 2], cell_m: [f64; 2], height_m: impl Fn(DVec2) -> f64) -> HeightMap {
    let at = |index: usize| DVec2::new((index % columns) as f64, (index / columns) as f64) * DVec2::from(cell_m);
    HeightMap::new((0..columns * rows).map(|index| height_m(at(index)) as f32).collect(), columns, cell_m).unwrap()
}

fn world_of(map: &HeightMap) -> World {
    World::open(&Recipe::for_map(map).unwrap(), 3)
}

/// In whole metres, as surveys are.
static SURVEY: LazyLock<HeightMap> = LazyLock::new(|| {
    map_of(SIZE, [CELL_M; 2], |at| if at.distance(VOID) < VOID_RADIUS_M { f64::NAN } else { valley_m(at).round() })
});
static VALLEY: LazyLock<World> = LazyLock::new(|| world_of(&SURVEY));

fn heights(world: &World, origin: [f64; 2], spacing_m: f64, [columns, rows]: [usize; 2]) -> Vec<f32> {
    world.heights(&Area::new(origin, spacing_m, columns, rows)).unwrap()
}

fn rms(values: impl Iterator<Item = f64>) -> f64 {
    let squares: Vec<f64> = values.map(|value| value * value).collect();
    assert!(!squares.is_empty());
    (squares.iter().sum::<f64>() / squares.len() as f64).sqrt()
}

fn steepest(heights: &[f32], columns: usize, spacing_m: f64) -> f64 {
    let across = heights.chunks(columns).flat_map(|row| row.windows(2).map(|pair| pair[1] - pair[0]));
    let down = heights.iter().zip(&heights[columns..]).map(|(north, south)| south - north);
    f64::from(across.chain(down).map(f32::abs).fold(0.0, f32::max)) / spacing_m
}

fn features(world: &World) -> Vec<Feature> {
    world.features((EXTENT_M / 2.0).into(), 60_000.0).unwrap().collect()
}

pub fn rivers(features: &[Feature]) -> impl Iterator<Item = (&[[f64; 3]], Mouth)> {
    features.iter().filter_map(|feature| match feature {
        Feature::River { points, ends_in, .. } => Some((&points[..], *ends_in)),
        _ => None,
    })
}

#[test]
fn the_maps_shapes_are_kept_and_detail_is_added_below_its_cells() {
    let own = heights(&VALLEY, [0.0; 2], CELL_M, SIZE);
    let is_dry = |height_m: f32| height_m > 0.0 && f64::from(height_m) != LAKE_M;
    let errors =
        own.iter().zip(SURVEY.heights()).filter(|(_, map)| is_dry(*map)).map(|(own, map)| f64::from(own - map));
    let error_m = rms(errors);
    assert!(error_m < RMS_PER_CELL * CELL_M, "{error_m}");

    let side = 2048;
    let fine = heights(&VALLEY, [1024.0, 3584.0], 1.0, [side; 2]);
    let bends = |heights: &[f32]| {
        rms(heights.chunks(side).flat_map(|row| row.windows(3)).map(|row| f64::from(row[0] - 2.0 * row[1] + row[2])))
    };
    let smooth: Vec<f32> = (0..side * side)
        .map(|index| valley_m(DVec2::new((1024 + index % side) as f64, (3584 + index / side) as f64)) as f32)
        .collect();
    assert!(bends(&fine) > 10.0 * bends(&smooth), "{} {}", bends(&fine), bends(&smooth));
    let seams = seam_deviation(&fine, side);
    assert!(seams < 0.1, "{seams}");
}

#[test]
fn rounding_leaves_no_terraces_and_no_grid() {
    const SLOPE: f64 = 0.004;
    let ramp = map_of([200; 2], [10.0; 2], |at| (50.0 + SLOPE * at.dot(DVec2::new(0.8, 0.6))).round());
    let mut recipe = Recipe::for_map(&ramp).unwrap();
    recipe.set("detail.roughness", "0").unwrap();
    recipe.set("sites.villages", "0").unwrap();
    let own = heights(&World::open(&recipe, 3), [500.0; 2], 4.0, [250; 2]);
    // A step of the map, spread over one cell, is 25 times as steep as the ramp.
    assert!(steepest(&own, 250, 4.0) < 4.0 * SLOPE, "{}", steepest(&own, 250, 4.0));
}

#[test]
fn the_river_keeps_to_its_valley_through_dam_pit_and_lake_to_the_sea() {
    let features = features(&VALLEY);
    assert!(rivers(&features).all(|(points, _)| points.windows(2).all(|pair| pair[1][1] <= pair[0][1])));
    let on_thalweg = |x: f64| {
        let is_near = |point: &[f64; 3]| DVec3::from(*point).xz().distance(DVec2::new(x, thalweg_z(x))) < 1.5 * CELL_M;
        rivers(&features).find(|(points, _)| points.iter().any(is_near)).unwrap_or_else(|| panic!("none at {x}"))
    };
    let (upper, into) = on_thalweg(DAM_X);
    assert_eq!([into, on_thalweg(7000.0).1], [Mouth::Lake, Mouth::Sea]);
    for x in (1400..4000).step_by(100).chain((5400..7800).step_by(100)) {
        on_thalweg(x.into());
    }
    let places: Vec<[f64; 2]> = upper.iter().step_by(4).map(|point| [point[0], point[2]]).collect();
    for (sample, point) in VALLEY.samples(&places, 1.0).unwrap().iter().zip(upper.iter().step_by(4)).skip(1) {
        assert!(sample.water_m.is_some() && f64::from(sample.height_m) < point[1], "{sample:?} at {point:?}");
    }

    let still = [LAKE_X - 300.0, 8700.0].map(|x| [x, thalweg_z(x)]);
    let samples = VALLEY.samples(&still, 4.0).unwrap();
    for (sample, level_m) in samples.iter().zip([LAKE_M as f32, 0.0]) {
        assert!(sample.water_m == Some(level_m) && sample.height_m < level_m - 0.5, "{sample:?}");
    }
    assert_eq!(features.iter().filter(|feature| matches!(feature, Feature::Lake { .. })).count(), 1);
}

#[test]
fn a_gap_and_the_edge_have_no_wall_or_pit() {
    let around = heights(&VALLEY, (VOID - 512.0).into(), 16.0, [65; 2]);
    let error_m = f64::from(around[32 * 65 + 32]) - valley_m(VOID);
    assert!(steepest(&around, 65, 16.0) < WALL, "{}", steepest(&around, 65, 16.0));
    assert!(error_m.abs() < 100.0, "{error_m}");
    let wide = heights(&VALLEY, [-1024.0; 2], 32.0, [346, 252]);
    assert!(steepest(&wide, 346, 32.0) < WALL, "{}", steepest(&wide, 346, 32.0));
    assert!(VALLEY.samples(&[[-60_000.0, 0.0], [9e8, -9e8]], 64.0).unwrap().iter().all(|far| far.water_m == Some(0.0)));
}

#[test]
fn a_gap_across_the_valley_dams_no_lake() {
    let gap = DVec2::new(3000.0, thalweg_z(3000.0));
    let map = map_of([135, 200], [CELL_M; 2], |at| if at.distance(gap) < 600.0 { f64::NAN } else { valley_m(at) });
    let mut features = features(&world_of(&map));
    features.retain(|feature| matches!(feature, Feature::Lake { .. }));
    assert!(features.is_empty(), "{} lakes", features.len());
}

#[test]
fn a_gorge_that_is_narrower_than_a_cell_is_breached_and_a_crater_holds_a_lake() {
    let gorge = DVec2::new(3000.0, thalweg_z(3000.0));
    let crater = DVec2::new(2000.0, 700.0);
    // Each dam's crest is level, so the river may break through anywhere between the valley's sides.
    for (dam_m, thickness_m) in [(35.0, 50.0), (110.0, 40.0), (60.0, 150.0)] {
        let ground_m = |at: DVec2| {
            let floor_m = valley_m(DVec2::new(at.x, thalweg_z(at.x)));
            let dammed_m = valley_m(at).max(floor_m + dam_m * (-((at.x - gorge.x) / thickness_m).powi(2)).exp());
            dammed_m - 160.0 * (-(at.distance(crater) / 250.0).powi(2)).exp()
        };
        let features = features(&world_of(&map_of([135, 200], [CELL_M; 2], ground_m)));
        let points = || rivers(&features).flat_map(|(points, _)| points).map(|point| DVec3::from(*point));
        let surveyed_m = |at: DVec2| {
            let cell = (at / CELL_M).floor();
            let share = at / CELL_M - cell;
            let corner = |east: f64, south: f64| ground_m((cell + DVec2::new(east, south)) * CELL_M);
            let row = |south: f64| glam::FloatExt::lerp(corner(0.0, south), corner(1.0, south), share.x);
            glam::FloatExt::lerp(row(0.0), row(1.0), share.y)
        };
        let on_map = points().filter(|point| (0.0..4000.0).contains(&point.x) && (0.0..5970.0).contains(&point.z));
        let highest_m = on_map
            .filter(|point| point.xz().distance(crater) > 600.0)
            .map(|point| point.y - surveyed_m(point.xz()))
            .fold(f64::MIN, f64::max);
        assert!(highest_m < 10.0, "{highest_m} m above the survey, behind a dam of {dam_m} m");
        let floor_m = valley_m(gorge);
        let is_in_breach = |point: DVec3| (point.x - gorge.x).abs() < CELL_M && point.y < floor_m + 0.5 * dam_m;
        assert!(points().any(is_in_breach), "no river cuts through a dam of {dam_m} m");
        let lakes = features.iter().filter_map(|feature| match feature {
            Feature::Lake { shores, .. } => Some(DVec3::from(shores[0][0]).xz().distance(crater) < 600.0),
            _ => None,
        });
        assert_eq!(lakes.collect::<Vec<bool>>(), [true], "behind a dam of {dam_m} m");
    }
}

#[test]
fn a_slope_carries_on_over_the_edge() {
    const SLOPE: f64 = 0.3;
    let world = world_of(&map_of([300; 2], [1.0; 2], |at| 400.0 - SLOPE * at.y + (at.x / 9.0).sin()));
    let across = heights(&world, [50.0, -4.0], 1.0, [200, 5]);
    let rises = across[..200].iter().zip(&across[4 * 200..]).map(|(beyond, edge)| f64::from(beyond - edge) / 4.0);
    let error = rms(rises.map(|slope| slope - SLOPE));
    assert!(error < 0.5 * SLOPE, "{error}");
}

#[test]
fn every_odd_map_opens_with_a_dry_spawn_on_it() {
    let noise = |at: DVec2| ((at.x * 12.9898 + at.y * 78.233).sin() * 43_758.5).fract().abs();
    let maps = [
        ("one height", map_of([64; 2], [30.0; 2], |_| 120.0)),
        ("all zero", map_of([64; 2], [1.0; 2], |_| 0.0)),
        ("a sea bed", map_of([40; 2], [90.0; 2], |at| -3000.0 + 0.1 * at.x)),
        ("the least", map_of([2; 2], [10.0; 2], |at| 20.0 + 0.1 * at.y)),
        ("a strip", map_of([900, 2], [5.0; 2], |at| 900.0 - 0.1 * at.x)),
        ("narrow cells", map_of([200, 30], [10.0, 70.0], valley_m)),
        ("a table top", map_of([80; 2], [0.02; 2], |at| 5.0 + 0.2 * at.x)),
        ("a country", map_of([60; 2], [20_000.0; 2], |at| valley_m(at / 140.0))),
        ("noise", map_of([90; 2], [8.0; 2], |at| 300.0 * noise(at))),
        ("scattered cells", map_of([90; 2], [8.0; 2], |at| if noise(at) < 0.9 { f64::NAN } else { 40.0 })),
        ("a valley", SURVEY.clone()),
    ];
    for (name, map) in maps {
        let world = world_of(&map);
        let spawn = DVec3::from(world.spawn().unwrap().position);
        let extent_m = (DVec2::from(map.size().map(|side| side as f64)) - 1.0) * DVec2::from(map.spacing_m());
        assert!(spawn.xz().clamp(DVec2::ZERO, extent_m) == spawn.xz(), "{name}: {spawn}");
        assert_eq!(world.samples(&[spawn.xz().into()], 0.25).unwrap()[0].water_m, None, "{name}");
        assert!(world.overview().is_ok(), "{name}");
    }
}

#[test]
fn a_map_has_the_same_bits_for_any_workers_simd_and_cache_and_after_being_stored() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("valley.thalweg-map");
    SURVEY.write(&file).unwrap();
    let stored = Recipe::load(file.to_str().unwrap()).unwrap();
    let sample = |world: &World| [0.5, 8.0].map(|spacing_m| heights(world, [-64.0, 2944.0], spacing_m, [200; 2]));
    for (run, (workers, simd)) in [("1", "baseline"), ("8", "auto")].into_iter().enumerate() {
        let settings = settings("ultra", &[("jobs.workers", workers), ("jobs.simd", simd)]);
        let world = World::open_with(&stored, 3, &settings, Some(&folder.path().join("cache")));
        assert!(sample(&world) == sample(&VALLEY) && features(&world) == features(&VALLEY));
        assert_eq!(world.spawn(), VALLEY.spawn());
        assert_eq!(world.cache_hits() > 0, run > 0);
    }
}

#[test]
fn villages_and_their_roads_stand_on_the_map_and_its_heights_are_cold() {
    let mut recipe =
        Recipe::for_map(&map_of([400, 300], [60.0; 2], |at| 0.3 * valley_m(at / 3.0) + (at.y - 15_000.0).max(0.0)))
            .unwrap();
    recipe.set("climate.rainfall_mm", "900").unwrap();
    let world = World::open(&recipe, 3);
    let features = features(&world);
    assert!(features.iter().any(|feature| matches!(feature, Feature::Road { .. })));
    let villages = world.places([12_000.0, 9000.0], 60_000.0).unwrap();
    let villages: Vec<_> = villages.into_iter().filter(|place| place.kind.name() == "village").collect();
    assert!(villages.len() >= 2 && villages.iter().all(|village| village.position[2] < 15_000.0), "{villages:?}");
    let samples = world.samples(&[[12_000.0, 7000.0], [12_000.0, 17_900.0]], 16.0).unwrap();
    assert!(samples[1].temperature_c < samples[0].temperature_c - 12.0 && samples[0].biome != samples[1].biome);
}
