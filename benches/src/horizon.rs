//! Benchmarks the memory use of the long view from high altitude.

use crate::runner::{HELD_OUT_SEEDS, INLAND, MIB, NO_DRAW, fly};
use crate::table::{Table, Target};
use anyhow::Result;

/// Each flight starts at this height, so the climb is not measured.
const HIGH: &str = "--height 6000 --speed 300 --seconds 40";

pub fn horizon(table: &mut Table) -> Result<()> {
    for world in ["earth", "terra"] {
        let flight = |seed: u32| fly(&format!("{NO_DRAW} {INLAND} {HIGH} --world {world} --seed {seed}"));
        let reports = HELD_OUT_SEEDS.map(flight).into_iter().collect::<Result<Vec<_>>>()?;
        let metrics = |path: &'static str| reports.iter().map(move |report| report.get(path));
        let measured = format!(
            "worst of 3 seeds; view {:.0} km or more, full in {:.1} s; {} hole frames",
            metrics("/view_distance_m").fold(f64::MAX, f64::min) / 1e3,
            metrics("/full_view_ms").fold(0.0, f64::max) / 1e3,
            metrics("/hole_frames").sum::<f64>(),
        );
        let peak_mib = metrics("/peak_rss_bytes").fold(0.0, f64::max) / MIB;
        table.row(&format!("`{world}` from 6 km up: peak memory"), &measured, peak_mib, " MiB", Target::AtMost(640.0));
    }
    Ok(())
}
