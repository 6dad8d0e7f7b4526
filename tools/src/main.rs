//! Exports, maps and probes of Thalweg's terrain, and tools for its settings and traces.

// They panic when the stream is closed. Messages go through `log`, and results through `writeln!`.
#![warn(clippy::print_stderr, clippy::print_stdout)]

mod erode;
mod export;
mod features;
mod heightmap;
mod map;
mod probe;
mod stalls;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};
use glam::DVec2;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;
use std::process::ExitCode;
use thalweg_engine::cli::{self, Options};
use thalweg_engine::{Area, World};

const EXAMPLES: &str = "\
Examples:
  thalweg-tools map --size 1024 --spacing 64 --at 0,0 --centre --out continent.png
  thalweg-tools export --size 2049 --spacing 2 --for unity --out land.raw
  thalweg-tools export --size 16385 --spacing 1 --tile 2049 --out tiles/land.tif
  thalweg-tools erode mine.png eroded.png --spacing 4 --range 0,900
  echo 120,-40 | thalweg-tools probe
  thalweg-tools stalls trace.json --timeline run.png
  thalweg-tools check --config my-settings.toml";

#[derive(Parser)]
#[command(version, about, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    /// Writes ground heights, for another engine or a GIS
    Export(export::Export),
    /// Draws an area as a picture
    Map(map::Map),
    /// Prints ground, water and climate for each `x,z` line on standard input
    Probe(probe::Probe),
    /// Writes rivers, lakes, villages and roads as GeoJSON
    Features(features::Features),
    /// Erodes a height map of your own
    Erode(erode::Erode),
    /// Explains the stalls of a run recorded with `thalweg --trace`
    Stalls(stalls::Stalls),
    /// Checks the file given by --config or --world, and prints it fully resolved
    Check,
}

fn main() -> ExitCode {
    cli::messages::start();
    let Arguments { command, options } = Arguments::parse();
    let outcome = match command {
        Command::Export(export) => export.run(&options),
        Command::Map(map) => map.run(&options),
        Command::Probe(probe) => probe.run(&options),
        Command::Features(features) => features.run(&options),
        Command::Erode(erode) => erode.run(&options),
        Command::Stalls(stalls) => stalls.run(),
        Command::Check => check(&options),
    };
    cli::exit_status(outcome.map_err(anyhow::Error::reallocate_into_boxed_dyn_error_without_backtrace))
}

fn check(options: &Options) -> Result<()> {
    let settings = options.settings_source()?.resolve()?;
    let recipe = options.recipe()?;
    if options.world.is_some() && options.config.is_some() {
        return Err(bad_input("both are fine, but only one can be printed; give either --config or --world"));
    }
    Ok(write!(std::io::stdout(), "{}", if options.world.is_some() { recipe.to_toml() } else { settings.to_toml() })?)
}

/// An error that ends the program with status 2.
fn bad_input(message: impl Into<String>) -> anyhow::Error {
    thalweg_engine::Error::Input(message.into()).into()
}

/// A parser for one of the engine's named choices.
fn one_of<T: Copy + Send + Sync>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T> {
    let find = move |word: String| all.iter().copied().find(|choice| name(*choice) == word).unwrap_or(all[0]);
    PossibleValuesParser::new(all.iter().map(|choice| name(*choice))).map(find)
}

fn open_world(options: &Options) -> Result<World> {
    Ok(options.open_world(&options.settings_source()?.resolve()?)?)
}

/// `--at`, or else the spawn point.
fn place(world: &World, options: &Options) -> Result<DVec2> {
    Ok(options.at.map_or_else(|| world.spawn().map(|spawn| DVec2::new(spawn.position[0], spawn.position[2])), Ok)?)
}

/// The square that `export` and `map` read. A corner that was not given outright is moved onto the
/// spacing's own lattice.
fn area(world: &World, options: &Options, size: usize, spacing_m: f64, centred: bool) -> Result<Area> {
    Area::new([0.0; 2], spacing_m, 1, 1).level()?;
    let at = place(world, options)? - if centred { (size / 2) as f64 * spacing_m } else { 0.0 };
    let origin = if options.at.is_some() && !centred { at } else { (at / spacing_m).round() * spacing_m };
    let area = Area::new(origin.into(), spacing_m, size, size);
    area.level()?;
    Ok(area)
}

/// Shown on standard error, if that is a terminal.
fn progress_bar(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total as u64).with_style(style)
}
