//! The `erode` command: runs a user's height map through the chunked erosion pipeline.

use crate::common::{bad_input, warn_of_unnamed_crs};
use crate::heightmap::{Format, Grid, Location, Range, write};
use anyhow::Result;
use clap::ValueEnum;
use serde_json::json;
use std::io::Write;
use std::path::{Path, PathBuf};
use thalweg_cli::files::{self, AtomicFile};
use thalweg_cli::{self as cli, Options, sidecars, within};
use thalweg_engine::{ByteOrder, HeightMap, MapEncoding, MapFormat, MapOptions, World};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Erode {
    /// The height map to erode: a .tif, .png, .jpg, .exr, .asc, .xyz, .hgt, .bil, .flt, .bt, .ter, .vrt, .r16, .raw or .f32, a .zip or .gz, or a folder of tiles
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write: a .tif, .png, .exr, .r16, .raw or .f32
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Metres between samples [default: the file's own, or else 1]
    #[arg(long, value_name = "M", value_parser = within(0.001, 100_000.0))]
    spacing: Option<f64>,
    /// The heights of black and white, in metres. They apply to an input image and to 16-bit output [default: 0 to a fifth of an image's width]
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = Range::parse)]
    range: Option<Range>,
    /// The columns and rows of a raw (headerless) input that is not square
    #[arg(long, value_name = "WxH", value_parser = cli::size_within(1 << 20))]
    size: Option<[u32; 2]>,
    /// The byte order of a raw input [default: little, unless the file looks otherwise]
    #[arg(long, value_name = "ORDER")]
    byte_order: Option<Order>,
    /// How an input image's colours encode heights
    #[arg(long, default_value = "auto")]
    encoding: Encoding,
    /// Multiplies the erosion of the --world recipe
    #[arg(long, default_value = "1", value_parser = within(0.0, 4.0))]
    strength: f64,
    /// The input's format [default: detected from its content or extension]
    #[arg(long, value_name = "FORMAT")]
    from: Option<InputFormat>,
    /// The output's format [default: from its extension]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Little,
    Big,
}

#[derive(Clone, Copy, ValueEnum)]
enum Encoding {
    /// Detect the encoding from the colours
    Auto,
    /// The brightness is the height
    #[value(alias = "gray")]
    Grey,
    /// Mapbox's and MapTiler's elevation tiles
    TerrainRgb,
    /// Mapzen's elevation tiles
    Terrarium,
}

#[derive(Clone, Copy, ValueEnum)]
enum InputFormat {
    F32,
    #[value(alias = "png16")]
    Png,
    #[value(alias = "raw")]
    R16,
    Exr,
    #[value(alias = "tif", alias = "tiff")]
    Geotiff,
    Asc,
    Xyz,
    Hgt,
    #[value(alias = "jpg")]
    Jpeg,
    #[value(alias = "flt")]
    Bil,
    Bt,
    Ter,
    Vrt,
    /// Rejected: a mesh is not a height map
    #[value(alias = "gltf")]
    Glb,
    /// Rejected: a mesh is not a height map
    Obj,
}

impl InputFormat {
    fn format(self, input: &Path) -> Result<MapFormat> {
        Ok(match self {
            Self::F32 => MapFormat::F32,
            Self::Png => MapFormat::Png,
            Self::R16 => MapFormat::R16,
            Self::Exr => MapFormat::Exr,
            Self::Geotiff => MapFormat::Geotiff,
            Self::Asc => MapFormat::Asc,
            Self::Xyz => MapFormat::Xyz,
            Self::Hgt => MapFormat::Hgt,
            Self::Jpeg => MapFormat::Jpeg,
            Self::Bil => MapFormat::Bil,
            Self::Bt => MapFormat::Bt,
            Self::Ter => MapFormat::Terragen,
            Self::Vrt => MapFormat::Vrt,
            Self::Glb | Self::Obj => {
                return Err(bad_input(format!("{}: a mesh is no height map; give a raster", input.display())));
            }
        })
    }
}

impl Erode {
    pub fn run(&self, options: &Options) -> Result<()> {
        if options.save.is_some() || !options.edits.is_empty() {
            return Err(bad_input(
                "erode takes no --save or --edits; to sculpt a map, use `export --world MAP --edits F`",
            ));
        }
        let settings = options.settings_source()?.resolve()?;
        let recipe = options.recipe()?;
        let format = self.format.map_or_else(|| Format::required(&self.output, "--format"), Ok)?;
        files::register_input(&self.input);
        let file = AtomicFile::for_output(&self.output)?;
        let map = self.read(format)?;
        files::check_outputs()?;
        let location = Location::new(map.georeference(), [0.0; 2], map.spacing_m());
        sidecars::check(&self.output, &location.geo_metadata(format, None))?;
        if location.loses_crs_in(format) {
            warn_of_unnamed_crs(Some(&map));
        }
        let image_range = map.range_m().map(|[low_m, high_m]| Range { low_m, high_m });
        let range = self.range.or(image_range).filter(|_| format.is_16_bit());
        if let Some(range) = range.filter(|_| image_range.is_none()) {
            range.check_contains(Range::of(&map.heights()), &self.output)?;
        }

        let size = map.size();
        let world = World::open_with(&recipe, options.seed(), &settings, None);
        let bar = crate::common::progress_bar(size[0] * size[1]);
        let heights = world.erode_map(&map, self.strength, |count| bar.inc(count as u64))?;
        bar.finish_and_clear();
        let range = range.unwrap_or_else(|| Range::of(&heights));
        self.warn_of_no_data(&heights, format);
        write::write(file, &Grid { size, heights, location, no_data: map.no_data() }, format, range, false)?;

        let [across_m, down_m] = map.spacing_m().map(to_nanometres);
        let summary = json!({"size": size, "spacing_m": across_m, "row_spacing_m": down_m, "min_m": range.low_m, "max_m": range.high_m});
        Ok(writeln!(std::io::stdout(), "{summary}")?)
    }

    fn read(&self, output: Format) -> Result<HeightMap> {
        let mut map_options = MapOptions::default();
        map_options.size = self.size.map(|size| size.map(|side| side as usize));
        map_options.byte_order = self.byte_order.map(|order| match order {
            Order::Little => ByteOrder::Little,
            Order::Big => ByteOrder::Big,
        });
        map_options.encoding = match self.encoding {
            Encoding::Auto => None,
            Encoding::Grey => Some(MapEncoding::Grey),
            Encoding::TerrainRgb => Some(MapEncoding::TerrainRgb),
            Encoding::Terrarium => Some(MapEncoding::Terrarium),
        };
        map_options.format = self.from.map(|source| source.format(&self.input)).transpose()?;
        let format = map_options.format.or_else(|| MapFormat::of(&self.input));
        if format.is_none() && !MapFormat::is_meant_by(&self.input) && self.input.exists() {
            return Err(bad_input(format!(
                "{}: the ending names no format; name the file that holds the heights, such as the .bil \
                 beside a .hdr, or give its format with --from",
                self.input.display()
            )));
        }
        let map = HeightMap::read(&self.input, &map_options, cli::progress_logger("reading the map"))?;
        let is_image = map.range_m().is_some() || (format == Some(MapFormat::Png) && map.georeference().is_some());
        let range = self.range.filter(|_| is_image || !output.is_16_bit());
        let map = map.measured(self.spacing, range.map(|range| [range.low_m, range.high_m]))?;
        map.warnings().iter().for_each(|warning| log::warn!("{warning}"));
        Ok(map)
    }

    fn warn_of_no_data(&self, heights: &[f32], format: Format) {
        let name = self.output.display();
        let missing = heights.iter().filter(|height| height.is_nan()).count();
        if missing > 0 && format == Format::R16 {
            log::warn!(
                "{name} cannot mark missing data, so {missing} such cells are 0; a .tif or a .png keeps them apart"
            );
        }
    }
}

/// Rounds a length to the nearest nanometre, so that cells of 98.425 feet are printed as 30 m.
fn to_nanometres(length_m: f64) -> f64 {
    (length_m * 1e9).round() / 1e9
}
