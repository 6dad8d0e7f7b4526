//! The rivers and the kinds of country of `wilds`, and its keys on other landforms.

use crate::terra::{Surveyed, WILDS, flat, length_m};
use crate::{around, few_or_all};
use glam::DVec3;
use std::collections::HashSet;
use thalweg_engine::{Feature, Place, PlaceKind, Recipe, World};

const COUNTRIES: [PlaceKind; 6] =
    [PlaceKind::Canyon, PlaceKind::Volcano, PlaceKind::Karst, PlaceKind::Glacier, PlaceKind::Fjord, PlaceKind::Dunes];

fn count(places: &[Place], kind: PlaceKind) -> usize {
    places.iter().filter(|place| place.kind == kind).count()
}

fn assert_has_sights(world: &World) {
    let places = world.places(flat(&world.spawn().unwrap().position).into(), 40_000.0).unwrap();
    let falls = places.iter().filter(|place| place.kind == PlaceKind::Fall);
    let found = (
        count(&places, PlaceKind::Cave),
        count(&places, PlaceKind::Arch),
        falls.filter_map(|fall| fall.height_m).fold(0.0, f32::max),
        COUNTRIES.iter().filter(|kind| count(&places, **kind) > 0).count(),
    );
    assert!(found.0 >= 10 && found.1 >= 1 && found.2 >= 30.0 && found.3 >= 3, "seed {}: {found:?}", world.seed());
    assert_eq!(places.iter().map(|place| &place.name).collect::<HashSet<_>>().len(), places.len());
}

#[test]
fn caves_an_arch_a_high_fall_and_three_kinds_of_country_lie_within_40_km_of_the_spawn() {
    WILDS.iter().for_each(|surveyed| assert_has_sights(&surveyed.world));
    (101..few_or_all(101, 131)).for_each(|seed| assert_has_sights(&crate::world("wilds", seed)));
}

/// The standard deviation over the mean of the wet width, at 30 cross-sections of one kilometre of a river.
fn width_variation(surveyed: &Surveyed, points: &[[f64; 3]], max_width_m: f64) -> f64 {
    const ACROSS: usize = 80;
    let step_m = 1.2 * max_width_m / ACROSS as f64;
    let mut along_m = 0.0;
    let mut probes = Vec::new();
    for pair in points.windows(2) {
        let [from, to] = [flat(&pair[0]), flat(&pair[1])];
        while along_m < from.distance(to) && probes.len() < 30 * ACROSS {
            let direction = (to - from).normalize();
            let aside = |step: usize| direction.perp() * (step as f64 - 0.5 * ACROSS as f64) * step_m;
            probes.extend((0..ACROSS).map(|step| from + direction * along_m + aside(step)));
            along_m += 1000.0 / 30.0;
        }
        along_m -= from.distance(to);
    }
    let samples = surveyed.probe(probes.into_iter(), if max_width_m > 40.0 { 2.0 } else { 0.5 });
    let widths: Vec<f64> =
        samples.chunks(ACROSS).map(|row| row.iter().filter(|it| it.water_m.is_some()).count() as f64).collect();
    assert!(
        widths.len() == 30 && widths.iter().all(|width| *width > 0.0),
        "it breaks near {:?}: {widths:?}",
        points[0]
    );
    let mean = widths.iter().sum::<f64>() / 30.0;
    (widths.iter().map(|width| (width - mean).powi(2)).sum::<f64>() / 30.0).sqrt() / mean
}

#[test]
fn the_wet_width_of_a_river_varies_by_a_fifth_within_a_kilometre_and_never_breaks() {
    for surveyed in WILDS.iter() {
        let long = surveyed.features.iter().filter_map(|feature| match feature {
            Feature::River { points, width_m, .. } if length_m(points) > 5000.0 => Some((points, f64::from(*width_m))),
            _ => None,
        });
        let mut rivers: Vec<_> = long.collect();
        rivers.sort_by(|a, b| b.1.total_cmp(&a.1));
        let picked = rivers.iter().step_by(rivers.len() / few_or_all(4, 14));
        let variations: Vec<f64> =
            picked.map(|(points, width_m)| width_variation(surveyed, &points[points.len() / 2..], *width_m)).collect();
        assert!(variations.iter().all(|variation| *variation >= 0.2), "{variations:.2?}");
    }
}

#[test]
fn a_named_fall_drops_by_its_height_into_a_deep_pool() {
    let Surveyed { world, spawn, .. } = &WILDS[0];
    let places = world.places((*spawn).into(), 30_000.0).unwrap();
    let falls: Vec<_> =
        places.iter().filter(|it| it.kind == PlaceKind::Fall && it.height_m >= Some(30.0)).take(3).collect();
    assert_eq!(falls.len(), 3);
    for fall in falls {
        let wet = crate::water_scenes::wet(world, &around(flat(&fall.position), 1.0, 41));
        let levels_m = || wet.iter().filter_map(|(_, water_m)| *water_m);
        let [foot_m, lip_m] = [levels_m().fold(f32::MAX, f32::min), levels_m().fold(f32::MIN, f32::max)];
        assert!((lip_m - foot_m) / fall.height_m.unwrap() > 0.8, "{fall:?}: from {lip_m} to {foot_m}");
        assert!(
            wet.iter()
                .any(|(bed_m, water_m)| water_m.is_some_and(|level_m| level_m < foot_m + 1.0 && level_m - bed_m > 1.0))
        );
    }
}

#[test]
fn a_named_volcano_is_a_cone_with_a_crater_on_near_and_far_levels() {
    let surveyed = &WILDS[0];
    let places = surveyed.world.places(surveyed.spawn.into(), 40_000.0).unwrap();
    let volcano = places.iter().filter(|it| it.kind == PlaceKind::Volcano).max_by_key(|it| it.radius_m as u32).unwrap();
    for spacing_m in [8.0, 32.0] {
        let mean_m = |radii: f64| {
            let ring = (0..12)
                .map(|step| glam::DVec2::from_angle(0.52 * f64::from(step)) * radii * f64::from(volcano.radius_m));
            let ring = ring.map(|offset| flat(&volcano.position) + offset);
            surveyed.probe(ring, spacing_m).iter().map(|it| it.height_m).sum::<f32>() / 12.0
        };
        let [floor_m, rim_m, flank_m] = [0.0, 0.55, 3.0].map(mean_m);
        assert!(floor_m < rim_m - 30.0 && flank_m < rim_m - 200.0, "{floor_m}, {rim_m} and {flank_m} m");
        assert!((f64::from(rim_m) - DVec3::from(volcano.position).y).abs() < 150.0);
    }
}

#[test]
fn the_keys_work_on_continents_noise_sketches_and_height_maps() {
    let keys = "[rivers]\nbeds = 1\nfalls = 1\nshores = 1\n[geology]\nprovince_m = 3000\nstrata = 1\ncanyons = 1\nkarst = 1\n\
                volcanoes = 1\n[caves]\ncaves = 1\narches = 1\n";
    let folder = tempfile::tempdir().unwrap();
    let hills = crate::world("earth", 1).heights(&around([3000.0, -12_000.0].into(), 64.0, 320)).unwrap();
    std::fs::write(folder.path().join("hills.f32"), bytemuck::cast_slice(&hills)).unwrap();
    std::fs::copy("../docs/sketches/island.geojson", folder.path().join("island.geojson")).unwrap();
    let landforms = [
        "base = 'earth'",
        "base = 'endless'",
        "base = 'earth'\n[sketch]\nfile = 'island.geojson'",
        "base = 'earth'\n[map]\nfile = 'hills.f32'\nspacing_m = 64",
    ];
    for landform in landforms {
        let file = folder.path().join("rocky.toml");
        std::fs::write(&file, format!("{landform}\n{keys}")).unwrap();
        let world = World::open(&Recipe::load(file.to_str().unwrap()).unwrap(), 1);
        let centre = flat(&world.spawn().unwrap().position).into();
        let places = world.places(centre, 25_000.0).unwrap();
        assert!(COUNTRIES.iter().any(|kind| count(&places, *kind) > 0), "{landform}");
        let cave = places.iter().find(|place| matches!(place.kind, PlaceKind::Cave | PlaceKind::Arch)).expect(landform);
        let mut triangles = 0;
        world
            .meshes(&around(flat(&cave.position), 1.0, 40), |chunk| triangles += chunk.cave.indices.len() / 3)
            .unwrap();
        assert!(triangles > 50, "{landform}: {cave:?}");
    }
}
