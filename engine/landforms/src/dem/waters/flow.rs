//! Routes water off the map or into its sea, by a search from the outlets that always goes on from the lowest node
//! (Metz, Mitasova and Harmon, 2011). Pits are not filled first, so a stream keeps to its bed behind a false dam.

use super::grid::{AROUND, Grid};
use super::onward;
use crate::dem::pyramid::Surroundings;
use crate::waters::priority_flood::priority_flood;

const UNREACHED: u32 = u32::MAX;

pub struct Flow {
    /// Each node but those of the open sea, after the node that it drains to.
    pub order: Vec<u32>,
    /// An outlet has itself.
    receivers: Vec<u32>,
    /// The height at which water would spill out of the hollow that a node lies in.
    pub spill_m: Vec<f32>,
    /// In nodes.
    pub catchments: Vec<u32>,
}

impl Flow {
    pub fn new(grid: &Grid, land: &Surroundings) -> Self {
        let heights = &grid.heights;
        let count = grid.count();
        let mut receivers = vec![UNREACHED; count];
        let mut spill_m: Vec<f32> = heights.iter().map(|height| height.max(0.0)).collect();
        let mut outlets = Vec::new();
        for node in 0..count {
            let place = grid.place(node);
            let is_sea = heights[node] < 0.0;
            let is_off_map = grid.surveyed[node].is_nan() && onward::is_beyond(land, grid.bottom(node));
            if is_sea || is_off_map || place.min_element() == 0 || (grid.size - place).min_element() == 1 {
                receivers[node] = node as u32;
                if !is_sea
                    || AROUND.iter().filter_map(|step| grid.node(place + step)).any(|other| heights[other] >= 0.0)
                {
                    outlets.push((spill_m[node], node));
                }
            }
        }
        // A step from the rim may lead around the grid, but only to the rim again, which is all reached.
        let steps = AROUND.map(|step| (step.y * grid.size.x + step.x) as isize);
        let order = priority_flood(
            &mut (&mut receivers[..], &mut spill_m[..]),
            outlets,
            |_, node| steps.map(|step| node.wrapping_add_signed(step)).into_iter(),
            |(receivers, spill_m), from, to| {
                *receivers.get_mut(to).filter(|receiver| **receiver == UNREACHED)? = from as u32;
                let own_m = spill_m[to];
                spill_m[to] = own_m.max(spill_m[from]);
                Some(own_m)
            },
        );
        let mut catchments = vec![1; count];
        for node in order.iter().rev().map(|node| *node as usize).filter(|node| receivers[*node] as usize != *node) {
            catchments[receivers[node] as usize] += catchments[node];
        }
        Self { order, receivers, spill_m, catchments }
    }

    pub fn upward(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.order.iter().map(|node| *node as usize)
    }

    /// `None` for an outlet.
    pub fn receiver(&self, node: usize) -> Option<usize> {
        Some(self.receivers[node] as usize).filter(|below| *below != node)
    }
}
