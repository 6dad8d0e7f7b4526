//! A recipe with a seed, and blocking access to its terrain through the pipeline.

use crate::cache::Cache;
use crate::config::{Recipe, Settings};
use crate::jobs::Priority;
use crate::stream::pipeline::{self, Bequest, Finisher, Pipeline, Plan};
use crate::stream::stage::{Stage, Task};
use crate::stream::table::Want;
use crate::terrain::continent::{Continent, ContinentId, layout::HOME};
use crate::terrain::grid::{CELLS, ChunkKey};
use crate::terrain::hash::Dice;
use crate::terrain::import::Import;
use crate::terrain::land::{Land, Region};
use crate::terrain::paint::Paint;
use crate::terrain::scatter::{self, Planting};
use crate::terrain::spawn::{self, Surroundings};
use crate::terrain::surface::Stitched;
use crate::terrain::{GENERATOR_REVISION, simd};
use crate::{Error, Result};
use glam::{DVec2, Vec2};
use parking_lot::Mutex;
use std::any::Any;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, Weak};

const FARTHEST_M: f64 = 1e9;
/// Solved continents that are remembered, besides those that a pipeline holds.
const REMEMBERED_CONTINENTS: usize = 4;

/// Refuses a position that is not a number or lies beyond ±1,000,000,000 m.
pub fn check_position(at: DVec2) -> Result<()> {
    if at.abs().cmple(DVec2::splat(FARTHEST_M)).all() {
        return Ok(());
    }
    Err(Error::Input(format!("the position {},{} is out of range; keep x and z within ±1,000,000,000 m", at.x, at.y)))
}

/// Picks one of a recipe's worlds: an integer or any text. The text `"42"` is the integer 42.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Seed(String);

impl From<&str> for Seed {
    fn from(text: &str) -> Self {
        Self(text.trim().parse::<i128>().map_or_else(|_| text.into(), |number| number.to_string()))
    }
}

macro_rules! seed_from {
    ($($integer:ty),+) => {$(
        impl From<$integer> for Seed {
            fn from(number: $integer) -> Self {
                Self(number.to_string())
            }
        }
    )+};
}
seed_from!(i32, u32, i64, u64);

impl std::fmt::Display for Seed {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

/// Where a player starts: dry, walkable, open, and facing a view.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Spawn {
    /// A point on the ground.
    pub position: [f64; 3],
    /// Degrees clockwise from north.
    pub yaw_deg: f32,
}

type Solved = Arc<OnceLock<Arc<Continent>>>;

/// Solves each continent once, for all of a world's pipelines.
pub(crate) struct Atlas {
    /// The most recently used last.
    recent: Mutex<Vec<(ContinentId, Solved)>>,
    /// Every continent that something may still hold.
    held: Mutex<Vec<(ContinentId, Weak<Continent>)>>,
    cache: Option<Cache>,
    cache_hits: AtomicU64,
}

impl Atlas {
    pub fn continent(&self, land: &Land, id: ContinentId) -> Arc<Continent> {
        let mut recent = self.recent.lock();
        let known = recent.iter().position(|(known, _)| *known == id);
        let solved = known.map(|index| recent.remove(index).1).unwrap_or_default();
        recent.push((id, solved.clone()));
        let forgotten = (recent.len() > REMEMBERED_CONTINENTS).then(|| recent.remove(0));
        drop((recent, forgotten));
        let find = || {
            let still_held = self.held.lock().iter().find_map(|(known, held)| held.upgrade().filter(|_| *known == id));
            still_held.unwrap_or_else(|| {
                let continent = Arc::new(self.read_or_solve(land, id));
                let mut held = self.held.lock();
                held.retain(|(_, held)| held.strong_count() > 0);
                held.push((id, Arc::downgrade(&continent)));
                continent
            })
        };
        solved.get_or_init(find).clone()
    }

    fn read_or_solve(&self, land: &Land, id: ContinentId) -> Continent {
        let Some(cache) = &self.cache else { return Continent::solve(land, id) };
        let key =
            land.dice.named(&land.recipe.to_toml()).with(GENERATOR_REVISION.into()).at(id.x.into(), id.z.into()).0;
        if let Some(continent) = cache.read(key).and_then(|bytes| Continent::from_bytes(&bytes)) {
            self.cache_hits.fetch_add(1, Ordering::Relaxed);
            return continent;
        }
        let continent = Continent::solve(land, id);
        cache.write(key, &continent.to_bytes());
        continent
    }
}

type Parcel = Box<dyn Any + Send>;

struct Sampler {
    pipeline: Pipeline<Parcel>,
    last_ticket: u64,
}

struct Shared {
    land: Land,
    seed: Seed,
    settings: Settings,
    atlas: Arc<Atlas>,
    sampler: Mutex<Option<Sampler>>,
    spawn: OnceLock<Result<Spawn>>,
}

/// A world: the same bits for the same recipe, seed and position, whatever the settings or the machine.
///
/// Its methods block while workers generate, and keep recent chunks, within `memory.limit_mib`, for the
/// next call. Clones are cheap and share all of that; calls from several threads take turns.
#[derive(Clone)]
pub struct World(Arc<Shared>);

impl World {
    /// Opens a world with the default settings and no disk cache.
    pub fn open(recipe: &Recipe, seed: impl Into<Seed>) -> Self {
        Self::open_with(recipe, seed, &Settings::default(), None)
    }

    /// Opens a world with the `jobs`, `memory` and `cache` of `settings`, and a folder for the disk cache.
    pub fn open_with(recipe: &Recipe, seed: impl Into<Seed>, settings: &Settings, cache_folder: Option<&Path>) -> Self {
        Self::new(recipe, seed.into(), settings, cache_folder, None)
    }

    fn new(
        recipe: &Recipe,
        seed: Seed,
        settings: &Settings,
        cache_folder: Option<&Path>,
        import: Option<Arc<Import>>,
    ) -> Self {
        let limit_bytes = settings.cache.limit_mib.bytes() as u64;
        let land = Land {
            recipe: recipe.clone(),
            dice: Dice(0).named(&seed.0),
            simd: simd::level(settings.jobs.simd),
            import,
        };
        let cache = cache_folder.filter(|_| limit_bytes > 0).map(|folder| Cache { folder: folder.into(), limit_bytes });
        let atlas =
            Arc::new(Atlas { recent: Mutex::default(), held: Mutex::default(), cache, cache_hits: AtomicU64::new(0) });
        Self(Arc::new(Shared {
            land,
            seed,
            settings: settings.clone(),
            atlas,
            sampler: Mutex::default(),
            spawn: OnceLock::new(),
        }))
    }

    /// The recipe that it was opened with.
    pub fn recipe(&self) -> &Recipe {
        &self.0.land.recipe
    }

    /// The seed that it was opened with.
    pub fn seed(&self) -> &Seed {
        &self.0.seed
    }

    /// The spawn point. Fails if the recipe yields no land to stand on near the origin.
    pub fn spawn(&self) -> Result<Spawn> {
        self.0.spawn.get_or_init(|| self.find_spawn()).clone()
    }

    fn find_spawn(&self) -> Result<Spawn> {
        /// After this many lookouts, the best so far will do.
        const CHOOSY: usize = 2;
        let home: Vec<_> = self
            .land()
            .continents_in([DVec2::ZERO; 2])
            .into_iter()
            .filter(|id| *id == HOME)
            .map(|id| self.continent(id))
            .collect();
        let mut best: Option<(f32, Spawn)> = None;
        for (tried, lookout) in spawn::lookouts(Region { land: self.land(), continents: &home }).into_iter().enumerate()
        {
            if best.is_some_and(|(blockage, _)| blockage < 1.0 || tried >= CHOOSY) {
                break;
            }
            self.for_chunks([ChunkKey::containing(2, lookout.at)], surroundings, |key, around| {
                if let Some((index, blockage)) =
                    around.best_spot(lookout.yaw_deg).filter(|found| best.is_none_or(|best| found.1 < best.0))
                {
                    let at = key.rect(0).position(index % around.side, index / around.side);
                    best = Some((
                        blockage,
                        Spawn { position: [at.x, around.heights[index].into(), at.y], yaw_deg: lookout.yaw_deg },
                    ));
                }
                Ok(())
            })?;
        }
        let problem = "this world has no dry, walkable land near the origin; lower it, or raise or flatten the land";
        best.map(|(_, spawn)| spawn).ok_or_else(|| self.recipe().blame("water_level_m", problem))
    }

    /// The chunks of the blocking calls, unless one is under way.
    pub(crate) fn bequeath(&self) -> Option<Bequest> {
        Some(self.0.sampler.try_lock()?.take()?.pipeline.bequeath())
    }

    pub(crate) fn atlas(&self) -> Arc<Atlas> {
        self.0.atlas.clone()
    }
}

#[doc(hidden)]
impl World {
    /// A world whose landform is `import`, eroded as `recipe` erodes.
    pub fn of_import(import: Import, recipe: &Recipe, seed: Seed, settings: &Settings) -> Self {
        Self::new(&recipe.erosion_alone(), seed, settings, None, Some(Arc::new(import)))
    }

    pub fn land(&self) -> &Land {
        &self.0.land
    }

    /// Solves it on this thread if no one has yet.
    pub fn continent(&self, id: ContinentId) -> Arc<Continent> {
        self.0.atlas.continent(self.land(), id)
    }

    pub fn cache_hits(&self) -> u64 {
        self.0.atlas.cache_hits.load(Ordering::Relaxed)
    }

    /// Stops the workers of the blocking calls, and frees their chunks.
    pub fn rest(&self) {
        *self.0.sampler.lock() = None;
    }

    /// Runs `finish` on a worker for each chunk once it is stitched, and hands the results to `each`,
    /// in about the order of `keys`. No key may come twice.
    pub fn for_chunks<T: Send + 'static>(
        &self,
        keys: impl IntoIterator<Item = ChunkKey>,
        finish: impl Fn(&Stitched) -> T + Send + Sync + 'static,
        mut each: impl FnMut(ChunkKey, T) -> Result<()>,
    ) -> Result<()> {
        let settings = &self.0.settings;
        let mut slot = self.0.sampler.lock();
        let start = || {
            Pipeline::start(self.land(), self.atlas(), settings, None)
                .map(|pipeline| Sampler { pipeline, last_ticket: 0 })
        };
        // Taken, so that an early return drops the pipeline with whatever it was still doing.
        let mut sampler = slot.take().map_or_else(start, Ok)?;
        let finish: Finisher<Parcel> = Arc::new(move |chunk| Box::new(finish(chunk)));
        let mut keys = keys.into_iter().peekable();
        let mut wants = Vec::<Want>::new();
        let window = 16 + 8 * settings.worker_count();
        while keys.peek().is_some() || !wants.is_empty() {
            if wants.len() <= window / 2 && keys.peek().is_some() {
                for key in keys.by_ref().take(window - wants.len()) {
                    sampler.last_ticket += 1;
                    wants.push(Want {
                        task: Task { stage: Stage::Mesh, key },
                        ticket: sampler.last_ticket,
                        priority: Priority::Normal,
                    });
                }
                let keep_bytes = settings.memory.limit_mib.bytes();
                sampler.pipeline.plan(Plan {
                    wants: wants.clone(),
                    ahead: Vec::new(),
                    finish: finish.clone(),
                    keep: Box::new(|_| true),
                    keep_bytes,
                });
            }
            let delivery = sampler.pipeline.deliveries.recv().map_err(|_| pipeline::stopped())??;
            if let Some(index) = wants.iter().position(|want| want.ticket == delivery.ticket) {
                wants.remove(index);
                each(delivery.key, *delivery.item.downcast().map_err(|_| pipeline::stopped())?)?;
            }
        }
        *slot = Some(sampler);
        Ok(())
    }
}

fn surroundings(chunk: &Stitched) -> Surroundings {
    let surface = chunk.surface();
    let side = CELLS + 1;
    let planting = Planting { widest_m: f32::MAX, thinning_m: f32::MAX, cover: 0.0 };
    let props = scatter::scatter(chunk.region, chunk.key, &surface, &Paint::new(chunk.region, &surface), planting);
    let solid = props.iter().filter(|prop| prop.model().footprint_m() != Vec2::ZERO);
    let indices = || (0..side * side).map(|sample| surface.index(sample % side, sample / side));
    Surroundings {
        side,
        spacing_m: chunk.key.spacing_m(),
        heights: indices().map(|index| surface.patch.heights[index]).collect(),
        wet: indices()
            .map(|index| {
                surface.patch.heights[index] < 1.0 || surface.fresh_water(index).is_some_and(|near| near.edge_m < 2.0)
            })
            .collect(),
        obstacles: solid.map(|prop| Vec2::new(prop.position[0], prop.position[2]) / chunk.key.spacing_m()).collect(),
    }
}
