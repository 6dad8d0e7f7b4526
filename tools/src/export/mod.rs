//! `export`: ground heights as one file or as tiles, with optional layers beside them.

mod engines;
mod layers;
mod mesh;
mod tiles;

use crate::bad_input;
use crate::heightmap::{Format, Georeference, HeightMap, Range, write};
use anyhow::Result;
use engines::Engine;
use glam::DVec2;
use layers::Layer;
use serde_json::{Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};
use thalweg_engine::cli::Options;
use thalweg_engine::files::{self, AtomicFile};
use thalweg_engine::terrain::grid::CELLS;
use thalweg_engine::{Area, Error, World};

const LARGEST_AREA: u64 = (1 << 20) + 1;
/// One file is made whole in memory.
const LARGEST_FILE: usize = 8193;
const LARGEST_MESH: usize = 2049;

#[derive(clap::Args)]
pub struct Export {
    /// Samples along a side: up to 8193, or with --tile 1,048,577. --at is the north-west sample
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = clap::value_parser!(u64).range(1..=LARGEST_AREA))]
    size: u64,
    /// Metres between samples. 0.25 times a power of two needs no resampling
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    spacing: f64,
    /// The file to write. Tiles and layers add to its name
    #[arg(long, value_name = "F")]
    out: PathBuf,
    /// [default: by the file's ending]
    #[arg(long)]
    format: Option<Format>,
    /// Pick the format and row order for this engine, and print what to type into its import dialog
    #[arg(long = "for", value_name = "ENGINE")]
    engine: Option<Engine>,
    /// More files beside the heights
    #[arg(long, value_delimiter = ',', alias = "layer")]
    layers: Vec<Layer>,
    /// The heights that 0 and 65535 stand for [default: those of the area]
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = Range::parse)]
    range: Option<Range>,
    /// Put --at in the middle, not in the north-west corner
    #[arg(long)]
    centre: bool,
    #[command(flatten)]
    tiling: tiles::Tiling,
}

/// What every file of an export shares.
struct Job<'a> {
    world: World,
    format: Format,
    export: &'a Export,
    /// The whole area's north-west sample, from which meshes count.
    origin: DVec2,
}

impl Export {
    pub fn run(&self, options: &Options) -> Result<()> {
        let size = self.size as usize;
        let format = self.pick_format()?;
        let side = self.tiling.side().map_or(size, |side| side.min(size));
        let largest = if format.is_mesh() { LARGEST_MESH } else { LARGEST_FILE };
        self.engine.map_or(Ok(()), |engine| engine.check_sizes(size, self.tiling.side()))?;
        if side > largest {
            return Err(bad_input(format!(
                "a size of {side} is too large for one {} file; use at most {largest}, or split the area with --tile 2049",
                format.name()
            )));
        }
        if format.is_mesh() && side < 2 {
            return Err(bad_input("a mesh needs a size of 2 or more"));
        }
        layers::check(&self.layers, side as f64 * self.spacing)?;
        // A path that cannot be written fails here, before any terrain is made.
        let world = crate::open_world(options)?;
        let file = self.tiling.prepare(&self.out)?;
        if file.is_some() {
            check_room(&self.out, format, size * size)?;
        }
        let area = crate::area(&world, options, size, self.spacing, self.centre)?;
        let job = Job { world, format, export: self, origin: area.position(0, 0) };
        let summary = match file {
            Some(file) => {
                let bar = crate::progress_bar(size * size);
                let range = job.write(&area, file, &self.out, self.range, &|count| bar.inc(count as u64))?;
                bar.finish_and_clear();
                job.summary(range, side)
            }
            None => self.tiling.run(&job, &area)?,
        };
        files::sweep(files::folder_of(&self.out));
        if let Some((engine, fields)) = self.engine.zip(summary["import"].as_object()) {
            log::info!("{}", engine.where_to_type());
            fields.iter().for_each(|(field, value)| log::info!("  {field}: {}", value.to_string().replace('"', "")));
        }
        Ok(writeln!(std::io::stdout(), "{summary}")?)
    }

    fn pick_format(&self) -> Result<Format> {
        let named = self.format.or(Format::by_ending(&self.out));
        match self.engine {
            Some(engine) => engine.format(named),
            None => named.map_or_else(|| Format::required(&self.out, "--format"), Ok),
        }
    }
}

/// Fails if the disk plainly cannot take this many samples.
fn check_room(path: &Path, format: Format, samples: usize) -> Result<()> {
    let needed_mib = samples as f64 * format.bytes_per_sample() / 1_048_576.0;
    let folder = files::folder_of(path);
    let device = path.metadata().is_ok_and(|found| !found.is_file());
    match fs4::available_space(folder).map(|bytes| bytes as f64 / 1_048_576.0) {
        Ok(free_mib) if free_mib < needed_mib && !device => {
            let cure = "free some space, choose another disk, or lower --size";
            Err(Error::Failed(format!(
                "cannot write {}: it needs {needed_mib:.1} MiB and the disk has space for {free_mib:.1} MiB; {cure}",
                path.display()
            ))
            .into())
        }
        _ => Ok(()),
    }
}

/// `path` with `suffix` after its stem, and with its own ending unless another is given.
fn beside(path: &Path, suffix: &str, ending: Option<&str>) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    if let Some(ending) = ending.map(std::ffi::OsStr::new).or(path.extension()) {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

impl Job<'_> {
    /// Writes an area's layers, and last its heights, so that their file marks the area as done.
    fn write(
        &self,
        area: &Area,
        file: AtomicFile,
        path: &Path,
        range: Option<Range>,
        progress: &dyn Fn(usize),
    ) -> Result<Range> {
        let georeference = Georeference::local(area.position(0, 0), area.spacing_m());
        let map =
            HeightMap { size: area.size(), heights: self.world.heights_with_progress(area, progress)?, georeference };
        let found = Range::of(&map.heights);
        let range = range.unwrap_or(found);
        if self.format.is_16_bit() && !range.holds(found) {
            let Range { low_m, high_m } = range;
            let path = path.display();
            return Err(bad_input(format!(
                "{path}: heights from {:.1} to {:.1} m do not fit the range {low_m},{high_m}; give a wider --range",
                found.low_m, found.high_m
            )));
        }
        layers::write(self, area, &map, path, range)?;
        if self.format.is_mesh() {
            mesh::write(self, area, &map.heights, file)?;
        } else {
            self.write_raster(file, &map, range)?;
        }
        Ok(range)
    }

    fn write_raster(&self, file: AtomicFile, map: &HeightMap, range: Range) -> Result<()> {
        write::write(file, map, self.format, range, self.export.engine == Some(Engine::Unity))
    }

    fn summary(&self, range: Range, side: usize) -> Value {
        let Export { size, spacing, engine, layers, .. } = self.export;
        let mut summary = json!({
            "size": size, "spacing_m": spacing, "origin": self.origin.to_array(), "min_m": range.low_m, "max_m": range.high_m,
            "chunk_cells": CELLS, "format": self.format.name(), "first_row": if *engine == Some(Engine::Unity) { "south" } else { "north" },
        });
        if let Some(engine) = engine {
            summary["import"] = engine.import_fields(self.format, side, *spacing, range);
        }
        if layers.contains(&Layer::Biome) {
            summary["biomes"] = self.world.land().spec().biomes.iter().map(|biome| biome.name.as_str()).collect();
        }
        summary
    }
}
