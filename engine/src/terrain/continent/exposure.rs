//! What a continent's shape does to its climate: rain shadows, wet bottoms, deep soil and salt air.

use super::drainage::Drainage;
use super::nodes::Nodes;
use crate::terrain::climate::Exposure;
use crate::terrain::land::Land;
use crate::terrain::math::{byte, lerp, share, smoothstep};
use glam::Vec2;

/// The rain factor that a full byte stands for.
const MOST_RAIN: f32 = 2.5;
/// Nodes along the side of one cell of the rain grid.
const RAIN_STRIDE: usize = 6;

pub(super) fn blend(exposure: &[[u8; 4]], corners: [(usize, f32); 4]) -> Exposure {
    let part = |part: usize| corners.iter().map(|(node, weight)| share(exposure[*node][part]) * weight).sum::<f32>();
    Exposure { rain: part(0) * MOST_RAIN, wetness: part(1), soil: part(2), salinity: part(3) }
}

/// Each node's packed exposure, and its catchment on a logarithmic scale.
pub(super) fn survey(land: &Land, nodes: &Nodes, drainage: &Drainage) -> (Vec<[u8; 4]>, Vec<u8>) {
    let count = nodes.heights.len();
    let width = nodes.width;
    let mut wetness = vec![0.3; count];
    let mut soil = vec![0.5; count];
    let mut flow = vec![0; count];
    // Height over the stream that a node drains to: what lies barely above its stream is wet.
    let mut freeboard_m = vec![0.0; count];
    for node in drainage.upward() {
        let area = drainage.areas_km2[node];
        let below = drainage.receiver(node);
        let slope = drainage.fall(node);
        freeboard_m[node] = if area > 1.5 { 0.0 } else { freeboard_m[below] + slope * drainage.lengths_m[node] };
        wetness[node] = 1.0 / (1.0 + freeboard_m[node] / 9.0) / (1.0 + slope * 9.0);
        // Sediment settles where the slope is gentle, and most where much land drains through.
        soil[node] = smoothstep(0.7, 0.0, slope) * lerp(0.7, 1.0, smoothstep(0.0, 1.0, area));
        flow[node] = byte(libm::log2f(area / 0.02) / 15.0);
    }
    let mut salinity: Vec<f32> = nodes.heights.iter().map(|height| f32::from(*height < 0.0)).collect();
    for field in [&mut wetness, &mut soil, &mut salinity] {
        blur(field, width);
    }
    let (rain, rain_width) = rain(land, nodes);
    let pack = |node: usize| {
        let column = node % width;
        let row = node / width;
        let cell = row / RAIN_STRIDE * rain_width + column / RAIN_STRIDE;
        let part = |at: usize| (at % RAIN_STRIDE) as f32 / RAIN_STRIDE as f32;
        let across = |cell: usize| lerp(rain[cell], rain[cell + 1], part(column));
        let rain = lerp(across(cell), across(cell + rain_width), part(row));
        [rain / MOST_RAIN, wetness[node], soil[node], (salinity[node] * 3.0).min(1.0)].map(byte)
    };
    ((0..count).map(pack).collect(), flow)
}

fn blur(field: &mut [f32], width: usize) {
    for step in [1, width] {
        let before = field.to_vec();
        for ((value, behind), ahead) in field[step..].iter_mut().zip(&before).zip(&before[2 * step..]) {
            *value = 0.5 * *value + 0.25 * (behind + ahead);
        }
    }
}

/// Air that climbs gives rain, and air that has crossed a range has little left.
fn rain(land: &Land, nodes: &Nodes) -> (Vec<f32>, usize) {
    let width = nodes.width / RAIN_STRIDE + 2;
    let depth = nodes.depth / RAIN_STRIDE + 2;
    let step_m = nodes.spacing_m * RAIN_STRIDE as f32;
    let place = |cell: usize| Vec2::new((cell % width) as f32, (cell / width) as f32);
    let mut heights: Vec<f32> = (0..width * depth).map(|cell| nodes.height_at(place(cell) * step_m).max(0.0)).collect();
    blur(&mut heights, width);
    let height = |at: Vec2| {
        let inside = at.min_element() >= 0.0 && at.x + 0.5 < width as f32 && at.y + 0.5 < depth as f32;
        if inside { heights[(at.y + 0.5) as usize * width + (at.x + 0.5) as usize] } else { 0.0 }
    };
    let wind = land.wind();
    let shadow = land.spec().climate.rain_shadow;
    let factor = |cell: usize| {
        let upwind = |steps: u8| height(place(cell) - wind * f32::from(steps));
        let barrier_m =
            (1..28).map(|steps| upwind(steps) - heights[cell] - 0.025 * step_m * f32::from(steps)).fold(0.0, f32::max);
        let climb_m = (height(place(cell) + wind * 2.0) - upwind(3)).max(0.0);
        (1.0 + shadow * climb_m / 900.0) / (1.0 + shadow * barrier_m / 600.0)
    };
    let mut rain: Vec<f32> = (0..width * depth).map(factor).collect();
    blur(&mut rain, width);
    (rain, width)
}
