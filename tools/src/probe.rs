//! `probe`: what there is at given places.

use crate::common::bad_input;
use anyhow::Result;
use serde_json::json;
use std::io::{BufRead, BufReader, BufWriter, Write};
use thalweg_cli::{Options, parse_position};
use thalweg_engine::World;

const LARGEST_BATCH: usize = 1 << 16;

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
        let mut input = BufReader::with_capacity(1 << 20, std::io::stdin());
        let mut line = Vec::new();
        let mut points = Vec::new();
        for number in 1.. {
            line.clear();
            let ended = input.read_until(b'\n', &mut line)? == 0;
            let text = String::from_utf8_lossy(&line);
            let text = text.trim_start_matches('\u{feff}').trim();
            let parsed = (!text.is_empty()).then(|| parse_position(text)).transpose();
            points.extend(parsed.iter().flatten().map(|at| at.to_array()));
            // Answer before waiting for more, so that a program can ask and read in turns.
            if ended || parsed.is_err() || input.buffer().is_empty() || points.len() >= LARGEST_BATCH {
                self.answer(&world, &std::mem::take(&mut points), None)?;
            }
            parsed.map_err(|cause| {
                bad_input(format!(
                    "standard input, line {number}: `{}`: {cause}",
                    text.chars().take(60).collect::<String>()
                ))
            })?;
            if ended {
                break;
            }
        }
        Ok(())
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
