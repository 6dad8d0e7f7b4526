//! The `map` command: draws an area as a PNG image.

use crate::heightmap::{Format, Location};
use anyhow::Result;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{self as cli, Options, PixelFormat, sidecars};
use thalweg_engine::MapLayer;

const MAX_SIZE: usize = 8192;

#[derive(clap::Args)]
pub struct Map {
    /// Pixels along a side, or WxH for columns and rows, up to 8192
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = crate::common::size_up_to(MAX_SIZE))]
    size: [usize; 2],
    /// Metres between pixels
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    spacing: f64,
    /// The PNG file to write
    #[arg(long, value_name = "F.png")]
    out: PathBuf,
    /// What to show
    #[arg(long, default_value = "shaded", value_parser = crate::common::one_of(MapLayer::ALL, MapLayer::name))]
    layer: MapLayer,
    /// Put --at in the middle, not in the north-west corner. The corner then snaps to a multiple of the spacing
    #[arg(long)]
    centre: bool,
}

impl Map {
    pub fn run(&self, options: &Options) -> Result<()> {
        let file = AtomicFile::for_output(&self.out)?;
        let world = crate::common::open_world(options)?;
        let size = self.size;
        let area = crate::common::area(&world, options, size, self.spacing, self.centre)?;
        let geo_metadata = Location::of(&world, &area).geo_metadata(Format::Png, None);
        sidecars::check(&self.out, &geo_metadata)?;
        let bar = crate::common::progress_bar(size[0] * size[1]);
        let pixels = world.map(&area, self.layer, |count| bar.inc(count as u64))?;
        bar.finish_and_clear();
        Ok(sidecars::fill(file, &geo_metadata, |out| {
            cli::encode_png(out, size, PixelFormat::Rgb, pixels.as_flattened())
        })?)
    }
}
