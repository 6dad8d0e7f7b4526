//! Large areas as tiles: one height range, shared borders, bounded memory, shards and resuming.

use super::job::Job;
use super::part;
use super::paths::{beside, check_room};
use crate::common::bad_input;
use crate::heightmap::Range;
use anyhow::Result;
use serde_json::{Value, json};
use std::path::Path;
use thalweg_cli::Dice;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_engine::GENERATOR_REVISION;

/// Samples along a side. One file is made whole in memory.
pub const LARGEST_FILE: usize = 8193;
const MOST_TILES: usize = 1 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Tiles")]
pub struct Tiling {
    /// Write tiles of this many samples a side, named NAME_xCOLUMN_yROW. Run it again to resume
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=LARGEST_FILE as u64))]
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
    pair.filter(|[part, parts]| (1..=*parts).contains(part) && *parts <= MOST_TILES)
        .ok_or("write I/N with I from 1 to N, such as 2/8")
}

impl Tiling {
    pub fn side(&self) -> Option<usize> {
        self.tile.map(|side| side as usize)
    }

    /// Checks that `out` can be written. Without tiles, returns its file.
    pub fn prepare(&self, out: &Path) -> Result<Option<AtomicFile>> {
        if self.tile.is_none() {
            return Ok(Some(AtomicFile::create(out)?));
        }
        files::create_folder(files::folder_of(out))?;
        AtomicFile::create(&beside(out, "_tiles", Some("json")))?;
        Ok(None)
    }

    pub(super) fn run(&self, job: &Job) -> Result<Value> {
        let area = &job.area;
        let size = area.size()[0];
        let side = self.side().unwrap_or(size);
        let shared = usize::from(job.shares_borders());
        let across = (size - shared).div_ceil(side - shared).max(1);
        if across * across > MOST_TILES {
            return Err(bad_input(format!(
                "that makes {across} × {across} tiles; raise --tile until there are at most 1024 × 1024"
            )));
        }
        let tile = |index: usize| {
            let place = [index % across, index / across];
            let first = place.map(|tiles| tiles * (side - shared));
            // Unity counts its tiles, like its rows, from the south.
            let row = if job.is_south_first() { across - 1 - place[1] } else { place[1] };
            (
                area.part(first, first.map(|first| side.min(size - first))),
                beside(job.out, &format!("_x{}_y{row}", place[0]), None),
            )
        };
        let [part, parts] = self.shard.unwrap_or([1, 1]);
        let mine = across * across * (part - 1) / parts..across * across * part / parts;
        let missing = || mine.clone().map(tile).filter(|(_, path)| self.overwrite || !path.exists());
        let samples = missing().map(|(area, _)| area.size()[0] * area.size()[1]).sum();
        check_room(job.out, job.format, samples)?;

        // From a coarse look at the whole area, so that every shard finds the same one.
        let survey = || job.world.height_bounds(area).map(|[low_m, high_m]| Range { low_m, high_m });
        let range = job.range.map_or_else(survey, Ok)?;
        let mut summary = job.summary(range, side.min(size));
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
        summary["tiles"] = json!({"across": across, "samples": side, "step": side - shared, "world": format!("{:016x}", Dice(0).named(&identity).0)});
        self.claim(job.out, &summary, (0..across * across).map(|index| tile(index).1))?;

        let todo = missing().count();
        let bar = crate::common::progress_bar(samples);
        if todo < mine.len() {
            log::info!("resuming: {} of {} tiles are there already", mine.len() - todo, mine.len());
        }
        for (done, (area, path)) in missing().enumerate() {
            part::write(job, &area, AtomicFile::create(&path)?, &path, Some(range), &bar)?;
            if bar.is_hidden() {
                log::info!("tile {} of {todo}: {}", done + 1, path.display());
            }
        }
        bar.finish_and_clear();
        Ok(summary)
    }

    /// Makes sure that whatever tiles are there belong to this export, and records it in a manifest.
    fn claim(&self, out: &Path, summary: &Value, tiles: impl Iterator<Item = std::path::PathBuf>) -> Result<()> {
        // Tiles are listed before the manifest is read, as another shard writes them the other way round.
        let present: Vec<_> = tiles.filter(|path| path.exists()).collect();
        let manifest = beside(out, "_tiles", Some("json"));
        let text = format!("{summary:#}\n");
        if self.overwrite {
            present.iter().try_for_each(|path| {
                files::remove(path).map_err(|cause| anyhow::anyhow!("cannot remove {}: {cause}", path.display()))
            })?;
        } else if files::read(&manifest).is_ok_and(|found| found == text.as_bytes()) {
            return Ok(());
        } else if let Some(first) = present.first() {
            return Err(bad_input(format!(
                "{} belongs to an export with other options; choose another --out, or add --overwrite",
                first.display()
            )));
        }
        Ok(files::write_atomic(&manifest, text.as_bytes())?)
    }
}
