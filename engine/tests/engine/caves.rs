//! Caves and arches: their meshes, how they are drawn, and how they withstand strokes.

use crate::studio::{Studio, differing, mean};
use crate::terra::{WILDS, flat};
use crate::{few_or_all, sculpted, stroke};
use glam::{DVec2, DVec3};
use std::collections::{BTreeMap, HashMap};
use thalweg_engine::{Area, Brush, CaveKind, ChunkKey, Feature, FinishedMesh, World};

/// The centre lines of the passages of one kind, nearest to the spawn point first.
fn passages(wanted: CaveKind) -> Vec<&'static [[f64; 3]]> {
    let lines = WILDS[0].features.iter().filter_map(|feature| match feature {
        Feature::Passage { kind, points, .. } if *kind == wanted => Some(&points[..]),
        _ => None,
    });
    let mut lines: Vec<_> = lines.collect();
    lines.sort_by_key(|points| flat(&points[0]).distance(WILDS[0].spawn) as u64);
    lines
}

fn chunks_around(world: &World, points: &[[f64; 3]], spacing_m: f64) -> BTreeMap<ChunkKey, FinishedMesh> {
    let low = points.iter().map(flat).fold(DVec2::MAX, DVec2::min) - 30.0;
    let high = points.iter().map(flat).fold(DVec2::MIN, DVec2::max) + 30.0;
    let [columns, rows] = ((high - low) / spacing_m + 2.0).as_usizevec2().to_array();
    let mut chunks = BTreeMap::new();
    let area = Area::new(low.into(), spacing_m, columns, rows);
    world.meshes(&area, |chunk| drop(chunks.insert(chunk.key, chunk.clone()))).unwrap();
    chunks
}

/// The edges that no triangle runs back along, apart from those on the rim of all the chunks.
fn open_edges(chunks: &BTreeMap<ChunkKey, FinishedMesh>) -> Vec<[DVec3; 2]> {
    /// Two chunks may round a height on their border differently.
    const WELD_M: f64 = 0.001;
    let mut heights: HashMap<[u64; 2], Vec<f64>> = HashMap::new();
    let mut balances: HashMap<[[u64; 3]; 2], i32> = HashMap::new();
    for chunk in chunks.values() {
        let [west, north] = chunk.key.origin_m();
        for mesh in [&chunk.ground, &chunk.cave] {
            let mut corner = |index: u32| {
                let [x, y, z] = mesh.positions[index as usize].map(f64::from);
                let known = heights.entry([west + x, north + z].map(f64::to_bits)).or_default();
                let welded = known.iter().copied().find(|other| (other - y).abs() < WELD_M);
                known.extend(welded.is_none().then_some(y));
                [west + x, welded.unwrap_or(y), north + z].map(f64::to_bits)
            };
            for [a, b, c] in mesh.indices.as_chunks().0.iter().map(|triangle| triangle.map(&mut corner)) {
                for [from, to] in [[a, b], [b, c], [c, a]] {
                    *balances.entry([from.min(to), from.max(to)]).or_default() += from.cmp(&to) as i32;
                }
            }
        }
    }
    let level = chunks.keys().next().unwrap().level;
    let is_on_rim = |at: DVec3| {
        [-0.001, 0.001]
            .iter()
            .any(|step| !chunks.contains_key(&ChunkKey::containing(level, [at.x + step, at.z + step])))
    };
    let open = balances.into_iter().filter(|(_, balance)| *balance != 0);
    let edges = open.map(|(ends, _)| ends.map(|end| DVec3::from(end.map(f64::from_bits))));
    edges.filter(|[from, to]| !is_on_rim(from.midpoint(*to))).collect()
}

fn cave_triangles(chunks: &BTreeMap<ChunkKey, FinishedMesh>) -> usize {
    chunks.values().map(|chunk| chunk.cave.indices.len() / 3).sum()
}

#[test]
fn a_cave_and_its_ground_are_one_closed_mesh_on_every_level() {
    for kind in [CaveKind::Passage, CaveKind::Shelter, CaveKind::Arch] {
        for points in &passages(kind)[..few_or_all(1, 6)] {
            for spacing_m in [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0]
                .into_iter()
                .skip(few_or_all(usize::from(kind == CaveKind::Passage), 0))
            {
                let chunks = chunks_around(&WILDS[0].world, points, spacing_m);
                assert!(cave_triangles(&chunks) > 0 || spacing_m > 4.0, "{kind:?} at {:?}, {spacing_m} m", points[0]);
                let open = open_edges(&chunks);
                assert!(
                    open.is_empty(),
                    "{kind:?} at {spacing_m} m: {} open edges, such as {:?}",
                    open.len(),
                    &open[..open.len().min(8)]
                );
            }
        }
    }
}

#[test]
fn no_stroke_moves_a_cave_or_opens_its_roof() {
    let natural = &WILDS[0].world;
    for points in [passages(CaveKind::Passage)[0], passages(CaveKind::Arch)[0]] {
        let middle = flat(&points[points.len() / 2]);
        let before = chunks_around(natural, points, 1.0);
        let area = |chunks: &BTreeMap<ChunkKey, FinishedMesh>| -> f32 {
            let corners = |mesh: &FinishedMesh, triangle: &[u32; 3]| {
                triangle.map(|index| glam::Vec3::from(mesh.cave.positions[index as usize]))
            };
            let triangles = chunks
                .values()
                .flat_map(|mesh| mesh.cave.indices.as_chunks().0.iter().map(|triangle| corners(mesh, triangle)));
            triangles.map(|[a, b, c]| (b - a).cross(c - a).length()).sum()
        };
        for amount in [-120.0, 120.0] {
            let world = sculpted(
                natural,
                &[stroke(Brush::Raise, middle, 400.0, amount), stroke(Brush::Smooth, middle, 60.0, 1.0)],
            );
            let after = chunks_around(&world, points, 1.0);
            assert!(before.iter().any(|(key, chunk)| chunk.ground != after[key].ground), "nothing was sculpted");
            assert_eq!(open_edges(&after), [[DVec3::ZERO; 2]; 0]);
            assert!((area(&after) / area(&before) - 1.0).abs() < 0.01, "{} against {}", area(&after), area(&before));
        }
        assert!(!natural.protected(middle.into(), 1.0).unwrap().is_empty());
    }
}

#[test]
fn a_cave_has_the_same_bits_on_any_workers_and_simd_level() {
    let points = passages(CaveKind::Passage)[0];
    let reference = &WILDS[0].world;
    let settings = crate::settings("ultra", &[("jobs.workers", "1"), ("jobs.simd", "baseline")]);
    let other = World::open_with(reference.recipe(), reference.seed().clone(), &settings, None);
    let [expected, found] = [reference, &other].map(|world| chunks_around(world, points, 2.0));
    assert!(expected.iter().all(|(key, chunk)| chunk.cave == found[key].cave && chunk.ground == found[key].ground));
}

#[test]
fn a_cave_is_dark_and_dry_until_a_lamp_lights_it() {
    // From the middle of a winding passage, neither mouth is in view.
    let winding = |points: &&[[f64; 3]]| {
        (crate::terra::length_m(points) - flat(&points[0]).distance(flat(&points[points.len() - 1]))) as u32
    };
    let points = passages(CaveKind::Passage).into_iter().max_by_key(winding).unwrap();
    let [here, ahead] = [0, 2].map(|step| DVec3::from(points[points.len() / 2 + step]));
    for profile in ["low", "software"] {
        let mut studio = Studio::new(WILDS[0].world.clone(), &[]);
        studio.settings = crate::settings(profile, &[("view.distance_m", "500")]);
        studio.camera.position = (here + DVec3::Y * 1.7).into();
        studio.camera.yaw_deg = (ahead.x - here.x).atan2(here.z - ahead.z).to_degrees() as f32;
        let dark = studio.shoot();
        assert!(mean(&dark).max_element() < 20.0, "{profile}: {}", mean(&dark));
        [studio.dark_adaptation, studio.lamp] = [1.0; 2];
        let lit = studio.draw();
        assert!(mean(&lit).x > mean(&dark).x + 25.0 && mean(&lit).x > mean(&lit).z, "{profile}: {}", mean(&lit));
        let triangles = studio.drawn.triangles;
        studio.debugging.no_occlusion_culling = true;
        assert_eq!(differing(&studio.draw(), &lit), 0, "{profile}");
        assert!(studio.drawn.triangles > triangles, "{profile}: {triangles}");
        studio.weather.rain = 1.0;
        assert!(differing(&studio.draw(), &lit) < lit.len() / 200, "{profile}");
    }
}
