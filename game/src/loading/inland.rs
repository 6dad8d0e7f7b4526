//! Finds the heading with the most land ahead, for `--heading inland`.

use crate::geometry::compass::bearing;
use glam::DVec2;
use std::ops::RangeInclusive;
use thalweg_engine::{Result, World, check_position};

const HEADINGS: usize = 72;
const SAMPLES_PER_HEADING: usize = 64;
/// The search distance is clamped to this range. Even a short flight sees a few kilometres ahead, and no search should
/// need other continents to be solved.
const SEARCH_DISTANCES_M: RangeInclusive<f64> = 4000.0..=32_000.0;
/// A finer sample spacing would need chunks that only this search uses.
const FINEST_SPACING_M: f64 = 64.0;
/// The land on this many headings to either side is also in view, so it adds to a heading's score. All of those
/// headings together weigh half as much as the heading itself.
const FLANK: usize = 6;
const FLANK_WEIGHT: usize = 1;
const AHEAD_WEIGHT: usize = 2 * (2 * FLANK * FLANK_WEIGHT);

/// The heading from `from` that has the most land in the next `length_m`. `yaw_deg` wins a tie.
pub fn heading_deg(world: &World, from: DVec2, yaw_deg: f32, length_m: f64) -> Result<f32> {
    let step_m = length_m.clamp(*SEARCH_DISTANCES_M.start(), *SEARCH_DISTANCES_M.end()) / SAMPLES_PER_HEADING as f64;
    let heading_deg = |index: usize| (yaw_deg + 360.0 * index as f32 / HEADINGS as f32).rem_euclid(360.0);
    let point = |index: usize| {
        let direction = bearing(heading_deg(index / SAMPLES_PER_HEADING)).as_dvec2();
        let at = from + direction * step_m * (index % SAMPLES_PER_HEADING + 1) as f64;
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
        AHEAD_WEIGHT * land[*index] + FLANK_WEIGHT * (1..=FLANK).map(beside).sum::<usize>()
    };
    // `max_by_key` returns the last of equal maxima, so iterate in reverse to prefer `yaw_deg`.
    Ok((0..HEADINGS).rev().max_by_key(score).map_or(yaw_deg, heading_deg))
}

#[cfg(test)]
mod tests {
    use super::*;
    use thalweg_engine::Recipe;

    /// The fraction of a 10 km flight that is over land, sampled more finely than the search does.
    fn land_fraction(world: &World, from: DVec2, heading_deg: f32) -> f64 {
        let point = |step: u32| (from + bearing(heading_deg).as_dvec2() * 100.0 * f64::from(step)).to_array();
        let points: Vec<[f64; 2]> = (1..=100).map(point).collect();
        world.samples(&points, 64.0).unwrap().iter().filter(|sample| sample.height_m > 0.0).count() as f64 / 100.0
    }

    #[test]
    #[ignore = "slow; tools/check-release.sh runs it"]
    fn from_a_coast_it_leads_over_land() {
        let mut worst_other_fraction = 1.0;
        for seed in [1, 2, 3] {
            let world = World::open(&Recipe::load("earth").unwrap(), seed);
            let spawn = world.spawn().unwrap();
            let from = DVec2::new(spawn.position[0], spawn.position[2]);
            let inland_deg = heading_deg(&world, from, spawn.yaw_deg, 10_000.0).unwrap();
            let fraction = land_fraction(&world, from, inland_deg);
            assert!(fraction >= 0.95, "seed {seed}: {fraction} at {inland_deg}");
            worst_other_fraction = land_fraction(&world, from, inland_deg + 180.0).min(worst_other_fraction);
        }
        assert!(worst_other_fraction < 0.5, "no spawn point was near a coast");
    }
}
