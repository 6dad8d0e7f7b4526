//! Makes the strokes of a dam or a channel between two points on the ground.

use super::tool::rounded;
use crate::environment::terrain::Terrain;
use crate::geometry::lines::lifted;
use glam::{DVec3, Vec3Swizzles};
use thalweg_engine::{Brush, Error, Result, Stroke};

/// The ground under a dam is measured at this many points.
const SOUNDINGS: usize = 64;
const MIN_DAM_M: f64 = 0.5;
/// A dam's body is a row of mounds. Their radius is this many times the dam's height, which gives its faces a slope of
/// about 30°, and they stand `MOUND_SPACING` of that radius apart.
const RADIUS_PER_HEIGHT: f64 = 2.6;
const MIN_MOUND_RADIUS_M: f64 = 9.0;
const MOUND_SPACING: f64 = 0.3;
const MAX_MOUNDS: f64 = 200.0;
/// The mounds overlap, so their heights are found by this many rounds of relaxation.
const ROUNDS: usize = 6;
const RELAXATION: f64 = 0.3;
/// The crest is a ramp of this radius, plus a fraction of the dam's height.
const CREST_RADIUS_M: [f64; 2] = [4.0, 0.1];
/// The crest dips by this much over the valley's lowest point, so that the lake spills there.
const DIP_M: f64 = 0.6;

/// A channel's floor lies this far below the ground or the water at its ends, which is deep enough to take any river.
const CHANNEL_DEPTH_M: f64 = 2.0;
const MIN_CHANNEL_SLOPE: f64 = 0.002;

fn ramp(from: DVec3, to: DVec3, radius_m: f64) -> Result<Stroke> {
    Stroke::ramp(from.map(rounded), to.map(rounded), rounded(radius_m))
}

/// The crest of the dam is as high as the lower of its two ends.
pub fn dam(terrain: &dyn Terrain, ends: [DVec3; 2]) -> Result<Vec<Stroke>> {
    let crest_m = ends[0].y.min(ends[1].y);
    let sounding = |step: usize| {
        let at = ends[0].xz().lerp(ends[1].xz(), step as f64 / SOUNDINGS as f64);
        lifted(at, terrain.ground_m(at).unwrap_or(crest_m))
    };
    let ground: Vec<DVec3> = (0..=SOUNDINGS).map(sounding).collect();
    let lowest = ground.iter().copied().min_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or(ends[0]);
    let height_m = crest_m - lowest.y;
    if height_m < MIN_DAM_M {
        return Err(Error::Input("a dam needs low ground between its ends; click on each side of a valley".into()));
    }
    // The dam ends where the ground comes up to its crest.
    let first = ground.iter().position(|point| point.y < crest_m).unwrap_or(0).saturating_sub(1);
    let last = ground.iter().rposition(|point| point.y < crest_m).map_or(SOUNDINGS, |last| SOUNDINGS.min(last + 1));
    let [from, to] = [first, last].map(|index| ground[index].with_y(crest_m));
    let crest_radius_m = CREST_RADIUS_M[0] + CREST_RADIUS_M[1] * height_m;
    let dip = lowest.with_y(crest_m - DIP_M.min(0.25 * height_m));
    let crest = [ramp(from, dip, crest_radius_m)?, ramp(to, dip, crest_radius_m)?];
    Ok(mounds(&ground[first..=last], crest_m, height_m)?.into_iter().chain(crest).collect())
}

/// Returns raising strokes that together bring a line of `ground` up to about `crest_m`.
fn mounds(ground: &[DVec3], crest_m: f64, height_m: f64) -> Result<Vec<Stroke>> {
    let length_m = ground[0].xz().distance(ground[ground.len() - 1].xz());
    let radius_m = (RADIUS_PER_HEIGHT * height_m).max(length_m / MAX_MOUNDS / MOUND_SPACING);
    let radius_m = radius_m.clamp(MIN_MOUND_RADIUS_M, *Stroke::RADII_M.end());
    let count = (length_m / (MOUND_SPACING * radius_m)).ceil().max(2.0) as usize;
    let foot = |mound: usize| {
        let index = (mound * (ground.len() - 1)) as f64 / count as f64;
        ground[index as usize].lerp(ground[index.ceil() as usize], index.fract())
    };
    let feet: Vec<DVec3> = (0..=count).map(foot).collect();
    // This is the shape of a raising stroke.
    let bell =
        |one: DVec3, other: DVec3| (1.0 - one.xz().distance_squared(other.xz()) / radius_m.powi(2)).max(0.0).powi(2);
    let mut amounts_m = vec![0.0; feet.len()];
    for _ in 0..ROUNDS {
        let raised_m = |foot: DVec3| feet.iter().zip(&amounts_m).map(|(other, m)| m * bell(foot, *other)).sum::<f64>();
        let short_m: Vec<f64> = feet.iter().map(|foot| crest_m - foot.y - raised_m(*foot)).collect();
        amounts_m.iter_mut().zip(short_m).for_each(|(m, short_m)| *m = (*m + RELAXATION * short_m).max(0.0));
    }
    let raised = feet.into_iter().zip(amounts_m).filter(|(_, amount_m)| *amount_m > 0.01);
    raised.map(|(foot, m)| Stroke::new(Brush::Raise, foot.xz().map(rounded), rounded(radius_m), rounded(m))).collect()
}

/// The channel falls evenly from the higher of its ends.
pub fn channel(terrain: &dyn Terrain, ends: [DVec3; 2], radius_m: f64) -> Result<Vec<Stroke>> {
    let [one, other] = ends.map(|end| end.with_y(terrain.top_m(end.xz()).unwrap_or(end.y) - CHANNEL_DEPTH_M));
    let [high, low] = if one.y >= other.y { [one, other] } else { [other, one] };
    let low = low.with_y(low.y.min(high.y - MIN_CHANNEL_SLOPE * high.xz().distance(low.xz())));
    Ok(vec![ramp(high, low, radius_m)?])
}
