//! Several viewers, and ground for collision, on the real stages. The simulation has the schedules.

use crate::{fill, settings, world};
use std::collections::BTreeMap;
use std::time::{Duration, Instant};
use thalweg_engine::{ChunkKey, ChunkMesh, Gpu, Slice, Streamer, Viewer};

/// Keeps of each mesh what a physics engine would.
#[derive(Default)]
struct Physics {
    texel_bytes: usize,
    soft_props: usize,
}

impl Gpu for Physics {
    /// The heights of its triangles' corners, and where its solid props stand.
    type Chunk = (Vec<f32>, Vec<[f32; 3]>);

    fn allocate(&mut self, mesh: &ChunkMesh) -> Self::Chunk {
        self.texel_bytes += mesh.texels().len();
        self.soft_props += mesh.props().iter().filter(|prop| !prop.model().is_solid()).count();
        let corners = mesh.ground_indices().iter().map(|index| mesh.vertices()[usize::from(*index)].height);
        (corners.collect(), mesh.ground().solids().iter().map(|prop| prop.position).collect())
    }

    fn write(&mut self, _: &mut Self::Chunk, _: Slice) {}

    fn free(&mut self, _: Self::Chunk) {}
}

#[test]
fn a_server_has_a_clients_triangles_and_solids_and_no_textures() {
    let world = world("earth", 1);
    let settings = settings("default", &[("view.distance_m", "300")]);
    let places = world.places([0.0; 2], 15_000.0).unwrap();
    let viewer = Viewer::at(places.iter().find(|place| place.kind.is_settled()).unwrap().position);
    let stream = |mut streamer: Streamer<Physics>| {
        let mut physics = Physics::default();
        fill(&mut streamer, &mut physics, &viewer, |_, _| {});
        let chunks: BTreeMap<ChunkKey, _> = streamer.visible().map(|(key, chunk)| (key, chunk.clone())).collect();
        (physics, chunks)
    };
    let (client, drawn) = stream(Streamer::new(&world, &settings).unwrap());
    let (server, solid) = stream(Streamer::for_collision(&world, &settings, 40.0).unwrap());
    assert!(client.texel_bytes > 0 && client.soft_props > 0);
    assert_eq!((server.texel_bytes, server.soft_props), (0, 0));
    assert!((9..=16).contains(&solid.len()), "{}", solid.len());
    assert!(solid.values().any(|(_, solids)| !solids.is_empty()));
    assert!(solid.iter().all(|(key, chunk)| key.level == 0 && drawn[key] == *chunk));

    let refused = Streamer::<()>::for_collision(&world, &settings, f64::NAN).err().unwrap();
    assert!(refused.to_string().contains("use 16 to 16000"));
}

#[test]
fn viewers_far_apart_stand_on_the_worlds_ground_and_leave_nothing_behind() {
    let world = world("endless", 2);
    let mut streamer = Streamer::for_collision(&world, &settings("default", &[]), 20.0).unwrap();
    let places = [[0.0, 0.0], [40_000.0, -7000.0], [-3e8, 5e8]];
    let samples = world.samples(&places, 0.25).unwrap();
    let viewer = |index: usize| {
        let mut viewer = Viewer::at([places[index][0], samples[index].height_m.into(), places[index][1]]);
        viewer.id = index as u64;
        viewer
    };
    let viewers = [0, 1, 2].map(viewer);
    let clock = Instant::now();
    while !streamer.update_all(&viewers, &mut (), || clock.elapsed()).complete {
        assert!(clock.elapsed() < Duration::from_secs(300), "it hangs");
        std::thread::sleep(Duration::from_millis(1));
    }
    for (id, ([x, z], sample)) in (0..).zip(places.into_iter().zip(samples)) {
        assert!(streamer.has_ground(id));
        assert!((streamer.ground_height(x, z).unwrap() - sample.height_m).abs() < 0.01);
        streamer.look_through(id).unwrap();
        assert!(streamer.visible().all(|(key, ())| key.distance_m([x, z]) < 20.0));
    }
    streamer.update_all(&[], &mut (), || clock.elapsed());
    assert_eq!((streamer.stats().resident, streamer.has_ground(0)), (0, false));
}

#[test]
#[ignore = "slow; tools/check-release.sh runs it"]
fn each_half_of_a_split_screen_is_the_picture_of_a_lone_viewer() {
    use crate::studio::{Studio, differing};
    let mut studio = Studio::new(world("earth", 1), &[("memory.limit_mib", "1024")]);
    let shoot_alone = |(id, at): (u64, [f64; 2])| {
        studio.stand(at, 20.0, [40.0, -5.0]);
        let mut viewer = studio.viewer();
        viewer.id = id;
        (viewer, studio.camera, studio.shoot())
    };
    let halves = [(1, [-6442.0, -9660.0]), (2, [14_000.0, -1500.0])].map(shoot_alone);
    let viewers = halves.each_ref().map(|(viewer, ..)| *viewer);
    let clock = Instant::now();
    let mut rested = 0;
    while rested < 3 {
        let update = studio.streamer.update_all(&viewers, &mut studio.renderer, || clock.elapsed());
        assert!(clock.elapsed() < Duration::from_secs(300), "it hangs");
        rested = if update.complete { rested + 1 } else { 0 };
        std::thread::sleep(Duration::from_millis(1));
    }
    for (viewer, camera, alone) in halves {
        studio.streamer.look_through(viewer.id).unwrap();
        studio.camera = camera;
        assert_eq!(differing(&studio.draw(), &alone), 0, "viewer {}", viewer.id);
    }
}
