//! Shapes the very tops of peaks and volcanoes. Erosion leaves a mountain's highest point somewhere near its middle, and
//! breaches a volcano's rim.

use super::channels::Channels;
use super::fields::{Fields, NONE, Summit};
use super::frame::Frame;
use crate::drawn::canvas::Canvas;
use crate::nodes::Nodes;
use glam::Vec2;
use thalweg_kernels::math::{lerp, smoothstep};

/// The top is restored to a cone, which fades out this fraction of the mountain's radius beyond the summit or the rim.
const TOP_FRACTION: f32 = 0.22;
/// However wide the mountain is, the cone reaches no farther than this many heights, and has at least this slope.
const MAX_TOP_HEIGHTS: f32 = 0.8;
const MIN_TOP_SLOPE: f32 = 0.4;
/// The cone's slope, as a multiple of the mountain's mean slope.
const TOP_STEEPNESS: f32 = 1.7;
/// Noise varies the distance from the centre by this fraction, and lowers a rim by up to this fraction of its radius.
const OUTLINE_NOISE: f32 = 0.3;
const RIM_NOTCHES: f32 = 0.3;
/// A crater's depth and the radius of its flat floor, as fractions of its radius, and its most as one of the volcano's
/// height.
const CRATER_DEPTH: f32 = 0.65;
const CRATER_FLOOR: f32 = 0.2;
const MAX_CRATER_DEPTH: f32 = 0.35;

/// Returns the nodes within about `reach_m` of `centre`, each with its noisy distance and that noise.
fn nodes_around(frame: &Frame, nodes: &Nodes, summit: &Summit, centre: Vec2, reach_m: f32) -> Vec<(usize, f32, f32)> {
    let cells = Canvas::covering([centre - 1.3 * reach_m, centre + 1.3 * reach_m], nodes.spacing_m);
    let near = cells.positions().filter_map(|at| Some(nodes.bilinear(at + 0.5 * nodes.spacing_m)?[0].0));
    let near: Vec<usize> = near.filter(|node| nodes.heights[*node] > 0.0).collect();
    let noise = frame.noise(
        "tops",
        0.6 * (TOP_FRACTION * summit.radius_m).min(summit.height_m),
        3,
        near.iter().map(|node| nodes.position(*node)),
    );
    let distance_m = |node: usize, noise: f32| nodes.position(node).distance(centre) * (1.0 + OUTLINE_NOISE * noise);
    near.into_iter().zip(noise).map(|(node, noise)| (node, distance_m(node, noise), noise)).collect()
}

/// Raises each peak's top to its height at the drawn point, and closes each volcano's rim.
pub(super) fn restore(frame: &Frame, fields: &Fields, channels: &Channels, nodes: &mut Nodes) {
    for (summit, centre) in fields.summits.iter().filter_map(|summit| Some((summit, summit.centre?))) {
        let fade_m = (TOP_FRACTION * summit.radius_m).min(MAX_TOP_HEIGHTS * summit.height_m).max(2.5 * nodes.spacing_m);
        let slope = (TOP_STEEPNESS * summit.height_m / summit.radius_m).max(MIN_TOP_SLOPE);
        for (node, distance_m, noise) in nodes_around(frame, nodes, summit, centre, summit.crater_m + fade_m) {
            let outside_m = (distance_m - summit.crater_m.max(0.5 * nodes.spacing_m)).max(0.0);
            // Until the crater is dug, a dome stands in its place, so that no lake or river forms there.
            let dome_m = (summit.crater_m - distance_m).max(0.0);
            let cone_m = summit.height_m + dome_m - slope * outside_m - RIM_NOTCHES * summit.crater_m * noise.max(0.0);
            if channels.rivers[node] == 0 && channels.lakes[node] == NONE {
                let height_m = nodes.heights[node];
                nodes.heights[node] = lerp(height_m, height_m.max(cone_m), smoothstep(fade_m, 0.0, outside_m));
            }
        }
    }
}

/// Digs each volcano's crater. It stays dry, because the water has been routed without it.
pub(super) fn dig_craters(frame: &Frame, fields: &Fields, nodes: &mut Nodes) {
    for (summit, centre) in fields.summits.iter().filter_map(|summit| Some((summit, summit.centre?))) {
        let depth_m = (CRATER_DEPTH * summit.crater_m).min(MAX_CRATER_DEPTH * summit.height_m);
        // The nodes of the rim itself must keep their height.
        let radius_m = summit.crater_m - 0.5 * nodes.spacing_m;
        for (node, distance_m, _) in nodes_around(frame, nodes, summit, centre, summit.crater_m) {
            if distance_m < radius_m {
                // Half of a smooth step leaves the wall steep right up to the rim.
                let wall = 2.0 * smoothstep(CRATER_FLOOR, 2.0 - CRATER_FLOOR, distance_m / radius_m);
                nodes.heights[node] = nodes.heights[node].min(summit.height_m - depth_m * (1.0 - wall));
            }
        }
    }
}
