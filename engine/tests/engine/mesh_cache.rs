//! Reopening a world reads its meshes from the disk cache, and never shows one that is damaged or stale.

use crate::{fill, sculpted, settings, stroke};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use thalweg_engine::{Brush, ChunkKey, ChunkMesh, Gpu, Recipe, Settings, Slice, Stage, Streamer, Viewer, World};
use thalweg_stages::mesh::Layout;

/// Beside a cave with a stream, so that the meshes have water, hollows and props.
const EYE: [f64; 3] = [179_712.0, 0.0, -289_796.0];

/// Keeps a checksum of everything that a mesh holds.
struct Hashing;

impl Gpu for Hashing {
    type Chunk = u32;

    fn allocate(&mut self, mesh: &ChunkMesh) -> u32 {
        let rest = format!("{:?} {:?}", Layout::of(mesh), mesh.ground());
        crc32fast::hash(&[mesh.geometry(), mesh.texels(), rest.as_bytes()].concat())
    }

    fn write(&mut self, _: &mut u32, _: Slice) {}

    fn free(&mut self, _: u32) {}
}

struct Opened {
    drawn: BTreeMap<ChunkKey, u32>,
    meshed: u64,
    loaded: u64,
    eroded: u64,
    /// Whether the view was complete as soon as there was ground.
    came_whole: bool,
}

fn open(world: &World, settings: &Settings) -> Opened {
    let mut streamer = Streamer::new(world, settings).unwrap();
    let mut viewer = Viewer::at(EYE);
    viewer.reach_m = Some(100.0);
    let mut came_whole = None;
    fill(&mut streamer, &mut Hashing, &viewer, |update, _| {
        came_whole = came_whole.or(update.has_ground.then_some(update.complete))
    });
    let done = |streamer: &Streamer<Hashing>, stage: Stage| streamer.stage_stats(stage).done;
    // The coordinator's counts may arrive after its last mesh.
    while done(&streamer, Stage::Mesh) + done(&streamer, Stage::Load) < done(&streamer, Stage::Upload) {
        fill(&mut streamer, &mut Hashing, &viewer, |_, _| {});
    }
    let [meshed, loaded, eroded] = [Stage::Mesh, Stage::Load, Stage::Erosion].map(|stage| done(&streamer, stage));
    let drawn = streamer.visible().map(|(key, checksum)| (key, *checksum)).collect();
    Opened { drawn, meshed, loaded, eroded, came_whole: came_whole == Some(true) }
}

fn mesh_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension != "continent")).collect()
}

#[test]
fn a_reopened_view_is_read_whole_and_damaged_or_stale_meshes_are_made_again() {
    let folder = tempfile::tempdir().unwrap();
    let usual = settings("default", &[]);
    let world = |seed: u32| World::open_with(&Recipe::load("wilds").unwrap(), seed, &usual, Some(folder.path()));
    let cold = open(&world(1), &usual);
    assert!(cold.drawn.len() > 30 && cold.loaded == 0 && cold.eroded > 0);

    let again = open(&world(1), &usual);
    assert_eq!((&again.drawn, again.meshed, again.eroded, again.came_whole), (&cold.drawn, 0, 0, true));

    let files = mesh_files(folder.path());
    let good = |index: usize| fs::read(&files[index]).unwrap();
    let mut flipped = good(0);
    flipped[5000] ^= 1;
    let damaged = [flipped, good(1)[..999].to_vec(), Vec::new(), good(9)];
    files.iter().zip(&damaged).for_each(|(file, bytes)| fs::write(file, bytes).unwrap());
    let mended = open(&world(1), &usual);
    assert_eq!((&mended.drawn, mended.meshed), (&cold.drawn, damaged.len() as u64));
    assert_eq!(open(&world(1), &usual).meshed, 0);

    assert_eq!(open(&world(1), &settings("default", &[("view.style", "flat")])).loaded, 0);
    assert_eq!(open(&world(2), &usual).loaded, 0);

    let mound = [stroke(Brush::Raise, [EYE[0] + 60.0, EYE[2]], 8.0, 3.0)];
    let edited = open(&sculpted(&world(1), &mound), &usual);
    assert!(edited.loaded > 0 && edited.drawn != cold.drawn);
    assert_eq!(edited.drawn, open(&sculpted(&crate::world("wilds", 1), &mound), &usual).drawn);
    assert_eq!(open(&world(1), &usual).drawn, cold.drawn, "the mound has got into the cache");
}
