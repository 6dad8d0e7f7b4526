//! Finds the falls, lakes, gorges and rapids on a course.

use super::valley::Valley;
use super::{ground, pace};
use crate::rivers::Course;
use glam::Vec3Swizzles;
use thalweg_engine::{PlaceKind, Result};
use thalweg_saves::expedition::{Obstacle, ObstacleKind};

/// A fall drops at least this far, at least this steeply.
const FALL_M: f64 = 6.0;
const FALL_SLOPE: f64 = 0.9;
const MIN_LAKE_M: f64 = 250.0;
/// The course is tested for rapids and gorges at this interval. Each must last for `MIN_STEPS`.
const STEP_M: f64 = 100.0;
const MIN_STEPS: usize = 3;
const RAPIDS_SLOPE: f64 = 0.01;
/// In a gorge the ground on both sides, this far from the water, is this much higher than it.
const WALL_M: [f64; 2] = [45.0, 22.0];
/// Obstacles keep this far apart. The kinds that come first in [`find`] win.
const GAP_M: f64 = 120.0;

fn stations_m(course: &Course) -> impl Iterator<Item = f64> {
    ((pace::ON_FOOT_M / STEP_M) as u32..(course.length_m() / STEP_M) as u32).map(|step| STEP_M * f64::from(step))
}

fn is_steep(course: &Course, along_m: f64) -> bool {
    course.at(along_m).y - course.at(along_m + STEP_M).y > RAPIDS_SLOPE * STEP_M
}

/// The length of a course that is white water.
pub(super) fn rapids_m(course: &Course) -> f64 {
    STEP_M * stations_m(course).filter(|along_m| is_steep(course, *along_m)).count() as f64
}

pub(super) fn find(valley: &Valley) -> Result<Vec<Obstacle>> {
    let (course, pieces) = (&valley.route.course, &valley.route.pieces);
    let mut found: Vec<Obstacle> = Vec::new();
    let mut add = |kind: ObstacleKind, name: Option<String>, along_m: [f64; 2]| {
        if found.iter().all(|other| other.along_m[1] + GAP_M < along_m[0] || along_m[1] + GAP_M < other.along_m[0]) {
            found.push(Obstacle { kind, name, along_m, passing: None });
        }
    };
    for (index, [lip, foot]) in course.points.array_windows().enumerate() {
        if lip.y - foot.y > FALL_M.max(FALL_SLOPE * lip.xz().distance(foot.xz())) {
            let along_m = [course.along_m[index] - 5.0, course.along_m[index + 1] + 5.0];
            let named = valley.waymarks.iter().find(|it| {
                it.place.kind == PlaceKind::Fall && it.off_m < 5.0 && (it.along_m - along_m[1]).abs() < GAP_M
            });
            add(ObstacleKind::Fall, named.map(|it| it.place.name.clone()), along_m);
        }
    }
    for [lake, outflow] in pieces.array_windows().filter(|[lake, _]| lake.is_lake) {
        let along_m = [lake, outflow].map(|piece| course.along_m[piece.first]);
        if along_m[1] - along_m[0] > MIN_LAKE_M {
            add(ObstacleKind::Lake, lake.name.clone(), along_m);
        }
    }

    let stations_m: Vec<f64> = stations_m(course).collect();
    let banks = stations_m.iter().flat_map(|along_m| {
        let out_m = WALL_M[0] + 0.5 * f64::from(valley.route.widths_m[course.segment_at(*along_m)]);
        [-out_m, out_m].map(|out_m| course.at(*along_m).xz() + course.direction(*along_m).perp() * out_m)
    });
    let banks = ground::surfaces(valley.world, &banks.collect::<Vec<_>>(), 16.0)?;
    let kind_at = |(along_m, banks): (&f64, &[(glam::DVec3, bool); 2])| {
        let level_m = course.at(*along_m).y;
        match () {
            () if banks.iter().all(|(bank, _)| bank.y > level_m + WALL_M[1]) => (Some(ObstacleKind::Gorge), *along_m),
            () if is_steep(course, *along_m) => (Some(ObstacleKind::Rapids), *along_m),
            () => (None, *along_m),
        }
    };
    let kinds: Vec<_> = stations_m.iter().zip(banks.as_chunks().0).map(kind_at).collect();
    /// A longer run is announced only as far as this many steps.
    const MAX_STEPS: usize = 12;
    for run in kinds.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() >= MIN_STEPS) {
        if let (Some(kind), from_m) = run[0] {
            add(kind, None, [from_m, from_m + STEP_M * run.len().min(MAX_STEPS) as f64]);
        }
    }
    found.sort_by(|a, b| a.along_m[0].total_cmp(&b.along_m[0]));
    Ok(found)
}
