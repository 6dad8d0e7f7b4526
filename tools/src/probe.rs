//! `probe`: what there is at given places.

use crate::common::bad_input;
use crate::points::{Line, PointList};
use anyhow::Result;
use serde_json::json;
use std::io::{BufWriter, Write};
use thalweg_cli::Options;
use thalweg_cli::files::text::Lines;
use thalweg_engine::World;

const LARGEST_BATCH: usize = 1 << 16;
const LONGEST_QUOTE: usize = 60;

#[derive(clap::Args)]
pub struct Probe {
    /// Read the level with this spacing
    #[arg(long, value_name = "M", default_value = "0.25", allow_hyphen_values = true)]
    spacing: f64,
    /// Probe the spawn point, and not standard input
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
        // Text with no point after it was no title.
        let mut first_title = None;
        let mut has_answered = false;
        while let Some((number, line)) =
            lines.next_line().map_err(|cause| bad_input(format!("standard input: {cause}")))?
        {
            let place = || {
                let shown: String = line.trim().chars().take(LONGEST_QUOTE).collect();
                format!(
                    "standard input, line {number}: `{}`",
                    shown.replace(|letter: char| letter.is_control() && letter != '\t', "?")
                )
            };
            match list.read(&line) {
                Ok(Line::Point(at)) => points.push(at),
                Ok(Line::Nothing) => {}
                Ok(Line::RowLikeComment) => log::warn!("{} is taken as a comment", place()),
                Ok(Line::Title) => {
                    log::info!("{} is taken as a title", place());
                    first_title.get_or_insert_with(place);
                }
                Err(problem) => {
                    self.answer(&world, &points, None)?;
                    return Err(bad_input(format!("{}: {problem}", place())));
                }
            }
            has_answered |= !points.is_empty();
            // Answer before waiting for more, so that a program can ask and read in turns.
            if !lines.has_line() || points.len() >= LARGEST_BATCH {
                self.answer(&world, &std::mem::take(&mut points), None)?;
            }
        }
        match first_title.filter(|_| !has_answered) {
            Some(place) => {
                Err(bad_input(format!("{place}: no position follows; write each as two numbers, such as -500,20.5")))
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
