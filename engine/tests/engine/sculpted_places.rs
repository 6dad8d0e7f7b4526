//! What follows the strokes, and what they spare: water, plants, paint, roads and houses.

use crate::water_scenes::{faults, wet};
use crate::{around, sculpted, stroke, world};
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_engine::{Area, Brush, Feature, MapLayer, Material, Model, Mouth, PlaceKind, World};

/// Points on lake shores and on gentle stretches of rivers, well above the sea and away from roads.
fn watersides(world: &World) -> [Vec<DVec3>; 2] {
    let [x, _, z] = world.spawn().unwrap().position;
    let mut shores = Vec::new();
    let mut banks = Vec::new();
    for feature in world.features([x, z], 15_000.0).unwrap() {
        match feature {
            Feature::Lake { shores: rings, .. } => shores.push(DVec3::from(rings[0][rings[0].len() / 3])),
            Feature::River { points, ends_in: Mouth::Sea | Mouth::River, .. } if points.len() > 60 => {
                let [above, middle, below] =
                    [-20, 0, 20].map(|step| DVec3::from(points[(points.len() / 2).wrapping_add_signed(step)]));
                banks.extend((above.y - below.y < 0.01 * above.distance(below)).then_some(middle));
            }
            _ => {}
        }
    }
    let is_free = |at: &DVec3| at.y > 1.0 && world.protected(at.xz().into(), 120.0).unwrap().is_empty();
    [shores, banks].map(|all| all.into_iter().filter(is_free).take(3).collect())
}

#[test]
fn what_is_dug_beside_a_lake_or_a_river_fills_with_its_water_and_none_hangs() {
    for recipe in ["earth", "terra"] {
        let natural = world(recipe, 1);
        let watersides = watersides(&natural);
        assert!(watersides.iter().all(|found| !found.is_empty()), "{recipe}");
        for at in watersides.concat() {
            let near = around(at.xz(), 0.5, 61);
            let pond = sculpted(&natural, &[stroke(Brush::Level, at.xz(), 40.0, at.y - 3.0)]);
            let is_filled = |(_, water_m): &(f32, Option<f32>)| {
                water_m.is_some_and(|level_m| (-2.5..0.6).contains(&(f64::from(level_m) - at.y)))
            };
            let filled = wet(&pond, &near).iter().filter(|sample| is_filled(sample)).count();
            assert!(filled > 61 * 61 * 9 / 10, "{recipe} at {at}: {filled} samples are under its water");

            let pit = sculpted(&natural, &[stroke(Brush::Raise, at.xz() + 40.0, 250.0, -60.0)]);
            assert_eq!(faults(&pit, at.xz()), [""; 0], "{recipe} at {at}");

            let island = sculpted(&natural, &[stroke(Brush::Level, at.xz(), 40.0, at.y + 2.0)]);
            assert!(
                wet(&island, &near)
                    .iter()
                    .all(|(_, water_m)| water_m.is_none_or(|level_m| f64::from(level_m) > at.y + 1.0))
            );
        }
    }
}

#[test]
fn the_spawn_point_stays_where_it_is_and_follows_the_ground() {
    let natural = world("endless", 1);
    let at = DVec3::from(natural.spawn().unwrap().position).xz();
    let pit = sculpted(&natural, &[stroke(Brush::Level, at, 20.0, -4.0)]);
    assert_eq!(wet(&pit, &around(at, 1.0, 1)), [(-4.0, None)]);
    assert_eq!(DVec3::from(pit.spawn().unwrap().position).xz(), at);
    assert!((pit.spawn().unwrap().position[1] + 4.0).abs() < 0.3);
}

#[test]
fn houses_roads_and_bridges_keep_their_ground() {
    let natural = world("earth", 1);
    let places = natural.places([0.0; 2], 40_000.0).unwrap();
    let buildings_near = |at: DVec2| {
        let props = natural.props((at - 250.0).into(), (at + 250.0).into()).unwrap();
        props.into_iter().filter(|prop| prop.model.is_building()).collect::<Vec<_>>()
    };
    let mut villages =
        places.iter().filter(|place| place.kind == PlaceKind::Village).map(|place| DVec3::from(place.position).xz());
    let at = villages.find(|at| buildings_near(*at).iter().any(|prop| prop.model == Model::Bridge)).unwrap();

    let mut points: Vec<[f64; 2]> = Vec::new();
    for building in buildings_near(at).into_iter().filter(|building| building.model != Model::Bridge) {
        let [length_m, width_m] = building.model.footprint_m().map(f64::from);
        let way = DVec2::from_angle(f64::from(building.yaw_deg - 90.0).to_radians());
        let corners = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]
            .map(|[along, across]| way.rotate(DVec2::new(along * length_m, across * width_m)));
        points.extend(corners.map(|corner| (DVec3::from(building.position).xz() + corner).to_array()));
    }
    let stretches = natural.protected(at.into(), 250.0).unwrap();
    let house_corners = points.len();
    points.extend(stretches.iter().map(|stretch| DVec3::from(stretch.ends[0]).xz().to_array()));
    assert!(stretches.len() > 50 && points.len() > stretches.len() + 40);

    for amount in [80.0, -80.0] {
        let world = sculpted(&natural, &[stroke(Brush::Raise, at, 500.0, amount), stroke(Brush::Rain, at, 300.0, 1.0)]);
        // Where the water has moved, a road gets a ford or a causeway.
        let is_on_land = |at: &[f64; 2]| world.sculpted_water(*at, 25.0).unwrap().is_empty();
        let points: Vec<[f64; 2]> = (0..)
            .zip(&points)
            .filter(|(index, at)| *index < house_corners || is_on_land(at))
            .map(|(_, at)| *at)
            .collect();
        assert!(points.len() > house_corners + 20);
        for spacing_m in [0.25, 1.0, 8.0] {
            let [before, after] = [&natural, &world].map(|world| world.samples(&points, spacing_m).unwrap());
            let moved_m = before.iter().zip(after).map(|(before, after)| (before.height_m - after.height_m).abs());
            let moved_m = moved_m.fold(0.0, f32::max);
            assert!(moved_m < 0.02 * spacing_m as f32 + 0.02, "by {moved_m} m at {spacing_m} m");
        }
        let area = around(at, 8.0, 80);
        let [before, after] = [&natural, &world].map(|world| world.heights(&area).unwrap());
        assert!(before.iter().zip(after).any(|(before, after)| (before - after).abs() > 30.0), "nothing was sculpted");
    }
}

#[test]
fn plants_paint_and_the_map_follow() {
    let natural = world("plains", 1);
    let at = DVec3::from(natural.spawn().unwrap().position).xz();
    let props = |world: &World| world.props((at - 25.0).into(), (at + 25.0).into()).unwrap();
    let plant = stroke(Brush::Plant, at, 60.0, 1.0);
    let wood = props(&sculpted(&natural, &[plant]));
    assert!(wood.iter().filter(|prop| prop.model.is_tree()).count() > props(&natural).len() + 35);
    assert!(props(&natural).iter().all(|wild| wood.contains(wild)));
    assert_eq!(props(&sculpted(&natural, &[plant, stroke(Brush::Clear, at, 60.0, 1.0)])), []);
    let lifted = props(&sculpted(&natural, &[plant, stroke(Brush::Level, at, 100.0, 55.0)]));
    assert!(lifted.len() > 35 && lifted.iter().all(|prop| prop.position[1] == 55.0));

    let flank = around(at + DVec2::X * 15.0, 1.0, 4);
    let crag = sculpted(&natural, &[stroke(Brush::Raise, at, 30.0, 60.0)]);
    let grass = |world: &World| world.read(&flank, |spot| spot.material(Material::Grass), |_| {}).unwrap()[0];
    assert!(grass(&natural) > 0.5 && grass(&crag) < 0.05);
    let [before, after] = [&natural, &crag].map(|world| world.map(&flank, MapLayer::Shaded, |_| {}).unwrap());
    assert_ne!(before, after);
}

#[test]
fn the_bounds_of_a_large_area_hold_a_thin_tower() {
    let natural = world("plains", 1);
    let tower = sculpted(&natural, &[stroke(Brush::Raise, [1001.0, 1001.0], 3.0, 2000.0)]);
    assert!(tower.height_bounds(&Area::new([0.0; 2], 1.0, 16_385, 16_385)).unwrap()[1] > 1900.0);
}
