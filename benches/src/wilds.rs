//! Benchmarks the `wilds` recipe against `terra`, and its frames in the open and in a cave.

use crate::flights::{NO_OP_DRIVER, frame_rows};
use crate::runner::{Build, HELD_OUT_SEEDS, MIB, NO_DRAW, Report, fly};
use crate::table::{Table, Target, median};
use anyhow::{Context, Result};
use thalweg_engine::{CaveKind, Feature, Recipe, World};

const REPEATS: usize = 3;
const DRAWN: &str = "--config default --size 1920x1080 --world wilds";

pub fn start(table: &mut Table) -> Result<()> {
    let mut pairs = Vec::new();
    for seed in HELD_OUT_SEEDS.repeat(REPEATS) {
        let stand = |world: &str| fly(&format!("{NO_DRAW} --world {world} --speed 0 --seconds 5 --seed {seed}"));
        pairs.push([stand("wilds")?, stand("terra")?]);
    }
    for (label, path, scale, unit) in
        [("cold start to the full view", "/full_view_ms", 1e3, "s"), ("peak memory", "/peak_rss_bytes", MIB, "MiB")]
    {
        let of = |value: &dyn Fn(f64, f64) -> f64| {
            median(pairs.iter().map(|[wilds, terra]| value(wilds.get(path), terra.get(path))).collect())
        };
        let measured =
            format!("{:.2} {unit}; `terra` {:.2} {unit}", of(&|wilds, _| wilds) / scale, of(&|_, terra| terra) / scale);
        table.row(&format!("`wilds`: {label}"), &measured, of(&|wilds, terra| wilds / terra), "×", Target::AtMost(1.2));
    }
    Ok(())
}

/// The arguments that stand in the middle of a passage near the spawn point, and look along it.
fn in_cave(seed: u32) -> Result<String> {
    let world = World::open(&Recipe::load("wilds")?, seed);
    let [x, _, z] = world.spawn()?.position;
    let passage = |feature| match feature {
        Feature::Passage { kind: CaveKind::Passage, points, water_m: Some(_), .. } => Some(points),
        _ => None,
    };
    let points =
        world.features([x, z], 25_000.0)?.find_map(passage).context("there is no cave near the spawn point")?;
    let [[x, _, z], [next_x, _, next_z]] = [0, 1].map(|step| points[points.len() / 3 + step]);
    Ok(format!(
        "--at={x},{z} --underground --speed 0 --heading {:.0}",
        (next_x - x).atan2(z - next_z).to_degrees().rem_euclid(360.0)
    ))
}

pub fn frames(table: &mut Table) -> Result<()> {
    let flights = |route: &dyn Fn(u32) -> Result<String>| -> Result<Vec<Report>> {
        let flight = |seed: u32| {
            Build::current().fly(&NO_OP_DRIVER, &format!("{DRAWN} --seconds 20 --seed {seed} {}", route(seed)?))
        };
        HELD_OUT_SEEDS.into_iter().map(flight).collect()
    };
    frame_rows(table, "`wilds` at 100 m/s", &flights(&|_| Ok("--heading inland --speed 100".into()))?, None);
    frame_rows(table, "`wilds`, standing in a cave", &flights(&in_cave)?, None);
    Ok(())
}

/// Stands on the square of the largest settlement near the spawn point, in the rain, looking across it.
pub fn town(table: &mut Table) -> Result<()> {
    let stand = |seed: u32| {
        let world = World::open(&Recipe::load("wilds")?, seed);
        let [x, _, z] = world.spawn()?.position;
        let places = world.places([x, z], 60_000.0)?.into_iter().filter(|place| place.kind.is_settled());
        let [x, _, z] = places.max_by_key(|place| place.radius_m as u32).context("there is no town")?.position;
        let standing = format!("--at={x},{} --heading 0 --speed 0 --weather rain --hour 11", z + 4.0);
        Build::current().fly(&NO_OP_DRIVER, &format!("{DRAWN} --seconds 20 --seed {seed} {standing}"))
    };
    let reports: Vec<Report> = HELD_OUT_SEEDS.into_iter().map(stand).collect::<Result<_>>()?;
    frame_rows(table, "`wilds`, in a town in the rain", &reports, None);
    Ok(())
}
