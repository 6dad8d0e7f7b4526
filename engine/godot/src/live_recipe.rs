//! Opens the world again on a helper thread whenever its recipe or sketch is edited.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use thalweg_engine::{Error, Recipe, RecipeWatcher, Result, Settings, Spawn, World, spawn_helper};

pub struct LiveRecipe {
    watcher: RecipeWatcher,
    settings: Settings,
    opening: Option<Receiver<Result<(World, Spawn)>>>,
}

impl LiveRecipe {
    /// Returns `None` if the recipe has no file to watch.
    pub fn watch(recipe: &Recipe, settings: &Settings) -> Option<Self> {
        Some(Self { watcher: RecipeWatcher::start(recipe, || {})?, settings: settings.clone(), opening: None })
    }

    /// Returns the edited world, with the seed and the strokes of `current`, or what is wrong with the edit.
    pub fn poll(&mut self, current: &World) -> Option<Result<(World, Spawn)>> {
        let Some(opening) = &self.opening else {
            return self.watcher.poll()?.and_then(|recipe| self.open(recipe, current)).err().map(Err);
        };
        let outcome = match opening.try_recv() {
            Err(TryRecvError::Empty) => return None,
            outcome => outcome.unwrap_or_else(|_| Err(Error::Failed("the world could not be opened".into()))),
        };
        self.opening = None;
        Some(outcome.map(|(world, spawn)| (world.with_edits(current.edits()), spawn)))
    }

    fn open(&mut self, recipe: Recipe, current: &World) -> Result<()> {
        let (seed, settings) = (current.seed().clone(), self.settings.clone());
        let (sender, receiver) = channel();
        let work = move || {
            // Drafts would only push other worlds out of the disk cache.
            let world = World::open_with(&recipe, seed, &settings, None);
            // The node may have been freed meanwhile.
            let _ = sender.send(world.spawn().map(|spawn| (world, spawn)));
        };
        spawn_helper("opening", work).map_err(|cause| Error::Failed(format!("cannot start a thread: {cause}")))?;
        self.opening = Some(receiver);
        Ok(())
    }
}
