//! Defines the command-line options that both programs take, and the folders that they use.

use crate::parse::parse_position;
use crate::progress::progress_logger;
use crate::stroke_files::StrokeFiles;
use glam::DVec2;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use thalweg_engine::settings::SettingsSource;
use thalweg_engine::{Edits, Error, KeyInfo, Recipe, Result, Seed, Settings, World};
use thalweg_files as files;
use thalweg_saves::{self as saves, Loaded};

/// `--set` keys with this prefix go to the recipe.
const RECIPE_PREFIX: &str = "world.";

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "World and settings")]
pub struct Options {
    /// The world: earth, terra, wilds, archipelago, oasis, jagged, plains, frozen, alien, endless, blocks, a TOML recipe, a
    /// GeoJSON sketch, a height map, or a folder of tiles [default: earth]
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub world: Option<String>,
    /// The world's seed: an integer or any text [default: 1]
    #[arg(long, global = true, allow_hyphen_values = true)]
    pub seed: Option<String>,
    /// Use the saved world of this name, with its strokes. Playing and flying create it if it does not exist; other
    /// commands only read it
    #[arg(long, global = true, value_name = "NAME", allow_hyphen_values = true)]
    pub save: Option<String>,
    /// A file of strokes, one a line, to apply after those of any save. Strokes that the save already has are skipped;
    /// repeatable
    #[arg(long, global = true, value_name = "F.jsonl")]
    pub edits: Vec<PathBuf>,
    /// Add the strokes of --edits once more, even if the save has them
    #[arg(long, global = true)]
    pub edits_again: bool,
    /// The position, in metres east and south of the origin [default: the spawn point]
    #[arg(long, global = true, allow_hyphen_values = true, value_name = "X,Z", value_parser = parse_position)]
    pub at: Option<DVec2>,
    /// The settings: auto, software, low, default, ultra, or a TOML settings file [default: your settings.toml]
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub config: Option<String>,
    /// Override one setting, or with the prefix `world.` one key of the recipe; repeatable
    #[arg(long, global = true, value_name = "KEY=VALUE", value_parser = parse_override)]
    pub set: Vec<(String, String)>,
    /// Folder for settings, saves and cache [default: the platform's usual folders]
    #[arg(long, global = true, value_name = "DIR")]
    pub data_dir: Option<PathBuf>,
    /// The mode of a new world. Only the game has options that set it.
    #[arg(skip)]
    pub mode: Option<saves::expedition::Mode>,
}

fn parse_override(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write KEY=VALUE, such as view.distance_m=8000")?;
    Ok((key.trim().into(), value.into()))
}

pub struct Folders {
    pub settings_file: PathBuf,
    pub saves: PathBuf,
    pub screenshots: PathBuf,
    pub sketches: PathBuf,
    pub cache: PathBuf,
    pub log_file: PathBuf,
}

impl Folders {
    fn new(config: &Path, data: &Path, cache: PathBuf) -> Self {
        Self {
            settings_file: config.join("settings.toml"),
            saves: data.join("saves"),
            screenshots: data.join("screenshots"),
            sketches: data.join("sketches"),
            log_file: data.join("thalweg.log"),
            cache,
        }
    }
}

/// Every value that the process's command line gives for `flag`, in order.
fn values_of(flag: &str) -> Vec<OsString> {
    let mut words = std::env::args_os().skip(1).take_while(|word| word != "--");
    let mut values = Vec::new();
    while let Some(word) = words.next() {
        if word == flag {
            values.extend(words.next());
        } else if let Some(value) = word.to_str().and_then(|word| word.strip_prefix(flag)?.strip_prefix('=')) {
            values.push(value.into());
        }
    }
    values
}

impl Options {
    /// Collects the repeatable options from both before and after the subcommand's name. If an option appears after the
    /// name, clap drops its occurrences before the name.
    pub fn with_all_repeats(mut self) -> Self {
        let set: Vec<_> = values_of("--set").iter().filter_map(|value| parse_override(value.to_str()?).ok()).collect();
        let edits: Vec<PathBuf> = values_of("--edits").into_iter().map(PathBuf::from).collect();
        if set.ends_with(&self.set) {
            self.set = set;
        }
        if edits.ends_with(&self.edits) {
            self.edits = edits;
        }
        self
    }

    /// Registers every file that these options name as an input, so that no output can replace it, even if it is never
    /// read.
    pub fn protect_inputs(&self) {
        let named = [&self.world, &self.config].into_iter().flatten().map(Path::new);
        named.chain(self.edits.iter().map(PathBuf::as_path)).for_each(files::register_input);
    }

    pub fn folders(&self) -> Folders {
        match directories::ProjectDirs::from("", "", "thalweg").filter(|_| self.data_dir.is_none()) {
            Some(standard) => Folders::new(standard.config_dir(), standard.data_dir(), standard.cache_dir().into()),
            None => {
                let root = self.data_dir.as_deref().unwrap_or(Path::new("thalweg-data"));
                Folders::new(root, root, root.join("cache"))
            }
        }
    }

    pub fn settings_source(&self) -> Result<SettingsSource> {
        let user = || Ok(SettingsSource::user(self.folders().settings_file));
        let mut source = self.config.as_deref().map_or_else(user, SettingsSource::named)?;
        source.profile_horizon = true;
        source.overrides = self.set.iter().filter(|(key, _)| !key.starts_with(RECIPE_PREFIX)).cloned().collect();
        let is_among = |keys: Vec<KeyInfo>, key: &str| keys.iter().any(|known| known.key == key);
        let is_of_recipe = |key: &str| is_among(Recipe::keys(), key) && !is_among(Settings::keys(), key);
        if let Some((key, _)) = source.overrides.iter().find(|(key, _)| is_of_recipe(key)) {
            return Err(Error::Input(format!("--set: `{key}` is a key of the recipe; write `{RECIPE_PREFIX}{key}`")));
        }
        Ok(source)
    }

    /// Loads the recipe and any height map that it names, and logs a warning for each assumption about the map.
    pub fn recipe(&self) -> Result<Recipe> {
        self.recipe_with(|_| {})
    }

    /// Like [`Options::recipe`]. `progress` is called with the fraction of the map that has been read.
    pub fn recipe_with(&self, mut progress: impl FnMut(f32)) -> Result<Recipe> {
        let keys = self.set.iter().filter_map(|(key, value)| Some((key.strip_prefix(RECIPE_PREFIX)?, value.as_str())));
        let mut log_progress = progress_logger("reading the map");
        let recipe = Recipe::load_with(self.world.as_deref().unwrap_or("earth"), keys, |fraction| {
            log_progress(fraction);
            progress(fraction);
        })?;
        recipe.warnings().iter().for_each(|warning| log::warn!("{warning}"));
        Ok(recipe)
    }

    pub fn seed(&self) -> Seed {
        self.seed.as_deref().unwrap_or("1").into()
    }

    /// Reads the files of `--edits`.
    pub fn stroke_files(&self) -> Result<StrokeFiles> {
        StrokeFiles::read(&self.edits, self.edits_again)
    }

    /// The strokes in `saved`, followed by those from the `--edits` files.
    pub fn edits_after(&self, saved: Edits) -> Result<Edits> {
        self.stroke_files()?.after(saved)
    }

    /// Loads the save that `--save` names, if that option is given. It is an error if the save does not exist.
    pub fn saved(&self) -> Result<Option<Loaded>> {
        let Some(name) = &self.save else { return Ok(None) };
        let folder = self.folders().saves;
        let loaded = saves::look_at(&folder, name)?.ok_or_else(|| {
            Error::Input(format!("there is no save `{name}` in {}; `thalweg saves` lists the names", folder.display()))
        })?;
        loaded.notice.iter().for_each(|notice| log::warn!("{notice}"));
        if self.world.is_some() || self.seed.is_some() || self.set.iter().any(|(key, _)| key.starts_with(RECIPE_PREFIX))
        {
            log::warn!("`{name}` keeps its own recipe and seed, so --world, --seed and --set world.KEY are not used");
        }
        Ok(Some(loaded))
    }

    /// Opens the world that these options describe, with its strokes applied. A save is read but never written.
    pub fn open_world(&self, settings: &Settings) -> Result<World> {
        let saved = self.saved()?;
        let edits = self.edits_after(saved.as_ref().map(|loaded| loaded.save.edits.clone()).unwrap_or_default())?;
        let (recipe, seed) = match saved {
            Some(loaded) => (loaded.recipe(progress_logger("reading the map"))?, loaded.save.seed.as_str().into()),
            None => (self.recipe()?, self.seed()),
        };
        files::check_outputs()?;
        let world = World::open_with(&recipe, seed, settings, Some(&self.folders().cache));
        world.prepare(progress_logger("preparing the map"));
        Ok(world.with_edits(&edits))
    }
}
