//! Benchmarks worlds from sketches, remaking edited land, and the search for places.

use crate::flights::NO_OP_DRIVER;
use crate::runner::{Build, HELD_OUT_SEEDS, NO_DRAW, Report, fly};
use crate::table::{Table, Target, seconds};
use anyhow::{Result, ensure};
use std::process::Stdio;
use std::time::Duration;
use thalweg_engine::{Area, MapLayer, Recipe, Sketch, World};

const ISLAND: &str = "docs/sketches/island.geojson";
const EDIT_INTERVAL: Duration = Duration::from_secs(5);
const EDITS: u32 = 3;

pub fn sketches(table: &mut Table) -> Result<()> {
    let start = |seed: u32| {
        Ok(fly(&format!("{NO_DRAW} --world {ISLAND} --speed 0 --seconds 1 --seed {seed}"))?.get("/first_ground_ms")
            / 1e3)
    };
    table.worst(
        "A 15 km island, cold: first ground",
        "3 seeds",
        HELD_OUT_SEEDS.map(start).into_iter().collect::<Result<_>>()?,
        " s",
        3.0,
    );

    let sketch = Sketch::load(ISLAND, None)?;
    let board = Area::new([-10_000.0; 2], 20_000.0 / 560.0, 560, 560);
    let preview = |seed: u32| {
        Recipe::for_sketch(&sketch).and_then(|recipe| World::open(&recipe, seed).map(&board, MapLayer::Shaded, |_| {}))
    };
    let times = HELD_OUT_SEEDS.map(|seed| seconds(|| drop(preview(seed).expect("the island is a world"))));
    table.worst("The same: the drawing board's preview", "3 seeds", times.into(), " s", 1.0);

    let reports: Vec<Report> =
        HELD_OUT_SEEDS.into_iter().map(|seed| edit_in_flight(sketch.clone(), seed)).collect::<Result<_>>()?;
    for (label, path, unit, max) in [
        ("`main_ms` max", "/main_ms/max", " ms", 16.7),
        ("`main_ms` p99", "/main_ms/p99", " ms", 2.5),
        ("hole frames", "/hole_frames", "", 0.0),
    ] {
        let results = reports.iter().map(|report| report.get(path)).collect();
        table.worst(&format!("A flight through {EDITS} edits of the sketch: {label}"), "3 seeds", results, unit, max);
    }
    Ok(())
}

fn edit_in_flight(mut sketch: Sketch, seed: u32) -> Result<Report> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("island.geojson");
    std::fs::write(&file, sketch.to_geojson())?;
    let duration_s = (EDITS + 1) * EDIT_INTERVAL.as_secs() as u32;
    let arguments = format!(
        "--config default --size 1920x1080 --world {} --seed {seed} --speed 5 --seconds {duration_s}",
        file.display()
    );
    let flight =
        Build::current().flight(folder.path(), &arguments).envs(NO_OP_DRIVER).stderr(Stdio::piped()).spawn()?;
    for _ in 0..EDITS {
        std::thread::sleep(EDIT_INTERVAL);
        sketch.shapes.iter_mut().flat_map(|shape| &mut shape.height_m).for_each(|height_m| *height_m *= 1.1);
        std::fs::write(&file, sketch.to_geojson())?;
    }
    let messages = String::from_utf8(flight.wait_with_output()?.stderr)?;
    ensure!(messages.matches("made again").count() == EDITS as usize, "not every edit was followed: {messages}");
    Report::read(folder.path())
}

pub fn find(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut search = Build::current().program("thalweg-tools", folder.path());
    search.args(["find", "a town within 300 m of a lake with a snowy peak within 6 km", "--seeds", "101-200"]);
    let time_s = seconds(|| assert!(search.output().is_ok_and(|output| output.status.success()), "find failed"));
    table.row("`find` over 100 seeds of `earth`", "one run", time_s, " s", Target::AtMost(30.0));
    Ok(())
}
