//! `features`: rivers, lakes, villages and roads as GeoJSON, with coordinates `[x, -z, y]`, or those of a georeferenced
//! map.

use crate::common::{open_world, place};
use anyhow::Result;
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{Options, within};
use thalweg_engine::HeightMap;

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
        let world = open_world(options)?;
        let file = AtomicFile::create(&self.out)?;
        let pieces = world.geojson(place(&world, options)?.into(), self.radius)?;
        if world.recipe().map().and_then(HeightMap::georeference).is_some_and(|place| place.crs().is_none()) {
            log::warn!(
                "the map's coordinate system has no name that GeoJSON can carry; in a GIS, give this layer the map's"
            );
        }
        let mut written = 0;
        file.fill(|out| pieces.inspect(|_| written += 1).try_for_each(|piece| out.write_all(piece.as_bytes())))?;
        log::info!("{} features", written - HEAD_AND_END);
        Ok(())
    }
}
