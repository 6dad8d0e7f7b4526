//! The `thalweg-tools` program: exports, maps and probes Thalweg's terrain, checks settings and explains traces.

mod common;
mod edits;
mod erode;
mod export;
mod features;
mod find;
mod gltf;
mod heightmap;
mod map;
mod models;
mod picture;
mod points;
mod probe;
mod scene;
mod stalls;

use anyhow::Result;
use clap::{Parser, Subcommand};
use common::bad_input;
use std::io::Write;
use std::process::ExitCode;
use thalweg_cli::{self as cli, Options};

const EXAMPLES: &str = "\
Examples:
  thalweg-tools map --size 1024 --spacing 64 --at 0,0 --centre --out continent.png
  thalweg-tools export --size 2049 --spacing 2 --for unity --out land.raw
  thalweg-tools export --size 16385 --spacing 1 --tile 2049 --out tiles/land.tif
  thalweg-tools export --scene --size 513 --centre --out scene.glb
  thalweg-tools erode mine.png eroded.png --spacing 4 --range 0,900
  thalweg-tools features --world valley.tif --radius 20000 --out rivers.geojson
  thalweg-tools export --save Home --size 1025 --spacing 1 --at 0,0 --centre --out sculpted.tif
  thalweg-tools find \"a town within 300 m of a lake with a snowy peak within 6 km\" --sheet towns.png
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
    /// Writes ground heights or a whole scene, for another engine or a GIS
    Export(export::Export),
    /// Writes every plant, rock and building as a glTF model
    Models(models::Models),
    /// Draws a map of an area as a PNG image
    Map(map::Map),
    /// Prints ground, water and climate for each `x,z` line on standard input
    Probe(probe::Probe),
    /// Writes rivers, lakes, villages, roads, streets, fields, landmarks and caves as GeoJSON
    Features(features::Features),
    /// Searches seeds for a place that you describe
    Find(find::Find),
    /// Writes the strokes of --save as a file that --edits takes
    Edits(edits::WriteEdits),
    /// Erodes a height map of your own
    Erode(erode::Erode),
    /// Explains the stalls of a run recorded with `thalweg --trace`
    Stalls(stalls::Stalls),
    /// Checks the file given by --config or --world, and prints it fully resolved. Checks --edits too
    Check,
}

fn main() -> ExitCode {
    // SAFETY: no other thread exists yet.
    unsafe { cli::allocator::tune() };
    cli::messages::start();
    let Arguments { command, options } = Arguments::parse();
    let options = options.with_all_repeats();
    options.protect_inputs();
    cli::interrupts::catch(|| cli::interrupts::end_now());
    let outcome = match command {
        Command::Export(export) => export.run(&options),
        Command::Models(models) => models.run(&options),
        Command::Map(map) => map.run(&options),
        Command::Probe(probe) => probe.run(&options),
        Command::Features(features) => features.run(&options),
        Command::Find(find) => find.run(&options),
        Command::Edits(edits) => edits.run(&options),
        Command::Erode(erode) => erode.run(&options),
        Command::Stalls(stalls) => stalls.run(),
        Command::Check => check(&options),
    };
    cli::exit_status(outcome.map_err(anyhow::Error::reallocate_into_boxed_dyn_error_without_backtrace))
}

fn check(options: &Options) -> Result<()> {
    let settings = options.settings_source()?.resolve()?;
    let recipe = options.recipe()?;
    let saved = options.saved()?.map(|loaded| loaded.save.edits);
    options.edits_after(saved.unwrap_or_default())?;
    if options.world.is_some() && options.config.is_some() {
        return Err(bad_input("both are fine, but only one can be printed; give either --config or --world"));
    }
    Ok(write!(std::io::stdout(), "{}", if options.world.is_some() { recipe.to_toml() } else { settings.to_toml() })?)
}
