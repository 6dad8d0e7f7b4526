//! Turns the drawn rivers and lakes into drainage edges that routing may not change (Génevaux and others, 2013).

use super::fields::{Fields, NONE};
use crate::nodes::Nodes;
use crate::waters::drainage::{Drainage, FREE};
use glam::Vec2;
use hashbrown::HashMap;
use std::collections::VecDeque;

/// A drawn river has at least the catchment that Hack's law gives for its length: this many km² for each km² of its
/// length squared, from a source that lies this many km upstream.
const HACK_KM2: f32 = 0.3;
const SOURCE_KM: f32 = 0.8;
/// A river that must meet a lake is extended by at most this many nodes.
const MAX_EXTENSION: usize = 40;
/// In choosing where a lake overflows, a metre of height counts as this many metres from the sea.
const RUN_PER_RISE: f32 = 8.0;

pub(super) struct Channels {
    /// For each node, the receiver that it must have, or [`FREE`].
    pub receivers: Vec<u32>,
    /// For each node, the number of the drawn river on it, from 1, or else 0.
    pub rivers: Vec<u16>,
    /// For each node, the index of the drawn lake over it, or [`NONE`].
    pub lakes: Vec<u16>,
    /// The nodes through which the lakes overflow.
    pub outlets: Vec<usize>,
    /// The nodes of the drawn rivers, each with its minimum catchment.
    min_areas_km2: Vec<(usize, f32)>,
}

impl Channels {
    /// `nodes` must already tell land from sea.
    pub fn new(fields: &Fields, nodes: &Nodes) -> Self {
        let count = nodes.heights.len();
        let mut channels = Self {
            receivers: vec![FREE; count],
            rivers: vec![0; count],
            lakes: vec![NONE; count],
            outlets: Vec::new(),
            min_areas_km2: Vec::new(),
        };
        let inset_m = |node: usize| fields.canvas.sample(&fields.lake_inset_m, nodes.position(node));
        let is_inland = |node: usize| {
            nodes.heights[node] >= 0.0 && nodes.neighbours(node).all(|(other, _)| nodes.heights[other] >= 0.0)
        };
        let wet: Vec<usize> = (0..count)
            .filter(|node| !fields.lake_levels_m.is_empty() && inset_m(*node) > 0.0 && is_inland(*node))
            .collect();
        wet.iter().for_each(|node| channels.lakes[*node] = fields.lakes[fields.canvas.cell_at(nodes.position(*node))]);

        for (number, (course, line)) in (1..).zip(&fields.rivers) {
            let mut path = follow(nodes, line);
            for is_in_lake in [course.ends_in_lake, course.starts_in_lake] {
                if is_in_lake {
                    channels.extend_to_lake(nodes, &mut path, &inset_m);
                }
                path.reverse();
            }
            channels.add_river(nodes, number, &path);
        }
        let lowness = |node: &usize| {
            let sample = |field: &[f32]| fields.canvas.sample(field, nodes.position(*node));
            sample(&fields.inland_m) + RUN_PER_RISE * (sample(&fields.base_m) + sample(&fields.rise_m))
        };
        channels.drain_lakes(nodes, wet, lowness);
        channels
    }

    /// Makes `path` end in the lake near its end: cuts it where it last entered that lake, or extends it to the lake.
    fn extend_to_lake(&self, nodes: &Nodes, path: &mut Vec<usize>, inset_m: &dyn Fn(usize) -> f32) {
        for _ in 0..MAX_EXTENSION {
            let Some(&last) = path.last().filter(|last| self.lakes[**last] == NONE && nodes.heights[**last] >= 0.0)
            else {
                return;
            };
            let nearer =
                nodes.neighbours(last).map(|(node, _)| node).max_by(|a, b| inset_m(*a).total_cmp(&inset_m(*b)));
            let Some(next) = nearer.filter(|next| inset_m(*next) > inset_m(last)) else { return };
            path.truncate(path.iter().position(|node| *node == next).unwrap_or(path.len()));
            path.push(next);
        }
    }

    /// Fixes the receivers along `path`, as far as the sea or other water that already has its way down.
    fn add_river(&mut self, nodes: &Nodes, number: u16, path: &[usize]) {
        let mut index = path.iter().position(|node| nodes.heights[*node] >= 0.0).unwrap_or(path.len());
        let mut length_km = SOURCE_KM;
        while let Some(&node) = path.get(index).filter(|node| nodes.heights[**node] >= 0.0 && self.rivers[**node] == 0)
        {
            let lake = self.lakes[node];
            if lake != NONE {
                // The river leaves a lake where it last lies in it.
                index = path.iter().rposition(|other| self.lakes[*other] == lake).unwrap_or(index);
                if index + 1 == path.len() || self.outlets.iter().any(|outlet| self.lakes[*outlet] == lake) {
                    return;
                }
                self.outlets.push(path[index]);
            }
            let node = path[index];
            self.rivers[node] = number;
            self.min_areas_km2.push((node, HACK_KM2 * length_km * length_km));
            index += 1;
            if let Some(&next) = path.get(index) {
                self.receivers[node] = next as u32;
                length_km += nodes.position(node).distance(nodes.position(next)) / 1000.0;
            }
        }
    }

    /// Leads all the nodes of each lake to one outlet. A lake that no drawn river leaves overflows at its lowest node.
    fn drain_lakes(&mut self, nodes: &Nodes, mut wet: Vec<usize>, lowness: impl Fn(&usize) -> f32) {
        let is_on_shore = |node: &usize| {
            nodes.neighbours(*node).any(|(other, _)| self.lakes[other] == NONE && self.rivers[other] == 0)
        };
        wet.retain(is_on_shore);
        wet.sort_by_cached_key(|node| lowness(node) as i64);
        let mut is_drained = vec![false; self.lakes.len()];
        for outlet in std::mem::take(&mut self.outlets).into_iter().chain(wet) {
            if std::mem::replace(&mut is_drained[outlet], true) {
                continue;
            }
            self.outlets.push(outlet);
            let mut queue = VecDeque::from([outlet]);
            while let Some(node) = queue.pop_front() {
                for (other, _) in nodes.neighbours(node) {
                    if self.lakes[other] == self.lakes[outlet] && !std::mem::replace(&mut is_drained[other], true) {
                        self.receivers[other] = node as u32;
                        queue.push_back(other);
                    }
                }
            }
        }
    }

    pub fn route(&self, nodes: &Nodes) -> Drainage {
        // On coarse nodes a drawn river may coil round its own end, and so leave it no way out.
        let mut drainage = Drainage::route_along(nodes, &self.receivers).unwrap_or_else(|| Drainage::route(nodes));
        let mut min_areas_km2 = vec![0.0f32; drainage.areas_km2.len()];
        self.min_areas_km2.iter().for_each(|(node, area_km2)| min_areas_km2[*node] = *area_km2);
        for node in drainage.order.iter().rev().map(|node| *node as usize) {
            let receiver = drainage.receivers[node] as usize;
            min_areas_km2[receiver] = min_areas_km2[receiver].max(min_areas_km2[node]);
            drainage.areas_km2[node] = drainage.areas_km2[node].max(min_areas_km2[node]);
        }
        drainage
    }
}

/// Returns a path of adjacent nodes that keeps nearest to `line`, with no node twice.
fn follow(nodes: &Nodes, line: &[Vec2]) -> Vec<usize> {
    let mut path: Vec<usize> = Vec::new();
    let mut positions: HashMap<usize, usize> = HashMap::new();
    for &at in line {
        if path.is_empty() {
            path.extend(nodes.bilinear(at).map(|corners| corners[0].0).filter(|node| !nodes.is_on_boundary(*node)));
            positions.extend(path.first().map(|first| (*first, 0)));
        }
        let distance = |node: usize| nodes.position(node).distance_squared(at);
        while let Some(&last) = path.last() {
            let inner = nodes.neighbours(last).map(|(node, _)| node).filter(|node| !nodes.is_on_boundary(*node));
            let nearest = inner.min_by(|a, b| distance(*a).total_cmp(&distance(*b)));
            let Some(next) = nearest.filter(|next| distance(*next) < distance(last)) else { break };
            // A loop is cut out, and so is a corner that one edge can skip.
            let cuts_corner = path.len() > 1 && nodes.neighbours(next).any(|(node, _)| node == path[path.len() - 2]);
            let kept = positions.get(&next).copied().unwrap_or(path.len() - usize::from(cuts_corner));
            path.drain(kept..).for_each(|node| _ = positions.remove(&node));
            positions.insert(next, path.len());
            path.push(next);
        }
    }
    path
}
