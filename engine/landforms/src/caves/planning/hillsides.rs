//! Plans the caves that open in a hillside: passages from a spring up to a sink, and shelters under a hard bed.

use super::draft::{Draft, Ground};
use crate::caves::passage::{CaveKind, Passage, Section};
use crate::polylines::Point;
use glam::Vec2;
use std::ops::Range;
use thalweg_kernels::math::{Ramp, bearing, lerp, smoothstep, wave};
use thalweg_kernels::rng::Rng;

const STEP_M: f32 = 8.0;
/// The number of steps that a passage aims for, and the most that it may add in search of a place for its sink.
const STEPS: Range<f32> = 20.0..48.0;
const EXTRA_STEPS: usize = 14;
/// The turns that one step may make, in degrees.
const TURNS_DEG: [f32; 5] = [-20.0, -9.0, 0.0, 9.0, 20.0];
/// The cosine of the farthest that a passage may turn from its first direction, which keeps it from meeting itself.
const MIN_ALIGNMENT: f32 = -0.15;
/// The depth of the floor under the ground that a passage aims for: in its middle, and at its sink.
const DEPTH_M: f32 = 22.0;
const SINK_DEPTH_M: Range<f32> = 7.0..13.0;
/// A passage is given up if its floor comes nearer than this to the ground, beyond its first steps.
const MIN_DEPTH_M: f32 = 5.0;
const MAX_CLIMB: f32 = 0.26;
const MAX_DESCENT: f32 = 0.15;
/// The open ramp out of a sink has at most this many steps, at this slope.
const RAMP_STEPS: usize = 8;
const RAMP_SLOPE: f32 = 0.42;

/// The slopes in which a dry cave may open.
const HILLSIDES: Range<f32> = 0.16..0.7;
/// A passage's usual half width and height, and what its chamber adds to them.
const PASSAGE_M: [f32; 2] = [3.4, 4.8];
const CHAMBER_M: [f32; 2] = [11.0, 9.5];
/// The depth that a chamber needs.
const CHAMBER_BY_DEPTH_M: Ramp = Ramp(7.0, 17.0);
/// The stream's banks lie this far above its water, and its channel this far below them.
const BANK_M: f32 = 0.35;
const CHANNEL_M: f32 = 2.3;
/// The least thickness of the roof, and the slope of any rock that has to be added for it.
const ROOF: [f32; 2] = [3.2, 0.22];

const SHELTER_HALF_WIDTH_M: Range<f32> = 10.0..19.0;
const SHELTER_HILLSIDES: Range<f32> = 0.3..0.8;

fn turned(direction: Vec2, degrees: f32) -> Vec2 {
    bearing(90.0 + degrees).rotate(direction)
}

/// Plans a passage from `at` into the hill. With a `spring`, a level stream runs out of it from a chamber.
pub(super) fn passage(ground: &Ground, at: Vec2, spring: Option<Point>, mut rng: Rng) -> Option<Draft> {
    let gradient = ground.gradient(at);
    let (first_direction, floor_m) = match spring {
        Some(spring) => (turned(upstream_of(ground, spring)?, rng.roll(-25.0, 25.0)), spring.level_m + BANK_M),
        None if HILLSIDES.contains(&gradient.length()) => (gradient.normalize(), ground.height_m(at) - 3.0),
        None => return None,
    };
    let steps = rng.within(STEPS) as usize;
    let chamber = (steps as f32 * rng.roll(0.35, 0.55)) as usize;
    let start = Section {
        at,
        floor_m,
        half_width_m: PASSAGE_M[0] + rng.roll(0.5, 3.0),
        height_m: PASSAGE_M[1] + 0.8,
        ..Section::default()
    };
    let mut sections = match spring {
        Some(_) => vec![
            Section { at: at - first_direction * 4.5, ..start },
            Section { at: at + first_direction * 2.5, channel_m: 0.9, ..start },
        ],
        None => {
            let outside = at - first_direction * 22.0;
            vec![
                Section { at: outside, floor_m: ground.height_m(outside).clamp(floor_m - 7.0, floor_m + 3.0), ..start },
                start,
            ]
        }
    };
    let mut direction = first_direction;
    for step in 1..steps + EXTRA_STEPS {
        let last = sections[sections.len() - 1];
        let wanted_m = lerp(DEPTH_M, SINK_DEPTH_M.end - 2.0, smoothstep(-10.0, -2.0, step as f32 - steps as f32));
        let wander = wave(0.13 * step as f32 + rng.unit(3));
        let cost = |degrees: &f32| {
            let ahead = turned(direction, *degrees);
            let depth_m = ground.height_m(last.at + ahead * 2.5 * STEP_M) - last.floor_m;
            let is_astray = ahead.dot(first_direction) < MIN_ALIGNMENT;
            (depth_m - wanted_m).abs() - 0.13 * degrees * wander
                + if is_astray { 1e3 - 1e2 * ahead.dot(first_direction) } else { 0.0 }
        };
        let costs = TURNS_DEG.map(|degrees| (cost(&degrees), degrees));
        let best_deg = costs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?.1;
        direction = turned(direction, if step > 1 { best_deg } else { 0.0 });
        let at = last.at + direction * STEP_M;
        let depth_m = ground.height_m(at) - last.floor_m;
        let is_wet = spring.is_some() && step <= chamber + 2;
        let max_descent_m = if spring.is_some() { 0.0 } else { MAX_DESCENT * STEP_M };
        let climb_m = if is_wet { 0.0 } else { (depth_m - wanted_m).clamp(-max_descent_m, MAX_CLIMB * STEP_M) };
        let depth_m = depth_m - climb_m;
        if (step > 3 && depth_m < MIN_DEPTH_M) || last.floor_m + climb_m < 2.0 {
            return None;
        }
        let size = smoothstep(3.2, 0.5, (step as f32 - chamber as f32).abs()) * CHAMBER_BY_DEPTH_M.at(depth_m);
        sections.push(Section {
            at,
            floor_m: last.floor_m + climb_m,
            half_width_m: PASSAGE_M[0] * rng.roll(0.8, 1.35) + CHAMBER_M[0] * size,
            height_m: PASSAGE_M[1] * rng.roll(0.85, 1.4) + CHAMBER_M[1] * size,
            channel_m: if is_wet && step <= chamber + 1 { CHANNEL_M } else { 0.0 },
            along_m: 0.0,
        });
        if step >= steps
            && SINK_DEPTH_M.contains(&depth_m)
            && let Some(ramp) = ramp(ground, sections[sections.len() - 1], direction)
        {
            let exit = sections.len() - 1;
            sections.extend(ramp);
            let passage = Passage::new(CaveKind::Passage, ROOF);
            return Some(Draft::new(
                spring.map_or(passage, |spring| passage.with_water(spring.level_m)),
                sections,
                (1, Some(exit)),
            ));
        }
    }
    None
}

/// The direction that leads away from the stream which begins at `spring`.
fn upstream_of(ground: &Ground, spring: Point) -> Option<Vec2> {
    let first = ground.features.polylines.around(spring.at, 1.0).find(|segment| segment.from == spring)?;
    (spring.at - first.to.at).try_normalize()
}

/// The sections of an open ramp that climbs from a portal to the ground.
fn ramp(ground: &Ground, portal: Section, direction: Vec2) -> Option<Vec<Section>> {
    let mut ramp = Vec::new();
    for step in 1..=RAMP_STEPS {
        let at = portal.at + direction * STEP_M * step as f32;
        let floor_m = portal.floor_m + RAMP_SLOPE * STEP_M * (step as f32 - 0.7);
        ramp.push(Section { at, floor_m, half_width_m: portal.half_width_m + 0.4 * step as f32, ..portal });
        if floor_m > ground.height_m(at) {
            return Some(ramp);
        }
    }
    None
}

/// Plans a wide, shallow hollow under an overhang.
pub(super) fn shelter(ground: &Ground, at: Vec2, mut rng: Rng) -> Option<Draft> {
    let gradient = ground.gradient(at);
    let inward = SHELTER_HILLSIDES.contains(&gradient.length()).then(|| gradient.normalize())?;
    let floor_m = Some(ground.height_m(at) - 6.0).filter(|floor_m| *floor_m > 8.0)?;
    let half_width_m = rng.within(SHELTER_HALF_WIDTH_M);
    let height_m = rng.roll(5.5, 8.5);
    // Each section has its distance inward and its rise, and the fractions of the full width and height.
    let outline = [
        [-26.0, -4.0, 0.6, 1.0],
        [-9.0, -0.5, 1.0, 1.0],
        [0.0, 0.0, 1.0, 1.0],
        [7.0, 0.5, 0.8, 0.72],
        [13.0, 1.0, 0.45, 0.5],
    ];
    let section = |[inward_m, rise_m, width, height]: [f32; 4]| Section {
        at: at + inward * inward_m,
        floor_m: floor_m + rise_m,
        half_width_m: width * half_width_m,
        height_m: height * height_m,
        ..Section::default()
    };
    Some(Draft::new(Passage::new(CaveKind::Shelter, [4.5, 0.5]), outline.map(section).into(), (2, None)))
}
