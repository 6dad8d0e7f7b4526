//! Benchmarks writing Zarr from a Dask cluster against a tiled export by `thalweg-tools`.

use crate::runner::{Build, HELD_OUT_SEEDS};
use crate::table::{Table, Target, median, time_interleaved};
use crate::throughput::run_tool;
use anyhow::{Context, Result, ensure};
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use thalweg_engine::{Recipe, World};

const SIZE: usize = 8192;
const REPEATS: usize = 3;
/// Python code that runs a script, and then prints the peak resident size of its largest process (in KiB on Linux).
const WATCHER: &str = "import resource, subprocess, sys
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)";

/// Runs the `cluster.py` example with a new Zarr store as its output, and returns what it prints.
fn write_zarr(mut python: Command, arguments: &str) -> Result<String> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../engine/python/examples/cluster.py");
    let folder = tempfile::tempdir()?;
    let store = folder.path().join("land.zarr");
    let output = python.arg(script).args(arguments.split(' ')).arg(store).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// The seconds that the example reports for writing the store, which exclude starting the cluster.
fn cluster_s(python: &OsStr, arguments: &str) -> Result<f64> {
    Ok(write_zarr(Command::new(python), arguments)?.split(' ').next().unwrap_or_default().parse()?)
}

fn worker_peak_mib(python: &OsStr, arguments: &str) -> Result<f64> {
    let mut watcher = Command::new(python);
    watcher.args(["-c", WATCHER]);
    let kib: f64 = write_zarr(watcher, arguments)?.lines().last().unwrap_or_default().parse()?;
    Ok(kib / 1024.0)
}

/// Command-line options that select a square around the spawn point. The example and the exporter both accept them.
fn square(recipe: &str, seed: u32, size: usize) -> Result<String> {
    let [x, _, z] = World::open(&Recipe::load(recipe)?, seed).spawn()?.position;
    let [x, z] = [x, z].map(|middle| middle.round() - (size / 2) as f64);
    Ok(format!("--world {recipe} --seed {seed} --at={x},{z} --size {size}"))
}

pub fn dask(table: &mut Table) -> Result<()> {
    let python = std::env::var_os("THALWEG_PYTHON").context("THALWEG_PYTHON is not set; use tools/bench.sh")?;
    for (recipe, seed) in [("earth", HELD_OUT_SEEDS[0]), ("terra", HELD_OUT_SEEDS[2])] {
        let arguments = square(recipe, seed, SIZE)?;
        let mut tiles = || {
            let folder = tempfile::tempdir().expect("there is a temporary folder");
            let export = format!("export {arguments} --spacing 1 --tile 2049");
            run_tool(&Build::current(), &export, &folder.path().join("land.f32"));
        };
        let mut on_cluster_s = Vec::new();
        let mut cluster = || on_cluster_s.push(cluster_s(&python, &arguments).expect("the cluster writes its store"));
        let [tiles_s, program_s] = time_interleaved(REPEATS, [&mut tiles, &mut cluster]);
        let cluster_s = median(on_cluster_s);
        let label = format!("`{recipe}`, 8192² at 1 m to Zarr, on a fresh Dask cluster of 2 processes");
        let measured = format!("{cluster_s:.1} s; `export --tile` {tiles_s:.1} s");
        table.row(&label, &measured, cluster_s / tiles_s, "×", Target::AtMost(1.5));
        let label = "The same, with starting Python and the cluster";
        table.row(label, &format!("{program_s:.1} s"), program_s / tiles_s, "×", Target::AtMost(1.5));
    }

    let small_mib = worker_peak_mib(&python, &square("earth", HELD_OUT_SEEDS[0], SIZE)?)?;
    let large_mib = worker_peak_mib(&python, &square("earth", HELD_OUT_SEEDS[0], 3 * SIZE)?)?;
    let measured = format!("{large_mib:.0} MiB at 24,576²; {small_mib:.0} MiB at 8192²");
    table.row(
        "Nine times the area: a worker's peak memory",
        &measured,
        large_mib / small_mib,
        "×",
        Target::AtMost(1.2),
    );
    Ok(())
}
