//! Opens a world for play: its save if it has one, and a place to stand. It all happens off the main thread.

use crate::arguments::{Fly, Heading};
use crate::loading::first_view::FirstView;
use crate::loading::inland;
use crate::platform::background::Background;
use glam::DVec2;
use std::path::{Path, PathBuf};
use thalweg_cli::{Options, StrokeFiles, files};
use thalweg_engine::GENERATOR_REVISION;
use thalweg_engine::{Error, MapFormat, Recipe, Result, Seed, Settings, World};
use thalweg_saves::look_at;
use thalweg_saves::{self as saves, Craft, Loaded, PlayerState, Save, Slot};

/// For a world that does not start at its spawn point.
const MORNING_H: f32 = 9.5;
/// Of the time that a height map takes to open.
const READING_SHARE: f32 = 0.3;

pub enum Saving {
    No,
    /// Open the save of this name, or else create it.
    Named(String),
    /// Open the save in this folder.
    Folder(PathBuf),
    /// Open the save of this name if there is one, and leave it as it is.
    Looking(String),
    /// Create a save, with a number after this name if it is taken.
    Fresh(String),
}

impl Saving {
    pub fn as_asked(options: &Options) -> Self {
        options.save.clone().map_or(Self::No, Self::Named)
    }
}

/// The recipe and seed are for a world that does not exist yet.
pub struct Request {
    /// `None` for a height map that the options name. It is read behind the loading screen, and only if it is needed.
    pub recipe: Option<Recipe>,
    pub seed: Seed,
    pub at: Option<DVec2>,
    pub saving: Saving,
    /// They come after any that a save has.
    pub edits: StrokeFiles,
}

pub struct Opened {
    pub world: World,
    pub state: Save,
    /// How many of its strokes it had before those of the command line.
    pub saved_strokes: usize,
    pub slot: Option<Slot>,
    pub notices: Vec<String>,
}

impl Opened {
    /// The same start once more, with no save.
    pub fn again(&self) -> Self {
        Self { world: self.world.clone(), state: self.state.clone(), slot: None, notices: Vec::new(), ..*self }
    }
}

impl Request {
    pub fn from_options(options: &Options, saving: Saving) -> Result<Self> {
        // A save that exists needs no file.
        let can_wait =
            |world: &Path| MapFormat::is_meant_by(world) && (world.exists() || !matches!(saving, Saving::No));
        let is_map = options.world.as_ref().is_some_and(|world| can_wait(Path::new(world)));
        Ok(Self {
            recipe: (!is_map).then(|| options.recipe()).transpose()?,
            seed: options.seed(),
            at: options.at,
            saving,
            edits: options.stroke_files()?,
        })
    }

    /// At its spawn point, and with no strokes.
    pub fn new(recipe: Option<Recipe>, seed: Seed, saving: Saving) -> Self {
        Self { recipe, seed, at: None, saving, edits: StrokeFiles::default() }
    }

    pub fn for_folder(folder: &Path) -> Self {
        Self::new(None, 0.into(), Saving::Folder(folder.into()))
    }

    /// For a `flight` that is to go inland, it also turns the player that way. Only a height map
    /// gives the work a share.
    pub fn open(self, options: &Options, settings: &Settings, flight: Option<&Fly>) -> Background<Opened> {
        let options = options.clone();
        let settings = settings.clone();
        let inland_m =
            flight.filter(|plan| plan.heading == Some(Heading::Inland)).map(|plan| plan.speed * plan.seconds);
        Background::start_measured(move |progress| {
            let mut opened = self.open_now(&options, &settings, progress)?;
            if let Some(length_m) = inland_m {
                let player = &mut opened.state.player;
                let from = DVec2::new(player.position[0], player.position[2]);
                player.yaw_deg = inland::heading_deg(&opened.world, from, player.yaw_deg, length_m)?;
            }
            Ok(opened)
        })
    }

    fn open_now(self, options: &Options, settings: &Settings, progress: &dyn Fn(f32)) -> Result<Opened> {
        let folders = options.folders();
        let name = match &self.saving {
            Saving::No | Saving::Looking(_) | Saving::Folder(_) => None,
            Saving::Named(name) => Some(name.clone()),
            Saving::Fresh(name) => Some(saves::unused_name(&folders.saves, name)),
        };
        let opened = match &self.saving {
            Saving::Folder(folder) => Some(Slot::open_folder(folder)),
            _ => name.as_ref().map(|name| Slot::open(&folders.saves, name)),
        };
        let (mut slot, loaded) = opened.transpose()?.unzip();
        let loaded = match &self.saving {
            Saving::Looking(name) => look_at(&folders.saves, name)?,
            _ => loaded.flatten(),
        };
        if let (Saving::Looking(name), None) = (&self.saving, &loaded) {
            log::warn!("there is no save `{name}`, so this is the world that it would be made of");
        }
        if let (Saving::Folder(folder), None) = (&self.saving, &loaded) {
            return Err(Error::Input(format!("there is no longer a save in {}", folder.display())));
        }
        let reading = |share: f32| progress(READING_SHARE * share);
        let open = |recipe: &Recipe, seed: Seed| {
            files::check_outputs()?;
            let world = World::open_with(recipe, seed, settings, Some(&folders.cache));
            if recipe.map().is_some() {
                world.prepare(also_said("preparing the map", |share| {
                    progress(READING_SHARE + (1.0 - READING_SHARE) * share)
                }));
            }
            Ok(world)
        };
        let (world, mut state, mut notices) = match loaded {
            Some(loaded) => {
                let recipe = loaded.recipe(also_said("reading the map", reading))?;
                let Loaded { save, notice, .. } = loaded;
                (open(&recipe, save.seed.as_str().into())?, save, Vec::from_iter(notice))
            }
            None => {
                let world = open(&self.recipe.map_or_else(|| options.recipe_with(reading), Ok)?, self.seed)?;
                let state = new_state(&world, name.unwrap_or_default(), self.at.is_none())?;
                (world, state, Vec::new())
            }
        };
        slot.iter_mut().for_each(|slot| slot.map = world.recipe().map().cloned());
        if std::mem::replace(&mut state.generator_revision, GENERATOR_REVISION) != GENERATOR_REVISION {
            notices.push("This world was saved by another release, which made some rivers and shores differently. You have been put on the ground".into());
            state.player.landing = true;
            state.player.flying = false;
            state.player.craft.take_if(|craft| *craft == Craft::Glider);
        }
        if let Some(at) = self.at {
            state.player.position = [at.x, 0.0, at.y];
            state.player.craft = None;
            state.player.landing = true;
        }
        let saved_strokes = state.edits.len();
        state.edits = self.edits.after(state.edits)?;
        Ok(Opened { world: world.with_edits(&state.edits), state, saved_strokes, slot, notices })
    }
}

/// Passes each share on, and logs it too.
fn also_said(doing: &str, progress: impl Fn(f32)) -> impl FnMut(f32) {
    let mut say = thalweg_cli::meter(doing);
    move |share| {
        say(share);
        progress(share);
    }
}

fn new_state(world: &World, name: String, at_spawn: bool) -> Result<Save> {
    let mut player = PlayerState { landing: true, ..PlayerState::default() };
    let mut hour = MORNING_H;
    if at_spawn {
        let spawn = world.spawn()?;
        player.position = spawn.position;
        player.yaw_deg = spawn.yaw_deg;
        let view = FirstView::from(world, spawn.position.into(), spawn.yaw_deg)?;
        player.pitch_deg = view.pitch_deg;
        hour = view.hour;
    }
    let seed = world.seed().to_string();
    let recipe = world.recipe().without_map().to_toml();
    Ok(Save {
        name,
        seed,
        generator_revision: GENERATOR_REVISION,
        player,
        hour,
        recipe,
        map: world.recipe().map().map(saves::map_file),
        ..Save::default()
    })
}

/// A short number that is different every time.
pub fn random_seed() -> Seed {
    use std::hash::BuildHasher;
    (std::hash::RandomState::new().hash_one(0) % 1_000_000).into()
}
