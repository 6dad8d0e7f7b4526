//! Keeps a streamer's meshes in its world's disk cache, so that a view that has been seen before is only read.

use std::sync::{Arc, LazyLock};
use std::time::UNIX_EPOCH;
use thalweg_edits::Edits;
use thalweg_kernels::grid::ChunkKey;
use thalweg_kernels::rng::Rng;
use thalweg_pipeline::{DiskCache, EntryId, Generator, Payload, PayloadCache};
use thalweg_stages::mesh::{ChunkMesh, MeshOptions, MeshUse, stored};
use thalweg_stages::strokes::prerequisites::StrokePrerequisites;
use thalweg_stages::water_changes::WaterChanges;
use thalweg_world::World;

/// A mesh is written only if the viewer takes this long to cross its chunk. That holds the writing to about half a
/// megabyte a second at any speed, and whatever is made once the viewer slows down is written.
const MIN_CROSSING_S: f64 = 5.0;

/// Tells builds of the program apart. Meshes may change in any build, and not only with the generator's revision.
static BUILD: LazyLock<Rng> = LazyLock::new(|| {
    let program = std::env::current_exe().and_then(std::fs::metadata).ok();
    let stamp = program.and_then(|found| Some((found.len(), found.modified().ok()?.duration_since(UNIX_EPOCH).ok()?)));
    stamp.map_or(Rng(0), |(bytes, built)| Rng(bytes).with(built.as_nanos() as u64))
});

/// The disk cache, as one plan sees it. Chunks that strokes or their water touch are never cached: they change too often,
/// and their water has to be solved anyway.
pub struct MeshCache {
    disk: Arc<DiskCache>,
    generator: Arc<Generator>,
    options: MeshOptions,
    edits: Edits,
    water: WaterChanges,
    speed: f64,
}

impl MeshCache {
    /// Returns `None` if the world has no disk cache, or if the meshes are not for drawing.
    pub fn new(world: &World, options: MeshOptions, edits: &Edits, water: &WaterChanges, speed: f64) -> Option<Self> {
        let generator = thalweg_world::generator(world).clone();
        let disk = generator.disk_cache()?.clone();
        matches!(options.usage, MeshUse::Drawing | MeshUse::Renderer).then(|| Self {
            disk,
            generator,
            options,
            edits: edits.clone(),
            water: water.clone(),
            speed,
        })
    }

    fn entry(&self, key: ChunkKey) -> Option<EntryId> {
        let is_natural = StrokePrerequisites::of_mesh(&self.edits, key).is_none() && !self.water.touches_mesh(key);
        is_natural.then(|| {
            let look = self.generator.identity().with(BUILD.0).named(&format!("{:?}", self.options));
            EntryId::Mesh { hash: look.with(key.level.into()).at(key.x.into(), key.z.into()).0, level: key.level }
        })
    }

    pub fn store(&self, mesh: &ChunkMesh) {
        if mesh.key().size_m() >= MIN_CROSSING_S * self.speed
            && let Some(entry) = self.entry(mesh.key())
        {
            self.disk.write(entry, &stored::to_bytes(mesh));
        }
    }
}

impl PayloadCache for MeshCache {
    fn has(&self, key: ChunkKey) -> bool {
        self.entry(key).is_some_and(|entry| self.disk.has(entry))
    }

    fn load(&self, key: ChunkKey) -> Option<Payload> {
        Some(Box::new(stored::from_bytes(key, self.options.style, &self.disk.read(self.entry(key)?)?)?))
    }
}
