//! Races one step of the drainage solver against fastscapelib, each on one thread.
//!
//! In both, a step routes the water through the pits, accumulates the catchment areas, and updates every height by the
//! stream power law. Both start from the same kind of land: a noisy plain with uniform uplift and a fixed border.

use crate::table::{Table, Target, median, seconds};
use anyhow::{Context, Result, ensure};
use std::process::Command;
use thalweg_kernels::rng::Rng;
use thalweg_landforms::nodes::Nodes;
use thalweg_landforms::stream_power::{self, Drainage, Link, SlopeLaw};

const SIDE: usize = 512;
const STEPS: usize = 20;
const SPACING_M: f32 = 160.0;
const TURNS: u64 = 5;
/// The uplift divided by the erodibility, which the peer's script has too.
const STEEPNESS_M: f32 = 50.0;

struct UniformUplift;

impl SlopeLaw for UniformUplift {
    fn height_m(&mut self, link: Link, _: &Drainage) -> f32 {
        link.receiver_m.unwrap_or(0.0) + STEEPNESS_M / (1e6 * link.area_km2).sqrt() * link.length_m
    }
}

fn own_step_s(seed: u64) -> Result<f64> {
    let mut nodes = Nodes::new(Rng(seed), SIDE, SIDE, SPACING_M);
    for node in 0..SIDE * SIDE {
        if !nodes.is_on_boundary(node) {
            nodes.heights[node] = Rng(seed).with(node as u64).unit(3);
        }
    }
    let took_s = seconds(|| drop(stream_power::solve(&mut UniformUplift, &mut nodes, STEPS)));
    ensure!(nodes.heights.iter().any(|height_m| *height_m > 100.0), "the solver has raised no hills");
    Ok(took_s / STEPS as f64)
}

fn peer_step_s(seed: u64) -> Result<f64> {
    let python = std::env::var_os("THALWEG_PYTHON").context("THALWEG_PYTHON is not set; use tools/bench.sh")?;
    let arguments = [SIDE, STEPS, seed as usize].map(|number| number.to_string());
    let output = Command::new(python).args(["-c", include_str!("../peer/drainage.py")]).args(arguments).output()?;
    ensure!(output.status.success(), "fastscapelib failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

pub fn drainage(table: &mut Table) -> Result<()> {
    let turns: Vec<[f64; 2]> =
        (0..TURNS).map(|seed| Ok([own_step_s(seed)?, peer_step_s(seed)?])).collect::<Result<_>>()?;
    let [own_s, peer_s] = [0, 1].map(|side| median(turns.iter().map(|turn| turn[side]).collect()));
    let measured = format!("{:.1} ms; fastscapelib {:.1} ms", 1e3 * own_s, 1e3 * peer_s);
    table.row(
        "A step of the drainage solver on 512² nodes: speed",
        &measured,
        peer_s / own_s,
        "×",
        Target::AtLeast(3.0),
    );
    Ok(())
}
