//! Packs a district's solved nodes into [`Cell`]s, with the wetness and the soil that follow from its drainage.

use super::domain::{Domain, Role};
use super::relief::HANGING_KM2;
use crate::mainlands::hillslopes::{Cell, NO_DIRECTION};
use crate::nodes::DIRECTIONS;
use crate::waters::drainage::Drainage;
use crate::waters::wetness::{WetnessAndSoil, flow_byte};
use thalweg_kernels::math::byte;

/// The wetness and the soil of outlets. When these fields are blurred, foreign nodes count as having the same values,
/// because those just across the border lie on the same valley floor.
const OUTLET_WETNESS_AND_SOIL: [f32; 2] = [0.8, 0.9];
/// The catchment that the flow map shows on a trunk's axis.
const TRUNK_KM2: f32 = 40.0;

pub fn pack(domain: &Domain, drainage: &Drainage, areas_km2: &[f32]) -> Vec<Cell> {
    let Domain { nodes, infos, .. } = domain;
    let WetnessAndSoil { wetness, soil } = WetnessAndSoil::new(nodes, drainage, areas_km2, OUTLET_WETNESS_AND_SOIL);
    let donors = drainage.main_donors();
    let direction = |from: usize, to: usize| {
        let is_direction = |(x, z): &(isize, isize)| from.wrapping_add_signed(z * nodes.width as isize + x) == to;
        DIRECTIONS.iter().position(is_direction).map_or(NO_DIRECTION, |index| index as u8)
    };
    let cell = |node: usize| {
        let info = &infos[node];
        if info.role == Role::Foreign {
            return Cell { height_m: nodes.heights[node], ..Cell::default() };
        }
        let is_exposed = info.role == Role::Free && info.floor_distance_m > 0.0;
        let is_trunk = info.role == Role::Axis && info.floor_distance_m < nodes.spacing_m / 2.0;
        Cell {
            height_m: nodes.heights[node],
            receiver_direction: direction(node, drainage.receiver(node)),
            donor_direction: direction(node, donors[node] as usize),
            flow: flow_byte(if is_trunk { TRUNK_KM2 } else { areas_km2[node] }),
            wetness: byte(wetness[node]),
            soil: byte(soil[node]),
            cliff: byte(info.cliff * HANGING_KM2.at(areas_km2[node]) * f32::from(is_exposed)),
            ice: byte(info.ice),
            is_own: 1,
        }
    };
    (0..infos.len()).map(cell).collect()
}
