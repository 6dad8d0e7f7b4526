//! Opens a world for play on a background thread: loads or creates its save, and chooses the starting position.

use crate::arguments::{Fly, Heading};
use crate::expedition::planning;
use crate::geometry::lines::flat;
use crate::loading::first_view::FirstView;
use crate::loading::inland;
use crate::platform::background::Background;
use crate::player::dry_ground;
use glam::DVec2;
use std::path::{Path, PathBuf};
use thalweg_cli::{Options, StrokeFiles, files};
use thalweg_engine::GENERATOR_REVISION;
use thalweg_engine::{Error, HeightMap, MapFormat, Recipe, Result, Seed, Settings, World};
use thalweg_saves::expedition::{Expedition, Journey, Mode};
use thalweg_saves::look_at;
use thalweg_saves::{self as saves, Craft, Loaded, PlayerState, Save, Slot};

/// The starting hour of a new world in which the player does not start at the spawn point.
const MORNING_H: f32 = 9.5;
/// An expedition starts early, which leaves it the most daylight.
const SETTING_OUT_H: f32 = 7.5;
/// The fraction of a height map's opening time that is spent reading the file. Preparing the map takes the rest.
const READING_FRACTION: f32 = 0.3;

/// Which save, if any, a world is loaded from and written to.
pub enum SaveMode {
    No,
    /// Open the save of this name, or else create it.
    Named(String),
    /// Open the save in this folder.
    Folder(PathBuf),
    /// Load the save of this name if it exists, but never write to it.
    Looking(String),
    /// Create a save, with a number after this name if it is taken.
    Fresh(String),
}

impl SaveMode {
    pub fn as_asked(options: &Options) -> Self {
        options.save.clone().map_or(Self::No, Self::Named)
    }
}

/// Describes the world to open. The recipe and the seed are used only if there is no existing save to load.
pub struct Request {
    /// `None` if the options name a height map. The map is then read behind the loading screen, and only if it is
    /// needed.
    pub recipe: Option<Recipe>,
    pub seed: Seed,
    /// Where to start. A new expedition starts at a river that reaches the sea near the water of this position.
    pub at: Option<DVec2>,
    pub mode: Mode,
    pub saving: SaveMode,
    /// Files of strokes to apply after the save's own strokes.
    pub edits: StrokeFiles,
}

pub struct OpenedWorld {
    pub world: World,
    pub state: Save,
    /// The number of strokes in `state` that came from the save, before those from the command line were appended.
    pub saved_strokes: usize,
    pub slot: Option<Slot>,
    pub notices: Vec<String>,
    pub watched: Option<Watched>,
}

/// The recipe that was asked for, whose files are to be watched.
pub struct Watched {
    pub recipe: Recipe,
    /// Whether the world was opened from a save that has another recipe.
    pub is_edited: bool,
}

impl OpenedWorld {
    /// Copies the world and its starting state for another run, without the save slot, the notices or any watching.
    pub fn again(&self) -> Self {
        Self {
            world: self.world.clone(),
            state: self.state.clone(),
            slot: None,
            notices: Vec::new(),
            watched: None,
            ..*self
        }
    }
}

impl Request {
    pub fn from_options(options: &Options, saving: SaveMode) -> Result<Self> {
        // An existing save does not need the original map file, so a missing file is not an error yet.
        let can_wait =
            |world: &Path| MapFormat::is_meant_by(world) && (world.exists() || !matches!(saving, SaveMode::No));
        let is_map = options.world.as_ref().is_some_and(|world| can_wait(Path::new(world)));
        Ok(Self {
            recipe: (!is_map).then(|| options.recipe()).transpose()?,
            seed: options.seed(),
            at: options.at,
            mode: options.mode.unwrap_or(Mode::Free),
            saving,
            edits: options.stroke_files()?,
        })
    }

    /// A request that starts at the spawn point and adds no strokes.
    pub fn new(recipe: Option<Recipe>, seed: Seed, saving: SaveMode) -> Self {
        Self { recipe, seed, at: None, mode: Mode::Free, saving, edits: StrokeFiles::default() }
    }

    pub fn for_folder(folder: &Path) -> Self {
        Self::new(None, 0.into(), SaveMode::Folder(folder.into()))
    }

    /// Starts opening the world on a background thread. If `flight` is to head inland, the player is also turned to
    /// that heading. Progress is reported only for a height map.
    pub fn open(self, options: &Options, settings: &Settings, flight: Option<&Fly>) -> Background<OpenedWorld> {
        let options = options.clone();
        let settings = settings.clone();
        let inland_m =
            flight.filter(|plan| plan.heading == Some(Heading::Inland)).map(|plan| plan.speed * plan.seconds);
        Background::start_with_progress(move |progress| {
            let mut opened = self.open_blocking(&options, &settings, progress)?;
            if let Some(length_m) = inland_m {
                let player = &mut opened.state.player;
                let from = DVec2::new(player.position[0], player.position[2]);
                player.yaw_deg = inland::heading_deg(&opened.world, from, player.yaw_deg, length_m)?;
            }
            Ok(opened)
        })
    }

    fn open_blocking(mut self, options: &Options, settings: &Settings, progress: &dyn Fn(f32)) -> Result<OpenedWorld> {
        let folders = options.folders();
        let name = match &self.saving {
            SaveMode::No | SaveMode::Looking(_) | SaveMode::Folder(_) => None,
            SaveMode::Named(name) => Some(name.clone()),
            SaveMode::Fresh(name) => Some(saves::unused_name(&folders.saves, name)),
        };
        let opened = match &self.saving {
            SaveMode::Folder(folder) => Some(Slot::open_folder(folder)),
            _ => name.as_ref().map(|name| Slot::open(&folders.saves, name)),
        };
        let (mut slot, loaded) = opened.transpose()?.unzip();
        let loaded = match &self.saving {
            SaveMode::Looking(name) => look_at(&folders.saves, name)?,
            _ => loaded.flatten(),
        };
        if let (SaveMode::Looking(name), None) = (&self.saving, &loaded) {
            log::warn!("there is no save `{name}`, so this is the world that it would be made of");
        }
        if let (SaveMode::Folder(folder), None) = (&self.saving, &loaded) {
            return Err(Error::Input(format!("there is no longer a save in {}", folder.display())));
        }
        let reading = |fraction: f32| progress(READING_FRACTION * fraction);
        let open = |recipe: &Recipe, seed: Seed| {
            files::check_outputs()?;
            let world = World::open_with(recipe, seed, settings, Some(&folders.cache));
            if recipe.map().is_some() {
                world.prepare(with_logging("preparing the map", |fraction| {
                    progress(READING_FRACTION + (1.0 - READING_FRACTION) * fraction)
                }));
            }
            Ok(world)
        };
        let has_sketch = options.set.iter().any(|(key, _)| key == "world.sketch.file");
        let asked = match self.recipe {
            None if loaded.is_none() || (has_sketch && matches!(self.saving, SaveMode::Named(_))) => {
                Some(options.recipe_with(reading)?)
            }
            recipe => recipe,
        };
        let (world, mut state, mut notices) = match loaded {
            Some(loaded) => {
                let recipe = loaded.recipe(with_logging("reading the map", reading))?;
                let Loaded { save, notice, .. } = loaded;
                let is_other_mode = options.mode.is_some_and(|mode| (mode == Mode::Free) != save.expedition.is_none());
                let kept = (is_other_mode && !matches!(self.saving, SaveMode::Folder(_))).then(|| {
                    format!("`{}` keeps its own mode, which is {}, so --mode is not used", save.name, save.mode())
                });
                (open(&recipe, save.seed.as_str().into())?, save, Vec::from_iter(notice.into_iter().chain(kept)))
            }
            None => {
                let world = open(asked.as_ref().expect("a new world has a recipe"), self.seed)?;
                let mut state =
                    new_state(&world, name.unwrap_or_default(), self.at.is_none() && self.mode == Mode::Free)?;
                if let Mode::Expedition(length) = self.mode {
                    let origin = self.at.take().map_or_else(|| world.spawn().map(|spawn| flat(spawn.position)), Ok)?;
                    begin_expedition(&world, &mut state, planning::plan(&world, length, origin, &[])?)?;
                }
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
            // A click on a preview is less exact than a position on the command line.
            let at = if matches!(self.saving, SaveMode::Fresh(_)) { dry_ground::near(&world, at)? } else { at };
            state.player.position = [at.x, 0.0, at.y];
            state.player.craft = None;
            state.player.landing = true;
        }
        let saved_strokes = state.edits.len();
        state.edits = self.edits.after(state.edits)?;
        let watched = asked.map(|recipe| Watched { is_edited: differs(&recipe, world.recipe()), recipe });
        Ok(OpenedWorld { world: world.with_edits(&state.edits), state, saved_strokes, slot, notices, watched })
    }
}

/// Whether two recipes give different worlds, wherever their files lie.
pub fn differs(one: &Recipe, other: &Recipe) -> bool {
    let contents = |recipe: &Recipe| (recipe.without_map().to_toml(), recipe.map().map(HeightMap::digest));
    contents(one) != contents(other)
}

/// Wraps a progress callback so that each fraction is also logged under `label`.
fn with_logging(label: &str, progress: impl Fn(f32)) -> impl FnMut(f32) {
    let mut log_progress = thalweg_cli::progress_logger(label);
    move |fraction| {
        log_progress(fraction);
        progress(fraction);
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

fn begin_expedition(world: &World, state: &mut Save, journey: Journey) -> Result<()> {
    state.player.position = journey.start;
    state.player.yaw_deg = planning::first_heading_deg(&journey);
    state.player.pitch_deg = FirstView::from(world, journey.start.into(), state.player.yaw_deg)?.pitch_deg;
    state.hour = SETTING_OUT_H;
    state.expedition = Some(Expedition::new(journey));
    Ok(())
}

/// A random seed of at most six digits.
pub fn random_seed() -> Seed {
    use std::hash::BuildHasher;
    (std::hash::RandomState::new().hash_one(0) % 1_000_000).into()
}
