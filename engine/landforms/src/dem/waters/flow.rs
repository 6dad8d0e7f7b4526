//! Routes water off the DEM or into its sea, by a search from the outlets that always continues from the lowest node
//! (Metz, Mitasova and Harmon, 2011). Pits are not filled first, so a stream stays in its bed behind a false dam.

use super::grid::{NEIGHBOURS_8, RoutingGrid};
use super::off_map;
use crate::dem::pyramid::Surroundings;
use crate::waters::priority_flood::priority_flood;

const UNREACHED: u32 = u32::MAX;

pub struct Flow {
    /// Every node except those in the open sea, each after its receiver.
    pub order: Vec<u32>,
    /// For each node, the node that it drains to. An outlet is its own receiver.
    receivers: Vec<u32>,
    /// For each node, the height at which water would spill out of the depression that the node lies in.
    pub spill_m: Vec<f32>,
    /// For each node, the number of nodes in its catchment.
    pub catchments: Vec<u32>,
}

impl Flow {
    /// `sinks` are the lowest nodes of the basins below sea level, which are outlets too.
    pub fn new(grid: &RoutingGrid, surroundings: &Surroundings, sinks: &[usize]) -> Self {
        let heights = &grid.heights;
        let count = grid.count();
        let mut receivers = vec![UNREACHED; count];
        let mut spill_m: Vec<f32> =
            (0..count).map(|node| if grid.is_sea(node) { 0.0 } else { heights[node] }).collect();
        // Priorities may not be negative, so they are heights above the lowest outlet.
        let lowest_m = sinks.iter().map(|sink| heights[*sink]).fold(0.0, f32::min);
        let mut outlets = Vec::new();
        for &sink in sinks {
            receivers[sink] = sink as u32;
            outlets.push((heights[sink] - lowest_m, sink));
        }
        for node in 0..count {
            let coords = grid.coords(node);
            let is_sea = grid.is_sea(node);
            let is_off_map =
                grid.dem_heights[node].is_nan() && off_map::is_beyond(surroundings, grid.lowest_position(node));
            if is_sea || is_off_map || coords.min_element() == 0 || (grid.size - coords).min_element() == 1 {
                receivers[node] = node as u32;
                if !is_sea
                    || NEIGHBOURS_8
                        .iter()
                        .filter_map(|step| grid.node(coords + step))
                        .any(|other| heights[other] >= 0.0)
                {
                    outlets.push((spill_m[node] - lowest_m, node));
                }
            }
        }
        // A step from a border node may wrap around the grid, but only to another border node, and those are all
        // reached already.
        let steps = NEIGHBOURS_8.map(|step| (step.y * grid.size.x + step.x) as isize);
        let order = priority_flood(
            &mut (&mut receivers[..], &mut spill_m[..]),
            outlets,
            |_, node| steps.map(|step| node.wrapping_add_signed(step)).into_iter(),
            |(receivers, spill_m), from, to| {
                *receivers.get_mut(to).filter(|receiver| **receiver == UNREACHED)? = from as u32;
                let own_m = spill_m[to];
                spill_m[to] = own_m.max(spill_m[from]);
                Some(own_m - lowest_m)
            },
        );
        let mut catchments = vec![1; count];
        for node in order.iter().rev().map(|node| *node as usize).filter(|node| receivers[*node] as usize != *node) {
            catchments[receivers[node] as usize] += catchments[node];
        }
        Self { order, receivers, spill_m, catchments }
    }

    pub fn upstream_order(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.order.iter().map(|node| *node as usize)
    }

    /// Returns the node that `node` drains to, or `None` for an outlet.
    pub fn receiver(&self, node: usize) -> Option<usize> {
        Some(self.receivers[node] as usize).filter(|receiver| *receiver != node)
    }
}
