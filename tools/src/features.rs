//! The `features` command: writes rivers, lakes, villages and roads as GeoJSON.
//!
//! The coordinates are `[x, -z, y]`, or are in the map's own coordinate system if the world is a georeferenced map.

use crate::common::{open_world, position_or_spawn, warn_of_unnamed_crs};
use anyhow::Result;
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{Options, within};

/// The number of GeoJSON text pieces that are not features: the header and the footer.
const HEADER_AND_FOOTER: usize = 2;

#[derive(clap::Args)]
pub struct Features {
    /// The radius of a circle around --at, up to 500,000. Every feature that touches the circle is written whole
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
        let pieces = world.geojson(position_or_spawn(&world, options)?.into(), self.radius)?;
        warn_of_unnamed_crs(world.recipe().map());
        let mut written = 0;
        file.fill(|out| pieces.inspect(|_| written += 1).try_for_each(|piece| out.write_all(piece.as_bytes())))?;
        log::info!("{} features", written - HEADER_AND_FOOTER);
        Ok(())
    }
}
