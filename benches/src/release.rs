//! Benchmarks this build against the first release, 8887ea2. The two builds run alternately.

use crate::runner::{Build, HELD_OUT_SEEDS, INLAND, NO_DRAW, Report, fly};
use crate::table::{Table, Target, median, time_interleaved};
use crate::throughput::{SIZE, export_with};
use anyhow::Result;

const REPEATS: usize = 2;

/// Returns the options for a seed and its inland heading. The first release has no `--heading inland`, so this finds
/// the heading with the current build, and both builds are given it in degrees.
fn heading(seed: u32, flight: &str) -> Result<String> {
    let report = fly(&format!("{flight} --no-draw {INLAND} --seed {seed}"))?;
    let [east, south] =
        [0, 2].map(|axis| report.get(&format!("/player/end/{axis}")) - report.get(&format!("/player/start/{axis}")));
    Ok(format!("--seed {seed} --heading={:.1}", east.atan2(-south).to_degrees()))
}

/// Runs each flight on both builds alternately. Returns the medians of the old build's metric, of the new build's, and
/// of the ratio of new to old.
fn compare_interleaved(flights: &[String], new_only: &str, metric: impl Fn(&Report) -> f64) -> Result<[f64; 3]> {
    let mut pairs = Vec::new();
    for flight in flights.iter().cycle().take(REPEATS * flights.len()) {
        let old = metric(&Build::first_release()?.fly(&[], flight)?);
        let new = metric(&fly(&format!("{flight} {new_only}"))?);
        pairs.push([old, new, new / old]);
    }
    Ok(std::array::from_fn(|part| median(pairs.iter().map(|pair| pair[part]).collect())))
}

pub fn release(table: &mut Table) -> Result<()> {
    let drawn = "--config software --size 640x360 --set graphics.render_scale=1 --seconds 10";
    let flights: Vec<String> =
        HELD_OUT_SEEDS.iter().map(|seed| Ok(format!("{drawn} {}", heading(*seed, drawn)?))).collect::<Result<_>>()?;
    let [old, new, ratio] = compare_interleaved(&flights, "--unpaced", |report| report.get("/fps/mean"))?;
    let measured = format!("{new:.0} fps, unpaced; 8887ea2 {old:.0} fps, which cannot pass 60");
    table.row("`software` at a true 640×360", &measured, ratio, "×", Target::AtLeast(1.5));

    let stands = HELD_OUT_SEEDS.map(|seed| format!("{NO_DRAW} --speed 0 --seconds 6 --seed {seed}"));
    let [old, new, ratio] = compare_interleaved(&stands, "", |report| report.get("/full_view_ms") / 1e3)?;
    let measured = format!("{new:.2} s; 8887ea2 {old:.2} s");
    table.row("Cold start to the full view", &measured, ratio, "×", Target::AtMost(0.5));

    let folder = tempfile::tempdir()?;
    let builds = [Build::first_release()?, Build::current()];
    let [mut old, mut new] = builds.each_ref().map(|build| || export_with(build, folder.path(), SIZE, 2));
    let [old_s, new_s] = time_interleaved(9, [&mut old, &mut new]);
    let measured = format!("{new_s:.2} s; 8887ea2 {old_s:.2} s");
    table.row("Export 1750² at 1 m: speed", &measured, old_s / new_s, "×", Target::AtLeast(1.3));
    Ok(())
}
