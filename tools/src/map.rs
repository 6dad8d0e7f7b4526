//! `map`: an area as a picture.

use anyhow::Result;
use std::path::PathBuf;
use thalweg_engine::chart::{self, Layer};
use thalweg_engine::cli::{self, Options, Pixels};
use thalweg_engine::files::AtomicFile;

const LARGEST: u64 = 8192;

#[derive(clap::Args)]
pub struct Map {
    /// Pixels along a side, up to 8192
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = clap::value_parser!(u64).range(1..=LARGEST))]
    size: u64,
    /// Metres between pixels
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    spacing: f64,
    /// The PNG file to write
    #[arg(long, value_name = "F.png")]
    out: PathBuf,
    /// What to show
    #[arg(long, default_value = "shaded", value_parser = crate::one_of(Layer::ALL, Layer::name))]
    layer: Layer,
    /// Put --at in the middle, not in the north-west corner
    #[arg(long)]
    centre: bool,
}

impl Map {
    pub fn run(&self, options: &Options) -> Result<()> {
        let world = crate::open_world(options)?;
        let size = self.size as usize;
        let file = AtomicFile::create(&self.out)?;
        let area = crate::area(&world, options, size, self.spacing, self.centre)?;
        let bar = crate::progress_bar(size * size);
        let pixels = chart::picture(&world, &area, self.layer, &|count| bar.inc(count as u64))?;
        bar.finish_and_clear();
        Ok(cli::write_png(file, [size; 2], Pixels::Rgb, pixels.as_flattened())?)
    }
}
