//! Raises a district's hills from its valleys, by the law of `slopes`, from coarse nodes to fine.

use super::plot::{Plot, Role, Site};
use super::valleys::{COARSEST_M, Valleys};
use crate::mainlands::hillslopes::FINEST_M;
use crate::nodes::Nodes;
use crate::stream_power::{self, Link, Resolution, SlopeLaw};
use crate::waters::drainage::Drainage;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// A sketch is solved at only the first.
pub const RESOLUTIONS: [Resolution; 3] = [
    Resolution { spacing_m: COARSEST_M, iterations: 5 },
    Resolution { spacing_m: 320.0, iterations: 3 },
    Resolution { spacing_m: FINEST_M, iterations: 2 },
];
/// A little disorder, in spacings, lets streams find ways that the coarser nodes did not have.
const LEVEL_DISORDER: f32 = 0.002;
const STEEP_DISORDER: f32 = 0.25;
const MOST_DISORDER: f32 = 0.1;
/// The first guess lies this share of the way from the trunks to the hilltops.
const GUESS: f32 = 0.5;

/// No slope between two nodes is steeper.
const SHEER: f32 = 0.95;

/// A flood plain rises this much to the metre.
const PLAIN_SLOPE: f32 = 0.0004;
/// Beside a stream of this catchment the first step up is eased to this, which gives it a floor.
const FLOORED_KM2: Ramp = Ramp(8.0, 40.0);

const FLOOR_EASING: f32 = 0.2;
const FLOORS_BELOW_KM2: f32 = 0.3;

/// A glacier levels the bed that it fills, and steepens the walls above it.
const GLACIER_EASING: f32 = 0.6;
const HEADWALL_EASING: f32 = 1.12;
/// From this catchment it carves a trough, whose half width is this much for the cube root of each km².
const TROUGH_KM2: f32 = 1.1;
const TROUGH_M: f32 = 150.0;
/// A trunk's reaches this far beyond its floor.
const TRUNK_TROUGH_M: f32 = 170.0;
/// By the distance from its middle in half widths: a nearly level floor, a wall, and the shoulder above.
const TROUGH_WALL: Ramp = Ramp(0.7, 1.7);
const TROUGH_SHOULDER: Ramp = Ramp(2.6, 3.8);
const TROUGH_EASING: [f32; 2] = [0.25, 1.3];
/// Where it begins, this far under the hilltops, it scoops a cirque with a nearly level floor and a step below.
const CIRQUE_BELOW_M: [Ramp; 2] = [Ramp(1000.0, 750.0), Ramp(150.0, 300.0)];
const CIRQUE_KM2: Ramp = Ramp(3.0, 1.6);
const CIRQUE_EASING: f32 = 0.22;

/// By the catchment: a larger stream has cut its way down through the cliff.
pub const HANGING_KM2: Ramp = Ramp(0.9, 0.1);

/// Where a node lies in the nearest glacier's trough.
#[derive(Clone, Copy, Default)]
struct Trough {
    aside_m: f32,
    half_width_m: f32,
}

pub struct Raised {
    pub plot: Plot,
    /// That of the last round.
    pub drainage: Drainage,
}

pub fn raise(valleys: &Valleys, resolutions: &[Resolution], rng: Rng, simd: SimdLevel) -> Raised {
    let mut raised = solve(valleys, resolutions[0], None, rng, simd);
    for resolution in &resolutions[1..] {
        raised = solve(valleys, *resolution, Some(&raised.plot.nodes), rng, simd);
    }
    raised
}

fn solve(
    valleys: &Valleys,
    Resolution { spacing_m, iterations }: Resolution,
    coarser: Option<&Nodes>,
    rng: Rng,
    simd: SimdLevel,
) -> Raised {
    let mut plot = Plot::new(valleys, spacing_m, simd);
    let rng = rng.with(spacing_m as u64);
    for (node, site) in plot.sites.iter().enumerate().filter(|(_, site)| site.role == Role::Free) {
        let at = plot.nodes.position(node);
        let guess_m = match coarser {
            Some(coarser) => coarser.height_at(at),
            None => lerp(valleys.mainland.nodes.height_at(valleys.to_mainland(at)).max(0.0), site.tops_m, GUESS),
        };
        let disorder = LEVEL_DISORDER + (STEEP_DISORDER * site.forces.uplift).min(MOST_DISORDER);
        plot.nodes.heights[node] = guess_m.max(site.floor_m) + rng.with(node as u64).unit(0) * spacing_m * disorder;
    }

    let mut law = Law {
        sites: &plot.sites,
        levels: &plot.levels,
        outlets: &plot.outlets,
        cliffs_m: valleys.mainland.rules.shape.cliffs_m,
        troughs: vec![Trough::default(); plot.sites.len()],
    };
    let drainage = stream_power::solve(&mut law, &mut plot.nodes, iterations);
    slide(&mut plot);
    Raised { plot, drainage }
}

struct Law<'a> {
    sites: &'a [Site],
    levels: &'a [f32],
    outlets: &'a [u32],
    cliffs_m: f32,
    troughs: Vec<Trough>,
}

impl SlopeLaw for Law<'_> {
    fn route(&mut self, nodes: &Nodes) -> Drainage {
        Drainage::towards(nodes, self.levels, self.outlets)
    }

    #[inline]
    fn height_m(&mut self, Link { node, receiver, receiver_m, length_m, area_km2 }: Link, drainage: &Drainage) -> f32 {
        let site = &self.sites[node];
        let below = &self.sites[receiver];
        let base_m = match (receiver_m, below.role) {
            (Some(receiver_m), _) => receiver_m,
            (None, Role::Sea) => {
                below.base_m(self.levels[receiver]) + self.cliffs_m * site.cliff * HANGING_KM2.at(area_km2)
            }
            (None, _) => below.base_m(self.levels[receiver]),
        };
        let below_km2 = if below.role == Role::Free { drainage.areas_km2[receiver] } else { 0.0 };
        let mut easing =
            if area_km2 < FLOORS_BELOW_KM2 { lerp(1.0, FLOOR_EASING, FLOORED_KM2.at(below_km2)) } else { 1.0 };
        if site.ice > 0.0 {
            self.troughs[node] = match below.role {
                _ if area_km2 >= TROUGH_KM2 => Trough { aside_m: 0.0, half_width_m: TROUGH_M * libm::cbrtf(area_km2) },
                Role::Free if site.beyond_m > length_m => {
                    Trough { aside_m: self.troughs[receiver].aside_m + length_m, ..self.troughs[receiver] }
                }
                _ => Trough { aside_m: site.beyond_m.clamp(1.0, length_m), half_width_m: TRUNK_TROUGH_M },
            };
            easing = lerp(easing, glacial_easing(self.troughs[node], site.tops_m - base_m, area_km2), site.ice);
        }
        rise(site, base_m, length_m, area_km2, easing)
    }
}

/// Landslides. A node that drains away from a deep valley beside it would otherwise stand over that as a tower.
fn slide(Plot { nodes, sites, .. }: &mut Plot) {
    let limit_m = SHEER * nodes.spacing_m;
    let free = || (0..sites.len()).filter(|node| sites[*node].role == Role::Free);
    for node in free().chain(free().rev()) {
        let least_m = nodes.heights[node] - 0.5 * limit_m;
        let below = nodes.neighbours_with(node, &nodes.heights, |height_m| height_m < least_m);
        let on_land = below.filter(|(other, _)| matches!(sites[*other].role, Role::Free | Role::Axis));
        nodes.heights[node] = on_land
            .map(|(other, length_m)| nodes.heights[other] + SHEER * length_m)
            .fold(nodes.heights[node], f32::min);
    }
}

/// A node's height, from that of its receiver.
#[inline]
fn rise(site: &Site, base_m: f32, length_m: f32, area_km2: f32, easing: f32) -> f32 {
    if site.beyond_m < 0.0 {
        return (base_m + PLAIN_SLOPE * length_m).max(site.floor_m);
    }
    site.forces.rise(base_m, length_m.min(site.beyond_m + 1.0), area_km2, easing).max(site.floor_m)
}

/// The factor on the slope where ice has been.
fn glacial_easing(Trough { aside_m, half_width_m }: Trough, under_tops_m: f32, area_km2: f32) -> f32 {
    if aside_m == 0.0 {
        let cirque = CIRQUE_BELOW_M[0].at(under_tops_m) * CIRQUE_BELOW_M[1].at(under_tops_m) * CIRQUE_KM2.at(area_km2);
        return lerp(GLACIER_EASING, CIRQUE_EASING, cirque);
    }
    let out = aside_m / half_width_m.max(1.0);

    lerp(lerp(TROUGH_EASING[0], TROUGH_EASING[1], TROUGH_WALL.at(out)), HEADWALL_EASING, TROUGH_SHOULDER.at(out))
}
