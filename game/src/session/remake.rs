//! Makes the land again when its recipe or sketch is edited. The old land stays in play while the new land opens on
//! another thread and streams in beside it, and then the two change places in one frame.

use crate::environment::terrain::Terrain;
use crate::loading::loader::{Watched, differs};
use crate::performance::lod_lag::is_presentable;
use crate::platform::background::Background;
use crate::platform::clock::EPOCH;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use thalweg_engine::render::{Camera, Renderer};
use thalweg_engine::{Recipe, RecipeWatcher, Result, Streamer, Viewer, World};
use thalweg_saves::{self as saves, Save};

/// The longest that new land with ground under the player waits for the rest of its view.
const MAX_WAIT_FOR_VIEW: Duration = Duration::from_secs(10);

/// What the player allows an edit to do to a saved world.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Consent {
    Refused,
    Once,
    /// This edit and all that follow until the world is left. Only the first makes a copy of the save.
    Always,
}

/// The new land, before it is streamed.
struct Opened {
    world: World,
    /// The recipe as a save stores it.
    recipe: String,
    /// The name of the copy that was kept of the save.
    copy: Option<String>,
}

struct Successor {
    streamer: Streamer<Renderer>,
    opened: Opened,
    started: Instant,
}

/// New land that is ready to replace the old.
pub struct Remade {
    pub streamer: Streamer<Renderer>,
    pub recipe: String,
    pub notices: Vec<String>,
}

#[derive(Default)]
pub struct Remake {
    watcher: Option<RecipeWatcher>,
    /// The folder of all saves, while the world is a save whose land must not change without the player's consent.
    guarded_saves: Option<PathBuf>,
    /// The newest edit that has not been opened yet.
    edited: Option<Recipe>,
    consent: Option<Consent>,
    opening: Option<Background<Option<Opened>>>,
    successor: Option<Successor>,
    /// What is wrong with the files, until they are mended.
    pub problem: Option<String>,
}

impl Remake {
    /// Watches the files of `watched`. If it is not the recipe of the world in play, that counts as an edit.
    pub fn new(watched: Option<Watched>, saves: Option<PathBuf>) -> Self {
        let watcher = watched.as_ref().and_then(|watched| RecipeWatcher::start(&watched.recipe, || {}));
        let edited = watched.filter(|watched| watched.is_edited && watcher.is_some()).map(|watched| watched.recipe);
        Self { watcher, guarded_saves: saves, edited, ..Self::default() }
    }

    /// Takes in any edit. Returns whether there was one, even if it is broken.
    pub fn poll_files(&mut self) -> bool {
        let Some(reloaded) = self.watcher.as_ref().and_then(RecipeWatcher::poll) else { return false };
        self.edited = self.report(reloaded);
        true
    }

    fn report<T>(&mut self, outcome: Result<T>) -> Option<T> {
        self.problem = outcome.as_ref().err().map(|error| format!("{error}. The last good land is kept."));
        self.problem.iter().for_each(|problem| log::warn!("{problem}"));
        outcome.ok()
    }

    pub fn is_busy(&self) -> bool {
        self.opening.is_some() || self.successor.is_some()
    }

    /// Whether an edit waits for the player's [`Remake::answer`].
    pub fn needs_consent(&self) -> bool {
        self.edited.is_some() && self.guarded_saves.is_some() && self.consent.is_none() && !self.is_busy()
    }

    pub fn answer(&mut self, consent: Consent) {
        self.edited.take_if(|_| consent == Consent::Refused);
        self.consent = self.edited.is_some().then_some(consent);
    }

    /// Does one frame's work. `snapshot` gives the state of the save. Returns the new land once its view is ready.
    pub fn update(
        &mut self,
        current: &Streamer<Renderer>,
        renderer: &mut Renderer,
        (viewer, camera, size): (Viewer, Camera, [u32; 2]),
        snapshot: impl FnOnce() -> Save,
    ) -> Option<Remade> {
        self.poll_files();
        if !self.is_busy()
            && !self.needs_consent()
            && let Some(recipe) = self.edited.take()
        {
            self.open(recipe, current, snapshot);
        }
        if let Some(opened) = Background::poll(&mut self.opening) {
            let start = |opened: Opened| {
                let mut streamer = Streamer::new(&opened.world, current.settings())?;
                streamer.load_within_budget();
                Ok(Successor { streamer, opened, started: Instant::now() })
            };
            self.successor = self.report(opened.and_then(|opened| opened.map(start).transpose())).flatten();
            if self.problem.is_none() && self.successor.is_some() && self.consent == Some(Consent::Always) {
                self.guarded_saves = None;
            }
            self.consent = None;
        }
        let Successor { streamer, started, .. } = self.successor.as_mut()?;
        if streamer.settings() != current.settings() {
            streamer.set_settings(current.settings());
        }
        streamer.set_edits(current.world().edits());
        let mut viewer = viewer;
        let [x, _, z] = viewer.position;
        viewer.position[1] += ground_change_m(current, streamer, [x, z]);
        let update = streamer.update(&viewer, renderer, || EPOCH.elapsed());
        if let Some(failure) = update.failure {
            self.report::<()>(Err(failure));
            self.close(renderer);
            return None;
        }
        let is_ready =
            update.has_ground && (started.elapsed() > MAX_WAIT_FOR_VIEW || is_presentable(streamer, &camera, size));
        let Successor { streamer, opened: Opened { world, recipe, copy }, .. } =
            self.successor.take_if(|_| is_ready)?;
        let kept = copy.map(|name| format!(". The old land is kept as “{name}”")).unwrap_or_default();
        let notices =
            world.recipe().warnings().into_iter().chain([format!("The land has been made again{kept}")]).collect();
        Some(Remade { streamer, recipe, notices })
    }

    /// Opens the edited land in the background, after copying the save. An edit that changes nothing opens no land.
    fn open(&mut self, recipe: Recipe, current: &Streamer<Renderer>, snapshot: impl FnOnce() -> Save) {
        let old = current.world().clone();
        let settings = current.settings().clone();
        let to_copy = self.guarded_saves.clone().map(|saves| (saves, snapshot()));
        self.opening = Some(Background::start(move || {
            if !differs(&recipe, old.recipe()) {
                return Ok(None);
            }
            // Drafts would only push other worlds out of the disk cache.
            let world = World::open_with(&recipe, old.seed().clone(), &settings, None).with_edits(old.edits());
            world.prepare(|_| {});
            let copy = to_copy
                .map(|(folder, save)| saves::manage::keep_copy(&folder, save, old.recipe().map()))
                .transpose()?;
            Ok(Some(Opened { world, recipe: recipe.without_map().to_toml(), copy }))
        }));
    }

    /// Returns the storage of any new land that is being streamed.
    pub fn close(&mut self, renderer: &mut Renderer) {
        self.successor.take().into_iter().for_each(|successor| retire(successor.streamer, renderer));
    }
}

/// How much higher the new surface is than the old at an x and z, or 0 while either is unknown.
pub fn ground_change_m(old: &Streamer<Renderer>, new: &Streamer<Renderer>, at: [f64; 2]) -> f64 {
    new.top_m(at.into()).zip(old.top_m(at.into())).map_or(0.0, |(new_m, old_m)| new_m - old_m)
}

/// Closes a streamer, and frees its world on another thread.
pub fn retire(streamer: Streamer<Renderer>, renderer: &mut Renderer) {
    let world = streamer.world().clone();
    streamer.close(renderer);
    Background::start(move || {
        drop(world);
        Ok(())
    });
}
