//! Water leads from the end of each river into what it says that it ends in.

use crate::maps::{map_of, rivers};
use crate::{around, world};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Feature, Mouth, Recipe, Spot, World};

/// Finer than the narrowest brook is wide.
const SPACING_M: f64 = 2.0;
/// A mouth is at sea once its water reaches this far out, on the sea's own level. That is past any outfall's usual end.
const OPEN_SEA_M: f64 = 340.0;
/// What a boat needs.
const DRAUGHT_M: f32 = 0.25;

/// Whether water of `depth_m` leads from `from` to a place that `is_goal`, which is given with the water's level.
fn water_leads(world: &World, from: DVec2, reach_m: f64, depth_m: f32, is_goal: impl Fn(DVec2, f32) -> bool) -> bool {
    let side = 2 * (reach_m / SPACING_M) as usize + 1;
    let area = around(from, SPACING_M, side);
    let level = move |spot: &Spot| spot.water_m().filter(|water_m| water_m - spot.height_m() > depth_m);
    let mut levels = world.read(&area, level, |_| {}).unwrap();
    let beside = |[column, row]: [usize; 2]| {
        let span = move |middle: usize| middle.saturating_sub(1)..side.min(middle + 2);
        span(row).flat_map(move |row| span(column).map(move |column| [column, row]))
    };
    let mut open: Vec<[usize; 2]> = beside([side / 2; 2]).collect();
    while let Some([column, row]) = open.pop() {
        if let Some(level_m) = levels[row * side + column].take() {
            if is_goal(area.position(column, row).into(), level_m) {
                return true;
            }
            open.extend(beside([column, row]));
        }
    }
    false
}

fn features_near(world: &World, centre: DVec2, radius_m: f64) -> Vec<Feature> {
    world.features(centre.into(), radius_m).unwrap().collect()
}

/// `count` rivers that end in `kind`, from all over the list.
fn ending_in(features: &[Feature], kind: Mouth, count: usize) -> impl Iterator<Item = &[[f64; 3]]> {
    let all: Vec<_> = rivers(features).filter(|(_, ends_in)| *ends_in == kind).map(|(points, _)| points).collect();
    assert!(all.len() >= count, "only {} rivers end in {kind:?}", all.len());
    (0..count).map(move |index| all[index * all.len() / count])
}

fn end_of(river: &[[f64; 3]]) -> DVec3 {
    river[river.len() - 1].into()
}

#[track_caller]
fn assert_reach_the_sea(world: &World, centre: DVec2, radius_m: f64, count: usize) {
    let features = features_near(world, centre, radius_m);
    let mouths = ending_in(&features, Mouth::Sea, crate::few_or_all(count / 5, count)).map(|river| end_of(river).xz());
    let is_joined = |mouth: &DVec2| {
        let is_at_sea = |at: DVec2, level_m: f32| level_m == 0.0 && at.distance(*mouth) > OPEN_SEA_M;
        // A river's last reach may lie at the sea's level too.
        let is_open = |at: DVec2| {
            rivers(&features).flat_map(|(points, _)| points).all(|point| DVec3::from(*point).xz().distance(at) > 60.0)
        };
        water_leads(world, *mouth, OPEN_SEA_M + 4.0, DRAUGHT_M, |at, level_m| is_at_sea(at, level_m) && is_open(at))
    };
    let stranded: Vec<DVec2> = mouths.filter(|mouth| !is_joined(mouth)).collect();
    assert!(stranded.is_empty(), "{stranded:?}");
}

#[test]
fn the_rivers_of_earth_reach_the_sea() {
    for seed in [1, 4242] {
        assert_reach_the_sea(&world("earth", seed), DVec2::ZERO, 32_000.0, 45);
    }
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn the_rivers_of_an_archipelago_reach_the_sea() {
    assert_reach_the_sea(&world("archipelago", 9), DVec2::ZERO, 32_000.0, 50);
}

#[test]
fn the_rivers_of_terra_reach_the_sea() {
    assert_reach_the_sea(&world("terra", 1), DVec2::new(560_000.0, -70_000.0), 60_000.0, 30);
}

#[test]
fn the_rivers_of_a_map_reach_the_sea() {
    // An island with a valley every ten degrees, whose shelf is shallow on one side and steep on the other.
    let middle = DVec2::splat(9000.0);
    let island = map_of([300; 2], [60.0; 2], |at| {
        let (way, out_m) = (at - middle).normalize_and_length();
        let land_m = (7500.0 - out_m) * (0.06 + 0.04 * way.x);
        land_m + 0.25 * land_m.clamp(0.0, 150.0) * (36.0 * way.to_angle() + (out_m / 700.0).sin()).sin()
    });
    assert_reach_the_sea(&World::open(&Recipe::for_map(&island).unwrap(), 5), middle, 9000.0, 30);
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn tributaries_reach_their_rivers_and_lakes_and_lakes_their_outlets() {
    for recipe in ["earth", "terra"] {
        let world = world(recipe, 6);
        let features = features_near(&world, DVec3::from(world.spawn().unwrap().position).xz(), 30_000.0);
        for river in ending_in(&features, Mouth::River, 10).chain(ending_in(&features, Mouth::Lake, 5)) {
            let end = end_of(river);
            let is_beyond = |at: DVec2, level_m: f32| {
                f64::from(level_m) < end.y + 0.01
                    && river.iter().all(|point| DVec3::from(*point).xz().distance(at) > 40.0)
            };
            assert!(water_leads(&world, end.xz(), 80.0, 0.0, is_beyond), "{recipe}: stranded at {end}");
        }

        let levels = features.iter().filter_map(|feature| match feature {
            Feature::Lake { level_m, .. } => Some(f64::from(*level_m)),
            _ => None,
        });
        let outlets: Vec<_> =
            levels.filter_map(|level_m| rivers(&features).find(|(river, _)| river[0][1] == level_m)).collect();
        assert!(outlets.len() >= 3, "{recipe}");
        for (outlet, _) in outlets.into_iter().take(10) {
            let [source, below] = [0, 3.min(outlet.len() - 1)].map(|index| DVec3::from(outlet[index]));
            let is_in_lake = |at: DVec2, level_m: f32| {
                f64::from(level_m) == source.y
                    && outlet.iter().all(|point| DVec3::from(*point).xz().distance(at) > 20.0)
            };
            assert!(water_leads(&world, below.xz(), 160.0, 0.0, is_in_lake), "{recipe}: no lake above {source}");
        }
    }
}

#[test]
fn a_road_passes_the_tip_of_an_oxbow_with_no_bridge() {
    let world = world("terra", 338_979);
    let tip = DVec2::new(42_290.0, 48_820.0);
    let on_roads = features_near(&world, tip, 150.0).into_iter().flat_map(|feature| match feature {
        Feature::Road { points, .. } => points,
        _ => Vec::new(),
    });
    let near = on_roads.map(|point| DVec3::from(point).xz()).filter(|at| at.distance(tip) < 150.0);
    let samples = world.samples(&near.map(Into::into).collect::<Vec<_>>(), 1.0).unwrap();
    assert!(samples.len() > 10 && samples.iter().all(|sample| sample.water_m.is_none()));
    let is_wet = world.read(&around(tip, SPACING_M, 41), |spot| spot.water_m().is_some(), |_| {}).unwrap();
    assert!(is_wet.contains(&true), "the oxbow is gone");
}

#[test]
fn a_river_into_an_inland_basin_below_sea_level_ends_in_open_water_and_digs_no_dead_end() {
    for (seed, mouth) in [(3, [14_267.0, -21_189.0]), (8, [3993.0, -18_037.0])] {
        let wet = |spot: &Spot| spot.water_m() == Some(0.0);
        let is_wet = world("earth", seed).read(&around(mouth.into(), 10.0, 61), wet, |_| {}).unwrap();
        let is_in_pool = |cell: usize| (0..25).all(|step| is_wet[cell + step / 5 * 61 + step % 5]);
        assert!((0..56 * 61).any(is_in_pool), "seed {seed}: there is no water 50 m wide");
    }
    // A ridge stands between this basin and the sea.
    let on_ridge = around(DVec2::new(-26_730.0, -18_720.0), 4.0, 30);
    assert!(world("earth", 8).heights(&on_ridge).unwrap().iter().all(|height_m| *height_m > 0.0));
}
