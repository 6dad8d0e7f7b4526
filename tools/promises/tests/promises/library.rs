//! A program written against the release's documented library. It names each item, with its type.

use std::path::Path;
use std::time::{Duration, Instant};
use thalweg_engine::{
    Area, ChunkKey, ChunkMesh, Error, Gpu, JobHandle, JobPool, Model, Part, Priority, Prop, Recipe, Result, Sample,
    Seed, Settings, Slice, Spawn, Streamer, Update, Vertex, Viewer, World,
};

/// Only guards against a hang.
const PATIENCE: Duration = Duration::from_secs(300);

fn is_shareable<T: Clone + Send + Sync + 'static>() {}

#[test]
fn queries() -> Result<()> {
    is_shareable::<(World, Recipe, Settings, Seed, Spawn, Sample, Area, Error, JobHandle, Viewer, Update)>();
    let mut recipe: Recipe = Recipe::from_toml("mine", &Recipe::load("endless")?.to_toml())?;
    recipe.set("detail.gullies", "0.5")?;
    let refused: Box<dyn std::error::Error> = recipe.set("no.such", "key").unwrap_err().into();
    assert!(matches!(refused.downcast_ref(), Some(Error::Input(_))));
    assert_eq!(Error::Failed("why".into()).to_string(), "why");
    let seeds: [Seed; 5] = [7i32.into(), 7u32.into(), 7i64.into(), 7u64.into(), "7".into()];
    assert!(seeds.iter().all(|seed| seed.to_string() == "7"));

    let world: World = World::open_with(&recipe, 7, &Settings::default(), None::<&Path>);
    assert_eq!((world.recipe(), world.seed()), (&recipe, &seeds[0]));
    let Spawn { position: [x, y, z], yaw_deg, .. } = world.spawn()?;
    let heights: Vec<f32> = world.heights(&Area::new([x, z], 1.0, 2, 3))?;
    assert_eq!((heights.len(), f64::from(heights[0])), (6, y));
    let Sample { height_m, water_m, biome, temperature_c, rainfall_mm, .. } = world.samples(&[[x, z]], 1.0)?.remove(0);
    let numbers: [f32; 3] = [yaw_deg, temperature_c, rainfall_mm];
    assert!(numbers.iter().all(|number| number.is_finite()));
    assert_eq!((height_m, water_m), (heights[0], None::<f32>));
    assert_ne!(biome, String::new());
    Ok(())
}

/// Counts the bytes that each chunk still awaits.
#[derive(Default)]
struct Tally {
    chunks: usize,
}

impl Gpu for Tally {
    type Chunk = usize;

    fn allocate(&mut self, mesh: &ChunkMesh) -> usize {
        let key: ChunkKey = mesh.key();
        let (level, x, z): (u8, i32, i32) = (key.level, key.x, key.z);
        assert_eq!(key.size_m(), f64::from(32 << level));
        assert_eq!(key.origin_m(), [x, z].map(|index| f64::from(index) * key.size_m()));
        for &Vertex { cell, skirt, height, parent_height, .. } in mesh.vertices() {
            let fields: ([u8; 2], u8, [f32; 2]) = (cell, skirt, [height, parent_height]);
            assert!(fields.0.iter().all(|cell| *cell <= 128) && fields.2.iter().all(|height| height.is_finite()));
        }
        for prop in mesh.props() {
            let &Prop { position, parent_height, axis, skew, colour, .. } = prop;
            let _: ([f32; 3], f32, [f32; 2], f32, [u8; 3]) = (position, parent_height, axis, skew, colour);
            assert!(Model::ALL.contains(&prop.model()));
        }
        let indices: [&[u16]; 2] = [mesh.ground_indices(), mesh.water_indices()];
        assert!(indices.concat().iter().all(|index| usize::from(*index) < mesh.vertices().len()));
        self.chunks += 1;
        mesh.geometry().len() + mesh.texels().len()
    }

    fn write(&mut self, awaited: &mut usize, slice: Slice) {
        let Slice { part, offset, bytes, .. } = slice;
        assert!(part == Part::Geometry || (part == Part::Texels && offset % (129 * 4) == 0));
        *awaited -= bytes.len();
    }

    fn free(&mut self, _: usize) {
        self.chunks -= 1;
    }
}

#[test]
fn streaming() -> Result<()> {
    let world = World::open(&Recipe::load("endless")?, "7");
    let mut settings = Settings::load("software")?;
    let mut streamer: Streamer<Tally> = Streamer::new(&world, &settings)?;
    settings.set("view.distance_m", "200")?;
    assert!(settings.to_toml().contains("distance_m = 200") && settings.worker_count() > 0);
    streamer.set_settings(&settings);
    let mut viewer = Viewer::at(world.spawn()?.position);
    viewer.forward = [1.0f32, 0.0, 0.0];
    viewer.velocity = [0.0f32; 3];
    viewer.screen_height_px = 360u32;
    let mut gpu = Tally::default();
    let clock = Instant::now();
    loop {
        let update: Update = streamer.update(&viewer, &mut gpu, || clock.elapsed());
        let _: (usize, Duration) = (update.uploaded_bytes, update.upload_time);
        assert!(!update.hole && update.failure.is_none() && clock.elapsed() < PATIENCE);
        if update.has_ground && update.complete {
            break;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    assert_eq!(streamer.visible().map(|(_, awaited): (ChunkKey, &usize)| *awaited).max(), Some(0));
    let [x, y, z] = viewer.position;
    let ground_m: f32 = streamer.ground_height(x, z).unwrap();
    assert!((f64::from(ground_m) - y).abs() < 1.0);
    streamer.close(&mut gpu);
    assert_eq!(gpu.chunks, 0);
    Ok(())
}

#[test]
fn models_keep_their_names() {
    use Model::*;
    let plants = [Oak, Birch, Spruce, Pine, Palm, Cactus, Bush, Boulder, Reed, Grass, Flower];
    assert_eq!(plants.map(Model::name).join(" "), "oak birch spruce pine palm cactus bush boulder reed grass flower");
    let buildings = [Cottage, Farmhouse, Tower, Well, Bridge];
    assert_eq!(buildings.map(Model::name).join(" "), "cottage farmhouse tower well bridge");
}

#[test]
fn jobs() -> Result<()> {
    let pool = JobPool::new(1)?;
    assert_eq!(pool.workers(), 1);
    for priority in [Priority::Urgent, Priority::High, Priority::Normal, Priority::Low] {
        let (sender, receiver) = std::sync::mpsc::channel();
        let handle: JobHandle = pool.spawn(priority, move || sender.send(priority).unwrap());
        assert_eq!(receiver.recv(), Ok(priority));
        assert!(!handle.cancel());
    }
    assert_eq!(pool.take_panics(), Vec::<String>::new());
    Ok(())
}
