//! Defines [`World`]: a recipe with a seed, and the strokes that are applied to it.

use crate::pipelines::{Lease, Pipelines};
use crate::seed::Seed;
use crate::spawn::Spawn;
use parking_lot::Mutex;
use std::path::Path;
use std::sync::{Arc, OnceLock, Weak};
use thalweg_config::Settings;
use thalweg_config::settings::simd_level;
use thalweg_edits::Edits;
use thalweg_error::{Error, Result};
use thalweg_hydrology::Hydrology;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_landforms::{CustomLandform, HeightField, Landform, Region, RegionId};
use thalweg_pipeline::{Generator, Pipeline};
use thalweg_recipes::{Recipe, spec_of};

pub(crate) struct Shared {
    pub generator: Arc<Generator>,
    seed: Seed,
    pub settings: Settings,
    pub pipelines: Pipelines,
    /// The pipeline of the newest streamer.
    pub streaming: Mutex<Weak<Pipeline>>,
    pub hydrology: Hydrology,
    pub spawn: OnceLock<Result<Spawn>>,
}

/// A generated world. Its results are bit-identical for the same recipe, seed, edits and position, whatever the
/// settings or the machine.
///
/// Its methods block while workers generate, and cache recent chunks for the next call, within `memory.limit_mib`.
/// Clones are cheap, and share the workers and the cache. Calls from several threads run concurrently.
#[derive(Clone)]
pub struct World(pub(crate) Arc<Shared>, Edits, pub(crate) Option<Interrupt>);

/// A callback that returns true if a blocking call should stop.
type Interrupt = Arc<dyn Fn() -> bool + Send + Sync>;

fn rng_of(seed: &Seed) -> Rng {
    Rng(0).named(&seed.to_string())
}

impl World {
    /// Opens a world with the default settings and no disk cache.
    pub fn open(recipe: &Recipe, seed: impl Into<Seed>) -> Self {
        Self::open_with(recipe, seed, &Settings::default(), None)
    }

    /// Opens a world with the `jobs`, `memory` and `cache` tables of `settings`, and an optional folder for the disk
    /// cache.
    pub fn open_with(recipe: &Recipe, seed: impl Into<Seed>, settings: &Settings, cache_folder: Option<&Path>) -> Self {
        let seed = seed.into();
        let rng = rng_of(&seed);
        let landform = thalweg_landforms::from_recipe(recipe, rng);
        Self::new(Generator::new(recipe.clone(), rng, landform).with_cache(cache_folder, settings), seed, settings)
    }

    /// Opens a world on a landform of your own, in place of the one that the recipe names. The rest of the recipe still
    /// applies: its relief, detail, erosion, climate, biomes, sea level and size.
    pub fn with_landform(
        landform: impl HeightField,
        recipe: &Recipe,
        seed: impl Into<Seed>,
        settings: &Settings,
    ) -> Self {
        on_landform(Arc::new(CustomLandform::new(landform, spec_of(recipe))), recipe, seed.into(), settings)
    }

    fn new(generator: Generator, seed: Seed, settings: &Settings) -> Self {
        let shared = Shared {
            generator: Arc::new(generator),
            seed,
            settings: settings.clone(),
            pipelines: Pipelines::default(),
            streaming: Mutex::default(),
            hydrology: Hydrology::default(),
            spawn: OnceLock::new(),
        };
        Self(Arc::new(shared), Edits::new(), None)
    }

    /// Returns the same world with these strokes in place of any that it has. This is as cheap as a clone, and shares
    /// the same state as a clone does.
    pub fn with_edits(&self, edits: &Edits) -> Self {
        Self(self.0.clone(), edits.clone(), self.2.clone())
    }

    /// Returns the same world, whose calls fail with [`Error::Failed`] once `should_stop` returns true. `should_stop`
    /// is called on the calling thread, many times a second while ground is being generated. Other clones, and the
    /// chunks that have been generated so far, are not affected.
    ///
    /// Preparing a height map, solving a continent for `features` and finding the spawn point cannot be interrupted.
    pub fn with_interrupt(&self, should_stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(self.0.clone(), self.1.clone(), Some(Arc::new(should_stop)))
    }

    /// Returns the same world with no strokes and no interrupt callback.
    pub(crate) fn unedited(&self) -> Self {
        Self(self.0.clone(), Edits::new(), None)
    }

    pub(crate) fn check_interrupt(&self) -> Result<()> {
        if self.2.as_ref().is_some_and(|should_stop| should_stop()) {
            return Err(Error::Failed("the call was interrupted".into()));
        }
        Ok(())
    }

    /// The world's strokes. A world opens with none.
    pub fn edits(&self) -> &Edits {
        &self.1
    }

    /// The recipe that the world was opened with.
    pub fn recipe(&self) -> &Recipe {
        &self.0.generator.recipe
    }

    /// The seed that the world was opened with.
    pub fn seed(&self) -> &Seed {
        &self.0.seed
    }

    /// Does in advance the work that would delay the first query of a world from a height map, which takes many seconds
    /// for the largest maps. `progress` is called with the fraction that is done. Other worlds need no preparation.
    pub fn prepare(&self, mut progress: impl FnMut(f32)) {
        /// The fraction of the progress that stands for preparing the ground. The rest stands for the map's rivers.
        const GROUND_FRACTION: f32 = 0.5;
        let landform = &self.0.generator.landform;
        if self.recipe().map().is_some() {
            landform.prepare(&mut |fraction| progress(GROUND_FRACTION * fraction));
            landform.start_area().region.into_iter().for_each(|id| drop(self.region(id)));
        }
        progress(1.0);
    }

    /// How many continents have been read from the disk cache instead of being solved.
    pub fn cache_hits(&self) -> u64 {
        self.0.generator.cache_hits()
    }

    /// Stops the workers of the blocking calls, and frees their chunks. The next call starts the workers again.
    pub fn rest(&self) {
        self.0.pipelines.clear();
        self.0.hydrology.rest();
    }

    /// Returns a pipeline of the blocking calls that follows the strokes of this world.
    pub(crate) fn lease(&self) -> Result<Lease<'_>> {
        self.0.pipelines.lease(self.edits(), || Pipeline::start(self.0.generator.clone(), &self.0.settings))
    }

    pub(crate) fn simd(&self) -> SimdLevel {
        simd_level(&self.0.settings)
    }

    /// Returns a region, and solves it on the calling thread if it is not cached.
    pub(crate) fn region(&self, id: RegionId) -> Arc<dyn Region> {
        self.0.generator.region(id, self.simd(), self.0.settings.worker_count())
    }
}

// The functions below serve the engine's other crates. They are free functions, because every public method of `World`
// is part of the stable API.

pub fn on_landform(landform: Arc<dyn Landform>, recipe: &Recipe, seed: Seed, settings: &Settings) -> World {
    World::new(Generator::new(recipe.clone(), rng_of(&seed), landform), seed, settings)
}

pub fn generator(world: &World) -> &Arc<Generator> {
    &world.0.generator
}

/// Takes the idle pipeline of the world's blocking calls, with its chunks. Starts a new pipeline if there is no idle
/// one. While the pipeline lives, the water's solver shares its chunks.
pub fn take_pipeline(world: &World, settings: &Settings) -> Result<Arc<Pipeline>> {
    let pipeline = Arc::new(match world.0.pipelines.take_idle() {
        Some(pipeline) => pipeline.hand_over(settings),
        None => Pipeline::start(world.0.generator.clone(), settings)?,
    });
    *world.0.streaming.lock() = Arc::downgrade(&pipeline);
    Ok(pipeline)
}
