//! This build against the first release, 8887ea2. The two take turns.

use crate::flying::{Build, FRESH_SEEDS, INLAND, Report, UNDRAWN, fly};
use crate::table::{Table, Target, median, race};
use crate::throughput::{SIZE, export_with};
use anyhow::Result;

const ROUNDS: usize = 2;

/// The first release knows no `--heading inland`, so both are given it in degrees.
fn heading(seed: u32, flight: &str) -> Result<String> {
    let report = fly(&format!("{flight} --no-draw {INLAND} --seed {seed}"))?;
    let [east, south] =
        [0, 2].map(|axis| report.get(&format!("/player/end/{axis}")) - report.get(&format!("/player/start/{axis}")));
    Ok(format!("--seed {seed} --heading={:.1}", east.atan2(-south).to_degrees()))
}

/// The medians of the old build's figure, of the new one's, and of the new over the old.
fn in_turns(flights: &[String], new_only: &str, figure: impl Fn(&Report) -> f64) -> Result<[f64; 3]> {
    let mut pairs = Vec::new();
    for flight in flights.iter().cycle().take(ROUNDS * flights.len()) {
        let old = figure(&Build::first_release()?.fly(&[], flight)?);
        let new = figure(&fly(&format!("{flight} {new_only}"))?);
        pairs.push([old, new, new / old]);
    }
    Ok(std::array::from_fn(|part| median(pairs.iter().map(|pair| pair[part]).collect())))
}

pub fn release(table: &mut Table) -> Result<()> {
    let drawn = "--config software --size 640x360 --set graphics.render_scale=1 --seconds 10";
    let flights: Vec<String> =
        FRESH_SEEDS.iter().map(|seed| Ok(format!("{drawn} {}", heading(*seed, drawn)?))).collect::<Result<_>>()?;
    let [old, new, ratio] = in_turns(&flights, "--unpaced", |report| report.get("/fps/mean"))?;
    let measured = format!("{new:.0} fps, unpaced; 8887ea2 {old:.0} fps, which cannot pass 60");
    table.row("`software` at a true 640×360", &measured, ratio, "×", Target::AtLeast(1.5));

    let stands = FRESH_SEEDS.map(|seed| format!("{UNDRAWN} --speed 0 --seconds 6 --seed {seed}"));
    let [old, new, ratio] = in_turns(&stands, "", |report| report.get("/full_view_ms") / 1e3)?;
    let measured = format!("{new:.2} s; 8887ea2 {old:.2} s");
    table.row("Cold start to the full view", &measured, ratio, "×", Target::AtMost(0.5));

    let folder = tempfile::tempdir()?;
    let builds = [Build::first_release()?, Build::current()];
    let [mut old, mut new] = builds.each_ref().map(|build| || export_with(build, folder.path(), SIZE, 2));
    let [old_s, new_s] = race(9, [&mut old, &mut new]);
    let measured = format!("{new_s:.2} s; 8887ea2 {old_s:.2} s");
    table.row("Export 1750² at 1 m: speed", &measured, old_s / new_s, "×", Target::AtLeast(1.3));
    Ok(())
}
