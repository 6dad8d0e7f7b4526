//! What another engine gets: finished chunks, and models with colliders.

use crate::{fill, settings, world};
use glam::Vec3;
use std::sync::Arc;
use std::time::{Duration, Instant};
use thalweg_engine::assets::Assets;
use thalweg_engine::{ChunkMesh, DrawnGround, FinishedMesh, Gpu, Slice, Streamer, Style, TriangleMesh, Viewer};

const BRIDGE: [f64; 3] = [-6380.0, 20.0, -9682.0];

struct Host;

impl Gpu for Host {
    type Chunk = (Arc<FinishedMesh>, Arc<DrawnGround>);

    fn allocate(&mut self, mesh: &ChunkMesh) -> Self::Chunk {
        (mesh.finished().unwrap().clone(), mesh.ground().clone())
    }

    fn write(&mut self, _: &mut Self::Chunk, _: Slice) {
        panic!("a finished mesh comes whole");
    }

    fn free(&mut self, _: Self::Chunk) {}
}

fn triangles(mesh: &TriangleMesh) -> impl Iterator<Item = [Vec3; 3]> {
    mesh.indices.as_chunks().0.iter().map(|triangle| triangle.map(|index| mesh.positions[index as usize].into()))
}

#[test]
fn a_finished_chunk_is_the_drawn_ground_facing_up_with_its_water_apart_on_every_level() {
    let world = world("earth", 1);
    for style in ["smooth", "flat", "blocky"] {
        let settings = settings("low", &[("view.distance_m", "1000"), ("view.style", style)]);
        let mut streamer = Streamer::for_host(&world, &settings).unwrap();
        fill(&mut streamer, &mut Host, &Viewer::at(BRIDGE), |_, _| {});
        let mut wet_levels = std::collections::BTreeSet::new();
        for (key, (mesh, drawn)) in streamer.visible() {
            let mut area = 0.0;
            for [a, b, c] in triangles(&mesh.ground) {
                let from_above = (b - a).cross(c - a).y / 2.0;
                let centre = ((a + b + c) / 3.0).as_dvec3();
                let drawn_m = drawn.height_m([key.origin_m()[0] + centre.x, key.origin_m()[1] + centre.z]);
                assert!(from_above == 0.0 || (f64::from(drawn_m) - centre.y).abs() < 0.01, "{style} {key:?}");
                area += f64::from(from_above);
            }
            assert!((area / key.size_m().powi(2) - 1.0).abs() < 1e-4, "{style} {key:?}");
            assert!(!mesh.skirts.is_empty() && mesh.parent_heights.len() == mesh.ground.positions.len());
            assert!(mesh.ground.uvs.as_flattened().iter().all(|uv| (0.0..1.0).contains(uv)));
            assert!(mesh.ground.normals.iter().all(|normal| Vec3::from(*normal).is_normalized()));
            wet_levels.extend((!mesh.water.indices.is_empty()).then_some(key.level));
        }
        assert!(wet_levels.len() >= 4, "{style}: {wet_levels:?}");
    }
}

#[test]
fn a_viewer_with_a_reach_loads_only_the_ground_near_it() {
    let mut streamer = Streamer::for_host(&world("endless", 2), &settings("low", &[])).unwrap();
    let mut body = Viewer::at([100.0, -1000.0, 100.0]);
    body.reach_m = Some(20.0);
    let clock = Instant::now();
    while !streamer.update_all(&[body], &mut Host, || clock.elapsed()).complete {
        assert!(clock.elapsed() < Duration::from_secs(300), "it hangs");
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(streamer.has_ground(body.id) && streamer.visible().all(|(key, _)| key.distance_m([100.0; 2]) < 20.0));
}

#[test]
fn colliders_are_convex_face_outwards_and_belong_to_the_solid_models() {
    for asset in Assets::generate(Style::Smooth).models {
        assert!(!asset.model.is_solid() || !asset.colliders.is_empty(), "{:?}", asset.model);
        assert!(!asset.model.is_ground_cover() || asset.colliders.is_empty(), "{:?}", asset.model);
        for collider in &asset.colliders {
            for [a, b, c] in triangles(collider) {
                let normal = (b - a).cross(c - a).normalize_or_zero();
                let is_behind = |point: &[f32; 3]| (Vec3::from(*point) - a).dot(normal) < 0.01;
                assert!(collider.positions.iter().all(is_behind), "{:?}", asset.model);
            }
        }
    }
}
