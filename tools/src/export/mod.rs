//! The `export` command: writes ground heights or a scene as one file or as tiles, with optional layer files next to
//! them.

mod engines;
mod job;
mod layers;
mod mesh;
mod part;
mod paths;
mod terrain3d;
mod tile_set;
mod tiles;

use crate::common::{bad_input, size_up_to};
use crate::heightmap::{Format, Location, Range};
use anyhow::Result;
use engines::Engine;
use job::{Job, Layer};
use paths::check_disk_space;
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::{Options, files};
use thalweg_engine::assets::Assets;
use tiles::MAX_FILE_SIDE;

const MAX_AREA_SIDE: usize = (1 << 20) + 1;

const MAX_MESH_SIDE: usize = 2049;

#[derive(clap::Args)]
pub struct Export {
    /// The number of samples along a side, or WxH for columns and rows: up to 8193, or up to 1,048,577 with --tile.
    /// --at is the north-west sample
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = size_up_to(MAX_AREA_SIDE))]
    size: [usize; 2],
    /// Metres between samples. 0.25 times a power of two needs no resampling [default with --scene: 1]
    #[arg(long, value_name = "M", allow_hyphen_values = true, required_unless_present = "scene")]
    spacing: Option<f64>,
    /// Write a .glb of all that the game shows: textured ground, water, plants, rocks and buildings
    #[arg(long, conflicts_with_all = ["engine", "range"])]
    scene: bool,
    /// The file to write. The names of tiles and layers are formed by adding suffixes to this name
    #[arg(long, value_name = "F")]
    out: PathBuf,
    /// The output format [default: from the file's extension]
    #[arg(long)]
    format: Option<Format>,
    /// Pick the format and row order for this engine, and print what to type into its import dialog
    #[arg(long = "for", value_name = "ENGINE")]
    engine: Option<Engine>,
    /// Extra layers to write as files next to the heights
    #[arg(long, value_delimiter = ',', alias = "layer")]
    layers: Vec<Layer>,
    /// The heights that 0 and 65535 stand for in 16-bit output [default: the area's lowest and highest]
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = Range::parse)]
    range: Option<Range>,
    /// Put --at in the middle, not in the north-west corner. The corner then snaps to a multiple of the spacing
    #[arg(long)]
    centre: bool,
    #[command(flatten)]
    tiling: tiles::Tiling,
}

impl Export {
    pub fn run(&self, options: &Options) -> Result<()> {
        let size = self.size;
        let spacing_m = self.spacing.unwrap_or(1.0);
        let format = self.pick_format()?;
        let file_size = self.tiling.file_size(size);
        let side = file_size[0].max(file_size[1]);
        let max_side = if format.is_mesh() { MAX_MESH_SIDE } else { MAX_FILE_SIDE };
        self.engine.map_or(Ok(()), |engine| engine.check_sizes(size, self.tiling.side()))?;
        if self.scene {
            crate::scene::check_width(side, spacing_m)?;
        }
        if side > max_side {
            return Err(bad_input(format!(
                "a size of {side} is too large for one {} file; use at most {max_side}, or split the area with --tile 2049",
                format.name()
            )));
        }
        if format.is_mesh() && size.contains(&1) {
            return Err(bad_input("a mesh needs a size of 2 or more"));
        }
        layers::check(&self.layers, side as f64 * spacing_m)?;
        for warning in self.engine.iter().flat_map(|engine| engine.warnings(size[0].max(size[1]), side, spacing_m)) {
            log::warn!("{warning}");
        }
        // A path that cannot be written fails here, before any terrain is made.
        let world = crate::common::open_world(options)?;
        let file = self.tiling.prepare(&self.out)?;
        let area = crate::common::area(&world, options, size, spacing_m, self.centre)?;
        let assets = self.scene.then(|| Assets::generate(world.style()));
        let Self { out, engine, layers, range, .. } = self;
        let job = Job { world, area, out, format, engine: *engine, layers, range: *range, assets };
        if file.is_some() {
            check_disk_space(out, job.min_bytes_per_sample(), size[0] * size[1])?;
        }
        if Location::of(&job.world, &area).loses_crs_in(format) {
            crate::common::warn_of_unnamed_crs(job.world.recipe().map());
        }
        let summary = match file {
            Some(file) => {
                part::check(&job, &self.out)?;
                let bar = crate::common::progress_bar(size[0] * size[1]);
                let range = part::write(&job, &area, file, self.range, &bar)?;
                bar.finish_and_clear();
                job.summary(Some(range), file_size)
            }
            None => self.tiling.run(&job)?,
        };
        files::remove_stale_temp_files(files::folder_of(&self.out));
        if let Some((engine, fields)) = self.engine.zip(summary["import"].as_object()) {
            log::info!("{}", engine.import_dialog_hint());
            fields.iter().for_each(|(field, value)| log::info!("  {field}: {}", value.to_string().replace('"', "")));
        }
        Ok(writeln!(std::io::stdout(), "{summary}")?)
    }

    fn pick_format(&self) -> Result<Format> {
        let named = self.format.or(Format::by_extension(&self.out));
        if self.scene && named != Some(Format::Glb) {
            return Err(bad_input(format!("{}: a scene is a binary glTF file; end --out in .glb", self.out.display())));
        }
        match self.engine {
            Some(engine) => engine.format(named),
            None => named.map_or_else(|| Format::required(&self.out, "--format"), Ok),
        }
    }
}
