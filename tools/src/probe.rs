//! The `probe` command: prints the ground, water and climate at given positions.

use crate::common::bad_input;
use crate::points::{Line, PointList};
use anyhow::Result;
use serde_json::json;
use std::io::{BufWriter, Write};
use thalweg_cli::Options;
use thalweg_cli::files::text::Lines;
use thalweg_engine::World;

const MAX_BATCH: usize = 1 << 16;
const MAX_QUOTE_CHARS: usize = 60;

#[derive(clap::Args)]
pub struct Probe {
    /// Sample the LOD level that has this spacing; 0.25 is the finest
    #[arg(long, value_name = "M", default_value = "0.25", allow_hyphen_values = true)]
    spacing: f64,
    /// Probe the spawn point instead of reading positions from standard input
    #[arg(long)]
    spawn: bool,
}

impl Probe {
    pub fn run(&self, options: &Options) -> Result<()> {
        let world = crate::common::open_world(options)?;
        if self.spawn {
            let spawn = world.spawn()?;
            return self.answer(&world, &[[spawn.position[0], spawn.position[2]]], Some(spawn.yaw_deg));
        }
        let mut lines = Lines::new(std::io::stdin());
        let mut list = PointList::default();
        let mut points = Vec::new();
        // The first line that was taken as a title. If no position ever follows, that line is reported as an error.
        let mut first_title = None;
        let mut has_answered = false;
        while let Some((number, line)) =
            lines.next_line().map_err(|cause| bad_input(format!("standard input: {cause}")))?
        {
            let location = || {
                let shown: String = line.trim().chars().take(MAX_QUOTE_CHARS).collect();
                format!(
                    "standard input, line {number}: `{}`",
                    shown.replace(|character: char| character.is_control() && character != '\t', "?")
                )
            };
            match list.read(line) {
                Ok(Line::Point(at)) => points.push(at),
                Ok(Line::Nothing) => {}
                Ok(Line::RowLikeComment) => log::warn!("{} is taken as a comment", location()),
                Ok(Line::Title) => {
                    log::info!("{} is taken as a title", location());
                    first_title.get_or_insert_with(location);
                }
                Err(problem) => {
                    self.answer(&world, &points, None)?;
                    return Err(bad_input(format!("{}: {problem}", location())));
                }
            }
            has_answered |= !points.is_empty();
            // Answer before blocking for more input, so that another program can alternate between writing and reading.
            if !lines.has_line() || points.len() >= MAX_BATCH {
                self.answer(&world, &std::mem::take(&mut points), None)?;
            }
        }
        match first_title.filter(|_| !has_answered) {
            Some(location) => {
                Err(bad_input(format!("{location}: no position follows; write each as two numbers, such as -500,20.5")))
            }
            None => Ok(()),
        }
    }

    fn answer(&self, world: &World, points: &[[f64; 2]], yaw_deg: Option<f32>) -> Result<()> {
        let mut out = BufWriter::new(std::io::stdout().lock());
        for ([x, z], sample) in points.iter().zip(world.samples(points, self.spacing)?) {
            let mut line = json!({
                "x": x, "z": z, "height_m": sample.height_m, "water_m": sample.water_m, "biome": sample.biome,
                "temperature_c": sample.temperature_c, "rainfall_mm": sample.rainfall_mm,
            });
            yaw_deg.into_iter().for_each(|yaw_deg| line["yaw_deg"] = yaw_deg.into());
            writeln!(out, "{line}")?;
        }
        Ok(out.flush()?)
    }
}
