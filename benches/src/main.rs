//! Benchmarks Thalweg against comparable libraries and against its own performance targets.
//!
//! The two sides of each comparison are measured alternately, within one run. `tools/bench.sh` runs every group, and
//! `tools/bench.sh noise export` runs only the named groups.

#![allow(clippy::print_stdout)]

mod cluster;
mod drainage;
mod drivers;
mod flights;
mod godot;
mod hillside;
mod horizon;
mod kernels;
mod life;
mod many_workers;
mod maps;
mod release;
mod runner;
mod scalar;
mod scheduling;
mod sculpting;
mod sketches;
mod soak;
mod speed;
mod stage;
mod table;
mod temporal;
mod terra;
mod throughput;
mod viewers;
mod water;
mod wilds;

use anyhow::{Result, bail};
use table::Table;

type Group = fn(&mut Table) -> Result<()>;

const GROUPS: [(&str, Group); 47] = [
    ("droplets", kernels::droplets),
    ("noise", kernels::noise),
    ("continent", kernels::continent),
    ("drainage", drainage::drainage),
    ("jobs", scheduling::jobs),
    ("export", throughput::export),
    ("scaling", throughput::scaling),
    ("many-workers", many_workers::predict),
    ("race-start", speed::start),
    ("race-export", speed::export),
    ("reopen", speed::reopen),
    ("start", flights::start),
    ("frame", flights::frame),
    ("software", flights::software),
    ("compiler", drivers::compiler),
    ("mock-start", drivers::mock_start),
    ("pixels", release::pixels),
    ("shimmer", temporal::shimmer),
    ("motion", temporal::motion),
    ("governor", flights::governor),
    ("styles", flights::styles),
    ("tracy", flights::tracy),
    ("endurance", flights::endurance),
    ("terra", terra::terra),
    ("wilds", wilds::start),
    ("wilds-frames", wilds::frames),
    ("town", wilds::town),
    ("crossing", terra::crossing),
    ("horizon", horizon::horizon),
    ("maps", maps::maps),
    ("sketches", sketches::sketches),
    ("find", sketches::find),
    ("dragging", sculpting::dragging),
    ("crowds", sculpting::crowds),
    ("lake", water::lake),
    ("dry-strokes", water::dry_strokes),
    ("dams", water::many_dams),
    ("village", life::village),
    ("sound", life::sound),
    ("viewers", viewers::viewers),
    ("threads", viewers::threads),
    ("dask", cluster::dask),
    ("scene", godot::scene),
    ("godot", godot::godot),
    ("release", release::release),
    ("soak", soak::soak),
    ("tradeoffs", flights::tradeoffs),
];

fn main() -> Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|name| !GROUPS.iter().any(|(known, _)| known == name)) {
        bail!("no group is called `{unknown}`; use any of {}", GROUPS.map(|(name, _)| name).join(", "));
    }
    let mut table = Table::start();
    for (_, group) in GROUPS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        group(&mut table)?;
    }
    table.finish();
    Ok(())
}
