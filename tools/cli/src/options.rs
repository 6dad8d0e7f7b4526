//! The options that both programs take, and the folders that they use.

use crate::meter::meter;
use crate::parse::parse_position;
use crate::stroke_files::StrokeFiles;
use glam::DVec2;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use thalweg_engine::settings::SettingsSource;
use thalweg_engine::{Edits, Error, Recipe, Result, Seed, Settings, World};
use thalweg_files as files;
use thalweg_saves::{self as saves, Loaded};

/// `--set` keys with this prefix go to the recipe.
const RECIPE_PREFIX: &str = "world.";

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "World and settings")]
pub struct Options {
    /// earth, terra, archipelago, oasis, jagged, plains, frozen, alien, endless, blocks, a TOML recipe, a height map, or a folder of tiles [default: earth]
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub world: Option<String>,
    /// An integer or any text [default: 1]
    #[arg(long, global = true, allow_hyphen_values = true)]
    pub seed: Option<String>,
    /// That saved world, with its strokes. Playing and flying create it if need be; nothing else writes to it
    #[arg(long, global = true, value_name = "NAME", allow_hyphen_values = true)]
    pub save: Option<String>,
    /// Strokes to apply, one a line, after those of a save unless it has them already; repeatable
    #[arg(long, global = true, value_name = "F.jsonl")]
    pub edits: Vec<PathBuf>,
    /// Add the strokes of --edits once more, even if the save has them
    #[arg(long, global = true)]
    pub edits_again: bool,
    /// Where, in metres east and south [default: the spawn point]
    #[arg(long, global = true, allow_hyphen_values = true, value_name = "X,Z", value_parser = parse_position)]
    pub at: Option<DVec2>,
    /// software, low, default, ultra, or a TOML settings file [default: your settings.toml]
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub config: Option<String>,
    /// Override one setting, or with the prefix `world.` one key of the recipe; repeatable
    #[arg(long, global = true, value_name = "KEY=VALUE", value_parser = parse_override)]
    pub set: Vec<(String, String)>,
    /// Folder for settings, saves and cache [default: the platform's usual folders]
    #[arg(long, global = true, value_name = "DIR")]
    pub data_dir: Option<PathBuf>,
}

fn parse_override(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write KEY=VALUE, such as view.distance_m=8000")?;
    Ok((key.trim().into(), value.into()))
}

pub struct Folders {
    pub settings_file: PathBuf,
    pub saves: PathBuf,
    pub screenshots: PathBuf,
    pub cache: PathBuf,
    pub log_file: PathBuf,
}

impl Folders {
    fn new(config: &Path, data: &Path, cache: PathBuf) -> Self {
        Self {
            settings_file: config.join("settings.toml"),
            saves: data.join("saves"),
            screenshots: data.join("screenshots"),
            log_file: data.join("thalweg.log"),
            cache,
        }
    }
}

/// Each value that this program's command line gives `flag`, in order.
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
    /// With the repeatable options from both sides of the command's name. clap keeps only those after it, if any are.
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

    /// Keeps any output from replacing a file that is named here, even one that turns out not to be needed.
    pub fn protect_inputs(&self) {
        let named = [&self.world, &self.config].into_iter().flatten().map(Path::new);
        named.chain(self.edits.iter().map(PathBuf::as_path)).for_each(files::note_input);
    }

    pub fn folders(&self) -> Folders {
        match directories::ProjectDirs::from("", "", "thalweg").filter(|_| self.data_dir.is_none()) {
            Some(usual) => Folders::new(usual.config_dir(), usual.data_dir(), usual.cache_dir().into()),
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
        Ok(source)
    }

    /// Reads its map too, and says what had to be assumed.
    pub fn recipe(&self) -> Result<Recipe> {
        self.recipe_with(|_| {})
    }

    /// `progress` is called with the share of the map that is read.
    pub fn recipe_with(&self, mut progress: impl FnMut(f32)) -> Result<Recipe> {
        let keys = self.set.iter().filter_map(|(key, value)| Some((key.strip_prefix(RECIPE_PREFIX)?, value.as_str())));
        let mut say = meter("reading the map");
        let recipe = Recipe::load_with(self.world.as_deref().unwrap_or("earth"), keys, |share| {
            say(share);
            progress(share);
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

    /// A save's strokes, and then those of the files.
    pub fn edits_after(&self, saved: Edits) -> Result<Edits> {
        self.stroke_files()?.after(saved)
    }

    /// The save that is named, which must exist.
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

    /// With its strokes. A save is only read.
    pub fn open_world(&self, settings: &Settings) -> Result<World> {
        let saved = self.saved()?;
        let edits = self.edits_after(saved.as_ref().map(|loaded| loaded.save.edits.clone()).unwrap_or_default())?;
        let (recipe, seed) = match saved {
            Some(loaded) => (loaded.recipe(meter("reading the map"))?, loaded.save.seed.as_str().into()),
            None => (self.recipe()?, self.seed()),
        };
        files::check_outputs()?;
        let world = World::open_with(&recipe, seed, settings, Some(&self.folders().cache));
        world.prepare(meter("preparing the map"));
        Ok(world.with_edits(&edits))
    }
}
