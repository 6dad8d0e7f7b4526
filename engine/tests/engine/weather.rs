//! Tests how weather and figures are drawn, and the cheap world queries that a game makes to drive them.

use crate::studio::{SIZE, Studio, differing, mean};
use glam::{DVec3, Vec3Swizzles};
use std::collections::HashMap;
use thalweg_engine::render::{Figure, FigureKind, Weather};
use thalweg_engine::{Feature, Material, Recipe, StretchKind, World};

const TOWN: [f64; 2] = [-6442.0, -9760.0];

fn earth() -> World {
    World::open(&Recipe::load("earth").unwrap(), 1)
}

#[test]
fn each_kind_of_weather_shows_as_it_should_and_leaves_nothing_behind() {
    let mut studio = Studio::new(earth(), &[("view.distance_m", "2000")]);
    studio.stand([-6443.0, -9672.0], 1.7, [40.0, 0.0]);
    let fair = studio.shoot();
    let floor_m = studio.camera.position[1] as f32;
    let mut under = |change: &dyn Fn(&mut Weather)| {
        studio.weather = Weather::default();
        change(&mut studio.weather);
        studio.draw()
    };
    let third = fair.len() / 3;
    let sky = |pixels: &[[u8; 3]]| mean(&pixels[..third / 2]);
    let ground = |pixels: &[[u8; 3]]| mean(&pixels[2 * third..]);
    let grey = under(&|weather| weather.cloud = 1.0);
    assert!(sky(&grey).z - sky(&grey).x < 0.3 * (sky(&fair).z - sky(&fair).x) && ground(&grey).y < ground(&fair).y);
    assert!(ground(&under(&|weather| weather.wetness = 1.0)).y < 0.9 * ground(&fair).y);
    assert!(ground(&under(&|weather| weather.snow_cover = 1.0)).z > 2.0 * ground(&fair).z);
    let streaks =
        |pixels: &[[u8; 3]]| pixels[..third].windows(2).filter(|pair| pair[0][1].abs_diff(pair[1][1]) > 5).count();
    assert!(streaks(&under(&|weather| [weather.cloud, weather.rain] = [1.0; 2])) > streaks(&grey) + 100);
    assert!(streaks(&under(&|weather| [weather.cloud, weather.snow] = [1.0; 2])) > streaks(&grey) + 100);
    let mut misty =
        |floor_m: f32| differing(&under(&|weather| [weather.mist, weather.mist_floor_m] = [1.0, floor_m]), &fair);
    assert!(misty(floor_m) > 2 * misty(floor_m - 300.0));
    assert_eq!(differing(&under(&|weather| weather.rain = f32::NAN), &fair), 0);
}

const ON_WATER: [FigureKind; 2] = [FigureKind::Ripple, FigureKind::Eddy];

#[test]
fn ripples_and_eddies_disturb_the_water_where_they_are() {
    let mut studio = Studio::new(earth(), &[("view.distance_m", "500"), ("graphics.ripples", "true")]);
    studio.stand([13_900.0, -3900.0], 6.0, [0.0, -89.0]);
    let calm = studio.shoot();
    for kind in ON_WATER {
        let mut figure = Figure::new(kind, DVec3::from(studio.camera.position) + DVec3::new(2.5, -6.0, 0.0));
        (figure.effort, figure.size_m) = (1.0, 1.2);
        studio.renderer.set_figures(&[figure]);
        let image = studio.draw();
        let changed: Vec<usize> =
            (0..calm.len()).filter(|index| differing(&image[*index..=*index], &calm[*index..]) > 0).collect();
        assert!(
            changed.len() > 200 && changed.iter().all(|index| *index as u32 % SIZE[0] > SIZE[0] / 2),
            "{kind:?}: {}",
            changed.len()
        );
    }
}

#[test]
fn every_figure_is_drawn_where_it_is_and_any_number_in_a_few_calls() {
    let mut studio = Studio::new(
        earth(),
        &[("view.distance_m", "500"), ("graphics.shadows", "all"), ("graphics.shadow_size", "256")],
    );
    studio.stand(TOWN, 60.0, [0.0, 0.0]);
    let empty = studio.shoot();
    let calls = studio.drawn.calls;
    let ahead = DVec3::from(studio.camera.position) + DVec3::new(1.5, -0.6, -3.0);
    for kind in FigureKind::ALL.iter().filter(|kind| !ON_WATER.contains(kind)) {
        let is_large = matches!(kind, FigureKind::Hut | FigureKind::Ruin | FigureKind::Tent);
        let mut figure = Figure::new(*kind, ahead + DVec3::new(6.0, 0.0, -12.0) * f64::from(is_large));
        figure.effort = 1.0;
        figure.yaw_deg = 60.0;
        studio.renderer.set_figures(&[figure]);
        let image = studio.draw();
        let changed: Vec<usize> =
            (0..empty.len()).filter(|index| differing(&image[*index..=*index], &empty[*index..]) > 0).collect();
        let on_the_right = changed.iter().filter(|index| **index as u32 % SIZE[0] > SIZE[0] / 2).count();
        assert!(
            changed.len() > 10 && 10 * on_the_right > 9 * changed.len(),
            "{kind:?}: {on_the_right} of {}",
            changed.len()
        );
    }
    studio.renderer.set_figures(&vec![Figure::new(FigureKind::Villager, ahead - DVec3::Z * 20.0); 5000]);
    studio.draw();
    assert!(studio.drawn.calls <= calls + 12);
    studio.renderer.set_figures(&[]);
    assert_eq!(differing(&studio.draw(), &empty), 0);
    let material = studio.streamer.ground_at([-6443.0, -9772.0]).unwrap().material([-6443.0, -9772.0]);
    assert_eq!(material, Some(Material::Grass));
}

#[test]
fn the_cheap_questions_agree_with_the_full_ones() {
    let world = earth();
    let [low, high] = [-200.0, 200.0].map(|reach_m| TOWN.map(|middle| middle + reach_m));
    let props = world.props(low, high).unwrap();
    let buildings = world.buildings(TOWN, 200.0).unwrap();
    assert!(buildings.len() > 30);
    for building in &buildings {
        let same =
            props.iter().find(|prop| DVec3::from(prop.position).distance(building.position.into()) < 0.01).unwrap();
        assert!(same.model == building.model && (same.yaw_deg - building.yaw_deg).abs() < 0.01);
    }
    let stretches = world.stretches(TOWN, 500.0).unwrap();
    for kind in [StretchKind::River, StretchKind::Road, StretchKind::Lane, StretchKind::Field] {
        assert!(stretches.iter().any(|stretch| stretch.kind == kind), "{kind:?}");
    }
    assert!(
        stretches.iter().all(|stretch| stretch.kind != StretchKind::River || stretch.ends[0][1] >= stretch.ends[1][1])
    );
    let points = [TOWN, [14_000.0, -1500.0], [3000.0, -11_000.0], [16_245.0, -17_235.0]].map(|at| at.map(f64::round));
    for ([x, z], sample) in points.into_iter().zip(world.samples(&points, 0.25).unwrap()) {
        let climate = world.climate([x, sample.height_m.into(), z]).unwrap();
        assert!(
            (climate.temperature_c - sample.temperature_c).abs() < 0.1
                && (climate.rainfall_mm / sample.rainfall_mm - 1.0).abs() < 0.01
        );
        assert_eq!(world.recipe().biome_names().nth(climate.biome), Some(&sample.biome[..]));
    }
    assert!(world.stretches(TOWN, -1.0).is_err() && world.climate([f64::NAN; 3]).is_err());
}

#[test]
fn a_river_has_one_name_from_wherever_it_is_asked_for_and_no_other_on_its_continent_has_it() {
    for (recipe, radius_m) in [("earth", 25_000.0), ("terra", 12_000.0)] {
        let world = World::open(&Recipe::load(recipe).unwrap(), 3);
        let rivers = |centre: DVec3, radius_m: f64| {
            let river = |feature| match feature {
                Feature::River { name, points, .. } => Some((name, points)),
                _ => None,
            };
            world.features(centre.xz().into(), radius_m).unwrap().filter_map(river).collect::<Vec<_>>()
        };
        let home = if recipe == "earth" { DVec3::ZERO } else { world.spawn().unwrap().position.into() };
        let all = rivers(home, radius_m);
        let by_name: HashMap<&String, &Vec<[f64; 3]>> = all.iter().map(|(name, points)| (name, points)).collect();
        assert!(all.len() > 20 && by_name.len() == all.len());
        for river @ (_, points) in all.iter().step_by(all.len() / 5) {
            assert!(rivers(points[points.len() / 2].into(), 1.0).contains(river), "{}", river.0);
        }
    }
}
