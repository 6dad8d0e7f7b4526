//! Races cold starts and exports against release 0.2.0, and reopening a save against a cold start.

use crate::runner::{Build, HELD_OUT_SEEDS, NO_DRAW, Report, SECOND_RELEASE};
use crate::table::{Table, Target, median, time_interleaved};
use crate::throughput::{SIZE, export_with, run_tool};
use anyhow::Result;

const REPEATS: usize = 3;

fn standing(world: &str, seed: u32) -> String {
    format!("{NO_DRAW} --world {world} --seed {seed} --speed 0 --seconds 2.5")
}

fn full_view_s(report: &Report) -> f64 {
    report.get("/full_view_ms") / 1e3
}

/// Returns the medians of each side of the pairs, and of the first side divided by the second.
fn medians(pairs: impl Iterator<Item = [f64; 2]> + Clone) -> [f64; 3] {
    let parts: [fn([f64; 2]) -> f64; 3] = [|pair| pair[0], |pair| pair[1], |pair| pair[0] / pair[1]];
    parts.map(|part| median(pairs.clone().map(part).collect()))
}

pub fn start(table: &mut Table) -> Result<()> {
    let (old, new) = (Build::release(SECOND_RELEASE)?, Build::current());
    let runs = [(&old, "earth"), (&new, "earth"), (&old, "terra"), (&new, "terra"), (&new, "wilds")];
    let turn = |seed: u32| runs.iter().map(|(build, world)| build.fly(&[], &standing(world, seed))).collect();
    let turns: Vec<Vec<Report>> = HELD_OUT_SEEDS.repeat(REPEATS).into_iter().map(turn).collect::<Result<_>>()?;
    for (earlier, own, target) in [(0, 1, 1.4), (2, 3, 1.4), (2, 4, 1.0)] {
        let (world, earlier_world) = (runs[own].1, runs[earlier].1);
        let [old_s, new_s, ratio] = medians(turns.iter().map(|turn| [&turn[earlier], &turn[own]].map(full_view_s)));
        let measured = format!("{new_s:.2} s; `{earlier_world}` in {SECOND_RELEASE} {old_s:.2} s");
        table.row(
            &format!("`{world}`: cold start to the full view, speed"),
            &measured,
            ratio,
            "×",
            Target::AtLeast(target),
        );
        let uploaded_mb = |run: usize| turns.iter().map(move |turn| turn[run].get("/upload/total_bytes") / 1e6);
        let runs = format!("9 runs ({SECOND_RELEASE}: {:.0} MB)", median(uploaded_mb(earlier).collect()));
        table.worst("The same: uploaded after first ground", &runs, uploaded_mb(own).collect(), " MB", 45.0);
    }
    Ok(())
}

pub fn reopen(table: &mut Table) -> Result<()> {
    for world in ["earth", "terra", "wilds"] {
        let mut pairs = Vec::new();
        for seed in HELD_OUT_SEEDS.repeat(REPEATS) {
            let folder = tempfile::tempdir()?;
            let open =
                || Build::current().fly_in(folder.path(), &[], &format!("{} --save Home", standing(world, seed)));
            let cold_s = full_view_s(&open()?);
            pairs.push([full_view_s(&open()?), cold_s]);
        }
        let [again_s, cold_s, ratio] = medians(pairs.iter().copied());
        let measured = format!("{again_s:.2} s; cold {cold_s:.2} s");
        table.row(&format!("`{world}`: reopening a save, time"), &measured, ratio, "×", Target::AtMost(0.333));
    }
    Ok(())
}

/// `earth` is exported in the mountains, and `wilds` around the spawn points of three seeds.
pub fn export(table: &mut Table) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let builds = [Build::release(SECOND_RELEASE)?, Build::current()];
    let mut places = Vec::new();
    for seed in HELD_OUT_SEEDS {
        let [x, _, z] = thalweg_engine::World::open(&thalweg_engine::Recipe::load("wilds")?, seed).spawn()?.position;
        places.push(format!("export --world wilds --seed {seed} --at={x},{z} --centre --spacing 1 --size {SIZE}"));
    }
    let mut places = places.iter().cycle();
    let mut wilds = || run_tool(&builds[1], places.next().map_or("", String::as_str), &folder.path().join("out.f32"));
    let [mut old, mut new] = builds.each_ref().map(|build| || export_with(build, folder.path(), SIZE, 2));
    let [old_s, earth_s, wilds_s] = time_interleaved(9, [&mut old, &mut new, &mut wilds]);
    for (world, new_s, target) in [("earth", earth_s, 1.3), ("wilds", wilds_s, 1.8)] {
        let measured = format!("{new_s:.2} s; `earth` in {SECOND_RELEASE} {old_s:.2} s");
        table.row(
            &format!("`{world}`: export of 1750² at 1 m, speed"),
            &measured,
            old_s / new_s,
            "×",
            Target::AtLeast(target),
        );
    }
    Ok(())
}
