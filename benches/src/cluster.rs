//! A Dask cluster that writes Zarr, against the exporter's tiles.

use crate::flying::{Build, FRESH_SEEDS};
use crate::table::{Table, Target, race};
use crate::throughput::run_tool;
use anyhow::{Context, Result};
use std::path::Path;
use std::process::Command;
use thalweg_engine::{Recipe, World};

const SIZE: usize = 8192;

pub fn dask(table: &mut Table) -> Result<()> {
    let python = std::env::var_os("THALWEG_PYTHON").context("THALWEG_PYTHON is not set; use tools/bench.sh")?;
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../engine/python/examples/cluster.py");
    for (recipe, seed) in [("earth", FRESH_SEEDS[0]), ("terra", FRESH_SEEDS[1])] {
        let [x, _, z] = World::open(&Recipe::load(recipe)?, seed).spawn()?.position;
        let [x, z] = [x, z].map(|middle| middle.round() - (SIZE / 2) as f64);
        let arguments = format!("--world {recipe} --seed {seed} --at={x},{z} --size {SIZE}");
        let mut tiles = || {
            let folder = tempfile::tempdir().expect("there is a temporary folder");
            let export = format!("export {arguments} --spacing 1 --tile 2049");
            run_tool(&Build::current(), &export, &folder.path().join("land.f32"));
        };
        let mut cluster = || {
            let folder = tempfile::tempdir().expect("there is a temporary folder");
            let mut run = Command::new(&python);
            let status = run.arg(&script).args(arguments.split(' ')).arg(folder.path().join("land.zarr")).status();
            assert!(status.is_ok_and(|status| status.success()), "{} failed", script.display());
        };
        let [tiles_s, cluster_s] = race(3, [&mut tiles, &mut cluster]);
        let work = format!("`{recipe}`, 8192² at 1 m to Zarr, on a Dask cluster of 2 processes");
        let measured = format!("{cluster_s:.1} s; `export --tile` {tiles_s:.1} s");
        table.row(&work, &measured, cluster_s / tiles_s, "×", Target::AtMost(1.5));
    }
    Ok(())
}
