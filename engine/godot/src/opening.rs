//! Opens a world on a helper thread: reads its files, finds its spawn point and generates the models.

use crate::live_recipe::LiveRecipe;
use crate::project_files::{ProjectFolder, globalize};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use thalweg_engine::assets::Assets;
use thalweg_engine::{Edits, Error, Recipe, Result, Settings, Spawn, Style, World, spawn_helper};

const CACHE_FOLDER: &str = "user://thalweg_cache";
/// The memory limit of the queries that scripts make about ground that is not loaded.
const QUERY_LIMIT_MIB: &str = "96";

/// All that the land and the models depend on.
#[derive(Clone, PartialEq)]
pub struct Source {
    pub recipe: String,
    pub seed: String,
    pub edits: String,
    pub recipe_keys: Vec<(String, String)>,
    pub style: Style,
}

pub struct Opened {
    pub world: World,
    pub spawn: Spawn,
    pub assets: Assets,
    /// What had to be assumed about a height map or a sketch.
    pub warnings: Vec<String>,
    pub live_recipe: Option<LiveRecipe>,
}

pub struct Opening(Receiver<Result<Opened>>);

impl Opening {
    pub fn start(source: &Source, settings: &Settings) -> Result<Self> {
        let folder = ProjectFolder::open()?;
        let source =
            Source { recipe: folder.resolve(&source.recipe)?, edits: folder.resolve(&source.edits)?, ..source.clone() };
        let cache = PathBuf::from(globalize(CACHE_FOLDER));
        let mut settings = settings.clone();
        settings.set("memory.limit_mib", QUERY_LIMIT_MIB)?;
        let (sender, receiver) = channel();
        let work = move || {
            let mut outcome =
                open(&source, &settings, cache).map_err(|error| Error::Input(folder.reword(&error.to_string())));
            outcome
                .iter_mut()
                .flat_map(|opened| &mut opened.warnings)
                .for_each(|warning| *warning = folder.reword(warning));
            // An exported game reads copies of its files, which are about to be deleted.
            outcome.iter_mut().filter(|_| folder.is_copy()).for_each(|opened| opened.live_recipe = None);
            drop(folder);
            // The node may have been freed meanwhile.
            let _ = sender.send(outcome);
        };
        spawn_helper("opening", work).map_err(|cause| Error::Failed(format!("cannot start a thread: {cause}")))?;
        Ok(Self(receiver))
    }

    /// Returns the outcome, unless the world is still being opened.
    pub fn poll(&self, may_wait: bool) -> Option<Result<Opened>> {
        let received = if may_wait { self.0.recv().map_err(TryRecvError::from) } else { self.0.try_recv() };
        match received {
            Ok(outcome) => Some(outcome),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(Error::Failed("the world could not be opened".into()))),
        }
    }
}

fn open(source: &Source, settings: &Settings, cache: PathBuf) -> Result<Opened> {
    let keys = source.recipe_keys.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    let recipe = Recipe::load_with(&source.recipe, keys, |_| {})?;
    let edits = if source.edits.is_empty() { Edits::new() } else { Edits::load(&source.edits)? };
    let world = World::open_with(&recipe, source.seed.as_str(), settings, Some(&cache)).with_edits(&edits);
    let style = world.style();
    let (spawn, assets) = std::thread::scope(|scope| {
        let assets = scope.spawn(move || Assets::generate(style));
        (world.spawn(), assets.join())
    });
    let assets = assets.map_err(|_| Error::Failed("the models could not be made".into()))?;
    Ok(Opened {
        spawn: spawn?,
        assets,
        warnings: recipe.warnings(),
        live_recipe: LiveRecipe::watch(&recipe, settings),
        world,
    })
}
