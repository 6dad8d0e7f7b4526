//! `erode`: a user's height map through the chunked pipeline.

use crate::common::bad_input;
use crate::heightmap::read::{self, Hints};
use crate::heightmap::{Format, Georeference, Range, write};
use anyhow::Result;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{self as cli, Options, within};
use thalweg_engine::World;

/// With no --range, a 16-bit map is taken to be this many times wider than it is high.
const USUAL_ASPECT: f64 = 5.0;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Erode {
    /// A .png, .r16, .raw, .f32, .exr or .tif of any aspect
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// Any of the same formats
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Metres between samples [default: a GeoTIFF's own, or else 1]
    #[arg(long, value_name = "M", value_parser = within(0.001, 100_000.0))]
    spacing: Option<f64>,
    /// The heights of black and white, in 8- and 16-bit files [default: 0 to a fifth of the map's width]
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = Range::parse)]
    range: Option<Range>,
    /// The size of a bare file that is not square
    #[arg(long, value_name = "WxH", value_parser = cli::size_within(1 << 20))]
    size: Option<[u32; 2]>,
    /// Multiplies the erosion of the --world recipe
    #[arg(long, default_value = "1", value_parser = within(0.0, 4.0))]
    strength: f64,
    /// The input's format [default: by its ending]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// The output's format [default: by its ending]
    #[arg(long)]
    format: Option<Format>,
}

impl Erode {
    pub fn run(&self, options: &Options) -> Result<()> {
        let settings = options.settings_source()?.resolve()?;
        let recipe = options.recipe()?;
        let format = self.format.map_or_else(|| Format::required(&self.output, "--format"), Ok)?;
        let from = self.from.map_or_else(|| Format::required(&self.input, "--from"), Ok)?;
        let mut input = read::read(
            &self.input,
            Hints { format: from, size: self.size.map(|size| size.map(|side| side as usize)) },
        )?;
        let file = AtomicFile::create(&self.output)?;
        let name = self.input.display();
        let [width, depth] = input.map.size;
        let cell_m = match (self.spacing, input.map.georeference.spacing_m()) {
            (Some(cell_m), _) | (None, Some(cell_m @ 0.001..=100_000.0)) => cell_m,
            _ if input.map.georeference.pixel_scale.is_empty() => 1.0,
            _ => return Err(bad_input(format!("{name}: its pixels are not measured in metres; give --spacing"))),
        };
        if input.eight_bit {
            log::warn!(
                "{name} is 8-bit, so its 256 levels may show as terraces; use a 16-bit or float map if you have one"
            );
        }
        let assumed = Range { low_m: 0.0, high_m: width.max(depth) as f64 * cell_m / USUAL_ASPECT };
        let range = self.range.or(input.relative.then_some(assumed));
        if let Some(range) = range.filter(|_| input.relative) {
            log::info!(
                "taking black as {} m and white as {} m, with samples {cell_m} m apart; --range and --spacing change that",
                range.low_m,
                range.high_m
            );
            input.scale_to(range);
        }
        let mut map = input.map;
        let world = World::open_with(&recipe, options.seed(), &settings, None);
        let bar = crate::common::progress_bar(width * depth);
        world.erode(&mut map.heights, width, cell_m, self.strength, |count| bar.inc(count as u64))?;
        bar.finish_and_clear();
        if map.georeference.pixel_scale.is_empty() {
            map.georeference = Georeference::local(glam::DVec2::ZERO, cell_m);
        }
        let range = range.filter(|_| format.is_16_bit()).unwrap_or_else(|| Range::of(&map.heights));
        write::write(file, &map, format, range, false)?;
        Ok(writeln!(
            std::io::stdout(),
            "{}",
            json!({"size": map.size, "spacing_m": cell_m, "min_m": range.low_m, "max_m": range.high_m})
        )?)
    }
}
