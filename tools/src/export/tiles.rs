//! Exports a large area as tiles, in bounded memory.
//!
//! All tiles use one height range, and may share their borders. An export can be split into shards, and resumed.

use super::job::{Job, Layer};
use super::part;
use super::paths::{check_disk_space, with_suffix};
use super::tile_set::{self, TileSet};
use crate::common::bad_input;
use crate::heightmap::Range;
use anyhow::Result;
use serde_json::{Value, json};
use std::path::Path;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_cli::{Rng, progress_logger};
use thalweg_engine::{Area, GENERATOR_REVISION};

/// The most samples along one side of a file. The limit exists because each file is built entirely in memory.
pub const MAX_FILE_SIDE: usize = 8193;
const MAX_TILES: usize = 1 << 20;
/// Floating-point formats need no height range. A range is reported for them only up to this width, at which it takes a
/// second or two to find.
const MAX_QUICK_RANGE_WIDTH_M: f64 = 100_000.0;
/// To find the highest water level, an area of up to `EXACT_WATER_SAMPLES` a side is read in full. A larger area is
/// read on a grid of `COARSE_WATER_SAMPLES` a side.
const EXACT_WATER_SAMPLES: usize = 513;
const COARSE_WATER_SAMPLES: usize = 65;
const COARSEST_SPACING_M: f64 = 2048.0;

#[derive(clap::Args)]
#[command(next_help_heading = "Tiles")]
pub struct Tiling {
    /// Write tiles of this many samples a side, named NAME_xCOLUMN_yROW. Run it again to resume
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=MAX_FILE_SIDE as u64))]
    tile: Option<u64>,
    /// Write only part I of N, counted from 1. The parts together are the same bytes as one run
    #[arg(long, value_name = "I/N", requires = "tile", value_parser = parse_shard)]
    shard: Option<[usize; 2]>,
    /// Replace the tiles of another export that has the same name
    #[arg(long, requires = "tile", conflicts_with = "shard")]
    overwrite: bool,
}

fn parse_shard(text: &str) -> Result<[usize; 2], &'static str> {
    let pair =
        text.split_once('/').and_then(|(part, parts)| Some([part.trim().parse().ok()?, parts.trim().parse().ok()?]));
    pair.filter(|[part, parts]| (1..=*parts).contains(part) && *parts <= MAX_TILES)
        .ok_or("write I/N with I from 1 to N, such as 2/8")
}

impl Tiling {
    pub fn side(&self) -> Option<usize> {
        self.tile.map(|side| side as usize)
    }

    /// The columns and rows of the largest file of an export of this size.
    pub fn file_size(&self, size: [usize; 2]) -> [usize; 2] {
        size.map(|samples| self.side().map_or(samples, |side| side.min(samples)))
    }

    /// Checks that `out` can be written. If the export is not tiled, this opens and returns its single file.
    pub fn prepare(&self, out: &Path) -> Result<Option<AtomicFile>> {
        if self.tile.is_none() {
            return Ok(Some(AtomicFile::for_output(out)?));
        }
        files::create_folder(files::folder_of(out))?;
        AtomicFile::for_part_of_output(&tile_set::default_manifest(out))?;
        Ok(None)
    }

    pub(super) fn run(&self, job: &Job) -> Result<Value> {
        let area = &job.area;
        let size = area.size();
        let longest = size[0].max(size[1]);
        let side = self.side().unwrap_or(longest);
        let shared = usize::from(job.shares_borders());
        let [across, down] = size.map(|samples| (samples - shared).div_ceil(side - shared).max(1));
        if across * down > MAX_TILES {
            return Err(bad_input(format!(
                "that makes {across} × {down} tiles; raise --tile until there are at most 1024 × 1024"
            )));
        }
        let tile = |index: usize| {
            let tile_xy = [index % across, index / across];
            let first = tile_xy.map(|tiles| tiles * (side - shared));
            // Unity counts its tiles, like its rows, from the south.
            let row = if job.is_south_first() { down - 1 - tile_xy[1] } else { tile_xy[1] };
            (
                area.part(first, [0, 1].map(|axis| side.min(size[axis] - first[axis]))),
                with_suffix(job.out, &format!("_x{}_y{row}", tile_xy[0]), None),
            )
        };
        let [part, parts] = self.shard.unwrap_or([1, 1]);
        let shard_tiles = across * down * (part - 1) / parts..across * down * part / parts;
        let missing = || shard_tiles.clone().map(tile).filter(|(_, path)| self.overwrite || !path.exists());
        let samples = missing().map(|(area, _)| area.size()[0] * area.size()[1]).sum();
        check_disk_space(job.out, job.min_bytes_per_sample(), samples)?;

        let set = TileSet::find(job.out, job.layers)?;
        missing().try_for_each(|(_, path)| part::check(job, &path))?;

        let needs_range = job.format.is_16_bit() || longest as f64 * area.spacing_m() <= MAX_QUICK_RANGE_WIDTH_M;
        let range = if job.range.is_none() && needs_range { Some(find_range(job)?) } else { job.range };
        let mut summary = job.summary(range, self.file_size(size));
        let recipe = job.world.recipe();
        let map = recipe.map().map(|map| map.digest().to_string()).unwrap_or_default();
        let edits = job.world.edits();
        let strokes = if edits.is_empty() { String::new() } else { format!(" {}", edits.digest()) };
        let identity = format!(
            "{GENERATOR_REVISION} {} {:?} {}{map}{strokes}",
            job.world.seed(),
            job.layers,
            recipe.without_map().to_toml()
        );
        summary["tiles"] = json!({"across": across, "down": down, "samples": side, "step": side - shared, "world": format!("{:016x}", Rng(0).named(&identity).0)});
        set.claim(&mut summary, self.overwrite)?;

        let todo = missing().count();
        let bar = crate::common::progress_bar(samples);
        if todo < shard_tiles.len() {
            log::info!("resuming: {} of {} tiles are there already", shard_tiles.len() - todo, shard_tiles.len());
        }
        for (done, (area, path)) in missing().enumerate() {
            part::write(job, &area, AtomicFile::for_part_of_output(&path)?, range, &bar)?;
            if bar.is_hidden() {
                log::info!("tile {} of {todo}: {}", done + 1, path.display());
            }
        }
        bar.finish_and_clear();
        Ok(summary)
    }
}

/// Finds the height range that all tiles share. It comes from a coarse pass over the whole area, so that every shard
/// finds the same range.
fn find_range(job: &Job) -> Result<Range> {
    let [low_m, mut high_m] =
        job.world.height_bounds_with(&job.area, progress_logger("finding the range of heights"))?;
    if job.layers.contains(&Layer::Water) {
        // All the ground may lie under a lake or the sea.
        let size = job.area.size();
        let longest = size[0].max(size[1]);
        let stride = (longest - 1) / (COARSE_WATER_SAMPLES - 1);
        let step_m = (job.area.spacing_m() * stride as f64).min(COARSEST_SPACING_M);
        let [columns, rows] = size.map(|samples| ((samples - 1) / stride.max(1) + 1).min(COARSE_WATER_SAMPLES));
        let coarse = Area::new(job.area.position(0, 0), step_m, columns, rows);
        let area = if longest <= EXACT_WATER_SAMPLES { job.area } else { coarse };
        let levels_m = job.world.read(&area, |spot| spot.water_m().unwrap_or(f32::MIN), |_| {})?;
        high_m = high_m.max(Range::of(&levels_m).high_m);
    }
    Ok(Range { low_m, high_m })
}
