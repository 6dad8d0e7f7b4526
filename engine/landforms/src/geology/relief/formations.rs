//! Shapes the formations that fit in a circle: cones, karst towers, sinkholes and sea stacks.

use super::samples::{Covering, Noise, Relief, Sampler};
use crate::geology::layout::{Formation, FormationKind};
use glam::{DVec2, Vec2};
use thalweg_kernels::math::{Ramp, lerp, smoothstep, wave};

/// A crater's radius and depth, as fractions of its cone's radius and height: on a small cone, and on a large one.
const CRATER: [[f32; 2]; 2] = [[0.24, 0.36], [0.095, 0.17]];
const LARGE_CONE_M: Ramp = Ramp(400.0, 2200.0);
/// How far a large cone's flanks sag from straight ones.
const SAG: f32 = 0.62;
/// The numbers of radial gullies in two sets, and their depth as a fraction of the cone's height.
const GULLIES: [f32; 2] = [7.0, 19.0];
const GULLY_DEPTH: f32 = 0.075;

/// Each step of a profile has the distances from the centre, in radii, between which it rises, and its share of the
/// height. A tower has an apron of talus, two walls and a rounded top.
type Profile = [(Ramp, f32); 4];
const TOWER: Profile =
    [(Ramp(0.95, 0.5), 0.15), (Ramp(0.63, 0.55), 0.37), (Ramp(0.53, 0.42), 0.37), (Ramp(0.5, -0.15), 0.11)];
const STACK: Profile =
    [(Ramp(0.95, 0.55), 0.2), (Ramp(0.6, 0.52), 0.34), (Ramp(0.5, 0.41), 0.32), (Ramp(0.38, 0.22), 0.14)];
const SINKHOLE: Profile =
    [(Ramp(0.98, 0.2), -0.5), (Ramp(0.62, 0.5), -0.15), (Ramp(0.55, 0.0), -0.2), (Ramp(0.3, 0.0), -0.15)];

pub(super) fn has_covering(formation: &Formation) -> bool {
    formation.kind() == FormationKind::Cone
}

/// The height of a cone at `offset` from its centre. `bay` and `buttress` are the noises there.
#[inline(always)]
pub(super) fn cone_m(cone: &Formation, offset: Vec2, bay: f32, buttress: f32) -> f32 {
    let size = LARGE_CONE_M.at(cone.radius_m);
    let [rim, depth] = [0, 1].map(|part| lerp(CRATER[0][part], CRATER[1][part], size));
    let out = (offset.length() + 7.0 * buttress + 50.0 * size * bay) / cone.radius_m;
    let up = ((1.0 - out) / (1.0 - rim)).clamp(0.0, 1.0);
    // A cheap stand-in for the bearing, which goes from 0 to 1 around the cone.
    let east = offset.x / (offset.x.abs() + offset.y.abs()).max(1e-3);
    let around = 0.5 + (0.25 * east + 0.25).copysign(offset.y);
    let bent = around + 0.012 * bay + 0.0006 * buttress;
    let gullies = 0.62 * (1.0 - wave(GULLIES[0] * bent).abs()) + 0.38 * (1.0 - wave(GULLIES[1] * bent).abs());
    let flank = up * lerp(1.0, up, lerp(0.25, SAG, size))
        - GULLY_DEPTH * lerp(0.35, 1.0, size) * gullies * 4.0 * up * (1.0 - up);
    let inside = (out / rim).min(1.0);
    let crater = depth * (1.0 - inside * inside) * smoothstep(1.0, 0.9, inside).max(0.6);
    let lean = 1.0 - 0.05 * up * (1.0 + wave(around + cone.radius_m)) * inside;
    cone.height_m * (flank * lean - crater).max(0.0)
}

/// `first` is the lattice's origin in the region's frame.
#[inline(always)]
pub(super) fn add(formation: &Formation, first: DVec2, sampler: &Sampler, relief: &mut Relief) {
    let lattice = sampler.lattice;
    let corner = (first - formation.at.as_dvec2()).as_vec2();
    let span = |axis: usize, count: usize| {
        let [low, high] = [-1.0, 1.0].map(|side| (side * formation.radius_m - corner[axis]) / lattice.step_m);
        low as usize..(high as usize + 1).min(count)
    };
    let [bays, buttresses, joints] = [Noise::Bays, Noise::Buttresses, Noise::Joints].map(|noise| sampler.noise(noise));
    let kind = formation.kind();
    for row in span(1, lattice.depth) {
        for column in span(0, lattice.width) {
            let index = row * lattice.width + column;
            let offset = corner + Vec2::new(column as f32, row as f32) * lattice.step_m;
            let out = offset.length() / formation.radius_m;
            if kind == FormationKind::Cone {
                relief.rise_m[index] += cone_m(formation, offset, bays[index], buttresses[index]);
                relief.cover(index, Covering::Cinders, smoothstep(0.8, 0.5, out + 0.5 * buttresses[index]));
                continue;
            }
            let (profile, swing) = match kind {
                FormationKind::Tower => (TOWER, 0.45 * bays[index] + 0.22 * buttresses[index] - 0.015 * joints[index]),
                FormationKind::Stack => (STACK, 0.45 * buttresses[index] - 0.12 * joints[index]),
                _ => (SINKHOLE, 0.4 * buttresses[index]),
            };
            let shifted = out + swing * smoothstep(1.0, 0.6, out);
            relief.rise_m[index] +=
                formation.height_m * profile.iter().map(|(step, share)| share * step.at(shifted)).sum::<f32>();
        }
    }
}
