//! Benchmarks the throughput of the whole pipeline, by running exports with the `thalweg-tools` executable.

use crate::hillside::Hillside;
use crate::runner::Build;
use crate::table::{Table, Target, time_interleaved};
use anyhow::Result;
use std::path::Path;

pub const SIZE: usize = 1750;

/// Runs one cold export in the mountains of `earth`, where no chunk is made cheaper by lying under the sea.
fn export_once(folder: &Path, size: usize, workers: usize) {
    export_with(&Build::current(), folder, size, workers);
}

pub fn export_with(build: &Build, folder: &Path, size: usize, workers: usize) {
    let arguments = format!("export --seed 1 --at 4096,-20480 --spacing 1 --size {size} --set jobs.workers={workers}");
    run_tool(build, &arguments, &folder.join("out.f32"));
}

/// Runs `thalweg-tools` with the disk cache off, and with the folder of `out` as its data folder.
pub fn run_tool(build: &Build, arguments: &str, out: &Path) {
    let output = build
        .program("thalweg-tools", out.parent().unwrap_or(out))
        .args(arguments.split(' '))
        .args(["--set", "cache.limit_mib=0", "--out"])
        .arg(out)
        .output()
        .expect("thalweg-tools runs; tools/bench.sh builds it");
    assert!(output.status.success(), "`thalweg-tools {arguments}`: {}", String::from_utf8_lossy(&output.stderr));
}

pub fn export(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut hill = Hillside::new();
    let chunks = (SIZE * SIZE).div_ceil(hill.starts.len());
    let mut baseline = || (0..chunks).for_each(|_| hill.erode_scalar());
    let [scalar_s, two_s, one_s] = time_interleaved(
        7,
        [&mut baseline, &mut || export_once(folder.path(), SIZE, 2), &mut || export_once(folder.path(), SIZE, 1)],
    );
    let measured = format!("{two_s:.2} s; scalar loop on 3.06 M droplets {scalar_s:.2} s");
    table.row("Export 1750² at 1 m, cold, 2 workers", &measured, scalar_s / two_s, "×", Target::AtLeast(1.5));
    table.row(
        "The same, 2 workers against 1",
        &format!("{two_s:.2} s; {one_s:.2} s"),
        one_s / two_s,
        "×",
        Target::AtLeast(1.8),
    );
    Ok(())
}

pub fn scaling(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let larger = (SIZE as f64 * 10f64.sqrt()) as usize;
    let [small_s, large_s] = time_interleaved(
        3,
        [&mut || export_once(folder.path(), SIZE, 2), &mut || export_once(folder.path(), larger, 2)],
    );
    table.row(
        "Ten times the export area: time",
        &format!("{large_s:.1} s; {small_s:.2} s"),
        large_s / small_s,
        "×",
        Target::AtMost(11.0),
    );
    crate::flights::view_distance(table)
}
