//! Defines [`Generator`], which holds everything that the land depends on: the recipe, the seeded RNG and the landform.
//! All pipelines of a world share one generator.

use crate::disk_cache::{DiskCache, EntryId};
use crate::region_cache::RegionCache;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use thalweg_config::{Settings, Spec};
use thalweg_kernels::grid::{ChunkKey, Patch};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_landforms::{Fork, Land, Landform, Region, RegionId, Regional, Tier};
use thalweg_recipes::{Recipe, spec_of};
use thalweg_stages::strokes::layer::StrokeLayer;
use thalweg_stages::surface::biomes::BiomeRules;
use thalweg_stages::surface::finished::Stitched;
use thalweg_stages::water_changes::WaterChanges;

/// The revision of the terrain generator. Saves, tile manifests and the disk cache record it. It rises only in a
/// release that corrects a fault in the land.
pub const GENERATOR_REVISION: u32 = 2;

pub struct Generator {
    pub recipe: Recipe,
    pub rng: Rng,
    pub landform: Arc<dyn Landform>,
    regions: RegionCache,
    cache: Option<Arc<DiskCache>>,
    identity: OnceLock<Rng>,
    cache_hits: AtomicU64,
}

impl Generator {
    /// Creates a generator with no disk cache.
    pub fn new(recipe: Recipe, rng: Rng, landform: Arc<dyn Landform>) -> Self {
        let (regions, identity, cache_hits) = Default::default();
        Self { recipe, rng, landform, regions, cache: None, identity, cache_hits }
    }

    /// Adds a disk cache in `folder`, unless `cache.limit_mib` is 0. The cache is keyed by the recipe, the content of
    /// its height map and the seed, so the landform must depend on those alone.
    pub fn with_cache(self, folder: Option<&Path>, settings: &Settings) -> Self {
        let limit_bytes = settings.cache.limit_mib.bytes() as u64;
        let cache = folder.filter(|_| limit_bytes > 0).map(|folder| Arc::new(DiskCache::new(folder, limit_bytes)));
        Self { cache, ..self }
    }

    pub fn disk_cache(&self) -> Option<&Arc<DiskCache>> {
        self.cache.as_ref()
    }

    /// A hash of everything that the land depends on, from which the names of cache entries are derived.
    pub fn identity(&self) -> Rng {
        *self.identity.get_or_init(|| {
            let world = self.rng.named(&self.recipe.without_map().to_toml()).with(GENERATOR_REVISION.into());
            self.recipe.map().map_or(world, |map| world.with(map.digest())).named(env!("CARGO_PKG_VERSION"))
        })
    }

    pub fn spec(&self) -> &Spec {
        spec_of(&self.recipe)
    }

    pub fn biome_rules(&self) -> BiomeRules<'_> {
        BiomeRules { climate: &self.spec().climate, biomes: &self.spec().biomes }
    }

    pub fn land<'a>(&'a self, regions: &'a [Arc<dyn Region>], simd: SimdLevel) -> Land<'a> {
        Land { landform: &*self.landform, regions, rng: self.rng, simd }
    }

    pub fn stitched<'a>(
        &'a self,
        key: ChunkKey,
        own: &'a [&'a Patch],
        parent: &'a [&'a Patch],
        land: Land<'a>,
        stroke_layer: StrokeLayer<'a>,
        water_changes: &'a WaterChanges,
    ) -> Stitched<'a> {
        let spec = self.spec();
        Stitched {
            key,
            own,
            parent,
            land,
            biome_rules: self.biome_rules(),
            layers: &spec.ground,
            water: &spec.water,
            geology: &spec.geology,
            hollows: None,
            stroke_layer,
            water_changes,
        }
    }

    /// Returns the solved region for an ID that the landform has given out. If the region and its parent region are in
    /// no cache, they are solved on the calling thread and up to `threads - 1` others. Proxies are not cached here.
    pub fn region(&self, id: RegionId, simd: SimdLevel, threads: usize) -> Arc<dyn Region> {
        let regional = self.landform.regional().expect("only a landform with regions names any");
        let solve = || {
            regional.solve(
                id,
                regional.parent_region(id).map(|parent_region| self.region(parent_region, simd, threads)).as_slice(),
                simd,
                Fork { threads, run: thalweg_jobs::run_together },
            )
        };
        if id.proxy {
            return solve();
        }
        self.regions.get(id, || self.read_or_solve(regional, id, solve))
    }

    /// How many regions have come from the disk cache.
    pub fn cache_hits(&self) -> u64 {
        self.cache_hits.load(Ordering::Relaxed)
    }

    fn read_or_solve(
        &self,
        regional: &dyn Regional,
        id: RegionId,
        solve: impl FnOnce() -> Arc<dyn Region>,
    ) -> Arc<dyn Region> {
        let Some(cache) = &self.cache else { return solve() };
        let world = if id.tier == Tier::District { self.identity().named("part") } else { self.identity() };
        let key = EntryId::Region { hash: world.at(id.x.into(), id.z.into()).0 };
        if let Some(region) = cache.read(key).and_then(|bytes| regional.read(id, &bytes)) {
            self.cache_hits.fetch_add(1, Ordering::Relaxed);
            return region;
        }
        let region = solve();
        let bytes = region.to_bytes();
        if !bytes.is_empty() {
            cache.write(key, &bytes);
        }
        region
    }
}
