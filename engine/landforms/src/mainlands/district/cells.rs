//! Packs a district's solved nodes, with what its drainage says of the wetness and the soil.

use super::plot::{Plot, Role};
use super::relief::HANGING_KM2;
use crate::mainlands::hillslopes::{Cell, NO_WAY};
use crate::nodes::WAYS;
use crate::waters::bottoms::{Bottoms, flow_byte};
use crate::waters::drainage::Drainage;
use thalweg_kernels::math::byte;

/// The outlets' wetness and soil, which foreign nodes share: those across the border lie on the same valley's floor.
const OUTLET: [f32; 2] = [0.8, 0.9];
/// The catchment that the flow map shows on a trunk's axis.
const TRUNK_KM2: f32 = 40.0;

pub fn pack(plot: &Plot, drainage: &Drainage, areas_km2: &[f32]) -> Vec<Cell> {
    let Plot { nodes, sites, .. } = plot;
    let Bottoms { wetness, soil } = Bottoms::new(nodes, drainage, areas_km2, OUTLET);
    let donors = drainage.main_donors();
    let way = |from: usize, to: usize| {
        let is_way = |(x, z): &(isize, isize)| from.wrapping_add_signed(z * nodes.width as isize + x) == to;
        WAYS.iter().position(is_way).map_or(NO_WAY, |way| way as u8)
    };
    let cell = |node: usize| {
        let site = &sites[node];
        if site.role == Role::Foreign {
            return Cell { height_m: nodes.heights[node], ..Cell::default() };
        }
        let is_exposed = site.role == Role::Free && site.beyond_m > 0.0;
        let is_trunk = site.role == Role::Axis && site.beyond_m < nodes.spacing_m / 2.0;
        Cell {
            height_m: nodes.heights[node],
            below: way(node, drainage.receiver(node)),
            above: way(node, donors[node] as usize),
            flow: flow_byte(if is_trunk { TRUNK_KM2 } else { areas_km2[node] }),
            wetness: byte(wetness[node]),
            soil: byte(soil[node]),
            cliff: byte(site.cliff * HANGING_KM2.at(areas_km2[node]) * f32::from(is_exposed)),
            ice: byte(site.ice),
            is_own: 1,
        }
    };
    (0..sites.len()).map(cell).collect()
}
