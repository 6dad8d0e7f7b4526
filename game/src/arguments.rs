//! Defines the command line's subcommands and flags. The doc comments on the clap types are the `--help` text.

use crate::environment::weather::Sky;
use crate::performance::timing::FRAME;
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;
use std::time::Duration;
use thalweg_cli::{Options, parse_pair, size_within, within};
use thalweg_engine::{Brush, Stroke};
use thalweg_saves::expedition::{Length, Mode};

const EXAMPLES: &str = "\
Examples:
  thalweg                                       the main menu
  thalweg --world archipelago --seed 7          straight into a world
  thalweg --world wilds --mode expedition       follow a river from its spring to the sea
  thalweg --save Home                           open that save, or create it
  thalweg fly --speed 100 --tracy               a flight for Tracy to watch
  thalweg shot --height 300 --out view.png      a picture, with no window
  thalweg tune --out tuned.toml                 upload budgets for this machine
  thalweg bench                                 a report on this machine, to send us";

const LOW_FLIGHT_M: f64 = 28.0;
const BRUSH_RADIUS_M: f64 = 10.0;
const MAX_SIDE_PX: u32 = 8192;

#[derive(Parser)]
#[command(version, about, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub options: Options,
    #[command(flatten)]
    pub mode: ModeArgs,
    #[command(flatten)]
    pub profiling: ProfilingArgs,
}

#[derive(Args)]
#[command(next_help_heading = "A new world")]
pub struct ModeArgs {
    /// An expedition follows a river from its spring to the sea. A free world has flight, travel and sculpting [default: free]
    #[arg(long, global = true, value_parser = ["expedition", "free"])]
    mode: Option<String>,
    /// How long an expedition takes: about an hour, or three to five [default: long]
    #[arg(long, global = true, value_parser = ["short", "long"])]
    length: Option<String>,
}

impl ModeArgs {
    pub fn chosen(&self) -> thalweg_engine::Result<Option<Mode>> {
        match (self.mode.as_deref(), self.length.as_deref()) {
            (Some("expedition"), Some("short")) => Ok(Some(Mode::Expedition(Length::Short))),
            (Some("expedition"), _) => Ok(Some(Mode::Expedition(Length::Long))),
            (mode, None) => Ok(mode.map(|_| Mode::Free)),
            _ => Err(thalweg_engine::Error::Input("--length is that of an expedition; add --mode expedition".into())),
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// A scripted flight through the game's own frame loop, paced at 60 Hz
    Fly(Fly),
    /// One fully loaded frame; shows no window
    Shot(Shot),
    /// Finds upload budgets for this machine
    Tune(Tune),
    /// Flies a fixed route for about a minute, and reports on this machine
    Bench(Bench),
    /// Lists the saved worlds
    Saves {
        /// As JSON: name, seed, mode, position and path
        #[arg(long)]
        json: bool,
    },
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Playing and flying")]
pub struct ProfilingArgs {
    /// Write frame times, stalls and totals on exit
    #[arg(long, global = true, value_name = "F.json")]
    pub report: Option<PathBuf>,
    /// Write a Chrome trace, for Perfetto or `thalweg-tools stalls`
    #[arg(long, global = true, value_name = "F.json")]
    pub trace: Option<PathBuf>,
    /// Let the Tracy profiler connect, on loopback only
    #[arg(long, global = true)]
    pub tracy: bool,
}

#[derive(Args, Clone)]
#[command(allow_negative_numbers = true)]
pub struct Fly {
    /// How long to fly once there is ground
    #[arg(long, value_name = "S", default_value = "10", value_parser = within(0.01, 1e6))]
    pub seconds: f64,
    /// 0 stands still on the ground
    #[arg(long, value_name = "M_PER_S", default_value = "30", value_parser = within(0.0, 10_000.0))]
    pub speed: f64,
    /// Degrees clockwise from north, or `inland` for the way with the most land [default: the spawn point's view]
    #[arg(long, value_name = "YAW", value_parser = parse_heading)]
    pub heading: Option<Heading>,
    /// Metres above the ground. At 28 the finest level is wanted all the way
    #[arg(long, value_name = "M", default_value_t = LOW_FLIGHT_M, value_parser = within(3.0, 50_000.0))]
    pub height: f64,
    /// Jump 20 to 60 km this often
    #[arg(long, value_name = "S", value_parser = within(0.01, 1e6))]
    pub teleport_every: Option<f64>,
    /// Change to the next seed this often
    #[arg(long, value_name = "S", value_parser = within(0.5, 1e6), requires = "headless", conflicts_with = "save")]
    pub new_world_every: Option<f64>,
    /// Drag this brush to and fro ahead all the way. The report then has `stroke_ms`
    #[arg(long, value_name = "BRUSH", value_parser = parse_brush)]
    pub brush: Option<Brush>,
    /// Its radius
    #[arg(long, value_name = "M", default_value_t = BRUSH_RADIUS_M, requires = "brush",
        value_parser = within(*Stroke::RADII_M.start(), *Stroke::RADII_M.end()))]
    pub brush_radius: f64,
    /// Add this file's strokes once the view is full, to watch or to measure the ground and the water change
    #[arg(long, value_name = "F.jsonl", conflicts_with = "save")]
    pub late_edits: Option<PathBuf>,
    /// Pixels, up to 8192 a side
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size_within(MAX_SIDE_PX))]
    pub size: Size,
    /// Show no window
    #[arg(long)]
    pub headless: bool,
    /// Upload as usual, and skip the draw calls
    #[arg(long)]
    pub no_draw: bool,
    /// Draw frames as fast as they come, and not at 60 Hz
    #[arg(long)]
    pub unpaced: bool,
    /// Write the last frame
    #[arg(long, value_name = "F.png")]
    pub screenshot: Option<PathBuf>,
    /// Write the flight's sound, as 16-bit stereo PCM. It needs no sound device
    #[arg(long, value_name = "F.wav")]
    pub audio: Option<PathBuf>,
    /// The weather
    #[arg(long, value_name = "SKY", default_value = "clear")]
    pub weather: Sky,
    /// The time of day at the start [default: the world's own]
    #[arg(long, value_name = "H", value_parser = within(0.0, 24.0))]
    pub hour: Option<f64>,
    /// With --speed 0, stand in the cave under --at, and not on the ground above it
    #[arg(long)]
    pub underground: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Shot {
    /// The PNG file to write
    #[arg(long, value_name = "F.png")]
    pub out: PathBuf,
    /// Metres above the ground, or above the water that covers it; below 0 dives
    #[arg(long, value_name = "M", default_value = "1.7", value_parser = within(-1000.0, 50_000.0))]
    pub height: f64,
    /// Degrees clockwise from north, and degrees up [default: the spawn point's view]
    #[arg(long, value_name = "YAW,PITCH", allow_hyphen_values = true, value_parser = parse_look)]
    pub look: Option<[f64; 2]>,
    /// The time of day. The sun rises at 5 and sets at 19
    #[arg(long, value_name = "H", default_value = "9.5", value_parser = within(0.0, 24.0))]
    pub hour: f64,
    /// Pixels, up to 8192 a side
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size_within(MAX_SIDE_PX))]
    pub size: Size,
    /// The weather
    #[arg(long, value_name = "SKY", default_value = "clear")]
    pub weather: Sky,
    /// The vertical field of view, from 2 to 110 [default: the setting `view.fov_deg`]
    #[arg(long, value_name = "DEG", value_parser = within(2.0, 110.0))]
    pub fov: Option<f64>,
    /// Show the character from behind
    #[arg(long)]
    pub third_person: bool,
    /// Stand in the cave under --at, and not on the ground above it
    #[arg(long)]
    pub underground: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Tune {
    /// The settings file to write
    #[arg(long, value_name = "F.toml")]
    pub out: PathBuf,
    /// How long to fly under each budget
    #[arg(long, value_name = "S", default_value = "4", value_parser = within(0.1, 600.0))]
    pub seconds: f64,
    /// The speed to tune for
    #[arg(long, value_name = "M_PER_S", default_value = "100", value_parser = within(0.0, 10_000.0))]
    pub speed: f64,
    /// The picture size to tune for
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size_within(MAX_SIDE_PX))]
    pub size: Size,
    /// Skip the draw calls
    #[arg(long)]
    pub no_draw: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Bench {
    /// How long to fly under your settings. Each profile that is tried adds a tenth of it
    #[arg(long, value_name = "S", default_value = "40", value_parser = within(0.5, 3600.0))]
    pub seconds: f64,
    /// The picture size, which should be your screen's
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = size_within(MAX_SIDE_PX))]
    pub size: Size,
    /// It shows no window in any case
    #[arg(long, hide = true)]
    pub headless: bool,
}

impl Fly {
    /// Returns the plan of a headless flight in the direction that the spawn point faces.
    pub fn headless(seconds: f64, speed: f64, size: Size) -> Self {
        Self {
            seconds,
            speed,
            size,
            heading: None,
            height: LOW_FLIGHT_M,
            teleport_every: None,
            new_world_every: None,
            brush: None,
            late_edits: None,
            brush_radius: BRUSH_RADIUS_M,
            headless: true,
            no_draw: false,
            unpaced: false,
            screenshot: None,
            audio: None,
            weather: Sky::Clear,
            hour: None,
            underground: false,
        }
    }

    /// The minimum time between two frames of the flight: 1/60 s, or zero with `--unpaced`.
    pub fn min_interval(&self) -> Duration {
        if self.unpaced { Duration::ZERO } else { FRAME }
    }
}

/// A width and a height in pixels.
pub type Size = [u32; 2];

#[derive(Clone, Copy, PartialEq)]
pub enum Heading {
    Degrees(f64),
    Inland,
}

fn parse_heading(text: &str) -> Result<Heading, String> {
    if text.trim().eq_ignore_ascii_case("inland") {
        return Ok(Heading::Inland);
    }
    within(-3600.0, 3600.0)(text).map(Heading::Degrees).map_err(|advice| format!("{advice}, or `inland`"))
}

fn parse_brush(text: &str) -> Result<Brush, String> {
    let names = || Brush::ALL.iter().map(|brush| brush.name()).collect::<Vec<_>>().join(", ");
    Brush::ALL.iter().copied().find(|brush| brush.name() == text).ok_or_else(|| format!("use one of {}", names()))
}

fn parse_look(text: &str) -> Result<[f64; 2], &'static str> {
    parse_pair(text)
        .filter(|[_, pitch]| pitch.abs() <= 90.0)
        .ok_or("write YAW,PITCH in degrees, with a pitch from -90 to 90, such as 120,-15")
}
