//! Writes one area: the whole export, or a tile of it.

use super::job::Job;
use super::{layers, mesh};
use crate::common::bad_input;
use crate::heightmap::{Georeference, HeightMap, Range};
use anyhow::Result;
use indicatif::ProgressBar;
use std::path::Path;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::Area;

/// Writes the layers, and last the heights, so that their file marks the area as done. Returns the range in use.
pub fn write(
    job: &Job,
    area: &Area,
    file: AtomicFile,
    path: &Path,
    range: Option<Range>,
    bar: &ProgressBar,
) -> Result<Range> {
    let heights = job.world.read(area, |spot| spot.height_m(), |count| bar.inc(count as u64))?;
    let found = Range::of(&heights);
    let range = range.unwrap_or(found);
    if job.format.is_16_bit() && !range.holds(found) {
        let Range { low_m, high_m } = range;
        return Err(bad_input(format!(
            "{}: heights from {:.1} to {:.1} m do not fit the range {low_m},{high_m}; give a wider --range",
            path.display(),
            found.low_m,
            found.high_m
        )));
    }
    let georeference = Georeference::local(area.position(0, 0).into(), area.spacing_m());
    let map = HeightMap { size: area.size(), heights, georeference };
    layers::write(job, area, &map, path, range)?;
    if job.format.is_mesh() {
        mesh::write(job, area, file)?;
    } else {
        job.write_raster(file, &map, range)?;
    }
    Ok(range)
}
