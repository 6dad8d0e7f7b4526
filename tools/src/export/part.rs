//! Writes one area: the whole export, or a tile of it.

use super::job::Job;
use super::layers::{Content, Layers};
use super::mesh::{self, Surface};
use crate::heightmap::{Grid, Location, Range};
use anyhow::Result;
use indicatif::ProgressBar;
use std::path::Path;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_cli::sidecars;
use thalweg_engine::Area;

/// Checks the heights at `path` and their layer files before any work is done. Fails if one of them would replace an
/// input, or would be misread because of another file's sidecar.
pub fn check(job: &Job, path: &Path) -> Result<()> {
    let location = Location::of(&job.world, &job.area);
    let layers = Content::of(job.layers).into_iter().map(|content| (content.path(path), content.format(job.format)));
    for (path, format) in layers.chain([(path.into(), Some(job.format))]) {
        files::check_output(&path)?;
        if let Some(format) = format.filter(|format| !format.is_mesh()) {
            sidecars::check(&path, &location.geo_metadata(format, None))?;
        }
    }
    Ok(())
}

/// Writes the layers and then the heights. The heights come last so that their file marks the area as complete. Returns
/// the height range that was used. For a 16-bit format, that range also covers the water's surface if the water layer
/// is written.
pub fn write(job: &Job, area: &Area, file: AtomicFile, range: Option<Range>, bar: &ProgressBar) -> Result<Range> {
    // The heights take only a small part of a scene's time.
    let advance = |count: usize| bar.inc(if job.assets.is_some() { 0 } else { count as u64 });
    let heights = job.world.read(area, |spot| spot.height_m(), advance)?;
    let ground = Grid { size: area.size(), heights, location: Location::of(&job.world, area), no_data: None };
    let layers = Layers::read(job, area, &ground)?;
    let mut found = Range::of(&ground.heights);
    if job.format.is_16_bit() {
        found = layers.water_surface().map_or(found, |surface| found.with(Range::of(&surface)));
        range.map_or(Ok(()), |range| range.check_contains(found, file.path()))?;
    }
    let range = range.unwrap_or(found);
    layers.write(file.path(), range)?;
    drop(layers);
    if let Some(assets) = &job.assets {
        crate::scene::write(&job.world, assets, area, job.area.position(0, 0), file, bar)?;
    } else if job.format.is_mesh() {
        mesh::write(job, area, Surface::Ground, file)?;
    } else {
        job.write_raster(file, &ground, range)?;
    }
    Ok(range)
}
