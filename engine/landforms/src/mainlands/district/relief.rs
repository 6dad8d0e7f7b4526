//! Solves the heights of a district's hills upward from its valleys, by the law in `slopes`, from coarse nodes to fine.

use super::domain::{Domain, NodeInfo, Role};
use super::valleys::{COARSEST_M, Valleys};
use crate::mainlands::hillslopes::FINEST_M;
use crate::nodes::Nodes;
use crate::stream_power::{self, Link, Resolution, SlopeLaw};
use crate::waters::drainage::Drainage;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The passes of the solve. A proxy runs only the first.
pub const RESOLUTIONS: [Resolution; 3] = [
    Resolution { spacing_m: COARSEST_M, iterations: 5 },
    Resolution { spacing_m: 320.0, iterations: 3 },
    Resolution { spacing_m: FINEST_M, iterations: 2 },
];
/// The initial heights get a random perturbation, which lets streams find paths that the coarser nodes did not have.
/// Its max is this many node spacings, plus a limited term that grows with the uplift.
const BASE_PERTURBATION: f32 = 0.002;
const UPLIFT_PERTURBATION: f32 = 0.25;
const MAX_UPLIFT_PERTURBATION: f32 = 0.1;
/// The initial guess of the heights, as a fraction of the relief from the trunks to the hilltops.
const GUESS_FRACTION: f32 = 0.5;

/// Landslides reduce any steeper slope between two nodes to this.
const MAX_SLOPE: f32 = 0.95;

/// The slope of a flood plain, as rise over run.
const PLAIN_SLOPE: f32 = 0.0004;
/// Over this range of a stream's catchment, the factor on the slope of the first link up from the stream goes from 1 to
/// `FLOOR_SLOPE_FACTOR`. That gives the stream a valley floor.
const FLOORED_KM2: Ramp = Ramp(8.0, 40.0);

const FLOOR_SLOPE_FACTOR: f32 = 0.2;
/// Only nodes with a smaller catchment than this are flattened into a floor.
const FLOORS_BELOW_KM2: f32 = 0.3;

/// The factors on the slope along a glacier's bed, which the ice flattens, and on the walls above, which it steepens.
const GLACIER_SLOPE_FACTOR: f32 = 0.6;
const HEADWALL_SLOPE_FACTOR: f32 = 1.12;
/// A glacier with at least this catchment carves a trough.
const TROUGH_KM2: f32 = 1.1;
/// A trough's half width is this times the cube root of its catchment in km².
const TROUGH_M: f32 = 150.0;
/// The half width of a trunk's trough, measured from the edge of the valley floor.
const TRUNK_TROUGH_M: f32 = 170.0;
/// A trough's cross-section, by the distance from its centreline in half widths. This ramp leads from the nearly flat
/// floor to the wall, and the next one from the wall to the shoulder above it.
const TROUGH_WALL: Ramp = Ramp(0.7, 1.7);
const TROUGH_SHOULDER: Ramp = Ramp(2.6, 3.8);
/// The factors on the slope on a trough's floor and on its wall.
const TROUGH_SLOPE_FACTOR: [f32; 2] = [0.25, 1.3];
/// At its head, a glacier scoops a cirque with a nearly flat floor and a step below it. These ramps bound how far below
/// the hilltops that happens.
const CIRQUE_BELOW_M: [Ramp; 2] = [Ramp(1000.0, 750.0), Ramp(150.0, 300.0)];
const CIRQUE_KM2: Ramp = Ramp(3.0, 1.6);
const CIRQUE_SLOPE_FACTOR: f32 = 0.22;

/// Scales a sea cliff's height by the catchment. A small stream hangs above the cliff, but a larger one has cut down
/// through it.
pub const HANGING_KM2: Ramp = Ramp(0.9, 0.1);

/// A node's position across the nearest glacial trough.
#[derive(Clone, Copy, Default)]
struct Trough {
    lateral_m: f32,
    half_width_m: f32,
}

/// A district's solved heights.
pub struct Relief {
    pub domain: Domain,
    /// The drainage of the solver's last iteration.
    pub drainage: Drainage,
}

pub fn solve(valleys: &Valleys, resolutions: &[Resolution], rng: Rng, simd: SimdLevel) -> Relief {
    let mut relief = solve_resolution(valleys, resolutions[0], None, rng, simd);
    for resolution in &resolutions[1..] {
        relief = solve_resolution(valleys, *resolution, Some(&relief.domain.nodes), rng, simd);
    }
    relief
}

fn solve_resolution(
    valleys: &Valleys,
    Resolution { spacing_m, iterations }: Resolution,
    coarser: Option<&Nodes>,
    rng: Rng,
    simd: SimdLevel,
) -> Relief {
    let mut domain = Domain::new(valleys, spacing_m, simd);
    let rng = rng.with(spacing_m as u64);
    for (node, info) in domain.infos.iter().enumerate().filter(|(_, info)| info.role == Role::Free) {
        let at = domain.nodes.position(node);
        let guess_m = match coarser {
            Some(coarser) => coarser.height_at(at),
            None => lerp(
                valleys.mainland.nodes.height_at(valleys.to_mainland(at)).max(0.0),
                info.hilltops_m,
                GUESS_FRACTION,
            ),
        };
        let perturbation =
            BASE_PERTURBATION + (UPLIFT_PERTURBATION * info.slope_params.uplift).min(MAX_UPLIFT_PERTURBATION);
        domain.nodes.heights[node] =
            guess_m.max(info.floor_m) + rng.with(node as u64).unit(0) * spacing_m * perturbation;
    }

    let mut law = Law {
        infos: &domain.infos,
        water_levels: &domain.water_levels,
        outlets: &domain.outlets,
        cliffs_m: valleys.mainland.params.shape.cliffs_m,
        troughs: vec![Trough::default(); domain.infos.len()],
    };
    let drainage = stream_power::solve(&mut law, &mut domain.nodes, iterations);
    apply_landslides(&mut domain);
    Relief { domain, drainage }
}

struct Law<'a> {
    infos: &'a [NodeInfo],
    water_levels: &'a [f32],
    outlets: &'a [u32],
    cliffs_m: f32,
    troughs: Vec<Trough>,
}

impl SlopeLaw for Law<'_> {
    fn route(&mut self, nodes: &Nodes) -> Drainage {
        Drainage::route_to_outlets(nodes, self.water_levels, self.outlets)
    }

    #[inline]
    fn height_m(&mut self, Link { node, receiver, receiver_m, length_m, area_km2 }: Link, drainage: &Drainage) -> f32 {
        let info = &self.infos[node];
        let receiver_info = &self.infos[receiver];
        let base_m = match (receiver_m, receiver_info.role) {
            (Some(receiver_m), _) => receiver_m,
            (None, Role::Sea) => {
                receiver_info.base_m(self.water_levels[receiver])
                    + self.cliffs_m * info.cliff * HANGING_KM2.at(area_km2)
            }
            (None, _) => receiver_info.base_m(self.water_levels[receiver]),
        };
        let receiver_km2 = if receiver_info.role == Role::Free { drainage.areas_km2[receiver] } else { 0.0 };
        let mut slope_factor =
            if area_km2 < FLOORS_BELOW_KM2 { lerp(1.0, FLOOR_SLOPE_FACTOR, FLOORED_KM2.at(receiver_km2)) } else { 1.0 };
        if info.ice > 0.0 {
            self.troughs[node] = match receiver_info.role {
                _ if area_km2 >= TROUGH_KM2 => {
                    Trough { lateral_m: 0.0, half_width_m: TROUGH_M * libm::cbrtf(area_km2) }
                }
                Role::Free if info.floor_distance_m > length_m => {
                    Trough { lateral_m: self.troughs[receiver].lateral_m + length_m, ..self.troughs[receiver] }
                }
                _ => Trough { lateral_m: info.floor_distance_m.clamp(1.0, length_m), half_width_m: TRUNK_TROUGH_M },
            };
            slope_factor = lerp(
                slope_factor,
                glacial_slope_factor(self.troughs[node], info.hilltops_m - base_m, area_km2),
                info.ice,
            );
        }
        rise(info, base_m, length_m, area_km2, slope_factor)
    }
}

/// Lowers each node until its slope to the land around it is at most [`MAX_SLOPE`]. A node that drains away from a deep
/// valley beside it would otherwise tower over that valley.
fn apply_landslides(Domain { nodes, infos, .. }: &mut Domain) {
    let limit_m = MAX_SLOPE * nodes.spacing_m;
    let free = || (0..infos.len()).filter(|node| infos[*node].role == Role::Free);
    for node in free().chain(free().rev()) {
        let threshold_m = nodes.heights[node] - 0.5 * limit_m;
        let lower = nodes.neighbours_with(node, &nodes.heights, |height_m| height_m < threshold_m);
        let on_land = lower.filter(|(other, _)| matches!(infos[*other].role, Role::Free | Role::Axis));
        nodes.heights[node] = on_land
            .map(|(other, length_m)| nodes.heights[other] + MAX_SLOPE * length_m)
            .fold(nodes.heights[node], f32::min);
    }
}

/// Returns a node's height, given the height `base_m` of its receiver.
#[inline]
fn rise(info: &NodeInfo, base_m: f32, length_m: f32, area_km2: f32, slope_factor: f32) -> f32 {
    if info.floor_distance_m < 0.0 {
        return (base_m + PLAIN_SLOPE * length_m).max(info.floor_m);
    }
    info.slope_params.rise(base_m, length_m.min(info.floor_distance_m + 1.0), area_km2, slope_factor).max(info.floor_m)
}

/// Returns the factor on the slope of a fully glaciated node.
fn glacial_slope_factor(Trough { lateral_m, half_width_m }: Trough, below_hilltops_m: f32, area_km2: f32) -> f32 {
    if lateral_m == 0.0 {
        let cirque =
            CIRQUE_BELOW_M[0].at(below_hilltops_m) * CIRQUE_BELOW_M[1].at(below_hilltops_m) * CIRQUE_KM2.at(area_km2);
        return lerp(GLACIER_SLOPE_FACTOR, CIRQUE_SLOPE_FACTOR, cirque);
    }
    let out = lateral_m / half_width_m.max(1.0);

    lerp(
        lerp(TROUGH_SLOPE_FACTOR[0], TROUGH_SLOPE_FACTOR[1], TROUGH_WALL.at(out)),
        HEADWALL_SLOPE_FACTOR,
        TROUGH_SHOULDER.at(out),
    )
}
