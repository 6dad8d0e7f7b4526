//! The worlds of sketches, by themselves and over a height map.

use crate::determinism::seam_deviation;
use crate::maps::map_of;
use crate::terra::roughness;
use crate::{around, few_or_all, settings};
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::f64::consts::TAU;
use thalweg_engine::{Area, Feature, Mouth, Place, Recipe, Shape, ShapeKind, Sketch, World};
use thalweg_kernels::rng::Rng;
use thalweg_sketches::geometry::{contains, densified, distance_m, nearest};

fn shape(kind: ShapeKind, name: &str, points: impl IntoIterator<Item = DVec2>, height_m: Option<f32>) -> Shape {
    let mut shape = Shape::new(kind, points.into_iter().map(Into::into).collect());
    (shape.name, shape.height_m) = (name.into(), height_m);
    shape
}

fn sketch_of(shapes: impl IntoIterator<Item = Shape>) -> Sketch {
    let mut sketch = Sketch::default();
    sketch.shapes.extend(shapes);
    sketch
}

fn open(sketch: &Sketch, seed: u64) -> World {
    World::open(&Recipe::for_sketch(sketch).unwrap(), seed)
}

fn ring(centre: DVec2, radius_m: f64, corners: usize) -> impl Iterator<Item = DVec2> {
    (0..corners).map(move |corner| centre + DVec2::from_angle(TAU * corner as f64 / corners as f64) * radius_m)
}

/// A random island with one of nearly every kind of shape, each named for its kind.
fn island(seed: u64, width_m: f64) -> Sketch {
    let mut rng = Rng(seed).named("island");
    let mut roll = |low: f32, high: f32| f64::from(rng.roll(low, high));
    let turn = roll(0.0, 6.3);
    let at = |angle: f64, radius: f64| DVec2::from_angle(turn + angle) * radius * width_m / 2.0;
    let coast: Vec<DVec2> = (0..10).map(|corner| at(TAU * f64::from(corner) / 10.0, roll(0.8, 1.0))).collect();
    let tall = (width_m / 15_000.0).min(3.0);
    let summit = |kind: ShapeKind, points: Vec<DVec2>, height_m: f64| {
        shape(kind, kind.name(), points, Some((tall * height_m) as f32))
    };
    sketch_of([
        shape(ShapeKind::Land, "", coast.clone(), None),
        summit(ShapeKind::Ridge, vec![at(1.2, 0.5), at(1.8, 0.4), at(2.5, 0.45)], roll(500.0, 1300.0)),
        summit(ShapeKind::Peak, vec![at(3.7, 0.5)], roll(300.0, 700.0)),
        summit(ShapeKind::Volcano, vec![at(5.1, 0.48)], roll(450.0, 700.0)),
        shape(
            ShapeKind::River,
            "river",
            [at(2.0, 0.1), at(roll(-0.5, 0.5), 0.2), at(roll(-0.2, 0.2), 0.5), coast[0] * 1.01],
            None,
        ),
        shape(ShapeKind::Town, "town", [at(0.25, 0.6)], None),
        shape(ShapeKind::Village, "Þorp 村", [at(roll(2.9, 3.1), 0.68)], None),
    ])
}

fn features(world: &World) -> Vec<Feature> {
    world.features([0.0; 2], 500_000.0).unwrap().collect()
}

fn place<'a>(features: &'a [Feature], name: &str) -> &'a Place {
    let named = |feature: &'a Feature| {
        if let Feature::Place(place) = feature
            && place.name == name
        {
            Some(place)
        } else {
            None
        }
    };
    features.iter().find_map(named).unwrap_or_else(|| panic!("there is no place `{name}`"))
}

fn rivers<'a>(features: &'a [Feature], wanted: &str) -> Vec<(&'a [[f64; 3]], Mouth)> {
    let named = |feature: &'a Feature| match feature {
        Feature::River { name, points, ends_in, .. } if name == wanted => Some((&points[..], *ends_in)),
        _ => None,
    };
    features.iter().filter_map(named).collect()
}

fn on_ground(points: &[[f64; 3]]) -> Vec<[f64; 2]> {
    points.iter().map(|[x, _, z]| [*x, *z]).collect()
}

fn to_road_m(features: &[Feature], at: DVec2) -> f64 {
    let to_road = |feature: &Feature| match feature {
        Feature::Road { points, .. } => nearest(&on_ground(points), false, at).distance(at),
        _ => f64::MAX,
    };
    features.iter().map(to_road).fold(f64::MAX, f64::min)
}

/// Each sample's position and height.
fn survey(world: &World, area: &Area) -> Vec<(DVec2, f32)> {
    let position = |index: usize| DVec2::from(area.position(index % area.size()[0], index / area.size()[0]));
    world.heights(area).unwrap().into_iter().enumerate().map(|(index, height_m)| (position(index), height_m)).collect()
}

fn height_m(world: &World, at: DVec2) -> f32 {
    world.samples(&[at.into()], 16.0).unwrap()[0].height_m
}

#[track_caller]
fn assert_is_settled(world: &World, features: &[Feature], drawn: &Shape) {
    let at = DVec3::from(place(features, &drawn.name).position).xz();
    assert!(distance_m(drawn, at) < 200.0 && to_road_m(features, at) < 3.0, "{} is astray, or has no road", drawn.name);
    assert!(world.samples(&[at.into()], 4.0).unwrap()[0].water_m.is_none(), "{} is wet", drawn.name);
    assert!(world.buildings(at.into(), 300.0).unwrap().len() >= 5, "{} has no houses", drawn.name);
}

#[test]
fn an_island_is_as_it_is_drawn() {
    let others = few_or_all(vec![], vec![(120, 60_000.0), (121, 500_000.0)]);
    for (seed, width_m) in (101..few_or_all(103, 113)).map(|seed| (seed, 15_000.0)).chain([(119, 2000.0)]).chain(others)
    {
        let sketch = island(seed, width_m);
        let world = open(&sketch, seed);
        let ground = survey(&world, &around(DVec2::ZERO, width_m / 400.0, 460));
        let count = |holds: fn(bool, bool) -> bool| {
            ground.iter().filter(|(at, height_m)| holds(contains(&sketch.shapes[0], *at), *height_m > 0.0)).count()
                as f64
        };
        let overlap = count(|drawn, made| drawn && made) / count(|drawn, made| drawn || made);
        assert!(overlap >= 0.9, "seed {seed}: the land overlaps by {overlap}");

        let features = features(&world);
        for summit in &sketch.shapes[1..4] {
            let top = DVec3::from(place(&features, &summit.name).position).xz();
            let near = survey(&world, &around(top, (width_m / 1000.0).min(32.0), 24));
            let ratio = near.iter().map(|(_, height_m)| *height_m).fold(0.0, f32::max) / summit.height_m.unwrap();
            assert!((0.9..1.1).contains(&ratio), "seed {seed}: the {} has {ratio} of its height", summit.name);
        }

        let [(river, Mouth::Sea)] = rivers(&features, "river")[..] else {
            panic!("seed {seed}: no one river reaches the sea")
        };
        assert!(river.windows(2).all(|pair| pair[1][1] <= pair[0][1]), "seed {seed}: the river climbs");
        let drawn = densified(&sketch.shapes[4].points, false, width_m / 100.0);
        let on_land = drawn.iter().filter(|at| contains(&sketch.shapes[0], **at * 1.03));
        let astray_m = on_land.map(|at| nearest(&on_ground(river), false, *at).distance(*at)).fold(0.0, f64::max);
        assert!(astray_m < 150.0f64.max(width_m / 100.0), "seed {seed}: the river is {astray_m} m astray");
        sketch.shapes[5..].iter().for_each(|settlement| assert_is_settled(&world, &features, settlement));
    }
}

#[test]
fn a_volcano_has_a_closed_crater_and_radial_gullies() {
    let mut volcano = shape(ShapeKind::Volcano, "", [DVec2::ZERO], Some(1200.0));
    volcano.radius_m = Some(4000.0);
    let world = open(&sketch_of([volcano]), 1);
    let around = |radius_m: f64| -> Vec<f32> {
        let points: Vec<[f64; 2]> = ring(DVec2::ZERO, radius_m, 180).map(Into::into).collect();
        world.samples(&points, 16.0).unwrap().iter().map(|sample| sample.height_m).collect()
    };
    let rim_m = around(400.0).into_iter().fold(f32::MAX, f32::min);
    assert!(rim_m > 1050.0 && height_m(&world, DVec2::ZERO) < rim_m - 120.0, "the rim is {rim_m} m high");
    let flank = around(1700.0);
    let is_gully = |near: &&[f32]| near.iter().all(|other| *other >= near[3]) && near[0].min(near[6]) > near[3] + 8.0;
    assert!(flank.windows(7).filter(is_gully).count() >= 8);
    assert!(height_m(&world, DVec2::X * 9000.0) < 0.0, "a sketch without land has no coast");
}

#[test]
fn a_river_cuts_a_canyon_through_a_plateau_and_a_lake_holds_its_level() {
    let mut land = shape(ShapeKind::Land, "", ring(DVec2::ZERO, 8000.0, 12), None);
    land.holes.push(ring(DVec2::new(0.0, 6000.0), 700.0, 5).map(Into::into).collect());
    let lake_at = DVec2::new(-5000.0, 0.0);
    let world = open(
        &sketch_of([
            land,
            shape(ShapeKind::Plateau, "", ring(DVec2::X * 1000.0, 3800.0, 8), Some(400.0)),
            shape(ShapeKind::Lake, "Mere", ring(lake_at, 700.0, 6), Some(90.0)),
            shape(ShapeKind::River, "Out", [DVec2::X * 8100.0, lake_at], None),
            shape(ShapeKind::Biome, "Desert", ring(DVec2::new(1000.0, -2500.0), 1500.0, 4), None),
        ]),
        2,
    );
    for x in [-500.0, 1000.0, 2500.0] {
        let across: Vec<f32> = (-50..=50).map(|step| height_m(&world, DVec2::new(x, f64::from(step) * 30.0))).collect();
        let lowest_m = across.iter().copied().fold(f32::MAX, f32::min);
        let tops = [&across[..35], &across[66..]].map(|side| side.iter().copied().fold(0.0, f32::max));
        assert!(lowest_m < 90.0 && tops.iter().all(|top_m| (360.0..440.0).contains(top_m)), "at x = {x}: {across:?}");
    }
    let features = features(&world);
    let [(river, Mouth::Sea)] = rivers(&features, "Out")[..] else { panic!("no one river reaches the sea") };
    assert_eq!((river[0][1], place(&features, "Mere").position[1]), (90.0, 90.0));
    let samples = world.samples(&[lake_at.into(), [0.0, 6000.0], [1000.0, -2500.0], [1000.0, 2500.0]], 8.0).unwrap();
    assert_eq!([samples[0].water_m, samples[1].water_m], [Some(90.0), Some(0.0)]);
    assert!(samples[2].biome == "desert" && samples[3].biome != "desert");
}

#[test]
fn an_edit_to_one_corner_leaves_the_far_side_alone() {
    for seed in 101..few_or_all(102, 113) {
        let before = island(seed, 15_000.0);
        let mut after = before.clone();
        let corner = DVec2::from(before.shapes[0].points[8]);
        after.shapes[0].points[8] = (corner * 1.25).into();
        after.shapes.push(shape(ShapeKind::Peak, "", [corner * 0.9], Some(300.0)));
        let far_side = around(corner * -0.55, 32.0, 128);
        let [before, after] = [before, after].map(|sketch| open(&sketch, seed).heights(&far_side).unwrap());
        let mean_m = before.iter().sum::<f32>() / before.len() as f32;
        let variance: f32 = before.iter().map(|height_m| (height_m - mean_m).powi(2)).sum();
        let change = (before.iter().zip(&after).map(|(a, b)| (a - b).powi(2)).sum::<f32>() / variance).sqrt();
        assert!(change < 0.2, "seed {seed}: the far side has moved by {change} of its standard deviation");
    }
}

#[test]
fn a_sketch_gives_the_same_bits_on_any_machine_and_from_the_cache() {
    let mut sketch = island(7, 5000.0);
    sketch.shapes.push(shape(ShapeKind::Biome, "badlands", ring(DVec2::ZERO, 900.0, 3), None));
    let recipe = Recipe::for_sketch(&sketch).unwrap();
    let cache = tempfile::tempdir().unwrap();
    let contents = |changes: &[(&str, &str)], cache| {
        let world = World::open_with(&recipe, 7, &settings("default", changes), cache);
        ((world.heights(&around(DVec2::ZERO, 16.0, 256)).unwrap(), features(&world)), world.cache_hits())
    };
    let (expected, _) = contents(&[], Some(cache.path()));
    assert!(contents(&[("jobs.workers", "1"), ("jobs.simd", "baseline")], None) == (expected.clone(), 0));
    assert!(contents(&[("jobs.workers", "3")], Some(cache.path())) == (expected, 1));
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_sketch_is_as_rough_as_terra_and_has_no_seams() {
    const SIDE: usize = 2048;
    let worlds = [101, 102, 103].map(|seed| open(&island(seed, 15_000.0), seed));
    for (spacing_m, wanted) in [(1.0, 0.06..0.12), (8.0, 0.25..0.4)] {
        let measures = worlds.each_ref().map(|world| {
            let ridge = DVec3::from(place(&features(world), "ridge").position).xz();
            let corner = ((ridge * 0.5 / spacing_m - SIDE as f64 / 2.0) / 128.0).round() * 128.0 * spacing_m;
            let heights = world.heights(&Area::new(corner.into(), spacing_m, SIDE, SIDE)).unwrap();
            DVec2::new(roughness(&heights, SIDE, spacing_m, 15.0..35.0), seam_deviation(&heights, SIDE))
        });
        // A patch of rock on a chunk's border shifts one world's measure by chance.
        let [rough, seams] = (measures.iter().sum::<DVec2>() / 3.0).into();
        assert!(wanted.contains(&rough) && seams < 0.1, "at {spacing_m} m: {measures:?}");
    }
}

/// Scribbles are refused or make a world. None may panic, or make a river climb.
#[test]
fn any_scribble_is_refused_or_makes_a_sound_world() {
    let mut made = 0;
    for seed in 0..few_or_all(40, 600) {
        let mut rng = Rng(seed).named("scribble");
        let mut sketch =
            sketch_of((seed % 4 != 0).then(|| shape(ShapeKind::Land, "", ring(DVec2::ZERO, 1500.0, 7), None)));
        for _ in 0..12 {
            let kind = ShapeKind::ALL[rng.below(ShapeKind::ALL.len())];
            let count = if kind.is_point() { 1 } else { 2 + rng.below(5) };
            let mut offset =
                |reach_m: f32| DVec2::new(rng.roll(-reach_m, reach_m).into(), rng.roll(-reach_m, reach_m).into());
            let centre = offset(1200.0);
            let reach_m = [3.0, 150.0, 900.0][seed as usize % 3];
            let points: Vec<DVec2> = (0..count).map(|_| centre + offset(reach_m)).collect();
            sketch.shapes.push(shape(kind, "forest", points, Some(rng.roll(10.0, 300.0))));
            if Recipe::for_sketch(&sketch).is_err() {
                sketch.shapes.pop();
            }
        }
        let Ok(recipe) = Recipe::for_sketch(&sketch) else { continue };
        made += 1;
        for feature in features(&World::open(&recipe, seed)) {
            if let Feature::River { points, .. } | Feature::Road { points, .. } = &feature {
                assert!(points.as_flattened().iter().all(|number| number.is_finite()), "seed {seed}");
                let may_climb = matches!(feature, Feature::Road { .. });
                assert!(may_climb || points.windows(2).all(|pair| pair[1][1] <= pair[0][1]), "seed {seed}");
            }
        }
    }
    assert!(made > 30);
}

#[test]
fn a_sketch_over_a_map_adds_lakes_towns_roads_and_names_and_keeps_the_heights() {
    let ground_m = |at: DVec2| {
        300.0 - 0.02 * at.x
            + 0.12 * (at.y - 3000.0).abs()
            + 400.0 * (-at.distance_squared(DVec2::new(1500.0, 900.0)) / 2e5).exp()
    };
    let plain = Recipe::for_map(&map_of([250, 200], [30.0; 2], ground_m)).unwrap();
    let lake_at = DVec2::new(3000.0, 3000.0);
    let sketch = sketch_of([
        shape(ShapeKind::Lake, "Weiher", ring(lake_at, 400.0, 7), None),
        shape(ShapeKind::Town, "Oberdorf", [DVec2::new(1500.0, 3400.0)], None),
        shape(ShapeKind::Village, "Unterdorf", [DVec2::new(6000.0, 2500.0)], None),
        shape(
            ShapeKind::Road,
            "",
            [DVec2::new(1500.0, 3400.0), DVec2::new(3000.0, 4200.0), DVec2::new(6500.0, 4000.0)],
            None,
        ),
        shape(ShapeKind::Peak, "Horn", [DVec2::new(1560.0, 950.0)], None),
        shape(ShapeKind::River, "Ache", [DVec2::new(4000.0, 3000.0), DVec2::new(7000.0, 3000.0)], None),
    ]);
    let mut recipe = plain.clone();
    recipe.set_sketch(&sketch).unwrap();
    let world = World::open(&recipe, 1);
    let features = features(&world);
    sketch.shapes[1..3].iter().for_each(|settlement| assert_is_settled(&world, &features, settlement));
    assert!(densified(&sketch.shapes[3].points, false, 200.0).into_iter().all(|at| to_road_m(&features, at) < 150.0));
    assert!(DVec3::from(place(&features, "Horn").position).xz().distance(DVec2::new(1500.0, 900.0)) < 60.0);
    assert!(!rivers(&features, "Ache").is_empty());
    let level_m = place(&features, "Weiher").position[1] as f32;
    let lake = world.samples(&ring(lake_at, 250.0, 8).map(Into::into).collect::<Vec<_>>(), 8.0).unwrap();
    assert!(lake.iter().all(|sample| sample.water_m == Some(level_m)) && (230.0..260.0).contains(&level_m), "{lake:?}");
    let far = DVec2::new(5000.0, 1000.0);
    assert!((height_m(&world, far) - height_m(&World::open(&plain, 1), far)).abs() < 0.01);

    let mut refusal = |shape: Shape| recipe.set_sketch(&sketch_of([shape])).unwrap_err().to_string();
    assert!(refusal(shape(ShapeKind::Town, "Far", [DVec2::new(-900.0, 0.0)], None)).contains("off the height map"));
    assert!(refusal(shape(ShapeKind::Volcano, "", [lake_at], None)).contains("the height map decides the land"));
}
