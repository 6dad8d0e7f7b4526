//! Runs a search over many seeds in parallel, and ranks what it finds.

use super::description::{Description, Noun};
use super::survey::{Found, NEAR_MISS, Survey};
use crate::features::check_circle;
use crate::seed::Seed;
use crate::world::World;
use glam::DVec2;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;
use thalweg_config::schema::nearest;
use thalweg_config::{Settings, Spec};
use thalweg_error::{Error, Result};
use thalweg_landforms::Tier;
use thalweg_landforms::features::PlaceKind;
use thalweg_recipes::{Recipe, spec_of};

/// The default radius on a sketch or a height map, as a fraction of its width. It reaches the corners.
const WHOLE_RADIUS: f64 = 0.75;
/// The default radius on a generated world. It covers a continent of `earth`.
const DEFAULT_RADIUS_M: f64 = 45_000.0;

/// A search for the places that fit a description. `docs/finding.md` has the words that it understands.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Search {
    description: Description,
    /// The x and z around which each world is searched. By default it is the land on which a player starts.
    pub centre: Option<[f64; 2]>,
    /// How far from the centre to search, up to 500 km. By default that is all of a sketch or a height map, and
    /// otherwise 45 km of the first continent.
    pub radius_m: Option<f64>,
    /// How many of the best places to return. It is 10 by default.
    pub limit: usize,
}

impl Search {
    /// Parses a description such as `a town within 300 m of a lake with a snowy peak within 6 km`.
    pub fn new(description: &str) -> Result<Self> {
        Ok(Self {
            description: Description::parse(description).map_err(Error::Input)?,
            centre: None,
            radius_m: None,
            limit: 10,
        })
    }

    /// Searches the world of each seed, on all cores unless `jobs.workers` is set. Returns the best places first. If none
    /// fits, it returns the nearest misses, whose scores are negative. The result does not depend on the number of threads.
    ///
    /// `progress` is called after each seed with the number of its places that fit. If it returns false, the search
    /// stops with an error.
    pub fn run(
        &self,
        recipe: &Recipe,
        seeds: &[Seed],
        settings: &Settings,
        mut progress: impl FnMut(usize) -> bool,
    ) -> Result<Vec<Found>> {
        check_circle(self.centre.unwrap_or_default(), self.radius_m.unwrap_or_default())?;
        check_keys(&self.description, recipe)?;
        let biome = self.description.biome.as_deref().map(|name| biome_index(recipe, name)).transpose()?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if settings.jobs.workers == 0 { cores() } else { settings.worker_count() };
        let next = AtomicUsize::new(0);
        let mut best: Vec<(usize, Found)> = Vec::new();
        std::thread::scope(|scope| {
            let (sender, results) = channel();
            for sender in vec![sender; threads.min(seeds.len())] {
                let next = &next;
                // A thread ends when the seeds run out, or when nobody waits for its results any longer.
                scope.spawn(move || {
                    let mut taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                        .map_while(|index| Some((index, seeds.get(index)?)));
                    taken.try_for_each(|(index, seed)| {
                        sender
                            .send((index, self.search(&World::open_with(recipe, seed.clone(), settings, None), biome)))
                            .ok()
                    })
                });
            }
            for (index, found) in results {
                let found = found?;
                if !progress(found.iter().filter(|found| found.score >= 0.0).count()) {
                    return Err(Error::Failed("the search was interrupted".into()));
                }
                best.extend(found.into_iter().map(|found| (index, found)));
                best.sort_by(|(a_index, a), (b_index, b)| {
                    let by_height = b.place.position[1].total_cmp(&a.place.position[1]);
                    b.score.total_cmp(&a.score).then(by_height).then(a_index.cmp(b_index))
                });
                best.truncate(self.limit);
            }
            Ok(())
        })?;
        let has_fit = best.first().is_some_and(|(_, found)| found.score >= 0.0);
        Ok(best.into_iter().map(|(_, found)| found).filter(|found| found.score >= 0.0 || !has_fit).collect())
    }

    fn search(&self, world: &World, biome: Option<usize>) -> Result<Vec<Found>> {
        let landform = &world.0.generator.landform;
        let start = landform.start_area();
        let Some(home) = start.region else {
            let problem = "this landform has no towns, peaks or lakes to find; use a recipe such as `earth`";
            return Err(thalweg_recipes::blame(world.recipe(), "landform", problem));
        };
        let is_bounded = start.takes_any_start;
        let middle = || if is_bounded { start.centre } else { world.region(home).start(world.simd()) };
        let centre = self.centre.map_or_else(middle, DVec2::from);
        let whole_m = WHOLE_RADIUS * f64::from(start.spawn_within_m);
        let radius_m = self.radius_m.unwrap_or(if is_bounded { whole_m } else { DEFAULT_RADIUS_M });
        let reach_m = radius_m
            + NEAR_MISS * self.description.conditions.iter().map(|condition| condition.within_m).fold(0.0, f64::max);
        let mut ids = landform.regions_in([centre - reach_m, centre + reach_m], false);
        if self.centre.is_none() && self.radius_m.is_none() {
            // Each neighbouring continent would take as long as another seed.
            ids.retain(|id| id.tier == Tier::District || *id == home);
        }
        let regions: Vec<_> = ids.into_iter().map(|id| world.region(id)).collect();
        Survey { world, regions: &regions }.find(&self.description, biome, centre, radius_m)
    }
}

/// Fails if the description wants a kind of place that the recipe has turned off.
fn check_keys(description: &Description, recipe: &Recipe) -> Result<()> {
    let Spec { geology, caves, .. } = spec_of(recipe);
    let keys = [
        (PlaceKind::Cave, "caves.caves", caves.caves),
        (PlaceKind::Arch, "caves.arches", caves.arches),
        (PlaceKind::Canyon, "geology.canyons", geology.canyons),
        (PlaceKind::Volcano, "geology.volcanoes", geology.volcanoes),
        (PlaceKind::Karst, "geology.karst", geology.karst),
        (PlaceKind::Glacier, "geology.glaciers", geology.glaciers),
        (PlaceKind::Fjord, "geology.fjords_m", geology.fjords_m),
        (PlaceKind::Dunes, "geology.dunes", geology.dunes),
        (PlaceKind::Stack, "geology.stacks", geology.stacks),
    ];
    let conditions =
        description.conditions.iter().filter(|condition| condition.is_wanted).map(|condition| &condition.thing);
    let wanted: Vec<Noun> = conditions.chain([&description.subject]).map(|thing| thing.noun).collect();
    match keys.into_iter().find(|(kind, _, value)| *value == 0.0 && wanted.contains(&Noun::Place(*kind))) {
        Some((kind, key, _)) => {
            let problem =
                format!("it is 0, so there is no {} to find; raise it, or use the recipe `wilds`", kind.name());
            Err(thalweg_recipes::blame(recipe, key, &problem))
        }
        None => Ok(()),
    }
}

fn biome_index(recipe: &Recipe, name: &str) -> Result<usize> {
    recipe.biome_names().position(|biome| biome.to_lowercase() == name).ok_or_else(|| {
        let [nearest, all] =
            [nearest(name, recipe.biome_names()).into(), recipe.biome_names().collect::<Vec<_>>().join(", ")];
        Error::Input(format!(
            "the description has the unknown biome {name:?} (the nearest is `{nearest}`); use one of {all}"
        ))
    })
}
