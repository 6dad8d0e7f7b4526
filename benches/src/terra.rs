//! Benchmarks the `terra` recipe, whose continents are a thousand kilometres wide.

use crate::runner::{Build, HELD_OUT_SEEDS, MIB, NO_DRAW, fly};
use crate::soak::watch_memory;
use crate::table::{Table, Target, median, time_interleaved};
use crate::throughput::{SIZE, run_tool};
use anyhow::Result;
use std::time::Instant;

const REPEATS: usize = 3;
/// Hills with outcrops, on seed 1.
const HILLS: &str = "--at=-64000,-78000";

pub fn terra(table: &mut Table) -> Result<()> {
    let mut pairs = Vec::new();
    for seed in HELD_OUT_SEEDS.repeat(REPEATS) {
        let full_view_s = |world: &str| -> Result<f64> {
            Ok(fly(&format!("{NO_DRAW} --world {world} --speed 0 --seconds 5 --seed {seed}"))?.get("/full_view_ms")
                / 1e3)
        };
        let earth_s = full_view_s("earth")?;
        let terra_s = full_view_s("terra")?;
        pairs.push([earth_s, terra_s, terra_s / earth_s]);
    }
    let [earth_s, terra_s, ratio] = std::array::from_fn(|part| median(pairs.iter().map(|pair| pair[part]).collect()));
    let measured = format!("{terra_s:.2} s; `earth` {earth_s:.2} s");
    table.row("`terra`: cold start to the full view", &measured, ratio, "×", Target::AtMost(1.3));

    let folder = tempfile::tempdir()?;
    let tool = |arguments: &str, file: &str| {
        run_tool(&Build::current(), &format!("{arguments} --world terra"), &folder.path().join(file))
    };
    for (command, file) in [("export", "out.f32"), ("map", "out.png")] {
        let seconds = HELD_OUT_SEEDS.map(|seed| {
            let started = Instant::now();
            tool(&format!("{command} --seed {seed} --at 0,0 --centre --size 1024 --spacing 2048"), file);
            started.elapsed().as_secs_f64()
        });
        let slowest_s = seconds.into_iter().fold(0.0, f64::max);
        table.row(
            &format!("`terra`: 1024² {command} at 2,048 m, cold"),
            "slowest of 3 seeds",
            slowest_s,
            " s",
            Target::AtMost(20.0),
        );
    }

    let [mut two, mut one] = [2, 1].map(|workers| {
        move || {
            tool(&format!("export --seed 1 {HILLS} --spacing 1 --size {SIZE} --set jobs.workers={workers}"), "out.f32")
        }
    });
    let [two_s, one_s] = time_interleaved(9, [&mut two, &mut one]);
    let measured = format!("{two_s:.2} s; {one_s:.2} s");
    table.row("`terra`: export 1750² at 1 m, 2 workers against 1", &measured, one_s / two_s, "×", Target::AtLeast(1.8));
    Ok(())
}

/// Flies from west to east across the home continent, and checks for holes and for peak memory.
pub fn crossing(table: &mut Table) -> Result<()> {
    let route = format!("{NO_DRAW} --world terra --seed 101 --at=-500000,0 --heading 90 --speed 1500 --seconds 667");
    let (report, [first, middle, last]) = watch_memory(&route)?;
    let frames = format!("of {}", report.get("/frames"));
    table.row(
        "`terra`: 1,000 km at 1,500 m/s: hole frames",
        &frames,
        report.get("/hole_frames"),
        "",
        Target::AtMost(0.0),
    );
    let measured = format!("medians of the thirds {first:.0}, {middle:.0} and {last:.0} MiB");
    table.row("The same: peak memory", &measured, report.get("/peak_rss_bytes") / MIB, " MiB", Target::AtMost(640.0));
    Ok(())
}
