//! `features`: rivers, lakes, villages and roads as GeoJSON, with coordinates `[x, -z, y]`, or those of a georeferenced
//! map.

use crate::common::{open_world, place, warn_of_unnamed_crs};
use anyhow::Result;
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{Options, within};

/// The pieces of a file that are no features.
const HEAD_AND_END: usize = 2;

#[derive(clap::Args)]
pub struct Features {
    /// Features that touch this circle around --at are written whole; up to 500,000
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = within(0.001, 500_000.0))]
    radius: f64,
    /// The file to write
    #[arg(long, value_name = "F.geojson")]
    out: PathBuf,
}

impl Features {
    pub fn run(&self, options: &Options) -> Result<()> {
        let file = AtomicFile::for_output(&self.out)?;
        let world = open_world(options)?;
        let pieces = world.geojson(place(&world, options)?.into(), self.radius)?;
        warn_of_unnamed_crs(world.recipe().map());
        let mut written = 0;
        file.fill(|out| pieces.inspect(|_| written += 1).try_for_each(|piece| out.write_all(piece.as_bytes())))?;
        log::info!("{} features", written - HEAD_AND_END);
        Ok(())
    }
}
