//! The heading with the most land ahead.

use crate::geometry::compass::bearing;
use glam::DVec2;
use std::ops::RangeInclusive;
use thalweg_engine::{Result, World, check_position};

const HEADINGS: usize = 72;
const SAMPLES_PER_HEADING: usize = 64;
/// How far ahead land is looked for. A short flight still sees a few kilometres, and none needs other continents.
const REACHES_M: RangeInclusive<f64> = 4000.0..=32_000.0;
/// Finer ground would have to be made for the search alone.
const FINEST_SPACING_M: f64 = 64.0;
/// Land on this many headings to either side is in the picture too. Together it counts half as much as that below.
const FLANK: usize = 6;
const FLANK_WEIGHT: usize = 1;
const COURSE_WEIGHT: usize = 2 * (2 * FLANK * FLANK_WEIGHT);

/// The heading from `from` that has the most land in the next `length_m`. Among equals it keeps `yaw_deg`.
pub fn heading_deg(world: &World, from: DVec2, yaw_deg: f32, length_m: f64) -> Result<f32> {
    let step_m = length_m.clamp(*REACHES_M.start(), *REACHES_M.end()) / SAMPLES_PER_HEADING as f64;
    let heading_deg = |index: usize| (yaw_deg + 360.0 * index as f32 / HEADINGS as f32).rem_euclid(360.0);
    let point = |index: usize| {
        let way = bearing(heading_deg(index / SAMPLES_PER_HEADING)).as_dvec2();
        let at = from + way * step_m * (index % SAMPLES_PER_HEADING + 1) as f64;
        if check_position(at).is_ok() { at } else { from }.to_array()
    };
    let points: Vec<[f64; 2]> = (0..HEADINGS * SAMPLES_PER_HEADING).map(point).collect();
    let samples = world.samples(&points, step_m.max(FINEST_SPACING_M))?;
    let land: Vec<usize> = samples
        .chunks(SAMPLES_PER_HEADING)
        .map(|ahead| ahead.iter().filter(|sample| sample.height_m > 0.0).count())
        .collect();
    let score = |index: &usize| {
        let beside = |turn: usize| land[(index + turn) % HEADINGS] + land[(index + HEADINGS - turn) % HEADINGS];
        COURSE_WEIGHT * land[*index] + FLANK_WEIGHT * (1..=FLANK).map(beside).sum::<usize>()
    };
    // The last of equals wins, so go backwards.
    Ok((0..HEADINGS).rev().max_by_key(score).map_or(yaw_deg, heading_deg))
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::Recipe;

    /// The share of a flight of 10 km that is over land, by finer ground than the search reads.
    fn land_share(world: &World, from: DVec2, heading_deg: f32) -> f64 {
        let point = |step: u32| (from + bearing(heading_deg).as_dvec2() * 100.0 * f64::from(step)).to_array();
        let points: Vec<[f64; 2]> = (1..=100).map(point).collect();
        world.samples(&points, 64.0).unwrap().iter().filter(|sample| sample.height_m > 0.0).count() as f64 / 100.0
    }

    #[test]
    fn from_a_coast_it_leads_over_land() {
        let mut worst_other_share = 1.0;
        for seed in [1, 2, 3] {
            let world = World::open(&Recipe::load("earth").unwrap(), seed);
            let spawn = world.spawn().unwrap();
            let from = DVec2::new(spawn.position[0], spawn.position[2]);
            let inland_deg = heading_deg(&world, from, spawn.yaw_deg, 10_000.0).unwrap();
            let share = land_share(&world, from, inland_deg);
            assert!(share >= 0.95, "seed {seed}: {share} at {inland_deg}");
            worst_other_share = land_share(&world, from, inland_deg + 180.0).min(worst_other_share);
        }
        assert!(worst_other_share < 0.5, "no spawn point was near a coast");
    }
}
