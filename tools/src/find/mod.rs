//! The `find` command: searches seeds for a described place, and prints a command that goes to each.

mod command_line;
mod sheet;

use crate::common::{bad_input, progress_bar};
use anyhow::Result;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{Options, progress_logger, within};
use thalweg_engine::{Found, Neighbour, Search, Seed};

const DEFAULT_SEEDS: [u64; 2] = [1, 100];
const MAX_SEEDS: u64 = 1_000_000;

#[derive(clap::Args)]
pub struct Find {
    /// The place, such as "a town within 300 m of a lake with a snowy peak within 6 km"
    #[arg(required = true, value_name = "DESCRIPTION")]
    description: Vec<String>,
    /// The seeds to search: a range such as 1-500, or a count from 1 [default: 1-100, or only the one of --seed]
    #[arg(long, value_name = "FIRST-LAST", value_parser = parse_seeds)]
    seeds: Option<[u64; 2]>,
    /// Search this far around --at, up to 500,000 [default: the land on which a player starts]
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = within(1.0, 500_000.0))]
    radius: Option<f64>,
    /// How many of the best places to list, up to 100
    #[arg(long, value_name = "N", default_value = "10", value_parser = clap::value_parser!(u8).range(1..=100))]
    limit: u8,
    /// Print one line of JSON for each place
    #[arg(long)]
    json: bool,
    /// Also write a contact sheet, with a map of each place
    #[arg(long, value_name = "F.png")]
    sheet: Option<PathBuf>,
}

fn parse_seeds(text: &str) -> Result<[u64; 2], String> {
    let (first, last) = text.split_once("..").or_else(|| text.split_once('-')).unwrap_or(("1", text));
    let range = first.trim().parse::<u64>().ok().zip(last.trim().parse::<u64>().ok());
    let is_valid = |(first, last): &(u64, u64)| first <= last && last - first < MAX_SEEDS;
    range
        .filter(is_valid)
        .map(Into::into)
        .ok_or_else(|| format!("write FIRST-LAST, such as 1-500, for at most {MAX_SEEDS} seeds"))
}

impl Find {
    pub fn run(&self, options: &Options) -> Result<()> {
        let sheet = self.sheet.as_deref().map(AtomicFile::for_output).transpose()?;
        let mut search = Search::new(&self.description.join(" "))?;
        search.centre = options.at.map(Into::into);
        search.radius_m = self.radius;
        search.limit = self.limit.into();
        if self.seeds.is_some() && (options.seed.is_some() || options.save.is_some()) {
            return Err(bad_input("--seed and --save each fix the seed; give either one of them or --seeds"));
        }
        let settings = options.settings_source()?.resolve()?;
        let (recipe, seeds): (_, Vec<Seed>) = match options.saved()? {
            Some(loaded) => {
                (loaded.recipe(progress_logger("reading the map"))?, vec![loaded.save.seed.as_str().into()])
            }
            None if options.seed.is_some() => (options.recipe()?, vec![options.seed()]),
            None => {
                let [first, last] = self.seeds.unwrap_or(DEFAULT_SEEDS);
                (options.recipe()?, (first..=last).map(Seed::from).collect())
            }
        };
        thalweg_cli::files::check_outputs()?;

        let bar = progress_bar(seeds.len());
        let mut log_progress = progress_logger("searching");
        let mut total = 0;
        let found = search.run(&recipe, &seeds, &settings, |count| {
            total += count;
            bar.inc(1);
            if bar.is_hidden() {
                log_progress(bar.position() as f32 / seeds.len() as f32);
            }
            true
        })?;
        bar.finish_and_clear();
        match total {
            0 if !found.is_empty() => {
                log::warn!("no place fits, and these come nearest; to search more seeds, use --seeds")
            }
            0 => log::warn!(
                "no place fits, so nothing is listed or drawn; ask for less, or search more seeds with --seeds"
            ),
            _ => log::info!("places that fit: {total}; seeds searched: {}", seeds.len()),
        }
        let mut out = std::io::stdout().lock();
        for (rank, found) in (1..).zip(&found) {
            let command = command_line::to_visit(options, found);
            writeln!(
                out,
                "{}",
                if self.json { to_json(rank, found, &command) } else { to_text(rank, found, &command) }
            )?;
        }
        sheet.filter(|_| !found.is_empty()).map_or(Ok(()), |file| sheet::write(file, &recipe, &settings, &found))
    }
}

fn to_text(rank: usize, Found { seed, place, score, neighbours, .. }: &Found, command: &str) -> String {
    let neighbour = |Neighbour { kind, name, position, distance_m, .. }: &Neighbour| {
        let distance =
            if *distance_m < 1000.0 { format!("{distance_m:.0} m") } else { format!("{:.1} km", distance_m / 1000.0) };
        let height = if *kind == "peak" { format!(" ({:.0} m)", position[1]) } else { String::new() };
        format!("; {}{height} at {distance}", name.as_deref().unwrap_or(kind))
    };
    let neighbours: String = neighbours.iter().map(neighbour).collect();
    let [name, kind] = [&place.name, place.kind.name()];
    let fit = if *score < 0.0 { format!("missed by {:.0}%", -100.0 * score) } else { format!("score {score:.2}") };
    format!("{rank:>2}. seed {seed}, {fit}: {name}, a {kind} at {:.0} m{neighbours}\n    {command}", place.position[1])
}

fn to_json(rank: usize, Found { seed, place, score, neighbours, .. }: &Found, command: &str) -> String {
    let neighbour = |Neighbour { kind, name, position: [x, height_m, z], distance_m, .. }: &Neighbour| json!({"kind": kind, "name": name, "x": x, "z": z, "height_m": height_m, "distance_m": distance_m});
    let [x, height_m, z] = place.position;
    json!({
        "rank": rank, "seed": seed.to_string(), "fits": *score >= 0.0, "score": score, "kind": place.kind.name(), "name": place.name,
        "x": x, "z": z, "height_m": height_m, "neighbours": neighbours.iter().map(neighbour).collect::<Vec<_>>(),
        "command": command,
    })
    .to_string()
}
