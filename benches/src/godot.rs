//! Benchmarks the add-on in a headless Godot, and the export of a scene.

use crate::runner::{Build, HELD_OUT_SEEDS};
use crate::table::{Table, median, seconds};
use crate::throughput::run_tool;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::process::Command;
use thalweg_engine::{Recipe, World};

const FLIGHT_S: u32 = 60;

fn fly(seed: u32) -> Result<Value> {
    let variable =
        |name: &str| std::env::var_os(name).with_context(|| format!("{name} is not set; use tools/bench.sh"));
    let mut godot = Command::new(variable("GODOT")?);
    godot.arg("--path").arg(variable("GODOT_PROJECT")?).args(["--headless", "--script", "tests/flight.gd", "--"]);
    let output = godot.args([seed, FLIGHT_S].map(|argument| argument.to_string())).output()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    ensure!(output.status.success(), "Godot failed: {printed}{}", String::from_utf8_lossy(&output.stderr));
    Ok(serde_json::from_str(printed.lines().find(|line| line.starts_with('{')).context("Godot printed no figures")?)?)
}

fn series(flight: &Value, name: &str) -> Vec<f64> {
    flight[name].as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

pub fn godot(table: &mut Table) -> Result<()> {
    let flights = HELD_OUT_SEEDS.into_iter().map(fly).collect::<Result<Vec<_>>>()?;
    let each = |figure: &dyn Fn(&Value) -> f64| flights.iter().map(figure).collect::<Vec<_>>();
    let named = |name: &str| each(&|flight| flight[name].as_f64().unwrap_or(f64::INFINITY));
    let p99 = |flight: &Value| {
        let mut times_ms = series(flight, "main_ms");
        times_ms.sort_by(f64::total_cmp);
        times_ms[times_ms.len() * 99 / 100]
    };
    let growth = |flight: &Value| {
        let memory = series(flight, "memory_mib");
        let third = |index: usize| median(memory[index * memory.len() / 3..(index + 1) * memory.len() / 3].into());
        100.0 * (third(2) / third(1) - 1.0).abs()
    };
    let p50 = median(each(&|flight| median(series(flight, "main_ms"))));
    let peak_mib = each(&|flight| series(flight, "memory_mib").into_iter().fold(0.0, f64::max));
    table.worst(
        "Godot: the add-on's time on the main thread, p99",
        &format!("3 seeds; p50 {p50:.2} ms"),
        each(&p99),
        " ms",
        2.0,
    );
    table.worst("Godot: hole frames", "3 seeds", named("hole_frames"), "", 0.0);
    table.worst("Godot: steps with no collision under a walker", "3 seeds", named("unsupported_steps"), "", 0.0);
    let errors_mm = named("ray_error_m").iter().map(|metres| 1000.0 * metres).collect();
    table.worst("Godot: a ray's hit against the drawn ground", "3 seeds", errors_mm, " mm", 10.0);
    let runs = format!("3 seeds; peaks {peak_mib:.0?} MiB");
    table.worst("Godot: change in memory from the middle third to the last", &runs, each(&growth), "%", 3.0);
    Ok(())
}

pub fn scene(table: &mut Table) -> Result<()> {
    let mut times_s = Vec::new();
    let mut sizes_mb = Vec::new();
    for seed in HELD_OUT_SEEDS {
        let places = World::open(&Recipe::load("earth")?, seed).places([0.0; 2], 40_000.0)?;
        let [x, _, z] = places.iter().find(|place| place.kind.is_settled()).context("there is no village")?.position;
        let folder = tempfile::tempdir()?;
        let out = folder.path().join("scene.glb");
        let export = format!("export --scene --seed {seed} --at={x},{z} --centre --size 1025");
        times_s.push(seconds(|| run_tool(&Build::current(), &export, &out)));
        sizes_mb.push(out.metadata()?.len() as f64 / 1e6);
    }
    table.worst("A scene of 1 km around a village: time", "3 seeds", times_s, " s", 20.0);
    table.worst("A scene of 1 km around a village: size", "3 seeds", sizes_mb, " MB", 100.0);
    Ok(())
}
