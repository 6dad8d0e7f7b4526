//! The land of `terra`, and of `wilds` where it must be as good, through the queries that users have.

use crate::determinism::seam_deviation;
use crate::world;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;
use thalweg_engine::{Area, Feature, Mouth, PlaceKind, Recipe, Sample, World};
use thalweg_kernels::math::bearing;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_landforms::Tier;

pub struct Surveyed {
    recipe: &'static str,
    pub world: World,
    pub spawn: DVec2,
    /// Within 60 km of it.
    pub features: Vec<Feature>,
}

fn survey(recipe: &'static str) -> Vec<Surveyed> {
    let of_seed = |seed: u32| {
        let world = world(recipe, seed);
        let spawn = DVec3::from(world.spawn().unwrap().position).xz();
        let features = world.features(spawn.into(), 60_000.0).unwrap().collect();
        world.rest();
        Surveyed { recipe, world, spawn, features }
    };
    (11..=crate::few_or_all(11, 13)).map(of_seed).collect()
}

static TERRA: LazyLock<Vec<Surveyed>> = LazyLock::new(|| survey("terra"));
pub static WILDS: LazyLock<Vec<Surveyed>> = LazyLock::new(|| survey("wilds"));

fn worlds() -> impl Iterator<Item = &'static Surveyed> {
    TERRA.iter().chain(WILDS.iter())
}

pub fn flat(point: &[f64; 3]) -> DVec2 {
    DVec3::from(*point).xz()
}

pub fn length_m(points: &[[f64; 3]]) -> f64 {
    points.windows(2).map(|pair| flat(&pair[0]).distance(flat(&pair[1]))).sum()
}

impl Surveyed {
    fn rivers(&self) -> impl Iterator<Item = (&[[f64; 3]], Mouth)> {
        self.features.iter().filter_map(|feature| match feature {
            Feature::River { points, ends_in, .. } => Some((&points[..], *ends_in)),
            _ => None,
        })
    }

    fn roads(&self) -> impl Iterator<Item = &[[f64; 3]]> {
        self.features.iter().filter_map(|feature| match feature {
            Feature::Road { points, .. } => Some(&points[..]),
            _ => None,
        })
    }

    pub fn probe(&self, places: impl Iterator<Item = DVec2>, spacing_m: f64) -> Vec<Sample> {
        let samples = self.world.samples(&places.map(Into::into).collect::<Vec<_>>(), spacing_m).unwrap();
        self.world.rest();
        samples
    }

    /// A square of heights around the spawn that starts on a chunk's corner.
    fn heights(&self, spacing_m: f64, side: usize) -> Vec<f32> {
        let chunk_m = 128.0 * spacing_m;
        let origin = ((self.spawn / chunk_m).floor() - (side / 256) as f64) * chunk_m;
        let heights = self.world.heights(&Area::new(origin.into(), spacing_m, side, side)).unwrap();
        self.world.rest();
        heights
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_third_of_the_square_at_the_origin_is_land_and_much_of_it_is_one_piece() {
    const SIDE: usize = 250;
    for (recipe, seed) in (11..=16).flat_map(|seed| [("terra", seed), ("wilds", seed)]) {
        let world = world(recipe, seed);
        let generator = thalweg_world::generator(&world);
        let ids = generator.landform.regions_in([DVec2::splat(-1e6), DVec2::splat(1e6)], true);
        let continents: Vec<_> = ids
            .iter()
            .filter(|id| id.tier == Tier::Continent)
            .map(|id| generator.region(*id, SimdLevel::new(), 2))
            .collect();
        let lattice = Lattice { origin: DVec2::splat(-1e6), step_m: 8000.0, width: SIDE, depth: SIDE };
        let heights = generator.land(&continents, SimdLevel::new()).heights(lattice).unwrap();
        let mut land: HashSet<usize> = (0..SIDE * SIDE).filter(|cell| heights[*cell] > 0.0).collect();
        assert!(land.len() * 10 >= 3 * SIDE * SIDE, "seed {seed}: {}", land.len());

        let mut pieces_km2 = Vec::new();
        while let Some(&first) = land.iter().next() {
            let before = land.len();
            let mut open = vec![first];
            while let Some(cell) = open.pop() {
                if land.remove(&cell) {
                    open.extend([cell.wrapping_sub(SIDE), cell + SIDE]);
                    open.extend([cell.wrapping_sub(1), cell + 1].into_iter().filter(|next| next / SIDE == cell / SIDE));
                }
            }
            pieces_km2.push(64 * (before - land.len()));
        }
        assert!(pieces_km2.iter().any(|km2| *km2 >= 150_000) && pieces_km2.len() > 10, "seed {seed}: {pieces_km2:?}");
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn a_river_of_200_km_passes_the_spawn_and_lies_in_its_bed() {
    for surveyed in worlds() {
        let (longest, _) = surveyed.rivers().max_by(|a, b| length_m(a.0).total_cmp(&length_m(b.0))).unwrap();
        assert!(length_m(longest) >= 200_000.0);
        let all: Vec<_> = surveyed.rivers().collect();
        let mut rng = Rng(3);
        let mut any = || {
            let (points, _) = all[rng.below(all.len())];
            let index = rng.below(points.len() - 1);
            // Between two points, a stream of `wilds` steps down from pool to pool.
            let fraction = if surveyed.recipe == "wilds" { 0.0 } else { 0.4 };
            DVec3::from(points[index]).lerp(points[index + 1].into(), fraction).to_array()
        };
        let along = longest.iter().step_by(longest.len() / 15).chain(longest.last()).copied();
        let points: Vec<[f64; 3]> = along.chain((0..12).map(|_| any())).collect();
        for (point, found) in points.iter().zip(surveyed.probe(points.iter().map(flat), 0.25)) {
            let is_at_level = found.water_m.is_some_and(|water_m| (f64::from(water_m) - point[1]).abs() < 0.5);
            assert!(is_at_level && f64::from(found.height_m) < point[1], "{point:?}: {found:?}");
        }
    }
}

#[test]
fn no_river_climbs_jumps_or_ends_dry() {
    for surveyed in worlds() {
        let square = |point: &[f64; 3]| (flat(point) / 100.0).floor().as_i64vec2();
        let mut passing: HashMap<_, HashSet<usize>> = HashMap::new();
        for (river, (points, _)) in surveyed.rivers().enumerate() {
            for pair in points.windows(2) {
                assert!(pair[1][1] <= pair[0][1] && length_m(pair) < 420.0, "{pair:?}");
            }
            for point in points {
                passing.entry(square(point)).or_default().insert(river);
            }
        }
        let mut still_mouths = Vec::new();
        let mut joined = 0;
        for (points, mouth) in surveyed.rivers() {
            let last = points[points.len() - 1];
            if mouth != Mouth::River {
                still_mouths.push(last);
            } else if flat(&last).distance(surveyed.spawn) < 59_000.0 {
                let around = (0..9).filter_map(|index| {
                    passing.get(&(square(&last) + glam::I64Vec2::new(index % 3 - 1, index / 3 - 1)))
                });
                assert!(around.flatten().collect::<HashSet<_>>().len() > 1, "{last:?} meets no river");
                joined += 1;
            }
        }
        assert!(joined > 200);
        still_mouths.truncate(25);
        for (mouth, found) in still_mouths.iter().zip(surveyed.probe(still_mouths.iter().map(flat), 2.0)) {
            assert!(
                found.water_m.is_some_and(|water_m| (f64::from(water_m) - mouth[1]).abs() < 0.1),
                "{mouth:?}: {found:?}"
            );
        }
    }
}

#[test]
fn the_spawn_looks_down_over_a_valley_to_hills() {
    for surveyed in worlds() {
        let spawn = surveyed.world.spawn().unwrap();
        let ahead = (1..200).map(|step| surveyed.spawn + bearing(spawn.yaw_deg).as_dvec2() * 40.0 * f64::from(step));
        let rises_m: Vec<f64> =
            surveyed.probe(ahead, 32.0).iter().map(|found| f64::from(found.height_m) - spawn.position[1]).collect();
        assert!(rises_m[..25].iter().any(|rise_m| *rise_m < -40.0), "{rises_m:?}");
        assert!(rises_m[25..].iter().any(|rise_m| *rise_m > 150.0), "{rises_m:?}");
    }
}

#[test]
fn roads_join_across_districts_into_loops_and_towns_stand_where_rivers_meet() {
    // On a plain, where little is in a road's way.
    let world = world("terra", 3);
    let surveyed = Surveyed {
        recipe: "terra",
        features: world.features([0.0; 2], 45_000.0).unwrap().collect(),
        world,
        spawn: DVec2::ZERO,
    };
    let mut numbers = HashMap::new();
    let mut parents: Vec<usize> = Vec::new();
    let root = |parents: &[usize], point: usize| {
        std::iter::successors(Some(point), |point| Some(parents[*point]).filter(|up| up != point)).last().unwrap()
    };
    let mut loops = 0;
    for road in surveyed.roads() {
        for pair in road.windows(2) {
            assert!((pair[0][1] - pair[1][1]).abs() <= 0.14 * length_m(pair) + 0.01, "{pair:?}");
            let [from, to] = [&pair[0], &pair[1]].map(|point| {
                let number = *numbers.entry((flat(point) * 0.5).round().as_i64vec2()).or_insert(parents.len());
                parents.extend((number == parents.len()).then_some(number));
                number
            });
            let [from_root, to_root] = [from, to].map(|point| root(&parents, point));
            loops += usize::from(from != to && from_root == to_root);
            parents[to_root] = from_root;
        }
    }
    let mut networks: HashMap<usize, Vec<i64>> = HashMap::new();
    for (place, number) in &numbers {
        networks.entry(root(&parents, *number)).or_default().push(2 * place.x);
    }
    let widest_m = networks.values().map(|xs| xs.iter().max().unwrap() - xs.iter().min().unwrap()).max().unwrap();
    assert!(loops >= 5 && widest_m > 60_000, "{loops} loops, and a network {widest_m} m wide");

    let places = surveyed.world.places([0.0; 2], 40_000.0).unwrap();
    assert_eq!(places.iter().map(|place| &place.name).collect::<HashSet<_>>().len(), places.len());
    let towns: Vec<_> = places.iter().filter(|place| place.kind == PlaceKind::Town).collect();
    assert!(towns.len() >= 2 && places.len() > 40);
    for town in towns {
        let ends_here = |points: &[[f64; 3]]| flat(&points[points.len() - 1]).distance(flat(&town.position)) < 2000.0;
        assert!(surveyed.rivers().any(|(points, _)| ends_here(points) && length_m(points) > 8000.0), "{town:?}");
    }
}

/// The median distance, in cells, from a copy that is blurred over four, where that copy has such a slope.
pub fn roughness(heights: &[f32], side: usize, spacing_m: f64, slopes_deg: std::ops::Range<f64>) -> f64 {
    const REACH: usize = 16;
    let weights: Vec<f64> =
        (0..=2 * REACH).map(|step| (-((step as f64 - REACH as f64) / 4.0).powi(2) / 2.0).exp()).collect();
    let total: f64 = weights.iter().sum();
    let blur = |values: Vec<f64>, step: usize| -> Vec<f64> {
        let at = |index: usize| {
            weights
                .iter()
                .zip(values[index.saturating_sub(REACH * step)..].iter().step_by(step))
                .map(|(weight, value)| weight * value)
        };
        (0..values.len()).map(|index| at(index).sum::<f64>() / total).collect()
    };
    let blurred = [1, side].into_iter().fold(heights.iter().map(|height| f64::from(*height)).collect(), blur);
    let slope_deg = |index: usize| {
        let rise = (blurred[index + 1] - blurred[index - 1]).hypot(blurred[index + side] - blurred[index - side]);
        (rise / (2.0 * spacing_m)).atan().to_degrees()
    };
    let inner = (20..side - 20).flat_map(|row| row * side + 20..(row + 1) * side - 20);
    let mut strays: Vec<f64> = inner
        .filter(|index| slopes_deg.contains(&slope_deg(*index)))
        .map(|index| (f64::from(heights[index]) - blurred[index]).abs())
        .collect();
    assert!(strays.len() > 1000, "too little of it has such a slope");
    let middle = strays.len() / 2;
    *strays.select_nth_unstable_by(middle, f64::total_cmp).1 / spacing_m
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn soil_is_smooth_rock_is_rough_and_no_seam_shows() {
    const SIDE: usize = 2048;
    for surveyed in worlds() {
        let fine = surveyed.heights(1.0, SIDE);
        let soil = roughness(&fine, SIDE, 1.0, 15.0..35.0);
        let cliffs = roughness(&fine, SIDE, 1.0, 48.0..90.0);
        let coarse = surveyed.heights(8.0, SIDE);
        let hills = roughness(&coarse, SIDE, 8.0, 15.0..35.0);
        let seams = [&fine, &coarse].map(|heights| seam_deviation(heights, SIDE));
        let found = format!(
            "{} {}: soil {soil}, cliffs {cliffs}, at 8 m {hills}, seams {seams:?}",
            surveyed.recipe,
            surveyed.world.seed()
        );
        assert!((0.04..0.15).contains(&soil) && cliffs > 0.25 && (0.2..0.36).contains(&hills), "{found}");
        assert!(seams.iter().all(|seam| *seam <= 0.1), "{found}");
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn the_climate_comes_in_belts() {
    let world = world("terra", 11);
    let belt = |south_m: f64| {
        let points: Vec<[f64; 2]> = (-8..=8).map(|step| [f64::from(step) * 4000.0, south_m]).collect();
        let found = world.samples(&points, 1024.0).unwrap();
        let at_sea_level = |found: &Sample| found.temperature_c + 0.0065 * found.height_m.max(0.0);
        (
            found.iter().map(at_sea_level).sum::<f32>() / 17.0,
            found.iter().map(|found| found.rainfall_mm).sum::<f32>() / 17.0,
        )
    };
    let [polar, temperate, subtropical, tropical] = [-1.1e6, 0.0, 5e5, 1.25e6].map(belt);
    assert!(polar.0 < -5.0 && (7.0..17.0).contains(&temperate.0) && tropical.0 > 23.0);
    assert!(subtropical.1 < 650.0 && tropical.1 > 1000.0, "{subtropical:?} and {tropical:?}");
}

#[test]
fn the_proxy_and_the_preview_show_the_same_land() {
    let Surveyed { world, spawn, .. } = &TERRA[0];
    let origin = (*spawn / 512.0).floor() * 512.0 - 16_384.0;
    let sketched = world.heights(&Area::new(origin.into(), 512.0, 64, 64)).unwrap();
    let finer = world.heights(&Area::new(origin.into(), 64.0, 512, 512)).unwrap();
    let gap_m = |index: usize| (sketched[index] - finer[index / 64 * 8 * 512 + index % 64 * 8]).abs();
    let mean_gap_m = (0..64 * 64).map(gap_m).sum::<f32>() / 4096.0;
    assert!(mean_gap_m < 120.0, "{mean_gap_m} m");
    world.rest();

    let (area, pixels) = world.overview().unwrap();
    let land = pixels.iter().filter(|[_, green, blue]| green > blue).count();
    assert!(area.spacing_m() * 512.0 > 1.7e6 && (0.2..0.5).contains(&(land as f64 / pixels.len() as f64)), "{land}");
}

#[test]
fn a_bounded_terra_is_an_island_with_a_spawn_and_bad_keys_name_their_cure() {
    let world = World::open(&Recipe::from_toml("small", "base = 'terra'\nsize_m = 200000").unwrap(), 1);
    assert!(flat(&world.spawn().unwrap().position).abs().max_element() < 100_000.0);
    let heights = world.heights(&Area::new([-153_600.0; 2], 1024.0, 301, 301)).unwrap();
    let land: Vec<usize> = (0..heights.len()).filter(|index| heights[*index] > 0.0).collect();
    assert!(
        land.len() > 5000 && land.iter().all(|index| (index % 301).abs_diff(150).max((index / 301).abs_diff(150)) < 98)
    );
    for (line, cure) in [("size_m = 50000", "at least 200000"), ("water_level_m = 5", "mainlands.land")] {
        let error = Recipe::from_toml("bad", &format!("base = 'terra'\n{line}")).unwrap_err().to_string();
        assert!(error.contains(cure), "{error}");
    }
}
