use crate::{fill, settings, world};
use glam::{DVec2, Vec3, Vec3Swizzles};
use std::collections::{BTreeSet, HashMap};
use thalweg_engine::profile::Cause;
use thalweg_engine::{ChunkKey, ChunkMesh, Gpu, Model, Part, Prop, Slice, Streamer, Viewer, World};
use thalweg_kernels::grid::Pyramid;
use thalweg_landforms::polylines::Kind;
use thalweg_recipes::spec_of;
use thalweg_stages::mesh::{self, MeshOptions};
use thalweg_world::for_chunks;

fn build(world: &World, keys: impl IntoIterator<Item = ChunkKey>, changes: &[(&str, &str)]) -> Vec<ChunkMesh> {
    let meshing = MeshOptions::new(&settings("default", changes), spec_of(world.recipe()).style, 1080);
    let mut meshes = Vec::new();
    let keep = |_, mesh| meshes.push(mesh);
    for_chunks(world, keys, move |chunk| mesh::run(mesh::Inputs { chunk, meshing: &meshing }), keep).unwrap();
    meshes
}

/// Without the skirts, in metres from the chunk's corner.
fn triangles(mesh: &ChunkMesh) -> impl Iterator<Item = [Vec3; 3]> {
    let corners = mesh
        .ground_indices()
        .as_chunks::<3>()
        .0
        .iter()
        .map(|triangle| triangle.map(|index| mesh.vertices()[usize::from(index)]));
    let spacing_m = mesh.key().spacing_m();
    corners.filter(|corners| corners.iter().all(|corner| corner.skirt == 0)).map(move |corners| {
        corners.map(|corner| {
            Vec3::new(f32::from(corner.cell[0]) * spacing_m, corner.height, f32::from(corner.cell[1]) * spacing_m)
        })
    })
}

fn spawn(world: &World) -> DVec2 {
    glam::DVec3::from(world.spawn().unwrap().position).xz()
}

#[test]
fn in_every_style_triangles_tile_the_chunk_and_collision_is_the_drawn_surface() {
    let world = world("earth", 1);
    for style in ["smooth", "flat", "blocky"] {
        for mesh in
            build(&world, [0, 1, 4].map(|level| ChunkKey::containing(level, spawn(&world))), &[("view.style", style)])
        {
            let key = mesh.key();
            let mut area = 0.0;
            let ground_m = |at: Vec3| mesh.ground().height_m(key.corner() + at.xz().as_dvec2());
            for [a, b, c] in triangles(&mesh) {
                let normal = (b - a).cross(c - a);
                let middle = a * 0.31 + b * 0.33 + c * 0.36;
                area += f64::from(normal.y / 2.0);
                if normal.y == 0.0 {
                    let out = normal.normalize() * 0.05;
                    assert!(
                        style == "blocky" && ground_m(middle + out) < middle.y && middle.y < ground_m(middle - out),
                        "a hidden or reversed wall"
                    );
                } else {
                    assert!(normal.y > 0.0 && (ground_m(middle) - middle.y).abs() < 2e-3, "{style} {key}");
                }
            }
            assert_eq!(area, key.size_m() * key.size_m(), "{style} {key}");
            let mut places: Vec<_> = mesh.vertices().iter().map(|vertex| (vertex.cell, vertex.skirt)).collect();
            places.sort_unstable();
            places.dedup();
            match style {
                "blocky" => assert!(key.level > 1 || triangles(&mesh).flatten().all(|corner| corner == corner.round())),
                _ => assert!(key.level < 3 || places.len() == mesh.vertices().len(), "duplicated vertices"),
            }
        }
    }
}

#[test]
fn a_larger_error_on_screen_takes_fewer_triangles() {
    let world = world("endless", 1);
    let counts = ["0.25", "1", "4"].map(|error| {
        triangles(&build(&world, [ChunkKey::containing(6, spawn(&world))], &[("view.error_px", error)])[0]).count()
    });
    assert!(counts[0] > 2 * counts[1] && counts[1] > 2 * counts[2], "{counts:?}");
}

#[test]
fn plants_stand_on_the_ground_once_and_clear_of_water_and_roads() {
    let is_sapling = |prop: &Prop| glam::Vec2::from(prop.axis).length() < 0.6;
    let world = world("earth", 1);
    let home = crate::home(&world);
    let mut seen = HashMap::new();
    let bridges =
        home.features.buildings.iter().filter(|building| building.model() == Model::Bridge).step_by(40).take(5);
    let blocks = bridges.map(|bridge| ChunkKey::containing(3, home.features.to_world(bridge.at)));
    let keys: BTreeSet<_> = blocks.flat_map(ChunkKey::children).collect();
    for mesh in build(&world, keys, &[]) {
        for prop in mesh.props().iter().filter(|prop| !prop.model().is_building() && prop.model() != Model::Spray) {
            let at = mesh.key().corner() + Vec3::from(prop.position).xz().as_dvec2();
            assert!(
                (prop.position[1] - mesh.ground().height_m(at)).abs() < 1e-3 && mesh.ground().water_m(at).is_none()
            );
            assert!(
                home.features.polylines.nearest(home.features.to_local(at), 0.3, |kind| kind != Kind::Field).is_none()
            );
            assert!(
                !prop.model().is_tree() || is_sapling(prop) || seen.insert((at / 4.0).floor().as_ivec2(), at).is_none(),
                "two trees in one square"
            );
        }
    }
    assert!(seen.len() > 200);
}

#[test]
fn the_trees_that_a_chunk_keeps_as_it_morphs_are_those_of_its_parent() {
    /// `LodTransition::Goes`, in a prop's last byte.
    const GOES: u8 = 1;
    let world = world("earth", 1);
    let trees = |meshes: Vec<ChunkMesh>, keeps: fn(u8) -> bool| {
        let mut places = BTreeSet::new();
        for mesh in meshes {
            let is_kept = |prop: &&Prop| keeps(bytemuck::bytes_of(*prop)[size_of::<Prop>() - 1] >> 6);
            for tree in mesh.props().iter().filter(|prop| prop.model().is_tree()).filter(is_kept) {
                let at = mesh.key().corner() + Vec3::from(tree.position).xz().as_dvec2();
                places.insert((at / 4.0).floor().as_ivec2().to_array());
            }
        }
        places
    };
    let parent = ChunkKey::containing(6, DVec2::new(-15_925.0, -5875.0));
    let far = [("graphics.plant_distance_m", "8000")];
    let all = trees(build(&world, parent.children(), &far), |_| true);
    let kept = trees(build(&world, parent.children(), &far), |fate| fate != GOES);
    let parents = trees(build(&world, [parent], &far), |_| true);
    assert!(parents.len() > 200 && all.len() > 2 * kept.len(), "{} of {}", kept.len(), all.len());
    // Each level asks its own ground whether a tree can stand there.
    let shared = kept.intersection(&parents).count();
    assert!(10 * shared > 8 * kept.len().max(parents.len()), "{shared} of {} and {}", kept.len(), parents.len());
}

#[test]
fn a_forest_floor_has_ferns_stones_and_fallen_wood_unless_ground_cover_is_off() {
    let world = world("earth", 1);
    let keys = ChunkKey::containing(1, DVec2::new(-15_925.0, -5875.0)).children();
    for (share, expected) in [("1", true), ("0", false)] {
        let meshes = build(&world, keys, &[("graphics.grass", share)]);
        for model in [Model::Fern, Model::Pebbles, Model::Deadwood] {
            let is_there = meshes.iter().flat_map(ChunkMesh::props).any(|prop| prop.model() == model);
            assert_eq!(is_there, expected, "{model:?} at {share}");
        }
    }
}

#[derive(Default)]
struct Copying {
    frame_bytes: usize,
}

impl Gpu for Copying {
    /// What the two buffers should hold, and what they have been sent.
    type Chunk = [[Vec<u8>; 2]; 2];

    fn allocate(&mut self, mesh: &ChunkMesh) -> Self::Chunk {
        [[mesh.geometry().into(), mesh.texels().into()], Default::default()]
    }

    fn write(&mut self, [_, sent]: &mut Self::Chunk, slice: Slice) {
        let buffer = &mut sent[usize::from(slice.part == Part::Texels)];
        assert_eq!(slice.offset, buffer.len());
        buffer.extend(slice.bytes);
        self.frame_bytes += slice.bytes.len();
    }

    fn free(&mut self, _: Self::Chunk) {}
}

#[test]
fn meshes_larger_than_the_cap_arrive_whole_in_slices_and_memory_stays_inside_its_limit() {
    let world = world("endless", 1);
    let mut gpu = Copying::default();
    let mut started = false;
    let mut streamer = Streamer::new(
        &world,
        &settings("default", &[("upload.bytes_per_frame", "16 KiB"), ("memory.limit_mib", "64")]),
    )
    .unwrap();
    let mut fullest = 0;
    let mut viewer = Viewer::at(world.spawn().unwrap().position);
    for _ in 0..2 {
        fill(&mut streamer, &mut gpu, &viewer, |update, gpu| {
            fullest = fullest.max(std::mem::take(&mut gpu.frame_bytes) * usize::from(started));
            started |= update.has_ground;
        });
        assert!(streamer.visible().count() > 20 && streamer.visible().all(|(_, [whole, sent])| whole == sent));
        let on_gpu: usize = streamer.visible().flat_map(|(_, [whole, _])| whole).map(Vec::len).sum();
        assert!(on_gpu < 64 << 20, "{on_gpu}");
        assert!(streamer.stalls().any(|stall| stall.cause == Cause::Memory), "detail was not held back");
        viewer.position[0] += 700.0;
    }
    assert!((16_000..=16_384).contains(&fullest));
}

#[test]
fn a_props_colour_is_its_recipes_in_srgb() {
    let recipe = "base = 'endless'\n[[biomes]]\nname = 'all'\nweight = 1000\n\
                  plants = [{ kind = 'bush', density = 0.5, colour = '#2060c0' }]";
    let world = World::open(&thalweg_engine::Recipe::from_toml("blue", recipe).unwrap(), 1);
    let meshes = build(&world, ChunkKey::containing(3, spawn(&world)).children(), &[]);
    let colours = meshes.iter().flat_map(ChunkMesh::props).map(|prop| prop.colour);
    let blue: Vec<[u8; 3]> = colours.filter(|[red, _, blue]| *blue / 2 > *red).collect();
    assert!(blue.len() > 50, "{}", blue.len());
    // Each bush is a little lighter or darker than its kind.
    for (channel, expected) in [0x20, 0x60, 0xc0].into_iter().enumerate() {
        let mean = blue.iter().map(|colour| f64::from(colour[channel])).sum::<f64>() / blue.len() as f64;
        assert!((mean / f64::from(expected) - 1.0).abs() < 0.1, "{mean} for {expected}");
    }
}
