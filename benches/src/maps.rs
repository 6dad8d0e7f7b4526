//! Benchmarks the time and the memory that opening a large height map takes.

use crate::runner::{HELD_OUT_SEEDS, MIB, NO_DRAW, fly};
use crate::table::{Table, Target, median};
use anyhow::Result;
use std::io::{BufWriter, Write};
use std::path::Path;
use thalweg_engine::{Area, Recipe, World};

/// The width of the generated terrain, in samples. A larger map is made by tiling that terrain with mirroring.
const SIDE: usize = 4096;
const LARGEST_SIDE: usize = 16_384;
const SPACING_M: f64 = 16.0;

pub fn maps(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("map.f32");
    let world = World::open(&Recipe::load("earth")?, HELD_OUT_SEEDS[0]);
    let corner_m = -SPACING_M * SIDE as f64 / 2.0;
    let land = world.heights(&Area::new([corner_m; 2], SPACING_M, SIDE, SIDE))?;
    drop(world);
    let open = |seconds: u32| {
        let map = format!("--world {} --set world.map.spacing_m={SPACING_M}", file.display());
        fly(&format!("{NO_DRAW} {map} --speed 0 --seconds {seconds}"))
    };

    write_mirrored(&land, SIDE, &file)?;
    let times_s = (0..5).map(|_| Ok(open(1)?.get("/first_ground_ms") / 1e3)).collect::<Result<Vec<f64>>>()?;
    let measured = format!("median of 5; slowest {:.2} s", times_s.iter().copied().fold(0.0, f64::max));
    table.row("A 4096² map, cold: first ground", &measured, median(times_s), " s", Target::AtMost(5.0));

    write_mirrored(&land, LARGEST_SIDE, &file)?;
    let report = open(10)?;
    let measured = format!("first ground after {:.0} s", report.get("/first_ground_ms") / 1e3);
    let peak_mib = report.get("/peak_rss_bytes") / MIB;
    table.row("A 16,384² map: peak memory", &measured, peak_mib, " MiB", Target::AtMost(3072.0));
    Ok(())
}

fn write_mirrored(land: &[f32], side: usize, file: &Path) -> Result<()> {
    let folded = |index: usize| if (index / SIDE).is_multiple_of(2) { index % SIDE } else { SIDE - 1 - index % SIDE };
    let mut out = BufWriter::new(std::fs::File::create(file)?);
    for index in 0..side * side {
        out.write_all(&land[folded(index / side) * SIDE + folded(index % side)].to_le_bytes())?;
    }
    Ok(out.into_inner()?.sync_all()?)
}
