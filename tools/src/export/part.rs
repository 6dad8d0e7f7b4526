//! Writes one area: the whole export, or a tile of it.

use super::job::Job;
use super::layers::{Content, Layers};
use super::mesh::{self, Surface};
use crate::heightmap::{Grid, Place, Range};
use anyhow::Result;
use indicatif::ProgressBar;
use std::path::Path;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_cli::sidecars;
use thalweg_engine::Area;

/// Refuses, before any work, heights at `path` or a layer beside them that would replace an input or be misread.
pub fn check(job: &Job, path: &Path) -> Result<()> {
    let place = Place::of(&job.world, &job.area);
    let layers = Content::of(job.layers).into_iter().map(|content| (content.path(path), content.format(job.format)));
    for (path, format) in layers.chain([(path.into(), Some(job.format))]) {
        files::check_output(&path)?;
        if let Some(format) = format.filter(|format| !format.is_mesh()) {
            sidecars::check(&path, &place.placing(format, None))?;
        }
    }
    Ok(())
}

/// Writes the layers, and last the heights, so that their file marks the area as done. Returns the range in use, which holds
/// the water's surface too if that is written.
pub fn write(job: &Job, area: &Area, file: AtomicFile, range: Option<Range>, bar: &ProgressBar) -> Result<Range> {
    let heights = job.world.read(area, |spot| spot.height_m(), |count| bar.inc(count as u64))?;
    let ground = Grid { size: area.size(), heights, place: Place::of(&job.world, area), no_data: None };
    let layers = Layers::read(job, area, &ground)?;
    let mut found = Range::of(&ground.heights);
    if job.format.is_16_bit() {
        found = layers.water_surface().map_or(found, |surface| found.with(Range::of(&surface)));
        range.map_or(Ok(()), |range| range.check_holds(found, file.path()))?;
    }
    let range = range.unwrap_or(found);
    layers.write(file.path(), range)?;
    drop(layers);
    if job.format.is_mesh() {
        mesh::write(job, area, Surface::Ground, file)?;
    } else {
        job.write_raster(file, &ground, range)?;
    }
    Ok(range)
}
