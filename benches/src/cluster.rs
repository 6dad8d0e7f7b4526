//! A Dask cluster that writes Zarr, against the exporter's tiles.

use crate::flying::{Build, FRESH_SEEDS};
use crate::table::{Table, Target, median, race};
use crate::throughput::run_tool;
use anyhow::{Context, Result, ensure};
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use thalweg_engine::{Recipe, World};

const SIZE: usize = 8192;
const ROUNDS: usize = 3;

/// Returns the seconds that the example took once its cluster was up.
fn write_zarr(python: &OsStr, arguments: &str) -> Result<f64> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../engine/python/examples/cluster.py");
    let folder = tempfile::tempdir()?;
    let store = folder.path().join("land.zarr");
    let output = Command::new(python).arg(script).args(arguments.split(' ')).arg(store).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.split(' ').next().unwrap_or_default().parse()?)
}

pub fn dask(table: &mut Table) -> Result<()> {
    let python = std::env::var_os("THALWEG_PYTHON").context("THALWEG_PYTHON is not set; use tools/bench.sh")?;
    for (recipe, seed) in [("earth", FRESH_SEEDS[0]), ("terra", FRESH_SEEDS[2])] {
        let [x, _, z] = World::open(&Recipe::load(recipe)?, seed).spawn()?.position;
        let [x, z] = [x, z].map(|middle| middle.round() - (SIZE / 2) as f64);
        let arguments = format!("--world {recipe} --seed {seed} --at={x},{z} --size {SIZE}");
        let mut tiles = || {
            let folder = tempfile::tempdir().expect("there is a temporary folder");
            let export = format!("export {arguments} --spacing 1 --tile 2049");
            run_tool(&Build::current(), &export, &folder.path().join("land.f32"));
        };
        let mut on_cluster_s = Vec::new();
        let mut cluster = || on_cluster_s.push(write_zarr(&python, &arguments).expect("the cluster writes its store"));
        let [tiles_s, program_s] = race(ROUNDS, [&mut tiles, &mut cluster]);
        let cluster_s = median(on_cluster_s);
        let work = format!("`{recipe}`, 8192² at 1 m to Zarr, on a fresh Dask cluster of 2 processes");
        let measured = format!("{cluster_s:.1} s; `export --tile` {tiles_s:.1} s");
        table.row(&work, &measured, cluster_s / tiles_s, "×", Target::AtMost(1.5));
        let work = "The same, with starting Python and the cluster";
        table.row(work, &format!("{program_s:.1} s"), program_s / tiles_s, "×", Target::AtMost(1.5));
    }
    Ok(())
}
