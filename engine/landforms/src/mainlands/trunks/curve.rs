//! Generates the winding curve that a valley or a pass follows along one edge of a continent's triangles.

use crate::mainlands::continent::{Mainland, coast};
use glam::{DVec2, Vec2};
use std::f32::consts::PI;
use thalweg_kernels::math::{Ramp, along_segment, lerp};
use thalweg_kernels::noise::Points;
use thalweg_kernels::simd::SimdLevel;

pub const SEGMENTS: usize = 24;
/// The length of the curve's end tangents, which point along the main stream, as a fraction of the edge's length.
const TANGENT: f32 = 0.9;
/// The lateral offset is a sum of sine waves, which have these numbers of half waves along the edge.
pub const HALF_WAVES: [f32; 5] = [2.0, 3.0, 4.0, 6.0, 9.0];
/// The max amplitude of the first sine wave, as a fraction of the edge's length. The shorter waves have less.
const WINDING: f32 = 0.085;
/// Maps the floor's half width to 0 (wide) or 1 (narrow). A wide valley is straighter, and its river meanders instead.
const NARROW_FLOOR_M: Ramp = Ramp(900.0, 100.0);
/// The fraction of the amplitude that a wide valley keeps.
const WIDE_WINDING: f32 = 0.3;
/// Fades the lateral offset in, by the fraction of the length from the nearer end, so that the ends keep their heading.
const TAPER: Ramp = Ramp(0.0, 0.15);
/// The max amplitude, as a fraction of the distance from the edge to the nearest other node.
const WINDING_ROOM: f32 = 0.14;

/// Returns the unit direction in which the main stream flows through a land node.
pub fn heading(mainland: &Mainland, node: usize) -> Vec2 {
    let position = |node: usize| mainland.nodes.position(node);
    let out = (position(mainland.receiver(node)) - position(node)).normalize();
    let into = mainland.main_donor(node).map_or(out, |donor| (position(node) - position(donor)).normalize());
    (into + out).normalize_or(out)
}

/// Returns a winding polyline from `ends[0]` to `ends[1]`, relative to the first of them. It is tangent to the entry of
/// `directions` at each end that has one. `floor_m` is the half width of the valley floor.
pub fn curve(mainland: &Mainland, ends: [usize; 2], directions: [Option<Vec2>; 2], floor_m: f32) -> Vec<Vec2> {
    let nodes = &mainland.nodes;
    let [from, to] = ends.map(|end| quantise(nodes.position(end)));
    let chord = to - from;
    let length_m = chord.length();
    let others = ends.iter().flat_map(|end| nodes.neighbours(*end)).filter(|(other, _)| !ends.contains(other));
    let gap_m = |at: Vec2| at.distance(from + chord * along_segment(at, from, to));
    let room_m = others.map(|(other, _)| gap_m(nodes.position(other))).fold(length_m, f32::min);
    let [start_tangent, end_tangent] = directions
        .map(|direction| direction.map_or(chord, |direction| direction * (TANGENT * length_m).min(2.0 * room_m)));

    let mut rng = mainland.rng.named("axis").at(ends[0] as i64, ends[1] as i64);
    let amplitude_m =
        (WINDING * length_m).min(WINDING_ROOM * room_m) * lerp(WIDE_WINDING, 1.0, NARROW_FLOOR_M.at(floor_m));
    let amplitudes_m = HALF_WAVES.map(|waves| rng.within(-1.0..1.0) * amplitude_m * HALF_WAVES[0] / waves);
    let point = |index: usize| {
        let t = index as f32 / SEGMENTS as f32;
        // A cubic Hermite spline between the two ends.
        let smooth = chord * (t * t * (3.0 - 2.0 * t)) + start_tangent * (t * (1.0 - t) * (1.0 - t))
            - end_tangent * (t * t * (1.0 - t));
        let lateral_m: f32 = HALF_WAVES
            .iter()
            .zip(amplitudes_m)
            .map(|(waves, amplitude_m)| amplitude_m * libm::sinf(PI * waves * t))
            .sum();
        let taper = TAPER.at(t.min(1.0 - t));
        quantise(smooth + chord.perp() * (lateral_m * taper / length_m))
    };
    (0..=SEGMENTS).map(point).collect()
}

/// Returns how far inland each point of `line` lies. The points are relative to `node`.
pub fn inland_m(mainland: &Mainland, node: usize, line: &[Vec2], simd: SimdLevel) -> Vec<f32> {
    let samples = line.iter().map(|at| mainland.fields.at(mainland.nodes.position(node) + *at));
    if !samples.clone().any(|sample| coast::is_coastal(&sample)) {
        return samples.map(|sample| sample.inland_m).collect();
    }
    let coves = coast::coves(&mainland.params, &Points::new(origin(mainland, node), line.iter().copied()), simd);
    samples.zip(coves).map(|(sample, cove)| coast::inland_m(&sample, cove)).collect()
}

/// Rounds a position to a quarter of a metre, which an f32 holds exactly relative to a continent's or a district's
/// origin.
fn quantise(at: Vec2) -> Vec2 {
    (at * 4.0).round() / 4.0
}

/// Returns the world position that curves which start at `node` are relative to.
pub fn origin(mainland: &Mainland, node: usize) -> DVec2 {
    mainland.features.to_world(quantise(mainland.nodes.position(node)))
}
