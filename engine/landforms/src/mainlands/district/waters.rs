//! A district's lakes and rivers: the continent's first, and then its own, which run into those.

use super::plot::{Plot, Role};
use super::valleys::Valleys;
use crate::features::Features;
use crate::mainlands::trunks::{Reach, half_width_m};
use crate::polylines::{Kind, Point};
use crate::waters::drainage::Drainage;
use crate::waters::lakes::{self, Lakes};
use crate::waters::rivers::{self, Tracing};
use thalweg_kernels::math::Ramp;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Lines of this group and above are others'. The district needs them only while it is solved.
pub const FOREIGN: u32 = 1 << 20;
/// Oxbows are numbered from here, past its lakes and past the large ones.
pub const OXBOWS: u32 = 1 << 10;

/// Basins are not dug this near to a trunk's floor, whose river would run into them.
const SPARED_M: f32 = 330.0;
/// They are dug along the streams, by the catchment, and no deeper than this and this much for each unit of uplift.
const DUG_KM2: Ramp = Ramp(0.0, 0.3);
const SHALLOWEST_M: f32 = 5.0;
const DEEPEST: f32 = 220.0;
/// Glaciers leave this many more lakes for each 1,000 km², and dry land has fewer.
const TARNS: f32 = 9.0;

/// A stream runs this far below its floor.
const INCISION_M: f32 = 0.9;
const LOWEST_M: f32 = 0.05;
const SPRING_WIDTH: f32 = 0.4;
/// The ground is held level this far beside the water.
const BANK_M: f32 = 2.5;
/// Past its junction it follows the valley for this many nodes in search of the river there, and then looks this far.
const OVERRUN: usize = 12;
const LAST_REACH_M: f32 = 200.0;
/// Streams wind less than trunks, to stay on their narrow floors.
const MEANDER: f32 = 0.55;

pub struct Watered {
    /// With each catchment weighted by its runoff.
    pub drainage: Drainage,
    pub areas_km2: Vec<f32>,
    pub flooded: Vec<bool>,
    /// For each of the valleys, in the district's frame.
    pub reaches: Vec<Option<Reach>>,
}

/// Adds to `features`. `rough` is the drainage that the heights were last built on.
pub fn add(
    valleys: &Valleys,
    plot: &mut Plot,
    rough: &Drainage,
    rng: Rng,
    features: &mut Features,
    simd: SimdLevel,
) -> Watered {
    let rules = &valleys.mainland.rules;
    dig_basins(rules.shape.lakes, plot, rough, rng);
    let reaches = reaches(valleys, simd);
    let group = |is_own: bool| if is_own { 0 } else { FOREIGN };

    // Shores come first among the lines.
    for (lake, ring) in &valleys.shores {
        features.polylines.add(Kind::Shore, FOREIGN + lake, ring);
    }
    let all_reaches = || valleys.all.iter().zip(&reaches).filter_map(|(valley, reach)| Some((valley, reach.as_ref()?)));
    let oxbows = all_reaches().flat_map(|(valley, reach)| reach.oxbows.iter().map(move |ring| (valley.is_own, ring)));
    for (number, (is_own, ring)) in (OXBOWS..).zip(oxbows) {
        features.polylines.add(Kind::Shore, group(is_own) + number, ring);
    }
    let mut drainage = Drainage::towards(&plot.nodes, &plot.levels, &plot.outlets);
    let mut lakes = fill(plot, &mut drainage, features, rules.rng, simd);
    for (valley, reach) in all_reaches() {
        features.polylines.add(Kind::Reach, group(valley.is_own), &reach.points);
    }

    let cell_km2 = plot.nodes.spacing_m * plot.nodes.spacing_m / 1e6;
    let runoff_km2 = drainage.gather(|node| cell_km2 * plot.sites[node].runoff);
    let areas_km2 = std::mem::replace(&mut drainage.areas_km2, runoff_km2);
    let follow = |path: &[usize]| follow(plot, &drainage, &lakes, rules.shape.river_km2, path);
    let tracing = Tracing {
        river_km2: rules.shape.river_km2,
        meander: MEANDER * rules.shape.meander,
        last_reach_m: LAST_REACH_M,
        follow: &follow,
    };
    rivers::trace(&tracing, rng, &plot.nodes, &drainage, &lakes, &mut features.polylines);

    for (flooded, site) in lakes.flooded.iter_mut().zip(&plot.sites) {
        *flooded |= site.role == Role::Lake;
    }
    Watered { drainage, areas_km2, flooded: lakes.flooded, reaches }
}

fn reaches(valleys: &Valleys, simd: SimdLevel) -> Vec<Option<Reach>> {
    let in_frame = |mut reach: Reach| {
        let shift = (reach.origin - valleys.origin).as_vec2();
        reach.points.iter_mut().chain(reach.oxbows.iter_mut().flatten()).for_each(|point| point.at += shift);
        Reach { origin: valleys.origin, ..reach }
    };
    valleys.all.iter().map(|valley| Reach::of(valleys.mainland, valley.upper_end?, simd).map(in_frame)).collect()
}

fn dig_basins(per_1000_km2: f32, plot: &mut Plot, drainage: &Drainage, rng: Rng) {
    let cell_km2 = plot.nodes.spacing_m * plot.nodes.spacing_m / 1e6;
    let rate = |node: usize| per_1000_km2 * (plot.sites[node].runoff.min(1.0) + TARNS * plot.sites[node].ice);
    let expected = drainage.upward().map(rate).sum::<f32>() * cell_km2 / 1000.0;
    let before = plot.nodes.heights.clone();
    lakes::dig_basins((expected + rng.named("lake count").unit(0)) as usize, rng, &mut plot.nodes, drainage);
    for (node, site) in plot.sites.iter().enumerate() {
        let dug_m = (before[node] - plot.nodes.heights[node]).min(SHALLOWEST_M + DEEPEST * site.forces.uplift);
        let share = if site.beyond_m < SPARED_M { 0.0 } else { DUG_KM2.at(drainage.areas_km2[node]) };
        plot.nodes.heights[node] = before[node] - dug_m * share;
    }
}

/// No lake spreads over the outlets, or beyond them.
fn fill(plot: &mut Plot, drainage: &mut Drainage, features: &mut Features, rng: Rng, simd: SimdLevel) -> Lakes {
    let heights = plot.nodes.heights.clone();
    let fixed = || (0..heights.len()).filter(|node| plot.sites[*node].role != Role::Free);
    fixed().for_each(|node| plot.nodes.heights[node] = f32::MAX);
    let lakes = lakes::fill(&mut plot.nodes, drainage, features, rng, simd);
    fixed().for_each(|node| plot.nodes.heights[node] = heights[node]);
    lakes
}

/// A point at each node of `path`, and on down the drainage to its outlet.
fn follow(plot: &Plot, drainage: &Drainage, lakes: &Lakes, river_km2: f32, path: &[usize]) -> Vec<Point> {
    let nodes = &plot.nodes;
    let last = path[path.len() - 1];
    let lowest_alike = |node: usize| {
        let alike = nodes
            .neighbours(node)
            .map(|(other, _)| other)
            .filter(|other| plot.sites[*other].role == plot.sites[node].role);
        alike
            .filter(|other| nodes.heights[*other] < nodes.heights[node])
            .min_by(|a, b| nodes.heights[*a].total_cmp(&nodes.heights[*b]))
    };
    let onward = |node: &usize| match plot.sites[*node].role {
        Role::Free => Some(drainage.receiver(*node)),
        Role::Axis => lowest_alike(*node),
        // One step more, to be well out from a shore that the ground rounds off.
        Role::Sea if drainage.areas_km2[*node] > 0.0 => lowest_alike(*node),
        _ => None,
    };
    let most_km2 = drainage.areas_km2[last].max(river_km2);
    let point = |node: usize| {
        let is_still = lakes.flooded[node] || matches!(plot.sites[node].role, Role::Sea | Role::Lake);
        let level_m = if is_still { drainage.filled[node] } else { (drainage.filled[node] - INCISION_M).max(LOWEST_M) };
        let runoff_km2 = if plot.sites[node].role == Role::Free { drainage.areas_km2[node] } else { most_km2 };
        Point {
            at: nodes.position(node),
            level_m,
            half_width_m: half_width_m(runoff_km2.clamp(river_km2, most_km2)),
            plain_m: BANK_M,
        }
    };
    let beyond = std::iter::successors(onward(&last), onward).take(OVERRUN);
    let mut points: Vec<Point> = path.iter().copied().chain(beyond).map(point).collect();
    if !lakes.flooded[path[0]] {
        points[0].half_width_m *= SPRING_WIDTH;
    }
    points
}
