//! The winding line along one of a continent's edges.

use crate::mainlands::continent::{Mainland, coast};
use glam::{DVec2, Vec2};
use std::f32::consts::PI;
use thalweg_kernels::math::{Ramp, along_segment, lerp};
use thalweg_kernels::noise::Points;
use thalweg_kernels::simd::SimdLevel;

pub const SEGMENTS: usize = 24;
/// A valley's ends follow the way of its main stream by this share of its length.
const TANGENT: f32 = 0.9;
/// It winds in these numbers of half waves. The first swings by up to this share of its length, and the others less.
pub const HALF_WAVES: [f32; 5] = [2.0, 3.0, 4.0, 6.0, 9.0];
const WINDING: f32 = 0.085;
/// By the floor's half width. A wide valley is straight, and its river winds instead.
const WINDS_LESS_M: Ramp = Ramp(900.0, 100.0);
const WIDE_WINDING: f32 = 0.3;
/// By the share of its length from either end, where it must keep its heading.
const TAPER: Ramp = Ramp(0.0, 0.15);
/// The share of the way to the nearest other node that a valley may wind.
const WINDING_ROOM: f32 = 0.14;

/// The way in which the main stream passes a land node.
pub fn heading(mainland: &Mainland, node: usize) -> Vec2 {
    let position = |node: usize| mainland.nodes.position(node);
    let out = (position(mainland.receiver(node)) - position(node)).normalize();
    let into = mainland.main_donor(node).map_or(out, |donor| (position(node) - position(donor)).normalize());
    (into + out).normalize_or(out)
}

/// A winding line from one node to the other, counted from the first. It passes each along its way, if it has one.
pub fn curve(mainland: &Mainland, ends: [usize; 2], ways: [Option<Vec2>; 2], floor_m: f32) -> Vec<Vec2> {
    let nodes = &mainland.nodes;
    let [from, to] = ends.map(|end| exact(nodes.position(end)));
    let chord = to - from;
    let length_m = chord.length();
    let others = ends.iter().flat_map(|end| nodes.neighbours(*end)).filter(|(other, _)| !ends.contains(other));
    let gap_m = |at: Vec2| at.distance(from + chord * along_segment(at, from, to));
    let room_m = others.map(|(other, _)| gap_m(nodes.position(other))).fold(length_m, f32::min);
    let [leaving, arriving] = ways.map(|way| way.map_or(chord, |way| way * (TANGENT * length_m).min(2.0 * room_m)));

    let mut rng = mainland.rng.named("axis").at(ends[0] as i64, ends[1] as i64);
    let swing_m = (WINDING * length_m).min(WINDING_ROOM * room_m) * lerp(WIDE_WINDING, 1.0, WINDS_LESS_M.at(floor_m));
    let swings_m = HALF_WAVES.map(|waves| rng.within(-1.0..1.0) * swing_m * HALF_WAVES[0] / waves);
    let point = |index: usize| {
        let t = index as f32 / SEGMENTS as f32;
        // Hermite's cubic.
        let smooth =
            chord * (t * t * (3.0 - 2.0 * t)) + leaving * (t * (1.0 - t) * (1.0 - t)) - arriving * (t * t * (1.0 - t));
        let aside_m: f32 =
            HALF_WAVES.iter().zip(swings_m).map(|(waves, swing_m)| swing_m * libm::sinf(PI * waves * t)).sum();
        let taper = TAPER.at(t.min(1.0 - t));
        exact(smooth + chord.perp() * (aside_m * taper / length_m))
    };
    (0..=SEGMENTS).map(point).collect()
}

/// How far inland each point of a line lies, which counts from `node`.
pub fn inland_m(mainland: &Mainland, node: usize, line: &[Vec2], simd: SimdLevel) -> Vec<f32> {
    let countries = line.iter().map(|at| mainland.fields.at(mainland.nodes.position(node) + *at));
    if !countries.clone().any(|country| coast::is_coastal(&country)) {
        return countries.map(|country| country.inland_m).collect();
    }
    let coves = coast::coves(mainland.rules.rng, &Points::new(origin(mainland, node), line.iter().copied()), simd);
    countries.zip(coves).map(|(country, cove)| coast::inland_m(&country, cove)).collect()
}

/// To the quarter metre, which an f32 holds exactly in any frame.
fn exact(at: Vec2) -> Vec2 {
    (at * 4.0).round() / 4.0
}

pub fn origin(mainland: &Mainland, node: usize) -> DVec2 {
    mainland.features.to_world(exact(mainland.nodes.position(node)))
}
