//! The towns of the recipe key `sites.towns`.

use crate::terra::{WILDS, flat};
use glam::DVec2;
use thalweg_engine::{Feature, Model, PlacedProp, Recipe, StretchKind, World};

/// The corners of a building's footprint.
fn outline(building: &PlacedProp) -> [DVec2; 4] {
    let axis = DVec2::from_angle(f64::from(building.yaw_deg - 90.0).to_radians());
    let half = glam::Vec2::from(building.model.footprint_m()).as_dvec2();
    [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
        .map(|corner| flat(&building.position) + axis.rotate(half * DVec2::from(corner)))
}

fn contains(outline: &[DVec2; 4], at: DVec2) -> bool {
    let sides = [0, 1, 2, 3].map(|side| (outline[(side + 1) % 4] - outline[side]).perp_dot(at - outline[side]));
    sides.iter().all(|side| *side > 0.0) || sides.iter().all(|side| *side < 0.0)
}

#[test]
fn every_town_of_the_wilds_is_on_a_road_with_a_square_an_inn_and_a_mill_or_a_quay_and_nothing_overlaps() {
    let (mut towns, mut with_waterside) = (0, 0);
    for world in WILDS.iter().map(|surveyed| &surveyed.world) {
        let places = world.places(flat(&world.spawn().unwrap().position).into(), 40_000.0).unwrap();
        for town in places.iter().filter(|place| place.kind.is_settled()) {
            let centre = flat(&town.position).into();
            let streets = world.stretches(centre, 15.0).unwrap();
            assert!(streets.iter().any(|it| it.kind == StretchKind::Road), "{} has no road", town.name);
            assert!(
                streets.iter().any(|it| it.kind == StretchKind::Lane && it.half_width_m > 10.0),
                "{} has no square",
                town.name
            );
            let buildings = world.buildings(centre, 500.0).unwrap();
            let count = |model: Model| buildings.iter().filter(|it| it.model == model).count();
            assert_eq!(count(Model::Inn), 1, "{}", town.name);
            towns += 1;
            with_waterside += usize::from(count(Model::Mill) + count(Model::Quay) > 0);

            let field = |feature| match feature {
                Feature::Field { corners, .. } => Some(corners.map(DVec2::from)),
                _ => None,
            };
            let houses = buildings.iter().filter(|it| !matches!(it.model, Model::Bridge | Model::Quay)).map(outline);
            let lots: Vec<[DVec2; 4]> =
                world.features(centre, 400.0).unwrap().filter_map(field).chain(houses).collect();
            for (index, lot) in lots.iter().enumerate() {
                let overlaps = |other: &[DVec2; 4]| {
                    lot.iter().any(|at| contains(other, *at)) || other.iter().any(|at| contains(lot, *at))
                };
                assert!(!lots[..index].iter().any(overlaps), "{lot:?} in {}", town.name);
            }
        }
    }
    assert!(towns > 20 && with_waterside == towns, "{with_waterside} of {towns}");
}

#[test]
fn houses_follow_the_climate_and_fences_follow_the_ground() {
    for (temperature_c, rainfall_mm, home) in
        [(-4, 900, Model::Cabin), (24, 150, Model::Adobe), (30, 2500, Model::Longhouse), (13, 1200, Model::Cottage)]
    {
        let text = format!(
            "base = 'earth'\n[sites]\ntowns = true\n[climate]\ntemperature_c = {temperature_c}\ntemperature_range_c = 0\nrainfall_mm = {rainfall_mm}"
        );
        let world = World::open(&Recipe::from_toml("test", &text).unwrap(), 1);
        let places = world.places([0.0; 2], 25_000.0).unwrap();
        let town = flat(
            &places.iter().filter(|it| it.kind.is_settled()).min_by_key(|it| it.position[1] as i64).unwrap().position,
        );
        let props = world.props((town - 200.0).into(), (town + 200.0).into()).unwrap();
        assert!(
            [home, Model::Wall, Model::Hedge].iter().all(|model| props.iter().any(|prop| prop.model == *model)),
            "{home:?}"
        );
        let fences: Vec<_> = props.iter().filter(|prop| prop.model.is_fence()).collect();
        let ground =
            world.samples(&fences.iter().map(|it| flat(&it.position).into()).collect::<Vec<_>>(), 1.0).unwrap();
        assert!(
            fences
                .iter()
                .zip(ground)
                .all(|(fence, ground)| (fence.position[1] - f64::from(ground.height_m)).abs() < 0.05)
        );
    }
}
