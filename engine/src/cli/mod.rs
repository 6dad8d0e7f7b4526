//! The options, folders and exit statuses that both programs share.

pub mod messages;

use crate::config::SettingsSource;
use crate::files::AtomicFile;
use crate::{Error, Recipe, Result, Seed, Settings, World, check_position};
use glam::DVec2;
use std::path::PathBuf;
use std::process::ExitCode;

/// `--set` keys with this prefix go to the recipe.
const RECIPE_PREFIX: &str = "world.";

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "World and settings")]
pub struct Options {
    /// earth, archipelago, oasis, jagged, plains, frozen, alien, endless, blocks, or a TOML recipe [default: earth]
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub world: Option<String>,
    /// An integer or any text [default: 1]
    #[arg(long, global = true, allow_hyphen_values = true)]
    pub seed: Option<String>,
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

/// Two finite numbers with a comma between them.
pub fn parse_pair(text: &str) -> Option<[f64; 2]> {
    let (first, second) = text.split_once(',')?;
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    Some([number(first)?, number(second)?])
}

pub fn parse_position(text: &str) -> Result<DVec2> {
    let at = parse_pair(text)
        .ok_or_else(|| Error::Input("a position is two numbers with a comma between, such as -500,20.5".into()))?;
    check_position(at.into()).map(|()| at.into())
}

fn parse_override(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write KEY=VALUE, such as view.distance_m=8000")?;
    Ok((key.trim().into(), value.into()))
}

/// A parser for a number within a range.
pub fn within(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.trim()
            .parse()
            .ok()
            .filter(|number| (low..=high).contains(number))
            .ok_or(format!("use a number from {low} to {high}"))
    }
}

/// A parser for `WIDTHxHEIGHT`.
pub fn size_within(largest: u32) -> impl Fn(&str) -> Result<[u32; 2], String> + Clone {
    move |text| {
        let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=largest).contains(side));
        let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
        size.ok_or(format!("write WIDTHxHEIGHT, each from 1 to {largest}, such as 1280x720"))
    }
}

pub struct Folders {
    pub settings_file: PathBuf,
    pub saves: PathBuf,
    pub screenshots: PathBuf,
    pub cache: PathBuf,
    pub log_file: PathBuf,
}

impl Options {
    pub fn folders(&self) -> Folders {
        let (config, data, cache) = match (&self.data_dir, directories::ProjectDirs::from("", "", "thalweg")) {
            (None, Some(usual)) => (usual.config_dir().into(), usual.data_dir().into(), usual.cache_dir().into()),
            (chosen, _) => {
                let root: PathBuf = chosen.clone().unwrap_or_else(|| "thalweg-data".into());
                (root.clone(), root.clone(), root.join("cache"))
            }
        };
        Folders {
            settings_file: config.join("settings.toml"),
            saves: data.join("saves"),
            screenshots: data.join("screenshots"),
            log_file: data.join("thalweg.log"),
            cache,
        }
    }

    pub fn settings_source(&self) -> Result<SettingsSource> {
        let user = || Ok(SettingsSource::user(self.folders().settings_file));
        let mut source = self.config.as_deref().map_or_else(user, SettingsSource::named)?;
        source.overrides = self.set.iter().filter(|(key, _)| !key.starts_with(RECIPE_PREFIX)).cloned().collect();
        Ok(source)
    }

    pub fn recipe(&self) -> Result<Recipe> {
        let mut recipe = Recipe::load(self.world.as_deref().unwrap_or("earth"))?;
        for (key, value) in &self.set {
            key.strip_prefix(RECIPE_PREFIX).map_or(Ok(()), |key| recipe.set(key, value))?;
        }
        Ok(recipe)
    }

    pub fn seed(&self) -> Seed {
        self.seed.as_deref().unwrap_or("1").into()
    }

    pub fn open_world(&self, settings: &Settings) -> Result<World> {
        Ok(World::open_with(&self.recipe()?, self.seed(), settings, Some(&self.folders().cache)))
    }
}

fn is_closed_pipe(error: &std::io::Error) -> bool {
    /// `ERROR_PIPE_NOT_CONNECTED`, which the standard library does not count as a broken pipe.
    const WINDOWS_DISCONNECTED: i32 = 233;
    error.kind() == std::io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error() == Some(WINDOWS_DISCONNECTED))
}

/// Ends a run: prints a failure, and gives 2 for bad input and 1 for anything else.
pub fn exit_status(outcome: Result<(), Box<dyn std::error::Error + Send + Sync>>) -> ExitCode {
    crate::jobs::detached::let_all_end();
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    // A reader that has seen enough, such as `head`, is no failure.
    if error.downcast_ref::<std::io::Error>().is_some_and(is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    log::error!("{error}");
    ExitCode::from(if matches!(error.downcast_ref(), Some(Error::Input(_))) { 2 } else { 1 })
}

/// The layout of a picture's bytes.
#[derive(Debug, Clone, Copy)]
pub enum Pixels {
    Grey,
    /// Big-endian.
    Grey16,
    Rgb,
}

pub fn write_png(file: AtomicFile, [width, height]: [usize; 2], pixels: Pixels, bytes: &[u8]) -> Result<()> {
    file.fill(|out| {
        let mut encoder = png::Encoder::new(out, width as u32, height as u32);
        encoder.set_color([png::ColorType::Grayscale, png::ColorType::Grayscale, png::ColorType::Rgb][pixels as usize]);
        encoder.set_depth(if matches!(pixels, Pixels::Grey16) { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(bytes)?;
        Ok(writer.finish()?)
    })
}
