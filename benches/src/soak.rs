//! A soak test: half an hour of teleports and new worlds, during which memory use must not grow.

use crate::runner::{Build, INLAND, MIB, NO_DRAW, Report};
use crate::table::{Table, Target, median};
use anyhow::{Result, ensure};
use std::time::Duration;

const SAMPLE_EVERY: Duration = Duration::from_secs(10);

/// The resident set size of a process. This reads `/proc`, so it works only on Linux.
fn resident_mib(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    Some(kib.parse::<f64>().ok()? / 1024.0)
}

/// Runs a flight. Returns its report, and its median resident set size in MiB during each third of the flight.
pub fn watch_memory(route: &str) -> Result<(Report, [f64; 3])> {
    let folder = tempfile::tempdir()?;

    let mut flight = Build::current().flight(folder.path(), route).spawn()?;
    let mut samples = Vec::new();
    while flight.try_wait()?.is_none() {
        std::thread::sleep(SAMPLE_EVERY);
        samples.extend(resident_mib(flight.id()));
    }
    ensure!(flight.wait()?.success() && samples.len() >= 3, "the flight failed, or this is not Linux");
    let report = Report::read(folder.path())?;
    let thirds =
        [0, 1, 2].map(|third| median(samples[third * samples.len() / 3..(third + 1) * samples.len() / 3].into()));
    Ok((report, thirds))
}

pub fn soak(table: &mut Table) -> Result<()> {
    let route = format!("{NO_DRAW} {INLAND} --speed 30 --seconds 1800 --teleport-every 45 --new-world-every 150");
    let (report, [first, middle, last]) = watch_memory(&route)?;
    let measured = format!("resident set; {} hole frames", report.get("/hole_frames"));
    table.row(
        "30 minutes with teleports and new worlds: peak",
        &measured,
        report.get("/peak_rss_bytes") / MIB,
        " MiB",
        Target::AtMost(450.0),
    );
    let measured = format!("medians of the thirds {first:.0}, {middle:.0} and {last:.0} MiB");
    table.row(
        "The same: last third against the middle",
        &measured,
        100.0 * (last / middle - 1.0).abs(),
        "%",
        Target::AtMost(3.0),
    );
    Ok(())
}
