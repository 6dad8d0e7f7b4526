use crate::world;
use glam::Vec2;
use std::collections::HashSet;
use std::sync::{Arc, LazyLock};
use thalweg_engine::{Area, Model, Recipe, Sample, World};
use thalweg_kernels::math::bearing;
use thalweg_kernels::rng::Rng;
use thalweg_landforms::continents::Continent;
use thalweg_landforms::polylines::{Kind, Point};
use thalweg_landforms::{Region, RegionId};
use thalweg_recipes::{RECIPES, spec_of};

/// Twelve seeds of `earth`, and one of each other recipe that has rivers.
static WORLDS: LazyLock<Vec<(World, Arc<Continent>)>> = LazyLock::new(|| {
    let recipes = (1..=12)
        .map(|seed| ("earth", seed))
        .chain(["archipelago", "oasis", "jagged", "plains", "frozen", "alien"].map(|name| (name, 1)));
    recipes.map(|(name, seed)| world(name, seed)).map(|world| (world.clone(), crate::home(&world))).collect()
});

fn rivers(continent: &Continent) -> impl Iterator<Item = (Kind, &[Point])> {
    continent
        .features
        .polylines
        .lines()
        .filter(|(line, _)| line.kind().is_river())
        .map(|(line, points)| (line.kind(), points))
}

/// At the finest level.
fn probe(world: &World, continent: &Continent, places: impl Iterator<Item = Vec2>) -> Vec<Sample> {
    let samples =
        world.samples(&places.map(|at| continent.features.to_world(at).into()).collect::<Vec<_>>(), 0.25).unwrap();
    world.rest();
    samples
}

#[test]
fn water_never_rises_and_every_river_ends_in_water() {
    for (world, continent) in WORLDS.iter() {
        let name = format!("seed {} of {}", world.seed(), spec_of(world.recipe()).description);
        assert!(rivers(continent).count() > 20, "{name}");
        for (kind, points) in rivers(continent) {
            assert!(points.windows(2).all(|pair| pair[1].level_m <= pair[0].level_m), "{name}");
            let mouth = points[points.len() - 1];
            let joins = |other: &[Point]| {
                !std::ptr::eq(other, points)
                    && other.iter().any(|point| point.at == mouth.at && point.level_m == mouth.level_m)
            };
            let arrives = match kind {
                Kind::RiverToSea => mouth.level_m == 0.0 && continent.nodes.height_at(mouth.at) < 0.01,
                Kind::Outfall => {
                    let leaves = |other: &[Point]| other[other.len() - 1].at == points[0].at;
                    mouth.level_m == 0.0
                        && points.iter().all(|point| continent.nodes.height_at(point.at) < 20.0)
                        && rivers(continent).any(|(kind, other)| kind == Kind::RiverToSea && leaves(other))
                }
                Kind::RiverToLake => continent.features.polylines.lake_at(mouth.at) == Some(mouth.level_m),
                _ => rivers(continent).any(|(_, other)| joins(other)),
            };
            assert!(arrives, "{name}: {kind:?} at {}", continent.features.to_world(mouth.at));
        }
    }
}

#[test]
fn lakes_are_level_and_have_outlets() {
    let mut lakes = 0;
    let mut undrained = Vec::new();
    for (world, continent) in WORLDS.iter() {
        for rings in continent.features.polylines.lakes() {
            let level_m = continent.features.polylines.points_of(&rings[0])[0].level_m;
            assert!(
                rings
                    .iter()
                    .flat_map(|ring| continent.features.polylines.points_of(ring))
                    .all(|point| point.level_m == level_m)
            );
            lakes += 1;
            let leaves = |source: Point| {
                continent.features.polylines.lake_at(source.at) == Some(level_m) && source.level_m == level_m
            };
            if !rivers(continent).any(|(_, points)| leaves(points[0])) {
                undrained.push((
                    world.seed(),
                    continent.features.to_world(continent.features.polylines.points_of(&rings[0])[0].at),
                    level_m,
                ));
            }
        }
    }
    assert!(lakes > 300);
    assert!(undrained.is_empty(), "{undrained:?}");
}

#[test]
fn at_the_finest_level_water_lies_in_its_bed_between_banks() {
    for (world, continent) in WORLDS.iter().step_by(3).take(crate::few_or_all(1, 6)) {
        let all = rivers(continent).map(|(_, points)| points).collect::<Vec<_>>();
        let mut rng = Rng(7);
        // One short river from end to end, and a stretch of several others.
        let mut stretches =
            vec![*all.iter().filter(|points| points.len() > 25).min_by_key(|points| points.len()).unwrap()];
        for _ in 0..5 {
            let points = all[rng.below(all.len())];
            let rest = &points[rng.below(points.len() - 1)..];
            stretches.push(&rest[..rest.len().min(9)]);
        }
        let middles: Vec<(Point, Vec2)> = stretches
            .iter()
            .flat_map(|points| points.windows(2))
            .map(|pair| (pair[0].mix(pair[1], 0.4), (pair[1].at - pair[0].at).normalize().perp()))
            .collect();
        let across = |(point, side): &(Point, Vec2)| {
            [0.0, -1.0, 1.0].map(|way| point.at + *side * way * (point.half_width_m + 2.5))
        };
        for (index, found) in probe(world, continent, middles.iter().flat_map(across)).chunks(3).enumerate() {
            let point = middles[index].0;
            let name = format!("seed {} at {}", world.seed(), continent.features.to_world(middles[index].0.at));
            let water_m = found[0].water_m.unwrap_or_else(|| panic!("{name} is dry"));
            assert!(
                found[0].height_m < point.level_m && (water_m - point.level_m).abs() < 0.3,
                "{name}: {found:?} for {point:?}"
            );
            for (bank, at) in found[1..].iter().zip(&across(&middles[index])[1..]) {
                // Beside a fall or a junction, the water next to a bank is not that of the middle.
                let beside =
                    continent.features.polylines.around(*at, 8.0).map(|segment| (segment.kind, segment.nearest(*at)));
                let lowest_m = beside
                    .filter(|(kind, near)| kind.is_water() && near.at.distance(*at) < near.half_width_m + 5.0)
                    .map(|(_, near)| near.level_m)
                    .fold(water_m, f32::min);
                assert!(
                    bank.water_m.is_some() || bank.height_m >= lowest_m - 0.05,
                    "{name}: water hangs over {bank:?}"
                );
            }
        }
        let shore = continent.features.polylines.points_of(&continent.features.polylines.lakes().next().unwrap()[0]);
        let sides: Vec<Vec2> = shore
            .windows(2)
            .take(12)
            .flat_map(|pair| {
                [-1.5, 1.5]
                    .map(|way| pair[0].at.midpoint(pair[1].at) + (pair[1].at - pair[0].at).normalize().perp() * way)
            })
            .collect();
        for (at, found) in sides.iter().zip(probe(world, continent, sides.iter().copied())) {
            match continent.features.polylines.lake_at(*at) {
                Some(level_m) => assert_eq!(found.water_m, Some(level_m)),
                None => assert!(
                    found.height_m >= shore[0].level_m - 0.05
                        || continent.features.polylines.nearest(*at, 6.0, Kind::is_river).is_some()
                ),
            }
        }
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn earth_has_high_ranges_falls_and_six_biomes_near_the_spawn() {
    let mut varied = 0;
    for (world, continent) in &WORLDS[..6] {
        assert!(continent.nodes.heights.iter().any(|height| *height > 2000.0));
        assert!(continent.features.places.iter().any(|place| place.kind().name() == "fall"));
        let [x, _, z] = world.spawn().unwrap().position;
        let disc = (0..4000)
            .map(|index| bearing(137.508 * index as f32).as_dvec2() * 30_000.0 * (f64::from(index) / 4000.0).sqrt());
        let samples = world.samples(&disc.map(|at| [x + at.x, z + at.y]).collect::<Vec<_>>(), 256.0).unwrap();
        varied += usize::from(
            samples
                .iter()
                .filter(|sample| sample.water_m.is_none())
                .map(|sample| &sample.biome)
                .collect::<HashSet<_>>()
                .len()
                >= 6,
        );
        world.rest();
    }
    assert!(varied >= 5, "{varied} of 6");
}

#[test]
fn every_recipe_has_a_dry_and_gentle_spawn() {
    for (name, _) in RECIPES {
        let world = world(name, 2);
        let [x, y, z] = world.spawn().unwrap().position;
        let around = world.samples(&[[x, z], [x + 1.0, z], [x - 1.0, z], [x, z + 1.0], [x, z - 1.0]], 0.25).unwrap();
        assert!(
            around.iter().all(|sample| sample.water_m.is_none() && (f64::from(sample.height_m) - y).abs() < 0.7),
            "{name}: {around:?}"
        );
    }
}

#[test]
fn the_spawn_faces_mountains_and_water() {
    for (world, _) in &WORLDS[..6] {
        let spawn = world.spawn().unwrap();
        let mut sees = [false; 2];
        let [x, y, z] = spawn.position;
        for way in (-5..=5).map(|step| bearing(spawn.yaw_deg + step as f32 * 8.0).as_dvec2()) {
            let distances: Vec<f64> = (0..110).map(|step| 64.0 * 1.05f64.powi(step)).collect();
            let points: Vec<_> =
                distances.iter().map(|distance_m| [x + way.x * distance_m, z + way.y * distance_m]).collect();
            let mut horizon = f64::MIN;
            for (distance_m, found) in distances.iter().zip(world.samples(&points, 32.0).unwrap()) {
                let rise_m = f64::from(found.water_m.unwrap_or(found.height_m)) - y - 1.7;
                if rise_m / distance_m > horizon {
                    horizon = rise_m / distance_m;
                    sees = [sees[0] || rise_m > 400.0, sees[1] || found.water_m.is_some()];
                }
            }
        }
        assert_eq!(sees, [true; 2], "seed {}", world.seed());
        world.rest();
    }
}

#[test]
fn roads_keep_their_grade_and_names_are_unique() {
    for (world, continent) in WORLDS.iter() {
        let ways =
            continent.features.polylines.lines().filter(|(line, _)| matches!(line.kind(), Kind::Road | Kind::Lane));
        for pair in ways.flat_map(|(_, points)| points.windows(2)) {
            assert!(
                (pair[0].level_m - pair[1].level_m).abs()
                    <= spec_of(world.recipe()).sites.road_grade * pair[0].at.distance(pair[1].at) + 0.01
            );
        }
        let places = &continent.features.places;
        assert_eq!(places.iter().map(|place| place.name()).collect::<HashSet<_>>().len(), places.len());
    }
    for (_, continent) in &WORLDS[..12] {
        let settled = || continent.features.places.iter().filter(|place| place.kind().is_settled());
        let joined = settled()
            .filter(|place| continent.features.polylines.nearest(place.at, 1.0, |kind| kind == Kind::Road).is_some())
            .count();
        assert!(
            settled().count() >= 15 && joined * 10 >= settled().count() * 7,
            "{joined} of {} have roads",
            settled().count()
        );
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn no_house_is_buried_floating_or_flooded() {
    for (world, continent) in WORLDS[..12].iter().step_by(4) {
        let all = continent.features.buildings.iter().filter(|building| building.model() != Model::Bridge);
        let houses: Vec<_> = all.clone().take(25).chain(all.clone().skip(all.count() / 2).take(25)).collect();
        assert_eq!(houses.len(), 50);
        let signs = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
        let corners = houses.iter().flat_map(|house| {
            signs.map(|sign| {
                house.at + house.direction.rotate(Vec2::from(house.model().footprint_m()) * Vec2::from(sign))
            })
        });
        for (house, corners) in houses.iter().zip(probe(world, continent, corners).chunks(4)) {
            assert!(
                corners.iter().all(|corner| corner.water_m.is_none() && (corner.height_m - house.floor_m).abs() < 0.25),
                "{house:?}: {corners:?}"
            );
        }
    }
}

#[test]
fn the_coarsest_levels_show_the_same_land_from_a_small_proxy() {
    let (world, whole) = &WORLDS[0];
    assert!(
        crate::continent(world, RegionId { proxy: true, ..RegionId::continent(0, 0) }).bytes() * 12 < whole.bytes()
    );
    let sketched = world.heights(&Area::new([-32_768.0; 2], 512.0, 128, 128)).unwrap();
    let finer = world.heights(&Area::new([-32_768.0; 2], 256.0, 256, 256)).unwrap();
    let pairs = || sketched.iter().zip(finer.chunks(256).step_by(2).flat_map(|row| row.iter().step_by(2)));
    let on_land = pairs().filter(|(_, finer)| **finer > 0.0).count();
    let coast_moved = pairs().filter(|(sketched, finer)| (**sketched > 0.0) != (**finer > 0.0)).count();
    let mean_gap_m = pairs().map(|(sketched, finer)| (sketched - finer).abs()).sum::<f32>() / on_land as f32;
    assert!(
        on_land > 5000 && coast_moved * 20 < on_land && mean_gap_m < 100.0,
        "{coast_moved} of {on_land}; {mean_gap_m} m"
    );
}

#[test]
fn a_bounded_world_is_an_island_in_open_sea() {
    for base in ["earth", "endless", "blocks"] {
        let world = World::open(&Recipe::from_toml("bounded", &format!("base = '{base}'\nsize_m = 12000")).unwrap(), 1);
        let heights = world.heights(&Area::new([-12_800.0; 2], 128.0, 201, 201)).unwrap();
        let land: Vec<usize> = (0..heights.len()).filter(|index| heights[*index] > 0.0).collect();
        assert!(
            land.len() > 200
                && land.iter().all(|index| (index % 201).abs_diff(100).max((index / 201).abs_diff(100)) * 128 < 6000),
            "{base}"
        );
    }
}

#[test]
fn a_biome_added_in_a_recipe_appears_with_its_own_landform() {
    let text = "base = 'blocks'\n[[biomes]]\nname = 'spires'\nweight = 1000\nrelief = [{ form = 'ridged', wavelength_m = 200, amplitude_m = 80 }]";
    let points: Vec<[f64; 2]> = (0..50).map(|step| [f64::from(step) * 7.0, 0.0]).collect();
    let [plain, spired] = [world("blocks", 1), World::open(&Recipe::from_toml("mine", text).unwrap(), 1)]
        .map(|world| world.samples(&points, 4.0).unwrap());
    assert!(spired.iter().all(|sample| sample.biome == "spires"));
    assert!(plain.iter().zip(&spired).any(|(plain, spired)| (plain.height_m - spired.height_m).abs() > 20.0));
}
