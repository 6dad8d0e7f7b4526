//! How water follows the ground: dams, trenches, springs, the sea and the limits.

use crate::water_scenes::{area_m2, courses, faults, lakes, riversides, water_at, wet};
use crate::{around, few_or_all, sculpted, settings, stroke, world};
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use thalweg_engine::{
    Brush, Feature, Model, Mouth, PlaceKind, Recipe, Streamer, StretchKind, Stroke, Viewer, WaterLimit, World,
};
use thalweg_kernels::rng::Rng;

fn on_plane(height_m: impl Fn(f64, f64) -> f32 + Send + Sync + 'static) -> World {
    World::with_landform(height_m, &Recipe::from_toml("plain", "base = 'none'").unwrap(), 1, &Default::default())
}

/// Fills the depressions of a square grid from its border inwards. This shares no code with the solver.
fn filled(heights: &[f32], side: usize) -> Vec<f32> {
    let mut filled = vec![f32::NAN; heights.len()];
    let mut queue = BinaryHeap::new();
    let is_border = |index: &usize| [index % side, index / side].iter().any(|at| *at == 0 || *at == side - 1);
    let entry = |height_m: f32, index: usize| Reverse(((f64::from(height_m) * 1e5) as i64, index));
    for index in (0..heights.len()).filter(is_border) {
        filled[index] = heights[index];
        queue.push(entry(heights[index], index));
    }
    while let Some(Reverse((_, from))) = queue.pop() {
        for row in (from / side).saturating_sub(1)..(from / side + 2).min(side) {
            for to in ((from % side).saturating_sub(1)..(from % side + 2).min(side)).map(|column| row * side + column) {
                if filled[to].is_nan() {
                    filled[to] = heights[to].max(filled[from]);
                    queue.push(entry(filled[to], to));
                }
            }
        }
    }
    filled
}

#[test]
fn a_dam_holds_a_level_lake_at_the_height_that_an_independent_filler_finds() {
    for recipe in ["earth", "terra"] {
        let natural = world(recipe, 1);
        let mut checked = 0;
        for side in riversides(&natural).into_iter().take(few_or_all(5, 30)) {
            let dammed = sculpted(&natural, &[side.dam(5.0, 120.0)]);
            let near = natural.stretches(side.at.into(), 20.0).unwrap();
            if near.iter().any(|stretch| stretch.ends[0][1] > side.level_m + 2.0) {
                // The dam stands against a fall.
                continue;
            }
            let (level_m, shore) = lakes(&dammed, side.at).swap_remove(0);
            assert!(level_m > side.level_m && level_m < side.level_m + 5.0, "{side:?}: {level_m}");
            assert!(
                area_m2(&shore) > 0.0 && water_at(&dammed, side.at).is_none_or(|water_m| water_m > side.level_m + 4.0),
                "{side:?}"
            );
            assert_eq!(faults(&dammed, side.at), [""; 0], "{recipe}: {side:?}");
            if shore.iter().any(|at| (*at - side.at).abs().max_element() > 330.0) {
                continue;
            }
            let samples = wet(&dammed, &around(side.at, 1.0, 720));
            let heights: Vec<f32> = samples.iter().map(|sample| sample.0).collect();
            let filled = filled(&heights, 720);
            let in_lake = (0..samples.len()).filter(|index| samples[*index].1.map(f64::from) == Some(level_m));
            let deepest = in_lake.min_by(|a, b| heights[*a].total_cmp(&heights[*b])).unwrap();
            // The water runs 0.3 m deep over the spillway.
            let spill_m = f64::from(filled[deepest]);
            assert!((level_m - 0.45..level_m).contains(&spill_m), "{recipe}: {side:?}: {level_m} against {spill_m}");
            checked += 1;
        }
        assert!(checked >= 2, "{recipe}: {checked}");
    }
}

#[test]
fn a_trench_takes_the_river_and_leaves_a_dry_bed() {
    for recipe in ["earth", "terra"] {
        let natural = world(recipe, 1);
        let mut checked = 0;
        for side in riversides(&natural).into_iter().take(few_or_all(5, 20)) {
            let trench = side.bypass();
            let diverted = sculpted(&natural, &trench);
            assert_eq!(faults(&diverted, side.at), [""; 0], "{recipe}: {side:?}");
            let in_trench = DVec3::from(trench[0].end().unwrap()).xz();
            let is_in_trench = |at: &DVec3| at.xz().distance(in_trench) < 8.0;
            let crosses_river =
                natural.stretches(in_trench.into(), 40.0).unwrap().iter().any(|it| it.kind == StretchKind::River);
            // On a level river the water below backs up into the old bed, and beside a steep one the trench is a wall.
            if crosses_river || !(2.5..8.0).contains(&(side.level_m - side.below.y)) {
                continue;
            }
            let has_course = courses(&diverted, side.at).iter().any(|(points, _)| points.iter().any(is_in_trench));
            assert!(has_course || water_at(&diverted, in_trench).is_some(), "{recipe}: {side:?}");
            let old = natural.stretches(side.at.midpoint(side.below.xz()).into(), 60.0).unwrap();
            let middles = old.iter().filter(|it| it.kind == StretchKind::River).map(|it| DVec3::from(it.ends[0]).xz());
            let dry: Vec<bool> = middles.map(|at| water_at(&diverted, at).is_none()).collect();
            assert!(dry.is_empty() || dry.contains(&true), "{recipe}: {side:?}");
            checked += dry.len();
        }
        assert!(checked > 0, "{recipe}");
    }
}

#[test]
fn a_pit_beside_a_level_river_fills_and_puts_no_bar_across_the_river() {
    let natural = world("earth", 1);
    let at = DVec2::new(-6520.0, -9600.0);
    let dug = sculpted(&natural, &[stroke(Brush::Raise, at, 50.0, -25.0)]);
    assert!(water_at(&dug, at).is_some_and(|level_m| (7.3..7.6).contains(&level_m)) && courses(&dug, at).is_empty());
    let [before, after] = [&natural, &dug].map(|world| world.heights(&around(at, 1.0, 200)).unwrap());
    assert!(after.iter().zip(before).all(|(after, before)| after - before < 0.1));
}

#[test]
fn a_spring_runs_down_to_other_water_as_wide_as_its_flow_and_a_later_one_replaces_it() {
    let natural = world("earth", 1);
    let side = riversides(&natural)[0];
    let widest_m = |strokes: &[Stroke]| {
        let world = sculpted(&natural, strokes);
        assert_eq!(faults(&world, strokes[0].at().into()), [""; 0]);
        assert!(courses(&world, side.at).iter().all(|(_, mouth)| *mouth != Mouth::Ground));
        let width_m = |feature: Feature| if let Feature::River { width_m, .. } = feature { width_m } else { 0.0 };
        world.sculpted_water(side.at.into(), 3000.0).unwrap().into_iter().map(width_m).fold(0.0, f32::max)
    };
    let [small_m, large_m] = [0.25, 25.0].map(|flow| widest_m(&[side.spring(flow)]));
    assert!((1.0..=2.0).contains(&small_m) && (12.0..=20.0).contains(&large_m), "{small_m} {large_m}");
    assert_eq!(widest_m(&[side.spring(25.0), side.spring(0.25)]), small_m);
    assert_eq!(widest_m(&[side.spring(25.0), side.spring(0.0)]), 0.0);
}

#[test]
fn cutting_the_rim_lowers_a_natural_lake_and_a_new_one() {
    let natural = world("earth", 1);
    let side = riversides(&natural)[0];
    let dam = side.dam(5.0, 120.0);
    let notch = stroke(Brush::Level, side.at, 12.0, side.level_m + 1.5);
    let [full_m, cut_m] = [&[dam][..], &[dam, notch]].map(|strokes| lakes(&sculpted(&natural, strokes), side.at)[0].0);
    assert!(full_m > cut_m + 1.0 && (cut_m - side.level_m - 1.35).abs() < 0.01, "{full_m} {cut_m}");

    let features: Vec<Feature> = natural.features([0.0; 2], 40_000.0).unwrap().collect();
    let mut lowered = 0;
    for feature in &features {
        let Feature::Lake { level_m, shores, .. } = feature else { continue };
        let level_m = f64::from(*level_m);
        let outflow = features.iter().find_map(|feature| match feature {
            Feature::River { points, .. } if points[0][1] == level_m => Some(points.iter().copied().map(DVec3::from)),
            _ => None,
        });
        let Some(mut outflow) = outflow else { continue };
        let first = outflow.next().unwrap();
        let Some(low) = outflow.find(|point| point.y < level_m - 4.0).filter(|low| low.distance(first) < 600.0) else {
            continue;
        };
        let shore: Vec<DVec2> = shores[0].iter().map(|point| DVec3::from(*point).xz()).collect();
        let inside = first.xz() + (shore.iter().sum::<DVec2>() / shore.len() as f64 - first.xz()).normalize() * 150.0;
        if water_at(&natural, inside) != Some(level_m)
            || !natural.protected(first.xz().into(), 700.0).unwrap().is_empty()
        {
            continue;
        }
        let floor = |at: DVec2, below_m: f64| [at.x, level_m - below_m, at.y];
        let cut = [
            Stroke::ramp(floor(inside, 3.0), floor(first.xz(), 3.0), 10.0),
            Stroke::ramp(floor(first.xz(), 3.0), floor(low.xz(), 5.0), 10.0),
        ];
        let world = sculpted(&natural, &cut.map(Result::unwrap));
        assert_eq!(faults(&world, first.xz()), [""; 0], "{first}");
        let new_m = lakes(&world, inside)[0].0;
        assert!((level_m - 3.6..level_m - 1.0).contains(&new_m), "{first}: {level_m} to {new_m}");
        let is_old =
            |feature: Feature| matches!(feature, Feature::Lake { level_m: old_m, .. } if f64::from(old_m) == level_m);
        assert!(!world.features(inside.into(), 500.0).unwrap().any(is_old), "{first}");
        lowered += 1;
        if lowered == few_or_all(1, 8) {
            break;
        }
    }
    assert!(lowered > 0);
}

#[test]
fn a_pit_below_sea_level_stays_dry_until_a_channel_joins_it_to_the_coast() {
    let coast = on_plane(|x, _| (0.02 * x) as f32);
    let at = DVec2::new(400.0, 0.0);
    let pit = stroke(Brush::Level, at, 40.0, -4.0);
    for spacing_m in [0.25, 1.0, 8.0] {
        assert_eq!(wet(&sculpted(&coast, &[pit]), &around(at, spacing_m, 1)), [(-4.0, None)]);
    }
    assert_eq!(
        sculpted(&coast, &[pit]).read(&around(at, 1.0, 1), |spot| spot.water_fraction(), |_| {}).unwrap(),
        [0.0]
    );

    let channel = Stroke::ramp([-150.0, -2.0, 0.0], [370.0, -2.0, 0.0], 8.0).unwrap();
    let flooded = sculpted(&coast, &[pit, channel]);
    for spacing_m in [0.25, 1.0, 8.0] {
        assert_eq!(wet(&flooded, &around(at, spacing_m, 1)), [(-4.0, Some(0.0))]);
    }
    assert_eq!(faults(&flooded, DVec2::ZERO), [""; 0]);
    let closed = sculpted(&coast, &[pit, channel, stroke(Brush::Level, [200.0, 0.0], 30.0, 3.0)]);
    assert_eq!([100.0, 400.0].map(|x| water_at(&closed, DVec2::new(x, 0.0))), [Some(0.0), None]);
    // A spring fills the pit to its own rim.
    let fed = sculpted(&coast, &[pit, stroke(Brush::Spring, at + DVec2::X * 100.0, 5.0, 1.0)]);
    assert!(water_at(&fed, at).is_some_and(|level_m| (5.0..9.0).contains(&level_m)));
}

#[test]
fn a_maps_basin_below_sea_level_is_land_until_a_channel_floods_it() {
    let bottom = DVec2::new(2700.0, 1900.0);
    let side = bottom + DVec2::new(170.0, 100.0);
    let map = crate::maps::map_of([128, 128], [30.0; 2], |at| {
        (0.1 * (at.x - 600.0)).min(40.0) - 120.0 * (-at.distance_squared(bottom) / 500_f64.powi(2)).exp()
    });
    let mut recipe = Recipe::for_map(&map).unwrap();
    let natural = World::open(&recipe, 1);
    for spacing_m in [0.5, 8.0, 64.0] {
        let (height_m, water_m) = wet(&natural, &around(side, spacing_m, 1))[0];
        assert!(height_m < -40.0 && water_m.is_none(), "{spacing_m}: {height_m} {water_m:?}");
    }
    assert!(water_at(&natural, bottom).is_none_or(|level_m| level_m < -70.0));
    assert_eq!(water_at(&natural, DVec2::new(200.0, 1900.0)), Some(0.0));

    let fed = sculpted(&natural, &[stroke(Brush::Spring, bottom + DVec2::new(370.0, 200.0), 5.0, 1.0)]);
    assert!(water_at(&fed, side).is_some_and(|level_m| level_m > 30.0), "a spring fills the basin to its rim");

    let channel = Stroke::ramp([400.0, -3.0, 1900.0], [2250.0, -3.0, 1900.0], 25.0).unwrap();
    assert_eq!(water_at(&sculpted(&natural, &[channel]), side), Some(0.0));
    assert_eq!(water_at(&sculpted(&natural, &[channel]), bottom), Some(0.0));
    recipe.set("map.inland_seas", "true").unwrap();
    assert_eq!(water_at(&World::open(&recipe, 1), side), Some(0.0));
}

#[test]
fn a_lake_stops_below_the_lowest_house_and_its_roads_become_causeways() {
    let natural = world("earth", 1);
    let mut held = 0;
    for place in
        natural.places([0.0; 2], 40_000.0).unwrap().into_iter().filter(|place| place.kind == PlaceKind::Village)
    {
        let village = DVec3::from(place.position);
        let rivers = natural.features(village.xz().into(), 150.0).unwrap().filter_map(|feature| match feature {
            Feature::River { points, .. } => Some(points.into_iter().map(DVec3::from).collect::<Vec<_>>()),
            _ => None,
        });
        let below = rivers.into_iter().find_map(|points| {
            let from_village = points.into_iter().skip_while(|point| point.distance(village) > 160.0);
            from_village.into_iter().find(|point| point.distance(village) > 700.0 && point.y > 2.0)
        });
        let Some(below) = below else { continue };
        let world = sculpted(&natural, &[stroke(Brush::Raise, below.xz(), 450.0, village.y - below.y + 60.0)]);
        let is_held = |feature: &Feature| matches!(feature, Feature::Lake { limit: Some(WaterLimit::Houses), .. });
        held += usize::from(world.sculpted_water(village.xz().into(), 2000.0).unwrap().iter().any(is_held));

        let houses =
            world.buildings(village.xz().into(), 1500.0).unwrap().into_iter().filter(|it| it.model != Model::Bridge);
        let houses: Vec<[f64; 2]> = houses.map(|house| DVec3::from(house.position).xz().into()).collect();
        assert!(world.samples(&houses, 1.0).unwrap().iter().all(|sample| sample.water_m.is_none()), "{village}");
        let roads =
            world.stretches(village.xz().into(), 1000.0).unwrap().into_iter().filter(|it| it.kind == StretchKind::Road);
        let roads: Vec<DVec3> = roads.map(|road| road.ends[0].into()).collect();
        let samples = world.samples(&roads.iter().map(|at| at.xz().into()).collect::<Vec<_>>(), 1.0).unwrap();
        for (road, sample) in roads.iter().zip(samples) {
            let is_passable = |water_m: f32| f64::from(water_m) < road.y || water_m - sample.height_m < 0.35;
            assert!(sample.water_m.is_none_or(is_passable), "the road at {road} is under {sample:?}");
        }
        if held == few_or_all(1, 5) {
            return;
        }
    }
    panic!("only {held} lakes reached a house");
}

#[test]
fn a_lake_that_would_spill_into_a_town_stops_short_and_the_river_goes_on() {
    let dam = Stroke::ramp([-9130.0, 14.0, -6700.0], [-8750.0, 14.0, -6700.0], 25.0).unwrap();
    let world = sculpted(&world("earth", 7), &[dam]);
    let water = world.sculpted_water([-8600.0, -6300.0], 1000.0).unwrap();
    let cottage_m = 4.74;
    let is_held = |it: &Feature| matches!(it, Feature::Lake { limit: Some(WaterLimit::Houses), level_m, .. } if *level_m < cottage_m);
    assert!(!water.is_empty() && water.iter().all(is_held));
    assert!(water_at(&world, DVec2::new(-8855.0, -7672.0)).is_some());
}

#[test]
fn a_lowered_lake_keeps_its_name_and_its_inflow_does_not_stand_on_walls() {
    let natural = world("earth", 7);
    let world = sculpted(&natural, &[Stroke::ramp([-8320.0, 6.0, -2755.0], [-7726.0, 5.5, -4029.0], 20.0).unwrap()]);
    let mouth = DVec2::new(-8801.0, -1878.0);
    let is_named = |it: Feature| matches!(it, Feature::Lake { name: Some(name), .. } if name == "Lake Marinwyn");
    assert!(world.sculpted_water(mouth.into(), 300.0).unwrap().into_iter().any(is_named));
    let [before, after] = [&natural, &world].map(|world| world.heights(&around(mouth, 1.0, 100)).unwrap());
    let raised_m = after.iter().zip(before).map(|(after, before)| after - before).fold(0.0, f32::max);
    assert!(raised_m < 2.0, "{raised_m}");
    assert_eq!(faults(&world, mouth), [""; 0]);
}

#[test]
fn lakes_reach_ten_square_kilometres_and_courses_ten_kilometres_and_both_then_end_well() {
    let bowl = on_plane(|x, z| (100.0 + 0.01 * x.hypot(z)) as f32);
    let filled = sculpted(&bowl, &[stroke(Brush::Spring, [300.0, 0.0], 5.0, 1.0)]);
    let (level_m, shore) = lakes(&filled, DVec2::ZERO).swap_remove(0);
    assert!(area_m2(&shore) > 10e6, "{}", area_m2(&shore));
    let is_limited = |feature: &Feature| matches!(feature, Feature::Lake { limit: Some(WaterLimit::Size), .. });
    assert!(filled.sculpted_water([0.0; 2], 100.0).unwrap().iter().any(is_limited));
    assert_eq!(faults(&filled, shore[0]), [""; 0]);
    // These are the levels that are drawn from 20 km away and farther.
    for spacing_m in [64.0, 128.0, 256.0] {
        assert_eq!(wet(&filled, &around(DVec2::ZERO, spacing_m, 1))[0].1.map(f64::from), Some(level_m), "{spacing_m}");
    }

    let valley = on_plane(|x, z| (2000.0 - 0.05 * x + 0.1 * z.abs()) as f32);
    let running = sculpted(&valley, &[stroke(Brush::Spring, [0.0, 0.0], 5.0, 1.0)]);
    let ends = courses(&running, DVec2::ZERO).into_iter().map(|(points, mouth)| (points[points.len() - 1], mouth));
    let (end, mouth) = ends.max_by(|a, b| a.0.x.total_cmp(&b.0.x)).unwrap();
    assert!(end.x > 14_000.0 && mouth == Mouth::Ground, "{end} {mouth:?}");
    assert_eq!(faults(&running, end.xz()), [""; 0]);
}

fn any_stroke(rng: &mut Rng, centre: DVec2, level_m: f64) -> Stroke {
    let mut roll = |low: f32, high: f32| f64::from(rng.roll(low, high));
    let at = centre + DVec2::new(roll(-1.0, 1.0), roll(-1.0, 1.0)) * 50.0;
    let radius_m = roll(2.0, 9.0).powi(2);
    let other = at + DVec2::from_angle(roll(0.0, 6.3)) * roll(20.0, 200.0);
    match roll(0.0, 10.0) as u32 {
        0..=3 => stroke(Brush::Raise, at, radius_m, roll(-0.3, 0.4) * radius_m),
        4 | 5 => stroke(Brush::Level, at, radius_m, level_m + roll(-5.0, 6.0)),
        6 | 7 => {
            let [from_m, to_m] = [(); 2].map(|()| level_m + roll(-5.0, 6.0));
            Stroke::ramp([at.x, from_m, at.y], [other.x, to_m, other.y], roll(2.0, 15.0)).unwrap()
        }
        8 => stroke([Brush::Rain, Brush::Smooth][roll(0.0, 2.0) as usize], at, radius_m, roll(0.0, 1.0)),
        _ => stroke(Brush::Spring, other, 5.0, roll(0.0, 3.0).powi(3)),
    }
}

#[test]
fn water_among_random_strokes_has_banks_runs_downhill_and_flows_on() {
    let mut all_faults = Vec::new();
    let mut changed = 0;
    let cases = few_or_all(8, 60);
    for recipe in ["earth", "terra"] {
        let natural = world(recipe, 2);
        let sides = riversides(&natural);
        for case in 0..cases {
            let mut rng = Rng(case).named(recipe);
            let side = sides[rng.below(sides.len())];
            let strokes: Vec<Stroke> =
                (0..2 + rng.below(7)).map(|_| any_stroke(&mut rng, side.at, side.level_m)).collect();
            let world = sculpted(&natural, &strokes);
            changed += u64::from(!world.sculpted_water(side.at.into(), 500.0).unwrap().is_empty());
            let found = faults(&world, side.at);
            all_faults.extend(found.into_iter().map(|fault| format!("{recipe}, case {case}: {fault}")));
        }
    }
    assert!(all_faults.is_empty(), "{}", all_faults.join("\n"));
    assert!(changed > cases, "only {changed} cases moved any water");
}

#[test]
fn the_water_has_the_same_bits_for_any_workers_order_and_cache_and_undo_restores_them() {
    let warm = world("earth", 2);
    let side = riversides(&warm)[1];
    let area = around(side.at, 2.0, 300);
    let bits = |world: &World, area| {
        world.read(area, |spot| (spot.height_m().to_bits(), spot.water_m().map(f32::to_bits)), |_| {}).unwrap()
    };
    let mut rng = Rng(5);
    let mut strokes = vec![side.dam(4.0, 100.0), side.spring(2.0)];
    strokes.extend((0..few_or_all(6, 30)).map(|_| any_stroke(&mut rng, side.at, side.level_m)));
    strokes.push(stroke(Brush::Raise, side.at + 3000.0, 5.0, 1.0));
    let versions: Vec<_> = (0..=strokes.len()).map(|count| bits(&sculpted(&warm, &strokes[..count]), &area)).collect();
    for count in (0..strokes.len()).rev() {
        assert!(bits(&sculpted(&warm, &strokes[..count]), &area) == versions[count], "undoing to {count}");
    }
    let scant = settings("default", &[("jobs.workers", "1"), ("jobs.simd", "baseline"), ("memory.limit_mib", "32")]);
    let cold = sculpted(&World::open_with(warm.recipe(), 2, &scant, None), &strokes);
    let halves = [150, 0].map(|row| area.part([0, row], [300, 150]));
    let [second, first] = halves.each_ref().map(|half| bits(&cold, half));
    assert!([first, second].concat() == versions[strokes.len()]);
}

#[test]
fn a_streamer_shows_a_lake_rise_to_its_level_and_drain_again() {
    let natural = world("earth", 1);
    let side = riversides(&natural)[0];
    let dammed = sculpted(&natural, &[side.dam(5.0, 120.0)]);
    let level_m = lakes(&dammed, side.at)[0].0;
    let at = side.at - side.downstream * 15.0;
    let mut streamer =
        Streamer::new(&natural, &settings("software", &[("view.distance_m", "300"), ("view.water_s", "1")])).unwrap();
    // The clock is the test's own, and moves only while the streamer is not waiting for any chunk.
    let mut now = std::time::Duration::ZERO;
    let [before, rising, draining] = [&natural, &dammed, &natural].map(|world| {
        streamer.set_edits(world.edits());
        let mut levels_m = Vec::new();
        loop {
            let update = streamer.update(&Viewer::at([at.x, level_m + 2.0, at.y]), &mut (), || now);
            assert!(update.failure.is_none() && !update.hole, "{update:?}");
            levels_m.extend(streamer.ground_at(at).map(|ground| f64::from(ground.top_m(at))));
            if update.complete {
                levels_m.dedup();
                return levels_m;
            }
            let is_busy = streamer.wanted().any(|wanted| matches!(wanted.state, thalweg_engine::ChunkState::At(_)));
            now += std::time::Duration::from_millis(if is_busy { 0 } else { 20 });
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    });
    assert!(rising.len() > 5 && rising.is_sorted() && rising.last() == Some(&level_m), "{rising:?}");
    assert!(draining.len() > 5 && draining.last() == before.last(), "{draining:?}");
}
