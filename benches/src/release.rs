//! Benchmarks this build against earlier releases. The two builds run alternately.

use crate::runner::{Build, FIRST_RELEASE, HELD_OUT_SEEDS, INLAND, NO_DRAW, Report, SECOND_RELEASE, fly};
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
        let old = metric(&Build::release(FIRST_RELEASE)?.fly(&[], flight)?);
        let new = metric(&fly(&format!("{flight} {new_only}"))?);
        pairs.push([old, new, new / old]);
    }
    Ok(std::array::from_fn(|part| median(pairs.iter().map(|pair| pair[part]).collect())))
}

/// Compares llvmpipe's time for a frame, which stands in for the cost of the pixels. The camera flies slowly, and
/// the upload budget is large, so that the two builds draw the same land and the workers are mostly idle.
pub fn pixels(table: &mut Table) -> Result<()> {
    let flight = "--size 640x360 --heading inland --speed 2 --unpaced --set graphics.render_scale=1 \
                  --set upload.adaptive=false --set upload.ms_per_frame=50 --set upload.bytes_per_frame=64MiB";
    for (profile, seconds, target) in [("default", 30, 3.0), ("low", 24, 4.0), ("software", 25, 1.5)] {
        let mut pairs = Vec::new();
        for seed in HELD_OUT_SEEDS {
            let arguments = format!("{flight} --config {profile} --seconds {seconds} --seed {seed}");
            let frame_ms = |build: Build| Ok::<f64, anyhow::Error>(build.fly(&[], &arguments)?.get("/frame_ms/p50"));
            let [old, new] = [frame_ms(Build::release(SECOND_RELEASE)?)?, frame_ms(Build::current())?];
            pairs.push([old, new, old / new]);
        }
        let [old, new, ratio] = std::array::from_fn(|part| median(pairs.iter().map(|pair| pair[part]).collect()));
        let measured = format!("median of 3 seeds, {new:.1} ms; {SECOND_RELEASE} {old:.1} ms");
        table.row(
            &format!("llvmpipe, `{profile}` at a true 640×360: speed"),
            &measured,
            ratio,
            "×",
            Target::AtLeast(target),
        );
    }
    Ok(())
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
    let builds = [Build::release(FIRST_RELEASE)?, Build::current()];
    let [mut old, mut new] = builds.each_ref().map(|build| || export_with(build, folder.path(), SIZE, 2));
    let [old_s, new_s] = time_interleaved(9, [&mut old, &mut new]);
    let measured = format!("{new_s:.2} s; 8887ea2 {old_s:.2} s");
    table.row("Export 1750² at 1 m: speed", &measured, old_s / new_s, "×", Target::AtLeast(1.3));
    Ok(())
}
